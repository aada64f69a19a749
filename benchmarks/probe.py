"""One measurement, in a process of its own: `probe SOLVER FAMILY TARGETS SEED SECONDS [VALUE]`."""

import json
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import TypeVar

import exactaudit
from exactaudit import Game

from . import peers
from .families import FAMILIES
from .measuring import Measurement

Answer = TypeVar("Answer")


def timed(work: Callable[[], Answer], repeats: int = 1) -> tuple[float, Answer]:
    """The median of a few runs, or the one run that took over a second."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < 1:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), answer


def exactly(game: Game, method: str) -> Measurement:
    exactaudit.solve(exactaudit.load("hospital"), method=method)  # imports are not timed
    seconds, solution = timed(partial(exactaudit.solve, game, method=method), 9)
    return {
        "seconds": seconds,
        "x": solution.punishment.decimal(40),
        "value": solution.defender_utility.decimal(40),
        "certificate": len(json.dumps(solution.certificate)),
    }


def polynomial(game: Game) -> Measurement:
    """Our whole way to the minimal polynomial, against FLINT's factoring of that polynomial."""
    from flint import fmpz_poly

    seconds, minimal = timed(lambda: exactaudit.solve(game).punishment.minimal_polynomial)
    bare, _ = timed(fmpz_poly(list(minimal)).factor)
    return {"seconds": seconds, "bare": bare, "degree": len(minimal) - 1}


def throughput(family: str, targets: int) -> Measurement:
    games = [exactaudit.load(FAMILIES[family](targets, seed)) for seed in range(2000)]
    seconds, solutions = timed(lambda: [exactaudit.solve(game) for game in games])
    rest = [solution.game for solution in solutions if solution.punishment > 0]
    hard, _ = timed(lambda: [exactaudit.solve(game) for game in rest])
    return {"rate": len(games) / seconds, "rate_beyond_zero": len(rest) / hard}


def measure(
    solver: str, family: str, targets: int, seed: int, limit: float, *value: str
) -> Measurement:
    if solver == "throughput":
        return throughput(family, targets)
    game = exactaudit.load(FAMILIES[family](targets, seed))
    if solver in ("default", "paper"):
        return exactly(game, solver)
    if solver == "polynomial":
        return polynomial(game)
    if solver in ("numpy", "highs"):
        from . import grids  # NumPy would count in the memory of the other probes

        grid = grids.by_sorting if solver == "numpy" else grids.by_linear_programs
        grid(exactaudit.load(FAMILIES[family](10, 1)))  # imports are not timed
        seconds, answer = timed(partial(grid, game), 5)
        return answer | {"seconds": seconds}
    __import__("pyscipopt" if solver == "scip" else "z3")
    peer = (
        partial(peers.scip, game) if solver == "scip" else partial(peers.z3, game, Fraction(*value))
    )
    seconds, answer = timed(partial(peer, limit))
    return answer | {"seconds": seconds}


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)  # the notes on a game
    name, kind, size, number, allowed, *given = sys.argv[1:]
    print(json.dumps(measure(name, kind, int(size), int(number), float(allowed), *given)))
