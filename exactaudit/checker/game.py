"""The game, as the checker sees it (2.2), (G1.1). Targets and auditors go by their indices."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from itertools import chain
from typing import NamedTuple

from gmpy2 import mpq

from .errors import shown
from .memo import Memo

ZERO, ONE = mpq(0), mpq(1)
RATES = {"fine_rate": ONE, "revenue": ZERO, "audit_cost": ZERO}  # with their defaults


class Option(NamedTuple):
    """(2.3) One choice of the attacker. Targets with equal payoffs are the same option."""

    U: mpq
    delta: mpq
    B: mpq
    delta_D: mpq

    def payoffs(self) -> tuple[mpq, mpq, mpq, mpq]:
        """The four payoffs, in the order of the fields of `Game`."""
        return self.B + self.delta_D, self.B, self.U - self.delta, self.U


ABSTENTION = Option(U=ZERO, delta=ONE, B=ZERO, delta_D=ZERO)


class Auditor(NamedTuple):
    """An auditor. One who was given a list of targets has a schedule for each single target."""

    name: str
    schedules: tuple[tuple[int, ...], ...]
    copies: int  # her `count`
    has_schedules: bool  # whether the file says `schedules`; it changes nothing that she can do


class Attacker(NamedTuple):
    """(G1.1) An attacker, with every setting that he takes from the game filled in."""

    name: str
    weight: mpq
    attacks: int
    may_abstain: bool
    options: Mapping[int, Option]  # for each target that is open to him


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
    rates: Mapping[str, Sequence[mpq]] = field(default_factory=dict)  # those not at their default
    attacks: int = 1
    listed_attackers: Sequence[Attacker] = ()  # none if the game has no such key

    def rate(self, key: str, target: int) -> mpq:
        """The target's value of one of `RATES`."""
        return self.rates[key][target] if key in self.rates else RATES[key]

    @cached_property
    def attackers(self) -> Sequence[Attacker]:
        """(G1.1) The listed attackers, or else the usual one."""
        return self.listed_attackers or [self.usual_attacker]

    @cached_property
    def usual_attacker(self) -> Attacker:
        """(G1.1) The attacker who takes all his settings and payoffs from the game."""
        options = {target: self.options[target] for target in range(len(self.names))}
        return Attacker("attacker", ONE, self.attacks, self.dummy_target, options)

    @cached_property
    def has_basic_attacker(self) -> bool:
        """(G1.4) Whether the only attacker is that of formats 1 and 2, whatever his name."""
        if not self.listed_attackers:
            return self.attacks == 1
        first, *others = self.listed_attackers
        return not others and first == self.usual_attacker._replace(name=first.name, attacks=1)

    @cached_property
    def indices(self) -> dict[str, int]:
        """The index of each target, by name."""
        return {name: target for target, name in enumerate(self.names)}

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
        """(2.3) The option of a target, or of abstention."""
        if target is None:
            return ABSTENTION
        U, B = self.attacker_unaudited[target], self.defender_unaudited[target]
        return Option(U, U - self.attacker_audited[target], B, self.defender_audited[target] - B)

    @cached_property
    def holders(self) -> dict[int, list[tuple[int, int]]]:
        """For each auditable target, the schedules that hold it, as (auditor, position)."""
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
        yield from chain.from_iterable(self.rates.values())
        for attacker in self.listed_attackers:
            yield from chain([attacker.weight], *attacker.options.values())

    def label(self, target: int | None) -> str:
        return "abstention" if target is None else f"target {shown(self.names[target])}"

    def fingerprint(self) -> str:
        return self._fingerprint

    @cached_property
    def _fingerprint(self) -> str:
        """(2.4), (G1.4) The SHA-256 of the game's numbers. Names play no part."""
        lines = [f"{a!s} {b!s} {c!s} {d!s}" for a, b, c, d in self.payoffs()]
        k = "-" if self.resources is None else self.resources
        lines.append(_words(int(self.dummy_target), k, self.max_punishment, *self.cost))
        if self.budget is not None:
            lines.append(_words("budget", self.budget, *map(self.effort, range(len(self.names)))))
        for auditor in self.auditors:
            lines.append(_words("auditor", auditor.copies))
            schedules = sorted(sorted(schedule) for schedule in auditor.schedules)
            lines += [_words("schedule", *schedule) for schedule in schedules]
        lines += [_words(key, *self.rates[key]) for key in RATES if key in self.rates]
        for _, weight, attacks, may_abstain, options in self._attackers_in_fingerprint():
            lines.append(_words("attacker", weight, attacks, int(may_abstain)))
            lines += [_words("option", t, *options[t].payoffs()) for t in sorted(options)]
        return sha256("\n".join(lines).encode()).hexdigest()

    def _attackers_in_fingerprint(self) -> Sequence[Attacker]:
        return () if self.has_basic_attacker else self.attackers


def _words(*parts: object) -> str:
    return " ".join(map(str, parts))
