"""The curves of a game in floating point. They are only drawn, and decide nothing."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeAlias, cast

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ...algebra.number import number
from ...algebra.polynomials import value_at
from ...curve.arcs import Arc
from ...curve.envelope import Envelope, Floors
from ...curve.floors import Floor
from ...errors import InputError
from ...model.model import Model
from ...model.options import Option, attackers_of, defender_utility, option_of, tight_probability

Floats: TypeAlias = NDArray[np.float64]
Untyped: TypeAlias = Any  # lets floats into the model's formulas, which are typed for rationals
_SAMPLES, MOST_BREAKPOINTS = 241, 12
_SLACK = 1e-9  # as a share of the range that is drawn


def check_drawable(model: Model) -> None:
    numbers = [*(n for payoffs in model.payoffs for n in payoffs), *model.cost, *model.efforts]
    numbers += [model.max_punishment, model.budget or model.max_punishment]
    if model.is_general:
        for attacker in attackers_of(model):
            numbers += [
                attacker.weight,
                *(n for each in attacker.options.values() for n in each[1:]),
            ]
        numbers += model.audit_costs
    if any(abs(n) > 10**30 for n in numbers) or 0 < model.max_punishment * 10**30 < 1:
        raise InputError("a plot needs numbers between 1e-30 and 1e30 in size; rescale the game")


def points_along(
    arcs: Sequence[Arc], limit: float, marks: Sequence[float]
) -> tuple[Floats, Floats]:
    """The defender's utility on arcs from left to right, with NaN wherever it is not continuous."""
    grid = sorted({*np.linspace(0, limit, _SAMPLES).tolist(), *marks})
    points: list[tuple[float, float]] = []
    for arc in arcs:
        first, last = ((float(number(x)), float(arc.utility_at(x))) for x in (arc.start, arc.end))
        if points and points[-1] != first:
            points.append((first[0], np.nan))
        top, bottom = arc.utility.top, arc.utility.bottom
        inside = (mpq(x) for x in grid if first[0] < x < last[0])
        points.append(first)
        points += [(float(x), float(value_at(top, x) / value_at(bottom, x))) for x in inside]
        points += [] if arc.is_point else [last]
    xs, ys = np.array(points).T
    return xs, ys


class SampledLevel:
    """The level curve of a basic game on a grid of x, with the p and utilities that follow.

    As in `Envelope`, a level is represented by its depth below the greatest U.
    """

    def __init__(self, model: Model, marks: list[float]) -> None:
        """The grid also holds the `marks`, so that a curve passes through them."""
        floors = Floors(model)
        self.model, self.limit = model, float(model.max_punishment)
        self._envelope = Envelope(floors, float, 1e-12)
        self._least_x = 1e-9 * (self.limit or 1)  # keeps x + delta from being 0
        self.zero_depth = float(floors.top)
        self.gaps = np.array(
            [float(floors.top - each.attacker_unaudited) for each in model.payoffs]
        )
        self._few_breakpoints = self._by_bisection()
        grid = np.linspace(0, self.limit, _SAMPLES)
        self.xs: Floats = np.unique([*grid, *marks, *(self._few_breakpoints or [])])
        highest = [self._envelope.highest(max(x, self._least_x)) for x in self.xs.tolist()]
        self.depths: Floats = np.array([each.depth for each in highest])
        self._floors = [each.floor for each in highest]
        self._slack = _SLACK * (self.depths[-1] - self.depths[0] + abs(self.depths[-1]) * 1e-3)

    def _floor(self, x: float) -> Floor:
        return self._envelope.highest(max(x, self._least_x)).floor

    def _by_bisection(self) -> list[float] | None:
        """Where the highest floor changes; None if there are too many to mark."""
        found: list[float] = []
        waiting = [(0.0, self._floor(0.0), self.limit, self._floor(self.limit))]
        while waiting and len(found) <= MOST_BREAKPOINTS:
            low, left, high, right = waiting.pop()
            if left is right or left.function == right.function:
                continue
            if high - low > 1e-7 * self.limit:
                middle = (low + high) / 2
                floor = self._floor(middle)
                waiting += [(middle, floor, high, right), (low, left, middle, floor)]
            elif 0 < low < high < self.limit and not (
                found and high - found[-1] < 1e-5 * self.limit
            ):
                found.append(high)
        return None if waiting else found

    def breakpoints(self) -> list[float]:
        """Where the highest floor changes. If that is often, only to within a step of the grid."""
        if self._few_breakpoints is not None:
            return self._few_breakpoints
        steps = zip(self.xs[1:].tolist(), pairwise(self._floors), strict=True)
        return [x for x, (before, after) in steps if before is not after]

    def options_in_reach(self) -> list[int | None]:
        """The options that can be a best response at some x, and so at the largest x."""
        deepest = self.depths[-1] + self._slack
        targets: list[int | None] = [*map(int, np.flatnonzero(self.gaps <= deepest))]
        return (
            [None, *targets] if self.model.dummy_target and self.zero_depth <= deepest else targets
        )

    def probability(self, target: int, depths: Floats | float, xs: Floats) -> Floats:
        """The p at which the target gives the attacker the level at this depth."""
        U, delta = -self.gaps[target], float(self.model.payoffs[target].delta)
        x = np.maximum(xs, self._least_x)
        return np.asarray(cast(Untyped, tight_probability)(U, delta, x, -depths))

    def attained_probability(self, target: int) -> Floats:
        """The target's p at each x of the grid, with NaN where it is no best response."""
        p = np.maximum(self.probability(target, self.depths, self.xs), 0)
        return np.where(self.gaps[target] <= self.depths + self._slack, p, np.nan)

    def utility(self, option: int | None) -> Floats:
        """The defender's utility at each x of the grid, with NaN where this is no best response."""
        if option is None:
            p: Untyped = np.where(self.zero_depth <= self.depths + self._slack, 0, np.nan)
        else:
            p = self.attained_probability(option)
        cost: Untyped = tuple(map(float, self.model.cost))
        stakes: Untyped = map(float, option_of(self.model, option)[1:])
        model = self.model._replace(cost=cost)
        return np.asarray(
            cast(Untyped, defender_utility)(model, Option(option, *stakes), self.xs, p)
        )
