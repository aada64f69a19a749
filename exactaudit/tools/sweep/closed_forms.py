"""Solving an equation c = 0 for one of its variables, where a single root does that.

The coefficients are polynomials in the other variables. Shift the variable v by s, the mean of the
roots. If only the highest and the lowest term are left, then (v - s)^n = R, and v = s +- R^(1/n).
That covers every equation of degree 1 or 2. The radicals of a general cubic would tell nobody much.
"""

from collections.abc import Sequence
from math import comb, prod
from typing import NamedTuple

from flint import fmpq_mpoly, fmpz_poly
from gmpy2 import mpq

from ...algebra.number import Algebraic, enclosure, number, sign_of
from ...algebra.polynomials import from_flint, integers
from ...algebra.roots import real_roots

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


def coefficients_in(polynomial: fmpq_mpoly, index: int) -> list[fmpq_mpoly]:
    """Of the powers of the variable with this index, from the lowest."""
    terms: list[dict[tuple[int, ...], object]] = [
        {} for _ in range(polynomial.degrees()[index] + 1)
    ]
    for powers, coefficient in polynomial.terms():
        terms[powers[index]][(*powers[:index], 0, *powers[index + 1 :])] = coefficient
    return [polynomial.context().from_dict(each) for each in terms]  # type: ignore[arg-type]


def value_near(polynomial: fmpq_mpoly, near: Near) -> Algebraic:
    terms = (
        prod((v ** int(n) for v, n in zip(near, powers, strict=True)), start=from_flint(c))
        for powers, c in polynomial.terms()
    )
    return sum(terms, number(mpq(0)))  # type: ignore[arg-type,return-value]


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


def holds_between(form: ClosedForm, start: Algebraic, end: Algebraic) -> bool:
    """Whether a form in the last variable has no pole there, and cannot pass to another branch."""
    if form.degree == 1:
        return True  # its top and bottom have no common root, and x is finite
    low, high = enclosure(start).ends()[0], enclosure(end).ends()[1]
    sides = (_in_last_variable(each) for each in (form.shift[1], *form.radicand))
    roots = (root for side in sides for root in real_roots(side, low, high))
    return not any(start < number(root) < end for root in roots)


def _in_last_variable(polynomial: fmpq_mpoly) -> fmpz_poly:
    index = polynomial.context().nvars() - 1
    terms = [each.leading_coefficient() for each in coefficients_in(polynomial, index)]
    scale = prod({int(term.q) for term in terms})
    return integers([from_flint(term) * scale for term in terms])
