"""Estimates of the defender's utility along a floor: its value, its trend and its curvature."""

from itertools import groupby

from gmpy2 import mpq

from ...algebra.polynomials import differentiated, horner
from ...curve.floors import Floor
from ...model.options import ABSTENTION, Option, option_of
from .arithmetic import Float, FloatInterval, polynomial_interval, times
from .float_curve import FloatCurve
from .float_floors import FloatOption


def options_in_reach(curve: FloatCurve) -> list[tuple[int, Option]]:
    """The options in reach at the last x, each with its tier.

    Of options with equal stakes, only the one that wins the tie-break is listed.
    """
    model, in_reach = curve.model, curve.last.in_reach
    options = [option_of(model, target) for target in curve.floors.ranking[: curve.size(in_reach)]]
    if model.dummy_target and curve.tiers[in_reach - 1] == curve.top:
        options.insert(sum(option.U > 0 for option in options), ABSTENTION)
    found = []
    for tier, (_, group) in enumerate(groupby(options, key=lambda option: option.U)):
        alike = list(group)
        if len(alike) > 1:
            alike = list({option.stakes: option for option in reversed(alike)}.values())[::-1]
        found += [(tier, option) for option in alike]
    return found


class Estimates:
    """Intervals in floating point for phi and its trend. All utilities are less `offset`."""

    def __init__(self, curve: FloatCurve, options: list[tuple[int, Option]]) -> None:
        self.curve, self.tolerance = curve, curve.arithmetic.tolerance
        to_float, gaps = curve.arithmetic.to_float, curve.float_tiers
        self.cost = [to_float(coefficient) for coefficient in (mpq(0), *curve.model.cost)]
        self._cost_slope = differentiated(self.cost)
        self._cost_second = differentiated(self._cost_slope)
        self.offset = offset = max(option.B for _, option in options)
        self.options = [
            FloatOption(
                option,
                tier,
                gaps[tier],
                to_float(option.delta),
                to_float(option.B - offset),
                to_float(option.delta_D),
            )
            for tier, option in options
        ]
        self._costs_at: dict[Float, tuple[FloatInterval, FloatInterval]] = {}

    def cost_derivatives(self, span: FloatInterval) -> tuple[FloatInterval, FloatInterval]:
        """Intervals that hold c' and c'' over the span."""
        slope = polynomial_interval(self._cost_slope, span, self.tolerance)
        return slope, polynomial_interval(self._cost_second, span, self.tolerance)

    def _cost_and_slope(self, x: Float) -> tuple[FloatInterval, FloatInterval]:
        if x not in self._costs_at:
            cost = polynomial_interval(self.cost, (x, x), self.tolerance)
            self._costs_at[x] = cost, polynomial_interval(self._cost_slope, (x, x), self.tolerance)
        return self._costs_at[x]

    def utility(self, who: FloatOption, floor: Floor, x: Float) -> FloatInterval:
        """Phi at one x, or its limit where x + delta = 0."""
        along, x_delta = self.curve.in_floats(floor), x + who.delta
        (deviation, slope), (residual, size) = along.deviation(x), along.residual(who)
        if x_delta:
            p, size = (
                along.line_slope + (residual + deviation) / x_delta,
                along.line_slope + (size + deviation) / x_delta,
            )
        else:
            p, size = along.line_slope + slope, along.line_slope + abs(slope)
        least, most = self._cost_and_slope(x)[0]
        value = who.B + who.delta_D * p
        error = self.tolerance * (abs(who.B) + who.delta_D * size)
        return value - error - most, value + error - least

    def trend(self, who: FloatOption, floor: Floor, x: Float) -> FloatInterval:
        """H at one x: the derivative of phi, times (x + delta)**2."""
        along, x_delta = self.curve.in_floats(floor), x + who.delta
        (deviation, slope), (residual, size) = along.deviation(x), along.residual(who)
        least, most = self._cost_and_slope(x)[1]
        audit = who.delta_D * (slope * x_delta - deviation - residual)
        error = self.tolerance * who.delta_D * (abs(slope) * x_delta + deviation + size)
        return audit - error - most * x_delta * x_delta, audit + error - least * x_delta * x_delta

    def trend_and_slope(self, who: FloatOption, floor: Floor, x: Float) -> tuple[Float, Float]:
        """H and H' at one x, as single floats for Newton's method."""
        x_delta, depth_second = (
            x + who.delta,
            sum(self.curve.in_floats(floor).second_derivative(x, x)) / 2,
        )
        cost = horner(self._cost_second, x) * x_delta + 2 * horner(self._cost_slope, x)
        return sum(self.trend(who, floor, x)) / 2, (who.delta_D * depth_second - cost) * x_delta


def curvature(
    who: FloatOption,
    span: FloatInterval,
    depth_second: FloatInterval,
    cost_derivatives: tuple[FloatInterval, FloatInterval],
) -> FloatInterval:
    """Kappa: the second derivative of phi * (x + delta)."""
    cost_slope, cost_second = cost_derivatives
    cost_second = times(cost_second, (span[0] + who.delta, span[1] + who.delta))
    least = who.delta_D * depth_second[0] - cost_second[1] - 2 * cost_slope[1]
    return least, who.delta_D * depth_second[1] - cost_second[0] - 2 * cost_slope[0]
