"""Nothing is better, in formats 3 and 4: a tree of cases, with multipliers at each leaf (G5.7)."""

from collections.abc import Callable, Mapping
from itertools import pairwise, zip_longest
from typing import NamedTuple

from gmpy2 import mpq

from . import limits
from .cells import (
    Formula,
    PunishmentCell,
    Quotient,
    in_integers,
    read_formula,
    read_formulas,
)
from .errors import MalformedError, RejectedError, expect, require, shown
from .game import ONE, ZERO, Attacker
from .memo import Memo
from .mirrors import Swap, is_symmetry
from .play import (
    Certificate3,
    GeneralRestriction,
    Linear,
    Multiples,
    Play,
    Response,
    combined,
    her_costs,
    her_gain,
    lead,
)
from .points import Point
from .polynomials import RationalFunction
from .reading import Fields, distinct_indices, fields, index, mapping, sequence, two
from .rounded import bernstein_bound, check_multipliers

Lead = tuple[int, int | None, int | None]  # an attacker, an option he takes and one he passes


class Choice(NamedTuple):
    """(G4.1) What is known of one attacker's response: In and Out."""

    attacker: Attacker
    inside: frozenset[int] = frozenset()
    outside: frozenset[int] = frozenset()

    def narrowed(self, inside: list[int], outside: list[int]) -> "Choice":
        taken = self.inside.union(inside)
        if len(taken) == self.attacker.attacks:
            return Choice(self.attacker, taken, frozenset(self.attacker.options) - taken)
        return Choice(self.attacker, taken, self.outside.union(outside))

    def is_fixed(self) -> bool:
        return len(self.inside) + len(self.outside) == len(self.attacker.options)

    def is_undecided(self, target: int) -> bool:
        is_decided = target in self.inside or target in self.outside
        return target in self.attacker.options and not is_decided

    def lacks_targets(self) -> bool:
        """Whether too few are left for all his attacks."""
        return len(self.attacker.options) - len(self.outside) < self.attacker.attacks

    def takes(self, target: int | None) -> bool:
        """(G5.1) Whether each of his responses in the case does."""
        return self.lacks_targets() if target is None else target in self.inside

    def passes(self, target: int | None) -> bool:
        """(G5.1) Whether each of his responses in the case does."""
        return self.attacker.may_abstain if target is None else target in self.outside

    def allows(self, response: Response) -> bool:
        return self.inside <= response and self.outside.isdisjoint(response)


class Goal(NamedTuple):
    """(G4.1) The claim that `rest` plus the weighted gains is at most `limit`."""

    rest: Linear
    weights: Mapping[int, mpq]  # for some attackers; each is above 0
    limit: Quotient


class Fork(NamedTuple):
    """(G8.4) A `choose` above a node: its choices, and how many of its branches come earlier."""

    choices: tuple[Choice, ...]
    attacker: int
    positions: Mapping[int, int]  # of its targets in their list
    earlier: int
    above: "Fork | None"


class Case(NamedTuple):
    """(G4.1)"""

    cell: PunishmentCell
    choices: tuple[Choice, ...]
    goal: Goal
    ceilings: Mapping[int, Linear]
    fork: Fork | None = None  # the nearest, with no `split` in between


class ExactLeaf(NamedTuple):
    """A leaf of `bounded` or `impossible` that has been accepted."""

    case: Case
    multiples: Multiples
    expansion: Linear  # E
    ties: list[Point] | None  # the ends at which phi = W; None for `impossible`


