"""The floating-point work of a search: solving a node, and finding ceilings."""

from collections.abc import Callable, Mapping

import numpy as np
from gmpy2 import mpq

from ...curve.coverage.teams import teams_of
from .bounds import PADDING, estimate, with_scale
from .cell import TINY, Cell
from .conflicts import Conflicts
from .floats import PASSED, UNDECIDED, Decisions, FloatGame, Floats
from .levels import Gains, gains_from
from .nodes import Branches, Ceilings, Mirror, Node
from .relaxation import Probe, Relaxations, Rows

Known = tuple[Probe | None, Probe | None]  # the probes at the ends of a cell, if it has them

WIDE = 8  # a cell with less growth needs no scale, so most certificates keep to format 3
NEVER = np.full(3, -np.inf)
UNBOUNDED = np.full(3, np.inf)


class Bounder:
    """It tells `count` of each program that it solves, and keeps the best play that it meets."""

    def __init__(self, game: FloatGame, count: Callable[[], None]) -> None:
        self.game, self.rows, self._count = game, Rows(game), count
        self._relaxations = Relaxations(self.rows)
        self._conflicts = Conflicts()
        self._cells: dict[tuple[mpq, mpq], Cell] = {}
        self._levels: dict[tuple[int, float], Floats | None] = {}
        self._gains: dict[tuple[int, Cell], Gains] = {}
        auditors = game.programs.model.auditors
        self._overlaps = any(
            sum(auditors[index].copies for index in team) > 1
            for team in teams_of(auditors).overlapping
        )
        self.best = -np.inf  # her scaled utility from the best play, as far as floats can tell
        self.best_play: tuple[mpq, Decisions] | None = None

    def cell(self, low: mpq, high: mpq) -> Cell:
        if (low, high) not in self._cells:
            self._cells[low, high] = Cell(self.rows, low, high)
        return self._cells[low, high]

    def goal(self, case: Decisions) -> Floats:
        """Her gains from those who are fixed, but for the sites, less the cost of the audits."""
        made = case.made()
        made[self.game.first_site_option :] = False
        goal: Floats = self.rows.gains(made) + self.rows.costs
        return goal

    def probe(
        self, case: Decisions, x: float, goal: Floats, sites: bool, lowest: int | None = None
    ) -> Probe:
        self._count()
        return self._relaxations.at(x).solved(case, goal, sites, lowest)

    def solve(self, node: Node, known: Known = (None, None)) -> None:
        """Give it an estimate of its own. Some of its probes may be `known`."""
        case, cell = node.case, node.cell
        node.is_solved, node.added = True, None
        if proof := self._conflicts.proof_against(cell, case):
            node.estimate, node.bound, node.top = proof, NEVER, -np.inf
            return None
        undecided = node.ceilings.bounds[:, case.undecided].sum(axis=1)
        goal = self.goal(case)
        if undecided[0] == np.inf:
            return self._test_if_possible(node)
        left = known[0] or self._probe_of_play(case, cell, 0, goal)
        right = known[1] or (left if cell.is_point else self._probe_of_play(case, cell, 1, goal))
        node.probes = left, right
        self._take(node, goal, True, undecided - cell.cost)
        is_wide = cell.growth > WIDE and not self.game.sites and not case.undecided.any()
        if is_wide and node.estimate and np.isfinite(node.top):
            found, cost = with_scale(cell, goal, node.estimate, round(cell.growth))
            if (top := float((found.bound - cost).max())) < node.top:
                node.estimate, node.bound, node.top = found, found.bound - cost, top

    def _take(self, node: Node, goal: Floats | None, sites: bool, rest: Floats | float) -> None:
        found = node.probes and estimate(node.cell, node.case, goal, node.probes, sites)
        node.estimate = found
        if found and found.is_impossible:
            self._conflicts.learn(node.cell, found)
        node.bound = (
            UNBOUNDED if not found else NEVER if found.is_impossible else found.bound + rest
        )
        node.top = float(node.bound.max())
        if node.top != node.top:  # floats have failed
            node.estimate, node.bound, node.top = None, UNBOUNDED, np.inf

    def _test_if_possible(self, node: Node) -> None:
        case, cell, none = node.case, node.cell, 0 * self.rows.costs
        right = self.probe(case, cell.b, none, False)
        if right.ray is not None:
            node.probes = right if cell.is_point else self.probe(case, cell.a, none, False), right
        self._take(node, None, False, 0)
        node.probes = None

    def _probe_of_play(self, case: Decisions, cell: Cell, end: int, goal: Floats) -> Probe:
        while True:
            probe = self.probe(case, cell.b if end else cell.a, goal, True)
            if probe.value is None or case.undecided.any():
                return probe
            if (value := probe.value - cell.cost[2 * end]) <= self.best:
                return probe
            if not self._overlaps or not self._finds_a_new_limit(probe):
                self.best, self.best_play = value, (cell.high if end else cell.low, case)
                return probe

    def _finds_a_new_limit(self, probe: Probe) -> bool:
        """The program counts a target twice where schedules overlap, so p may be out of reach."""
        programs, unit = self.game.programs, 1 << 24
        chances = enumerate(probe.columns[: self.game.targets])
        broken = programs.coverage.violated({t: mpq(int(p * unit) - 1, unit) for t, p in chances})
        if broken and broken not in programs.inequalities:
            programs.add(broken)
        known = self.rows.count
        self.rows.add_new_limits()
        return self.rows.count > known

    def ceilings(self, case: Decisions, cell: Cell) -> Ceilings:
        game, count = self.game, len(self.game.attackers)
        found = Ceilings(np.zeros((3, count)), np.zeros(count), np.zeros((3, game.options)))
        for k in (case.undecided & ~game.is_site).nonzero()[0].tolist():
            part = game.part(k)
            if game.has_one_attack[k]:
                found.gains[k] = self._gains_from(case, k, cell)
                found.options[:, part] = bounds = found.gains[k].bounds
                is_left = case.status[part] == UNDECIDED
                is_left[-1] |= game.attackers[k].may_abstain
                bounds = bounds[:, is_left]
            elif not game.has_weight[k]:
                continue
            elif (case.undecided & game.has_weight).sum() == 1 and not game.sites:
                found.bounds[:, k] = np.inf  # its proof would be as long as the search itself
                continue
            else:
                leaves: list[Floats] = []
                found.surveys[k] = self._survey(Node(case.alone(k), cell, found), k, leaves)
                bounds = np.array(leaves).reshape(-1, 3).T
            size = cell.gain_sizes[part].sum()
            highest = bounds.max(axis=1, initial=-size)
            found.padding[k] = PADDING * (size + abs(highest).max()) + TINY
            found.bounds[:, k] = highest + 2 * found.padding[k]
        return found

    def _gains_from(self, case: Decisions, k: int, cell: Cell) -> Gains:
        if (k, cell) not in self._gains:
            lowest = [self._lowest_level(case, k, x) for x in (cell.a, cell.b)]
            self._gains[k, cell] = gains_from(cell, k, lowest)
        return self._gains[k, cell]

    def _lowest_level(self, case: Decisions, k: int, x: float) -> Floats | None:
        if (k, x) not in self._levels:
            alone, part = case.alone(k), self.game.part(k)
            alone.status[part] = PASSED
            y = self.probe(alone, x, 0 * self.rows.costs, False, lowest=k).y
            total = -y[part].sum()
            self._levels[k, x] = y / total if total > 0.5 else None
        return self._levels[k, x]

    def _survey(self, node: Node, k: int, leaves: list[Floats]) -> Node:
        """Bound her gain from each response of one attacker, as if he were alone."""
        case, cell = node.case, node.cell
        if case.undecided[k]:
            self._test_if_possible(node)
            if not node.estimate:
                node.proof = branches(node, k, {})
                for child in node.proof.children():
                    self._survey(child, k, leaves)
            return node
        goal = self.rows.gains(case.made())
        left = self.probe(case, cell.a, goal, False)
        node.probes = left, left if cell.is_point else self.probe(case, cell.b, goal, False)
        self._take(node, goal, False, 0)
        if not node.top <= cell.gain_sizes[case.made()].sum():  # no rows at all do better
            none = left._replace(y=0 * left.y, ray=None)
            node.probes = none, none
            self._take(node, goal, False, 0)
        node.probes = None
        leaves.append(node.bound)
        return node


def branches(node: Node, k: int, mirrors: Mapping[int, Mirror]) -> Branches:
    """By the first target that he takes. Some options need no branch, as they have `mirrors`.

    The most tempting come first, as to pass many of them is soon impossible.
    """
    case = node.case
    options = sorted(case.open_options(k), key=lambda option: -case.game.U[option])
    nodes: list[Node | Mirror | None] = []
    for i, taken in enumerate([*options, None]):
        narrower = case.narrowed(k, taken, options[:i])
        child = Node(narrower, node.cell, node.ceilings) if narrower else None
        nodes.append(mirrors[taken] if child and taken is not None and taken in mirrors else child)
    return Branches(k, options, nodes)
