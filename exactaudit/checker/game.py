"""The game, as the checker sees it (2.2). Targets and auditors are known by their index."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from itertools import chain
from typing import NamedTuple

from gmpy2 import mpq

from .errors import shown
from .memo import Memo

ZERO, ONE = mpq(0), mpq(1)


class Option(NamedTuple):
    """(2.3) One choice of the attacker. Targets with equal payoffs are the same option."""

    U: mpq
    delta: mpq
    B: mpq
    delta_D: mpq


ABSTENTION = Option(U=ZERO, delta=ONE, B=ZERO, delta_D=ZERO)


class Auditor(NamedTuple):
    """A list of targets is held as schedules of one target each."""

    name: str
    schedules: tuple[tuple[int, ...], ...]
    copies: int  # her `count`
    has_schedules: bool  # how the file gave her, which changes nothing that she can do


@dataclass(frozen=True, eq=False)
class Game:
    names: Sequence[str]
    defender_audited: Sequence[mpq]
    defender_unaudited: Sequence[mpq]
    attacker_audited: Sequence[mpq]
    attacker_unaudited: Sequence[mpq]
    cost: Sequence[mpq]  # c1, c2, ...; only a cost of zero ends in 0
    dummy_target: bool
    resources: mpq | None  # k; None with auditors, or where only a budget limits the audits
    max_punishment: mpq
    auditors: Sequence[Auditor]
    budget: mpq | None
    efforts: Sequence[mpq]  # one for each target, or none if all are 1

    def effort(self, target: int) -> mpq:
        return self.efforts[target] if self.efforts else ONE

    @cached_property
    def L(self) -> mpq:
        """The greatest attacker_audited."""
        return max(self.attacker_audited)

    @cached_property
    def options(self) -> Memo[int | None, Option]:
        """The option of each target, and of None, which is abstention."""
        return Memo(self._option)

    def _option(self, target: int | None) -> Option:
        """(2.3)"""
        if target is None:
            return ABSTENTION
        U, B = self.attacker_unaudited[target], self.defender_unaudited[target]
        return Option(U, U - self.attacker_audited[target], B, self.defender_audited[target] - B)

    @cached_property
    def holders(self) -> dict[int, list[tuple[int, int]]]:
        """For each target that may be audited: each auditor, and schedule of hers, that has it."""
        found: dict[int, list[tuple[int, int]]] = {}
        for auditor, each in enumerate(self.auditors):
            for position, schedule in enumerate(each.schedules):
                for target in schedule:
                    found.setdefault(target, []).append((auditor, position))
        return found

    def payoffs(self) -> Iterator[tuple[mpq, mpq, mpq, mpq]]:
        """The four payoffs of each target, in the order of the fields."""
        defender = self.defender_audited, self.defender_unaudited
        return zip(*defender, self.attacker_audited, self.attacker_unaudited, strict=True)

    def numbers(self) -> Iterator[mpq]:
        yield from chain.from_iterable(self.payoffs())
        yield from (*self.cost, self.max_punishment, self.budget or ZERO, *self.efforts)

    def label(self, target: int | None) -> str:
        return "abstention" if target is None else f"target {shown(self.names[target])}"

    def fingerprint(self) -> str:
        return self._fingerprint

    @cached_property
    def _fingerprint(self) -> str:
        """(2.4)"""
        lines = [f"{a!s} {b!s} {c!s} {d!s}" for a, b, c, d in self.payoffs()]
        k = "-" if self.resources is None else self.resources
        lines.append(_words(int(self.dummy_target), k, self.max_punishment, *self.cost))
        if self.budget is not None:
            lines.append(_words("budget", self.budget, *map(self.effort, range(len(self.names)))))
        for auditor in self.auditors:
            lines.append(_words("auditor", auditor.copies))
            schedules = sorted(sorted(schedule) for schedule in auditor.schedules)
            lines += [_words("schedule", *schedule) for schedule in schedules]
        return sha256("\n".join(lines).encode()).hexdigest()


def _words(*parts: object) -> str:
    return " ".join(map(str, parts))
