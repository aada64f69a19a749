"""The curves of a game in floating point. They are only drawn, and decide nothing."""

from typing import Any

import numpy as np

from ...errors import InputError
from ...model.model import Model

Array = Any


class Sketch:
    def __init__(self, model: Model) -> None:
        numbers = (
            *(payoff for row in model.payoffs for payoff in row),
            *model.cost,
            model.max_punishment,
        )
        if any(abs(n) > 10**30 for n in numbers) or 0 < model.max_punishment * 10**30 < 1:
            raise InputError(
                "a plot needs numbers between 1e-30 and 1e30 in size; rescale the game"
            )
        covered, self.base, caught, self.lure = np.array(model.payoffs, dtype=float).T
        self.gain, self.delta = covered - self.base, self.lure - caught
        self.model, self.cap, self.limit = model, caught.max(), float(model.max_punishment)
        self.order = np.argsort(-self.lure, kind="stable")
        self._tiny = 1e-12 * (self.limit or 1)  # keeps x + delta from being 0

    def cost(self, x: Array) -> Array:
        return np.polyval([*map(float, reversed(self.model.cost)), 0], x)

    def _budgets(self, x: float, members: Array) -> Array:
        share = 1 / (max(x, self._tiny) + self.delta[members])
        return (np.cumsum(self.lure[members] * share) - float(self.model.k)) / np.cumsum(share)

    def budget(self, size: int, xs: Array) -> Array:
        """The level at which the `size` most tempting targets use up the resources."""
        return np.array([self._budgets(x, self.order[:size])[-1] for x in xs])

    def floor(self, x: float) -> tuple[float, int]:
        """The attacker's utility, and a number that changes where its curve bends."""
        levels = self._budgets(x, self.order)
        size = int(levels.argmax())
        options = [(levels[size], size + 1), (self.cap - max(x, self._tiny), 0)]
        return max(options + [(0.0, -1)] * self.model.dummy_target)

    def breakpoints(self, most: int) -> list[float] | None:
        """None if there are too many to mark."""
        found: list[float] = []
        waiting = [(0.0, self.limit)]
        while waiting and len(found) <= most:
            low, high = waiting.pop()
            if self.floor(low)[1] == self.floor(high)[1]:
                continue
            middle = (low + high) / 2
            if high - low > 1e-9 * self.limit:
                waiting += [(middle, high), (low, middle)]
            elif low > 0 and not (found and high - found[-1] < 1e-6 * self.limit):
                found.append(high)
        return None if waiting else found

    def chance(self, target: int, x: Array, level: Array) -> Array:
        return (self.lure[target] - level) / (np.maximum(x, self._tiny) + self.delta[target])

    def utility(self, target: int | None, x: Array, level: Array) -> Array:
        """NaN where the choice is no best response."""
        if target is None:
            return np.where(level <= 1e-12, -self.cost(x), np.nan)
        value = self.base[target] + self.gain[target] * self.chance(target, x, level) - self.cost(x)
        return np.where(self.lure[target] >= level - 1e-12, value, np.nan)
