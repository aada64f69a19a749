"""Attackers as users write them, and their validation."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self

from gmpy2 import mpq

from ..errors import InputError, shown, unknown_key
from .limits import MAX_RESOURCES
from .rationals import not_negative, to_fraction, to_rational, truth, whole_number
from .read_only import ReadOnlyDict
from .targets import (
    PAYOFFS,
    Payoffs,
    Place,
    Target,
    as_spelt_among,
    disorder,
    index_of,
    items_of,
    read_people,
)

ATTACKER_KEYS = ("name", "weight", "attacks", "dummy_target", "targets")
OPEN_TARGET_KEYS = ("name", *PAYOFFS)


class OpenTarget(ReadOnlyDict[Any]):
    """A target that is open to an attacker: its "name", and the payoffs that differ for him."""

    def __new__(cls, name: str, *payoffs: Fraction | None, **by_key: Fraction | None) -> Self:
        """The payoffs come in the order of `PAYOFFS` or by key. None stands for the game's own."""
        given = dict(zip(PAYOFFS, payoffs, strict=False)) | by_key
        target = super().__new__(cls)
        own = {key: given[key] for key in PAYOFFS if given.get(key) is not None}
        dict.update(target, name=name, **own)
        return target

    def __init__(self, *arguments: object, **keywords: object) -> None:
        """Like a tuple, it is complete once it is made."""

    @property
    def name(self) -> str:
        return str(self["name"])

    def overrides(self) -> dict[str, Fraction]:
        return {key: self[key] for key in PAYOFFS if key in self}

    def payoffs(self, usual: Payoffs) -> Payoffs:
        return usual._replace(**{key: mpq(value) for key, value in self.overrides().items()})

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self.items()))

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (dict(self),)


@dataclass(frozen=True, init=False, slots=True, repr=False)
class Attacker:
    """One kind of offender. His `weight` is the probability of that kind, or a count of people.

    `attacks`, `dummy_target` and `targets` are the game's unless they are given. Each of `targets`
    is a name, or a mapping with a name and any of the four payoffs, which then hold for him.
    The attribute holds each as such a mapping, and `Game.targets_of` gives all his payoffs.
    """

    __module__ = "exactaudit"

    name: str
    weight: Fraction
    attacks: int | None
    dummy_target: bool | None
    targets: tuple[OpenTarget, ...] | None

    def __init__(
        self,
        name: str,
        weight: object = 1,
        attacks: object = None,
        dummy_target: bool | None = None,
        targets: Iterable[str | Mapping[str, object] | Target] | None = None,
    ) -> None:
        if not isinstance(name, str) or not name:
            raise InputError(f"the name of an attacker must be text, not {shown(name)}")
        owner = f"attacker {shown(name)}"
        if attacks is not None:
            attacks = read_attacks(attacks, f"{owner}, attacks")
        if dummy_target is not None:
            dummy_target = truth(dummy_target, f"{owner}, dummy_target")
        own_targets = None if targets is None else _open_targets(targets, owner)
        object.__setattr__(self, "name", str(name))
        object.__setattr__(self, "weight", to_fraction(not_negative(weight, f"{owner}, weight")))
        object.__setattr__(self, "attacks", attacks)
        object.__setattr__(self, "dummy_target", dummy_target)
        object.__setattr__(self, "targets", own_targets)

    def __reduce__(self) -> tuple[type["Attacker"], tuple[object, ...]]:
        document = {"weight": 1, **attacker_document(self)}
        return Attacker, tuple(document.get(key) for key in ATTACKER_KEYS)

    def __repr__(self) -> str:
        _, *stated = attacker_document(self).items()
        return f"Attacker({self.name!r}{''.join(f', {key}={value!r}' for key, value in stated)})"


def attacker_document(attacker: Attacker) -> dict[str, Any]:
    """The attacker as a game file has him. Settings that he takes from the game are left out."""
    document: dict[str, Any] = {"name": attacker.name}
    if attacker.weight != 1:
        document["weight"] = str(mpq(attacker.weight))
    if attacker.attacks is not None:
        document["attacks"] = attacker.attacks
    if attacker.dummy_target is not None:
        document["dummy_target"] = attacker.dummy_target
    if attacker.targets is not None:
        document["targets"] = [
            {"name": target.name} | {key: str(mpq(n)) for key, n in target.overrides().items()}
            for target in attacker.targets
        ]
    return document


