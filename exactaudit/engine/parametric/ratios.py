"""Rational functions of the punishment x and the parameter t, and the polynomials in them."""

from collections.abc import Sequence
from itertools import count

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz_poly
from gmpy2 import mpq

from ...algebra.polynomials import RationalFunction, from_flint, integers, to_flint

LEAST_INTERPOLATED = 6  # degree in x of both polynomials of a resultant


class Ratio:
    """top / bottom in lowest terms, where the leading coefficient of the bottom is 1.

    It mixes with rationals and is false only if it is 0 everywhere, so that the simplex method can
    pivot on it.
    """

    __slots__ = ("bottom", "top")

    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> None:
        if bottom is None:
            bottom = top.context().constant(1)
        elif not bottom.is_one():
            common = top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top / common, bottom / common
        self.top, self.bottom = top, bottom

    def _lifted(self, other: "Ratio | mpq") -> "Ratio":
        if isinstance(other, Ratio):
            return other
        return Ratio(self.top.context().constant(to_flint(other)))

    def __add__(self, other: "Ratio | mpq") -> "Ratio":
        term = self._lifted(other)
        common = self.bottom.gcd(term.bottom)
        own, others = self.bottom / common, term.bottom / common
        return Ratio(self.top * others + term.top * own, own * term.bottom)

    def __neg__(self) -> "Ratio":
        return Ratio(-self.top, self.bottom)

    def __sub__(self, other: "Ratio | mpq") -> "Ratio":
        return self + -other

    def __mul__(self, other: "Ratio | mpq") -> "Ratio":
        factor = self._lifted(other)
        return Ratio(self.top * factor.top, self.bottom * factor.bottom)

    def __rtruediv__(self, other: mpq) -> "Ratio":
        return Ratio(self.bottom * to_flint(other), self.top)

    __radd__, __rmul__ = __add__, __mul__

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and (self.top, self.bottom) == (other.top, other.bottom)

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        return f"({self.top})/({self.bottom})"

    def derivative(self, name: str) -> "Ratio":
        top = self.top.derivative(name) * self.bottom - self.top * self.bottom.derivative(name)
        return Ratio(top, self.bottom**2)

    def value(self, x: fmpq, t: fmpq) -> mpq:
        return from_flint(self.top(x, t) / self.bottom(x, t))

    def in_x(self, t: mpq) -> RationalFunction:
        """The function of x that is left at this t."""
        return _quotient(with_t(self.top, t), with_t(self.bottom, t), 0)

    def in_t(self) -> RationalFunction:
        """The same function, which must be free of x."""
        return _quotient(self.top, self.bottom, 1)

    def along(self, equation: fmpq_mpoly) -> "Ratio":
        """With x put in, if the equation has degree 1 in x. It must not divide the bottom."""
        if equation.degrees()[0] != 1:
            return self
        slope = equation.derivative("x")
        x = Ratio(-equation.subs({"x": 0}), slope)
        return _at(self.top, x) * (mpq(1) / _at(self.bottom, x))


def with_t(polynomial: fmpq_mpoly, t: mpq | None) -> fmpq_mpoly:
    return polynomial if t is None else polynomial.subs({"t": to_flint(t)})


def _at(polynomial: fmpq_mpoly, x: Ratio) -> Ratio:
    """By Horner's rule, over one denominator."""
    context = polynomial.context()
    top, bottom = context.constant(0), context.constant(1)
    for coefficient in reversed(coefficients_in(polynomial, 0)):
        bottom *= x.bottom
        top = top * x.top + coefficient * bottom
    return Ratio(top, bottom)


def coefficients_in(polynomial: fmpq_mpoly, index: int) -> list[fmpq_mpoly]:
    """Of the powers of the variable with this index, from the lowest."""
    count = polynomial.degrees()[index] + 1
    terms: list[dict[tuple[int, ...], fmpq]] = [{} for _ in range(count)]
    for powers, coefficient in polynomial.terms():
        terms[powers[index]][*powers[:index], 0, *powers[index + 1 :]] = coefficient
    return [polynomial.context().from_dict(each) for each in terms]


def _rational_coefficients(polynomial: fmpq_mpoly, variable: int) -> fmpq_poly:
    coefficients = [fmpq(0)] * (polynomial.degrees()[variable] + 1)
    for powers, coefficient in polynomial.terms():
        coefficients[powers[variable]] = coefficient
    return fmpq_poly(coefficients)


def _quotient(top: fmpq_mpoly, bottom: fmpq_mpoly, variable: int) -> RationalFunction:
    above, below = (_rational_coefficients(each, variable) for each in (top, bottom))
    return RationalFunction(above.numer() * below.denom(), below.numer() * above.denom(), integers)


def polynomial_in_t(polynomial: fmpq_mpoly) -> fmpz_poly:
    """A positive multiple of a polynomial that is free of x."""
    return _rational_coefficients(polynomial, 1).numer()


def polynomial_in_x(polynomial: fmpq_mpoly, t: mpq) -> fmpz_poly:
    """A positive multiple of what is left at this t."""
    return _rational_coefficients(with_t(polynomial, t), 0).numer()


def polynomial_of(coefficients: Sequence[int], variable: fmpq_mpoly) -> fmpq_mpoly:
    total = variable * 0
    for coefficient in reversed(coefficients):
        total = total * variable + coefficient
    return total


def resultant_in_x(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    """At high degrees it is far faster to interpolate it from resultants in x alone."""
    (in_x, *own), (other_in_x, *others) = first.degrees(), second.degrees()
    if min(in_x, other_in_x) < LEAST_INTERPOLATED:
        return first.resultant(second, "x")
    context, bounds = (
        first.context(),
        [in_x * b + a * other_in_x for a, b in zip(own, others, strict=True)],
    )
    if not any(bounds):
        above, below = (_rational_coefficients(each, 0) for each in (first, second))
        return context.constant(above.resultant(below))
    index, degree = next((index, bound) for index, bound in enumerate(bounds, 1) if bound)
    total, basis = context.constant(0), context.constant(1)
    for whole in count():
        node: dict[str | int, int] = {index: whole // 2 if whole % 2 == 0 else -whole // 2}
        pair = first.subs(node), second.subs(node)
        if [each.degrees()[0] for each in pair] != [in_x, other_in_x]:
            continue
        # Newton's form: the new term is 0 at all the earlier nodes.
        total += basis * ((resultant_in_x(*pair) - total.subs(node)) / basis.subs(node))
        basis *= context.gen(index) - node[index]
        if basis.total_degree() > degree:
            break
    return total


def equation_of_values(equation: fmpq_mpoly, function: Ratio) -> fmpq_mpoly:
    """The irreducible polynomial of a function's values on an irreducible curve.

    It is a factor of Res_x(equation, bottom * v - top), and is written with x in place of v.
    """
    context = equation.context()
    wider = context.append_gens("v")
    curve, top, bottom = (
        each.project_to_context(wider) for each in (equation, function.top, function.bottom)
    )
    resultant = resultant_in_x(curve, bottom * wider.gens()[-1] - top)
    in_context = resultant.compose(context.constant(0), *context.gens()[1:], context.gen(0))
    return next(factor for factor, _ in in_context.factor()[1] if factor.degrees()[0])
