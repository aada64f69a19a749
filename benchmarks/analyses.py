"""`optima` and `sweep` against `solve`, in CPU time: python -m benchmarks.analyses

Each is the whole command.
"""

import resource
import tempfile
from pathlib import Path

from .families import save, spread
from .measuring import run

ROUTES = Path(__file__).with_name("routes.json")  # 50 targets, on routes that overlap


def cpu_seconds(command: str, game: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(["-m", "exactaudit", *command.split(), game])
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        large = Path(folder, "spread.json")
        save({**spread(600, 1), "resources": 60}, str(large))
        for name, game, goals in (
            (
                "spread 600 with 60 resources",
                large,
                {"optima": 15, "optima --json": 15, "optima --json --no-options": 15},
            ),
            ("routes", ROUTES, {"optima": 10, "sweep": 10}),
        ):
            solving = cpu_seconds("solve", game)
            print(f"{name}: solve takes {solving:.2f} s", flush=True)
            for command, most in goals.items():
                ratio = cpu_seconds(command, game) / solving
                print(f"{name}: {command} takes {ratio:.1f} times that (goal: {most})", flush=True)


if __name__ == "__main__":
    main()
