"""Estimates of the defender's utility along a floor: its value, its trend and its curvature."""

from itertools import groupby

from gmpy2 import mpq

from ...algebra.polynomials import differentiated, horner
from ...curve.floors import Floor
from ...model.options import ABSTENTION, Option, option_of
from .arithmetic import Rough, RoughInterval, polynomial_interval, times
from .rough_curve import RoughCurve
from .rough_floors import RoughOption


def options_in_reach(curve: RoughCurve) -> list[tuple[int, Option]]:
    """Each with its tier. Options with equal stakes count once, as the one that wins the tie."""
    model, opened = curve.model, curve.last.open
    options = [option_of(model, target) for target in curve.floors.ranking[: curve.size(opened)]]
    if model.dummy_target and curve.tiers[opened - 1] == curve.top:
        options.insert(sum(option.U > 0 for option in options), ABSTENTION)
    found = []
    for tier, (_, group) in enumerate(groupby(options, key=lambda option: option.U)):
        alike = list(group)
        if len(alike) > 1:
            alike = list({option.stakes: option for option in reversed(alike)}.values())[::-1]
        found += [(tier, option) for option in alike]
    return found


class Estimates:
    def __init__(self, curve: RoughCurve, options: list[tuple[int, Option]]) -> None:
        self.curve, self.tolerance = curve, curve.arithmetic.tolerance
        rough, gaps = curve.arithmetic.rough, curve.rough_tiers
        self.cost = [rough(coefficient) for coefficient in (mpq(0), *curve.model.cost)]
        self._cost_slope = differentiated(self.cost)
        self._cost_bend = differentiated(self._cost_slope)
        self.offset = offset = max(option.B for _, option in options)
        self.options = [
            RoughOption(
                option,
                tier,
                gaps[tier],
                rough(option.delta),
                rough(option.B - offset),
                rough(option.delta_D),
            )
            for tier, option in options
        ]
        self._costs_at: dict[Rough, tuple[RoughInterval, RoughInterval]] = {}

    def cost_derivatives(self, span: RoughInterval) -> tuple[RoughInterval, RoughInterval]:
        """The first and the second."""
        slope = polynomial_interval(self._cost_slope, span, self.tolerance)
        return slope, polynomial_interval(self._cost_bend, span, self.tolerance)

    def _cost_and_slope(self, x: Rough) -> tuple[RoughInterval, RoughInterval]:
        if x not in self._costs_at:
            cost = polynomial_interval(self.cost, (x, x), self.tolerance)
            self._costs_at[x] = cost, polynomial_interval(self._cost_slope, (x, x), self.tolerance)
        return self._costs_at[x]

    def utility(self, who: RoughOption, floor: Floor, x: Rough) -> RoughInterval:
        """Phi at one x; where that is 0 / 0, its limit."""
        rough, reach = self.curve.rough(floor), x + who.delta
        (sag, slope), (residual, size) = rough.sag(x), rough.residual(who)
        if reach:
            p, size = rough.fall + (residual + sag) / reach, rough.fall + (size + sag) / reach
        else:
            p, size = rough.fall + slope, rough.fall + abs(slope)
        least, most = self._cost_and_slope(x)[0]
        value = who.B + who.delta_D * p
        error = self.tolerance * (abs(who.B) + who.delta_D * size)
        return value - error - most, value + error - least

    def trend(self, who: RoughOption, floor: Floor, x: Rough) -> RoughInterval:
        """H at one x: the derivative of phi, times (x + delta)**2."""
        rough, reach = self.curve.rough(floor), x + who.delta
        (sag, slope), (residual, size) = rough.sag(x), rough.residual(who)
        least, most = self._cost_and_slope(x)[1]
        audit = who.delta_D * (slope * reach - sag - residual)
        error = self.tolerance * who.delta_D * (abs(slope) * reach + sag + size)
        return audit - error - most * reach * reach, audit + error - least * reach * reach

    def trend_and_slope(self, who: RoughOption, floor: Floor, x: Rough) -> tuple[Rough, Rough]:
        """For Newton's method."""
        reach, bend = x + who.delta, sum(self.curve.rough(floor).bend(x, x)) / 2
        cost = horner(self._cost_bend, x) * reach + 2 * horner(self._cost_slope, x)
        return sum(self.trend(who, floor, x)) / 2, (who.delta_D * bend - cost) * reach


def curvature(
    who: RoughOption,
    span: RoughInterval,
    bend: RoughInterval,
    cost_derivatives: tuple[RoughInterval, RoughInterval],
) -> RoughInterval:
    """Kappa: the second derivative of phi * (x + delta)."""
    cost_slope, cost_bend = cost_derivatives
    cost_bend = times(cost_bend, (span[0] + who.delta, span[1] + who.delta))
    least = who.delta_D * bend[0] - cost_bend[1] - 2 * cost_slope[1]
    return least, who.delta_D * bend[1] - cost_bend[0] - 2 * cost_slope[0]
