"""A certificate as the fast method builds it, and how it refers to a floor."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from gmpy2 import mpq

from ..algebra.polynomials import Coefficients
from ..curve.coverage import FeasibleCoverages
from ..curve.envelope import Floors
from ..curve.floors import Floor, zero_floor
from ..curve.inequalities import ONE, Inequality
from ..curve.points import Point
from ..model.documents import Document
from ..model.restriction import Restriction

Rule = Literal["unreachable", "below", "chord", "falling", "rising", "monotone"]


class Step(NamedTuple):
    rule: Rule
    start: Point
    end: Point
    floor: Floor
    targets: list[int | None]


class Commitment(NamedTuple):
    """At this x, each target is audited just enough to hold the attacker to the floor."""

    punishment: Point
    floor: Floor
    attacked: int | None
    spare: mpq | None = None  # the attacked target's p, if its x + delta = 0


class Cover(NamedTuple):
    """The steps which show that nothing beats the commitment."""

    floors: Floors
    restriction: Restriction
    steps: list[Step]  # in an order that takes each option across the range of x
    last_floor: Floor
    no_fine: Mapping[int, Floor]  # for each undeterred target
    bits: int


class Proof(NamedTuple):
    commitment: Commitment
    cover: Cover
    value_polynomial: Coefficients | None


FloorName = int | str  # "cap", "zero", or how many ranked targets share the resources


def named_floor(floors: Floors, name: FloorName) -> Floor:
    """The floor with this name, as the paper's algorithms and a certificate in format 1 give it."""
    if isinstance(name, int):
        return floors.prefix("resources", name)
    return floors.cap if name == "cap" else zero_floor(floors.model)


class FloorList:
    """The list `floors` of a certificate. An inequality is added when it is first referred to."""

    def __init__(self) -> None:
        self.documents: list[Document] = []
        self._indices: dict[Inequality, int] = {}
        self._by_identity: dict[int, tuple[int, Inequality]] = {}  # hashing one is slow

    def index(self, inequality: Inequality) -> int:
        if id(inequality) not in self._by_identity:
            index = self._indices.setdefault(inequality, len(self.documents))
            if index == len(self.documents):
                self.documents.append(_floor_document(inequality))
            self._by_identity[id(inequality)] = index, inequality
        return self._by_identity[id(inequality)][0]


def _floor_document(inequality: Inequality) -> Document:
    document: Document = {"limit": inequality.limit, "targets": list(inequality.targets)}
    if inequality.limit == "auditors" and inequality.weights:
        document["weights"] = list(map(str, inequality.weights))
    if inequality.together:
        document["together"] = list(inequality.together)
    return document


def listed_floor(floors: Floors, document: Document) -> Floor:
    if document["limit"] == "abstention":
        return zero_floor(floors.model)
    return floors.of(listed_inequality(floors.coverage, document))


def listed_inequality(coverage: FeasibleCoverages, document: Document) -> Inequality:
    """The inequality of an entry of `floors`. Entries state no beta, so it comes from the game."""
    limit, targets = document["limit"], tuple(document["targets"])
    if limit == "certainty":
        return Inequality(limit, targets, ONE)
    if limit != "auditors":
        return coverage.shared(limit, targets)
    weights = tuple(map(mpq, document.get("weights", ())))
    return coverage.weighed(targets, weights, tuple(document.get("together", ())))
