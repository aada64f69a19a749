"""Arcs: the form in which every method gives the defender's utility as a function of x.

The *value curve* is the most that she can get at each x. It is a list of arcs from left to right,
in which neighbours share an end. It may jump there, and its value at any x is the greatest among
the arcs that hold that x.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..algebra.number import Algebraic
from ..algebra.points import compare_points, function_at
from ..algebra.polynomials import RationalFunction
from ..model.options import Response
from .inequalities import Inequality
from .points import Point


@dataclass(frozen=True, eq=False)
class Arc:
    """A range of x on which one formula gives a strategy, and one response answers it.

    At each x from `start` to `end`, both included, the coverage is feasible, the response is a best
    response to it, and the defender gets `utility`, with the cost of the punishment paid.

    The functions have integer coefficients, and no pole on the arc. `coverage` leaves out the
    targets whose p is 0 on the whole arc. An arc of one point has one object as both its ends.
    """

    start: Point
    end: Point
    response: Response
    utility: RationalFunction
    coverage: Mapping[int, RationalFunction]
    limit: Inequality | None = None  # the inequality whose floor is the attacker's level, if any

    @property
    def is_point(self) -> bool:
        return bool(self.start == self.end)

    def holds(self, point: Point) -> bool:
        return compare_points(self.start, point) <= 0 <= compare_points(self.end, point)

    def utility_at(self, point: Point) -> Algebraic:
        return function_at(self.utility, point)


class Stretch(NamedTuple):
    """A range of x on which a response is optimal. It is an arc without its formulas."""

    response: Response
    start: Point
    end: Point
    limit: Inequality | None = None


class LazyCoverage(Mapping[int, RationalFunction]):
    """A coverage that knows its audited targets, and builds each p only when it is asked for."""

    def __init__(self, audited: Sequence[int], build: Callable[[int], RationalFunction]) -> None:
        self._audited, self._build = audited, build

    def __getitem__(self, target: int) -> RationalFunction:
        if target not in self:
            raise KeyError(target)
        return self._build(target)

    def __contains__(self, target: object) -> bool:
        return target in self._audited

    def __iter__(self) -> Iterator[int]:
        return iter(self._audited)

    def __len__(self) -> int:
        return len(self._audited)
