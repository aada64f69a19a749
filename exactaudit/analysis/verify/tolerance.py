"""What a tolerance T allows of each kind of number, in a game of any scale.

A probability has no unit, and may be off by T. The punishment and the utilities have the user's
units, in which T alone may be anything from far too strict to the whole of the stakes.
"""

from gmpy2 import mpq

from ...algebra.number import Algebraic, enclosure
from ...model.game import model_of
from ...model.options import Option, cost_at, option_of
from ...results.by_name import unusual
from ...results.solution import Solution
from ..policy.guarantee import ZERO, Number
from .play import ONE, Play

SMALL = mpq(1, 10)  # below this size, what is allowed shrinks in proportion


def size_of(value: Number) -> mpq:
    """A rational just above |value|, or equal to it."""
    if not isinstance(value, Algebraic):
        return abs(value)
    return max(map(abs, enclosure(value).ends()))


class Tolerance:
    def __init__(self, T: mpq, optimum: Solution) -> None:
        self.T, self._model = T, model_of(optimum.game)
        model, cases = self._model, unusual(optimum.cases)
        # Only the options in reach set the scale, so a target that is never attacked cannot.
        self._in_reach = [
            option_of(model, target)
            for target, name in enumerate(model.names)
            if cases.get(name, "slack") != "slack" or name == optimum.attacked
        ]
        if optimum.attacked is None:
            self._in_reach.append(option_of(model, None))
        x = size_of(optimum.punishment)
        self._cost = abs(cost_at(model, x))
        deltas = [option.delta for option in self._in_reach if option.target is not None]
        self.of_punishment = self._of_punishment(x + max(deltas, default=ZERO) or ONE)

    def _at_most_T(self, size: mpq) -> mpq:
        return self.T * min(ONE, size / SMALL)

    def _of_punishment(self, loss: mpq) -> mpq:
        """`loss` is x + delta: what an audit takes from the attacker."""
        return max(self._at_most_T(loss), self.T * min(loss, self._model.max_punishment))

    def of_gap(self, judged: Option) -> mpq:
        """T, or less if the defender's stakes are small."""
        options = [*self._in_reach, judged]
        spread = max(o.B + o.delta_D for o in options) - min(o.B for o in options)
        return self._at_most_T(max(spread, self._cost))

    def loss_range(self, play: Play, option: Option) -> tuple[Number, Number]:
        """The least and the most that x + delta may be meant to be."""
        loss, slack = play.x + option.delta, self.of_punishment
        if option.delta:  # or the target has no scale of its own, and x may be mere noise
            slack = min(slack, self._of_punishment(size_of(loss)))
        return loss - slack, loss + slack

    def most_for_attacker(self, play: Play, option: Option) -> Number:
        """His utility if p and x are as low as they may be meant to be."""
        p = play.chance(option.target) - self.T
        if p <= 0:
            return max(option.U, play.responses[option.target].attacker_utility)
        return option.U - p * max(self.loss_range(play, option)[0], ZERO)

    def least_for_attacker(self, play: Play, option: Option) -> Number:
        if option.target is None:
            return ZERO
        p = min(play.chance(option.target) + self.T, ONE)
        return option.U - p * self.loss_range(play, option)[1]
