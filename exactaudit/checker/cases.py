"""(G4.1) The case in which a node of the tree is checked."""

from collections.abc import Mapping
from typing import NamedTuple

from gmpy2 import mpq

from .cells import (
    PunishmentCell,
    Quotient,
)
from .game import Attacker
from .play import (
    Linear,
    Response,
)


class Choice(NamedTuple):
    """(G4.1) What is known of one attacker's response: In and Out."""

    attacker: Attacker
    inside: frozenset[int] = frozenset()
    outside: frozenset[int] = frozenset()

    def narrowed(self, inside: list[int], outside: list[int]) -> "Choice":
        taken = self.inside.union(inside)
        if len(taken) == self.attacker.attacks:
            return Choice(self.attacker, taken, frozenset(self.attacker.options) - taken)
        return Choice(self.attacker, taken, self.outside.union(outside))

    def is_fixed(self) -> bool:
        return len(self.inside) + len(self.outside) == len(self.attacker.options)

    def is_undecided(self, target: int) -> bool:
        is_decided = target in self.inside or target in self.outside
        return target in self.attacker.options and not is_decided

    def lacks_targets(self) -> bool:
        """Whether too few are left for all his attacks."""
        return len(self.attacker.options) - len(self.outside) < self.attacker.attacks

    def takes(self, target: int | None) -> bool:
        """(G5.1) Whether each of his responses in the case does."""
        return self.lacks_targets() if target is None else target in self.inside

    def passes(self, target: int | None) -> bool:
        """(G5.1) Whether each of his responses in the case does."""
        return self.attacker.may_abstain if target is None else target in self.outside

    def allows(self, response: Response) -> bool:
        return self.inside <= response and self.outside.isdisjoint(response)


class Goal(NamedTuple):
    """(G4.1) The claim that `rest` plus the weighted gains is at most `limit`."""

    rest: Linear
    weights: Mapping[int, mpq]  # for some attackers; each is above 0
    limit: Quotient


class Fork(NamedTuple):
    """(G8.4) A `choose` above a node: its choices, and how many of its branches come earlier."""

    choices: tuple[Choice, ...]
    attacker: int
    positions: Mapping[int, int]  # of its targets in their list
    earlier: int
    above: "Fork | None"


class Case(NamedTuple):
    """(G4.1)"""

    cell: PunishmentCell
    choices: tuple[Choice, ...]
    goal: Goal
    ceilings: Mapping[int, Linear]
    levels: Mapping[int, Linear]  # (G8.6), each negated
    fork: Fork | None = None  # the nearest, with no `split` in between
