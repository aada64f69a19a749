"""What a tolerance T allows of each kind of number, in a game of any scale.

A probability has no unit, and may be off by T. The punishment and the utilities are in the user's
units. In those, T itself could be far too strict, or larger than all that is at stake, so what is
allowed follows the size of the game. docs/reference/verifying.md has the rules.
"""

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...model.options import ABSTENTION, Option, Response, cost_at, defender_payoff
from ...results.strategy import Strategy, response_of, unusual
from ..play import ONE, ZERO, MenuItem, Number, Play, ends_of

SMALL = mpq(1, 10)  # below this size, what is allowed shrinks in proportion
FLOAT_NOISE = mpq(1, 2**48)  # the relative error of a short computation in floating point


def size_of(value: Number) -> mpq:
    """A rational just above |value|, or equal to it."""
    return max(map(abs, ends_of(value))) if isinstance(value, Algebraic) else abs(value)


class Tolerance:
    def __init__(self, T: mpq, claimed: Play, optimum: Strategy) -> None:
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
        """`loss` is what an audit takes from him in the units of x: x + delta / fine_rate."""
        return max(self._at_most_T(loss), self.T * min(loss, self._model.max_punishment))

    def of_gap(self, judged: Response) -> mpq:
        """T, or less if the defender's stakes are small."""
        return self._at_most_T(self.her_stakes(judged))

    def of_utility(self, size: mpq, stakes: mpq) -> mpq:
        """The error allowed in a stated utility of this size, for a player with these stakes.

        The relative error T counts only up to the stakes. Otherwise a large constant in all of a
        player's payoffs would excuse a number that no strategy comes near.
        """
        absolute, relative = self._at_most_T(max(size, stakes) or ONE), self.T * min(size, stakes)
        return max(absolute, relative) + min(self.T, FLOAT_NOISE) * (size + stakes)

    def his_stakes(self, attacker: int) -> mpq:
        """The most that an audit takes from him at a target in reach."""
        targets = (each for each in self._in_reach[attacker] if each.target is not None)
        return max((each.delta + each.fine_rate * self._x for each in targets), default=ZERO)

    def her_stakes(self, judged: Response) -> mpq:
        """Her best payoff less her worst, summed over the attackers, or else her larger costs."""
        stakes = ZERO
        for attacker, in_reach, targets in zip(
            self._attackers, self._in_reach, judged, strict=True
        ):
            options = [*in_reach, *(attacker.options[target] for target in targets)]
            options += [ABSTENTION] * (len(targets) < attacker.attacks)
            payoffs = [defender_payoff(each, self._x, p) for each in options for p in (ZERO, ONE)]
            stakes += attacker.weight * (max(payoffs) - min(payoffs))
        return max(stakes, self._costs)

    def error_in_payoff(self, play: Play, option: Option) -> mpq:
        """The most by which tolerated errors in x and p change her payoff from one attack."""
        if not option.revenue:
            return self.T * option.delta_D
        revenue, dx = abs(option.revenue) * option.fine_rate, self.of_punishment
        return self.T * (option.delta_D + revenue * (size_of(play.x) + dx)) + dx * revenue

    def worth_of_errors(self, play: Play, response: Response) -> mpq:
        """The most by which they change her whole utility, costs included, under this response."""
        model, dx = self._model, self.of_punishment
        x = size_of(play.x) + dx
        worth = self.T * sum(model.audit_costs, ZERO)
        worth += dx * sum(n * abs(c) * x ** (n - 1) for n, c in enumerate(model.cost, 1))
        for attacker, targets in zip(self._attackers, response, strict=True):
            errors = (self.error_in_payoff(play, attacker.options[target]) for target in targets)
            worth += attacker.weight * sum(errors, ZERO)
        return worth

    def loss_range(self, play: Play, option: Option) -> tuple[Number, Number]:
        """The least and the most that an audit takes from him, over the x within the tolerance."""
        rate = option.fine_rate
        loss, slack = play.x * rate + option.delta, self.of_punishment
        # A target with delta = 0 sets no scale of its own, as its whole loss may be noise in x.
        if option.delta and rate:
            slack = min(slack, self._of_punishment(size_of(loss) / rate))
        return loss - slack * rate, loss + slack * rate

    def most_for_attacker(self, play: Play, choice: MenuItem) -> Number:
        """His utility if p and x are as low as the tolerance allows."""
        option = choice.option
        p = play.chance(option.target) - self.T
        if p <= 0:
            return max(option.U, choice.his)
        return option.U - p * max(self.loss_range(play, option)[0], ZERO)

    def least_for_attacker(self, play: Play, choice: MenuItem) -> Number:
        """His utility if p and x are as high as the tolerance allows."""
        option = choice.option
        if option.target is None:
            return ZERO
        p = min(play.chance(option.target) + self.T, ONE)
        return option.U - p * self.loss_range(play, option)[1]
