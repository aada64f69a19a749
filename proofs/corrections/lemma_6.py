"""Lemma 6 bounds the change in F by epsilon Psi, but its X and Y take the smaller of two sums.

With two targets one sum of each pair is empty, so Psi = 0. The bound also fails with no sum
empty, so no convention for empty sums repairs it. The theorem `rounding_up` replaces it.
"""

import sympy

from ..games import TWO, K
from ..harness import Claim, Proof
from ..printed import Problem, error_terms, game_of, least_root, x

NO_EMPTY_SUM = game_of([(-1, -2, "-1/64", 2), (-1, -2, "5/2", 3), (1, 0, "1/64", "129/64")], 1)


def check(proof: Proof) -> None:
    for P, empty in ((Problem(TWO), True), (Problem(NO_EMPTY_SUM), False)):
        F, fine, epsilon = P.F(1), sympy.Rational(3, 4), least_root(P.n, K) / 4
        proof.fact(
            "both points are feasible", all(P.feasible(1, fine - e, F) for e in (0, epsilon))
        )
        X, Y = error_terms(P, 1, K)
        proof.fact("the sums are as described", X == Y == 0 if empty else X > 0 and Y > 0)
        # Psi is the larger root of t^2 - Y t - X, and the other is not positive.
        t = (F.subs(x, fine) - F.subs(x, fine - epsilon)) / epsilon
        proof.fact("F falls by more than epsilon Psi", t > 0 and t**2 - Y * t - X > 0)


CLAIM = Claim(
    "Lemma 6: Psi does not bound the error",
    "two games, n = 2 and 3",
    "exact runs",
    "confirmed",
    check,
)
