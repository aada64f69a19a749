"""The leaves of the tree (G5), each of which is a sum of rows with multipliers."""

from collections.abc import Callable
from itertools import zip_longest
from typing import NamedTuple

from .cases import Case, Goal
from .cells import (
    Formula,
    PunishmentCell,
    Quotient,
    in_integers,
    read_formula,
    sum_of_products,
)
from .combinations import Combination, combination_of
from .errors import MalformedError, RejectedError, require, shown
from .game import ONE, ZERO
from .memo import Memo
from .play import (
    Certificate3,
    Linear,
    Multiples,
    combined,
    her_gain,
    lead,
)
from .points import Point
from .polynomials import RationalFunction, trimmed
from .reading import Fields, index, rational, sequence, two
from .rounded import bernstein_bound, check_multipliers

ExactMultiples = list[tuple[Combination, Linear]]  # each multiplier with its row
Expansion = dict[int | None, Combination]  # of E, as in a `Linear`
Lead = tuple[int, int | None, int | None]  # an attacker, an option he takes and one he passes


class ExactLeaf(NamedTuple):
    """A leaf of `bounded` or `impossible` that has been accepted."""

    case: Case
    multiples: ExactMultiples
    expansion: Expansion
    ties: list[Point] | None  # the ends at which phi = W; None for `impossible`


