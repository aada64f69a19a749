"""The paper's method carried to every setting of the model: each choice's best, and where."""

from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.horner import horner
from ..algebra.number import number
from ..algebra.polynomials import RationalFunction, integers
from ..model.model import Model
from ..model.options import option_of
from .algorithms import EQ_OPT, LP, Answer, best
from .problems import Problem, end_programs
from .regions import Region, least_deterring, regions_met
from .roots import ROOTS


class Standing(NamedTuple):
    """How well the defender can do if this is to be the attacker's best response."""

    target: int | None
    no_punishment: Answer | None
    regions: list[tuple[Region, Answer]]  # those that are feasible, by ascending x
    best: Answer | None


def survey(model: Model) -> list[Standing]:
    """In the order of the tie-break."""
    first, last = end_programs(model)
    found = [Standing(None, None, [], best(deterring(model)))] if model.dummy_target else []
    for target, row in enumerate(model.payoffs):
        if row[3] < last.level:
            found.append(Standing(target, None, [], None))
            continue
        start = LP(model, option_of(model, target), mpq(0))
        solved = ((R, EQ_OPT(R, None)) for R in regions_met(Problem(model, target), first, last))
        regions = [(region, answer) for region, answer in solved if answer is not None]
        found.append(Standing(target, start, regions, best([start, *(a for _, a in regions)])))
    return found


def deterring(model: Model) -> list[Answer]:
    """Abstention's candidates: both ends of the deterring x, and the cost's stationary points."""
    least = least_deterring(model, None)
    if least is None:
        return []
    x = RationalFunction.variable(integers)
    turns = ROOTS((horner(model.cost, x) * x).stationary(), None, model.max_punishment)
    later = [point for point in turns if number(least) < number(point) < model.max_punishment]
    points = [least, *later] + [model.max_punishment] * (number(least) < model.max_punishment)
    return [Answer(-horner(model.cost, number(p)) * number(p), p, None, "zero") for p in points]
