"""Branch and bound, on one attacker's choice at a time and on x.

The most promising node is always taken next. It is divided until cheap bounds put it below
the best play so far, and solved exactly only where they cannot. The tree that grows is the proof.
"""

import heapq
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count, product
from typing import NamedTuple, cast

from gmpy2 import mpq

from ...algebra.number import enclosure
from ...errors import InputError
from ...model.limits import MAX_SEARCH_WORK
from ...model.options import defender_payoff
from ...progress import Progress
from .bounds import Estimate, Probe, estimate, shortened
from .pieces import Piece, pieces_of
from .programs import Case, Ceiling, Choice, Program, Programs
from .simplex import ONE, ZERO

# How often a cell is halved before it may be solved exactly, and before it must.
FEWEST_HALVINGS, MOST_HALVINGS = 4, 10
HOPELESS = 64  # a bound that would have to become so many times sharper is given up
OPEN_HALVINGS = 5  # while an attacker is undecided
CEILING_SLACK = mpq(1, 256)  # as a share of the range of the gains
WORK_PER_REPORT = 2_000  # as `MAX_SEARCH_WORK` counts it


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
    excess_before: mpq | None = None  # that of the cell of which this is a half
    proof: Halves | Branches | Estimate | list[Piece] | None = field(init=False)

    def __post_init__(self) -> None:
        self.proof = estimate(self.program, self.left, self.right)

    @property
    def bound(self) -> mpq | None:
        return self.proof.bound if isinstance(self.proof, Estimate) else None

    @property
    def excess(self) -> mpq | None:
        """How far the bound lies above the better end."""
        return None if self.bound is None or not self.values else self.bound - max(self.values)

    @property
    def values(self) -> list[mpq]:
        """At the ends where the case is possible."""
        return [probe.value for probe in (self.left, self.right) if probe.is_possible]


