"""The paper's algorithm as a method: exact and checked, or within epsilon as in Theorem 1."""

from fractions import Fraction
from typing import TypedDict, cast

from gmpy2 import mpq

from ..algebra.roots import Root
from ..checker.errors import MalformedError, RejectedError
from ..curve.envelope import Floors
from ..errors import CheckError, InputError
from ..model.game import Game, model_of
from ..model.options import option_of
from ..model.rationals import magnitude, to_fraction, to_rational
from ..results.assembly import checked_solution
from ..results.solution import Solution
from .algorithms import solve_each, winner_of
from .certifying.cover import Certifier
from .certifying.equations import redefined
from .problems import Programs, require_paper_model

SPARE_BITS = 96  # of the certificate's enclosures, beyond those that isolate the optimum
ATTEMPTS = 6


def solve_exactly(game: Game) -> Solution:
    model = model_of(game)
    require_paper_model(model)
    programs = Programs(model)
    answers = solve_each(None, programs)
    winner = winner_of(answers)

    floors = Floors(model, programs.ranking)
    x, bits = redefined(floors, winner), SPARE_BITS
    if isinstance(x, Root):
        bits -= magnitude(x.high - x.low)
    for _ in range(ATTEMPTS):
        try:
            proof = Certifier(programs, floors, winner, x).proof(answers, bits)
            solution, _ = checked_solution(game, proof)
        except MalformedError as error:
            cause = f"this game is too large for its certificate ({error})"
            raise CheckError(f"the paper's method: {cause}; use the default method") from None
        except RejectedError as error:
            fault = error
            if error.rule not in ("point", "precision"):
                break
            # The interval of x was made for its minimal polynomial, and is sure to suit that.
            x, bits = winner.x, 4 * bits
        else:
            return solution
    raise CheckError(f"the checker rejects the answer of the paper's algorithm: {fault}")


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
