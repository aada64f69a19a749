"""How `solve` grows where schedules overlap, in CPU time: python -m benchmarks.overlaps

Each game is solved in a process of its own, so that the peak memory is its own too.
"""

import io
import json
import sys
import time
from typing import NamedTuple

from .families import camera, districts
from .measuring import run

GAMES = {
    "camera 300": lambda: camera(300, 1),
    "camera 3,000": lambda: camera(3000, 1),
    "camera on the most tempting 300": lambda: camera(300, 1, tempting=True),
    "camera on the most tempting 3,000": lambda: camera(3000, 1, tempting=True),
    "districts 50": lambda: districts(50, 1),
    "districts 300": lambda: districts(300, 1),
    "districts 20 with 2 patrols": lambda: districts(20, 1, patrols=2),
    "districts 20 with 1,000 patrols": lambda: districts(20, 1, patrols=1000),
    "districts 50 with 5 patrols": lambda: districts(50, 1, patrols=5),
    "districts 6,000": lambda: districts(6000, 1),
}
GOALS = [  # the larger game, the smaller, what is compared, and the most that the ratio should be
    ("camera 3,000", "camera 300", "seconds", 12),
    ("camera on the most tempting 3,000", "camera on the most tempting 300", "seconds", 12),
    ("districts 300", "districts 50", "megabytes", 2),
    ("districts 20 with 1,000 patrols", "districts 20 with 2 patrols", "seconds", 3),
]


class Cost(NamedTuple):
    seconds: float
    outcome: str
    megabytes: float


def solve_one(name: str) -> None:
    from exactaudit import Game, InputError, load, solve

    def loaded(document: object) -> Game:
        return load(io.StringIO(json.dumps(document)))

    solve(loaded(districts(6, 1, patrols=1)))  # so that no import is timed
    game, outcome = loaded(GAMES[name]()), "solved"
    start = time.process_time()
    try:
        solve(game)
    except InputError:
        outcome = "refused"
    print(json.dumps([time.process_time() - start, outcome]))


def main() -> None:
    costs = {}
    for name in GAMES:
        done = run(["-m", "benchmarks.overlaps", name])
        seconds, outcome = json.loads(done.output or b"")
        costs[name] = Cost(seconds, outcome, done.megabytes)
        print(f"{name}: {outcome} in {seconds:.3f} s, {done.megabytes:.0f} MB", flush=True)
    for larger, smaller, measure, most in GOALS:
        ratio = getattr(costs[larger], measure) / getattr(costs[smaller], measure)
        print(f"{larger} against {smaller}: {ratio:.1f} times the {measure} (goal: {most})")


if __name__ == "__main__":
    if sys.argv[1:]:
        solve_one(sys.argv[1])
    else:
        main()
