"""How a node is divided by the attackers' choices.

The bound of a child needs no program. It is its parent's, with the ceiling of one attacker replaced
by the bound on her gain from the option that he takes. An option is *alive* if that still reaches
the aim. The dead options of all attackers are split off at once, so that no descendant meets them
again. The attacker whose living options leave the least work is decided next.
"""

from typing import cast

import numpy as np

from .floats import BOTH, PASSED, TAKEN, UNDECIDED, Decisions, Floats, totals
from .nodes import Added, Branches, Mirror, Node
from .solving import branches
from .symmetry import Symmetry

FEW_CHILDREN = 2  # with no more that are alive, what is dead may as well be split off in each


class Prospects:
    """The options that are left in a solved node, for the sites and those with one attack."""

    def __init__(self, node: Node, aim: float, symmetry: Symmetry) -> None:
        self.node, self.game, self.aim, self._symmetry = node, node.case.game, aim, symmetry
        game, case = self.game, node.case
        self._listed = case.undecided & (game.has_one_attack | game.is_site)
        gains, ceilings = node.ceilings.options, node.ceilings.bounds
        if node.estimate and (sites := node.estimate.sites):
            gains, ceilings = gains.copy(), ceilings.copy()
            gains[:, game.first_site_option :] = sites.bounds
            ceilings[:, game.is_site] = sites.ceilings
        self._changes: Floats = gains - ceilings[:, game.owner]
        bounds = node.bound[:, None] + self._changes
        tops = bounds.max(axis=0)
        self._is_left = self._listed[game.owner] & ((case.status == UNDECIDED) | game.is_abstention)
        self._is_dead = self._is_left & ((tops < aim) | (self._changes[0] == -np.inf))
        is_alive = self._is_left & ~self._is_dead
        for k in (self._listed & ~game.is_site).nonzero()[0].tolist() if symmetry.classes else ():
            is_alive[list(self._mirrors(case, case.open_options(k)))] = False
        self._alive_at_an_end = is_alive & (np.maximum(bounds[0], bounds[2]) >= aim)
        self._living = totals(game.owner, is_alive * 1.0, len(game.attackers))
        # The higher a child's bound, the more it will have to be divided.
        room = np.fmax(np.fmin((tops - aim) / (node.top - aim), 1), 0.1)
        self._next = self._next_attacker(totals(game.owner, room * is_alive, len(game.attackers)))

    def _mirrors(self, case: Decisions, options: list[int]) -> dict[int, Mirror]:
        """For each option that the case does not tell from an earlier one of the list."""
        found, firsts = {}, dict[tuple[int, bytes], int]()
        for option in options if self._symmetry.classes else ():
            target = cast(int, self.game.target_of[option])
            if (members := self._symmetry.class_of.get(target)) and members[0].site_of is None:
                known = case.status[self.game.options_at[target]].tobytes()
                if (first := firsts.setdefault((members[0].target, known), target)) != target:
                    found[option] = Mirror((first, target))
        return found

    def _next_attacker(self, work: Floats) -> int:
        game, case = self.game, self.node.case
        rank = np.where(self._listed, work, game.options)
        if game.sites:  # the most fractional first, and only after the other attackers
            shares = self._compliance()
            doubt = np.minimum(shares, 1 - shares).sum(axis=0) + np.ptp(shares, axis=0) / 4
            rank[game.is_site] = game.options + 8 - self._living[game.is_site] - doubt
        rank[~game.has_weight] += 3 * game.options + 8
        rank[game.owner[case.status == TAKEN]] = 0  # who is half decided still has his ceiling
        rank[self._listed & (self._living == 0)] = -1
        return int(np.where(case.undecided, rank, np.inf).argmin())

    def gain_by_halving(self) -> bool:
        """Whether much of what is alive is so only by the excess of the bounds inside the cell.

        Both halves need new ceilings, whose proofs have a leaf for each option that is left.
        """
        game, case, k = self.game, self.node.case, self._next
        ends_are_closed = bool(self.node.bound[::2].max() < self.aim)
        if (case.undecided & game.is_site).any():
            decided = self._listed.sum()  # each has one option at least
            at_ends = max(self._alive_at_an_end.sum() - decided, 0)
            return ends_are_closed or bool(self._living.sum() - decided > 1.5 * at_ends + 1)
        if (case.undecided & ~self._listed).any():
            return ends_are_closed
        saved = self._living[k] - self._alive_at_an_end[game.part(k)].sum()
        return bool(saved > 1 + self._is_left.sum() / 10)

    def _compliance(self) -> Floats:
        """For each end and site, the share in which the program lets him comply."""
        first, sites = self.game.targets + len(self.game.attackers), len(self.game.sites)
        solved = [probe.columns for probe in self.node.probes or () if probe.columns]
        corners = np.array(
            [own[first : first + 4 * sites] for own in solved] or [[0.0] * 4 * sites]
        )
        shares: Floats = corners.reshape(len(corners), sites, 4)[:, :, 2:].sum(axis=2)
        return shares

    def rounded(self) -> Decisions | None:
        """If only sites are undecided: each complies just if the program wholly deters him."""
        game, case = self.game, self.node.case
        if (case.undecided & ~game.is_site).any() or not self.node.probes:
            return None
        status, complies = case.status.copy(), self._compliance()[0, :, None] > 1 - 1e-9
        status[game.first_site_option :] = np.where(complies, [PASSED, BOTH], [TAKEN, PASSED]).flat
        return Decisions(game, status, np.zeros_like(case.undecided))

    def branch(self) -> list[Node]:
        """Gives the node its proof, and returns the new leaves. Some may lack an estimate."""
        node, game, k, leaves = self.node, self.game, self._next, list[Node]()
        if not self._listed[k] or not node.estimate:
            node.proof = branches(node, k, self._mirrors(node.case, node.case.open_options(k)))
            return node.proof.children()
        if self._living[k]:
            dead = self._is_dead & (game.is_site | (self._living[k] > FEW_CHILDREN))[game.owner]
            # A site that complies adds a row to all later leaves, so those come last.
            order = [*game.owner[dead & game.is_abstention], *game.owner[dead]]
            for other in dict.fromkeys(map(int, order)):
                if other != k:
                    node = self._split_off(node, other, leaves)
        *others, last = self._by_option(node, k, node.case.open_options(k), True)
        return [*leaves, *others, self._with_equal_sites(last, k) if game.is_site[k] else last]

    def _split_off(self, node: Node, k: int, leaves: list[Node]) -> Node:
        """Returns the node in which he takes none of his dead options."""
        options = node.case.open_options(k)
        dead = [option for option in options if self._is_dead[option]]
        if self.game.is_site[k]:
            *closed, rest = self._by_option(node, k, options, True)[:: 1 if dead else -1]
        elif 0 < len(dead) < len(options):
            *closed, rest = self._by_option(node, k, dead, False)
        else:
            return node
        leaves += closed
        return rest

    def _with_equal_sites(self, node: Node, k: int) -> Node:
        """Site k complies. If an equal site cheats, that is the image of k cheating."""
        target = cast(int, self.game.target_of[self.game.spans[k].start])
        for other, site in self._symmetry.class_of.get(target, ()):
            if site is not None and node.case.undecided[site]:
                _, complies = self._by_option(node, site, node.case.open_options(site), True)
                cast(Branches, node.proof).nodes[0] = Mirror((target, other), (k, site))
                node = complies
        return node

    def _by_option(self, node: Node, k: int, options: list[int], are_all: bool) -> list[Node]:
        """Branch on these options of his, and return the children."""
        game, case, part = self.game, node.case, self.game.part(k)
        abstains = are_all and game.attackers[k].may_abstain
        chosen = [*options, part.stop - 1] if abstains else options
        bounds = (node.bound[:, None] + self._changes[:, chosen]).T
        passed, fixed = case.status.copy(), case.undecided.copy()
        passed[part], fixed[k] = PASSED, False
        rest, mirrors = node.bound - node.ceilings.bounds[:, k], self._mirrors(case, options)
        nodes: list[Node | Mirror | None] = []
        for option, bound, top in zip(chosen, bounds, bounds.max(axis=1).tolist(), strict=True):
            if option in mirrors:
                nodes.append(mirrors[option])
                continue
            status = passed.copy()
            status[option] = BOTH if game.target_of[option] is None else TAKEN
            child = node.inheriting(Decisions(game, status, fixed), bound, top)
            child.added = None if game.is_site[k] else Added(option, rest)
            nodes.append(child)
        if not are_all:
            narrower = cast(Decisions, case.narrowed(k, None, options))
            nodes.append(node.inheriting(narrower, node.bound, node.top))
        elif not abstains:
            nodes.append(None)
        node.proof = Branches(k, options, nodes)
        return node.proof.children()
