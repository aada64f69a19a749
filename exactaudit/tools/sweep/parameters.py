"""The numbers of a game that a grid can run over, known by name."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ...errors import InputError, did_you_mean, shown, unknown_key
from ...model.attackers import Attacker, attacker_document
from ...model.auditors import Auditor
from ...model.limits import MAX_COST_DEGREE
from ...model.model import RATES, target_index
from ...model.targets import PAYOFFS
from ..game import Game, model_of

SETTINGS = ("cost", "max_punishment", "resources", "budget", "punishment", *RATES, "attacks")
OF_A_TARGET = (*PAYOFFS, "effort", *RATES)
OF_AN_ATTACKER = ("weight", "attacks")
_COEFFICIENT = re.compile(r"cost\.([0-9]{1,9})")

# How a paper would call each number: in words, and by the symbol that it has there.
_CALLED = {
    "cost": ("cost", "a"),
    "max_punishment": ("largest punishment", ""),
    "resources": ("resources", "k"),
    "punishment": ("fixed punishment", "x"),
    "attacks": ("number of attacks", ""),
    "defender_audited": ("payoff", "U^a_D"),
    "defender_unaudited": ("payoff", "U^u_D"),
    "attacker_audited": ("payoff", "U^a_A"),
    "attacker_unaudited": ("payoff", "U^u_A"),
}


class Parameter(NamedTuple):
    """One number of the game. With no `target`, a rate or an attacker's payoff is set for all."""

    name: str
    key: str
    target: str | None = None
    attacker: str | None = None
    auditor: str | None = None
    power: int = 0  # of x, for a coefficient of the cost

    @property
    def is_whole(self) -> bool:
        return self.key in ("resources", "count", "attacks")

    @property
    def fixes_punishment(self) -> bool:
        return self.key == "punishment"

    @property
    def _called(self) -> tuple[str, str]:
        if self.power > 1:
            return "cost coefficient", f"c_{{{self.power}}}"
        return _CALLED.get(self.key, (self.key.replace("_", " "), ""))

    @property
    def heading(self) -> str:
        """For a narrow column: the symbol, or else the words."""
        words, symbol = self._called
        return f"${symbol}$" if symbol else words

    def in_words(self, named: Callable[[str], str]) -> str:
        """Such as "payoff $U^u_D$ of Travel". `named` writes a name so that it stays text."""
        words, symbol = self._called
        parts = [words, f"${symbol}$"] if symbol else [words]
        if (owner := self.target or self.auditor) is not None:
            parts.append(f"of {named(owner)}")
        if self.attacker is not None:
            parts.append(f"{'for' if self.key in PAYOFFS else 'of'} {named(self.attacker)}")
        return " ".join(parts)

    def overlaps(self, other: "Parameter") -> bool:
        """Whether the two would set the same number."""
        alike = self._replace(name="", target=None) == other._replace(name="", target=None)
        return alike and (self.target == other.target or None in (self.target, other.target))

    def changed(self, game: Game, value: Fraction) -> Game:
        """Raises InputError if the game is illegal with this value."""
        if self.fixes_punishment:
            return game
        if self.power:
            cost = [*game.cost, *[Fraction(0)] * (self.power - len(game.cost))]
            cost[self.power - 1] = value
            return game.replace(cost=cost)
        if self.auditor is not None:
            auditors = [self._staffed(each, value) for each in game.auditors or ()]
            return game.replace(auditors=auditors)
        if self.attacker is not None:
            attackers = [self._attacking(game, each, value) for each in game.attackers or ()]
            return game.replace(attackers=attackers)
        if self.target is not None:
            return game.replace_target(self.target, **{self.key: value})
        return game.replace(**{self.key: value})

    def _staffed(self, auditor: Auditor, count: Fraction) -> Auditor:
        if auditor.name != self.auditor:
            return auditor
        return Auditor(auditor.name, auditor.targets, auditor.schedules, count)

    def _attacking(self, game: Game, attacker: Attacker, value: Fraction) -> Attacker:
        if attacker.name != self.attacker:
            return attacker
        document = attacker_document(attacker)
        if self.key in OF_AN_ATTACKER:
            document[self.key] = value
        else:
            for target in document.setdefault("targets", [{"name": name} for name in game.names]):
                if self.target in (None, target["name"]):
                    target[self.key] = value
        return Attacker(**document)


