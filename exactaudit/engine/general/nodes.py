"""The tree of the search. Each node is a case on a cell, with a bound on its goal."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .bounds import Estimate
from .cell import Cell
from .floats import Decisions, Floats
from .levels import Gains
from .pieces import Piece
from .relaxation import Probe


@dataclass(eq=False)
class Ceilings:
    """Quadratics in x above her gain from each attacker who is undecided in a case, but a site."""

    bounds: Floats  # for each attacker; inf where none is needed, and 0 where he has none
    padding: Floats  # for each attacker: each proof holds with half of this to spare
    options: Floats  # bounds for the options of those who have one attack
    gains: dict[int, Gains] = field(default_factory=dict)  # which prove those
    surveys: "dict[int, Node]" = field(default_factory=dict)  # the proofs for the others


class Added(NamedTuple):
    """The option at which an attacker has been fixed, and the bound on all but his part."""

    option: int
    rest: Floats


class Halves(NamedTuple):
    first: "Node"
    second: "Node"


class Mirror(NamedTuple):
    """It stands for a case that this swap turns into a part of an earlier branch."""

    targets: tuple[int, int]
    attackers: tuple[int, ...] = ()


class Branches(NamedTuple):
    """As in (G4.4): a node for each of the options, and then one in which he takes none of them."""

    attacker: int
    options: list[int]
    nodes: "list[Node | Mirror | None]"

    def children(self) -> "list[Node]":
        return [node for node in self.nodes if isinstance(node, Node)]


class Node:
    """While it has no `proof` it is a leaf, and rests on its estimate and the ceilings.

    A node that is not yet solved has the estimate of an ancestor. If an attacker has since been
    fixed, the proof of the gain from the `added` option takes the place of his ceiling.
    """

    def __init__(self, case: Decisions, cell: Cell, ceilings: Ceilings) -> None:
        self.case, self.cell, self.ceilings = case, cell, ceilings
        self.estimate: Estimate | None = None
        self.added: Added | None = None
        self.is_solved = False
        self.bound: Floats
        self.top = float("inf")  # the greatest coefficient of the bound
        self.probes: tuple[Probe, Probe] | None = None
        self.proof: Halves | Branches | list[Piece] | None = None

    def inheriting(self, case: Decisions, bound: Floats, top: float) -> "Node":
        child = Node(case, self.cell, self.ceilings)
        child.estimate, child.bound, child.top = self.estimate, bound, top
        return child