class Tree:
    """Making one checks it. `on_exact` hears of each exact leaf outside the proofs of ceilings."""

    def __init__(
        self,
        certificate: Certificate3,
        restriction: GeneralRestriction,
        play: Play,
        on_exact: Callable[[ExactLeaf], None],
    ) -> None:
        self.certificate, self.on_exact = certificate, on_exact
        self.game = game = certificate.game
        self.limit_rows: list[Linear] = [
            {None: [beta]} | {target: [-weight] for target, weight in alpha.items()}
            for _, alpha, beta in certificate.inequalities
        ]
        self.leads: Memo[Lead, Linear] = Memo(
            lambda row: lead(game, game.attackers[row[0]], row[1], row[2])
        )
        self.gains: Memo[tuple[int, int], Linear] = Memo(
            lambda attack: her_gain(game, game.attackers[attack[0]], attack[1])
        )
        weights = {
            k: attacker.weight for k, attacker in enumerate(game.attackers) if attacker.weight
        }
        self.goal = Goal(her_costs(game), weights, play.V)
        self.zero = Quotient(certificate.rationals[ZERO], [ZERO], [ONE])
        self.rules = {
            "split": (self._split, "at between on"),
            "choose": (self._choose, "attacker targets cases otherwise"),
            "ceiling": (self._ceiling, "attacker constant slopes proof then"),
            "below": (self._below, "y"),
            "unreachable": (self._unreachable, "y"),
            "bounded": (self._bounded, "y scale top bottom"),
            "impossible": (self._impossible, "y"),
        }
        if certificate.is_format_4:
            self.rules["subtree"] = self._subtree, "index"
            self.rules["mirror"] = self._mirror, "targets attackers"
        self.is_symmetry: Memo[Swap, bool] = Memo(lambda swap: is_symmetry(game, swap))
        self.depth = 0
        self.named: set[int] = set()  # the subtrees that some node stands for
        self.waiting = [(certificate.tree, self._root(restriction), "certificate.tree")]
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
        return Case(cell, tuple(choices), self.goal, {})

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
                    child, Case(case.cell, choices, case.goal, case.ceilings, fork), own_place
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

    def _listed(self, node: Fields, case: Case, place: str) -> list[tuple[Formula, int | Lead]]:
        """(G5.1) Each multiplier with the name of its row."""
        pairs = [two(item, place) for item in sequence(node["y"], place)]
        return [(read_formula(y, place), self._row(row, case, place)) for row, y in pairs]

    def _row(self, row: object, case: Case, place: str) -> int | Lead:
        """(G5.1) It is at least 0 for every play in the case."""
        if not isinstance(row, list):
            return index(row, place, len(self.limit_rows))
        if len(row) != 3:
            raise MalformedError(place, "a row is an index, or a list of 3 items")
        k, size = index(row[0], place, len(case.choices)), len(self.game.names)
        taken = None if row[1] is None else index(row[1], place, size)
        passed = None if row[2] is None else index(row[2], place, size)
        choice = case.choices[k]
        if not (choice.takes(taken) and choice.passes(passed)):
            who, label = shown(choice.attacker.name), self.game.label
            cause = f"{who} is not known to take {label(taken)} and pass {label(passed)}"
            raise RejectedError("row", place, cause)
        return k, taken, passed

    def _multiples(self, node: Fields, case: Case, place: str) -> Multiples:
        return [
            (y, self.limit_rows[row] if isinstance(row, int) else self.leads[row])
            for y, row in self._listed(node, case, place)
        ]

    def _rounded_rows(self, node: Fields, case: Case, rule: str, place: str) -> Multiples:
        """(G5.3) Terms that add up to sum(y * g). An option that he takes is in many rows."""
        listed, terms = self._listed(node, case, place), Multiples()
        check_multipliers([y for y, _ in listed], case.cell, rule, place)
        takings: dict[tuple[int, int | None], list[Formula]] = {}
        for y, row in listed:
            if isinstance(row, int):
                terms.append((y, self.limit_rows[row]))
            else:
                takings.setdefault(row[:2], []).append(y)
                terms.append((y, self.leads[row[0], None, row[2]]))
        for (k, taken), each in takings.items():
            total = [sum(column, ZERO) for column in zip_longest(*each, fillvalue=ZERO)]
            terms.append((total, self.leads[k, taken, None]))
        return terms

    def _goal_terms(self, case: Case, place: str) -> Multiples:
        """(G5.2) Their sum is at least the goal."""
        terms = [([ONE], case.goal.rest)]
        for k, weight in case.goal.weights.items():
            choice = case.choices[k]
            if choice.is_fixed():
                terms += [([weight], self.gains[k, t]) for t in choice.inside]
            elif k in case.ceilings:
                terms.append(([weight], case.ceilings[k]))
            else:
                cause = f"{shown(choice.attacker.name)} is not fixed, and has no ceiling"
                raise RejectedError("cover", place, cause)
        return terms

    def _below(self, node: Fields, case: Case, place: str) -> None:
        """(G5.3)"""
        rows, goal = self._rounded_rows(node, case, "below", place), self._goal_terms(case, place)
        if case.goal is self.goal and len(case.goal.rest) > len(rows) + len(goal):
            # An audit cost only lowers the factor of a p, so it counts for nothing on its own.
            rest, named = case.goal.rest, set().union(*(term for _, term in goal[1:] + rows))
            goal[0] = [ONE], {target: rest[target] for target in rest.keys() & {None, *named}}
        greatest = bernstein_bound(goal + rows, case.cell)
        require(case.goal.limit.compare(greatest) > 0, "below", place, "its bound is too high")

    def _unreachable(self, node: Fields, case: Case, place: str) -> None:
        """(G5.3)"""
        greatest = bernstein_bound(self._rounded_rows(node, case, "unreachable", place), case.cell)
        require(greatest < 0, "unreachable", place, "its rows show no contradiction")

    def _bounded(self, node: Fields, case: Case, place: str) -> None:
        """(G5.5)"""
        cell, multiples = case.cell, self._multiples(node, case, place)
        scale, top, bottom = (read_formula(node[key], place) for key in ("scale", "top", "bottom"))
        goal = combined(self._goal_terms(case, place))
        excess = combined([(bottom, goal), ([-ONE], {None: top})])
        expansion = combined([(scale, excess), *multiples])
        _check_signs(multiples, expansion, cell, "bounded", place)
        is_bound = cell.sign(expansion[None]) in (-1, 0)
        require(is_bound, "bounded", place, "the constant term is not negative or zero")
        is_scale = cell.has_strict_sign(scale, 1)
        require(is_scale, "bounded", place, "the scale is not strictly positive")
        phi = RationalFunction(*in_integers(top, bottom))
        has_no_pole = PunishmentCell(cell.a, cell.b).has_strict_sign(phi.bottom, 1)
        require(has_no_pole, "bounded", place, "the bottom is not positive from end to end")
        is_monotone = cell.a is cell.b or cell.sign(phi.derivative().top) is not None
        require(is_monotone, "bounded", place, "the bound may turn inside the cell")
        shared = self.certificate.value_polynomial if case.goal is self.goal else None
        sides = {
            end: Quotient(end, top, bottom).against(case.goal.limit, shared)
            for end in dict.fromkeys([cell.a, cell.b])
        }
        require(max(sides.values()) <= 0, "bounded", place, "its bound is too high")
        self._accept(
            ExactLeaf(case, multiples, expansion, [end for end in sides if not sides[end]])
        )

    def _impossible(self, node: Fields, case: Case, place: str) -> None:
        """(G5.6)"""
        multiples = self._multiples(node, case, place)
        expansion = combined(multiples)
        _check_signs(multiples, expansion, case.cell, "impossible", place)
        contradicts = case.cell.has_strict_sign(expansion[None], -1)
        require(contradicts, "impossible", place, "the constant term is not strictly negative")
        self._accept(ExactLeaf(case, multiples, expansion, None))

    def _accept(self, leaf: ExactLeaf) -> None:
        if leaf.case.goal is self.goal:
            self.on_exact(leaf)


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


def _check_signs(
    multiples: Multiples, expansion: Linear, cell: PunishmentCell, rule: str, place: str
) -> None:
    """(G5.4) Then sum(y * g) >= 0, and E is at most its constant term."""
    for y, _ in multiples:
        require(cell.sign(y) in (0, 1), rule, place, "a multiplier may be negative")
    for target, e in expansion.items():
        harmless = target is None or cell.sign(e) in (-1, 0)
        require(harmless, rule, place, "the factor of a probability may be positive")
