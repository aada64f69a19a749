"""Three forms that the floor of a set takes. The sums over the set's other members are symbols."""

import sympy

from ..harness import Claim, Proof


def check(proof: Proof) -> None:
    x, k, U, Delta, mass, offset = sympy.symbols("x k U Delta mass offset")
    # The attacked target and the targets (i) to (n-1), whose U_j is U + delta_j.
    floor = (U / (x + Delta) + U * mass + offset - 1) / (1 / (x + Delta) + mass)
    F = (1 - offset) / (1 + (x + Delta) * mass)
    proof.identity("on each piece, p_n is F_i", (U - floor) / (x + Delta), F, but_not=F * x)
    alone = floor.subs({mass: 0, offset: 0})
    proof.identity("with k = 1, the cap is a set's floor", alone, U - Delta - x, but_not=U - x)

    # `count` members have Delta = 0, and their U sum to `total`. The others have no pole at 0.
    total, count, weight = sympy.symbols("total count weight")
    floor = sympy.cancel((total / x + weight - k) / (count / x + mass))
    proof.identity(
        "at x = 0, the limit is the mean U of the members with Delta = 0",
        floor.subs(x, 0),
        total / count,
        but_not=(total - k) / count,
    )


CLAIM = Claim("A floor as F_i, as the cap, and at x = 0", "every n", "SymPy", "proved", check)
