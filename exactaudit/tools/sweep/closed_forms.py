"""Solving an equation c = 0 for one of its variables, where a single root does that.

The coefficients are polynomials in the other variables. Shift the variable v by s, the mean of the
roots. If only the highest and the lowest term are left, then (v - s)^n = R, and v = s +- R^(1/n).
That covers every equation of degree 1 or 2. The radicals of a general cubic would tell nobody much.
"""

from collections.abc import Sequence
from math import comb, prod
from typing import NamedTuple

from flint import fmpq_mpoly
from gmpy2 import mpq

from ...algebra.number import Algebraic, enclosure, number, sign_of
from ...algebra.polynomials import from_flint
from ...algebra.roots import real_roots
from ...engine.parametric.ratios import Ratio, coefficients_in, polynomial_in_t

Quotient = tuple[fmpq_mpoly, fmpq_mpoly]  # top and bottom
Near = Sequence[Algebraic | mpq]  # a point on the curve: one number for each variable


class ClosedForm(NamedTuple):
    """shift + sign * radicand ** (1 / degree). At degree 1 it is the shift alone."""

    shift: Quotient
    sign: int
    radicand: Quotient
    degree: int


def reduced(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Quotient:
    common = top.gcd(bottom)
    return top / common, bottom / common


def value_near(polynomial: fmpq_mpoly, near: Near) -> Algebraic:
    terms = (
        prod((v ** int(n) for v, n in zip(near, powers, strict=True)), start=from_flint(c))
        for powers, c in polynomial.terms()
    )
    return sum(terms, number(mpq(0)))  # type: ignore[return-value]


def closed_form_of(equation: fmpq_mpoly, index: int, near: Near) -> ClosedForm | None:
    """The variable with this index, on the branch of the curve that runs through `near`."""
    *lower, lead = coefficients_in(equation, index)
    if not (n := len(lower)):
        return None
    top, bottom = shift = reduced(-lower[-1], lead * n)
    if n == 1:
        return ClosedForm(shift, 1, (lead * 0, lead), 1)
    for k in range(n - 2, 0, -1):  # each must be as in lead * (v - s)^n
        if lower[k] * bottom ** (n - k) != lead * comb(n, k) * (-top) ** (n - k):
            return None
    if not (divisor := value_near(bottom, near)):
        return None
    if not (sign := sign_of(-value_near(top, near) / divisor + near[index])):
        return None
    excess = lead * (-top) ** n - lower[0] * bottom**n
    return ClosedForm(shift, sign, reduced(excess * sign**n, lead * bottom**n), n)


def along_square_root(quotient: Quotient, form: ClosedForm, near: Near) -> ClosedForm | None:
    """A function of x and t in t alone, where x has a closed form of degree 2.

    With y = x - shift and y^2 = R, each side of the quotient is A + B y for some A and B in t.
    Multiplying by the conjugate of the bottom leaves y in the top alone.
    """
    shift, R = Ratio(*form.shift), Ratio(*form.radicand)

    def in_y(polynomial: fmpq_mpoly) -> tuple[Ratio, Ratio]:
        A = B = R * mpq(0)
        for coefficient in reversed(coefficients_in(polynomial, 0)):
            A, B = A * shift + B * R + Ratio(coefficient), A + B * shift
        return A, B

    (A, B), (C, D) = map(in_y, quotient)
    inverse = mpq(1) / (C * C - D * D * R)
    whole, factor = (A * C - B * D * R) * inverse, (B * C - A * D) * inverse
    if not factor:
        return ClosedForm((whole.top, whole.bottom), 1, (factor.top, factor.bottom), 1)
    square, sign = factor * factor * R, sign_of(value_near(factor.top * factor.bottom, near))
    radicand = square.top, square.bottom
    return ClosedForm((whole.top, whole.bottom), sign * form.sign, radicand, 2) if sign else None


def holds_between(form: ClosedForm, start: Algebraic, end: Algebraic) -> bool:
    """Whether a form in t has no pole there, and cannot pass from one branch to another."""
    if form.degree == 1:
        return True  # its top and bottom have no common root, and its value is finite
    low, high = enclosure(start).ends()[0], enclosure(end).ends()[1]
    sides = map(polynomial_in_t, (form.shift[1], *form.radicand))
    roots = (root for side in sides for root in real_roots(side, low, high))
    return not any(start < number(root) < end for root in roots)
