"""The linear program that is left when x and the attackers' choices are fixed.

Its rows say that each response is best and that the coverage is feasible. They are those of
docs/methods/certificates-general.md (G5.1).
"""

from collections.abc import Callable, Collection, Iterator
from copy import copy
from itertools import product
from typing import NamedTuple

from gmpy2 import mpq

from ...curve.coverage import FeasibleCoverages
from ...curve.inequalities import Inequality
from ...model.model import Model
from ...model.options import (
    Option,
    ResolvedAttacker,
    Response,
    attacker_utility,
    attackers_of,
    defender_payoff,
)
from .simplex import CONSTANT, ONE, Form, Number, Simplex, add_multiple, bounding_rows


class Choice(NamedTuple):
    """What is known of one attacker's response."""

    taken: tuple[int, ...]
    passed: tuple[int, ...]
    undecided: tuple[int, ...]

    @classmethod
    def free(cls, attacker: ResolvedAttacker) -> "Choice":
        return cls((), (), tuple(attacker.options))

    @classmethod
    def fixed(cls, attacker: ResolvedAttacker, targets: tuple[int, ...]) -> "Choice":
        return cls(targets, tuple(t for t in attacker.options if t not in targets), ())

    def branches(self, attacker: ResolvedAttacker) -> Iterator["Choice | None"]:
        """By the first undecided target that he takes, and last if he takes none.

        None stands for a branch in which he has too few targets left.
        """
        for first in range(len(self.undecided) + 1):
            taken = self.taken + self.undecided[first : first + 1]
            passed, undecided = self.passed + self.undecided[:first], self.undecided[first + 1 :]
            if len(taken) == attacker.attacks:
                yield Choice.fixed(attacker, taken)
            elif attacker.may_abstain or len(taken) + len(undecided) >= attacker.attacks:
                yield Choice(taken, passed, undecided)
            else:
                yield None

    def preferences(self, attacker: ResolvedAttacker) -> Iterator[tuple[int | None, int | None]]:
        """Each option that he takes with each that he passes. None is an attack not made."""
        abstains = len(self.taken) + len(self.undecided) < attacker.attacks
        taken = (*self.taken, None) if abstains else self.taken
        passed = (*self.passed, None) if attacker.may_abstain else self.passed
        return (pair for pair in product(taken, passed) if pair != (None, None))


Case = tuple[Choice, ...]  # one for each attacker


def response_of(case: Case) -> Response | None:
    """None while somebody is undecided."""
    is_open = any(choice.undecided for choice in case)
    return None if is_open else tuple(choice.taken for choice in case)


class Preference(NamedTuple):
    """The row which says that an attacker gets no less from one option than from another."""

    attacker: int
    taken: int | None
    passed: int | None


RowName = Preference | Inequality


class Utilities:
    """Both players' utilities at one x, as forms in p. x may be any kind of number."""

    def __init__(self, model: Model, attackers: list[ResolvedAttacker], x: Number) -> None:
        self.x, self._attackers = x, attackers
        self._his = [self._forms(attacker_utility, each) for each in attackers]
        self.gains = [self._forms(defender_payoff, each) for each in attackers]
        self.audit_costs: Form = {t: -cost for t, cost in enumerate(model.audit_costs) if cost}
        self._rows: dict[Preference, Form] = {}

    def _forms(
        self, utility: Callable[[Option, Number, Number], Number], attacker: ResolvedAttacker
    ) -> dict[int, Form]:
        x, forms = self.x, {}
        never, always = x * 0, x * 0 + ONE
        for target, option in attacker.options.items():
            unaudited = utility(option, x, never)
            form = {CONSTANT: unaudited, target: utility(option, x, always) - unaudited}
            forms[target] = {variable: term for variable, term in form.items() if term}
        return forms

    def row(self, preference: Preference) -> Form:
        if preference not in self._rows:
            attacker, taken, passed = preference
            form = {} if taken is None else dict(self._his[attacker][taken])
            if passed is not None:
                add_multiple(form, -ONE, self._his[attacker][passed])
            self._rows[preference] = form
        return self._rows[preference]

    def goal(self, response: Response) -> Form:
        """The defender's utility, but for the cost of the punishment."""
        goal = dict(self.audit_costs)
        for attacker, gains, targets in zip(self._attackers, self.gains, response, strict=True):
            for target in targets if attacker.weight else ():
                add_multiple(goal, attacker.weight, gains[target])
        return goal


