"""Floors (3.3): lower bounds on the attacker's utility, as functions of the punishment x."""

from functools import cached_property

from gmpy2 import mpq

from .floor_functions import Curve, FloorFunction, Group, Line
from .game import ONE, ZERO, Game
from .inequalities import Inequality


class Floor:
    """The floor w of one inequality. Whether it is `tilted` changes only how w is enclosed."""

    def __init__(self, game: Game, inequality: Inequality, tilted: bool) -> None:
        self.game, self.inequality, self.tilted = game, inequality, tilted

    @cached_property
    def function(self) -> FloorFunction:
        """(3.4) w, written around the line b + s * x."""
        alpha, beta = self.inequality.alpha, self.inequality.beta
        if not alpha:
            return Line(ZERO, ZERO)
        unit = min(alpha.values())
        if unit != ONE:  # w stays the same, and no weight is lost to rounding
            alpha, beta = {target: each / unit for target, each in alpha.items()}, beta / unit
        weights: dict[mpq, mpq] = {}  # for each delta, the sum of alpha
        moments: dict[mpq, mpq] = {}  # and that of alpha * (U + s * delta), so far with s = 0
        for target, weight in alpha.items():
            U, delta, _, _ = self.game.options[target]
            if delta in weights:
                weights[delta] += weight
                moments[delta] += weight * U
            else:
                weights[delta], moments[delta] = weight, weight * U
        if self.tilted:
            s = -beta / sum(weights.values())
            moments = {delta: moments[delta] + weights[delta] * s * delta for delta in weights}
            b = max(moments[delta] / weights[delta] for delta in weights)
        else:
            s, b = ZERO, max(self.game.attacker_unaudited[target] for target in alpha)
        groups = [Group(delta, A, A * b - moments[delta]) for delta, A in weights.items()]
        if self.tilted and not any(group.gap for group in groups):
            return Line(b, s)
        return Curve(Line(b, s), groups, beta)
