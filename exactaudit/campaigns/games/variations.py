"""The same game with fewer targets, with one number changed, or in other units."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from gmpy2 import mpq

from ...model.attackers import Attacker
from ...model.model import Model
from ...model.options import attackers_of
from ...model.targets import PAYOFFS, Payoffs

Item = TypeVar("Item")
ZERO, ONE, TEN = mpq(0), mpq(1), mpq(10)
HER_PAYOFFS = ("defender_audited", "defender_unaudited")


def default_names(targets: Sequence[object]) -> tuple[str, ...]:
    return tuple(f"t{index + 1}" for index in range(len(targets)))


def replaced(items: tuple[Item, ...], index: int, item: Item) -> tuple[Item, ...]:
    return (*items[:index], item, *items[index + 1 :])


def for_attacker(payoffs: Payoffs, U: mpq, delta: mpq) -> Payoffs:
    return payoffs._replace(attacker_audited=U - delta, attacker_unaudited=U)


def for_defender(payoffs: Payoffs, B: mpq, delta_D: mpq) -> Payoffs:
    return payoffs._replace(defender_audited=B + delta_D, defender_unaudited=B)


def with_payoffs(model: Model, target: int, payoffs: Payoffs) -> Model:
    return model._replace(payoffs=replaced(model.payoffs, target, payoffs))


def with_targets(model: Model, kept: Sequence[int]) -> Model:
    """These targets in this order, as t1, t2, ... All that names a target keeps what is left."""
    place, names = {target: index for index, target in enumerate(kept)}, default_names(kept)
    renamed = {model.names[target]: names[index] for target, index in place.items()}

    def of_kept(numbers: tuple[mpq, ...], default: int) -> tuple[mpq, ...]:
        left = tuple(numbers[target] for target in kept) if numbers else ()
        return left if set(left) != {default} else ()

    auditors = []
    for auditor in model.auditors:
        schedules = (tuple(place[t] for t in own if t in place) for own in auditor.schedules)
        auditors.append(auditor._replace(schedules=tuple(dict.fromkeys(filter(None, schedules)))))
    attackers = []
    for attacker in model.attackers:
        if attacker.targets is not None:
            left = [t | {"name": renamed[t.name]} for t in attacker.targets if t.name in renamed]
            attacker = changed_attacker(attacker, targets=left)
        attackers.append(attacker)
    return model._replace(
        names=names,
        payoffs=tuple(model.payoffs[target] for target in kept),
        auditors=tuple(auditors),
        efforts=of_kept(model.efforts, 1),
        fine_rates=of_kept(model.fine_rates, 1),
        revenues=of_kept(model.revenues, 0),
        audit_costs=of_kept(model.audit_costs, 0),
        attackers=tuple(attackers),
    )


def changed_attacker(attacker: Attacker, **changes: object) -> Attacker:
    return replace(attacker, **changes)  # type: ignore[arg-type]


def with_each_payoff(model: Model, change: Callable[[str, mpq], mpq]) -> Model:
    """`change` takes the name of a payoff and its value. Attackers' own payoffs change too."""
    payoffs = (Payoffs(*map(change, PAYOFFS, each)) for each in model.payoffs)
    attackers = []
    for attacker in model.attackers:
        if attacker.targets is not None:
            targets = [
                {"name": each.name} | {k: change(k, mpq(n)) for k, n in each.overrides().items()}
                for each in attacker.targets
            ]
            attacker = changed_attacker(attacker, targets=targets)
        attackers.append(attacker)
    return model._replace(payoffs=tuple(payoffs), attackers=tuple(attackers))


def shifted(model: Model, hers: mpq = ZERO, his: mpq = ZERO) -> Model:
    """With these added to all of a player's payoffs. It is the same game if nobody may abstain."""
    return with_each_payoff(model, lambda name, n: n + (hers if name in HER_PAYOFFS else his))


def scaled(model: Model, hers: mpq = ONE, his: mpq = ONE) -> Model:
    """The same game in other units. The punishment is in the attacker's."""
    model = with_each_payoff(model, lambda name, n: n * (hers if name in HER_PAYOFFS else his))
    return model._replace(
        cost=tuple(c * hers / his**power for power, c in enumerate(model.cost, 1)),
        max_punishment=model.max_punishment * his,
        revenues=tuple(revenue * hers / his for revenue in model.revenues),
        audit_costs=tuple(cost * hers for cost in model.audit_costs),
    )


def in_other_units(model: Model, hers: mpq = ONE, his: mpq = ONE) -> Model:
    """As `scaled`, but `max_punishment` stays, so that it is huge beside payoffs made tiny."""
    return scaled(model, hers, his)._replace(max_punishment=model.max_punishment)


def her_payoffs(model: Model) -> Iterator[mpq]:
    return (n for each in model.payoffs for n in (each.defender_audited, each.defender_unaudited))


def his_payoffs(model: Model) -> Iterator[mpq]:
    return (n for each in model.payoffs for n in (each.attacker_audited, each.attacker_unaudited))


def payoffs_by_player(model: Model) -> tuple[list[mpq], list[mpq]]:
    """Hers and his, as they hold for each attacker at the targets that are open to him."""
    options = [each for attacker in attackers_of(model) for each in attacker.options.values()]
    hers = [n for each in options for n in (each.B, each.B + each.delta_D)]
    his = [n for each in options for n in (each.U, each.U - each.delta)]
    return hers or [ZERO], his or [ZERO]


def leading_unit(value: mpq) -> mpq:
    """The greatest power of ten that is at most |value|, or 1 for 0."""
    if not value:
        return ONE
    unit = TEN ** (len(str(abs(value.numerator))) - len(str(value.denominator)))
    return unit if unit <= abs(value) else unit / 10
