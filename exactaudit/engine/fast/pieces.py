"""The level curve between two samples, bounded from below by the floors of those two.

Once a cell holds at most one breakpoint, that bound is the curve itself.
"""

from functools import partial
from typing import NamedTuple

from ...curve.floors import Floor, FloorFunction
from ...curve.points import Point, level_at
from .arithmetic import Rough, TooRoughError, newton
from .rough_curve import RoughCurve, RoughPoint, Sample, crossing_near, lines_crossing


class RoughPiece(NamedTuple):
    """From start to end the bound is one floor, and it leaves the first `open` tiers in reach."""

    start: RoughPoint
    end: RoughPoint
    floor: Floor
    open: int


class RoughPieces:
    """Each breakpoint is made once, as a tie at one point is far cheaper to prove than at two."""

    def __init__(self, curve: RoughCurve) -> None:
        self.curve = curve
        self.least_costs: dict[Floor, list[RoughPoint]] = {}  # peaks that many options share
        self._entries: dict[tuple[Floor, int], RoughPoint] = {}
        self._crossings: dict[tuple[Floor, Floor], list[RoughPoint]] = {}

    def between(self, left: Sample, right: Sample) -> list[RoughPiece]:
        """At most one tier may come into reach."""
        first, second, tier = left.floor, right.floor, left.open
        enters = right.open > tier
        if first is not second and not (enters and self._takes_over_at(first, second, tier)):
            if self.curve.is_highest(first, right):
                second = first
            elif self.curve.is_highest(second, left):
                first = second
            else:
                return self._with_crossing(left, right)
        if not enters:
            return [RoughPiece(left, right, first, tier)]
        entry = self._entry(first, left, right)
        return [RoughPiece(left, entry, first, tier), RoughPiece(entry, right, second, right.open)]

    def _takes_over_at(self, first: Floor, second: Floor, tier: int) -> bool:
        """Whether the two are sure to cross just where the first sinks to this tier."""
        old, new = first.inequality, second.inequality
        if second is self.curve.floors.bottom:
            return True
        if (old.limit, old.beta) != (new.limit, new.beta):
            return False
        if old.limit in self.curve.floors.coverage.limits:  # these hold all the targets in reach
            return True
        payoffs, U = self.curve.model.payoffs, self.curve.top - self.curve.tiers[tier]
        changed = set(old.terms()) ^ set(new.terms())
        return all(payoffs[target].attacker_unaudited == U for target, _ in changed)

    def _with_crossing(self, left: Sample, right: Sample) -> list[RoughPiece]:
        first, second, before, after = left.floor, right.floor, left.open, right.open
        crossing = self._crossing(left, right)
        if before == after:
            return [
                RoughPiece(left, crossing, first, before),
                RoughPiece(crossing, right, second, after),
            ]
        depth = self.curve.rough(first).depth(crossing.at)[0]
        beyond, margin = (
            depth - self.curve.rough_tiers[before],
            self.curve.margin(crossing.at, depth),
        )
        if beyond < -margin:
            entry = self._entry(second, left, right)
            return [
                RoughPiece(left, crossing, first, before),
                RoughPiece(crossing, entry, second, before),
                RoughPiece(entry, right, second, after),
            ]
        entry = self._entry(first, left, right)
        if beyond > margin:
            return [
                RoughPiece(left, entry, first, before),
                RoughPiece(entry, crossing, first, after),
                RoughPiece(crossing, right, second, after),
            ]
        if level_at(entry.exact, second.function) != entry.level.value:
            raise TooRoughError("two breakpoints look like one")
        return [RoughPiece(left, entry, first, before), RoughPiece(entry, right, second, after)]

    def reaching(self, floor: Floor, depth: Rough, left: Sample, right: Sample) -> Rough:
        """Where the floor sinks to this depth."""
        rough = self.curve.rough(floor)

        def remaining(x: Rough) -> tuple[Rough, Rough]:
            own, slope = rough.depth(x)
            return depth - own, -slope

        return newton(remaining, left.at, right.at, self.curve.arithmetic)

    def _entry(self, floor: Floor, left: Sample, right: Sample) -> RoughPoint:
        """Where the floor sinks to the first tier that is out of reach at the left."""
        curve, tier = self.curve, left.open
        line, gap = FloorFunction(curve.top - curve.tiers[tier]), curve.rough_tiers[tier]
        at_the_end = curve.rough(floor).depth(right.at)[0] <= gap + curve.margin(right.at, gap)
        if at_the_end and floor.function.level(right.x) == line.intercept:
            return right
        if (floor, tier) not in self._entries:
            if curve.rough(floor).is_line:
                point = self._on_lines(floor, line)
            else:
                at = self.reaching(floor, gap, left, right)
                point = RoughPoint(
                    at, floor, lambda: crossing_near(floor.function, line, at, curve.arithmetic)
                )
            self._entries[floor, tier] = point
        return self._entries[floor, tier]

    def _crossing(self, left: Sample, right: Sample) -> RoughPoint:
        curve, known = self.curve, self._crossings.setdefault((left.floor, right.floor), [])
        first, second = curve.rough(left.floor), curve.rough(right.floor)
        for point in known:
            if left.at <= point.at <= right.at:
                return point

        def lead(x: Rough) -> tuple[Rough, Rough]:
            (own, own_slope), (other, other_slope) = first.depth(x), second.depth(x)
            return other - own, other_slope - own_slope

        if first.is_line and second.is_line:
            known.append(self._on_lines(left.floor, right.floor.function))
        else:
            at = newton(lead, left.at, right.at, curve.arithmetic)
            # With the floor of many targets, that their limit binds there needs no algebra.
            floor = right.floor if first.is_line else left.floor
            known.append(RoughPoint(at, floor, partial(self._exactly, left, right, at)))
        return known[-1]

    def _exactly(self, left: Sample, right: Sample, at: Rough) -> Point:
        return crossing_near(left.floor.function, right.floor.function, at, self.curve.arithmetic)

    def _on_lines(self, floor: Floor, line: FloorFunction) -> RoughPoint:
        x = lines_crossing(floor.function, line)
        return RoughPoint(self.curve.arithmetic.rough(x), floor, x)
