"""Branch and bound, on one attacker's choice at a time and on x.

The node with the highest bound is always taken next. It is divided until its bound is below a play
that is known exactly. Where all attacks are decided and that cannot be, it is solved exactly. The
tree that grows is the proof.

Floats give the bounds, and choose what is divided and how. Only an exact value closes a node. So
where floats mislead, more nodes are solved exactly, and the answer is the same.
"""

import heapq
from collections import Counter
from itertools import count
from math import log
from textwrap import shorten
from typing import NoReturn

import numpy as np
from gmpy2 import mpfr, mpq

from ...algebra.number import enclosure
from ...checker.limits import height
from ...curve.arcs import Arc
from ...errors import CheckError, visible
from ...memory import without_collection
from ...model.limits import MAX_FORMULA_SIZE, MAX_SEARCH_WORK
from ...progress import Progress
from .branching import Prospects
from .cell import Cell
from .falling import falling_pieces
from .floats import Decisions, FloatGame
from .nodes import Halves, Node
from .pieces import Piece, pieces_of
from .programs import Case, Program, Programs
from .solving import WIDE, Bounder, Known
from .start import StartingRows
from .symmetry import Symmetry

OPEN_HALVINGS = 14  # how often a cell may be halved while an attacker is undecided
HALVINGS_OF_A_RESPONSE = 60  # in all, after which it is solved exactly wherever it is not closed
DIVE = 20  # programs in one dive, and four more for each attacker
LARGE = 24  # from so many targets on, an exact program starts from the basis of the floats
WORK_PER_REPORT = 100_000  # as `MAX_SEARCH_WORK` counts it


