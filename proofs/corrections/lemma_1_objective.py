"""Case (2) of Lemma 1's proof misstates the objective along p_n (x + Delta_n) + delta_l = 0.

It is p_n Delta_D + a delta_l / p_n + a Delta_n, which rises with p_n as the proof needs. The
printed p_n Delta_n - delta_l / p_n - Delta_n is another function.
"""

import sympy
import z3

from ..games import THREE
from ..harness import Claim, Proof
from ..printed import Problem


def check(proof: Proof) -> None:
    P, p_n = Problem(THREE), sympy.Symbol("p_n")
    fine = -P.delta[1] / p_n - P.Delta_n
    objective = p_n * P.Delta_D - P.a * fine
    printed = p_n * P.Delta_n - P.delta[1] / p_n - P.Delta_n
    corrected = p_n * P.Delta_D + P.a * P.delta[1] / p_n + P.a * P.Delta_n
    proof.identity("the objective", objective, corrected, but_not=printed)

    def change(function: sympy.Expr) -> sympy.Expr:
        return function.subs(p_n, sympy.Rational(1, 2)) - function.subs(p_n, sympy.Rational(1, 3))

    proof.fact("it rises where the printed one falls", change(objective) > 0 > change(printed))
    p, q, a, delta, Delta_D = z3.Reals("p q a delta Delta_D")
    gain = (q - p) * Delta_D + a * delta / q - a * delta / p
    given = [p > 0, q > p, a > 0, delta < 0, Delta_D > 0]
    proof.implies("it rises in every game", given, gain > 0, but_not=gain > Delta_D)


CLAIM = Claim(
    "Lemma 1's proof: the objective in case (2)", "one game, n = 3", "SymPy, Z3", "confirmed", check
)
