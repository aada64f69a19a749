"""Theorem 1: a rational strategy within epsilon of the optimum."""

from fractions import Fraction
from typing import TypedDict, cast

from gmpy2 import mpq

from ..errors import InputError
from ..model.game import Game, model_of
from ..model.options import option_of
from ..model.rationals import to_fraction, to_rational
from .algorithms import solve_each, winner_of
from .programs import Programs
from .scope import require_paper_model


class Approximation(TypedDict):
    punishment: Fraction
    probabilities: dict[str, Fraction]
    attacked: str | None


def approximate_claim(game: Game, epsilon: object) -> Approximation:
    model, bound = model_of(game), to_rational(epsilon, "epsilon")
    if bound <= 0:
        raise InputError("epsilon: must be positive")
    require_paper_model(model)
    programs = Programs(model)
    winner = winner_of(solve_each(bound, programs))
    x = cast(mpq, winner.x)  # as each root was rounded
    p = programs.at(x).probabilities(option_of(model, winner.attacked))
    return {
        "punishment": to_fraction(x),
        "probabilities": dict(zip(model.names, map(to_fraction, p), strict=True)),
        "attacked": None if winner.attacked is None else model.names[winner.attacked],
    }
