"""Certified solves at rational values of t, with which the regimes must agree exactly."""

from collections.abc import Mapping, Sequence

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...curve.inequalities import shared_limits
from ...errors import CheckError
from ...model.family import Family
from ...model.model import Model
from ...model.options import Response, attacker_utility, attackers_of, defender_total
from ...model.restriction import Restriction
from ...results.strategy import Strategy, response_of
from ..best import best_strategy
from .legs import Leg, Tenure, lead_over
from .peaks import Peak
from .plane import inside
from .statics import leg_at

NEAR = mpq(1, 2**20)  # the share of a regime's length by which a solve keeps off its end
ATTEMPTS = 4


class Guards:
    def __init__(self, family: Family) -> None:
        self._family = family
        self._solved: dict[mpq, Strategy] = {}
        self.agreed: set[mpq] = set()

    def solved(self, t: mpq) -> Strategy:
        if t not in self._solved:
            restriction = Restriction(self._family.punishment_at(t))
            self._solved[t] = best_strategy(self._family.at(t), restriction)
        return self._solved[t]

    def is_exceptional(self, t: mpq, beside: Sequence[Leg]) -> bool:
        """Whether the optimum at t is better than the limits along these legs, or has a lesser x.

        Each limit is a strategy of that game, so the optimum cannot be worse than one of them.
        """
        strategy = self.solved(t)
        lead = lead_over(beside, t, strategy.defender_utility, strategy.punishment)
        if lead < 0:
            raise disagreement(t)
        self.agreed.add(t)
        return lead > 0

    def example(self, tenure: Tenure, play: Peak) -> mpq:
        """A t inside the regime, after solves there and close to both ends have agreed."""
        start, end = tenure.legs[0].start, tenure.legs[-1].end
        if isinstance(start, mpq) and start is end:
            if not self._agrees(tenure, play, start):
                raise disagreement(start)
            return start
        for share in (NEAR, 1 - NEAR, mpq(1, 2)):
            # At single values another response may tie, and be the one that the solve gives.
            low, high = start, end
            for _ in range(ATTEMPTS):
                if self._agrees(tenure, play, t := inside(low, high, share)):
                    break
                low, high = (t, high) if share > NEAR else (low, t)
            else:
                raise disagreement(t)
        return t

    def _agrees(self, tenure: Tenure, play: Peak, t: mpq) -> bool:
        leg, strategy = leg_at(tenure.legs, t), self.solved(t)
        x, response = leg.value(leg.punishment, t), response_of(strategy)
        if x != strategy.punishment or leg.value(play.utility, t) != strategy.defender_utility:
            raise disagreement(t)
        if all(response != peak.response for peak in leg.reign.leaders):
            return False
        model = strategy.model
        p = dict.fromkeys(range(len(model.names)), number(mpq(0)))
        p |= {target: leg.value(function, t) for target, function in play.coverage.items()}
        is_same = response == play.response and [*p.values()] == [*strategy.probabilities.values()]
        if not is_same and _worth(model, play.response, x, p) != strategy.defender_utility:
            raise disagreement(t)
        self.agreed.add(t)
        return True


def _worth(
    model: Model, response: Response, x: Algebraic, p: Mapping[int, Algebraic]
) -> Algebraic | None:
    """By the model's own formulas. None if p breaks a shared limit or the response is not best."""
    zero, attackers = number(mpq(0)), attackers_of(model)
    limits = [limit.over(p) for limit in shared_limits(model).values()]
    if not all(0 <= chance <= 1 for chance in p.values()) or any(
        sum((p[target] * alpha for target, alpha in limit.terms()), zero) > limit.beta
        for limit in limits
    ):
        return None
    for attacker, taken in zip(attackers, response, strict=True):
        his = {t: attacker_utility(option, x, p[t]) for t, option in attacker.options.items()}
        chosen = [his.pop(target) for target in taken] + [zero] * (len(taken) < attacker.attacks)
        passed = [*his.values()] + [zero] * attacker.may_abstain
        if passed and min(chosen) < max(passed):
            return None
    return defender_total(model, attackers, response, x, p)


def disagreement(t: mpq) -> CheckError:
    return CheckError(f"the sweep and the certified optimum disagree at the value {t}")
