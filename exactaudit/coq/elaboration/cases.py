"""The case of a node in a general game's tree, as Coq knows it."""

from collections.abc import Mapping
from typing import NamedTuple

from ...model.documents import Document
from ..syntax import Term, optional
from .forms import Form
from .signs import (
    Point,
)


class RangeOfX(NamedTuple):
    """The x from one point to another, which may be the same."""

    left: Point
    right: Point
    with_left: bool = True
    with_right: bool = True

    @property
    def is_spot(self) -> bool:
        return self.left == self.right


class Known(NamedTuple):
    """An attacker attacks all of `surely`, and nothing but `possibly`."""

    surely: frozenset[int]
    possibly: frozenset[int]
    ceiling: Form | None = None
    source: "tuple[Document, Case] | None" = None  # the node that proves the ceiling, and its case

    @property
    def is_fixed(self) -> bool:
        return self.possibly <= self.surely


class Renaming(NamedTuple):
    """What Coq is told in the place of the certificate's targets and attackers."""

    targets: Mapping[int, int] = {}
    attackers: Mapping[int, int] = {}

    def target(self, target: int) -> int:
        return self.targets.get(target, target)

    def attacker(self, k: int) -> int:
        return self.attackers.get(k, k)

    def option(self, target: int | None) -> Term:
        return optional(None if target is None else self.target(target))

    def after(self, first: "Renaming") -> "Renaming":
        return Renaming(
            {t: self.target(first.target(t)) for t in {*self.targets, *first.targets}},
            {k: self.attacker(first.attacker(k)) for k in {*self.attackers, *first.attackers}},
        )


class Fork(NamedTuple):
    """A `choose` above a node, in its own case, and how many of its branches come earlier."""

    node: Document
    case: "Case"
    earlier: int


class Case(NamedTuple):
    """Its goal is the defender's utility, or else the excess of one gain over its ceiling."""

    cell: RangeOfX
    known: Mapping[int, Known]
    excess: tuple[int, Form] | None = None
    fork: Fork | None = None
    names: Renaming = Renaming()
    levels: Mapping[int, Document] = {}  # the node that proves each attacker's level

    def knowing(self, attacker: int, known: Known) -> "Case":
        return self._replace(known={**self.known, attacker: known})


def renamed(known: Mapping[int, Known], names: Renaming) -> dict[int, tuple[set[int], ...]]:
    """For each attacker, what he surely and what he possibly attacks."""
    return {
        names.attacker(k): (set(map(names.target, surely)), set(map(names.target, possibly)))
        for k, (surely, possibly, *_) in known.items()
    }
