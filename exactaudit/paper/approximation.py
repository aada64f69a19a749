"""Theorem 1: a rational strategy within epsilon of the optimum."""

from typing import Any

from ..errors import CheckError, InputError
from ..model.game import Game, model_of
from ..model.options import option_of
from ..model.rationals import to_fraction, to_rational
from .algorithms import best, solve_each
from .problems import linear_program, require_paper_model


def approximate_claim(game: Game, epsilon: Any) -> dict[str, Any]:
    model, bound = model_of(game), to_rational(epsilon, "epsilon")
    if bound <= 0:
        raise InputError("epsilon: must be positive")
    require_paper_model(model)
    answer = best(solve_each(bound, model))
    if answer is None:
        raise CheckError("the paper's algorithm found no feasible strategy")
    p = linear_program(model, answer.x).probabilities(option_of(model, answer.attacked))
    return {
        "punishment": to_fraction(answer.x),
        "probabilities": dict(zip(model.names, map(to_fraction, p), strict=True)),
        "attacked": None if answer.attacked is None else model.names[answer.attacked],
    }
