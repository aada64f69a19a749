"""At x = 0, audits do not deter a target with delta = 0. If attacked, it takes what is spare."""

from collections.abc import Iterable
from typing import NamedTuple

from gmpy2 import mpq

from ..model.field import balanced_sum
from ..model.model import Model
from ..model.options import tight_probability
from .envelope import Floors
from .floors import Floor
from .inequalities import ONE, Limit

ZERO = mpq(0)


class Spare(NamedTuple):
    p: mpq
    floor: Floor  # whose inequality allows no more


def undeterred_targets(floors: Floors) -> list[int]:
    """The targets with delta = 0 that no p <= 1 elsewhere keeps out of reach at x = 0."""
    payoffs, level = floors.model.payoffs, floors.cap.function.intercept
    return [
        target
        for target, (_, _, audited, unaudited) in enumerate(payoffs)
        if unaudited == level and audited == level
    ]


def spare_coverages(floors: Floors, targets: Iterable[int]) -> dict[int, Spare]:
    """The greatest p for each of these undeterred targets, which must be in reach at x = 0."""
    model, level = floors.model, floors.cap.function.intercept
    in_reach = [t for t in floors.ranking if model.payoffs[t].attacker_unaudited >= level]
    needs = _needs(model, in_reach, level)
    remainders: dict[Limit, mpq] = {}
    if model.resources is not None:
        remainders["resources"] = model.resources - balanced_sum(list(needs.values()), ZERO)
    if model.budget is not None:
        spent = balanced_sum([model.effort(target) * p for target, p in needs.items()], ZERO)
        remainders["budget"] = model.budget - spent
    found = {}
    for target in targets:
        spare = Spare(ONE, floors.cap)
        for limit, remainder in remainders.items():
            alpha = model.effort(target) if limit == "budget" else ONE
            if remainder < alpha * spare.p:
                spare = Spare(remainder / alpha, floors.prefix(limit, len(in_reach)))
        found[target] = _within_auditors(floors, needs, target, spare) if model.auditors else spare
    return found


def _needs(model: Model, targets: Iterable[int], level: mpq) -> dict[int, mpq]:
    payoffs = ((target, model.payoffs[target]) for target in targets)
    return {
        target: tight_probability(each.attacker_unaudited, each.delta, ZERO, level)
        for target, each in payoffs
        if each.attacker_unaudited > level
    }


def _within_auditors(floors: Floors, needs: dict[int, mpq], target: int, spare: Spare) -> Spare:
    """The needs alone can be met, so each violated inequality holds the target and lowers its p."""
    while spare.p and (violated := floors.coverage.overloading(needs | {target: spare.p})):
        alpha = dict(violated.terms())[target]
        spare = Spare(violated.remainder(needs) / alpha, floors.of(violated))
    return spare
