"""Formulas, which are polynomials in x with rational coefficients, and their signs on a cell."""

from collections.abc import Iterable
from typing import NamedTuple

from gmpy2 import lcm, mpq, mpz, sign

from . import limits
from .arithmetic import Interval, N, between, evaluate
from .errors import require
from .floors import View
from .game import ONE, ZERO
from .points import (
    MOST_BITS,
    Point,
    Value,
    compare,
    has_no_root_between,
    sign_at,
    sign_beside,
    sign_changes,
)
from .polynomials import (
    Coefficient,
    Polynomial,
    RationalFunction,
    add,
    derivative,
    multiply,
    negated,
    remainder_chain,
    trimmed,
)
from .reading import by_index, rational, sequence

Formula = list[mpq]  # lowest degree first; it may end in 0
FEW_TERMS = 8  # up to here, a product is quickest term by term
HALVINGS = 10  # of an interval, before Sturm's theorem, which is far slower, is used


def read_formula(value: object, place: str) -> Formula:
    if not isinstance(value, list):
        return [rational(value, place)]
    if 2 <= len(value) <= 3:  # most are, and need no guard
        return [rational(item, place) for item in value]
    limits.at_most(len(value) - 1, limits.MAX_DEGREE, place, "for the degree")
    formula = [rational(item, place) for item in sequence(value, place, 1)]
    limits.formula(formula)
    return formula


def read_formulas(value: object, place: str, size: int) -> dict[int, Formula]:
    return {i: read_formula(f, place) for i, f in by_index(value, place, size).items()}


def sum_of_products(pairs: Iterable[tuple[Formula, Formula]]) -> Formula:
    total: Formula = []
    for f, g in pairs:
        total += [ZERO] * (len(f) + len(g) - 1 - len(total))
        if min(len(f), len(g)) > FEW_TERMS:
            f, g = [ONE], _long_product(f, g)
        for i, a in enumerate(f):
            for power, b in enumerate(g, i):
                total[power] += a * b
    return total


def _long_product(f: Formula, g: Formula) -> Formula:
    (first, (one,)), (second, (other,)) = in_integers(f, [ONE]), in_integers(g, [ONE])
    return [mpq(c, one * other) for c in multiply(first, second)]


def in_integers(*formulas: Formula | Polynomial) -> list[Polynomial]:
    """All times one positive integer."""
    coefficients: list[mpq | mpz] = [c for f in formulas for c in f]
    limits.common_denominator(len(coefficients), coefficients)
    scale = lcm(*{c.denominator for c in coefficients})
    return [_times(f, scale) for f in formulas]