def parameters_of(game: Game, over: object) -> tuple[Parameter, ...]:
    """From one name, or a list of one or two."""
    if not isinstance(over, list | tuple):
        return (parameter_of(game, over),)
    if len(over) not in (1, 2):
        raise InputError(f"over: takes one number, or two for a map, not {len(over)}")
    first, *others = parameters = tuple(parameter_of(game, name) for name in over)
    if others and first.overlaps(others[0]):
        raise InputError(
            f"over: {shown(first.name)} and {shown(others[0].name)} set the same number"
        )
    return parameters


def parameter_of(game: Game, name: object) -> Parameter:
    if not isinstance(name, str):
        raise InputError(f"over: must be the name of a number of the game, not {shown(name)}")
    if power := _COEFFICIENT.fullmatch(name):
        return _coefficient(name, int(power[1]))
    owner, dot, key = name.rpartition(".")
    key = key.replace("-", "_")
    if not dot:
        return _setting(game, key)
    name, attackers = f"{owner}.{key}", game.attackers or ()
    if key == "count":
        return Parameter(name, key, auditor=_one_of(owner, game.auditors or (), "auditor"))
    if key in OF_AN_ATTACKER:
        return Parameter(name, key, attacker=_one_of(owner, attackers, "attacker"))
    if key not in OF_A_TARGET:
        raise InputError(f"over: {unknown_key(key, (*OF_A_TARGET, *OF_AN_ATTACKER, 'count'))}")
    if key in PAYOFFS and owner not in game.names and (own := _payoff(game, name, owner, key)):
        return own
    target_index(model_of(game), owner, "over")
    if key == "effort" and game.budget is None:
        raise InputError("over: an effort matters only under a budget, and the game has none")
    return Parameter(name, key, target=owner)


def _setting(game: Game, key: str) -> Parameter:
    if key not in SETTINGS and (key in OF_A_TARGET or key in game.names):
        example = f"{game.names[0]}.{key}" if key in OF_A_TARGET else f"{key}.{OF_A_TARGET[1]}"
        raise InputError(f"over: name a target and one of its numbers, as in {shown(example, 80)}")
    if key == "weight" and game.attackers:
        example = f"{game.attackers[0].name}.weight"
        raise InputError(f"over: name the attacker, as in {shown(example, 80)}")
    if key not in SETTINGS:
        raise InputError(f"over: {unknown_key(key, SETTINGS)}")
    if key == "resources" and game.auditors:
        example = shown(f"{game.auditors[0].name}.count", 80)
        raise InputError(f"over: this game has auditors in place of resources; try {example}")
    return _coefficient(key, 1) if key == "cost" else Parameter(key, key)


def _coefficient(name: str, power: int) -> Parameter:
    if not 1 <= power <= MAX_COST_DEGREE:
        raise InputError(f"over: the cost has powers of x from 1 to {MAX_COST_DEGREE}, not {power}")
    return Parameter(name, "cost", power=power)


def _one_of(name: str, people: Sequence[Attacker | Auditor], role: str) -> str:
    names = [each.name for each in people]
    if name not in names:
        hint = did_you_mean(name, names)
        raise InputError(f"over: {shown(name)} is no {role} of the game{hint}")
    return name


def _payoff(game: Game, name: str, owner: str, key: str) -> Parameter | None:
    """Of ATTACKER or ATTACKER.TARGET, if the owner is such. Names may hold dots themselves."""
    for attacker in sorted(game.attackers or (), key=lambda each: -len(each.name)):
        if owner == attacker.name:
            return Parameter(name, key, attacker=owner)
        if owner.startswith(f"{attacker.name}."):
            target = owner[len(attacker.name) + 1 :]
            target_index(model_of(game), target, "over")
            if attacker.targets is not None and all(t.name != target for t in attacker.targets):
                raise InputError(f"over: {shown(target)} is not open to {shown(attacker.name)}")
            return Parameter(name, key, target, attacker.name)
    return None
