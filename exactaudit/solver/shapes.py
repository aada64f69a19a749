"""Estimates of the defender's utility along a floor: its value, its trend and its curvature.

The ranges follow the checker's formulas and are a little wider, so a step planned from them holds.
"""

from bisect import bisect_left
from typing import NamedTuple

from ..algebra.interval import differentiated, horner
from ..curve.floors import FloorName
from ..model.options import Option, option_of
from .arithmetic import Range, Real, polynomial_range, times
from .curve import Curve


class Contender(NamedTuple):
    choice: Option
    level: int
    gap: Real
    delta: Real
    base: Real  # less an offset that all contenders share
    gain: Real


class Sums(NamedTuple):
    """A floor is at depth need / mass. Both, with their slopes and minus half their bends."""

    mass: Real
    need: Real
    mass_slope: Real
    need_slope: Real
    mass_bend: Real
    need_bend: Real


class Shapes:
    def __init__(self, curve: Curve) -> None:
        self.curve, self.tolerance = curve, curve.arithmetic.tolerance
        model, real = curve.model, curve.arithmetic.real
        self.cost = [real(c) for c in (0, *model.cost)]
        self.cost_slope = differentiated(self.cost)
        self.cost_bend = differentiated(self.cost_slope)
        self._resources = real(model.k)
        self._lines = {"cap": (real(curve.cap_gap), 1), "zero": (real(curve.top), 0)}
        self._known: dict[tuple[FloorName, Real], Sums] = {}
        ranked = curve.floors.ranking[: curve.size(curve.last.open)]
        # Equal choices count once, as the one that wins the tie.
        firsts: list[int | None] = [*{model.payoffs[i]: i for i in reversed(ranked)}.values()]
        firsts += [None] * curve.is_deterred(curve.last.open)
        choices = [*{c[1:]: c for c in (option_of(model, i) for i in firsts)}.values()][::-1]
        self.offset = max(choice.B for choice in choices)
        self.contenders = [
            Contender(
                c,
                bisect_left(curve.levels, curve.top - c.U),
                *map(real, (curve.top - c.U, c.delta, c.B - self.offset, c.delta_D)),
            )
            for c in choices
        ]

    def _sums(self, floor: FloorName, x: Real) -> Sums:
        if (floor, x) in self._known:
            return self._known[floor, x]
        if isinstance(floor, str):
            gap, slope = self._lines[floor]
            return Sums(1, gap + slope * x, 0, slope, 0, 0)
        deltas = self.curve.rough_deltas[:floor]
        least = min(deltas)
        mass = mass_slope = mass_bend = need_bend = 0
        need, need_slope = self._resources * (x + least), self._resources
        for gap, delta in zip(self.curve.rough_gaps, deltas, strict=False):
            if delta == least:
                mass, need = mass + 1, need + gap
                continue
            inverse = 1 / (x + delta)
            share, slope = (x + least) * inverse, (delta - least) * inverse * inverse
            mass += share
            need += gap * share
            mass_slope += slope
            need_slope += gap * slope
            mass_bend += slope * inverse
            need_bend += gap * slope * inverse
        found = self._known[floor, x] = Sums(
            mass, need, mass_slope, need_slope, mass_bend, need_bend
        )
        return found

    def depth(self, floor: FloorName, x: Real) -> tuple[Real, Real]:
        """The floor's depth and its slope."""
        sums = self._sums(floor, x)
        depth = sums.need / sums.mass
        return depth, (sums.need_slope - depth * sums.mass_slope) / sums.mass

    def bend(self, floor: FloorName, low: Real, high: Real) -> Range:
        """The range of the depth's second derivative."""
        if isinstance(floor, str):
            return 0, 0
        a, b = self._sums(floor, low), self._sums(floor, high)
        inverse, mass_slope = (1 / b.mass, 1 / a.mass), (b.mass_slope, a.mass_slope)
        depth = times((a.need, b.need), inverse)
        drag = times(depth, mass_slope)
        slope = times((b.need_slope - drag[1], a.need_slope - drag[0]), inverse)
        push, pull = times(depth, (b.mass_bend, a.mass_bend)), times(slope, mass_slope)
        error = self.tolerance * (push[1] + a.need_bend + abs(pull[0]) + abs(pull[1]))
        least = push[0] - a.need_bend - pull[1] - error
        most = push[1] - b.need_bend - pull[0] + error
        return times((2 * least, 2 * most), inverse)

    def cost_ranges(self, low: Real, high: Real) -> tuple[Range, Range]:
        """The ranges of the cost's first and second derivatives."""
        slope = polynomial_range(self.cost_slope, (low, high), self.tolerance)
        return slope, polynomial_range(self.cost_bend, (low, high), self.tolerance)

    def curvature(self, who: Contender, x: Range, bend: Range, costs: tuple[Range, Range]) -> Range:
        """The range of the second derivative of utility * (x + delta)."""
        slope, cost_bend = costs[0], times(costs[1], (x[0] + who.delta, x[1] + who.delta))
        least = who.gain * bend[0] - cost_bend[1] - 2 * slope[1]
        return least, who.gain * bend[1] - cost_bend[0] - 2 * slope[0]

    def trend(self, who: Contender, floor: FloorName, x: Real) -> Range:
        """The range of the utility's derivative times (x + delta)**2, at one x."""
        (depth, slope), reach = self.depth(floor, x), x + who.delta
        least, most = polynomial_range(self.cost_slope, (x, x), self.tolerance)
        audit = who.gain * (slope * reach - depth + who.gap)
        error = self.tolerance * who.gain * (abs(slope) * reach + abs(depth) + who.gap)
        return audit - error - most * reach * reach, audit + error - least * reach * reach

    def utility(self, who: Contender, floor: FloorName, x: Real) -> Range:
        """The range of the utility at one x; where that is 0 / 0, of its limit."""
        (depth, slope), reach = self.depth(floor, x), x + who.delta
        chance = (depth - who.gap) / reach if reach else slope
        size = (abs(depth) + who.gap) / reach if reach else abs(slope)
        least, most = polynomial_range(self.cost, (x, x), self.tolerance)
        value = who.base + who.gain * chance
        error = self.tolerance * (abs(who.base) + who.gain * size)
        return value - error - most, value + error - least

    def peak_equation(self, who: Contender, floor: FloorName, x: Real) -> Range:
        """The trend and its slope, for Newton's method."""
        reach, bend = x + who.delta, sum(self.bend(floor, x, x)) / 2
        cost = horner(self.cost_bend, x) * reach + 2 * horner(self.cost_slope, x)
        return sum(self.trend(who, floor, x)) / 2, (who.gain * bend - cost) * reach
