"""The numbers of a game that a grid can run over, known by name."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from ...errors import InputError, close_match, shown, unknown_key
from ...model.auditors import Auditor
from ...model.game import Game, model_of, target_index
from ...model.limits import MAX_COST_DEGREE
from ...model.targets import PAYOFFS

SETTINGS = ("cost", "max_punishment", "resources", "budget", "punishment")
OF_A_TARGET = (*PAYOFFS, "effort")
_COEFFICIENT = re.compile(r"cost\.([0-9]{1,9})")


class Parameter(NamedTuple):
    """`changed` gives the game at a value, and raises InputError if that game is illegal."""

    name: str
    changed: Callable[[Fraction], Game]
    is_whole: bool = False

    @property
    def fixes_punishment(self) -> bool:
        return self.name == "punishment"


def parameter_of(game: Game, name: object) -> Parameter:
    if not isinstance(name, str):
        raise InputError(f"over: must be the name of a number of the game, not {shown(name)}")
    owner, dot, key = name.rpartition(".")
    key = key.replace("-", "_")
    if power := _COEFFICIENT.fullmatch(name):
        return _coefficient(game, name, int(power[1]))
    if not dot:
        return _setting(game, key)
    if key == "count":
        return _count(game, owner)
    if key not in OF_A_TARGET:
        raise InputError(f"over: {unknown_key(key, (*OF_A_TARGET, 'count'))}")
    target_index(model_of(game), owner, "over")
    if key == "effort" and game.budget is None:
        raise InputError("over: an effort matters only under a budget, and the game has none")
    return Parameter(f"{owner}.{key}", lambda value: game.replace_target(owner, **{key: value}))


def _setting(game: Game, key: str) -> Parameter:
    if key in OF_A_TARGET or key in game.names:
        example = f"{game.names[0]}.{key}" if key in OF_A_TARGET else f"{key}.{OF_A_TARGET[1]}"
        raise InputError(f"over: name a target and one of its numbers, as in {shown(example, 80)}")
    if key not in SETTINGS:
        raise InputError(f"over: {unknown_key(key, SETTINGS)}")
    if key == "cost":
        return _coefficient(game, key, 1)
    if key == "punishment":
        return Parameter(key, lambda value: game)
    if key == "resources" and game.auditors:
        example = shown(f"{game.auditors[0].name}.count", 80)
        raise InputError(f"over: this game has auditors in place of resources; try {example}")
    return Parameter(key, lambda value: game.replace(**{key: value}), is_whole=key == "resources")


def _coefficient(game: Game, name: str, power: int) -> Parameter:
    if not 1 <= power <= MAX_COST_DEGREE:
        raise InputError(f"over: the cost has powers of x from 1 to {MAX_COST_DEGREE}, not {power}")
    cost = [*game.cost, *[Fraction(0)] * (power - len(game.cost))]
    return Parameter(
        name, lambda value: game.replace(cost=[*cost[: power - 1], value, *cost[power:]])
    )


def _count(game: Game, name: str) -> Parameter:
    auditors = game.auditors or ()
    names = [auditor.name for auditor in auditors]
    if name not in names:
        close = close_match(name, names)
        hint = f"; did you mean {shown(close)}?" if close else ""
        raise InputError(f"over: {shown(name)} is no auditor of the game{hint}")

    def changed(count: Fraction) -> Game:
        staff = list(auditors)
        own = staff[names.index(name)]
        staff[names.index(name)] = Auditor(name, own.targets, own.schedules, count)
        return game.replace(auditors=staff)

    return Parameter(f"{name}.count", changed, is_whole=True)
