"""Exact decisions at the ends of steps. Several steps may need one, so each is made once."""

from collections.abc import Callable

from gmpy2 import mpq

from . import limits
from .certificate import Certificate
from .floor_functions import Line
from .floors import Floor
from .game import ABSTENTION, ZERO, Option
from .memo import Memo
from .points import Point
from .polynomials import Polynomial, derivative, remainder_chain
from .strategy import Strategy
from .values import Value, compare

TieListener = Callable[[Point, Option], None]  # hears of each phi = V; no verdict depends on it
Place = tuple[Point, Floor, Option]


class Facts:
    """About the bounds of one certificate, and the claim that they must not exceed."""

    def __init__(self, certificate: Certificate, claim: Strategy, on_tie: TieListener) -> None:
        self.certificate, self.claim, self.on_tie = certificate, claim, on_tie
        self.least_V = claim.V.enclosure[certificate.bits].lower
        self.phi_against_V: Memo[Place, int] = Memo(lambda key: self._phi_against_V(*key))
        self.sign_of_H: Memo[Place, int] = Memo(lambda key: _H(*key).compare(ZERO))
        self.sturm_chain: Memo[tuple[Floor, Option], list[Polynomial]] = Memo(
            lambda key: self._sturm_chain(*key)
        )

    def at_most_V(self, point: Point, floor: Floor, option: Option) -> bool:
        """(8.2) Whether phi <= V at a point."""
        claim = self.claim
        if point.is_pole(option.delta):
            slope, level = point.exact.w_derivative(floor, 1), point.exact.w(floor)
            is_finite = option.delta_D * (option.U - level) == 0
            return is_finite and claim.V.compare(option.B - option.delta_D * slope) >= 0
        is_claimed = point is claim.point and option == claim.option
        if is_claimed and point.stand_in(floor) == point.stand_in(claim.floor):
            side = 0
        else:
            side = self.phi_against_V[point, floor, _simplest(option, floor)]
        if side == 0:
            self.on_tie(point, option)
        return side <= 0

    def _phi_against_V(self, point: Point, floor: Floor, option: Option) -> int:
        """(5.8) The sign of phi - V, at a point where x + delta > 0."""
        phi = Value(point, lambda at: at.phi(option, floor))
        return compare(phi, self.claim.V, self.certificate.value_polynomial)

    def H_against(self, point: Point, floor: Floor, option: Option, bound: mpq) -> int:
        """(5.7) The sign of H minus a bound, at a point."""
        if bound or point.is_pole(option.delta):
            return _H(point, floor, option).compare(bound)
        if point.is_stationary(option, floor):
            return 0
        return self.sign_of_H[point, floor, _simplest(option, floor)._replace(B=ZERO)]  # H has no B

    def _sturm_chain(self, floor: Floor, option: Option) -> list[Polynomial]:
        """(8.8) That of the numerator of phi'. It is empty if phi is constant."""
        f = self.certificate.views.symbolic.phi(option, floor).derivative().top
        limits.sturm(f)
        return remainder_chain(f, derivative(f)) if f else []


def _H(point: Point, floor: Floor, option: Option) -> Value:
    return Value(point, lambda at: at.H(option, floor))


def _simplest(option: Option, floor: Floor) -> Option:
    """(8.9) An option with the same phi along the floor, so that many share one exact test."""
    line = floor.function
    if not isinstance(line, Line) or len(floor.inequality.alpha) <= 1:
        return option
    if option.U == line.b - line.s * option.delta:
        return ABSTENTION._replace(B=option.B - option.delta_D * line.s)
    return option
