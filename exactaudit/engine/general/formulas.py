"""Rational functions as the formulas of a certificate, which are over one common denominator.

If that is long, each formula is written as a combination of a few shared polynomials, over a short
divisor of its own. This is (G8.5) of docs/methods/certificates-general.md.
"""

from collections.abc import Collection, Iterable
from functools import cache

from flint import fmpz_poly

from ...algebra.combinations import SHORT_DEGREE, Combination, LongFunction, terms_of
from ...algebra.points import sign_at_point, value_of_long
from ...algebra.polynomials import RationalFunction, coefficients_of, integers
from ...curve.points import Point
from ...model.documents import Document
from ...results.certificate import coefficient_texts

UNIT = integers([1])


def formula_of(polynomial: fmpz_poly) -> list[str]:
    return coefficient_texts(coefficients_of(polynomial) or (0,))


def numerator_over(function: RationalFunction, denominator: fmpz_poly) -> fmpz_poly:
    numerator: fmpz_poly = function.top * (denominator // function.bottom)
    return numerator


def common_denominator(
    functions: Collection[RationalFunction], inside: Point, start: Point, factor: fmpz_poly = UNIT
) -> fmpz_poly:
    """A multiple of `factor` that is positive at `inside`, for formulas that hold from `start` on.

    If it is long, it leaves out what each function can keep as a divisor of its own.
    """
    is_short = not any(isinstance(function, Combination) for function in functions)
    common = _least_multiple(factor, *(each.bottom for each in functions if is_short))
    if not is_short or common.degree() > SHORT_DEGREE:
        longs, bottoms = dict[LongFunction, None](), []
        for function in functions:
            own = [long for long in terms_of(function) if long]
            has_no_pole = all(value_of_long(long, inside) is not None for long in own)
            if has_no_pole and _divisor(function, start) is not None:
                longs.update(dict.fromkeys(own))
            else:
                bottoms.append(function.bottom)
        common = _least_multiple(factor, *bottoms, *(long.function.bottom for long in longs))
    return common * sign_at_point(common, inside)


def _least_multiple(common: fmpz_poly, *others: fmpz_poly) -> fmpz_poly:
    for other in others:
        common *= other // common.gcd(other)
    return common


def _divisor(function: RationalFunction, start: Point) -> fmpz_poly | None:
    """The common denominator of its factors, if its coefficients show it positive from here on."""
    divisor = _least_multiple(*(factor.bottom for factor in terms_of(function).values()))
    divisor *= 1 if divisor.leading_coefficient() > 0 else -1
    is_positive = min(divisor.coeffs()) >= 0 and (divisor[0] > 0 or start != 0)
    return divisor if is_positive else None


class FormulaWriter:
    """It gathers the certificate's list of `shared` polynomials."""

    def __init__(self) -> None:
        self._indices: dict[tuple[str, ...], int] = {}

    @property
    def shared(self) -> list[list[str]]:
        return list(map(list, self._indices))

    def times(
        self, common: fmpz_poly, functions: Iterable[RationalFunction], start: Point
    ) -> list[list[str] | Document]:
        """Each function times their `common_denominator`."""

        @cache
        def index(long: LongFunction | None) -> int | None:
            if long and not (common % long.function.bottom).is_zero():
                return None
            polynomial = numerator_over(long.function, common) if long else common
            return self._indices.setdefault(tuple(formula_of(polynomial)), len(self._indices))

        def written(function: RationalFunction) -> list[str] | Document:
            is_short = not isinstance(function, Combination) and common.degree() <= SHORT_DEGREE
            if is_short and (common % function.bottom).is_zero():
                return formula_of(numerator_over(function, common))
            divisor, terms = _divisor(function, start), terms_of(function)
            if divisor is None or None in map(index, terms):
                return formula_of(numerator_over(function, common))
            factors: dict[int | None, fmpz_poly] = {}  # two long functions may be equal
            for long, factor in terms.items():
                factors[index(long)] = numerator_over(factor, divisor) + factors.get(index(long), 0)
            return {
                "terms": [[j, formula_of(factor)] for j, factor in factors.items()],
                "over": formula_of(divisor),
            }

        return list(map(written, functions))
