"""The default solver: an approximate search proposes, exact algebra and the checker decide."""

from functools import cmp_to_key
from typing import Any

import gmpy2
from gmpy2 import mpq

from ..algebra.number import Algebraic, compare, number
from ..algebra.roots import Root
from ..checker.errors import MalformedError, RejectedError
from ..errors import CheckError
from ..model.game import Game, model_of
from ..model.model import Model
from ..model.options import defender_utility, tight_probability
from ..results.assembly import checked_solution
from ..results.certificate import Proof
from ..results.solution import Solution
from .arithmetic import FLOAT_PRECISION, PrecisionError
from .curve import Curve
from .search import Candidate, Search

CROWD = 12  # more near ties than this at irrational places are cheaper to part by precision


def solve(game: Game) -> Solution:
    model, precision = model_of(game), FLOAT_PRECISION
    while True:
        try:
            return _attempt(game, precision)
        except (PrecisionError, ArithmeticError, RejectedError, MalformedError) as error:
            if precision > 4096 + 64 * _height(model):
                raise CheckError(f"the checker accepts no solution: {error}") from error
            precision *= 4


def _height(model: Model) -> int:
    """The most bits in any number of the game."""
    numbers = [
        *(payoff for row in model.payoffs for payoff in row),
        *model.cost,
        model.max_punishment,
    ]
    return int(max(n.numerator.bit_length() + n.denominator.bit_length() for n in numbers))


def _attempt(game: Game, precision: int) -> Solution:
    model = model_of(game)
    with gmpy2.context(precision=precision):
        search = Search(Curve.of(model, precision))
        candidates = search.candidates()
        crowded = sum(not isinstance(c.place.source, mpq) for c in candidates) > CROWD
        if crowded and precision < 2 * _height(model):
            raise PrecisionError("too many candidates look alike")
        proof = _proof(search, candidates)
    solution, ties = checked_solution(game, proof)
    # The tie-break must not rest on an estimate, so each tie that the checker met must be known.
    compared = {(c.place.point, c.choice[1:]) for c in candidates}
    if not ties <= compared:
        raise PrecisionError("a tie was taken for a loss")
    return solution


def _value(model: Model, candidate: Candidate) -> Algebraic:
    choice, place = candidate.choice, candidate.place
    chance: Any = candidate.spare
    if chance is None:
        chance = tight_probability(choice.U, choice.delta, place.x, place.level)
    return defender_utility(model, choice, place.x, chance)


def _earlier(a: Candidate, b: Candidate) -> int:
    """The smaller x, then abstention, then input order."""
    first, second = (-1 if c.choice.target is None else c.choice.target for c in (a, b))
    return compare(a.place.x, b.place.x) or first - second


def _proof(search: Search, candidates: list[Candidate]) -> Proof:
    curve, tied, best = search.curve, candidates[:1], number(mpq(0))
    if len(candidates) > 1:
        best = _value(curve.model, tied[0])
        for candidate in candidates[1:]:
            value = _value(curve.model, candidate)
            order = compare(value, best)
            tied, best = (
                ([candidate], value) if order > 0 else (tied + [candidate] * (not order), best)
            )
    winner = min(tied, key=cmp_to_key(_earlier))
    point = winner.place.point
    others = [c for c in tied if isinstance(c.place.point, Root) and c.place.point is not point]
    shared = best.minimal_polynomial if others and isinstance(point, Root) else None
    curve.floors.ranking = curve.floors.ranking[: curve.size(curve.last.open)]
    strategy = (point, winner.place.floor, winner.choice.target)
    bits = curve.arithmetic.certificate_bits
    return Proof(curve.floors, *strategy, curve.last.floor, search.steps(), shared, bits)
