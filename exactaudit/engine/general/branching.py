"""How a node is divided by the attackers' choices.

The bound of a child needs no program. It is its parent's, with the ceiling of one attacker replaced
by the bound on her gain from the option that he takes. An option is *alive* if that still reaches
the aim. The dead options of all attackers are split off at once, so that no descendant meets them
again, and the attacker with the fewest living options is decided next.
"""

from typing import cast

import numpy as np

from .floats import BOTH, PASSED, TAKEN, UNDECIDED, Decisions, Flags, Floats
from .nodes import Added, Branches, Node
from .solving import Bounder

H1, H2 = 1.5, 1


class Prospects:
    """The options that are left in a solved node, for the sites and those with one attack."""

    def __init__(self, node: Node, aim: float) -> None:
        self.node, self.game, self.aim = node, node.case.game, aim
        game, case = self.game, node.case
        self.listed = case.undecided & (game.has_one_attack | game.is_site)
        gains, ceilings = node.ceilings.options, node.ceilings.bounds
        if node.estimate and (sites := node.estimate.sites):
            gains, ceilings = gains.copy(), ceilings.copy()
            gains[:, game.first_site_option :] = sites.bounds
            ceilings[:, game.is_site] = sites.ceilings
        self.is_left = self.listed[game.owner] & ((case.status == UNDECIDED) | game.is_abstention)
        self.changes: Floats = gains - ceilings[:, game.owner]
        bounds = node.bound[:, None] + self.changes
        self._at_ends = self.is_left & (np.maximum(bounds[0], bounds[2]) >= aim)
        self.is_alive = self.is_left & ~(bounds.max(axis=0) < aim) & (self.changes[0] > -np.inf)
        self.living = np.bincount(game.owner, self.is_alive, len(game.attackers))

    def gain_by_halving(self) -> bool:
        """Whether much of what is alive is so only by the excess of the bounds inside the cell."""
        left, _, right = self.node.bound.tolist()
        if max(left, right) < self.aim:
            return True
        attackers = self.listed.sum()
        at_ends = max(self._at_ends.sum() - attackers, 0)
        return bool(self.living.sum() - attackers > H1 * at_ends + H2)

    def _compliance(self) -> Floats:
        """For each end and site, the share in which the program lets him comply."""
        game = self.game
        first, sites = game.targets + len(game.attackers), len(game.sites)
        solved = [probe.columns for probe in self.node.probes or () if probe.columns]
        corners = np.array(
            [own[first : first + 4 * sites] for own in solved] or [[0.0] * 4 * sites]
        )
        shares: Floats = corners.reshape(len(corners), sites, 4)[:, :, 2:].sum(axis=2)
        return shares

    def rounded(self) -> Decisions | None:
        """If only sites are undecided: each complies just if the program wholly deters him."""
        game, case = self.game, self.node.case
        if (case.undecided & ~game.is_site).any():
            return None
        status, complies = case.status.copy(), self._compliance()[0] > 1 - 1e-9
        status[game.first_site_option :] = np.where(
            complies[:, None], [PASSED, BOTH], [TAKEN, PASSED]
        ).ravel()
        return Decisions(game, status, np.zeros_like(case.undecided))

    def _next_attacker(self) -> int:
        game, undecided = self.game, self.node.case.undecided
        rank = np.where(self.listed, self.living, game.options)
        if game.sites:  # the most fractional first, and only after the other attackers
            shares = self._compliance()
            doubt = np.minimum(shares, 1 - shares).sum(axis=0) + np.ptp(shares, axis=0) / 4
            rank[game.is_site] = game.options + 8 - rank[game.is_site] - doubt
        rank[~game.has_weight] += 3 * game.options + 8
        rank[self.listed & (self.living == 0)] = -1
        if not game.has_one_attack.all():  # one who is half decided still counts with his ceiling
            rank[game.owner[self.node.case.status == TAKEN]] = 0
        return int(np.where(undecided, rank, np.inf).argmin())

    def branch(self, bounder: Bounder) -> list[Node]:
        """Gives the node its proof, and returns the new leaves. Some may lack an estimate."""
        node, game, leaves = self.node, self.game, list[Node]()
        k = self._next_attacker()
        if not self.listed[k] or not node.estimate:
            node.proof = bounder.branches(node, k)
            return list(filter(None, node.proof.nodes))
        is_dead = self.is_left & ~self.is_alive
        if self.living[k]:
            # With one child, what is dead can as well be split off there.
            is_worth_it = game.is_site | (self.living[k] > 1)
            for other in dict.fromkeys(game.owner[is_dead & is_worth_it[game.owner]].tolist()):
                if other != k:
                    node = self._split_off(node, other, is_dead, leaves)
        node.proof = self._by_option(node, k, node.case.open_options(k), True)
        return leaves + list(filter(None, node.proof.nodes))

    def _split_off(self, node: Node, k: int, is_dead: Flags, leaves: list[Node]) -> Node:
        """Returns the node in which he takes none of his dead options."""
        options = node.case.open_options(k)
        if self.game.is_site[k]:
            node.proof = self._by_option(node, k, options, True)
            cheats, complies = filter(None, node.proof.nodes)
            dead, rest = (cheats, complies) if is_dead[options[0]] else (complies, cheats)
            leaves.append(dead)
            return rest
        dead_options = [option for option in options if is_dead[option]]
        if not 0 < len(dead_options) < len(options):
            return node
        node.proof = self._by_option(node, k, dead_options, False)
        *dead_ones, rest = filter(None, node.proof.nodes)
        leaves += dead_ones
        return rest

    def _by_option(self, node: Node, k: int, options: list[int], are_all: bool) -> Branches:
        game, case, part = self.game, node.case, self.game.part(k)
        abstains = are_all and game.attackers[k].may_abstain
        chosen = [*options, part.stop - 1] if abstains else options
        bounds = (node.bound[:, None] + self.changes[:, chosen]).T
        passed, fixed = case.status.copy(), case.undecided.copy()
        passed[part], fixed[k] = PASSED, False
        rest = node.bound - node.ceilings.bounds[:, k]
        nodes: list[Node | None] = []
        for option, bound, top in zip(chosen, bounds, bounds.max(axis=1).tolist(), strict=True):
            status = passed.copy()
            status[option] = BOTH if game.target_of[option] is None else TAKEN
            child = node.inheriting(Decisions(game, status, fixed), bound, top)
            child.added = None if game.is_site[k] else Added(option, rest)
            nodes.append(child)
        if not are_all:
            nodes.append(
                node.inheriting(
                    cast(Decisions, case.narrowed(k, None, options)), node.bound, node.top
                )
            )
        elif not abstains:
            nodes.append(None)
        return Branches(k, options, nodes)
