"""Making a policy: the exact optimum, a search beside it, and the checker."""

from gmpy2 import mpq

from ...algebra.number import number
from ...checker.errors import MalformedError, RejectedError
from ...checker.policy import check_policy
from ...curve.points import Level
from ...errors import CheckError, InputError
from ...model.game import Game, model_of
from ...model.limits import MAX_POLICY_DIGITS
from ...model.rationals import to_rational, whole_number
from ...model.restriction import read_restriction
from ..solve.best import best_solution, optimal_arcs, tied_with
from .document import policy_document
from .general_search import general_search
from .obstacle import OptimalPair, obstacle
from .playable import Policy
from .search import default_digits, search

__all__ = ["Policy", "policy"]


def policy(
    game: Game, *, digits: int | None = None, margin: object = 0, punishment: object = None
) -> Policy:
    """The strategy with these decimal places that guarantees the most, accepted by the checker.

    The guarantee holds whichever response each attacker takes within `margin` of his best. By
    default there are 3 places, or more where the probabilities are small. A given `punishment` is
    kept as it is. In a search that is too large to finish, the policy's `complete` is False.
    """
    model = model_of(game)
    places = None if digits is None else whole_number(digits, "digits", 0, MAX_POLICY_DIGITS)
    slack, restriction = _read_margin(margin), read_restriction(model, punishment, None)

    solution, fixed = best_solution(game, restriction), restriction.punishment
    if places is None:
        places = default_digits(solution)
    if model.is_general:
        found, why = general_search(solution, optimal_arcs(solution), places, slack, fixed), None
    else:
        pairs = [
            OptimalPair(number(point), Level(point, floor.function).value, option)
            for point, floor, option in tied_with(solution)
        ]
        found = search(solution, [pair.x for pair in pairs], places, slack, fixed)
        why = obstacle(model, pairs, solution.defender_utility, fixed is not None)

    document = policy_document(solution, found, places, slack, why)
    try:
        check_policy(document)
    except (RejectedError, MalformedError) as error:
        raise CheckError(f"the policy failed its own check: {error}") from None
    return Policy(game, document, solution)


def _read_margin(margin: object) -> mpq:
    value = to_rational(margin, "margin")
    if value < 0:
        raise InputError("margin: must not be negative")
    return value
