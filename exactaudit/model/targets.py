"""Targets and their four payoffs, as users write them, and their validation."""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple, Protocol, TypeVar

from gmpy2 import mpq

from ..errors import InputError, did_you_mean, shown, unknown_key
from .limits import MAX_TARGETS
from .rationals import not_negative, to_fraction, to_rational


class Payoffs(NamedTuple):
    """What each player gets when the target is attacked, before any punishment."""

    defender_audited: mpq
    defender_unaudited: mpq
    attacker_audited: mpq
    attacker_unaudited: mpq

    @property
    def delta(self) -> mpq:
        """What an audit takes from the attacker."""
        return self.attacker_unaudited - self.attacker_audited

    @property
    def delta_D(self) -> mpq:
        """What an audit brings the defender."""
        return self.defender_audited - self.defender_unaudited


PAYOFFS: tuple[str, ...] = Payoffs._fields


TARGET_KEYS = (*PAYOFFS, "name", "effort")
Place = Callable[[int], str]  # where the entry of a list with this index stands in the input


@dataclass(frozen=True, init=False, slots=True, repr=False)
class Target:
    """The payoffs when this target is attacked, before any punishment.

    `effort` is what one audit of it takes from the game's budget, if there is one.
    """

    __module__ = "exactaudit"

    defender_audited: Fraction
    defender_unaudited: Fraction
    attacker_audited: Fraction
    attacker_unaudited: Fraction
    name: str | None
    effort: Fraction

    def __init__(
        self,
        defender_audited: object,
        defender_unaudited: object,
        attacker_audited: object,
        attacker_unaudited: object,
        name: str | None = None,
        effort: object = 1,
    ) -> None:
        given = (defender_audited, defender_unaudited, attacker_audited, attacker_unaudited)
        owner = "" if name is None else f"target {shown(name)}, "
        for key, value in zip(PAYOFFS, given, strict=True):
            object.__setattr__(self, key, to_fraction(to_rational(value, owner + key)))
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "effort", to_fraction(not_negative(effort, owner + "effort")))

    def __reduce__(self) -> tuple[type["Target"], tuple[object, ...]]:
        return Target, tuple(getattr(self, field.name) for field in fields(self))

    def __repr__(self) -> str:
        keys = TARGET_KEYS if self.effort != 1 else TARGET_KEYS[:-1]
        return f"Target({', '.join(f'{key}={getattr(self, key)!r}' for key in keys)})"


class ExactTarget(NamedTuple):
    """A target whose numbers are read, and whose name is not yet checked."""

    name: object
    payoffs: Payoffs
    effort: mpq


def read_target(target: object, place: str) -> ExactTarget:
    if isinstance(target, Target):
        target = {key: getattr(target, key) for key in TARGET_KEYS}
    if not isinstance(target, Mapping):
        cause = "must be a Target or a mapping; exactaudit.load reads rows, arrays and DataFrames"
        raise InputError(f"{place}: {cause}")
    for key in target:
        if key not in TARGET_KEYS:
            raise InputError(f"{place}: {unknown_key(key, TARGET_KEYS)}")
    payoffs = Payoffs(*(to_rational(target.get(key), f"{place}, {key}") for key in PAYOFFS))
    effort = not_negative(target.get("effort", 1), f"{place}, effort")
    return ExactTarget(target.get("name"), payoffs, effort)


def check_size(targets: int) -> None:
    if not targets:
        raise InputError("targets: there are none, and a game needs at least one")
    if targets > MAX_TARGETS:
        raise InputError(f"targets: the game is past the limit of {MAX_TARGETS} targets")


def target_position(index: int) -> str:
    return f"target {index + 1}"


def checked_targets(
    names: Sequence[object], payoffs: Sequence[Payoffs], place: Place = target_position
) -> tuple[tuple[str, ...], tuple[Payoffs, ...]]:
    """Fill in missing names, and refuse what is no audit game."""
    check_size(len(payoffs))
    own_names = checked_names(names, place)
    for index, each in enumerate(payoffs):
        if cause := disorder(each, payoffs):
            raise InputError(f"{place(index)} ({shown(own_names[index])}): {cause}")
    return own_names, tuple(payoffs)


