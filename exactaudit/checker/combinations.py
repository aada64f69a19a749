"""(G8.5) Combinations of a few long polynomials, which the formulas of a certificate share.

Sums and multiples are formed on the short factors. A combination is multiplied out only where
neither they nor an enclosure show its sign.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple, cast

from gmpy2 import mpq

from . import limits
from .arithmetic import N, evaluate
from .cells import (
    Formula,
    PunishmentCell,
    Quotient,
    in_integers,
    read_formula,
    read_formulas,
    sum_of_products,
)
from .errors import require
from .floors import View
from .game import ONE, ZERO
from .points import Point, Value
from .polynomials import RationalFunction, primitive
from .reading import fields, sequence

Factors = dict[int | None, Formula]  # of each shared polynomial; None stands for the polynomial 1
Divisor = tuple[mpq, ...]
NO_DIVISOR = (ONE,)


class Combination(NamedTuple):
    """The sum of each factor times its polynomial, over a divisor that is positive."""

    factors: Factors
    divisor: Divisor = NO_DIVISOR


def combination_of(terms: Iterable[tuple[Formula, Combination]]) -> Combination:
    """The sum of each formula times its combination."""
    alike: dict[Divisor, list[tuple[Formula, Factors]]] = {}
    for formula, (factors, divisor) in terms:
        alike.setdefault(divisor, []).append((formula, factors))
    return _total([Combination(_factors_of(own), divisor) for divisor, own in alike.items()])


def _factors_of(terms: Iterable[tuple[Formula, Factors]]) -> Factors:
    products: dict[int | None, list[tuple[Formula, Formula]]] = {}
    for formula, factors in terms:
        for j, factor in factors.items():
            products.setdefault(j, []).append((formula, factor))
    sums = {j: sum_of_products(pairs) for j, pairs in products.items()}
    return {j: factor for j, factor in sums.items() if any(factor)}


def _total(parts: list[Combination]) -> Combination:
    """By halves, as to add unlike fractions one by one takes far longer."""
    if len(parts) <= 1:
        return parts[0] if parts else Combination({})
    first, second = _total(parts[: len(parts) // 2]), _total(parts[len(parts) // 2 :])
    one, other = list(first.divisor), list(second.divisor)
    terms = len(first.factors) + len(second.factors)
    limits.product(terms * len(one + other), limits.height(one) + limits.height(other))
    factors = _factors_of([(other, first.factors), (one, second.factors)])
    return Combination(factors, tuple(sum_of_products([(one, other)])))


class SharedPolynomials:
    """The list `shared`, and all that needs it."""

    def __init__(self, value: object, is_allowed: bool) -> None:
        place = "certificate.shared"
        self.listed = [read_formula(item, place) for item in sequence(value, place)]
        self.is_allowed = is_allowed
        self.longest: Formula = max(self.listed, key=len, default=[])
        self._indices = {tuple(f): j for j, f in enumerate(self.listed)}
        self._values: dict[tuple[int, object], object] = {}

    def plain(self, formula: Formula) -> Combination:
        """One that is in the list is known as such, so that it can cancel against its multiples."""
        j = self._indices.get(tuple(formula)) if self.listed else None
        return Combination({None: formula} if j is None else {j: [ONE]})

    def read(self, value: object, place: str, low: mpq) -> Combination:
        """A formula or a combination, for values of x from `low` on."""
        if not (isinstance(value, dict) and self.is_allowed):
            return Combination({None: read_formula(value, place)})
        stated = fields(value, place, "terms over")
        divisor = read_formula(stated["over"], place)
        is_positive = min(divisor) >= 0 and (divisor[0] > 0 or (low > 0 and any(divisor)))
        require(is_positive, "divisor", place, "its coefficients do not show it to be positive")
        factors = read_formulas(stated["terms"], place, len(self.listed))
        scale = sum(primitive(*in_integers(divisor))) / sum(divisor, ZERO)  # equal ones then meet
        scaled: Factors = {j: [c * scale for c in f] for j, f in factors.items()}
        return Combination(scaled, tuple(c * scale for c in divisor))

    def multiplied_out(self, combination: Combination) -> Formula:
        """The combination times its divisor."""
        factors = combination.factors.items()
        return sum_of_products((f, [ONE] if j is None else self.listed[j]) for j, f in factors)

    def numerator_at(self, combination: Combination, at: View[N]) -> N:
        total = at.x * 0
        for j, factor in combination.factors.items():
            term = evaluate(factor, at.x)
            total += term if j is None else term * self._value(j, at)
        return total

    def _value(self, j: int, at: View[N]) -> N:
        if (j, at) not in self._values:
            self._values[j, at] = evaluate(self.listed[j], at.x)
        return cast(N, self._values[j, at])

    def sign(self, combination: Combination, cell: PunishmentCell) -> int | None:
        """(G5.4) As `PunishmentCell.sign`."""
        if combination.factors.keys() - {None}:
            a, b = cell.a, cell.b
            limits.polynomial_of_point(self.longest, a.low, b.high)
            if side := self.numerator_at(combination, a.views.over[a.low, b.high, a.bits]).sign():
                return side
        return cell.sign(self.multiplied_out(combination))


class CombinedQuotient(Quotient):
    """A combination over a polynomial that is above 0 at the point, and has no divisor."""

    def __init__(
        self, point: Point, shared: SharedPolynomials, top: Combination, bottom: Combination
    ) -> None:
        limits.polynomial_of_point(shared.longest, point.low, point.high)
        self._shared, self._top = shared, top
        self._bottom = combination_of([(list(top.divisor), bottom)])
        Value.__init__(self, point, lambda at: shared.numerator_at(top, at) / self.bottom_at(at))

    def bottom_at(self, at: View[N]) -> N:
        return self._shared.numerator_at(self._bottom, at)

    @cached_property
    def function(self) -> RationalFunction:
        top, bottom = in_integers(*map(self._shared.multiplied_out, (self._top, self._bottom)))
        limits.polynomial_of_point(top + bottom, self.point.low, self.point.high)
        return RationalFunction(top, bottom)