def _times(f: Iterable[mpq | mpz], scale: mpz) -> Polynomial:
    return trimmed([c.numerator * (scale // c.denominator) for c in f])


def bernstein(f: list[Coefficient], low: Coefficient, width: Coefficient) -> list[Coefficient]:
    """(G5.3) C(n, j) times each Bernstein coefficient of degree n = len(f) - 1."""
    if len(f) == 2:  # most are of degree 1 or 2, for which the loops below come to this
        first = f[0] + f[1] * low
        return [first, first + f[1] * width]
    if len(f) == 3:
        inner = f[1] + f[2] * low
        first, rise = f[0] + inner * low, (inner + f[2] * low) * width
        return [first, first * 2 + rise, first + rise + f[2] * width * width]
    q, n = list(f), len(f) - 1
    for done in range(n):  # Horner's rule, again and again, gives f(low + t)
        for i in range(n - 1, done - 1, -1):
            q[i] += low * q[i + 1]
    for i in range(1, n + 1):
        q[i] *= width**i
    for last in range(n, 0, -1):  # Pascal's triangle gives sum(q[i] * C(n - i, j - i))
        for j in range(1, last + 1):
            q[j] += q[j - 1]
    return q


class Quotient(Value):
    """top / bottom at a point, where bottom is known to be above 0."""

    def __init__(self, point: Point, top: Formula, bottom: Formula) -> None:
        self.function = f = RationalFunction(*in_integers(top, bottom))
        limits.polynomial_of_point(f.top + f.bottom, point.low, point.high)
        super().__init__(point, lambda at: evaluate(f.top, at.x) / self.bottom_at(at))

    def bottom_at(self, at: View[N]) -> N:
        return evaluate(self.function.bottom, at.x)

    def _enclosure(self, bits: int) -> Interval:
        """With more places, if these leave room for a bottom of 0."""
        finer = bits
        while not self.bottom_at(self.point.enclosed[finer]).sign():
            finer *= 2
            require(finer <= MOST_BITS, "precision", "certificate.bits", "a divisor may be zero")
        enclosure = self.formula(self.point.enclosed[finer])
        return between(enclosure.lower, enclosure.upper, bits)

    def against(self, other: "Quotient", shared: Polynomial | None) -> int:
        """(5.8) The sign of this minus the other, at which `shared` is known to vanish."""
        if self.point is not other.point:
            return compare(self, other, shared)
        own, its = self.function, other.function
        crosswise = multiply(own.top, its.bottom), negated(multiply(its.top, own.bottom))
        return sign_at(add(*crosswise), self.point)


class PunishmentCell(NamedTuple):
    """(G4.1) The x from a to b. It is one point if a is b, and then holds it."""

    a: Point
    b: Point
    holds_a: bool = True
    holds_b: bool = True

    def held_ends(self) -> list[Point]:
        return [self.a] * self.holds_a + [self.b] * self.holds_b

    def sign(self, formula: Formula | Polynomial) -> int | None:
        """(G5.4) 1, -1 or 0 if it is positive, negative or zero here, and otherwise None."""
        (f,) = in_integers(formula)
        if not f:
            return 0
        limits.bernstein(1, len(f), self.a.low, self.b.high)
        if self.a is self.b:
            return sign_at(f, self.a)
        if side := _sign_by_descartes(f, self.a, self.b):
            return side
        limits.sturm(f)
        has_no_root = has_no_root_between(remainder_chain(f, derivative(f)), self.a, self.b)
        return sign_beside(f, self.a, 1) if has_no_root else None

    def has_strict_sign(self, formula: Formula | Polynomial, side: int) -> bool:
        """(G5.4) Whether it has this sign at each x of the cell."""
        (f,) = in_integers(formula)
        return self.sign(f) == side and all(sign_at(f, end) for end in self.held_ends())


def _sign_by_descartes(f: Polynomial, a: Point, b: Point) -> int:
    """The one sign of f strictly between a and b, or 0 if this quick test cannot show one.

    By Descartes' rule, an open range has at most as many roots as the Bernstein coefficients have
    changes of sign. So it has no other roots if those at a and b make up that number.
    """
    signs = _bernstein_signs(f, a.low, b.high)
    if not sign_changes(signs):
        return next(filter(None, signs))
    at_a, at_b = _multiplicity(f, a), _multiplicity(f, b)

    def has_no_other_root(low: mpq, high: mpq, halvings: int) -> bool:
        known = at_a * (low == a.low) + at_b * (high == b.high)
        if sign_changes(_bernstein_signs(f, low, high)) == known:
            return True
        middle = (low + high) / 2
        if not halvings or not a.high <= middle <= b.low or not evaluate(f, middle):
            return False
        halves = (low, middle), (middle, high)
        return all(has_no_other_root(*half, halvings - 1) for half in halves)

    return sign_beside(f, a, 1) if has_no_other_root(a.low, b.high, HALVINGS) else 0


def _multiplicity(f: Polynomial, point: Point) -> int:
    """Of a root that lies strictly inside its interval. A rational is an end of the range."""
    count = 0
    while not point.is_rational and not sign_at(f, point):
        f, count = derivative(f), count + 1
    return count


def _bernstein_signs(f: Polynomial, low: mpq, high: mpq) -> list[int]:
    """In integers, which need no common factor to be cancelled at each step."""
    scale = lcm(low.denominator, high.denominator)
    stretched = [c * scale ** (len(f) - 1 - power) for power, c in enumerate(f)]
    start, width = (low * scale).numerator, ((high - low) * scale).numerator
    return list(map(sign, bernstein(stretched, start, width)))
