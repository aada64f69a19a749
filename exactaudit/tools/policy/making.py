"""Making a policy: the exact optimum, a search beside it, its file, and the checker.

The file's format is in docs/methods/policy-method.md.
"""

from collections.abc import Iterable
from functools import cache

from gmpy2 import mpq

from ...algebra.number import number
from ...checker.errors import TooLargeError
from ...checker.policy import POLICY_FORMAT, POLICY_FORMAT_2, check_policy
from ...curve.points import Level
from ...engine.best import tied_with
from ...errors import InputError
from ...model.documents import Document
from ...model.limits import MAX_POLICY_DIGITS
from ...model.model import Model
from ...model.rationals import to_rational, whole_number
from ...model.restriction import read_restriction
from ...results.checking import checking_our_own
from ...results.document import number_document, unchecked_result
from ..game import Game, model_of, without_parameters
from ..play import Play
from ..solve.solution import Solution, best_solution
from .general_search import general_search
from .lottery import Share, lottery
from .obstacle import OptimalPair, obstacle
from .playable import Policy
from .report import written
from .search import Found, default_digits, search

__all__ = ["Policy", "policy"]

PLACES = 12  # of the optimum's numbers, and the least of the loss
FINER = 6  # the loss gets this many places more than the policy has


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
    solution = best_solution(game, restriction)
    if places is None:
        places = default_digits(solution)
    try:
        document = _best_policy(solution, places, slack, restriction.punishment)
    except TooLargeError:
        cause = "with so many, the search for an attacker's worst response is past its limit"
        raise InputError(f"attacks: {cause}") from None
    with checking_our_own("policy"):
        check_policy(document)
    return Policy(without_parameters(game), document, solution)


def _best_policy(optimum: Solution, digits: int, margin: mpq, fixed: mpq | None) -> Document:
    if optimum.model.is_general:
        found = general_search(optimum, digits, margin, fixed)
        return _policy_document(optimum, found, digits, margin, None)
    pairs = [
        OptimalPair(number(point), Level(point, floor.function).value, option)
        for point, floor, option in tied_with(optimum)
    ]
    found = search(optimum, [pair.x for pair in pairs], digits, margin, fixed)
    why = obstacle(optimum.model, pairs, optimum.defender_utility, fixed is not None)
    return _policy_document(optimum, found, digits, margin, why)


def _read_margin(margin: object) -> mpq:
    value = to_rational(margin, "margin")
    if value < 0:
        raise InputError("margin: must not be negative")
    return value


def _policy_document(
    optimum: Solution, found: Found, digits: int, margin: mpq, obstacle: str | None
) -> Document:
    """The policy's file, which the checker has yet to accept."""
    model, x, p = model_of(optimum.game), found.punishment, found.probabilities
    play = Play(model, x, p)
    worst = play.worst_response(margin)
    guaranteed, lead = play.utility(worst), play.attacker_margin(worst)
    result = unchecked_result(optimum, PLACES, minimal_polynomial=False, written=str)
    utility = result["defender_utility"]  # the loss is rational, or of low degree, just if this is
    loss = number_document(
        optimum.defender_utility - guaranteed,
        max(PLACES, digits + FINER),
        decide=utility["rational"] is not None,
        polynomial=utility["minimal_polynomial"] is not None,
    )
    outcome = play.outcome(worst)
    response: Document = {"responses": {k: list(own) for k, own in outcome.responses.items()}}
    return {
        "format": POLICY_FORMAT_2 if model.is_general else POLICY_FORMAT,
        "digits": digits,
        "margin": str(margin),
        "punishment": written(x, digits),
        **(response if model.is_general else {"attacked": outcome.attacked}),
        "guaranteed": str(guaranteed),
        "attacker_margin": None if lead is None else str(lead),
        "loss": loss,
        "search": {"complete": found.complete, "obstacle": obstacle},
        "probabilities": {
            name: written(p.get(target, mpq(0)), digits) for target, name in enumerate(model.names)
        },
        "lottery": _entries(model, lottery(model, p), digits),
        "game": result.pop("game"),
        "optimum": result,
    }


def _entries(model: Model, shares: Iterable[Share], digits: int) -> list[Document]:
    @cache
    def schedule_with(auditor: int, targets: tuple[int, ...]) -> int:
        schedules = enumerate(model.auditors[auditor].schedules)
        return next(index for index, schedule in schedules if set(targets) <= set(schedule))

    entries = []
    for share in shares:
        audits: dict[str, list[str]] = {}
        schedules: dict[str, list[int]] = {}
        for position, (index, targets) in enumerate(share.audits, 1):
            auditor = model.auditors[index] if model.auditors else None
            name = f"auditor {position}" if auditor is None else auditor.name
            audits.setdefault(name, []).extend(model.names[target] for target in targets)
            if auditor is not None and auditor.has_schedules and auditor.copies > 1:
                # Without these, the checker would have to search for a cover.
                schedules[name] = sorted({*schedules.get(name, ()), schedule_with(index, targets)})
        entries.append({"probability": written(share.probability, digits), "audits": audits})
        if schedules:
            entries[-1]["schedules"] = schedules
    return entries
