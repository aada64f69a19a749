"""The curves of a game in floating point. They are only drawn, and decide nothing."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...curve.envelope import Envelope, Floors
from ...curve.floors import Floor
from ...errors import InputError
from ...model.model import Model

Floats: TypeAlias = NDArray[np.float64]
_SAMPLES, _MOST_BREAKPOINTS = 241, 12
_SLACK = 1e-9  # as a share of the range that is drawn


class FloatCurves:
    """The attacker's utility on a grid of x, and all that follows from it.

    As in the envelope, a level is held as a depth below the most tempting target.
    """

    def __init__(self, model: Model, marks: list[float]) -> None:
        """The grid also holds the `marks`, so that a curve passes through them."""
        numbers = [*(n for payoffs in model.payoffs for n in payoffs), *model.cost, *model.efforts]
        numbers += [model.max_punishment, model.budget or model.max_punishment]
        if any(abs(n) > 10**30 for n in numbers) or 0 < model.max_punishment * 10**30 < 1:
            cause = "a plot needs numbers between 1e-30 and 1e30 in size"
            raise InputError(f"{cause}; rescale the game")
        floors = Floors(model)
        self.model, self.limit = model, float(model.max_punishment)
        self._envelope = Envelope(floors, float, 1e-12)
        self._least_x = 1e-9 * (self.limit or 1)  # keeps x + delta from being 0
        self.zero_depth = float(floors.top)
        self.gaps = np.array(
            [float(floors.top - each.attacker_unaudited) for each in model.payoffs]
        )
        self.breakpoints = self._breakpoints()
        grid = np.linspace(0, self.limit, _SAMPLES)
        self.xs: Floats = np.unique([*grid, *marks, *(self.breakpoints or [])])
        highest = [self._envelope.highest(max(x, self._least_x)) for x in self.xs.tolist()]
        self.depths: Floats = np.array([each.depth for each in highest])
        self.floors = [each.floor for each in highest]
        self._slack = _SLACK * (self.depths[-1] - self.depths[0] + abs(self.depths[-1]) * 1e-3)

    def _floor(self, x: float) -> Floor:
        return self._envelope.highest(max(x, self._least_x)).floor

    def _breakpoints(self) -> list[float] | None:
        """Where the highest floor changes; None if there are too many to mark."""
        found: list[float] = []
        waiting = [(0.0, self._floor(0.0), self.limit, self._floor(self.limit))]
        while waiting and len(found) <= _MOST_BREAKPOINTS:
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

    def options_in_reach(self) -> list[int | None]:
        """Those that are a best response at the largest x, and so anywhere."""
        deepest = self.depths[-1] + self._slack
        targets: list[int | None] = [*map(int, np.flatnonzero(self.gaps <= deepest))]
        return (
            [None, *targets] if self.model.dummy_target and self.zero_depth <= deepest else targets
        )

    def probability(self, target: int, depths: Floats | float, xs: Floats) -> Floats:
        """The p at which the target gives the attacker the level at this depth."""
        reach = np.maximum(xs, self._least_x) + float(self.model.payoffs[target].delta)
        return np.asarray((depths - self.gaps[target]) / reach)

    def attained_probability(self, target: int) -> Floats:
        """NaN where the target is no best response."""
        p = np.maximum(self.probability(target, self.depths, self.xs), 0)
        return np.where(self.gaps[target] <= self.depths + self._slack, p, np.nan)

    def utility(self, option: int | None) -> Floats:
        """The defender's. NaN where the option is no best response."""
        cost = np.polyval([*map(float, reversed(self.model.cost)), 0], self.xs)
        if option is None:
            return np.where(self.zero_depth <= self.depths + self._slack, -cost, np.nan)
        payoffs, p = self.model.payoffs[option], self.attained_probability(option)
        return np.asarray(float(payoffs.defender_unaudited) + float(payoffs.delta_D) * p - cost)
