"""Exact sweeps in a parameter: `python -m benchmarks.parametric [FAMILY:TARGETS ...]`.

Times are CPU seconds of `sweep()` in this process, with its certified solves, after the imports.
"""

import argparse
import random
import time
from typing import Any

from exactaudit import Game, Sweep, load, solve, sweep

from .families import crowded, spread
from .general_families import GENERAL_FAMILIES
from .measuring import duration, print_table

Case = tuple[Game, str, tuple[Any, Any]]
USUAL = ["hospital", "spread:10", "crowded:6", "fines:5", "attacks:5", "attackers:4"]


def cases(name: str) -> list[Case]:
    """A plain game is swept in what she loses at the attacked target, and in what he gains."""
    family, _, size = name.partition(":")
    if family in GENERAL_FAMILIES:
        game = Game(**GENERAL_FAMILIES[family](int(size), random.Random(2)))
        return [(game, "revenue", (0, "1/2"))]
    documents = {"spread": spread, "crowded": crowded}
    game = Game(**documents[family](int(size), 2)) if size else load(name)
    target = game.targets[game.names.index(str(solve(game).attacked))]
    loss = target.defender_audited - target.defender_unaudited
    gain = target.attacker_unaudited - target.attacker_audited
    return [
        (
            game,
            f"{target.name}.defender_unaudited",
            (target.defender_unaudited - loss, target.defender_audited),
        ),
        (
            game,
            f"{target.name}.attacker_unaudited",
            (target.attacker_audited, target.attacker_unaudited + gain),
        ),
    ]


def row(name: str, game: Game, over: str, between: tuple[Any, Any]) -> list[object]:
    solve(game)  # which loads the method
    start = time.process_time()
    found = sweep(game, over=over, between=between)
    seconds = time.process_time() - start
    regimes = found.regimes if isinstance(found, Sweep) else ()
    audited = max(len(regime.audited) for regime in regimes)
    degree = max(len(regime.start.minimal_polynomial) - 1 for regime in regimes)
    return [name, over.rpartition(".")[2], len(regimes), audited, degree, duration(seconds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("games", nargs="*", default=USUAL)
    header = ["game", "over", "regimes", "most audited", "highest degree", "time"]
    names = parser.parse_args().games
    print_table(header, (row(name, *case) for name in names for case in cases(name)))


if __name__ == "__main__":
    main()
