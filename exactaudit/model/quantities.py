"""What a sweep can vary: a named parameter, or one of the game's own numbers."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..errors import InputError, did_you_mean, shown, unknown_key
from .limits import MAX_COST_DEGREE
from .model import RATES, Model
from .parameters import GREEK_LETTERS, Parameters
from .slots import Slot
from .targets import PAYOFFS, as_spelt_among, composed

SETTINGS = ("cost", "max_punishment", "resources", "budget", "punishment", *RATES, "attacks")
OF_A_TARGET = (*PAYOFFS, "effort", *RATES)
OF_AN_ATTACKER = ("weight", "attacks")
_COEFFICIENT = re.compile(r"cost\.([0-9]{1,9})")

# How a paper would call each number: in words, and by its letter in formulas.
_CALLED = {
    "cost": ("cost", "a"),
    "max_punishment": ("largest punishment", "X"),
    "resources": ("resources", "k"),
    "budget": ("budget", "b"),
    "punishment": ("fixed punishment", "x_0"),
    "fine_rate": ("fine rate", "f"),
    "revenue": ("revenue", "r"),
    "audit_cost": ("audit cost", "c"),
    "effort": ("effort", "e"),
    "weight": ("weight", "w"),
    "attacks": ("number of attacks", "m"),
    "count": ("count", "n"),
    "defender_audited": ("defender's audited payoff", "t"),
    "defender_unaudited": ("defender's unaudited payoff", "t"),
    "attacker_audited": ("attacker's audited payoff", "t"),
    "attacker_unaudited": ("attacker's unaudited payoff", "t"),
}


class Quantity(NamedTuple):
    """`name` is what the user calls it, and `symbol` what formulas do.

    A named parameter has no `key`. Any other quantity is written into its `slots`, and a fixed
    punishment has none.
    """

    name: str
    symbol: str
    key: str | None = None
    slots: tuple[Slot, ...] = ()
    owner: str | None = None  # the name of its target or auditor
    attacker: str | None = None

    @property
    def is_whole(self) -> bool:
        return self.key in ("resources", "count", "attacks")

    @property
    def fixes_punishment(self) -> bool:
        return self.key == "punishment"

    @property
    def is_linear_cost(self) -> bool:
        return self.slots == (Slot("cost", power=1),)

    @property
    def heading(self) -> str:
        """The symbol as mathematics."""
        return f"${symbol_latex(self.symbol)}$"

    def in_words(self, named: Callable[[str], str]) -> str:
        """Such as "effort $e$ of Travel". `named` writes a name so that it stays text."""
        if self.key is None:
            return f"parameter {self.heading}"
        is_higher_term = self.key == "cost" and not self.is_linear_cost
        parts = ["cost coefficient" if is_higher_term else _CALLED[self.key][0], self.heading]
        if self.owner is not None:
            parts.append(f"{'at' if self.key in PAYOFFS else 'of'} {named(self.owner)}")
        if self.attacker is not None:
            parts.append(f"{'for' if self.key in PAYOFFS else 'of'} {named(self.attacker)}")
        return " ".join(parts)


def symbol_latex(symbol: str) -> str:
    """As a paper would set it: "q1" and "q_1" have a subscript, and "alpha" is a Greek letter."""

    def word(letters: str) -> str:
        if (name := GREEK_LETTERS.get(letters, letters)) in GREEK_LETTERS.values():
            return f"\\{name}"
        if len(letters) == 1 or letters.isdigit():
            return letters
        return r"\mathit{" + letters.replace("_", r"\_") + "}"

    if parts := re.fullmatch(r"([^\W\d_]+)(?:_([^\W_]+)|([0-9]+))", symbol):
        return f"{word(parts[1])}_{{{word(parts[2] or parts[3])}}}"
    return word(symbol)


def quantities_of(model: Model, parameters: Parameters, over: object) -> tuple[Quantity, ...]:
    """From one name, or a list of one or two."""
    names = over if isinstance(over, list | tuple) else [over]
    if len(names) not in (1, 2):
        raise InputError(f"over: takes one number, or two for a map, not {len(names)}")
    quantities = [_quantity(model, parameters, name) for name in names]
    first, last = quantities[0], quantities[-1]
    if len(names) > 1 and (first.name == last.name or set(first.slots) & set(last.slots)):
        raise InputError(f"over: {shown(first.name)} and {shown(last.name)} set the same number")
    overwritten = {slot for quantity in quantities for slot in quantity.slots}
    kept = tuple(item for item in parameters.formulas if item[0] not in overwritten)
    taken = {name for name, _ in parameters.values}
    for index, quantity in enumerate(quantities):
        if quantity.key is None:
            parameters._replace(formulas=kept).require_used(quantity.name, "over")
            continue
        spares = (f"{letter}{number}" for number in ("", *range(1, 99)) for letter in "ts")
        symbol = next(each for each in (quantity.symbol, *spares) if each not in taken)
        quantities[index] = quantity._replace(symbol=symbol)
        taken.add(symbol)
    return tuple(quantities)


def _quantity(model: Model, parameters: Parameters, name: object) -> Quantity:
    name = str(name) if getattr(name, "is_Symbol", False) else name
    if not isinstance(name, str):
        raise InputError(f"over: must be the name of a number of the game, not {shown(name)}")
    named = [each for each, _ in parameters.values]
    if name in named:
        return Quantity(name, name)
    if power := _COEFFICIENT.fullmatch(name):
        return _coefficient(name, int(power[1]))
    owner, dot, key = name.rpartition(".")
    key = key.replace("-", "_")
    if not dot:
        return _setting(model, key, named)
    if key not in (known := (*OF_A_TARGET, *OF_AN_ATTACKER, "count")):
        raise InputError(f"over: {unknown_key(key, known)}")
    people = [*(each.name for each in model.attackers), *(each.name for each in model.auditors)]
    owner = as_spelt_among(owner, [*model.names, *people])
    found = Quantity(f"{owner}.{key}", _CALLED[key][1], key)
    if key == "count":
        auditor = _index(owner, [each.name for each in model.auditors], "auditor")
        return found._replace(slots=(Slot(key, auditor=auditor),), owner=owner)
    if key in OF_AN_ATTACKER:
        attacker = _index(owner, [each.name for each in model.attackers], "attacker")
        return found._replace(slots=(Slot(key, attacker=attacker),), attacker=owner)
    if key in PAYOFFS and owner not in model.names and (own := _own(model, found, owner, key)):
        return own
    target = _index(owner, model.names, "target")
    if key == "effort" and model.budget is None:
        raise InputError("over: an effort matters only under a budget, and the game has none")
    return found._replace(slots=(Slot(key, target),), owner=owner)


def _setting(model: Model, key: str, parameters: Sequence[str]) -> Quantity:
    if key not in SETTINGS and (key in OF_A_TARGET or key in model.names):
        example = f"{model.names[0]}.{key}" if key in OF_A_TARGET else f"{key}.{OF_A_TARGET[1]}"
        raise InputError(f"over: name a target and one of its numbers, as in {shown(example, 80)}")
    if key == "weight" and model.attackers:
        example = f"{model.attackers[0].name}.weight"
        raise InputError(f"over: name the attacker, as in {shown(example, 80)}")
    if key not in SETTINGS:
        raise InputError(f"over: {unknown_key(key, (*parameters, *SETTINGS))}")
    if key == "resources" and model.auditors:
        example = shown(f"{model.auditors[0].name}.count", 80)
        raise InputError(f"over: this game has auditors in place of resources; try {example}")
    if key == "cost":
        return _coefficient(key, 1)
    targets = range(len(model.names)) if key in RATES else [None] * (key != "punishment")
    return Quantity(key, _CALLED[key][1], key, tuple(Slot(key, target) for target in targets))


def _coefficient(name: str, power: int) -> Quantity:
    if not 1 <= power <= MAX_COST_DEGREE:
        raise InputError(f"over: the cost has powers of x from 1 to {MAX_COST_DEGREE}, not {power}")
    return Quantity(name, "a" if power == 1 else f"c_{power}", "cost", (Slot("cost", power=power),))


def _index(name: str, names: Sequence[str], role: str) -> int:
    if name not in names:
        hint = did_you_mean(name, names)
        raise InputError(f"over: {shown(name)} is no {role} of the game{hint}")
    return names.index(name)


def _own(model: Model, payoff: Quantity, owner: str, key: str) -> Quantity | None:
    """The payoff of ATTACKER or ATTACKER.TARGET, if the owner is such. Names may hold dots."""
    for index, attacker in sorted(enumerate(model.attackers), key=lambda each: -len(each[1].name)):
        start = f"{composed(attacker.name)}."
        if owner != attacker.name and not composed(owner).startswith(start):
            continue
        targets = list(model.names)
        if attacker.targets is not None:
            targets = [each.name for each in attacker.targets]
        target = None if owner == attacker.name else composed(owner).removeprefix(start)
        if target is not None:
            target = as_spelt_among(target, model.names)
            if model.names[_index(target, model.names, "target")] not in targets:
                raise InputError(f"over: {shown(target)} is not open to {shown(attacker.name)}")
            targets = [target]
        slots = tuple(Slot(key, model.names.index(name), index) for name in targets)
        return payoff._replace(slots=slots, owner=target, attacker=attacker.name)
    return None