def checked_names(names: Sequence[object], place: Place) -> tuple[str, ...]:
    if set(map(type, names)) == {str} and all(names) and len(set(names)) == len(names):
        return tuple(map(str, names))  # the usual case, without a loop
    first_use: dict[str, int] = {}
    for index, given in enumerate(names):
        name = f"t{index + 1}" if given is None else given
        if not isinstance(name, str) or not name:
            raise InputError(f"{place(index)}: the name must be text, not {shown(name)}")
        if first_use.setdefault(name, index) != index:
            earlier = place(first_use[name])
            raise InputError(f"{place(index)}: duplicate name {shown(name)}, as at {earlier}")
    return tuple(first_use)


def disorder(payoffs: Payoffs, every: Sequence[Payoffs] = ()) -> str | None:
    """Why these are not the payoffs of an audit game. `every` target's may explain the mistake."""
    if payoffs.defender_audited < payoffs.defender_unaudited:
        high, low, effect = "defender_audited", "defender_unaudited", "harm the defender"
    elif payoffs.attacker_unaudited < payoffs.attacker_audited:
        high, low, effect = "attacker_unaudited", "attacker_audited", "help the attacker"
    else:
        return None
    first, second = (shown(str(getattr(payoffs, key))).strip("'") for key in (high, low))
    hint = ""
    if every and all(getattr(each, low) >= 0 for each in every):  # a swap would be another game
        hint = "; if these are losses or penalties, write them as negative numbers"
    elif every and all(getattr(each, high) <= getattr(each, low) for each in every):
        hint = "; no target has them in order, so the two columns look swapped"
    return f"{high} = {first} is less than {low} = {second}, but an audit cannot {effect}{hint}"


def index_of(name: str, indices: Mapping[str, int], owner: str) -> int:
    """The target that an auditor, an attacker or a setting lists."""
    own = as_spelt_among(name, indices)
    if own not in indices:
        hint = did_you_mean(name, indices)
        raise InputError(f"{shown(owner)} lists {shown(name)}, which is no target{hint}")
    return indices[own]


def composed(name: str) -> str:
    """Unicode has two ways to write an accented letter. This is the usual one, NFC."""
    return unicodedata.normalize("NFC", name)


def as_spelt_among(name: str, names: Collection[str]) -> str:
    """The one of `names` that differs from it at most in Unicode form, or else itself."""
    if name in names or not isinstance(name, str):
        return name
    forms = (unicodedata.normalize(form, name) for form in ("NFC", "NFD"))
    mixed = (each for each in names if composed(each) == composed(name))
    return next((each for each in forms if each in names), None) or next(mixed, name)


def listed_items(value: object) -> list[object] | None:
    """None unless the value is a list or its like. A set is put in a fixed order."""
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        return None
    return sorted(value, key=repr) if isinstance(value, set | frozenset) else list(value)


def items_of(value: object, place: str, what: str) -> list[object]:
    if (items := listed_items(value)) is None:
        raise InputError(f"{place}: must be a list of {what}, not {shown(value)}")
    return items


class _Named(Protocol):
    __dataclass_fields__: ClassVar[dict[str, Any]]

    @property
    def name(self) -> str: ...


Person = TypeVar("Person", bound=_Named)
Read = TypeVar("Read")


def read_people(
    listed: Sequence[object],
    kind: type[Person],
    read: Callable[[Person], Read],
    place: Place,
    *,
    initial: str,
    multiple: str,
) -> tuple[Read, ...]:
    """Auditors or attackers, each a `kind` or a mapping with its keys, and no name twice.

    One with no name gets the `initial` and a number. The key `multiple` stands for several alike.
    """
    keys = [field.name for field in fields(kind)]
    first_use: dict[str, int] = {}
    found = []
    for position, given in enumerate(listed):
        try:
            if isinstance(given, Mapping):
                for key in (key for key in given if key not in keys):
                    raise InputError(unknown_key(key, keys))
                given = kind(**{"name": f"{initial}{position + 1}", **given})
            if not isinstance(given, kind):
                cause = f"must be an {kind.__name__} or a mapping with its keys"
                raise InputError(f"{cause}, not {shown(given)}")
            if first_use.setdefault(given.name, position) != position:
                cause = f"duplicate name {shown(given.name)}, as at {place(first_use[given.name])}"
                raise InputError(f"{cause}; for several alike, give a {multiple}")
            found.append(read(given))
        except InputError as error:
            raise InputError(f"{place(position)}: {error}") from None
    return tuple(found)
