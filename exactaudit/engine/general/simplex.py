"""The dual simplex method, in any ordered field.

A *form* is an affine function: a dict from variables to coefficients, with its constant under
`CONSTANT`. The program is to maximise a form in p while every *row*, which is a form too, is at
least 0. Variable i is the value of row i. The first rows are p >= 0, so p_t is variable t, and the
next are p <= 1 in the same order.

As many rows as there are targets are *tight*: they are 0, and so determine p. A pivot writes one
of them in terms of the others and of a new one. These substitutions are kept as a list and never
multiplied out (the product form of the inverse), as most rows have only two terms.
"""

from collections.abc import Collection
from typing import Any, TypeAlias

from gmpy2 import mpq

# A rational, or whatever mixes with rationals and can be compared. It is false only if it is
# identically 0, which lets a function of x vanish at the point where it is compared.
Number: TypeAlias = Any
Form = dict[int, Number]

CONSTANT = -1
ZERO, ONE = mpq(0), mpq(1)
FREE_ROUNDS = 30  # rounds of pivots, after which Bland's rule prevents a cycle


def bounding_rows(targets: int) -> list[Form]:
    """The rows with which every program begins."""
    at_least_zero: list[Form] = [{t: ONE} for t in range(targets)]
    return at_least_zero + [{CONSTANT: ONE, t: -ONE} for t in range(targets)]


def add_multiple(form: Form, factor: Number, other: Form) -> None:
    for variable, coefficient in other.items():
        if variable not in form:
            form[variable] = factor * coefficient
        elif total := form[variable] + factor * coefficient:
            form[variable] = total
        else:
            del form[variable]


def value_of(form: Form, values: Form) -> Number:
    """A variable that `values` leaves out is 0. It must have 1 for the constant."""
    total = ZERO
    for variable, coefficient in form.items():
        if variable in values:
            total += coefficient * values[variable]
    return total


class Simplex:
    """Of the optimal coverages it finds one with the least sum, which so has no audit to spare."""

    def __init__(self, targets: int, rows: list[Form], goal: Form) -> None:
        """`rows` may be added to between two calls of `optimise`."""
        self.targets, self.rows = targets, rows
        self.tight = set(range(targets))
        self.goal = dict(goal)  # in the tight rows, like `_thrift`
        self.violated: int | None = None  # a row that no coverage can meet along with the tight
        self._thrift: Form = dict.fromkeys(range(targets), -ONE)
        self._substitutions: list[tuple[int, Form]] = []

    @property
    def value(self) -> Number:
        return self.goal.get(CONSTANT, ZERO)

    def optimise(self) -> None:
        """Afterwards p is optimal, or a row is `violated`."""
        for target in range(self.targets) if not self._substitutions else ():
            if self.goal.get(target, ZERO) > 0:
                self._pivot(self.targets + target, {CONSTANT: ONE, target: -ONE}, target)
        rounds = 0
        while broken := self._broken_rows():
            rounds += 1
            for row in broken if rounds < FREE_ROUNDS else [min(broken)]:
                form = self.in_tight_rows(row)
                if form.get(CONSTANT, ZERO) < 0:
                    if (loosened := self._cheapest_to_loosen(form)) is None:
                        self.violated = row
                        return
                    self._pivot(row, form, loosened)

    def with_row(self, row: Form) -> "Simplex":
        """A copy with one more row, which `optimise` takes on from this optimum."""
        other = Simplex(self.targets, [*self.rows, row], self.goal)
        other.tight, other._thrift = set(self.tight), dict(self._thrift)
        other._substitutions = list(self._substitutions)
        return other

    def start_from(self, rows: Collection[int]) -> bool:
        """Make as many of these rows tight as can be. Returns whether that is a valid start."""
        self.make_tight(rows)
        slopes = ((self.goal.get(row, ZERO), self._thrift.get(row, ZERO)) for row in self.tight)
        return all(slope <= (ZERO, ZERO) for slope in slopes)

    def make_tight(self, rows: Collection[int]) -> bool:
        """Go straight to these rows, the short ones first. False if they do not determine p."""
        wanted = set(rows)
        for row in sorted(wanted - self.tight, key=lambda row: (len(self.rows[row]), row)):
            form = self.in_tight_rows(row)
            if spare := [v for v in form if v != CONSTANT and v not in wanted]:
                self._pivot(row, form, spare[-1])
        return wanted <= self.tight

    def values(self) -> Form:
        """p by target, among other variables. Those that are left out are 0."""
        values: Form = {CONSTANT: ONE}
        for variable, form in reversed(self._substitutions):
            if variable not in values and variable not in self.tight:
                values[variable] = value_of(form, values)
        return values

    def coverage(self) -> Form:
        """Each p that is not identically 0."""
        values = self.values()
        return {t: values[t] for t in range(self.targets) if values.get(t)}

    def duals(self) -> Form:
        """Multipliers y >= 0 of rows g, for which goal + sum(y * g) is the constant `value`."""
        return {row: -slope for row, slope in self.goal.items() if row != CONSTANT}

    def contradiction(self, violated: int) -> tuple[Form, Number]:
        """Multipliers y >= 0 for which sum(y * g) is a negative constant, and that constant."""
        form = self.in_tight_rows(violated)
        constant = form.pop(CONSTANT)
        return {violated: ONE} | {row: -slope for row, slope in form.items()}, constant

    def in_tight_rows(self, row: int) -> Form:
        form = dict(self.rows[row])
        for variable, replacement in self._substitutions:
            if variable in form:
                add_multiple(form, form.pop(variable), replacement)
        return form

    def _broken_rows(self) -> list[int]:
        """The worst first."""
        values = self.values()
        loose = (row for row in range(len(self.rows)) if row not in self.tight)
        slacks = ((value_of(self.rows[row], values), row) for row in loose)
        return [row for _, row in sorted(each for each in slacks if each[0] < 0)]

    def _cheapest_to_loosen(self, form: Form) -> int | None:
        """Of the tight rows that would mend this one, that which costs the least."""
        prices = [
            (-self.goal.get(row, ZERO) / slope, -self._thrift.get(row, ZERO) / slope, row)
            for row, slope in form.items()
            if row != CONSTANT and slope > 0
        ]
        return min(prices)[-1] if prices else None

    def _pivot(self, row: int, form: Form, loosened: int) -> None:
        inverse = ONE / form.pop(loosened)
        opposite = -inverse
        replacement = {variable: opposite * slope for variable, slope in form.items()}
        replacement[row] = inverse
        self._substitutions.append((loosened, replacement))
        self.tight.remove(loosened)
        self.tight.add(row)
        for objective in (self.goal, self._thrift):
            if loosened in objective:
                add_multiple(objective, objective.pop(loosened), replacement)