class Search:
    """Every play in the case that is worth `threshold` or more lies on one of the `pieces`.

    Unless a threshold is given, it is that of the best play so far, plus the `slack`.
    """

    def __init__(
        self,
        programs: Programs,
        case: Case,
        cell: tuple[mpq, mpq],
        progress: Progress,
        threshold: mpq | None = None,
        slack: mpq = ZERO,
    ) -> None:
        self.programs, self.threshold = programs, threshold
        self._rises, self._slack = threshold is None, slack
        self._progress, self._solved = progress, 0
        self.pieces: list[Piece] = []
        self.ceilings: dict[int, Ceiling] = {}
        self.ceiling_proofs: dict[int, Search] = {}  # each of a game with that attacker alone
        # The first attacker to be decided needs no ceiling.
        for index in [index for index, choice in enumerate(case) if choice.undecided][1:]:
            if programs.attackers[index].weight:
                self._add_ceiling(index, cell)
        self._waiting: list[tuple[int, mpq, int, Node]] = []
        self._order = count()
        self.root = self._branch(case, *cell, halvings=0)
        while self._waiting:
            *_, node = heapq.heappop(self._waiting)
            if not self._is_below(node.bound):
                self._divide(node)

    def _add_ceiling(self, index: int, cell: tuple[mpq, mpq]) -> None:
        """A rough search of the game with him alone, whose cost is the slope of the ceiling."""
        model, attacker = self.programs.model, self.programs.attackers[index]
        listed = (replace(model.attackers[index], weight=Fraction(1)),)
        alone = Programs(model._replace(attackers=listed, audit_costs=()))
        corners = product(attacker.options.values(), cell, (ZERO, ONE))
        gains = [defender_payoff(option, x, p) for option, x, p in corners]
        slack = (max(gains) - min(gains) or ONE) * CEILING_SLACK

        def rough(slope: mpq, ends: tuple[mpq, mpq]) -> tuple[Search, mpq]:
            programs, case = alone.with_linear_cost(slope), (Choice.free(attacker),)
            search = Search(programs, case, ends, self._progress, slack=slack)
            exact = [most for _, most in search._exact_values()]
            return search, max([cast(mpq, search.threshold), *exact])

        low, high = cell
        slope = ZERO
        if low < high:
            rise = rough(ZERO, (high, high))[1] - rough(ZERO, (low, low))[1]
            slope = shortened(rise / (high - low))
        self.ceiling_proofs[index], intercept = rough(slope, cell)
        self.ceilings[index] = Ceiling((intercept // slack + 1) * slack, slope)

    def _exact_values(self, first: int = 0) -> list[tuple[mpq, mpq]]:
        """An interval around the utility at each point among the pieces, from the `first` on."""
        points = (piece for piece in self.pieces[first:] if piece.start is piece.end)
        return [enclosure(each.arc.utility_at(each.start)).ends() for each in points if each.arc]

    def _is_below(self, value: mpq | None) -> bool:
        return value is not None and self.threshold is not None and value < self.threshold

    def _divide(self, node: Node) -> None:
        program, low, high = node.program, node.left.x, node.right.x
        if program.response is None:
            may_close = not node.values or (program.has_goal and self._is_below(max(node.values)))
            may_halve = low < high and node.halvings < OPEN_HALVINGS
            node.proof = self._halves(node) if may_close and may_halve else self._branches(node)
        elif low < high and not self._is_stubborn(node):
            node.proof = self._halves(node)
        else:
            node.proof, known = pieces_of(program, low, high), len(self.pieces)
            self.pieces += node.proof
            for value, _ in self._exact_values(known):
                self._attain(value)

    def _is_stubborn(self, node: Node) -> bool:
        """Whether more halvings would cost more than solving it exactly."""
        if node.halvings >= MOST_HALVINGS:
            return True
        if not self._rises and not all(map(self._is_below, node.values)):
            return True  # a part of it will never be closed
        excess, before = node.excess, node.excess_before
        if node.halvings >= 2 and excess and before and 4 * excess > 3 * before:
            return True
        if node.halvings < FEWEST_HALVINGS:
            return False
        if excess is None or self.threshold is None:
            return True
        return excess >= HOPELESS * (self.threshold - max(node.values))

    def _halves(self, node: Node) -> Halves:
        program, halvings = node.program, node.halvings + 1
        low, high = node.left.x, node.right.x
        # A p is about 1 / (x + delta), which bends the most near 0.
        middle = self._probe(program, (low + high) / 2 if low else high / 4, node.right)
        halves = Halves(
            self._node(program, node.left, middle, halvings),
            self._node(program, middle, node.right, halvings),
        )
        for half in halves:
            half.excess_before = node.excess
        return halves

    def _branches(self, node: Node) -> Branches:
        case, cell = node.program.case, (node.left.x, node.right.x)
        index = next(index for index, choice in enumerate(case) if choice.undecided)
        before, after = case[:index], case[index + 1 :]
        nodes = [
            choice and self._branch((*before, choice, *after), *cell, node.halvings)
            for choice in case[index].branches(self.programs.attackers[index])
        ]
        return Branches(index, nodes)

    def _branch(self, case: Case, low: mpq, high: mpq, halvings: int) -> Node:
        program = Program(self.programs, case, self.ceilings)
        left = self._probe(program, low)
        right = left if low == high else self._probe(program, high, left)
        return self._node(program, left, right, halvings)

    def _node(self, program: Program, left: Probe, right: Probe, halvings: int) -> Node:
        """Those without a goal come first, then the most promising, and last the impossible."""
        node = Node(program, left, right, halvings)
        if node.proof is None or node.bound is not None:
            rank = 0 if not program.has_goal else 1 if node.values else 2
            promise = max(node.values, default=ZERO)
            heapq.heappush(self._waiting, (rank, -promise, -next(self._order), node))
        return node

    def _probe(self, program: Program, x: mpq, near: Probe | None = None) -> Probe:
        self._count_program()
        probe = Probe(program, x, near)
        if probe.is_possible and program.response is not None:
            self._attain(probe.value)
        return probe

    def _count_program(self) -> None:
        """Each leaves about a multiplier for each target in memory, and in the certificate."""
        self._solved += 1
        size = max(self.programs.targets, 10)
        if self._solved * size > MAX_SEARCH_WORK:
            raise InputError(
                f"the game is past a limit of the general method: {self._solved - 1:,} linear "
                "programs did not settle it, and its proof would be too long to check"
            )
        if not self._solved % max(WORK_PER_REPORT // size, 1):
            self._progress(f"searching the responses: {self._solved:,} linear programs solved")

    def _attain(self, value: mpq) -> None:
        if self._rises and not self._is_below(value + self._slack):
            self.threshold = value + self._slack
