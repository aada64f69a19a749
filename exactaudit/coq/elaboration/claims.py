"""The claimed optimum V, and the reasons why a function of x is no more than V.

This mirrors Checker/Comparisons.v, Assertions.v and Irrational.v.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from functools import partial

from flint import fmpq, fmpq_poly, fmpz_poly, nmod_poly
from gmpy2 import next_prime

from ...algebra.polynomials import integers, modulo, to_flint
from ...algebra.roots import has_no_root
from ...tools.solve.solution import Solution
from ..statement import Statement
from ..syntax import Term, term, value_text
from .signs import (
    ONE,
    ZERO,
    Point,
    Quotient,
    X,
    bounds_of,
    least_ratio,
    nonnegative_at,
    over_one,
    point_at,
    positive_at,
    require,
    vanishes_at,
    why_nonnegative,
)


class CoqClaim:
    """The claimed V, as the value of `function` at the punishment, with under <= V <= over.

    Enclosures have `bits` binary places. `is_sole` says that the theorem also claims uniqueness.
    """

    def __init__(
        self, solution: Solution, statement: Statement, function: Quotient, bits: int
    ) -> None:
        self.function, self.bits = function, bits
        self.utility, self.is_sole = solution.defender_utility, statement.is_unique
        self.punishment = point_at(solution.punishment, bits)
        # The bounds on V are coarser than those on x, since Coq must derive them from those on x.
        coarse = 2 * bits // 3
        self.under, self.over = bounds_of(self.utility, coarse)
        if self.is_sole and self.under == self.over:  # all else must be strictly less than V
            self.under = fmpq((self.over * 2**coarse).ceil() - 1, 2**coarse)

    def at_most_zero(self) -> "CoqClaim":
        """A copy that compares functions with 0 in the place of V."""
        zero = copy(self)
        zero.function, zero.under, zero.over, zero.is_sole = over_one(ZERO), ZERO, ZERO, False
        return zero

    def hints(self) -> dict[str, str]:
        x = self.punishment
        modulus = 0 if x.is_rational else _prime_with_no_root(x.equation)
        return {"modulus": f"{modulus}%Z", "under_optimum": value_text(self.under)}

    def require_shown(
        self, statement: Statement, attackers: Sequence[Quotient], coverage: Mapping[int, Quotient]
    ) -> None:
        """Raises PrecisionError unless the enclosure of x shows all that the theorem says."""
        point = self.punishment
        require(nonnegative_at(point, to_flint(statement.model.max_punishment) - X))
        is_above = positive_at if self.is_sole else nonnegative_at
        require(is_above(point, self.function.excess(self.under)))
        ranges = [
            (over_one(X), statement.punishment),
            (self.function, statement.defender_utility),
            *zip(attackers, statement.attacker_utilities, strict=True),
            *((coverage[target], stated) for target, stated in statement.probabilities.items()),
        ]
        for function, (least, most) in ranges:
            require(function.is_within(point, to_flint(least), to_flint(most)))

    def below(self, left: Point, right: Point, phi: Quotient) -> Term | None:
        why = why_nonnegative(left, right, -phi.excess(self.under))
        return why and term("Below", why)

    def comparison(self, point: Point, phi: Quotient, is_own: bool) -> Term | None:
        """A reason why phi <= V at the point, or None. `is_own` marks the claimed response."""
        if nonnegative_at(point, -phi.excess(self.under)):
            return term("Under")
        if point == self.punishment and (is_own or not self.is_sole):
            attained = nonnegative_at(point, self.function.difference(phi))
            return term("Attained") if attained else None
        if self.is_sole or point.is_rational or self.under == self.over:
            return None  # there is no tie, or it would have passed the first test
        return self._tie(point, phi)

    def _tie(self, point: Point, phi: Quotient) -> Term | None:
        """A proof that phi = V: both are the one root of V's minimal polynomial in an interval."""
        margin = fmpq(1, 2 ** (self.bits // 2))
        least, most = self.under - margin, self.over + margin
        if not phi.is_within(point, least, most):
            return None
        minimal = fmpq_poly(integers(self.utility.minimal_polynomial))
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
        if rate <= 0 or not self.function.is_within(self.punishment, least, most):
            return None
        steep = minimal.numer() * (1 / rate).ceil()  # the checker asks for a slope of at least 1
        return term("Tied", steep, least, most)


def _prime_with_no_root(irreducible: fmpz_poly) -> int:
    """A prime modulo which the polynomial has no root, which shows that its roots are irrational.

    By theorems of Jordan and Chebotarev, an irreducible polynomial of degree 2 or more has many.
    """
    prime = 1
    while True:
        prime = int(next_prime(prime))
        image = nmod_poly(irreducible, prime)
        keeps_degree = image.degree() == irreducible.degree()
        if keeps_degree and has_no_root(image, prime, partial(modulo, prime=prime)):
            return prime
