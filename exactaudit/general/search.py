"""Branch and bound, on one attacker's choice at a time and on x.

The node with the highest bound is always taken next. It is divided until cheap bounds put it below
the best play so far, and solved exactly only where they cannot. The tree that grows is the proof.
"""

import heapq
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.number import enclosure
from ..progress import Progress
from .bounds import Estimate, Probe, estimate
from .pieces import Piece, pieces_of
from .programs import Case, Program, Programs

# How often a cell is halved before it may be solved exactly, and before it must.
FEWEST_HALVINGS, MOST_HALVINGS = 4, 10
HOPELESS = 64  # a bound that would have to become so many times sharper is given up
NODES_PER_REPORT = 500


class Halves(NamedTuple):
    first: "Node"
    second: "Node"


class Branches(NamedTuple):
    attacker: int
    nodes: list["Node | None"]  # as `Choice.branches` gives them


@dataclass(eq=False)
class Node:
    """A case on the cell between two probes. `proof` shows that it holds no better play."""

    program: Program
    left: Probe
    right: Probe
    halvings: int
    proof: Halves | Branches | Estimate | list[Piece] | None = field(init=False)

    def __post_init__(self) -> None:
        self.proof = estimate(self.program, self.left, self.right)

    @property
    def values(self) -> list[mpq]:
        """At the ends where the case is possible."""
        return [probe.value for probe in (self.left, self.right) if probe.is_possible]


class Search:
    """Every play in the case that is worth `threshold` or more lies on one of the `pieces`.

    Unless a threshold is given, it rises with the best play that is found.
    """

    def __init__(
        self,
        programs: Programs,
        case: Case,
        cell: tuple[mpq, mpq],
        progress: Progress,
        threshold: mpq | None = None,
    ) -> None:
        self.programs, self._rises = programs, threshold is None
        self.threshold = threshold
        self.pieces: list[Piece] = []
        self._waiting: list[tuple[bool, mpq, int, Node]] = []
        self._order = count()
        self.root = self._branch(case, *cell, halvings=0)
        for done in count(1):
            if not self._waiting:
                break
            is_bounded, opposite, _, node = heapq.heappop(self._waiting)
            if is_bounded and self.threshold is not None and -opposite < self.threshold:
                break
            self._divide(node, -opposite if is_bounded else None)
            if not done % NODES_PER_REPORT:
                progress(f"searching the responses: {done:,} cases divided")

    def _divide(self, node: Node, bound: mpq | None) -> None:
        program, low, high = node.program, node.left.x, node.right.x
        if program.response is None:
            is_doubtful = not node.values and low < high and node.halvings < 1
            node.proof = self._halves(node) if is_doubtful else self._branches(node)
        elif low < high and not self._is_stubborn(node, bound):
            node.proof = self._halves(node)
        else:
            node.proof = pieces_of(program, low, high)
            self.pieces += node.proof
            for piece in node.proof[::2]:
                if piece.arc:
                    self._attain(enclosure(piece.arc.utility_at(piece.start)).ends()[0])

    def _is_stubborn(self, node: Node, bound: mpq | None) -> bool:
        if not FEWEST_HALVINGS <= node.halvings < MOST_HALVINGS:
            return node.halvings >= MOST_HALVINGS
        if bound is None or self.threshold is None:
            return True
        attained = max(node.values)
        return bound - attained >= HOPELESS * (self.threshold - attained)

    def _halves(self, node: Node) -> Halves:
        program, halvings = node.program, node.halvings + 1
        middle = self._probe(program, (node.left.x + node.right.x) / 2)
        return Halves(
            self._node(program, node.left, middle, halvings),
            self._node(program, middle, node.right, halvings),
        )

    def _branches(self, node: Node) -> Branches:
        case, cell = node.program.case, (node.left.x, node.right.x)
        index = next(index for index, choice in enumerate(case) if choice.undecided)
        nodes = [
            choice
            and self._branch((*case[:index], choice, *case[index + 1 :]), *cell, node.halvings)
            for choice in case[index].branches(self.programs.attackers[index])
        ]
        return Branches(index, nodes)

    def _branch(self, case: Case, low: mpq, high: mpq, halvings: int) -> Node:
        program = Program(self.programs, case)
        left = self._probe(program, low)
        right = left if low == high else self._probe(program, high)
        return self._node(program, left, right, halvings)

    def _node(self, program: Program, left: Probe, right: Probe, halvings: int) -> Node:
        node = Node(program, left, right, halvings)
        if not isinstance(node.proof, Estimate):
            heapq.heappush(self._waiting, (False, mpq(0), -next(self._order), node))
        elif node.proof.bound is not None:
            heapq.heappush(self._waiting, (True, -node.proof.bound, next(self._order), node))
        return node

    def _probe(self, program: Program, x: mpq) -> Probe:
        probe = Probe(program, x)
        if probe.is_possible and program.response is not None:
            self._attain(probe.value)
        return probe

    def _attain(self, value: mpq) -> None:
        if self._rises and (self.threshold is None or value > self.threshold):
            self.threshold = value
