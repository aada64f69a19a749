"""Change one thing at a time in the checker, and list each change that no test notices."""

import argparse
import random
import sys
from pathlib import Path

import pytest

from exactaudit import checker

from .mutants import mutants_of
from .runner import Runner

FOLDER = Path(checker.__file__).parent
LEFT_OUT = ("__main__.py", "limits.py")  # the command, and the estimates of size


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.checker.mutation", description=__doc__)
    parser.add_argument("files", nargs="*", help="names of the checker's files (default: all)")
    parser.add_argument("--sample", type=int, help="try only this many mutants, chosen by seed 0")
    parser.add_argument("--again", type=Path, help="try only those listed in this earlier output")
    parser.add_argument(
        "--seconds", type=float, default=2, help="start no test on a mutant after this CPU time"
    )
    parser.add_argument("--tests", nargs="+", help="run only these files of tests (default: all)")
    options = parser.parse_args()
    every = [path for path in sorted(FOLDER.glob("*.py")) if path.name not in LEFT_OUT]
    paths = [FOLDER / name for name in options.files] or every
    mutants = [mutant for path in paths for mutant in mutants_of(path)]
    if options.again:
        listed = {line.partition(": ")[2] for line in options.again.read_text().splitlines()}
        mutants = [mutant for mutant in mutants if mutant.description in listed]
    if options.sample:
        chosen = random.Random(0).sample(range(len(mutants)), min(options.sample, len(mutants)))
        mutants = [mutants[index] for index in sorted(chosen)]
    runner = Runner(mutants, options.seconds)
    tests = [str(Path(__file__).parents[1] / name) for name in options.tests or [""]]
    arguments = [*tests, "-qq", "-s", "--tb=no", "-p", "no:cacheprovider"]
    arguments.append("--disable-warnings")
    status = pytest.main(arguments, plugins=[runner])
    counts = ", ".join(f"{count} {outcome}" for outcome, count in runner.outcomes.most_common())
    print(f"{len(mutants)} mutants: {counts}")
    return status


if __name__ == "__main__":
    sys.exit(main())
