"""Algorithm 2 sums over j = 1 .. i-1 in F_i, where R_{n,i} has j = i .. n-1."""

from sympy import Expr

from ..games import THREE, TWO
from ..harness import Claim, Proof
from ..printed import APX_SOLVE, EQ_OPT, Problem, falls_short


def eq_opt(P: Problem, i: int) -> tuple[Expr, Expr]:
    return EQ_OPT(P, i, F=P.quotient(range(1, i)))


def check(proof: Proof) -> None:
    for P in (Problem(TWO), Problem(THREE)):
        falls_short(proof, P, APX_SOLVE(P, eq_opt=eq_opt), by="1/50", corrected=APX_SOLVE(P))


CLAIM = Claim(
    "Algorithm 2: F_i sums over 1..i-1", "two games, n = 2 and 3", "exact runs", "confirmed", check
)
