"""Cheap proofs that a case is impossible, or worth too little, on a whole cell of x.

The program is solved at both ends of the cell, and each multiplier is taken to run straight from
one of its values to the other. This is (G5.3) of docs/methods/certificates-general.md.
"""

from math import comb
from typing import NamedTuple

from gmpy2 import mpfr, mpq

from ...model.model import Model
from ...model.options import cost_at
from .programs import Program
from .simplex import CONSTANT, ONE, ZERO, Form, add_multiple

MULTIPLIER_BITS = 24  # any multipliers give a true bound, so they may as well be short


def shortened(number: mpq) -> mpq:
    return mpq(mpfr(number, MULTIPLIER_BITS))


class Probe:
    """The program at one x."""

    def __init__(self, program: Program, x: mpq, near: "Probe | None" = None) -> None:
        utilities = program.programs.utilities_at(x)
        simplex = program.solved(utilities, hint=near.tight if near else ())
        self.tight: set[int] = simplex.tight
        self.x, self.rows, self._targets = x, simplex.rows, simplex.targets
        self.is_possible = simplex.violated is None
        self.goal = program.goal(utilities)
        cost = cost_at(program.programs.model, x)
        self.goal[CONSTANT] = self.goal.get(CONSTANT, ZERO) - cost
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
        return {row: shortened(y[row]) for row in rows}


class Estimate(NamedTuple):
    """Multipliers at both ends of a cell, and the bound that they give on all of it."""

    first: Form
    last: Form
    bulge: Form  # what some have more in the middle, as a Bernstein coefficient
    bound: mpq | None  # None where they show that the case is impossible


def estimate(program: Program, left: Probe, right: Probe) -> Estimate | None:
    """None if nothing is shown."""
    for probe in (left, right):  # the auditors' inequalities that were found since
        probe.rows += program.programs.limit_rows[len(probe.rows) - program.first_limit_row :]
    possible = [probe.value for probe in (left, right) if probe.is_possible]
    if not possible:
        first, last = left.contradiction(), right.contradiction()
        for ends in ((first, last), (first, first), (last, last)):
            bound, bulge = _greatest(program, left, right, ends, ({}, {}))
            if bound < 0:
                return Estimate(*ends, bulge, None)
    if not program.has_goal:
        return None
    aim = min(possible or [left.value, right.value])
    ends = left.duals(aim), right.duals(aim)
    bound, bulge = _greatest(program, left, right, ends, (left.goal, right.goal))
    return Estimate(*ends, bulge, bound + _sag(program.programs.model, left.x, right.x))


def _greatest(
    program: Program, left: Probe, right: Probe, y: tuple[Form, Form], goal: tuple[Form, Form]
) -> tuple[mpq, Form]:
    """A bound on goal + sum(y * g), where each runs straight from its left to its right value.

    The sum is quadratic in x, so it has three Bernstein coefficients. What is left of the p in the
    middle one would be charged as if all were 1. The limits on auditing do not depend on x, so
    their multipliers may bulge there, and charge less.
    """

    def total(start: Form, rows: list[Form], multipliers: Form) -> Form:
        form = dict(start)
        for row, multiplier in multipliers.items():
            add_multiple(form, multiplier, rows[row])
        return form

    at_ends = [_most(total(goal[0], left.rows, y[0])), _most(total(goal[1], right.rows, y[1]))]
    if left is right:
        return max(at_ends), {}
    twice_middle = total(total(goal[0], left.rows, y[1]), right.rows, y[0])
    add_multiple(twice_middle, ONE, goal[1])
    bulge = {}
    for row in range(program.first_limit_row, len(left.rows)):
        if price := _best_price(twice_middle, left.rows[row]):
            add_multiple(twice_middle, price, left.rows[row])
            bulge[row] = price / 2
    return max(*at_ends, _most(twice_middle) / 2), bulge


def _best_price(form: Form, limit: Form) -> mpq:
    """The multiple of a limit that lowers `_most` the most: fill it as one fills a knapsack."""
    room = limit.get(CONSTANT, ZERO)
    items = [(form[t] / -use, -use) for t, use in limit.items() if t != CONSTANT and t in form]
    for worth, size in sorted(items, reverse=True):
        room -= size
        if room <= 0:
            return shortened(max(worth, ZERO))
    return ZERO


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
