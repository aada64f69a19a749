"""`python -m benchmarks.power`: how many games `stress` needs to catch each faulty solver."""

import argparse
from collections.abc import Mapping, Sequence
from importlib import import_module
from statistics import median

from exactaudit.campaigns.games.random_games import Scope

from .measuring import print_table

MOST_GAMES, USUAL_GAMES = 500, 200
# The solvers and their judge are tests, which have no type annotations.
blind, blind_general, blind_offices, power, sighted = (
    import_module(f"tests.faulty.{name}")
    for name in ("blind", "blind_general", "blind_offices", "power", "sighted")
)
# The solvers, the games of their run, and the kind of unaimed games to compare with.
GROUPS = {
    "sighted": (sighted.SOLVERS, Scope(), "plain"),
    "blind": (blind.SOLVERS, Scope(), "plain"),
    "offices-sighted": (sighted.OFFICE_SOLVERS, Scope(offices=True), None),
    "offices-blind": (blind_offices.SOLVERS, power.OFFICES, None),
    "general-blind": (blind_general.SOLVERS, Scope(general=True), None),
    "general-offices-blind": (blind_general.WIDER_SOLVERS, power.WIDER, None),
}
Run = Mapping[str, int]  # the games that each solver lasted, if it was caught


def runs(group: str, seeds: int, kinds: Sequence[str] = ()) -> list[Run]:
    solvers, scope, _ = GROUPS[group]
    return [
        power.games_needed(solvers, power.games_of_a_run(scope, seed, MOST_GAMES, kinds))
        for seed in range(1, seeds + 1)
    ]


def _cell(name: str, found: Sequence[Run]) -> str:
    return ", ".join(str(run.get(name, "-")) for run in found)


def _summary(names: Sequence[str], found: Sequence[Run]) -> str:
    def always_within(most: int) -> int:
        return sum(all(run.get(name, most + 1) <= most for run in found) for name in names)

    needed = median(run.get(name, MOST_GAMES + 1) for run in found for name in names)
    typical = f"{needed:g}" if needed <= MOST_GAMES else f"over {MOST_GAMES}"
    within = (f"{always_within(most)} within {most}" for most in (USUAL_GAMES, MOST_GAMES))
    return f"on every seed, {' and '.join(within)}; median {typical}"


def report(group: str, seeds: int, with_plain: bool) -> None:
    solvers, _, unaimed = GROUPS[group]
    columns = {"games needed, by seed": runs(group, seeds)}
    if with_plain and unaimed:
        columns["plain random games"] = runs(group, seeds, [unaimed])
    rows = [[name, *(_cell(name, found) for found in columns.values())] for name in solvers]
    summaries = (_summary(list(solvers), found) for found in columns.values())
    print_table([group, *columns], [*rows, [f"all {len(solvers)}", *summaries]])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.power", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=GROUPS, help="the solvers")
    parser.add_argument("--seeds", type=int, default=5, help="runs for each solver (5)")
    parser.add_argument("--no-plain", action="store_true", help="leave out plain random games")
    arguments = parser.parse_args()
    for name in arguments.only:
        report(name, arguments.seeds, not arguments.no_plain)
