"""What a tolerance T allows of each kind of number, in a game of any scale.

A probability has no unit, and may be off by T. The punishment and the utilities have the user's
units, in which T alone may be anything from far too strict to the whole of the stakes.
"""

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...model.options import ABSTENTION, Option, Response, cost_at, defender_payoff
from ...results.strategy import response_of, unusual
from ..play import ONE, ZERO, MenuItem, Number, Play, ends_of
from ..solve.solution import Solution

SMALL = mpq(1, 10)  # below this size, what is allowed shrinks in proportion


def size_of(value: Number) -> mpq:
    """A rational just above |value|, or equal to it."""
    return max(map(abs, ends_of(value))) if isinstance(value, Algebraic) else abs(value)


class Tolerance:
    def __init__(self, T: mpq, claimed: Play, optimum: Solution) -> None:
        self.T, self._model, self._attackers = T, claimed.model, claimed.attackers
        model, cases = self._model, unusual(optimum.cases)
        # Only the options in reach set the scale, so a target that is never attacked cannot.
        in_reach = [t for t, name in enumerate(model.names) if cases.get(name, "slack") != "slack"]
        self._in_reach = [
            [attacker.options[target] for target in in_reach if target in attacker.options]
            + [ABSTENTION] * (len(targets) < attacker.attacks)
            for attacker, targets in zip(self._attackers, response_of(optimum), strict=True)
        ]
        self._x = size_of(optimum.punishment)
        chances = map(size_of, optimum.probabilities.values())
        audits = sum((cost * p for cost, p in zip(model.audit_costs, chances, strict=False)), ZERO)
        self._costs = abs(cost_at(model, self._x)) + audits
        deltas = [
            option.delta / option.fine_rate
            for options in self._in_reach
            for option in options
            if option.target is not None and option.fine_rate
        ]
        self.of_punishment = self._of_punishment(self._x + max(deltas, default=ZERO) or ONE)

    def _at_most_T(self, size: mpq) -> mpq:
        return self.T * min(ONE, size / SMALL)

    def _of_punishment(self, loss: mpq) -> mpq:
        """`loss` is x + delta / fine_rate: what an audit takes from him, in the units of x."""
        return max(self._at_most_T(loss), self.T * min(loss, self._model.max_punishment))

    def of_gap(self, judged: Response) -> mpq:
        """T, or less if the defender's stakes are small."""
        stakes = ZERO
        for attacker, in_reach, targets in zip(
            self._attackers, self._in_reach, judged, strict=True
        ):
            options = [*in_reach, *(attacker.options[target] for target in targets)]
            options += [ABSTENTION] * (len(targets) < attacker.attacks)
            payoffs = [defender_payoff(each, self._x, p) for each in options for p in (ZERO, ONE)]
            stakes += attacker.weight * (max(payoffs) - min(payoffs))
        return self._at_most_T(max(stakes, self._costs))

    def loss_range(self, play: Play, option: Option) -> tuple[Number, Number]:
        """The least and the most that an audit may be meant to take from him."""
        rate = option.fine_rate
        loss, slack = play.x * rate + option.delta, self.of_punishment
        if option.delta and rate:  # or the target has no scale of its own, and x may be mere noise
            slack = min(slack, self._of_punishment(size_of(loss) / rate))
        return loss - slack * rate, loss + slack * rate

    def most_for_attacker(self, play: Play, choice: MenuItem) -> Number:
        """His utility if p and x are as low as they may be meant to be."""
        option = choice.option
        p = play.chance(option.target) - self.T
        if p <= 0:
            return max(option.U, choice.his)
        return option.U - p * max(self.loss_range(play, option)[0], ZERO)

    def least_for_attacker(self, play: Play, choice: MenuItem) -> Number:
        option = choice.option
        if option.target is None:
            return ZERO
        p = min(play.chance(option.target) + self.T, ONE)
        return option.U - p * self.loss_range(play, option)[1]