class Leaves:
    """`on_exact` hears of each exact leaf with this `goal`, so of none in a ceiling's proof."""

    def __init__(
        self, certificate: Certificate3, goal: Goal, on_exact: Callable[[ExactLeaf], None]
    ) -> None:
        self.certificate, self._goal, self._on_exact = certificate, goal, on_exact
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

    def _option(self, value: object, place: str) -> int | None:
        return None if value is None else index(value, place, len(self.game.names))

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

    def _row_with_level(self, row: list[object], case: Case, place: str) -> tuple[int, int | None]:
        """(G8.6) The option's lead over his level is at least 0 for every play in the case."""
        k, taken = index(row[0], place, len(case.choices)), self._option(row[1], place)
        is_row = k in case.levels and case.choices[k].takes(taken)
        require(is_row, "row", place, "he has no level, or is not known to take that option")
        return k, taken

    def _multiples(self, node: Fields, case: Case, place: str) -> ExactMultiples:
        shared, multiples = self.certificate.shared, ExactMultiples()
        for name, y in (two(item, place) for item in sequence(node["y"], place)):
            row = self._row(name, case, place)
            terms = self.limit_rows[row] if isinstance(row, int) else self.leads[row]
            multiples.append((shared.read(y, place, case.cell.a.low), terms))
        return multiples

    def _rounded_rows(self, node: Fields, case: Case, rule: str, place: str) -> Multiples:
        """(G5.3) Terms that add up to sum(y * g). An option that he takes is in many rows."""
        terms, takings = Multiples(), dict[tuple[int, int | None], list[Formula]]()
        for item in sequence(node["y"], place):
            name, stated = two(item, place)
            y = read_formula(stated, place)
            if case.levels and isinstance(name, list) and len(name) == 2:
                k, taken = self._row_with_level(name, case, place)
                takings.setdefault((k, taken), []).append(y)
                terms.append((y, case.levels[k]))
            elif isinstance(row := self._row(name, case, place), int):
                terms.append((y, self.limit_rows[row]))
            else:
                takings.setdefault(row[:2], []).append(y)
                terms.append((y, self.leads[row[0], None, row[2]]))
        check_multipliers([y for y, _ in terms], case.cell, rule, place)
        for (k, taken), each in takings.items():
            total = [sum(column, ZERO) for column in zip_longest(*each, fillvalue=ZERO)]
            terms.append((total, self.leads[k, taken, None]))
        return terms

    def check_level(self, k: int, level: Formula, node: Fields, case: Case, place: str) -> None:
        """(G8.6) Some option gives attacker k more than the level, in every play of the case."""
        attacker, terms = self.game.attackers[k], Multiples()
        require(attacker.attacks == 1, "level", place, "he has more than one attack")
        for option, weight in (two(item, place) for item in sequence(node["weights"], place)):
            target = self._option(option, place)
            is_open = attacker.may_abstain if target is None else target in attacker.options
            require(is_open, "level", place, "an option is not open to him")
            terms.append((read_formula(weight, place), self.leads[k, None, target]))
        check_multipliers([weight for weight, _ in terms], case.cell, "level", place)
        total = trimmed(sum_of_products((weight, [ONE]) for weight, _ in terms))
        require(total == [ONE], "level", place, "the weights do not add up to 1")
        terms += [
            ([ONE], {None: level}),
            *self._rounded_rows(node, case._replace(levels={}), "level", place),
        ]
        require(bernstein_bound(terms, case.cell) < 0, "level", place, "she may hold him lower")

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

    def below(self, node: Fields, case: Case, place: str) -> None:
        """(G5.3)"""
        rows, goal = self._rounded_rows(node, case, "below", place), self._goal_terms(case, place)
        if case.goal is self._goal and len(case.goal.rest) > len(rows) + len(goal):
            # An audit cost only lowers the factor of a p, so it counts for nothing on its own.
            rest, named = case.goal.rest, set().union(*(term for _, term in goal[1:] + rows))
            goal[0] = [ONE], {target: rest[target] for target in rest.keys() & {None, *named}}
        greatest = bernstein_bound(goal + rows, case.cell)
        require(case.goal.limit.compare(greatest) > 0, "below", place, "its bound is too high")

    def scaled(self, node: Fields, case: Case, place: str) -> None:
        """(G8.7)"""
        cell, rows = case.cell, self._rounded_rows(node, case, "scaled", place)
        scale, top = read_formula(node["scale"], place), rational(node["top"], place)
        is_scale = PunishmentCell(cell.a, cell.b).has_strict_sign(scale, 1)
        require(is_scale, "scaled", place, "the scale is not positive from end to end")
        excess = combined([*self._goal_terms(case, place), ([-top], {None: [ONE]})])
        is_below = bernstein_bound([(scale, excess), *rows], cell) < 0
        require(
            is_below and case.goal.limit.compare(top) > 0, "scaled", place, "its bound is too high"
        )

    def unreachable(self, node: Fields, case: Case, place: str) -> None:
        """(G5.3)"""
        greatest = bernstein_bound(self._rounded_rows(node, case, "unreachable", place), case.cell)
        require(greatest < 0, "unreachable", place, "its rows show no contradiction")

    def bounded(self, node: Fields, case: Case, place: str) -> None:
        """(G5.5)"""
        cell, multiples = case.cell, self._multiples(node, case, place)
        scale, top, bottom = (read_formula(node[key], place) for key in ("scale", "top", "bottom"))
        goal = combined(self._goal_terms(case, place))
        shared = self.certificate.shared
        of_goal, of_top = (shared.plain(sum_of_products([(scale, f)])) for f in (bottom, top))
        expansion = _expansion([(of_goal, goal), (of_top, {None: [-ONE]}), *multiples])
        self._check_signs(multiples, expansion, cell, "bounded", place)
        is_bound = shared.sign(expansion[None], cell) in (-1, 0)
        require(is_bound, "bounded", place, "the constant term is not negative or zero")
        is_scale = cell.has_strict_sign(scale, 1)
        require(is_scale, "bounded", place, "the scale is not strictly positive")
        phi = RationalFunction(*in_integers(top, bottom))
        has_no_pole = PunishmentCell(cell.a, cell.b).has_strict_sign(phi.bottom, 1)
        require(has_no_pole, "bounded", place, "the bottom is not positive from end to end")
        is_monotone = cell.a is cell.b or cell.sign(phi.derivative().top) is not None
        require(is_monotone, "bounded", place, "the bound may turn inside the cell")
        tying = self.certificate.value_polynomial if case.goal is self._goal else None
        sides = {
            end: Quotient(end, top, bottom).against(case.goal.limit, tying)
            for end in dict.fromkeys([cell.a, cell.b])
        }
        require(max(sides.values()) <= 0, "bounded", place, "its bound is too high")
        self._accept(
            ExactLeaf(case, multiples, expansion, [end for end in sides if not sides[end]])
        )

    def impossible(self, node: Fields, case: Case, place: str) -> None:
        """(G5.6)"""
        multiples = self._multiples(node, case, place)
        expansion = _expansion(multiples)
        self._check_signs(multiples, expansion, case.cell, "impossible", place)
        constant = self.certificate.shared.multiplied_out(expansion[None])
        contradicts = case.cell.has_strict_sign(constant, -1)
        require(contradicts, "impossible", place, "the constant term is not strictly negative")
        self._accept(ExactLeaf(case, multiples, expansion, None))

    def _check_signs(
        self,
        multiples: ExactMultiples,
        expansion: Expansion,
        cell: PunishmentCell,
        rule: str,
        place: str,
    ) -> None:
        """(G5.4) Then sum(y * g) >= 0, and E is at most its constant term."""
        sign = self.certificate.shared.sign
        for y, _ in multiples:
            require(sign(y, cell) in (0, 1), rule, place, "a multiplier may be negative")
        for target, e in expansion.items():
            harmless = target is None or sign(e, cell) in (-1, 0)
            require(harmless, rule, place, "the factor of a probability may be positive")

    def _accept(self, leaf: ExactLeaf) -> None:
        if leaf.case.goal is self._goal:
            self._on_exact(leaf)


def _expansion(multiples: ExactMultiples) -> Expansion:
    terms: dict[int | None, list[tuple[Formula, Combination]]] = {None: []}
    for y, row in multiples:
        for target, formula in row.items():
            terms.setdefault(target, []).append((formula, y))
    return {target: combination_of(own) for target, own in terms.items()}