def read_attacks(value: object, place: str) -> int:
    return whole_number(value, place, 1, MAX_RESOURCES)


def _open_targets(targets: object, owner: str) -> tuple[OpenTarget, ...]:
    found: dict[str, OpenTarget] = {}
    for position, given in enumerate(items_of(targets, f"{owner}, targets", "targets"), 1):
        target = _open_target(given, f"{owner}, target {position}")
        if found.setdefault(target.name, target) is not target:
            raise InputError(f"{owner}, targets: {shown(target.name)} stands twice")
    return tuple(found.values())


def _open_target(given: object, place: str) -> OpenTarget:
    if isinstance(given, str):
        given = {"name": given}
    elif isinstance(given, Target):
        given = {key: getattr(given, key) for key in OPEN_TARGET_KEYS}
    if not isinstance(given, Mapping):
        raise InputError(f"{place}: must be a name, or a mapping with one, not {shown(given)}")
    for key in given:
        if key not in OPEN_TARGET_KEYS:
            raise InputError(f"{place}: {unknown_key(key, OPEN_TARGET_KEYS)}")
    name = given.get("name")
    if not isinstance(name, str):
        raise InputError(f"{place}: the name of a target must be text, not {shown(name)}")
    stated = [key for key in PAYOFFS if key in given]
    overrides = {key: to_fraction(to_rational(given[key], f"{place}, {key}")) for key in stated}
    return OpenTarget(str(name), **overrides)


def attacker_index(names: Sequence[str], name: object, place: str = "attacker") -> int:
    name = as_spelt_among(name, names) if isinstance(name, str) else name
    if name not in names:
        cause = f"{shown(name)} is no attacker of the game, which has {shown(list(names), 120)}"
        raise InputError(f"{place}: {cause}")
    return names.index(name)


def attacker_position(index: int) -> str:
    return f"attacker {index + 1}"


def read_attackers(
    attackers: object, payoffs: Mapping[str, Payoffs], place: Place = attacker_position
) -> tuple[Attacker, ...]:
    """Each is an `Attacker`, or a mapping with the same keys. `payoffs` are the game's, by name."""
    listed = items_of(attackers, "attackers", "attackers")
    if not listed:
        raise InputError("attackers: there are none; leave the list out for one attacker")
    indices = {name: index for index, name in enumerate(payoffs)}

    def checked(attacker: Attacker) -> Attacker:
        if any(target.name not in indices for target in attacker.targets or ()):
            own = [{**t, "name": as_spelt_among(t.name, indices)} for t in attacker.targets or ()]
            attacker = replace(attacker, targets=own)  # type: ignore[arg-type]
        for target in attacker.targets or ():
            index_of(target.name, indices, attacker.name)
            if fault := disorder(target.payoffs(payoffs[target.name])):
                raise InputError(f"for {shown(attacker.name)} at {shown(target.name)}, {fault}")
        return attacker

    return read_people(listed, Attacker, checked, place, initial="k", multiple="weight")


def check_attacks(
    attackers: Sequence[Attacker], attacks: int, dummy_target: bool, targets: int, place: Place
) -> None:
    """Refuse an attacker who may not abstain and has fewer open targets than attacks.

    `attacks`, `dummy_target` and the number of `targets` are the game's, and serve as defaults.
    """
    for position, attacker in enumerate(attackers or [USUAL_ATTACKER]):
        may_abstain = dummy_target if attacker.dummy_target is None else attacker.dummy_target
        needed = attacker.attacks or attacks
        available = targets if attacker.targets is None else len(attacker.targets)
        if needed > available and not may_abstain:
            who = f"{place(position)}: {shown(attacker.name)}" if attackers else "attacks: he"
            raise InputError(
                f"{who} must attack {needed} different target{'s' * (needed != 1)}, but has "
                f"{available} to choose from; with dummy_target he may attack fewer"
            )


USUAL_ATTACKER = Attacker("attacker")  # the attacker of a game that lists none
