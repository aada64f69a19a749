"""Whole commands, from the start of Python to the last byte written."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import chdir, contextmanager
from statistics import median

from .measuring import ROOT, Run, duration, print_table, run

SEED = 2  # the first at which spread 30 has an interior optimum
SOLVED = (
    ("crowded", 200, ()),
    ("crowded", 2000, ()),
    ("teams", 5000, ()),
    ("flat", 1000, ()),
    ("spread", 30, ("--digits", "10000")),
    ("long_digits", 1000, ()),
    ("identical", 5000, ()),
    ("spread", 1_000_000, ()),
)
TASKS = (
    ("solve", "crowded", 100, ("--method", "paper")),
    ("explain", "crowded", 30, ()),
    ("optima", "spread", 1000, ()),
    ("sweep", "crowded", 12, ()),
    ("sweep", "spread", 1000, ()),
    ("policy", "spread", 10_000, ()),
    ("policy", "teams", 1000, ()),
)
PROVED = (("spread", 5), ("spread", 1000), ("crowded", 100))


@contextmanager
def _in_a_scratch_folder() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        yield


def _saved(family: str, targets: int, name: str = "game.json") -> str:
    run([ROOT / "benchmarks" / "families.py", family, targets, SEED, name])
    return name


def _command(*words: object) -> list[object]:
    return ["-m", "exactaudit", *words]


def _shown(found: Run) -> str:
    return f"{duration(found.seconds)}, {found.megabytes:.0f} MB"


def _side_by_side(
    label: str, ours: Sequence[object], other: Sequence[object], runs: int
) -> list[str]:
    pairs = [(run(ours).seconds, run(other).seconds) for _ in range(runs)]
    first, second = (median(times) for times in zip(*pairs, strict=True))
    return [label, duration(first), duration(second), f"{first / second:.1f}"]


def ratios(largest: int) -> None:
    def rows() -> Iterator[list[str]]:
        imports = ["-c", "import flint, gmpy2"]
        label = "`solve hospital`, against `import flint, gmpy2`"
        yield _side_by_side(label, _command("solve", "hospital"), imports, 21)
        default = _command("solve", _saved("crowded", 30))
        label = "`solve --method paper` on crowded 30, against `solve`"
        yield _side_by_side(label, [*default, "--method", "paper"], default, 5)
        targets = min(largest, 100_000)
        game, table = _saved("spread", targets), _saved("spread", targets, "game.csv")
        copying = [ROOT / "benchmarks" / "copy_game.py", game, "copy.json"]
        for label, words in {
            "`solve -o`": ("solve", game, "-o", "result.json"),
            "`solve -o` from CSV": ("solve", table, "--cost", "1/100", "-o", "result.json"),
            "`recheck`": ("recheck", "result.json"),
        }.items():
            label += f" on spread {targets:,}, against copying"
            yield _side_by_side(label, _command(*words), copying, 5)

    with _in_a_scratch_folder():
        print_table(["command", "its time", "the other's", "ratio"], rows())


def solving(largest: int) -> None:
    def row(family: str, targets: int, flags: Sequence[str]) -> list[str]:
        solved = run(_command("solve", _saved(family, targets), "-o", "result.json", *flags))
        checked = run(_command("recheck", "result.json"))
        return [" ".join([family, f"{targets:,}", *flags]), _shown(solved), _shown(checked)]

    with _in_a_scratch_folder():
        rows = (row(*each) for each in SOLVED if each[1] <= largest)
        print_table(["game", "`solve -o`", "`recheck`"], rows)


def tasks(largest: int) -> None:
    def row(name: str, family: str, targets: int, flags: Sequence[str]) -> list[str]:
        found = run(_command(name, _saved(family, targets), *flags))
        return [f"`{' '.join([name, *flags])}`", f"{family} {targets:,}", _shown(found)]

    with _in_a_scratch_folder():
        rows = (row(*each) for each in TASKS if each[2] <= largest)
        print_table(["command", "game", "measured"], rows)


def proving(largest: int) -> None:
    def row(family: str, targets: int) -> list[str]:
        game = _saved(family, targets)
        proved = run(_command("prove", game, "-o", f"{family}{targets}", "--check"))
        run(_command("solve", game, "-o", "result.json"))
        checked = run(_command("recheck", "result.json"))
        return [f"{family} {targets:,}", duration(proved.seconds), duration(checked.seconds)]

    if shutil.which("coqc") is None:
        print("Coq is not installed, so `prove` is left out.\n")
        return
    with _in_a_scratch_folder():
        run(_command("prove", "hospital", "-o", "first", "--check"))  # it compiles the theory
        rows = (row(*each) for each in PROVED if each[1] <= largest)
        print_table(["game", "`prove --check`", "`recheck`"], rows)
