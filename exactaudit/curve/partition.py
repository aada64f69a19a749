"""Cut a range of x into the longest intervals on which some finding stays the same."""

from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple, TypeVar

from flint import fmpz_poly
from gmpy2 import mpq

from ..algebra.number import number
from ..algebra.points import compare_points, rational_between, roots_between
from ..algebra.polynomials import value_at
from .points import Point

Finding = TypeVar("Finding")


class Neighbourhood:
    """An open interval around a rational x, which shrinks as conditions are put on it."""

    def __init__(self, start: Point, end: Point) -> None:
        self.start, self.end = start, end
        self.x: mpq = rational_between(number(start), number(end))

    @property
    def is_empty(self) -> bool:
        return self.start is self.end

    def stop_at(self, point: Point) -> None:
        """Shrink until the point is not inside. Nothing is left if it is x itself."""
        side = compare_points(point, self.x)
        if not side:
            self.start = self.end = self.x
        elif side < 0 and compare_points(point, self.start) > 0:
            self.start = point
        elif side > 0 and compare_points(point, self.end) < 0:
            self.end = point

    def keep_sign(self, polynomial: fmpz_poly, factor: bool = True) -> None:
        """Shrink until the polynomial has throughout the sign that it has at x."""
        if polynomial.degree() < 1 or self.is_empty:
            return
        if not value_at(polynomial, self.x):
            self.start = self.end = self.x
            return
        for root in roots_between(polynomial, self.start, self.end, factor):
            if compare_points(root, self.x) > 0:
                self.end = root
                break
            self.start = root


class Part(NamedTuple, Generic[Finding]):
    start: Point
    end: Point
    finding: Finding


def partition(
    start: Point, end: Point, examine: Callable[[Neighbourhood], Finding]
) -> Iterator[Part[Finding]]:
    """The parts from left to right. Neighbours share an end, as one object, and differ in finding.

    `examine` returns what holds at the neighbourhood's x, and calls `keep_sign` on every polynomial
    whose sign it relied on. The gaps on both sides are then examined in turn. This ends as long as
    it draws on finitely many polynomials, since those have finitely many roots.
    """
    growing: Part[Finding] | None = None
    for part in _proved_parts(start, end, examine):
        if growing is not None and growing.finding == part.finding:
            growing = growing._replace(end=part.end)
            continue
        if growing is not None:
            yield growing
        growing = part
    if growing is not None:
        yield growing


class _Gap(NamedTuple):
    start: Point
    end: Point


def _proved_parts(
    start: Point, end: Point, examine: Callable[[Neighbourhood], Finding]
) -> Iterator[Part[Finding]]:
    waiting: list[_Gap | Part[Finding]] = [_Gap(start, end)]
    while waiting:
        item = waiting.pop()
        if not isinstance(item, _Gap):
            yield item
        elif item.start != item.end:
            around = Neighbourhood(item.start, item.end)
            finding = examine(around)
            waiting.append(_Gap(around.end, item.end))
            if not around.is_empty:
                waiting.append(Part(around.start, around.end, finding))
            waiting.append(_Gap(item.start, around.start))
