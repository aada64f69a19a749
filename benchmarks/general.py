"""General games, side by side with SCIP and HiGHS: `python -m benchmarks.general [GAME ...]`.

A game is a JSON file, or FAMILY:TARGETS with any number of :SETTING=VALUE after it. Times are the
CPU seconds of whole commands. Ours include the checker.
"""

import argparse
import json
import re
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from random import Random

from .families import Document
from .general_families import GENERAL_FAMILIES
from .measuring import print_table, run

USUAL = [
    *("types:50", "eight_types:10", "rates:100", "raids:20", "sites:100", "rates:1000"),
    *("fines:20", "attacks:10", "attackers:8"),
]
SOLVERS = ["exactaudit", "scip", "highs"]
PATIENT = 10  # a command may take so many times its CPU seconds on the clock


def games_named(name: str, seeds: list[int]) -> Iterator[tuple[object, Document]]:
    if name.endswith(".json"):
        yield "", json.loads(Path(name).read_text())
        return
    family, targets, *settings = name.split(":")
    changes = dict(setting.split("=") for setting in settings)
    for seed in seeds:
        yield seed, GENERAL_FAMILIES[family](int(targets), Random(seed)) | changes


def suits_highs(game: Document) -> bool:
    return not Fraction(game.get("max_punishment", 1)) and game.get("attacks", 1) == 1


def ours(path: Path, seconds: float) -> list[str]:
    """The time, the memory, x and the utility."""
    found = run(["-m", "exactaudit", "solve", path, "--digits", 7], PATIENT * seconds)
    if found.output is None:
        return ["stopped", "", "", ""]
    numbers = re.findall(
        r"^(?:Punishment x|Defender's utility) +(\S+)", found.output.decode(), re.M
    )
    return [f"{found.cpu_seconds:.2f}", f"{found.megabytes:.0f}", *numbers]


def theirs(peer: str, path: Path, seconds: float) -> list[str]:
    """The time and the utility."""
    found = run(["-m", "benchmarks.general_peers", peer, path, seconds], PATIENT * seconds)
    if found.output is None or not found.output.strip():
        return [f"over {found.cpu_seconds:.0f}", ""]
    return [f"{found.cpu_seconds:.2f}", f"{float(found.output):.7f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("games", nargs="*", default=USUAL, metavar="GAME")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--seconds", type=float, default=45, help="the time limit of the peers")
    arguments = parser.parse_args()

    def rows(path: Path) -> Iterator[list[object]]:
        for name in arguments.games:
            for seed, game in games_named(name, arguments.seeds):
                path.write_text(json.dumps(game))
                row = [Path(name).stem if name.endswith(".json") else name, seed]
                row += ours(path, 120) if "exactaudit" in arguments.solvers else [""] * 4
                for peer in SOLVERS[1:]:
                    is_run = peer in arguments.solvers and (peer == "scip" or suits_highs(game))
                    row += theirs(peer, path, arguments.seconds) if is_run else [""] * 2
                yield row

    header = ["game", "seed", "ours", "MB", "x", "utility", "SCIP", "utility", "HiGHS", "utility"]
    with tempfile.TemporaryDirectory() as folder:
        print_table(header, rows(Path(folder, "game.json")))


if __name__ == "__main__":
    main()
