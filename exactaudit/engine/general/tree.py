"""The tree of a search, as the nodes of (G4.2) in docs/methods/certificates-general.md."""

from collections.abc import Callable, Iterator
from functools import partial
from math import frexp
from typing import Any, NamedTuple, cast

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ...algebra.points import sign_at_point
from ...checker.limits import MAX_DEPTH
from ...curve.inequalities import Inequality
from ...curve.points import Point
from ...model.documents import Document
from ...model.limits import MAX_MULTIPLIERS
from ...results.proof import FloorList
from .bounds import Estimate, SiteGains
from .cell import Cell
from .floats import Floats
from .formulas import FormulaWriter, formula_of
from .leaves import Multipliers, at_both_ends, with_sites
from .nodes import Branches, Halves, Mirror, Node
from .pieces import Piece
from .programs import RowName
from .search import Search

SUBTREE_DEPTH = 100
BRANCHING = {"split", "choose", "ceiling", "level"}  # the rules whose nodes have children


class Goal(NamedTuple):
    """The scaled bound that leaves must stay below, and the unit of the checker's goal."""

    limit: Floats | float
    unit: mpq


class TreeWriter:
    """The tree may be thousands of nodes deep, so each node is filled in after its parent."""

    def __init__(
        self,
        search: Search,
        reference: Callable[[Point], int | str],
        inequalities: FloorList,
        formulas: FormulaWriter,
    ) -> None:
        self._search, self.game = search, search.game
        self._reference, self._inequalities, self._formulas = reference, inequalities, formulas
        self.needs_format_4, self._written = False, 0
        self._count = search.root.cell.rows.count
        self._on_cell: dict[Cell, Multipliers] = {}
        self._waiting: list[tuple[Node, Goal, Document]] = []
        # For the ceilings and for the sites' prices, by identity: whose ceiling some leaf uses.
        self._used: dict[int, NDArray[np.bool_]] = {}

    def tree(self) -> Document:
        self._find_the_used_ceilings()
        self._main = Goal(self._search.floor, self.game.her_unit)
        root = self._later(self._search.root, self._main)
        with np.errstate(all="ignore"):
            while self._waiting:
                self._fill(*self._waiting.pop())
                if self._written > MAX_MULTIPLIERS:
                    self._search.stop(f"the proof is past {MAX_MULTIPLIERS:,} multipliers")
        return root

    def _find_the_used_ceilings(self) -> None:
        waiting = [self._search.root]
        for node in waiting:
            if isinstance(node.proof, Halves):
                waiting += node.proof
            elif isinstance(node.proof, Branches):
                waiting += node.proof.children()
            elif node.proof is None and (node.top > -np.inf or node.added):
                for source in (node.ceilings, cast(Estimate, node.estimate).sites):
                    if source:
                        self._used[id(source)] = (
                            self._used.get(id(source), False) | node.case.undecided
                        )

    def _later(self, node: Node, goal: Goal) -> Document:
        document: Document = {}
        self._waiting.append((node, goal, document))
        return document

    def _multipliers(self, cell: Cell) -> Multipliers:
        if cell not in self._on_cell:
            self._on_cell[cell] = Multipliers(cell, self._inequalities)
        return self._on_cell[cell]

    def _y(self, cell: Cell, y: Floats, bend: float, slack: float, unit: mpq) -> list[Any]:
        written = self._multipliers(cell).written(y, bend, slack, unit)
        self._written += len(written)
        return written

    def _fill(self, node: Node, goal: Goal, document: Document) -> None:
        if isinstance(node.proof, list | Halves):
            return document.update(self._split(node))
        for ceiling in self._ceilings(node) if goal is self._main else ():
            document.update(ceiling, then={})
            document = document["then"]
        if node.proof is None:
            return document.update(self._leaf(node, goal))
        k, options, nodes = node.proof
        document.update(self._choose(k, options, [self._child(each, goal) for each in nodes]))

    def _child(self, node: Node | Mirror | None, goal: Goal) -> Document | None:
        if not isinstance(node, Mirror):
            return self._later(node, goal) if node else None
        self.needs_format_4 = True
        return {"rule": "mirror", "targets": list(node.targets), "attackers": list(node.attackers)}

    def _choose(self, k: int, options: list[int], children: list[Document | None]) -> Document:
        return {
            "rule": "choose",
            "attacker": k,
            "targets": [self.game.target_of[option] for option in options],
            "cases": children[:-1],
            "otherwise": children[-1],
        }

    def _ceilings(self, node: Node) -> Iterator[Document]:
        """Those that were found for this node, after the levels that their proofs may need.

        Its descendants come later, and find none left.
        """
        game, sites = self.game, node.estimate and node.estimate.sites
        if (used := self._used.pop(id(node.ceilings), None)) is not None:
            for k, gains in node.ceilings.gains.items():
                if level := gains.grades[-1].level:
                    self.needs_format_4 = True
                    yield self._multipliers(node.cell).of_level(k, level)
            for k in (used & game.has_weight & ~game.is_site).nonzero()[0].tolist():
                yield self._ceiling(node, k)
        if sites and (used := self._used.pop(id(sites), None)) is not None:
            for site in used[game.is_site].nonzero()[0].tolist():
                yield self._ceiling_of_site(node, sites, site)

    def _ceiling(self, node: Node, k: int) -> Document:
        game, ceilings, polynomials = (
            self.game,
            node.ceilings,
            self._multipliers(node.cell).polynomials,
        )
        padding, her_unit = ceilings.padding[k], game.her_unit / game.attackers[k].weight
        step, unit = polynomials.grid(padding)
        steps = map(round, ((ceilings.bounds[:, k] - padding) / step).tolist())
        goal = Goal(ceilings.bounds[:, k] - 1.5 * padding, her_unit)
        if k in ceilings.surveys:
            proof = self._later(ceilings.surveys[k], goal)
        else:
            options, may_abstain = node.case.open_options(k), game.attackers[k].may_abstain
            leaves: list[Document | None] = [
                self._graded_leaf(node, option, None, goal.limit, her_unit)
                for option in options + [game.spans[k][-1]] * may_abstain
            ]
            proof = self._choose(k, options, leaves if may_abstain else [*leaves, None])
        constant = polynomials.curve(steps, unit * her_unit)
        return {
            "rule": "ceiling",
            "attacker": k,
            "constant": constant,
            "slopes": [],
            "proof": proof,
        }

    def _ceiling_of_site(self, node: Node, sites: SiteGains, site: int) -> Document:
        game, cell, estimate = self.game, node.cell, cast(Estimate, node.estimate)
        k, option = game.sites[site], game.first_site_option + 2 * site
        polynomials, target = self._multipliers(cell).polynomials, game.target_of[option]
        padding, her_unit = float(sites.padding[site]), game.her_unit / game.attackers[k].weight
        step, unit = polynomials.grid(padding)
        steps = [round((each - padding) / step) for each in sites.ceilings[:, site].tolist()]
        prices = [round(y[game.options + site] / step) for y in (estimate.first, estimate.last)]
        own_step, own_unit = polynomials.grid(padding / (cell.attacker_sizes[k] + 1e-200))
        leaves: list[Document | None] = []
        for own in (2 * site, 2 * site + 1):
            if sites.bounds[0, own] == -np.inf:
                leaves.append(self._impossible_at_site(own))
                continue
            first, last = (round(abs(each) / own_step) for each in sites.y[:, own].tolist())
            y = polynomials.line(first, last, own_unit * her_unit / game.his_units[k])
            leaves.append({"rule": "below", "y": [[self._row_of_site(own), y]] * (y != "0")})
        return {
            "rule": "ceiling",
            "attacker": k,
            "constant": polynomials.curve(steps, unit * her_unit),
            "slopes": [[target, polynomials.line(prices[0], prices[1], unit * her_unit)]],
            "proof": self._choose(k, [option], leaves),
        }

    def _row_of_site(self, own: int) -> list[int | None]:
        """The options of the sites are counted from the first."""
        first, game = self.game.first_site_option, self.game
        return [
            game.sites[own // 2],
            game.target_of[first + own],
            game.target_of[first + (own ^ 1)],
        ]

    def _impossible_at_site(self, own: int) -> Document:
        return {"rule": "unreachable", "y": [[self._row_of_site(own), "1"]]}

    def _leaf(self, node: Node, goal: Goal) -> Document:
        estimate, written = cast(Estimate, node.estimate), partial(self._y, node.cell)
        if node.top == -np.inf and estimate.sites:
            made = node.case.made()[self.game.first_site_option :]
            for own in (made & (estimate.sites.bounds[0] == -np.inf)).nonzero()[0].tolist():
                return self._impossible_at_site(own)
        if node.added:
            limit = goal.limit - node.added.rest
            return self._graded_leaf(node, node.added.option, estimate, limit, goal.unit)
        y = with_sites(estimate, node.case, self._count)
        if estimate.is_impossible:
            slack = -estimate.bound.max()
            return {"rule": "unreachable", "y": written(y, estimate.bend, slack, mpq(1))}
        slack = (goal.limit - node.bound).min()
        if estimate.scale == 1:
            return {"rule": "below", "y": written(y, estimate.bend, slack, goal.unit)}
        self.needs_format_4 = True
        polynomials, step = (
            self._multipliers(node.cell).polynomials,
            mpq(2) ** (frexp(slack)[1] - 4),
        )
        y[1] *= float(estimate.scale)
        return {
            "rule": "scaled",
            "y": written(y, estimate.bend * (1 + estimate.scale) / 2, slack / 2, goal.unit),
            "scale": polynomials.line(1, estimate.scale, mpq(1, polynomials.width)),
            "top": str((mpq(float(goal.limit)) // step - 1) * step * goal.unit),
        }

    def _graded_leaf(
        self, node: Node, option: int, estimate: Estimate | None, limit: Floats | float, unit: mpq
    ) -> Document:
        """The shortest proof that her gain from the option is below the limit."""
        k = self.game.attacker_of[option]
        grades, own = node.ceilings.gains[k].grades, option - self.game.spans[k].start
        written = partial(self._y, node.cell)
        slacks = [float((limit - grade.bounds[:, own]).min()) for grade in grades]
        enough = max(slack for slack in [0.0, *slacks] if slack < np.inf) / 16
        grade, slack = next(
            (pair for pair in zip(grades, slacks, strict=True) if pair[1] > enough),
            (grades[-1], 0.0),
        )
        rule, y, bend = "below", at_both_ends(*grade.levels, self._count), grade.bends[own]
        if slack == np.inf:
            rule, slack, unit, estimate = "unreachable", -grade.leads[own], mpq(1), None
        factors, lead = grade.factors[:, own], []
        if grade.level:
            lead = self._multipliers(node.cell).of_lead(option, factors, slack, unit)
        else:
            y[:, option] += 1
            y *= factors[:, None]
        if estimate:
            y, bend = y + with_sites(estimate, node.case, self._count), bend + estimate.bend
        has_rows = estimate or not grade.level
        return {"rule": rule, "y": (written(y, bend, slack, unit) if has_rows else []) + lead}

    def _split(self, node: Node) -> Document:
        """All the halvings of one case make one split."""
        if node.cell.is_point:
            return self._exact(cast(list[Piece], node.proof)[0])
        starts: list[Point] = []
        between: list[Document] = []
        on: list[Document | None] = [None]
        for part in _undivided(node):
            if not isinstance(part.proof, list):
                starts.append(part.cell.low)
                between.append(self._later(part, self._main))
                on.append(None)
                continue
            pieces = part.proof
            for before, piece, after in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
                starts.append(piece.start)
                between.append(self._exact(piece))
                on[-1] = on[-1] or self._end(piece, before)
                on.append(self._end(piece, after))
        at = [self._reference(point) for point in starts[1:]]
        return {"rule": "split", "at": at, "between": between, "on": on}

    def _end(self, interval: Piece, end: Piece) -> Document | None:
        """None if the interval's own proof reaches this end."""
        return None if sign_at_point(interval.duals.scale, end.start) > 0 else self._exact(end)

    def _exact(self, piece: Piece) -> Document:
        multipliers, common, scale, utility = piece.duals
        written = self._formulas.times(common, multipliers.values(), piece.start)
        y = [[self._row(name), each] for name, each in zip(multipliers, written, strict=True)]
        if utility is None:
            return {"rule": "impossible", "y": y}
        formulas = {"scale": scale, "top": utility.top, "bottom": utility.bottom}
        return {"rule": "bounded", "y": y} | {key: formula_of(f) for key, f in formulas.items()}

    def _row(self, name: RowName) -> int | list[int | None]:
        return self._inequalities.index(name) if isinstance(name, Inequality) else list(name)


class PruningWriter(TreeWriter):
    """For `check_pruning`. What has been solved exactly is `kept`, and needs no proof."""

    def _split(self, node: Node) -> Document:
        if not isinstance(node.proof, Halves):
            return {"rule": "kept"}
        halves = [self._later(half, self._main) for half in node.proof]
        middle = str(node.proof.second.cell.low)
        return {"rule": "split", "at": [middle], "between": halves, "on": [None] * 3}


def _undivided(node: Node) -> Iterator[Node]:
    """From left to right."""
    if isinstance(node.proof, Halves):
        for half in node.proof:
            yield from _undivided(half)
    else:
        yield node


def cut_into_subtrees(tree: Document) -> list[Document]:
    """If the tree is too deep for format 3, move its deeper parts to the list that is returned."""
    nodes: list[tuple[Any, Any, int]] = [([tree], 0, 1)]  # a holder, the key in it, and the depth
    for holder, key, depth in nodes:
        node = holder[key]
        if node["rule"] in BRANCHING:
            nodes += [
                (node, own, depth + 1) for own in ("proof", "then", "otherwise") if node.get(own)
            ]
            for children in filter(None, map(node.get, ("between", "on", "cases"))):
                nodes += [(children, i, depth + 1) for i, child in enumerate(children) if child]
    subtrees: list[Document] = []
    for holder, key, depth in nodes if nodes[-1][2] > MAX_DEPTH else ():
        if depth % SUBTREE_DEPTH == 0 and holder[key]["rule"] in BRANCHING:
            subtrees.append(holder[key])
            holder[key] = {"rule": "subtree", "index": len(subtrees) - 1}
    return subtrees
