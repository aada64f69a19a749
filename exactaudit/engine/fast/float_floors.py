"""A floor in floating point, as depth(x) = offset + line_slope * x + deviation(x).

This is the form that curve/floors.py derives, with deviation = moment / mass. Taking out the line
first lets the search see that a nearly straight floor has almost no curvature. That curvature is
enclosed as the checker encloses it, and a little wider, so that a step planned here holds there.
"""

from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ...curve.envelope import Envelope
from ...curve.floors import Floor
from ...model.options import Option
from .arithmetic import Float, FloatArithmetic, FloatInterval, times

# With less unevenness, rounding would swamp the deviation, so the line is taken out exactly.
NEARLY_STRAIGHT = 2.0**-16


class FloatOption(NamedTuple):
    option: Option
    tier: int
    gap: Float  # top - U
    delta: Float
    B: Float  # less an offset that all options share
    delta_D: Float


class FloatSums(NamedTuple):
    """Mass and moment, their slopes, and minus half their second derivatives."""

    mass: Float
    moment: Float
    mass_slope: Float
    moment_slope: Float
    mass_second: Float
    moment_second: Float


class Decomposition(NamedTuple):
    """A floor split into a line, and the groups whose sums give its deviation from that line."""

    offset: Float
    line_slope: Float
    groups: list[tuple[Float, Float, Float]]  # the weight, the weighted gap and the delta of each
    unevenness: Float  # how far the groups are from one line, as a share of the depths involved


class FloatFloor:
    def __init__(
        self, floor: Floor, envelope: Envelope[Float], arithmetic: FloatArithmetic
    ) -> None:
        self.floor, self._envelope, self._arithmetic = floor, envelope, arithmetic
        self._known_sums: dict[Float, FloatSums] = {}
        self.is_line = len(floor.inequality.targets) <= 1
        self._is_exact = self.is_line or self.decomposition.unevenness < NEARLY_STRAIGHT
        parts = self._exact_decomposition() if self._is_exact else self.decomposition
        self.offset, self.line_slope, self._groups, _ = parts
        self._least_delta = min((delta for _, _, delta in self._groups), default=0.0)

    @cached_property
    def size(self) -> int:
        """The number of different deltas, with which the cost of exact algebra grows."""
        return len({delta for _, _, delta in self._groups}) or 1

    @cached_property
    def decomposition(self) -> Decomposition:
        sums: dict[Float, tuple[Float, Float]] = {}
        weights, gaps, deltas = self._envelope.members(self.floor)
        for weight, gap, delta in zip(weights, gaps, deltas, strict=True):
            total, weighted = sums.get(delta, (0.0, 0.0))
            sums[delta] = total + weight, weighted + weight * gap
        line_slope = self._arithmetic.to_float(self.floor.inequality.beta) / sum(weights)
        depths = {d: weighted / weight + line_slope * d for d, (weight, weighted) in sums.items()}
        offset, deepest = min(depths.values()), max(depths.values())
        groups = [(weight, weight * (depths[d] - offset), d) for d, (weight, _) in sums.items()]
        unevenness = (deepest - offset) / deepest if deepest else 0.0
        return Decomposition(offset, line_slope, groups, unevenness)

    def _exact_decomposition(self) -> Decomposition:
        function, to_float = self.floor.function, self._arithmetic.to_float
        unit = max((group.weight for group in function.groups), default=1)
        groups = [
            (to_float(mpq(weight, unit)), to_float(gap / unit), to_float(delta))
            for delta, weight, gap in function.groups
        ]
        offset = to_float(self._envelope.floors.top - function.intercept)
        return Decomposition(offset, to_float(-function.slope), groups, 0.0)

    def _sums(self, x: Float) -> FloatSums:
        """The sums at x, each multiplied by x + the least delta to remove the pole at x = 0."""
        if x in self._known_sums:
            return self._known_sums[x]
        least = self._least_delta
        nearest = x + least
        mass = mass_slope = mass_second = moment = moment_slope = moment_second = 0.0
        for weight, gap, delta in self._groups:
            if delta == least:
                mass += weight
                moment += gap
                continue
            inverse = 1 / (x + delta)
            share, slope = nearest * inverse, (delta - least) * inverse * inverse
            mass += weight * share
            moment += gap * share
            mass_slope += weight * slope
            moment_slope += gap * slope
            slope *= inverse
            mass_second += weight * slope
            moment_second += gap * slope
        found = self._known_sums[x] = FloatSums(
            mass, moment, mass_slope, moment_slope, mass_second, moment_second
        )
        return found

    def deviation(self, x: Float) -> tuple[Float, Float]:
        """The deviation and its slope."""
        if not self._groups:
            return 0.0, 0.0
        mass, moment, mass_slope, moment_slope, _, _ = self._sums(x)
        deviation = moment / mass
        return deviation, (moment_slope - deviation * mass_slope) / mass

    def depth(self, x: Float) -> tuple[Float, Float]:
        """The depth and its slope."""
        deviation, slope = self.deviation(x)
        return self.offset + self.line_slope * x + deviation, self.line_slope + slope

    def second_derivative(self, low: Float, high: Float) -> FloatInterval:
        """An interval that holds the depth's second derivative from low to high, by (4.2)."""
        if not self._groups:
            return 0.0, 0.0
        a, b = self._sums(low), self._sums(high)
        inverse, mass_slope = (1 / b.mass, 1 / a.mass), (b.mass_slope, a.mass_slope)
        deviation = times((a.moment, b.moment), inverse)
        product = times(deviation, mass_slope)
        slope = times((b.moment_slope - product[1], a.moment_slope - product[0]), inverse)
        added, taken = times(deviation, (b.mass_second, a.mass_second)), times(slope, mass_slope)
        size = added[1] + a.moment_second + abs(taken[0]) + abs(taken[1])
        error = self._arithmetic.tolerance * size
        least = added[0] - a.moment_second - taken[1] - error
        most = added[1] - b.moment_second - taken[0] + error
        return times((2 * least, 2 * most), inverse)

    def residual(self, who: FloatOption) -> tuple[Float, Float]:
        """r in p = line_slope + (r + deviation) / (x + delta), and the scale of r's error."""
        if self._is_exact:
            function, option = self.floor.function, who.option
            exact = option.U + function.slope * option.delta - function.intercept
            residual = self._arithmetic.to_float(exact)
            return residual, abs(residual)
        others = who.gap + self.line_slope * who.delta
        return self.offset - others, self.offset + others

    def holds_constant(self, who: FloatOption) -> bool:
        """Whether the option's p, or its effect on the defender, is the same at every x."""
        if not who.delta_D:
            return True
        if not self.is_line and self.decomposition.unevenness >= NEARLY_STRAIGHT:
            return False
        function, option = self.floor.function, who.option
        return function.is_straight and function.level(-option.delta) == option.U
