"""Recording what `solve` returns, so that a report can show the games that a property compared."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .solution import Solution

# A property calls `solve` itself, so no argument could carry the list there. The variable is set
# only inside `recorded_solves`, and only for the thread that entered it. It changes no answer.
_record: ContextVar[list[Solution]] = ContextVar("record")


@contextmanager
def recorded_solves() -> Iterator[list[Solution]]:
    """A list that gains each solution which `solve` returns within the block."""
    solutions: list[Solution] = []
    token = _record.set(solutions)
    try:
        yield solutions
    finally:
        _record.reset(token)


def recorded(solution: Solution) -> Solution:
    _record.get([]).append(solution)
    return solution
