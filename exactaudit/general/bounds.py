"""Cheap proofs that a case is impossible, or worth too little, on a whole cell of x.

The program is solved at both ends of the cell, and each multiplier is taken to run straight from
one of its values to the other. This is (G5.3) of docs/certificates-general.md.
"""

from math import comb
from typing import NamedTuple

from gmpy2 import mpfr, mpq

from ..model.model import Model
from ..model.options import cost_at
from .programs import Program
from .simplex import CONSTANT, ZERO, Form, add_multiple

MULTIPLIER_BITS = 24  # any multipliers give a true bound, so they may as well be short


class Probe:
    """The program at one x."""

    def __init__(self, program: Program, x: mpq) -> None:
        utilities = program.programs.utilities_at(x)
        simplex = program.solved(utilities)
        self.x, self.rows, self._targets = x, simplex.rows, simplex.targets
        self.is_possible = simplex.violated is None
        self.goal = program.goal(utilities)
        self.goal[CONSTANT] = self.goal.get(CONSTANT, ZERO) - (
            cost := cost_at(program.programs.model, x)
        )
        self.value: mpq = simplex.value - cost  # if it is impossible, just a bound
        self._duals = simplex.duals()
        if simplex.violated is not None:
            ray, shortfall = simplex.contradiction(simplex.violated)
            self._ray = {row: y / -shortfall for row, y in ray.items()}  # its sum is -1

    def contradiction(self) -> Form:
        return self._short(self._ray)

    def duals(self, aim: mpq) -> Form:
        """Where the case is impossible, any bound can be had, and it is at most the `aim`."""
        duals = dict(self._duals)
        if not self.is_possible and self.value > aim:
            add_multiple(duals, self.value - aim, self._ray)
        return self._short(duals)

    def _short(self, y: Form) -> Form:
        """The rule needs no multipliers for 0 <= p <= 1."""
        rows = (row for row in y if row >= 2 * self._targets)
        return {row: mpq(mpfr(y[row], MULTIPLIER_BITS)) for row in rows}


class Estimate(NamedTuple):
    """Multipliers at both ends of a cell, and the bound that they give on all of it."""

    first: Form
    last: Form
    bound: mpq | None  # None where they show that the case is impossible


def estimate(program: Program, left: Probe, right: Probe) -> Estimate | None:
    """None if nothing is shown."""
    for probe in (left, right):  # the auditors' inequalities that were found since
        probe.rows += program.limit_rows_after(len(probe.rows))
    possible = [probe.value for probe in (left, right) if probe.is_possible]
    if not possible:
        first, last = left.contradiction(), right.contradiction()
        for ends in ((first, last), (first, first), (last, last)):
            if _greatest(left.rows, right.rows, *ends, {}, {}) < 0:
                return Estimate(*ends, None)
        return None
    if program.response is None:
        return None
    first, last = left.duals(possible[0]), right.duals(possible[0])
    bound = _greatest(left.rows, right.rows, first, last, left.goal, right.goal)
    return Estimate(first, last, bound + _sag(program.programs.model, left.x, right.x))


def _greatest(
    left: list[Form], right: list[Form], first: Form, last: Form, start: Form, end: Form
) -> mpq:
    """A bound on goal + sum(y * g), where each runs straight from its left to its right value.

    The sum is quadratic in x, so it has three Bernstein coefficients.
    """

    def total(goal: Form, rows: list[Form], y: Form) -> Form:
        form = dict(goal)
        for row, multiplier in y.items():
            add_multiple(form, multiplier, rows[row])
        return form

    twice_middle = total(total(start, left, last), right, first)
    add_multiple(twice_middle, mpq(1), end)
    ends = (total(start, left, first), total(end, right, last))
    return max(*map(_most, ends), _most(twice_middle) / 2)


def _most(form: Form) -> mpq:
    """For 0 <= p <= 1."""
    return sum((term for v, term in form.items() if term > 0 or v == CONSTANT), ZERO)


def _sag(model: Model, low: mpq, high: mpq) -> mpq:
    """How far the cost's Bernstein coefficients lie below its chord."""
    degree = len(model.cost)
    if degree == 1:
        return ZERO
    cost = (ZERO, *model.cost)
    shifted = [
        sum(comb(j, i) * cost[j] * low ** (j - i) for j in range(i, degree + 1)) * (high - low) ** i
        for i in range(degree + 1)
    ]
    rise = sum(shifted[1:])
    return max(
        rise * mpq(j, degree)
        - sum(shifted[i] * mpq(comb(j, i), comb(degree, i)) for i in range(1, j + 1))
        for j in range(degree + 1)
    )
