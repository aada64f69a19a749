"""The level curve between two samples, bounded from below by the floors of those two.

Once a cell holds at most one breakpoint, that bound is the curve itself.
"""

from functools import partial
from typing import NamedTuple

from ...curve.floors import Floor, FloorFunction
from ...curve.points import Point, level_at
from .arithmetic import Float, LowPrecisionError, newton
from .float_curve import FloatCurve, LazyPoint, Sample, crossing_near, lines_crossing


class FloorPiece(NamedTuple):
    """From start to end the bound is one floor, and the first `in_reach` tiers are in reach."""

    start: LazyPoint
    end: LazyPoint
    floor: Floor
    in_reach: int


class PieceFinder:
    """Cuts cells into pieces. Breakpoints are reused, as a tie at one point is cheap to prove."""

    def __init__(self, curve: FloatCurve) -> None:
        self.curve = curve
        self.least_costs: dict[Floor, list[LazyPoint]] = {}  # peaks that many options share
        self._entries: dict[tuple[Floor, int], LazyPoint] = {}
        self._crossings: dict[tuple[Floor, Floor], list[LazyPoint]] = {}

    def between(self, left: Sample, right: Sample) -> list[FloorPiece]:
        """The pieces of a cell, in which at most one tier may come into reach."""
        first, second, tier = left.floor, right.floor, left.in_reach
        enters = right.in_reach > tier
        if first is not second and not (enters and self._takes_over_at(first, second, tier)):
            if self.curve.is_highest(first, right):
                second = first
            elif self.curve.is_highest(second, left):
                first = second
            else:
                return self._with_crossing(left, right)
        if not enters:
            return [FloorPiece(left, right, first, tier)]
        entry = self._entry(first, left, right)
        return [
            FloorPiece(left, entry, first, tier),
            FloorPiece(entry, right, second, right.in_reach),
        ]

    def _takes_over_at(self, first: Floor, second: Floor, tier: int) -> bool:
        """Whether the two are sure to cross just where the first sinks to this tier."""
        old, new = first.inequality, second.inequality
        if second is self.curve.floors.bottom:
            return True
        if (old.limit, old.beta) != (new.limit, new.beta):
            return False
        if old.limit in self.curve.floors.coverage.limits:  # a shared limit has all in reach
            return True
        payoffs, U = self.curve.model.payoffs, self.curve.top - self.curve.tiers[tier]
        changed = set(old.terms()) ^ set(new.terms())
        return all(payoffs[target].attacker_unaudited == U for target, _ in changed)

    def _with_crossing(self, left: Sample, right: Sample) -> list[FloorPiece]:
        first, second, before, after = left.floor, right.floor, left.in_reach, right.in_reach
        crossing = self._crossing(left, right)
        if before == after:
            return [
                FloorPiece(left, crossing, first, before),
                FloorPiece(crossing, right, second, after),
            ]
        depth = self.curve.in_floats(first).depth(crossing.at)[0]
        beyond, margin = (
            depth - self.curve.float_tiers[before],
            self.curve.margin(crossing.at, depth),
        )
        if beyond < -margin:
            entry = self._entry(second, left, right)
            return [
                FloorPiece(left, crossing, first, before),
                FloorPiece(crossing, entry, second, before),
                FloorPiece(entry, right, second, after),
            ]
        entry = self._entry(first, left, right)
        if beyond > margin:
            return [
                FloorPiece(left, entry, first, before),
                FloorPiece(entry, crossing, first, after),
                FloorPiece(crossing, right, second, after),
            ]
        if level_at(entry.exact, second.function) != entry.level.value:
            raise LowPrecisionError("two breakpoints look like one")
        return [FloorPiece(left, entry, first, before), FloorPiece(entry, right, second, after)]

    def reaching(self, floor: Floor, depth: Float, left: Sample, right: Sample) -> Float:
        """An estimate of the x at which the floor sinks to this depth."""
        along = self.curve.in_floats(floor)

        def remaining(x: Float) -> tuple[Float, Float]:
            own, slope = along.depth(x)
            return depth - own, -slope

        return newton(remaining, left.at, right.at, self.curve.arithmetic)

    def _entry(self, floor: Floor, left: Sample, right: Sample) -> LazyPoint:
        """The point at which the floor sinks to the first tier that is out of reach at `left`."""
        curve, tier = self.curve, left.in_reach
        line, gap = FloorFunction(curve.top - curve.tiers[tier]), curve.float_tiers[tier]
        at_the_end = curve.in_floats(floor).depth(right.at)[0] <= gap + curve.margin(right.at, gap)
        if at_the_end and floor.function.level(right.x) == line.intercept:
            return right
        if (floor, tier) not in self._entries:
            if curve.in_floats(floor).is_line:
                point = self._on_lines(floor, line)
            else:
                at = self.reaching(floor, gap, left, right)
                point = LazyPoint(
                    at, floor, lambda: crossing_near(floor.function, line, at, curve.arithmetic)
                )
            self._entries[floor, tier] = point
        return self._entries[floor, tier]

    def _crossing(self, left: Sample, right: Sample) -> LazyPoint:
        curve, known = self.curve, self._crossings.setdefault((left.floor, right.floor), [])
        first, second = curve.in_floats(left.floor), curve.in_floats(right.floor)
        for point in known:
            if left.at <= point.at <= right.at:
                return point

        def lead(x: Float) -> tuple[Float, Float]:
            (own, own_slope), (other, other_slope) = first.depth(x), second.depth(x)
            return other - own, other_slope - own_slope

        if first.is_line and second.is_line:
            known.append(self._on_lines(left.floor, right.floor.function))
        else:
            at = newton(lead, left.at, right.at, curve.arithmetic)
            # Name the point by the floor that is no line. The checker then knows without algebra
            # that this floor's limit binds there (6.9).
            floor = right.floor if first.is_line else left.floor
            known.append(LazyPoint(at, floor, partial(self._exactly, left, right, at)))
        return known[-1]

    def _exactly(self, left: Sample, right: Sample, at: Float) -> Point:
        return crossing_near(left.floor.function, right.floor.function, at, self.curve.arithmetic)

    def _on_lines(self, floor: Floor, line: FloorFunction) -> LazyPoint:
        x = lines_crossing(floor.function, line)
        return LazyPoint(self.curve.arithmetic.to_float(x), floor, x)
