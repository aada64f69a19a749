"""Both our methods, SCIP, a grid in NumPy and Z3, side by side on the same games."""

from collections.abc import Iterator, Sequence
from statistics import median

from .measuring import Measurement, duration, print_table, probe

SIZES = {"spread": (5, 10, 30, 100, 300), "crowded": (5, 10, 30, 60)}
LIMITS = {"paper": 20.0, "scip": 60.0, "z3": 10.0, "numpy": 10.0}  # seconds for a game
SCIP_TOLERANCE = 1e-4
Record = Measurement  # of one game, under the name of each solver


def compare(seeds: int, largest: int) -> list[Record]:
    """A solver that finishes no game of one size is not run on the larger ones."""
    records: list[Record] = []
    for family, sizes in SIZES.items():
        running = list(LIMITS)
        for targets in (size for size in sizes if size <= largest):
            found = [_game(family, targets, seed, running) for seed in range(1, seeds + 1)]
            running = [name for name in running if any(finished(r, name) for r in found)]
            records += found
    return records


def finished(record: Record, solver: str) -> bool:
    return solver in record and not record[solver].get("timed_out")


def _game(family: str, targets: int, seed: int, solvers: Sequence[str]) -> Record:
    ours = probe("default", family, targets, seed)
    record: Record = {"family": family, "targets": targets, "default": ours}
    for name in solvers:
        record[name] = theirs = probe(name, family, targets, seed, LIMITS[name], ours["value"])
        if not finished(record, name):
            continue
        if name == "numpy":  # a grid can only fall short
            agrees = theirs["value"] <= float(ours["value"]) + 1e-9
        elif name == "scip":
            agrees = abs(theirs["value"] - float(ours["value"])) <= SCIP_TOLERANCE
        else:
            agrees = not theirs.get("refuted") and all(
                theirs.get(k, ours[k]) == ours[k] for k in ("x", "value")
            )
        if not agrees:
            raise SystemExit(f"{name} disagrees on {family} {targets}, seed {seed}: {record}")
    return record


def _groups(records: list[Record]) -> Iterator[tuple[list[object], list[Record]]]:
    for at_zero in (False, True):
        for family, sizes in SIZES.items():
            for targets in sizes:
                chosen = [r for r in records if (r["family"], r["targets"]) == (family, targets)]
                if chosen := [r for r in chosen if (float(r["default"]["x"]) == 0) == at_zero]:
                    yield (
                        [f"{family} {targets}", "x = 0" if at_zero else "x > 0", len(chosen)],
                        chosen,
                    )


def _cell(records: list[Record], solver: str) -> str:
    done = [record[solver] for record in records if finished(record, solver)]
    if not done:
        return f"> {LIMITS[solver]:g} s" if solver in records[0] else "not run"
    share = f" ({len(done)} of {len(records)})" if len(done) < len(records) else ""
    return duration(median(each["seconds"] for each in done)) + share


def _against_scip(records: list[Record]) -> list[str]:
    tried = [record for record in records if "scip" in record]
    if not tried:
        return ["", ""]
    ratios = [r["scip"].get("seconds", LIMITS["scip"]) / r["default"]["seconds"] for r in tried]
    errors = [abs(r["scip"]["x"] - float(r["default"]["x"])) for r in tried if finished(r, "scip")]
    bound = "over " if len(errors) < len(tried) else ""
    return [
        f"{bound}{min(ratios):,.0f} / {median(ratios):,.0f}",
        f"{max(errors):.0e}" if errors else "",
    ]


def grid_errors(records: list[Record], solver: str) -> str:
    """The largest errors in x and in the utility."""
    errors = (
        max(abs(record[solver][key] - float(record["default"][key])) for record in records)
        for key in ("x", "value")
    )
    return ", ".join(f"{error:.0e}" if error > 1e-12 else "0" for error in errors)


def print_comparison(records: list[Record]) -> None:
    header = ["game", "optimum", "seeds", "ours", "SCIP", "speed-up, least / median"]
    print_table(
        [
            *header,
            "SCIP's error in x",
            "NumPy",
            "its error in x, utility",
            "`--method paper`",
            "Z3",
        ],
        (
            [
                *label,
                _cell(group, "default"),
                _cell(group, "scip"),
                *_against_scip(group),
                _cell(group, "numpy"),
                grid_errors(group, "numpy"),
                _cell(group, "paper"),
                _cell(group, "z3"),
            ]
            for label, group in _groups(records)
        ),
    )