class Programs:
    """The programs of one game. They share the auditors' inequalities, as those are found."""

    def __init__(self, model: Model) -> None:
        self.model, self.attackers = model, attackers_of(model)
        self.coverage, self.targets = FeasibleCoverages(model), len(model.names)
        self.inequalities: list[Inequality] = []
        self.limit_rows: list[Form] = []  # one for each of the inequalities
        self.bounding_rows = bounding_rows(self.targets)
        self._utilities: dict[mpq, Utilities] = {}
        for limit in self.coverage.limits.values():
            self.add(limit.over(range(self.targets)))

    def add(self, inequality: Inequality) -> None:
        terms = {CONSTANT: inequality.beta} | {t: -alpha for t, alpha in inequality.terms()}
        self.inequalities.append(inequality)
        self.limit_rows.append({variable: term for variable, term in terms.items() if term})

    def with_linear_cost(self, slope: mpq) -> "Programs":
        """The same programs with another cost of punishment. They share all that is found."""
        other = copy(self)
        other.model = self.model._replace(cost=(slope,))
        return other

    def utilities_at(self, x: mpq) -> Utilities:
        if x not in self._utilities:
            self._utilities[x] = Utilities(self.model, self.attackers, x)
        return self._utilities[x]

    def fixed(self, response: Response) -> Case:
        return tuple(map(Choice.fixed, self.attackers, response))


class Program:
    """The rows of one case. Their numbers are the same at every x."""

    def __init__(self, programs: Programs, case: Case) -> None:
        self.programs, self.case, self.response = programs, case, response_of(case)
        self.has_goal = self.response is not None
        # The rows that are likely to be tight at an x. To start from them saves pivots.
        self.start_at: Callable[[mpq], Collection[int]] = lambda x: ()
        self.preferences = [
            Preference(index, *pair)
            for index, (attacker, choice) in enumerate(zip(programs.attackers, case, strict=True))
            for pair in choice.preferences(attacker)
        ]
        self.first_limit_row = 2 * programs.targets + len(self.preferences)

    def name(self, row: int) -> RowName | None:
        """None for p >= 0."""
        targets = self.programs.targets
        if row < 2 * targets:
            return None if row < targets else Inequality("certainty", (row - targets,), ONE)
        if row < self.first_limit_row:
            return self.preferences[row - 2 * targets]
        return self.programs.inequalities[row - self.first_limit_row]

    def goal(self, utilities: Utilities) -> Form:
        """Without one, it is only asked whether the case is possible."""
        return utilities.goal(self.response) if self.has_goal and self.response else {}

    def simplex(self, utilities: Utilities) -> Simplex:
        """Not yet optimised."""
        programs = self.programs
        rows = [
            *programs.bounding_rows,
            *map(utilities.row, self.preferences),
            *programs.limit_rows,
        ]
        return Simplex(programs.targets, rows, self.goal(utilities))

    def solved(
        self, utilities: Utilities, overloading: Callable[[Form], Inequality | None] | None = None
    ) -> Simplex:
        """`overloading` finds an inequality that a coverage breaks, if that is not rational."""
        programs, simplex = self.programs, self.simplex(utilities)
        start = self.start_at(utilities.x) if isinstance(utilities.x, mpq) else ()
        if start and not simplex.start_from(start):
            simplex = self.simplex(utilities)
        while True:
            simplex.optimise()
            if simplex.violated is not None or not programs.model.auditors:
                return simplex
            if not (broken := (overloading or programs.coverage.violated)(simplex.coverage())):
                return simplex
            programs.add(broken)
            simplex.rows.append(programs.limit_rows[-1])
