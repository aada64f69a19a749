"""The sums over the audited targets, from which each F_i is made.

Many problems P_n audit the same targets, so the sums are kept in terms of U and shared.
"""

from functools import lru_cache
from typing import NamedTuple

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from ..algebra.polynomials import to_flint

Member = tuple[mpq, mpq]  # U and Delta


class Sums(NamedTuple):
    """The numerators of the sums of 1 / (x + Delta) and of U / (x + Delta), over `product`."""

    mass: fmpz_poly
    weighted: fmpz_poly
    product: fmpz_poly


@lru_cache(maxsize=128)
def sums_over(members: tuple[Member, ...]) -> Sums:
    """Each distinct Delta gives the common denominator one factor."""
    U_by_Delta: dict[mpq, list[mpq]] = {}
    for U, Delta in members:
        U_by_Delta.setdefault(Delta, []).append(U)
    mass, weighted, product = fmpq_poly(0), fmpq_poly(0), fmpq_poly(1)
    for Delta, alike in U_by_Delta.items():
        factor = fmpq_poly([to_flint(Delta), 1])
        mass = mass * factor + product * len(alike)
        weighted = weighted * factor + product * to_flint(sum(alike, mpq(0)))
        product *= factor
    scale = mass.denom().lcm(weighted.denom()).lcm(product.denom())
    return Sums((mass * scale).numer(), (weighted * scale).numer(), (product * scale).numer())
