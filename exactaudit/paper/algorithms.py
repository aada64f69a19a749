"""Algorithms 1 and 2. With epsilon = None they are exact; otherwise every number is rational."""

from collections.abc import Iterable
from typing import NamedTuple, cast

from gmpy2 import mpq

from ..algebra.number import Algebraic, compare, number
from ..curve.points import Point
from ..errors import CheckError
from ..model.model import Model
from ..model.options import ABSTENTION, Option, cost_at
from ..results.floor_references import FloorName
from .deterrence import least_deterring
from .problems import Problem, problems_of
from .programs import Programs
from .regions import Candidate, Region, regions_met


class Answer(NamedTuple):
    """A feasible strategy: each target is audited just enough to hold the attacker to the floor."""

    S: Algebraic  # the defender's utility
    x: Point
    attacked: int | None
    floor: FloorName


def best(answers: Iterable[Answer | None]) -> Answer | None:
    """The greatest S; among equals the smallest x, and then the first."""
    leader = None
    for answer in answers:
        if answer is not None and (leader is None or _beats(answer, leader)):
            leader = answer
    return leader


def _beats(answer: Answer, rival: Answer) -> bool:
    side = compare(answer.S, rival.S)
    return side > 0 or (side == 0 and number(answer.x) < number(rival.x))


def prec(epsilon: mpq, model: Model, attacked: Option) -> int:
    """Bits of x that keep the loss within epsilon. This replaces Lemmas 6 and 7.

    Raising x by e keeps the attacker's utility within reach of the same resources, and lowers
    p_n = (U_n - u) / (x + Delta_n) by at most e / Delta_n. The cost rises by at most e c'(1).
    """
    steepness = attacked.delta_D / attacked.delta + sum(j * c for j, c in enumerate(model.cost, 1))
    return int(-(-steepness // epsilon)).bit_length()


def LP(P: Problem, x: mpq) -> Answer | None:
    """P_n at a fixed x. Algorithm 1 needs it at x = 0."""
    program = P.programs.at(x)
    value = program.value(P.attacked)
    return None if value is None else Answer(number(value), x, P.target, program.floor)


def LP_certain(P: Problem) -> Answer | None:
    """P_n with p_n = 1. No other target is audited, so x only tightens constraints: x = 0."""
    n, deltas = P.attacked, [other.delta for other in P.others]
    if P.model.dummy_target:
        deltas.append(P.delta_0)
    feasible = all(n.delta + delta <= 0 for delta in deltas)
    return Answer(number(n.B + n.delta_D), mpq(0), n.target, "cap") if feasible else None


def answer_of(candidate: Candidate) -> Answer:
    region = candidate.region
    return Answer(candidate.utility, candidate.point, region.problem.target, region.floor)


def EQ_OPT(R: Region, l: int | None) -> Answer | None:
    """Algorithm 2, on the subproblem R_{n,i}."""
    if l is None:
        return best(answer_of(r) for r in R.candidates_in_closure if not r.broken)
    # A rounded root may leave the region, and so may both its neighbours. The linear program at
    # the same x is then still feasible, because the root was rounded up.
    rounded = [R.candidate(r, []) for _, r in R.points(l, *R.window)]
    return best(LP(R.problem, cast(mpq, r.point)) if r.broken else answer_of(r) for r in rounded)


def APX_SOLVE(epsilon: mpq | None, P: Problem) -> Answer | None:
    """Algorithm 1. None means that the target is never a best response."""
    if not P.is_feasible:
        return None
    l = None if epsilon is None else prec(epsilon, P.model, P.attacked)
    S = [LP(P, mpq(0)), LP_certain(P)]
    # Not in the paper: the LPs at x = 0 and x = 1 show most subproblems to be infeasible.
    met = list(regions_met(P))
    S += [EQ_OPT(R, l) for R in reversed(met) if R.kind == "budget" and R.i < P.n]
    return best(S)


def abstaining(model: Model, x: Point) -> Answer:
    return Answer(-cost_at(model, number(x)), x, None, "zero")


def abstention(epsilon: mpq | None, programs: Programs) -> Answer | None:
    """P_0, for the dummy target: the smallest x that deters."""
    model = programs.model
    l = None if epsilon is None else prec(epsilon, model, ABSTENTION)
    x = least_deterring(programs, l) if model.dummy_target else None
    return None if x is None else abstaining(model, x)


def solve_each(epsilon: mpq | None, programs: Programs) -> list[Answer]:
    """The answer to each problem that has one, in the order of the tie-break."""
    answers = [abstention(epsilon, programs)]
    answers += [APX_SOLVE(epsilon, P) for P in problems_of(programs)]
    return [answer for answer in answers if answer is not None]


def winner_of(answers: list[Answer]) -> Answer:
    winner = best(answers)
    if winner is None:
        raise CheckError("the paper's algorithm found no feasible strategy")
    return winner
