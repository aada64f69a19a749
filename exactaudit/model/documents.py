"""A model as the content of a game file."""

from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from .attackers import attacker_document
from .auditors import IndexedAuditor
from .model import RATES, Model

Document = dict[str, Any]  # parsed JSON


def game_document(model: Model, written: Callable[[mpq], object] = str) -> Document:
    """The whole game. Settings at their defaults are left out."""
    return {"targets": target_documents(model, written), **settings_document(model)}


def target_documents(model: Model, written: Callable[[mpq], object] = str) -> list[Document]:
    """The list of targets. `written` converts each number, by default to text."""
    targets = [
        {
            "name": name,
            "defender_audited": written(payoffs.defender_audited),
            "defender_unaudited": written(payoffs.defender_unaudited),
            "attacker_audited": written(payoffs.attacker_audited),
            "attacker_unaudited": written(payoffs.attacker_unaudited),
        }
        for name, payoffs in zip(model.names, model.payoffs, strict=True)
    ]
    for target, effort in zip(targets, model.efforts, strict=False):
        target["effort"] = written(effort)
    return targets


def settings_document(model: Model) -> Document:
    """Every key of a game file but `targets`."""
    cost = [str(coefficient) for coefficient in model.cost]
    document: Document = {"cost": cost if len(cost) > 1 else cost[0]}
    if model.dummy_target:
        document["dummy_target"] = True
    if model.resources is not None and (model.resources != 1 or model.budget is not None):
        document["resources"] = int(model.resources)
    if model.max_punishment != 1:
        document["max_punishment"] = str(model.max_punishment)
    if model.auditors:
        document["auditors"] = [_auditor_document(each, model.names) for each in model.auditors]
    if model.budget is not None:
        document["budget"] = str(model.budget)
    for key in filter(model.rates, RATES):
        rate = model.rate_setting(key)
        if isinstance(rate, dict):
            document[key] = {name: str(number) for name, number in rate.items()}
        else:
            document[key] = str(rate)
    if model.attacks != 1:
        document["attacks"] = model.attacks
    if model.attackers:
        document["attackers"] = list(map(attacker_document, model.attackers))
    return document


def _auditor_document(auditor: IndexedAuditor, names: tuple[str, ...]) -> Document:
    schedules = [[names[target] for target in schedule] for schedule in auditor.schedules]
    document: Document = {"name": auditor.name}
    if auditor.has_schedules:
        document["schedules"] = schedules
    else:
        document["targets"] = [name for (name,) in schedules]
    if auditor.copies != 1:
        document["count"] = auditor.copies
    return document
