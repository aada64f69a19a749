"""Auditors as users write them, and their validation."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ..errors import InputError, shown
from .limits import MAX_RESOURCES
from .rationals import whole_number
from .targets import Place, index_of, items_of, read_people


@dataclass(frozen=True, init=False, slots=True, repr=False)
class Auditor:
    """Someone who, in a round, takes one of her `targets` or one of her `schedules`.

    She may skip any part of it. `count` is the number of such auditors.
    """

    __module__ = "exactaudit"

    name: str
    targets: tuple[str, ...] | None
    schedules: tuple[tuple[str, ...], ...] | None
    count: int

    def __init__(
        self,
        name: str,
        targets: Iterable[str] | None = None,
        schedules: Iterable[Iterable[str]] | None = None,
        count: object = 1,
    ) -> None:
        if not isinstance(name, str) or not name:
            raise InputError(f"the name of an auditor must be text, not {shown(name)}")
        owner = f"auditor {shown(name)}"
        if (targets is None) == (schedules is None):
            raise InputError(f"{owner}: needs either targets or schedules, and not both")
        own_targets = None if targets is None else _names(targets, f"{owner}, targets")
        own_schedules = None
        if schedules is not None:
            numbered = enumerate(items_of(schedules, f"{owner}, schedules", "schedules"), 1)
            own_schedules = tuple(_names(each, f"{owner}, schedule {i}") for i, each in numbered)
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "targets", own_targets)
        object.__setattr__(self, "schedules", own_schedules)
        object.__setattr__(self, "count", whole_number(count, f"{owner}, count", 1, MAX_RESOURCES))

    def __reduce__(self) -> tuple[type["Auditor"], tuple[object, ...]]:
        return Auditor, (self.name, self.targets, self.schedules, self.count)

    def __repr__(self) -> str:
        work = f"targets={self.targets!r}"
        if self.schedules is not None:
            work = f"schedules={self.schedules!r}"
        return f"Auditor({self.name!r}, {work}{f', count={self.count}' * (self.count != 1)})"


class IndexedAuditor(NamedTuple):
    """An auditor with targets as indices. A list of targets is held as schedules of one each."""

    name: str
    schedules: tuple[tuple[int, ...], ...]
    copies: int  # the user's `count`
    has_schedules: bool  # how she was written, so that she is saved in the same way


def _names(value: object, place: str) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for name in items_of(value, place, "names of targets"):
        if not isinstance(name, str):
            raise InputError(f"{place}: the name of a target must be text, not {shown(name)}")
        if name in names:
            raise InputError(f"{place}: {shown(name)} stands twice")
        names[str(name)] = None
    return tuple(names)


def auditor_position(index: int) -> str:
    return f"auditor {index + 1}"


def read_auditors(
    auditors: object, names: Sequence[str], place: Place = auditor_position
) -> tuple[IndexedAuditor, ...]:
    """Each is an `Auditor`, or a mapping with the same keys. `names` are the game's targets."""
    listed = items_of(auditors, "auditors", "auditors")
    if not listed:
        raise InputError("auditors: there are none; leave the list out for one free auditor")
    indices = {name: index for index, name in enumerate(names)}
    indexed = partial(_indexed, indices=indices)
    return read_people(listed, Auditor, indexed, place, initial="a", multiple="count")


def _indexed(auditor: Auditor, indices: Mapping[str, int]) -> IndexedAuditor:
    schedules = auditor.schedules or tuple((name,) for name in auditor.targets or ())
    numbered = tuple(
        tuple(index_of(name, indices, auditor.name) for name in schedule) for schedule in schedules
    )
    for listed in numbered if auditor.schedules else [numbered]:
        if len(set(listed)) < len(listed):
            raise InputError(f"{shown(auditor.name)} lists a target twice, in two Unicode forms")
    return IndexedAuditor(auditor.name, numbered, auditor.count, auditor.schedules is not None)


def named_auditor(auditor: IndexedAuditor, names: Sequence[str]) -> Auditor:
    schedules = [[names[target] for target in schedule] for schedule in auditor.schedules]
    if auditor.has_schedules:
        return Auditor(auditor.name, schedules=schedules, count=auditor.copies)
    return Auditor(auditor.name, targets=[name for (name,) in schedules], count=auditor.copies)
