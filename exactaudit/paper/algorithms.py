"""Algorithms 1 and 2. With epsilon = None they are exact; otherwise every number is rational."""

from collections.abc import Iterable
from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.horner import horner
from ..algebra.number import Algebraic, compare, number
from ..curve.points import Point
from ..model.model import Model
from ..model.options import Option, option_of
from ..results.floor_references import FloorName
from .problems import Problem, end_programs, linear_program
from .regions import Candidate, Region, least_deterring, regions_met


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
        if answer is not None and (
            leader is None
            or (compare(answer.S, leader.S) or compare(number(leader.x), number(answer.x))) > 0
        ):
            leader = answer
    return leader


def prec(epsilon: mpq, model: Model, attacked: Option) -> int:
    """Bits of x that keep the loss within epsilon. This replaces Lemmas 6 and 7.

    Raising x by e keeps the attacker's utility within reach of the same resources, and lowers
    p_n = (U_n - u) / (x + Delta_n) by at most e / Delta_n. The cost rises by at most e c'(1).
    """
    steepness = attacked.delta_D / attacked.delta + sum(j * c for j, c in enumerate(model.cost, 1))
    return int(-(-steepness // epsilon)).bit_length()


def LP(model: Model, attacked: Option, x: mpq) -> Answer | None:
    """P_n at a fixed x. Algorithm 1 needs it at x = 0."""
    program = linear_program(model, x)
    value = program.value(attacked)
    return None if value is None else Answer(number(value), x, attacked.target, program.floor)


def LP_certain(problem: Problem) -> Answer | None:
    """P_n with p_n = 1. No other target is audited, so x only tightens constraints: x = 0."""
    n = problem.attacked
    deltas = [other.delta for other in problem.others] + [
        problem.delta_0
    ] * problem.model.dummy_target
    feasible = all(n.delta + delta <= 0 for delta in deltas)
    return Answer(number(n.B + n.delta_D), mpq(0), n.target, "cap") if feasible else None


def answer_of(candidate: Candidate) -> Answer:
    region = candidate.region
    return Answer(candidate.utility, candidate.point, region.problem.target, region.floor)


def EQ_OPT(R: Region, l: int | None) -> Answer | None:
    """Algorithm 2, on the subproblem R_{n,i}."""
    if l is None:
        return best(answer_of(r) for r in R.candidates if not r.broken)
    # A rounded root may leave the region, and so may both its neighbours. The linear program at
    # the same x is then still feasible, because the root was rounded up.
    rounded = [R.candidate(r, [origin]) for origin, r in R.points(l)]
    model, attacked = R.model, R.problem.attacked
    return best(LP(model, attacked, r.point) if r.broken else answer_of(r) for r in rounded)


def APX_SOLVE(epsilon: mpq | None, P: Problem) -> Answer | None:
    """Algorithm 1. None means that the target is never a best response."""
    l = None if epsilon is None else prec(epsilon, P.model, P.attacked)
    S = [LP(P.model, P.attacked, mpq(0)), LP_certain(P)]
    # Not in the paper: the LPs at x = 0 and x = 1 show most subproblems to be infeasible.
    met = list(regions_met(P, *end_programs(P.model)))
    S += [EQ_OPT(R, l) for R in reversed(met) if R.kind == "budget" and R.i < P.n]
    return best(S)


def abstention(epsilon: mpq | None, model: Model) -> Answer | None:
    """P_0, for the dummy target: the smallest x that deters."""
    l = None if epsilon is None else prec(epsilon, model, option_of(model, None))
    x = least_deterring(model, l) if model.dummy_target else None
    return (
        None if x is None else Answer(-horner(model.cost, number(x)) * number(x), x, None, "zero")
    )


def solve_each(epsilon: mpq | None, model: Model) -> list[Answer]:
    """The answer to each problem that has one, in the order of the tie-break."""
    answers = [abstention(epsilon, model)]
    answers += [APX_SOLVE(epsilon, Problem(model, n)) for n in range(len(model.payoffs))]
    return [answer for answer in answers if answer is not None]