class Search:
    """Every play in the case that is worth `threshold` or more lies on one of the `pieces`.

    That is, the play does, or its image under the `symmetry` of the game.

    Unless a threshold is given, it is the exact value of the best play so far, rounded down.
    """

    def __init__(
        self,
        programs: Programs,
        case: Case,
        cell: tuple[mpq, mpq],
        progress: Progress,
        threshold: mpq | None = None,
    ) -> None:
        self.programs, self._progress = programs, progress
        self.game = game = FloatGame(programs, cell[1])
        self.symmetry = Symmetry(programs, case)
        self.pieces: list[Piece] = []
        self.threshold: mpq | None = None
        self.floor = -np.inf  # the threshold as a scaled float, rounded down
        self._rises = threshold is None
        if threshold is not None:
            self._raise_threshold(threshold)
        self._bounder = Bounder(game, self._count_program)
        self._work = self._solved = self._next_dive = 0
        self._next_report = WORK_PER_REPORT
        self._highest = np.inf
        self._halvings: Counter[bytes] = Counter()
        self._waiting: list[tuple[float, int, Node]] = []
        self._order = count()
        with np.errstate(all="ignore"), without_collection():
            self.root = self._new_node(Decisions.of(game, case), self._bounder.cell(*cell))
            self._wait(self.root)
            while self._waiting and -self._waiting[0][0] >= self.floor:
                self._take_on(heapq.heappop(self._waiting)[-1])
        self._waiting.clear()
        self._highest = self.floor

    def arcs(self) -> list[Arc]:
        """Those of the pieces, each with the first response among its images."""
        return [self.symmetry.first_image(piece.arc) for piece in self.pieces if piece.arc]

    @property
    def _aim(self) -> float:
        """What the threshold is expected to come to, or a little less."""
        if not self._rises:
            return self.floor
        return max(self.floor, self._bounder.best - 2.0**-28 - 2.0**-44 * abs(self._bounder.best))

    def _new_node(self, case: Decisions, cell: Cell, known: Known = (None, None)) -> Node:
        node = Node(case, cell, self._bounder.ceilings(case, cell))
        self._bounder.solve(node, known)
        return node

    def _wait(self, node: Node) -> None:
        if node.top < self._aim:
            node.probes = None  # it will hardly be divided
        if node.top >= self.floor and node.top > -np.inf:
            heapq.heappush(self._waiting, (-node.top, -next(self._order), node))

    def _take_on(self, node: Node) -> None:
        self._highest = min(self._highest, node.top)
        self._drop_a_false_best(node)
        if not node.is_solved:
            self._bounder.solve(node)
            self._wait(node)
            return
        if not node.case.undecided.any():
            self._settle(node)
        else:
            self._divide(node)
        node.probes = None

    def _drop_a_false_best(self, highest: Node) -> None:
        """A play that beats the highest bound is possible only within the tolerance of floats."""
        if highest.top < self._aim:
            self._bounder.best = self.floor

    def _divide(self, node: Node) -> None:
        is_root = node.case is self.root.case
        is_due = is_root or self._solved >= self._next_dive
        if is_due and self._rises and node.top < np.inf and node.case.undecided.sum() > 1:
            self._dive(node)
            self._next_dive = self._solved * 5 // 4 + 50
            self._drop_a_false_best(node)
        prospects = Prospects(node, self._aim, self.symmetry)
        is_wide = is_root and self._is_too_wide(node)
        if is_wide or (
            self._width(node.cell) > 2.0**-OPEN_HALVINGS and prospects.gain_by_halving()
        ):
            return self._halve(node)
        for child in self._children(node, prospects):
            self._wait(child)

    def _is_too_wide(self, root: Node) -> bool:
        """The more attackers count with ceilings, the more the excess of each one matters."""
        attackers = int((root.case.undecided & ~self.game.is_site).sum())
        has_ceilings = attackers > 1 or bool(root.ceilings.gains and root.cell.growth > WIDE)
        return has_ceilings and log(root.cell.growth) * attackers**0.5 > 1

    def _children(self, node: Node, prospects: Prospects) -> list[Node]:
        children = prospects.branch()
        self._count(len(children) * (20 + self.game.options // 16))
        for child in children:
            if child.estimate is None:
                self._bounder.solve(child)
        return children

    def _dive(self, node: Node) -> None:
        """Look for a good play at the better end of the cell, depth first and for a short while."""
        x = node.cell.low if node.bound[0] >= node.bound[2] else node.cell.high
        waiting = [self._new_node(node.case, self._bounder.cell(x, x))]
        last = self._solved + DIVE + 4 * min(int(node.case.undecided.sum()), 20)
        while waiting and self._solved < last:
            own = waiting.pop()
            if own.top >= self._aim and not own.is_solved:
                self._bounder.solve(own)
            if self._aim <= own.top < np.inf and own.top > -np.inf and own.case.undecided.any():
                prospects = Prospects(own, self._aim, self.symmetry)
                if rounded := prospects.rounded():
                    self._bounder.solve(Node(rounded, own.cell, own.ceilings))
                waiting += sorted(self._children(own, prospects), key=lambda child: child.top)

    def _width(self, cell: Cell) -> float:
        return (cell.b - cell.a) / (cell.a + min(self.game.typical_x, 1))

    def _halve(self, node: Node) -> None:
        cell, (left, right) = node.cell, node.probes or (None, None)
        middle = cell.middle()
        first = self._new_node(node.case, self._bounder.cell(cell.low, middle), (left, None))
        shared = first.probes and first.probes[1]
        second = self._new_node(node.case, self._bounder.cell(middle, cell.high), (shared, right))
        node.proof = Halves(first, second)
        self._wait(first)
        self._wait(second)

    def _settle(self, node: Node) -> None:
        """All attacks are decided. Halve the cell while that may close a part of it."""
        cell, key = node.cell, node.case.status.tobytes()
        (left, middle, right), near = node.bound.tolist(), self._aim - self._tolerance(cell)
        if node.probes:  # the bound at an end says nothing where the response is impossible
            left, right = (
                -np.inf if probe.ray is not None else value
                for probe, value in zip(node.probes, (left, right), strict=True)
            )
        is_near = (min(left, right) if self._rises else max(left, right)) >= near
        # The more targets, the more an exact solution costs, and the more pieces a cell has.
        depth = 2 * self.game.targets.bit_length() - 1 + 6 * (max(left, right) < near)
        is_narrow = self._width(cell) < 2.0**-depth
        if is_near or is_narrow or self._halvings[key] >= HALVINGS_OF_A_RESPONSE:
            pieces = self._falling(node, left, middle, right)
            return self._take(node, pieces or self._arcs(node))
        if max(left, right) >= near and (pieces := self._falling(node, left, middle, right)):
            return self._take(node, pieces)
        self._halvings[key] += 1
        self._halve(node)

    def _falling(self, node: Node, left: float, middle: float, right: float) -> list[Piece] | None:
        """Where the bound falls away from one end, only that end need be solved exactly."""
        fall, ends = abs(left - right), (node.cell.low, node.cell.high)
        if not self._rises or not self._tolerance(node.cell) < fall < np.inf:
            return None
        if middle > max(left, right) - fall / 4:
            return None
        peak, foot = ends if left > right else ends[::-1]
        return falling_pieces(self._program(node), peak, foot)

    def _arcs(self, node: Node) -> list[Piece]:
        """The degree of the formulas is about the number of audited targets with unlike poles."""
        program, cell = self._program(node), node.cell
        start = () if cell.is_point else program.start_at(cell.low) or program.start_at(cell.high)
        audited = set(range(self.game.targets)).difference(start) if start else set()
        poles = {
            option.delta / option.fine_rate
            for attacker in self.programs.attackers
            for option in attacker.options.values()
            if option.target in audited and option.fine_rate
        }
        if len(poles) ** 2 * sum(height([pole]) for pole in poles) > 2 * MAX_FORMULA_SIZE:
            self.stop(
                f"the optimum seems to be at an irrational x, where {len(audited):,} probabilities "
                f"have formulas of a degree near {len(poles):,}, which are too large to check; "
                "with a fixed punishment they are rational"
            )
        return pieces_of(program, cell.low, cell.high)

    def _tolerance(self, cell: Cell) -> float:
        """Floats cannot be trusted to tell two values apart that are closer than this."""
        return 2.0**-28 + 8 * cell.goal_error

    def _program(self, node: Node) -> Program:
        program = Program(self.programs, node.case.case())
        self._count(50 * (self.game.options + 50))
        if self.game.targets >= LARGE and not self.programs.model.auditors:
            program.start_at = StartingRows(self._bounder, program, node.case).at
        return program

    def _take(self, node: Node, pieces: list[Piece]) -> None:
        node.proof = pieces
        self.pieces += pieces
        self._bounder.rows.add_new_limits()
        for piece in pieces:
            if self._rises and piece.arc and piece.start is piece.end:
                self._raise_threshold(enclosure(piece.arc.utility_at(piece.start)).ends()[0])

    def _raise_threshold(self, value: mpq) -> None:
        if self.threshold is None or value > self.threshold:
            scaled = self.game.scaled_utility(value)
            self.threshold, self.floor = value, scaled - 2.0**-50 * abs(scaled) - 1e-200

    def _count_program(self) -> None:
        self._solved += 1
        self._count(self.game.options + self.game.targets + 100)

    def _count(self, work: int) -> None:
        """Work is counted, not timed, and goes with the memory that the tree needs."""
        self._work += work
        if self._work > MAX_SEARCH_WORK:
            self.stop(f"the search reached its limit of work after {self._solved:,} programs")
        if self._work >= self._next_report:
            self._next_report = self._work + WORK_PER_REPORT
            self._progress(f"searching: {self._standing()}")

    def stop(self, cause: str) -> NoReturn:
        """Give up at a limit, and say how far the search has come."""
        message, play = f"{cause}. So far {self._standing()}", self._bounder.best_play
        if play is not None:
            x, names = play[0], self.programs.model.names
            attacks = (
                f"{visible(attacker.name)}: {', '.join(visible(names[t]) for t in own.taken)}"
                for attacker, own in zip(self.programs.attackers, play[1].case(), strict=True)
                if own.taken
            )
            listed = shorten("; ".join(attacks) or "none", 300, placeholder=" ...")
            message += f". That play has x = {mpfr(x):.7g}, and the attacks are {listed}"
        raise CheckError(message)

    def _standing(self) -> str:
        """It is computed in floats, and no checker has seen it."""
        best, bound = self._bounder.best, max(self._highest, self._bounder.best)
        found = "no play has been found"
        if best > -np.inf:
            found = f"the best play gives her about {self._unscaled(best)}"
        if bound < np.inf and self._rises:
            return f"{found}, and none gives more than about {self._unscaled(bound)}"
        return f"{found}, with no bound yet"

    def _unscaled(self, utility: float) -> str:
        return f"{mpfr(mpq(utility) * self.game.her_unit):.8g}"
