"""Writing a policy file. Its format is in docs/policy.md."""

from collections.abc import Iterable
from functools import cache

from gmpy2 import mpq, mpz

from ...checker.policy import POLICY_FORMAT, POLICY_FORMAT_2
from ...model.game import Document, model_of
from ...model.model import Model
from ...model.rationals import decimal_text
from ...results.document import number_document, result_document
from ...results.solution import Solution
from ..play import Play
from .lottery import Share, lottery
from .search import Found

PLACES = 12  # of the optimum's numbers, and the least of the loss
FINER = 6  # the loss gets this many places more than the policy has


def policy_document(
    optimum: Solution, found: Found, digits: int, margin: mpq, obstacle: str | None
) -> Document:
    """Not yet checked."""
    model, x, p = model_of(optimum.game), found.punishment, found.probabilities
    play = Play(model, x, p)
    worst = play.worst_response(margin)
    guaranteed, lead = play.utility(worst), play.attacker_margin(worst)
    result = result_document(optimum, PLACES, minimal_polynomial=False)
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


def written(value: mpq, digits: int) -> str:
    """As a decimal with these places if it is one, and otherwise as a fraction."""
    scaled = value * mpz(10) ** digits
    return decimal_text(scaled.numerator, digits) if scaled.denominator == 1 else str(value)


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
