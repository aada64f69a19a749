"""What a strategy guarantees: the attacker breaks ties, and near ties, against the defender."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...model.game import model_of
from ...model.model import Model
from ...model.options import Option, cost_at, option_of, options_of
from ...results.by_name import unusual
from ...results.solution import Solution

Number: TypeAlias = mpq | Algebraic  # mpq where that will do, as it is faster
ZERO = mpq(0)


class Response(NamedTuple):
    """One option of the attacker, and what it brings each player."""

    target: int | None
    attacker_utility: Number
    defender_utility: Number


def responses(model: Model, x: Number, p: Mapping[int, Number]) -> list[Response]:
    """Every option, in the order of the tie-break. A target left out of p is not audited."""
    cost = cost_at(model, x)
    return [_response(option, x, p, cost) for option in options_of(model)]


def worst_response(every: list[Response], margin: mpq = ZERO) -> Response:
    """The worst for the defender of the responses within the margin of the attacker's best.

    Its `defender_utility` is the guaranteed utility. Of equally bad ones, he takes his favourite.
    """
    least = max(response.attacker_utility for response in every) - margin
    return _worst([response for response in every if response.attacker_utility >= least])


def worst_response_to(solution: Solution) -> Response:
    """The same for an exact optimum and no margin. Its ties are known, and need no algebra."""
    model, level = model_of(solution.game), solution.attacker_utility
    cases, cost = unusual(solution.cases), cost_at(model, solution.punishment)
    tied = [Response(None, level, -cost)] if model.dummy_target and level == 0 else []
    for target, name in enumerate(model.names):
        if cases.get(name, "slack") != "slack":
            option = option_of(model, target)
            utility = solution.probabilities[name] * option.delta_D + option.B - cost
            tied.append(Response(target, level, utility))
    return _worst(tied)


def _worst(candidates: list[Response]) -> Response:
    return min(candidates, key=lambda each: (each.defender_utility, -each.attacker_utility))


def _response(option: Option, x: Number, p: Mapping[int, Number], cost: Number) -> Response:
    if option.target is None or option.target not in p:
        return Response(option.target, option.U, option.B - cost)
    chance = p[option.target]
    his = option.U - chance * (x + option.delta)
    return Response(option.target, his, option.B + chance * option.delta_D - cost)
