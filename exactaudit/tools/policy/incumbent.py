"""The best policy that the searches for a general game have found so far."""

from typing import cast

from gmpy2 import mpq

from ...model.options import attackers_of
from ...results.strategy import Strategy
from ..play import Play, ends_of


class Incumbent:
    def __init__(self, optimum: Strategy, margin: mpq, x: mpq) -> None:
        """It starts as the strategy with this punishment and no audits."""
        self.model, self.margin = optimum.model, margin
        self.ceiling = ends_of(optimum.defender_utility)[1]  # no policy guarantees more
        self._attackers = attackers_of(self.model)
        self.play = Play(self.model, x, {}, self._attackers)
        self.x, self.p, self.guaranteed = x, dict[int, mpq](), self._guarantee(self.play)

    @property
    def is_optimal(self) -> bool:
        return self.guaranteed >= self.ceiling

    def offer(self, x: mpq, p: dict[int, mpq]) -> mpq:
        """Keep this feasible strategy if it is the best so far. Returns what it guarantees."""
        play = Play(self.model, x, p, self._attackers)
        if (guaranteed := self._guarantee(play)) > self.guaranteed:
            self.play, self.x, self.p, self.guaranteed = play, x, p, guaranteed
        return guaranteed

    def _guarantee(self, play: Play) -> mpq:
        return cast(mpq, play.utility(play.worst_response(self.margin)))
