"""An interval of x, with what all bounds on it share: her cost, and the margins for rounding."""

from collections.abc import Sequence
from math import comb

import numpy as np
from gmpy2 import mpq

from ...model.rationals import magnitude
from .floats import Floats
from .relaxation import Rows
from .simplex import ZERO

TINY = 1e-150  # more than all that underflows can lose


class Cell:
    """An interval of x, or one point. `a` and `b` are its ends as scaled floats."""

    def __init__(self, rows: Rows, low: mpq, high: mpq) -> None:
        self.rows, self.game, self.low, self.high = rows, rows.game, low, high
        game, self.is_point = self.game, low == high
        self.a, self.b = game.scaled_x(low), game.scaled_x(high)
        # A typical p falls by about this factor from one end to the other.
        self.growth = (self.b + game.typical_x) / (self.a + game.typical_x)
        cost = _cost_floor(game.programs.model.cost, low, high)
        self.cost = np.array([game.scaled_utility(each) for each in cost])
        row_sizes, gain_sizes = rows.sizes(self.b)
        self.attacker_sizes = game.greatest_by_attacker(row_sizes[: game.options])
        self.gain_sizes = gain_sizes
        costs = abs(self.cost).max() + game.audit_costs.sum()
        gains = game.greatest_by_attacker(gain_sizes) @ np.minimum(game.attacks, game.targets)
        self.goal_error = game.rounding * float(gains + costs) + TINY

    def middle(self) -> mpq:
        """A short number that parts the cell into two of equal `growth`."""
        share = 1 / (1 + self.growth**0.5)
        step = (self.high - self.low) * mpq(share)
        unit = mpq(2) ** (magnitude(step) - 3)
        return (self.low + step + unit / 2) // unit * unit

    def error(self, y: Floats) -> float:
        """The most that rounding can add to the sum of the rows."""
        return self.game.rounding * float(abs(y) @ self.rows.sizes(self.b)[0][: len(y)])

    def imbalance(self, y: Floats) -> float:
        """The most that is lost where an attacker's multipliers do not quite add up to 0."""
        sums = np.bincount(self.game.owner, y[: self.game.options], len(self.attacker_sizes))
        return 2 * float(abs(sums) @ self.attacker_sizes)

    def most_in_the_middle(self, factors: Floats, y: Floats | float) -> tuple[Floats, Floats]:
        """The most of sum(factors * p) along the last axis, where the resources have multiplier y.

        The rule charges each positive factor as if p were 1. The limit on the resources does not
        depend on x, so its multiplier may bend in the middle, and charge only the greatest
        factors. Returns that new multiplier too.
        """
        resources, n = self.game.programs.model.resources, self.game.targets
        if resources is None or resources >= n or self.is_point:
            return np.maximum(factors, 0).sum(axis=-1), np.asarray(y)
        k = int(resources)
        change = np.maximum(np.partition(factors, n - k)[..., n - k], -y)
        return np.maximum(factors - change[..., None], 0).sum(axis=-1) + change * k, y + change


def _cost_floor(cost: Sequence[mpq], low: mpq, high: mpq) -> list[mpq]:
    """The Bernstein coefficients of a quadratic that meets the cost at both ends.

    Raised to the degree of the cost, none of them is above the cost's own.
    """
    n, terms = max(len(cost), 2), (ZERO, *cost)
    shifted = [
        sum((comb(j, i) * terms[j] * low ** (j - i) for j in range(i, len(terms))), ZERO)
        * (high - low) ** i
        for i in range(n + 1)
    ]
    first, rise = shifted[0], sum(shifted[1:], ZERO)

    def needed_bend(j: int) -> mpq:
        own = sum((shifted[i] * mpq(comb(j, i), comb(n, i)) for i in range(1, j + 1)), ZERO)
        return (own - rise * mpq(j, n)) * mpq(n * (n - 1), 2 * j * (n - j))

    return [first, first + rise / 2 + min(map(needed_bend, range(1, n))), first + rise]
