"""Reading the game in a result or a policy (2.2)."""

import operator
from collections.abc import Mapping, Sequence
from typing import cast

from gmpy2 import mpq

from . import limits
from .errors import MalformedError, expect, shown
from .game import ONE, Auditor, Game
from .reading import Fields, fields, integer, not_negative, rational, rationals, records, sequence

PAYOFFS = "defender_audited defender_unaudited attacker_audited attacker_unaudited"
SETTINGS = "dummy_target resources max_punishment"
MAX_COUNT = 10**9  # of resources, or of one auditor


def read_game(value: object, offices: bool = True) -> Game:
    """Without `offices`, as in format 1, auditors, a budget and efforts are unknown keys."""
    optional = f"{SETTINGS} auditors budget" if offices else SETTINGS
    game = fields(value, "game", "targets cost", optional)
    listed = sequence(game["targets"], "game.targets", 1)
    limits.at_most(len(listed), limits.MAX_TARGETS, "game.targets", "targets")
    targets = records(listed, "game.targets", PAYOFFS, "name effort" if offices else "name")
    names = _names(targets, "game.targets", "t")
    dummy_target = game.get("dummy_target", False)
    expect(isinstance(dummy_target, bool), "game.dummy_target", "must be true or false")
    read = Game(
        names=names,
        defender_audited=_column(targets, "defender_audited"),
        defender_unaudited=_column(targets, "defender_unaudited"),
        attacker_audited=_column(targets, "attacker_audited"),
        attacker_unaudited=_column(targets, "attacker_unaudited"),
        cost=_cost(game["cost"]),
        dummy_target=bool(dummy_target),
        resources=_resources(game),
        max_punishment=not_negative(game.get("max_punishment", "1"), "game.max_punishment"),
        auditors=_auditors(game["auditors"], names) if "auditors" in game else (),
        budget=not_negative(game["budget"], "game.budget") if "budget" in game else None,
        efforts=_efforts(targets),
    )
    _check_order(read.defender_audited, read.defender_unaudited, "harm the defender")
    _check_order(read.attacker_unaudited, read.attacker_audited, "help the attacker")
    return read


def _names(items: list[Fields], place: str, prefix: str) -> list[str]:
    names = [item.get("name", f"{prefix}{i}") for i, item in enumerate(items, 1)]
    for position, name in enumerate(names):
        if not isinstance(name, str) or not name:
            raise MalformedError(f"{place}[{position}]", "the name must be text, and not empty")
    expect(len(set(names)) == len(names), place, "two have the same name")
    return cast(list[str], names)


def _column(targets: list[Fields], key: str) -> list[mpq]:
    return rationals([target[key] for target in targets], lambda i: f"game.targets[{i}].{key}")


def _check_order(greater: Sequence[mpq], lesser: Sequence[mpq], effect: str) -> None:
    in_order = list(map(operator.ge, greater, lesser))
    if not all(in_order):
        raise MalformedError(f"game.targets[{in_order.index(False)}]", f"an audit cannot {effect}")


def _efforts(targets: list[Fields]) -> list[mpq]:
    if not any("effort" in target for target in targets):
        return []
    efforts = [
        not_negative(target.get("effort", ONE), f"game.targets[{position}].effort")
        for position, target in enumerate(targets)
    ]
    return efforts if set(efforts) != {ONE} else []


def _cost(value: object) -> list[mpq]:
    items = sequence(value, "game.cost", 1) if isinstance(value, list) else [value]
    limits.at_most(len(items), limits.MAX_COST_DEGREE, "game.cost", "coefficients")
    cost = [rational(item, "game.cost") for item in items]
    while len(cost) > 1 and not cost[-1]:
        cost.pop()
    return cost


def _resources(game: Fields) -> mpq | None:
    if "resources" not in game:
        return None if "auditors" in game or "budget" in game else ONE
    expect("auditors" not in game, "game.resources", "cannot be given together with auditors")
    return mpq(integer(game["resources"], "game.resources", 1, MAX_COUNT))


def _auditors(value: object, target_names: list[str]) -> list[Auditor]:
    listed = sequence(value, "game.auditors", 1)
    items = records(listed, "game.auditors", "", "name targets schedules count")
    names = _names(items, "game.auditors", "a")
    indices = {name: target for target, name in enumerate(target_names)}
    return [
        _auditor(item, name, indices, f"game.auditors[{position}]")
        for position, (item, name) in enumerate(zip(items, names, strict=True))
    ]


def _auditor(item: Fields, name: str, indices: Mapping[str, int], place: str) -> Auditor:
    has_schedules = "schedules" in item
    expect(has_schedules != ("targets" in item), place, "needs either targets or schedules")
    if has_schedules:
        schedules = [_targets(each, indices, place) for each in sequence(item["schedules"], place)]
    else:
        schedules = [(target,) for target in _targets(item["targets"], indices, place)]
    count = integer(item.get("count", 1), f"{place}.count", 1, MAX_COUNT)
    return Auditor(name, tuple(schedules), count, has_schedules)


def _targets(value: object, indices: Mapping[str, int], place: str) -> tuple[int, ...]:
    found = []
    for name in sequence(value, place):
        if not isinstance(name, str) or name not in indices:
            raise MalformedError(place, f"{shown(name)} is no target of the game")
        found.append(indices[name])
    expect(len(set(found)) == len(found), place, "names a target twice")
    return tuple(found)
