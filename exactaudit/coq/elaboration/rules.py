"""Finding a rule that settles an option between two points (Checker/Rules.v, Comparisons.v)."""

from flint import fmpq, fmpq_poly

from ...algebra.polynomials import integers
from ..terms import Line, Term, term
from .floors import ZERO, Stakes
from .points import (
    Point,
    X,
    least_ratio,
    lower_bound,
    nonnegative_at,
    nonnegative_on,
    vanishes_at,
    why_nonnegative,
)
from .quotients import Quotient, over_one
from .strategy import Strategy

ONE = fmpq_poly([1])


def rule_for(
    strategy: Strategy, left: Point, right: Point, floor: Quotient, option: Stakes
) -> Term | None:
    phi = strategy.game.phi(option, floor)
    if why := why_nonnegative(left, right, -phi.excess(strategy.under)):
        return term("Below", why)
    gap = floor.excess(option.U)
    if nonnegative_at(right, gap):
        rate = least_ratio(-gap.derivative(), ONE, left.low, right.high)
        if rate > 0 and (stop := comparison(strategy, right, phi)):
            return term("Entering", _power_of_two_under(rate), stop)
    trend = phi.trend()
    if (why := why_nonnegative(left, right, trend)) and (stop := comparison(strategy, right, phi)):
        return term("Rising", why, stop)
    if left.low > 0 and (why := why_nonnegative(left, right, -trend)):
        start = comparison(strategy, left, phi)
        return start and term("Falling", why, start)
    return None


def comparison(strategy: Strategy, point: Point, phi: Quotient) -> Term | None:
    """Why phi is at most the optimum at this point."""
    if nonnegative_at(point, -phi.excess(strategy.under)):
        return term("Under")
    if point == strategy.punishment:
        attained = nonnegative_at(point, strategy.defender.difference(phi))
        return term("Attained") if attained else None
    if point.is_rational or strategy.under == strategy.over:
        return None  # a tie would have passed the first test
    return _tie(strategy, point, phi)


def _tie(strategy: Strategy, point: Point, phi: Quotient) -> Term | None:
    """Both values are the one root of the optimum's minimal polynomial in a short interval."""
    margin = fmpq(1, 2 ** (strategy.bits // 2))
    least, most = strategy.under - margin, strategy.over + margin
    if not phi.is_within(point, least, most):
        return None
    minimal = fmpq_poly(integers(strategy.utility.minimal_polynomial))
    modulus = fmpq_poly(point.equation)
    value, power = fmpq_poly(), ONE
    for coefficient in reversed(minimal.coeffs()):
        value = (phi.top * value + power * coefficient) % modulus
        power = phi.bottom * power % modulus
    if not vanishes_at(point, value):
        return None
    if minimal(most) < 0:
        minimal = -minimal
    rate = least_ratio(minimal.derivative(), ONE, least, most)
    if rate <= 0 or not strategy.defender.is_within(strategy.punishment, least, most):
        return None
    steep = minimal.numer() * (1 / rate).ceil()  # the checker asks for a slope of at least 1
    return term("Tied", steep, least, most)


def line_under(strategy: Strategy, left: Point, right: Point, floor: Quotient) -> Line | None:
    """A line with short coefficients that the floor stays above, and touches at one end.

    At a rational optimum it touches exactly, as many options may tie there.
    """
    low, high, best = left.low, right.high, strategy.punishment
    end, direction = (high, -1) if right == best else (low, 1)
    height = floor.at(end)
    if (end, end) != (best.low, best.high):
        height = _rounded_down(height, strategy.bits)
    slope = ZERO
    if low < high:
        distance = direction * (X - end)
        steepest = least_ratio(floor.excess(height), distance * floor.bottom, low, high)
        slope = direction * _rounded_down(steepest, strategy.bits)
    line = Line(height - slope * end, slope)
    return line if nonnegative_on(low, high, floor.excess(X * slope + line.constant)) else None


def is_sifted(strategy: Strategy, left: Point, right: Point, line: Line, option: Stakes) -> bool:
    level = X * line.slope + line.constant
    if lower_bound(level - option.U, left.low, right.high) > 0:
        return True
    phi = strategy.game.phi(option, over_one(level))
    return nonnegative_on(left.low, right.high, -phi.excess(strategy.under))


def _rounded_down(value: fmpq, bits: int) -> fmpq:
    if value.q.bit_length() <= bits:
        return value
    return fmpq((value * 2**bits).floor(), 2**bits)


def _power_of_two_under(value: fmpq) -> fmpq:
    return fmpq(2) ** (value.p.bit_length() - value.q.bit_length() - 1)
