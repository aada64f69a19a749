"""Algorithms 1 and 2. With epsilon = None they are exact; otherwise every number is rational.

After them come P_0, in which the attacker abstains, and the `survey`, which extends the method from
the paper's games to every plain game. As in the paper, `l` is the precision of roots in bits.
"""

from collections.abc import Iterable
from typing import NamedTuple, cast

from gmpy2 import mpq

from ...algebra.number import Algebraic, compare, number
from ...algebra.polynomials import RationalFunction, integers
from ...curve.points import Point
from ...errors import CheckError
from ...model.model import Model
from ...model.options import ABSTENTION, Option, cost_at, defender_utility
from ...results.proof import FloorName
from .problems import LinearPrograms, Problem, problems_of
from .regions import Region, RegionCandidate, regions_met, sums_over
from .roots import ROOTS, sign_of_function


class PaperAnswer(NamedTuple):
    """A feasible strategy, which audits each target just enough to enforce the floor."""

    S: Algebraic  # the defender's utility
    x: Point
    attacked: int | None
    floor: FloorName


def best(answers: Iterable[PaperAnswer | None]) -> PaperAnswer | None:
    """The answer with the greatest S. Ties go to the smallest x, and then to the first."""
    leader = None
    for answer in answers:
        if answer is not None and (leader is None or _beats(answer, leader)):
            leader = answer
    return leader


def _beats(answer: PaperAnswer, rival: PaperAnswer) -> bool:
    side = compare(answer.S, rival.S)
    return side > 0 or (side == 0 and number(answer.x) < number(rival.x))


def prec(epsilon: mpq, model: Model, attacked: Option) -> int:
    """Bits of x that keep the loss within epsilon. This replaces Lemmas 6 and 7.

    Raising x by e keeps the attacker's utility within reach of the same resources, and lowers
    p_n = (U_n - u) / (x + Delta_n) by at most e / Delta_n. The cost rises by at most e c'(1).
    """
    steepness = attacked.delta_D / attacked.delta + sum(j * c for j, c in enumerate(model.cost, 1))
    return int(-(-steepness // epsilon)).bit_length()


def LP(P: Problem, x: mpq) -> PaperAnswer | None:
    """P_n at a fixed x. Algorithm 1 needs it at x = 0."""
    program = P.programs.at(x)
    value = program.value(P.attacked)
    return None if value is None else PaperAnswer(number(value), x, P.target, program.floor)


def LP_certain(P: Problem) -> PaperAnswer | None:
    """P_n with p_n = 1. No other target is audited, so x only tightens constraints: x = 0."""
    n, small_deltas = P.attacked, [other.small_delta for other in P.others]
    if P.model.dummy_target:
        small_deltas.append(P.small_delta_0)
    feasible = all(n.delta + small <= 0 for small in small_deltas)
    S = defender_utility(P.model, n, mpq(0), mpq(1))
    return PaperAnswer(number(S), mpq(0), n.target, "cap") if feasible else None


def answer_of(candidate: RegionCandidate) -> PaperAnswer:
    region = candidate.region
    return PaperAnswer(candidate.utility, candidate.point, region.problem.target, region.floor)


def EQ_OPT(R: Region, l: int | None) -> PaperAnswer | None:
    """Algorithm 2, on the subproblem R_{n,i}."""
    if l is None:
        return best(answer_of(r) for r in R.candidates_in_closure if not r.broken)
    # A rounded root may leave the region, and so may both its neighbours. The linear program at
    # the same x is then still feasible, because the root was rounded up.
    rounded = [R.candidate(r, []) for _, r in R.points(l, *R.window)]
    return best(LP(R.problem, cast(mpq, r.point)) if r.broken else answer_of(r) for r in rounded)


def APX_SOLVE(epsilon: mpq | None, P: Problem) -> PaperAnswer | None:
    """Algorithm 1. None means that the target is never a best response."""
    if not P.is_feasible:
        return None
    l = None if epsilon is None else prec(epsilon, P.model, P.attacked)
    S = [LP(P, mpq(0)), LP_certain(P)]
    # Not in the paper: the LPs at x = 0 and x = 1 show most subproblems to be infeasible.
    met = list(regions_met(P))
    S += [EQ_OPT(R, l) for R in reversed(met) if R.kind == "resources" and R.i < P.n]
    return best(S)


def abstaining(model: Model, x: Point) -> PaperAnswer:
    return PaperAnswer(-cost_at(model, number(x)), x, None, "zero")


def solve_abstention(epsilon: mpq | None, programs: LinearPrograms) -> PaperAnswer | None:
    """P_0, for the dummy target: the smallest x that deters."""
    model = programs.model
    l = None if epsilon is None else prec(epsilon, model, ABSTENTION)
    x = least_deterring(programs, l) if model.dummy_target else None
    return None if x is None else abstaining(model, x)


def solve_each(epsilon: mpq | None, programs: LinearPrograms) -> list[PaperAnswer]:
    """The answer to each problem that has one, in the order of the tie-break."""
    answers = [solve_abstention(epsilon, programs)]
    answers += [APX_SOLVE(epsilon, P) for P in problems_of(programs)]
    return [answer for answer in answers if answer is not None]


def winner_of(answers: list[PaperAnswer]) -> PaperAnswer:
    winner = best(answers)
    if winner is None:
        raise CheckError("the paper's algorithm found no feasible strategy")
    return winner


def deterrence(model: Model) -> RationalFunction:
    """The resources that are left after holding every target to 0, as a function of x."""
    members = ((each.attacker_unaudited, each.delta) for each in model.payoffs)
    _, weighted, product = sums_over(tuple(sorted((U, delta) for U, delta in members if U > 0)))
    return (model.k - RationalFunction(weighted, product, integers)).reduced()


def least_deterring(programs: LinearPrograms, l: int | None) -> Point | None:
    """The smallest x at which the attacker can be made to abstain."""
    model = programs.model
    if programs.last.level > 0:
        return None
    # Below this x, some target tempts him even if it is sure to be audited.
    least_fine = max(mpq(0), programs.greatest_audited)
    left = deterrence(model)
    if sign_of_function(left, least_fine) >= 0:
        return least_fine
    return ROOTS(left.top, l, model.max_punishment)[0]


class Standing(NamedTuple):
    """How well the defender can do if this is to be the attacker's best response."""

    target: int | None
    best: PaperAnswer | None


def survey(model: Model) -> list[Standing]:
    """The standing of each option of a plain game, in the order of the tie-break."""
    found = [Standing(None, best(deterring(model)))] if model.dummy_target else []
    return found + [Standing(P.target, optimum_of(P)) for P in problems_of(LinearPrograms(model))]


def optimum_of(problem: Problem) -> PaperAnswer | None:
    """The exact optimum of P_n, or None if the target is never a best response."""
    return best([LP(problem, mpq(0)), *(EQ_OPT(region, None) for region in regions_met(problem))])


def deterring(model: Model) -> list[PaperAnswer]:
    """Abstention's candidates: both ends of the deterring x, and the cost's stationary points."""
    least, limit = least_deterring(LinearPrograms(model), None), model.max_punishment
    if least is None:
        return []
    turns = ROOTS(cost_at(model, RationalFunction.variable(integers)).stationary(), None, limit)
    points = [least, *(x for x in turns if number(least) < number(x) < limit)]
    if number(least) < limit:
        points.append(limit)
    return [abstaining(model, x) for x in points]
