"""How a certificate refers to a floor: by name in format 1, and through a list in format 2."""

from gmpy2 import mpq

from ..curve.coverage import Coverage
from ..curve.envelope import Floors
from ..curve.floors import Floor, zero_floor
from ..curve.inequalities import ONE, Inequality
from ..model.game import Document

FloorName = int | str  # "cap", "zero", or how many ranked targets share the resources


def floor_name(inequality: Inequality) -> FloorName:
    names = {"certainty": "cap", "abstention": "zero"}
    return names.get(inequality.limit, len(inequality.targets))


def named_floor(floors: Floors, name: FloorName) -> Floor:
    if isinstance(name, int):
        return floors.prefix("resources", name)
    return floors.cap if name == "cap" else zero_floor(floors.model)


class FloorList:
    def __init__(self) -> None:
        self.documents: list[Document] = []
        self._indices: dict[Inequality, int] = {}
        self._by_identity: dict[int, tuple[int, Inequality]] = {}  # as hashing one is dear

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


def listed_inequality(coverage: Coverage, document: Document) -> Inequality:
    """A list states no beta, so it is found from the game."""
    limit, targets = document["limit"], tuple(document["targets"])
    if limit == "certainty":
        return Inequality(limit, targets, ONE)
    if limit != "auditors":
        return coverage.shared(limit, targets)
    weights = tuple(map(mpq, document.get("weights", ())))
    return coverage.weighed(targets, weights, tuple(document.get("together", ())))
