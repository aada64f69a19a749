"""The address of each number of a game, and the same game with other numbers at some addresses."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..errors import shown
from .attackers import attacker_document
from .auditors import named_auditor
from .model import RATES, Model, checked_model, read_settings, settings_of
from .rationals import not_negative
from .targets import PAYOFFS


class Slot(NamedTuple):
    """Where one number stands: its key in a game file, and the indices of those whose it is.

    A payoff with an `attacker` is his own. `power` is that of x, for a coefficient of the cost.
    """

    key: str
    target: int | None = None
    attacker: int | None = None
    auditor: int | None = None
    power: int = 0


def slot_name(model: Model, slot: Slot) -> str:
    """What `sweep --over` calls the number, such as "Clerk.weight" or "cost.2"."""
    owners = [] if slot.attacker is None else [model.attackers[slot.attacker].name]
    owners += [] if slot.target is None else [model.names[slot.target]]
    return ".".join([*owners, slot.key]) + f".{slot.power}" * (slot.power > 1)


def with_numbers(model: Model, numbers: Mapping[Slot, mpq]) -> Model:
    """Raises `InputError` if that game is illegal. It is judged once all the numbers are set."""
    settings: dict[str, Any] = settings_of(model) | {"cost": list(model.cost)}
    for key in RATES.keys() & {slot.key for slot in numbers}:
        settings[key] = dict(zip(model.names, model.rates(key), strict=False))
    payoffs = list(model.payoffs)
    efforts = [model.effort(target) for target in range(len(payoffs))]
    attackers = [attacker_document(attacker) for attacker in model.attackers]
    auditors = list(model.auditors)
    for slot, value in numbers.items():
        if slot.attacker is not None:
            entry_of_attacker(attackers[slot.attacker], slot, model.names)[slot.key] = value
        elif slot.auditor is not None:
            auditors[slot.auditor] = auditors[slot.auditor]._replace(copies=value)  # type: ignore[arg-type]
        elif slot.power:
            settings["cost"] += [0] * (slot.power - len(settings["cost"]))
            settings["cost"][slot.power - 1] = value
        elif slot.target is None:
            settings[slot.key] = value
        elif slot.key in PAYOFFS:
            payoffs[slot.target] = payoffs[slot.target]._replace(**{slot.key: value})
        elif slot.key in RATES:
            settings[slot.key][model.names[slot.target]] = value
        else:
            place = f"target {shown(model.names[slot.target])}, effort"
            efforts[slot.target] = not_negative(value, place)
    return checked_model(
        model.names,
        payoffs,
        read_settings(**settings),
        efforts=efforts,
        auditors=[named_auditor(auditor, model.names) for auditor in auditors] or None,
        attackers=attackers or None,
    )


def entry_of_attacker(
    attacker: dict[str, Any], slot: Slot, names: tuple[str, ...]
) -> dict[str, Any]:
    """The part of an attacker's document that holds the slot: all of it, or one of his targets."""
    if slot.target is None:
        return attacker
    if "targets" not in attacker:
        attacker["targets"] = [{"name": name} for name in names]
    targets: list[dict[str, Any]] = attacker["targets"]
    return next(entry for entry in targets if entry["name"] == names[slot.target])
