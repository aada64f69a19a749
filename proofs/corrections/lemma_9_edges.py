"""Two edges of Lemma 9, which itself holds: see coq/Theory/Lemmas.v.

The dummy remark cites it for p_0 = 0 at any optimum, but it needs x > 0. And its proof shares
epsilon among the n - 1 targets that are not attacked, of which there may be none.
"""

import sympy
import z3

from exactaudit import solve

from ..harness import Claim, Proof
from ..printed import Problem, game_of


def check(proof: Proof) -> None:
    P, x = Problem(game_of([(2, 0, "-1/2", "1/2")], 1, dummy=True)), z3.Real("x")
    (p_1,), constraints, utility = P.definition(x)
    proof.fact("the optimum is 1, above abstention's 0", solve(P.game).defender_utility == 1)
    proof.implies(
        "every optimum has x = 0 and p_0 = 1/2",
        [*constraints, utility >= 1],
        z3.And(x == 0, 1 - p_1 == z3.Q(1, 2)),
        but_not=1 - p_1 == 0,
    )
    # The proof's step, from the feasible strategy x = 1/2, p_1 = 1/4, p_0 = 3/4.
    p = [sympy.Rational(3, 4), sympy.Rational(1, 4)]
    start = [x == z3.Q(1, 2), p_1 == z3.RealVal(p[1])]
    proof.implies("the start is feasible", start, z3.And(*constraints), but_not=p_1 == 1)
    epsilon = sympy.Rational(1, 8)
    moved = [p[0] - epsilon, *(q + epsilon / (P.n - 1) for q in p[1:-1]), p[-1]]
    proof.fact("the step leaves no distribution", sum(moved) == 1 - epsilon)


CLAIM = Claim(
    "Lemma 9: the edge cases x = 0 and n = 1",
    "one game, n = 1",
    "Z3, exact run",
    "confirmed",
    check,
)
