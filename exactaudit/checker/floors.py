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
        sums: dict[mpq, list[mpq]] = {}  # for each delta, those of alpha and of alpha * U
        for target, weight in alpha.items():
            U, delta, _, _ = self.game.options[target]
            own = sums.setdefault(delta, [ZERO, ZERO])
            own[0] += weight
            own[1] += weight * U
        if not self.tilted:
            b = max(self.game.attacker_unaudited[target] for target in alpha)
            groups = [Group(delta, A, A * b - AU) for delta, (A, AU) in sums.items()]
            return Curve(Line(b, ZERO), groups, beta)
        s = -beta / sum(alpha.values())
        b = max(AU / A + s * delta for delta, (A, AU) in sums.items())
        groups = [Group(delta, A, A * (b - s * delta) - AU) for delta, (A, AU) in sums.items()]
        return Curve(Line(b, s), groups, beta) if any(g.gap for g in groups) else Line(b, s)
