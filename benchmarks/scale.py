"""`solve()` on large games, on offices, and beside another installation."""

import sys
from collections.abc import Iterator
from statistics import median

from .comparison import SIZES as SMALL_SIZES
from .comparison import Record, grid_errors
from .measuring import duration, print_table, probe

SIZES = {
    "spread": (1000, 10_000, 100_000),
    "crowded": (200, 2000),
    "flat": (100, 1000),
    "patrols": (30,),
}
TEAMS = (200, 1000, 5000)
ROUNDS = 3  # of two installations in turn; the least time counts, as a busy machine only adds


def growth(seeds: int, largest: int) -> list[Record]:
    records = [
        {"family": family, "targets": n, "default": probe("default", family, n, seed)}
        for family, sizes in SIZES.items()
        for n in sizes
        for seed in range(1, seeds + 1)
        if n <= largest
    ]
    print_table(
        ["`solve()`", "median", "slowest", "peak memory", "certificate"], _growth_rows(records)
    )
    return records


def _growth_rows(records: list[Record]) -> Iterator[list[str]]:
    for family, n in dict.fromkeys((r["family"], r["targets"]) for r in records):
        runs = [r["default"] for r in records if (r["family"], r["targets"]) == (family, n)]
        times = [each["seconds"] for each in runs]
        memory, size = (max(each[key] for each in runs) for key in ("megabytes", "certificate"))
        yield [
            f"{family} {n:,}",
            duration(median(times)),
            duration(max(times)),
            f"{memory:.0f} MB",
            f"{size / 1000:.0f} kB",
        ]


def offices(largest: int) -> None:
    def row(targets: int) -> list[str]:
        record = {solver: probe(solver, "teams", targets, 1) for solver in ("default", "highs")}
        ours, theirs = record["default"], record["highs"]
        if theirs["value"] > float(ours["value"]) + 1e-6:
            raise SystemExit(f"HiGHS disagrees on teams {targets}: {record}")
        times = [duration(each["seconds"]) for each in (ours, theirs)]
        ratio = theirs["seconds"] / ours["seconds"]
        return [f"teams {targets:,}", *times, f"{ratio:.0f}", grid_errors([record], "highs")]

    header = ["`solve()`", "ours", "HiGHS on a grid", "speed-up", "its error in x, utility"]
    print_table(header, (row(targets) for targets in TEAMS if targets <= largest))


def beside(python: str, seeds: int, largest: int) -> None:
    """Each game's time over its time with the exactaudit that another Python has installed."""
    pythons = sys.executable, python

    def ratio(family: str, targets: int, seed: int) -> float:
        rounds = [
            [probe("default", family, targets, seed, python=each)["seconds"] for each in pythons]
            for _ in range(ROUNDS)
        ]
        ours, theirs = map(min, zip(*rounds, strict=True))
        return float(ours / theirs)

    def row(family: str, targets: int) -> list[str]:
        ratios = [ratio(family, targets, seed) for seed in range(1, seeds + 1)]
        return [f"{family} {targets:,}", f"{median(ratios):.2f}", f"{max(ratios):.2f}"]

    games = [
        (f, n) for f, sizes in SMALL_SIZES.items() for n in (*sizes, *SIZES[f]) if n <= largest
    ]
    print_table(["`solve()`", "time ratio, median", "highest"], (row(*game) for game in games))


def single_figures() -> None:
    found, rates = probe("polynomial", "crowded", 200, 1), probe("throughput", "spread", 5, 0)
    rows = [
        [
            f"crowded 200 solved to its polynomial of degree {found['degree']}; bare `factor()`",
            f"{duration(found['seconds'])}; {duration(found['bare'])}",
        ],
        [
            "games a second, of 2,000 spread 5; of those with x > 0",
            f"{rates['rate']:.0f}; {rates['rate_beyond_zero']:.0f}",
        ],
    ]
    print_table(["what", "measured"], rows)
