"""The dummy remark admits region i if delta_(i) < delta_0. It should be delta_(i) >= delta_0.

Region i needs p_n (x + Delta_n) to be at least -delta_(i), and the dummy target needs it to be at
most -delta_0. So every region that the printed test admits is empty.
"""

from ..games import DUMMY
from ..harness import Claim, Proof
from ..printed import APX_SOLVE, Problem, falls_short


def guard(P: Problem, i: int) -> bool:
    return bool((i == 1 or P.delta[i - 1] < 0) and P.delta[i] < P.delta_0)


def check(proof: Proof) -> None:
    P = Problem(DUMMY)
    falls_short(proof, P, APX_SOLVE(P, guard=guard), by="1/2", corrected=APX_SOLVE(P))


CLAIM = Claim(
    "Dummy remark: the guard is reversed", "one game, n = 2", "exact run", "confirmed", check
)
