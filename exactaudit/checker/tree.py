"""Nothing is better, in formats 3 and 4: a tree of cases (G5.7)."""

from collections.abc import Callable
from itertools import pairwise

from . import limits
from .cases import Case, Choice, Fork, Goal
from .cells import (
    PunishmentCell,
    Quotient,
    read_formula,
    read_formulas,
)
from .errors import MalformedError, expect, require
from .game import ONE, ZERO
from .leaves import ExactLeaf, Leaves
from .memo import Memo
from .mirrors import Swap, is_symmetry
from .play import (
    Certificate3,
    GeneralRestriction,
    Linear,
    combined,
    her_costs,
)
from .reading import Fields, distinct_indices, fields, index, mapping, sequence


class Tree:
    """The claim that no play gives her more than V. `on_exact` is as for `Leaves`."""

    def __init__(
        self,
        certificate: Certificate3,
        V: Quotient,
        on_exact: Callable[[ExactLeaf], None],
    ) -> None:
        self.certificate, self.game = certificate, certificate.game
        weights = {
            k: attacker.weight for k, attacker in enumerate(self.game.attackers) if attacker.weight
        }
        self.goal = Goal(her_costs(self.game), weights, V)
        self.zero = Quotient(certificate.rationals[ZERO], [ZERO], [ONE])
        self.leaves = leaves = Leaves(certificate, self.goal, on_exact)
        self.rules = {
            "split": (self._split, "at between on"),
            "choose": (self._choose, "attacker targets cases otherwise"),
            "ceiling": (self._ceiling, "attacker constant slopes proof then"),
            "below": (leaves.below, "y"),
            "unreachable": (leaves.unreachable, "y"),
            "bounded": (leaves.bounded, "y scale top bottom"),
            "impossible": (leaves.impossible, "y"),
        }
        if certificate.is_format_4:
            self.rules["subtree"] = self._subtree, "index"
            self.rules["level"] = self._level, "attacker constant weights y then"
            self.rules["scaled"] = leaves.scaled, "y scale top"
            self.rules["mirror"] = self._mirror, "targets attackers"
        self.is_symmetry: Memo[Swap, bool] = Memo(lambda swap: is_symmetry(self.game, swap))
        self.depth = 0
        self.named: set[int] = set()  # the subtrees that some node stands for
        self.waiting: list[tuple[object, Case, str]] = []

    def check(self, restriction: GeneralRestriction) -> None:
        """Raises unless the claim holds for the plays that meet the restriction."""
        certificate = self.certificate
        self.waiting.append((certificate.tree, self._root(restriction), "certificate.tree"))
        while self.waiting:
            self._check(*self.waiting.pop())
        all_named = len(self.named) == len(certificate.subtrees)
        expect(all_named, "certificate.subtrees", "no node stands for one of them")

    def _root(self, restriction: GeneralRestriction) -> Case:
        """(G4.1)"""
        choices = [Choice(attacker) for attacker in self.game.attackers]
        for k, response in restriction.responses.items():
            attacker = self.game.attackers[k]
            choices[k] = Choice(attacker, response, frozenset(attacker.options) - response)
        rationals = self.certificate.rationals
        cell = PunishmentCell(rationals[restriction.least], rationals[restriction.most])
        return Case(cell, tuple(choices), self.goal, {}, {})

    def _check(self, node: object, case: Case, place: str) -> None:
        """(G4.2) Raises unless the node shows that its goal holds for every play in the case."""
        rule = mapping(node, place).get("rule")
        if not isinstance(rule, str) or rule not in self.rules:
            raise MalformedError(place, f"the rule must be one of {tuple(self.rules)}")
        check, keys = self.rules[rule]
        self.depth += 1
        limits.at_most(self.depth, limits.MAX_DEPTH, "certificate.tree", "nested nodes")
        check(fields(node, place, f"rule {keys}"), case, place)
        self.depth -= 1

    def _split(self, node: Fields, case: Case, place: str) -> None:
        """(G4.3)"""
        cell, case = case.cell, case._replace(fork=None)
        inner = [self.certificate.point(each, place) for each in sequence(node["at"], place)]
        points = [cell.a, *inner, cell.b]
        between = _list_of(len(points) - 1, node["between"], f"{place}.between")
        on = _list_of(len(points), node["on"], f"{place}.on")
        ascend = all(a.high <= b.low and a is not b for a, b in pairwise(points))
        require(ascend, "cover", place, "its points are not shown to ascend within the cell")
        in_cell = [cell.holds_a, *[True] * len(inner), cell.holds_b]
        for i, child in enumerate(on):
            if child is not None:
                require(in_cell[i], "cover", f"{place}.on[{i}]", "that end is not in the cell")
                own = PunishmentCell(points[i], points[i])
                self._check(child, case._replace(cell=own), f"{place}.on[{i}]")
        left_over = [held and child is None for held, child in zip(in_cell, on, strict=True)]
        for i, child in enumerate(between):
            part = PunishmentCell(points[i], points[i + 1], left_over[i], left_over[i + 1])
            self._check(child, case._replace(cell=part), f"{place}.between[{i}]")

    def _choose(self, node: Fields, case: Case, place: str) -> None:
        """(G4.4)"""
        k = index(node["attacker"], f"{place}.attacker", len(case.choices))
        choice = case.choices[k]
        targets = distinct_indices(node["targets"], f"{place}.targets", len(self.game.names), 1)
        children = _list_of(len(targets), node["cases"], f"{place}.cases")
        undecided = all(map(choice.is_undecided, targets))
        require(undecided, "cover", place, "a target is not open to him, or is decided already")

        positions = {target: i for i, target in enumerate(targets)}

        def check_child(child: object, i: int, own_place: str) -> None:
            narrower = choice.narrowed(targets[i : i + 1], targets[:i])
            is_void = narrower.lacks_targets() and not narrower.attacker.may_abstain
            cause = "it must be null just if he has no such response"
            require(is_void == (child is None), "cover", own_place, cause)
            if not is_void:
                choices = (*case.choices[:k], narrower, *case.choices[k + 1 :])
                fork = Fork(case.choices, k, positions, i, case.fork)
                self._check(
                    child,
                    Case(case.cell, choices, case.goal, case.ceilings, case.levels, fork),
                    own_place,
                )

        for i, child in enumerate(children):
            check_child(child, i, f"{place}.cases[{i}]")
        check_child(node["otherwise"], len(targets), f"{place}.otherwise")

    def _ceiling(self, node: Fields, case: Case, place: str) -> None:
        """(G4.5)"""
        k = index(node["attacker"], f"{place}.attacker", len(case.choices))
        ceiling: Linear = {None: read_formula(node["constant"], f"{place}.constant")}
        ceiling.update(
            read_formulas(node["slopes"], f"{place}.slopes", len(self.game.names)).items()
        )
        goal = Goal(combined([([-ONE], ceiling)]), {k: ONE}, self.zero)
        self._check(node["proof"], case._replace(goal=goal), f"{place}.proof")
        ceilings = {**case.ceilings, k: ceiling}
        self._check(node["then"], case._replace(ceilings=ceilings), f"{place}.then")

    def _subtree(self, node: Fields, case: Case, place: str) -> None:
        """(G8.2)"""
        i = index(node["index"], f"{place}.index", len(self.certificate.subtrees))
        expect(i not in self.named, place, "another node stands for that subtree")
        self.named.add(i)
        self.waiting.append((self.certificate.subtrees[i], case, f"certificate.subtrees[{i}]"))

    def _mirror(self, node: Fields, case: Case, place: str) -> None:
        """(G8.4)"""
        targets = distinct_indices(node["targets"], f"{place}.targets", len(self.game.names))
        attackers = distinct_indices(node["attackers"], f"{place}.attackers", len(case.choices))
        are_pairs = len(targets) == 2 and len(attackers) in (0, 2)
        expect(are_pairs, place, "must name two targets, and two attackers or none")
        swap = Swap(frozenset(targets), frozenset(attackers))
        require(case.goal is self.goal, "mirror", place, "it is in the proof of a ceiling")
        require(self.is_symmetry[swap], "mirror", place, "the swap changes the game")
        fork = case.fork
        while fork and not _maps_to_an_earlier_branch(swap, case.choices, fork):
            fork = fork.above
        require(fork is not None, "mirror", place, "its image is in no earlier branch")

    def _level(self, node: Fields, case: Case, place: str) -> None:
        """(G8.6)"""
        k = index(node["attacker"], f"{place}.attacker", len(case.choices))
        level = read_formula(node["constant"], f"{place}.constant")
        self.leaves.check_level(k, level, node, case, place)
        levels = {**case.levels, k: combined([([-ONE], {None: level})])}
        self._check(node["then"], case._replace(levels=levels), f"{place}.then")


def _maps_to_an_earlier_branch(swap: Swap, choices: tuple[Choice, ...], fork: Fork) -> bool:
    """(G8.4) Whether the image of each play with these choices is in one."""
    taken = swap.of_targets(choices[swap.of_attacker(fork.attacker)].inside)
    if all(fork.positions.get(target, fork.earlier) >= fork.earlier for target in taken):
        return False
    images = (choices[swap.of_attacker(k)] for k in range(len(choices)))
    return all(
        wider.inside <= swap.of_targets(own.inside)
        and wider.outside <= swap.of_targets(own.outside)
        for wider, own in zip(fork.choices, images, strict=True)
    )


def _list_of(length: int, value: object, place: str) -> list[object]:
    items = sequence(value, place)
    expect(len(items) == length, place, f"must be a list of {length} items")
    return items
