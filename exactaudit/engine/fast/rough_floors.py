"""A floor in rough arithmetic, as depth(x) = offset + fall * x + sag(x).

The sag is need / mass, two sums over the members. Its curvature is enclosed as the checker encloses
it, and a little wider, so that a step planned here holds there. The line that the floor would
be if it were straight is taken out first, so that a floor which hardly bends is seen to.
"""

from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ...curve.envelope import Envelope
from ...curve.floors import Floor
from ...model.options import Option
from .arithmetic import Arithmetic, Rough, RoughInterval, times

NEARLY_STRAIGHT = 2.0**-16  # below this the sag would be lost to rounding, so it is found exactly


class RoughOption(NamedTuple):
    option: Option
    tier: int
    gap: Rough  # top - U
    delta: Rough
    B: Rough  # less an offset that all options share
    delta_D: Rough


class Sums(NamedTuple):
    """mass and need, their slopes, and minus half their second derivatives."""

    mass: Rough
    need: Rough
    mass_slope: Rough
    need_slope: Rough
    mass_bend: Rough
    need_bend: Rough


class Tilt(NamedTuple):
    offset: Rough
    fall: Rough
    groups: list[tuple[Rough, Rough, Rough]]  # the weight, the weighted gap and the delta of each
    unevenness: Rough  # how far the groups are from one line, as a share of the depths involved


class RoughFloor:
    def __init__(self, floor: Floor, envelope: Envelope[Rough], arithmetic: Arithmetic) -> None:
        self.floor, self._envelope, self._arithmetic = floor, envelope, arithmetic
        self._known_sums: dict[Rough, Sums] = {}
        self.is_line = len(floor.inequality.targets) <= 1
        self._is_exact = self.is_line or self.tilt.unevenness < NEARLY_STRAIGHT
        self.offset, self.fall, groups, _ = self._exact_tilt() if self._is_exact else self.tilt
        self._groups = groups
        self._least_delta = min((delta for _, _, delta in groups), default=0.0)

    @cached_property
    def size(self) -> int:
        """The number of different deltas, with which the cost of exact algebra grows."""
        return len({delta for _, _, delta in self._groups}) or 1

    @cached_property
    def tilt(self) -> Tilt:
        sums: dict[Rough, tuple[Rough, Rough]] = {}
        weights, gaps, deltas = self._envelope.members(self.floor)
        for weight, gap, delta in zip(weights, gaps, deltas, strict=True):
            total, weighted = sums.get(delta, (0.0, 0.0))
            sums[delta] = total + weight, weighted + weight * gap
        fall = self._arithmetic.rough(self.floor.inequality.beta) / sum(weights)
        depths = {d: weighted / weight + fall * d for d, (weight, weighted) in sums.items()}
        offset, deepest = min(depths.values()), max(depths.values())
        groups = [(weight, weight * (depths[d] - offset), d) for d, (weight, _) in sums.items()]
        return Tilt(offset, fall, groups, (deepest - offset) / deepest if deepest else 0.0)

    def _exact_tilt(self) -> Tilt:
        function, rough = self.floor.function, self._arithmetic.rough
        unit = max((group.weight for group in function.groups), default=1)
        groups = [
            (rough(mpq(weight, unit)), rough(gap / unit), rough(delta))
            for delta, weight, gap in function.groups
        ]
        offset = rough(self._envelope.floors.top - function.intercept)
        return Tilt(offset, rough(-function.slope), groups, 0.0)

    def _sums(self, x: Rough) -> Sums:
        """Each term is times x + the least delta, which removes the pole at x = 0."""
        if x in self._known_sums:
            return self._known_sums[x]
        least = self._least_delta
        nearest = x + least
        mass = mass_slope = mass_bend = need = need_slope = need_bend = 0.0
        for weight, gap, delta in self._groups:
            if delta == least:
                mass += weight
                need += gap
                continue
            inverse = 1 / (x + delta)
            share, slope = nearest * inverse, (delta - least) * inverse * inverse
            mass += weight * share
            need += gap * share
            mass_slope += weight * slope
            need_slope += gap * slope
            slope *= inverse
            mass_bend += weight * slope
            need_bend += gap * slope
        found = self._known_sums[x] = Sums(mass, need, mass_slope, need_slope, mass_bend, need_bend)
        return found

    def sag(self, x: Rough) -> tuple[Rough, Rough]:
        """The sag and its slope."""
        if not self._groups:
            return 0.0, 0.0
        mass, need, mass_slope, need_slope, _, _ = self._sums(x)
        sag = need / mass
        return sag, (need_slope - sag * mass_slope) / mass

    def depth(self, x: Rough) -> tuple[Rough, Rough]:
        """The depth and its slope."""
        sag, slope = self.sag(x)
        return self.offset + self.fall * x + sag, self.fall + slope

    def bend(self, low: Rough, high: Rough) -> RoughInterval:
        """The depth's second derivative, anywhere from low to high."""
        if not self._groups:
            return 0.0, 0.0
        a, b = self._sums(low), self._sums(high)
        inverse, mass_slope = (1 / b.mass, 1 / a.mass), (b.mass_slope, a.mass_slope)
        sag = times((a.need, b.need), inverse)
        drag = times(sag, mass_slope)
        slope = times((b.need_slope - drag[1], a.need_slope - drag[0]), inverse)
        push, pull = times(sag, (b.mass_bend, a.mass_bend)), times(slope, mass_slope)
        error = self._arithmetic.tolerance * (push[1] + a.need_bend + abs(pull[0]) + abs(pull[1]))
        least = push[0] - a.need_bend - pull[1] - error
        most = push[1] - b.need_bend - pull[0] + error
        return times((2 * least, 2 * most), inverse)

    def residual(self, who: RoughOption) -> tuple[Rough, Rough]:
        """r in p = fall + (r + sag) / (x + delta), and the size that its error is a share of."""
        if self._is_exact:
            function, option = self.floor.function, who.option
            exact = option.U + function.slope * option.delta - function.intercept
            residual = self._arithmetic.rough(exact)
            return residual, abs(residual)
        others = who.gap + self.fall * who.delta
        return self.offset - others, self.offset + others

    def holds_constant(self, who: RoughOption) -> bool:
        """Whether the option's p, or its effect on the defender, is the same at every x."""
        if not who.delta_D:
            return True
        if not self.is_line and self.tilt.unevenness >= NEARLY_STRAIGHT:
            return False
        function, option = self.floor.function, who.option
        return function.is_straight and function.level(-option.delta) == option.U
