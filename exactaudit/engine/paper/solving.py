"""The paper's algorithm as a method: exact and checked, or within epsilon as in Theorem 1."""

from fractions import Fraction
from typing import TypedDict, cast

from gmpy2 import mpq

from ...algebra.number import number
from ...algebra.points import compare_points
from ...errors import CheckError, InputError
from ...model.model import Model
from ...model.options import option_of
from ...model.rationals import to_fraction, to_rational
from ...results.strategy import Strategy
from .. import fast
from .algorithms import PaperAnswer, solve_each, winner_of
from .problems import LinearPrograms, require_paper_model


def solve_exactly(model: Model) -> Strategy:
    require_paper_model(model)
    return _certified(model, winner_of(solve_each(None, LinearPrograms(model))))


def _certified(model: Model, answer: PaperAnswer) -> Strategy:
    """The paper's answer as a checked strategy.

    The paper gives no proof that nothing is better, so the fast method's search plans one. That
    cannot change the answer: if it proves a different optimum, this raises CheckError.
    """
    found = fast.optimum(model)
    if answer.S == found.strategy.defender_utility:
        for place, (x, floor, option) in enumerate(found.tied):
            if option.target == answer.attacked and not compare_points(answer.x, x):
                return found.strategy_at(x, floor, option.target) if place else found.strategy
    stated = f"x = {number(answer.x):.12g} with the utility {answer.S:.12g}"
    raise CheckError(f"the answer of the paper's algorithm, {stated}, is not the proved optimum")


class Approximation(TypedDict):
    punishment: Fraction
    probabilities: dict[str, Fraction]
    attacked: str | None


def approximate_claim(model: Model, epsilon: object) -> Approximation:
    bound = to_rational(epsilon, "epsilon")
    if bound <= 0:
        raise InputError("epsilon: must be positive")
    require_paper_model(model)
    programs = LinearPrograms(model)
    winner = winner_of(solve_each(bound, programs))
    x = cast(mpq, winner.x)  # as each root was rounded
    p = programs.at(x).probabilities(option_of(model, winner.attacked))
    return {
        "punishment": to_fraction(x),
        "probabilities": dict(zip(model.names, map(to_fraction, p), strict=True)),
        "attacked": None if winner.attacked is None else model.names[winner.attacked],
    }
