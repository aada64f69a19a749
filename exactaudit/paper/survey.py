"""The paper's method carried to k resources and every setting: each option's best, and where."""

from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.number import number
from ..algebra.polynomials import RationalFunction, integers
from ..model.model import Model
from ..model.options import cost_at
from .algorithms import EQ_OPT, LP, Answer, abstaining, best
from .deterrence import least_deterring
from .problems import Problem, problems_of
from .programs import Programs
from .regions import regions_met
from .roots import ROOTS


class Standing(NamedTuple):
    """How well the defender can do if this is to be the attacker's best response."""

    target: int | None
    best: Answer | None


def survey(model: Model) -> list[Standing]:
    """In the order of the tie-break. The game must not be an office."""
    found = [Standing(None, best(deterring(model)))] if model.dummy_target else []
    return found + [Standing(P.target, optimum_of(P)) for P in problems_of(Programs(model))]


def optimum_of(problem: Problem) -> Answer | None:
    """None if the target is never a best response."""
    return best([LP(problem, mpq(0)), *(EQ_OPT(region, None) for region in regions_met(problem))])


def deterring(model: Model) -> list[Answer]:
    """Abstention's candidates: both ends of the deterring x, and the cost's stationary points."""
    least, limit = least_deterring(Programs(model), None), model.max_punishment
    if least is None:
        return []
    turns = ROOTS(cost_at(model, RationalFunction.variable(integers)).stationary(), None, limit)
    points = [least, *(x for x in turns if number(least) < number(x) < limit)]
    if number(least) < limit:
        points.append(limit)
    return [abstaining(model, x) for x in points]
