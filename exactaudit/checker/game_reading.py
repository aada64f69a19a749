"""Reading the game in a result or a policy (2.2), (G1.1)."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import cast

from gmpy2 import mpq

from . import limits
from .errors import MalformedError, expect, shown
from .game import ONE, RATES, Attacker, Auditor, Game, Option
from .reading import (
    Fields,
    fields,
    integer,
    mapping,
    not_negative,
    rational,
    rationals,
    records,
    sequence,
)

PAYOFFS = "defender_audited defender_unaudited attacker_audited attacker_unaudited"
SETTINGS = "dummy_target resources max_punishment"
GENERAL_KEYS = (*RATES, "attacks", "attackers")
MAX_COUNT = 10**9  # of resources, of one auditor, or of attacks


def read_game(value: object, offices: bool = True) -> Game:
    """(2.2) Read a basic game. Format 1 has no `offices`: no auditors, budget or efforts."""
    optional = f"{SETTINGS} auditors budget" if offices else SETTINGS
    game = fields(value, "game", "targets cost", optional)
    listed = sequence(game["targets"], "game.targets", 1)
    limits.at_most(len(listed), limits.MAX_TARGETS, "game.targets", "targets")
    targets = records(listed, "game.targets", PAYOFFS, "name effort" if offices else "name")
    names = _names(targets, "game.targets", "t")
    dummy_target = _flag(game.get("dummy_target", False), "game.dummy_target")
    read = Game(
        names=names,
        defender_audited=_column(targets, "defender_audited"),
        defender_unaudited=_column(targets, "defender_unaudited"),
        attacker_audited=_column(targets, "attacker_audited"),
        attacker_unaudited=_column(targets, "attacker_unaudited"),
        cost=_cost(game["cost"]),
        dummy_target=dummy_target,
        resources=_resources(game),
        max_punishment=not_negative(game.get("max_punishment", "1"), "game.max_punishment"),
        auditors=_auditors(game["auditors"], names) if "auditors" in game else (),
        budget=not_negative(game["budget"], "game.budget") if "budget" in game else None,
        efforts=_efforts(targets),
    )
    _check_order(read.defender_audited, read.defender_unaudited, "harm the defender")
    _check_order(read.attacker_unaudited, read.attacker_audited, "help the attacker")
    return read


def _flag(value: object, place: str) -> bool:
    expect(isinstance(value, bool), place, "must be true or false")
    return bool(value)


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
        schedules = [
            read_targets(each, indices, place) for each in sequence(item["schedules"], place)
        ]
    else:
        schedules = [(target,) for target in read_targets(item["targets"], indices, place)]
    count = integer(item.get("count", 1), f"{place}.count", 1, MAX_COUNT)
    return Auditor(name, tuple(schedules), count, has_schedules)


def read_targets(value: object, indices: Mapping[str, int], place: str) -> tuple[int, ...]:
    """A list of distinct names, as their indices."""
    found = []
    for name in sequence(value, place):
        if not isinstance(name, str) or name not in indices:
            raise MalformedError(place, f"{shown(name)} is no target of the game")
        found.append(indices[name])
    expect(len(set(found)) == len(found), place, "names a target twice")
    return tuple(found)


def read_general_game(value: object) -> Game:
    """(G1.1) Read a game of format 3, which may be general."""
    stated = mapping(value, "game")
    game = read_game({key: item for key, item in stated.items() if key not in GENERAL_KEYS})
    rates = {key: _rates(game, key, stated[key]) for key in RATES if key in stated}
    game = replace(
        game,
        rates={key: column for key, column in rates.items() if set(column) != {RATES[key]}},
        attacks=integer(stated.get("attacks", 1), "game.attacks", 1, MAX_COUNT),
    )
    if "attackers" in stated:
        game = replace(game, listed_attackers=_attackers(game, stated["attackers"]))
    for attacker in game.attackers:
        can_attack = attacker.may_abstain or attacker.attacks <= len(attacker.options)
        expect(can_attack, "game", f"{shown(attacker.name)} has more attacks than targets")
    return game


def _rates(game: Game, key: str, value: object) -> list[mpq]:
    """Read one of `RATES`, given as one number or by name, into a value for each target."""
    place, read = f"game.{key}", rational if key == "revenue" else not_negative
    if not isinstance(value, dict):
        return [read(value, place)] * len(game.names)
    column = [RATES[key]] * len(game.names)
    for name, target in zip(value, read_targets(list(value), game.indices, place), strict=True):
        column[target] = read(value[name], f"{place}[{shown(name)}]")
    return column


def _attackers(game: Game, value: object) -> list[Attacker]:
    listed = sequence(value, "game.attackers", 1)
    items = records(listed, "game.attackers", "name", "weight attacks dummy_target targets")
    attackers: list[Attacker] = []
    pairs = 0
    for item, name in zip(items, _names(items, "game.attackers", ""), strict=True):
        place, options = f"game.attackers[{len(attackers)}]", game.usual_attacker.options
        if "targets" in item:
            options = _open_targets(game, item["targets"], f"{place}.targets")
        pairs += len(options)
        limits.at_most(pairs, limits.MAX_TARGETS, "game.attackers", "open targets")
        weight = not_negative(item.get("weight", ONE), f"{place}.weight")
        attacks = integer(item.get("attacks", game.attacks), f"{place}.attacks", 1, MAX_COUNT)
        may_abstain = _flag(item.get("dummy_target", game.dummy_target), f"{place}.dummy_target")
        attackers.append(Attacker(name, weight, attacks, may_abstain, options))
    return attackers


def _open_targets(game: Game, value: object, place: str) -> dict[int, Option]:
    items = records(value, place, "name", PAYOFFS)
    targets = read_targets([item["name"] for item in items], game.indices, place)
    options = {}
    for position, (item, target) in enumerate(zip(items, targets, strict=True)):
        usual = zip(PAYOFFS.split(), game.options[target].payoffs(), strict=True)
        hers_audited, B, his_audited, U = (
            rational(item.get(key, payoff), f"{place}[{position}].{key}") for key, payoff in usual
        )
        expect(hers_audited >= B, f"{place}[{position}]", "an audit cannot harm the defender")
        expect(his_audited <= U, f"{place}[{position}]", "an audit cannot help the attacker")
        options[target] = Option(U, U - his_audited, B, hers_audited - B)
    return options
