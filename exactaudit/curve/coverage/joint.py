"""A team whose schedules overlap, taken as one auditor with joint schedules."""

from collections.abc import Mapping, Sequence

from gmpy2 import gcd, mpq

from ...model.auditors import IndexedAuditor
from ..inequalities import Inequality
from .joint_schedules import JointSchedules
from .network import N
from .simplex import Covering
from .witness import Duty, Witness


class JointTeam:
    """A coverage can be realised just if the joint schedules cover it in a total time of 1."""

    def __init__(self, auditors: Sequence[IndexedAuditor], members: Sequence[int]) -> None:
        self.members = tuple(members)
        self.schedules = JointSchedules(auditors, members)
        self.covering = Covering(self.schedules)

    def overloading(self, p: Mapping[int, N]) -> Inequality | None:
        own = {target: mpq(p[target]) for target in self.schedules.targets if target in p}
        if sum(own.values()) <= 1 or self.covering.least_time(own, enough=mpq(1)) <= 1:
            return None
        return self._dual_inequality(own)

    def assign(self, witness: Witness) -> None:
        own = {t: witness.p[t] for t in self.schedules.targets if t in witness.p}
        if not own:
            return
        if self.covering.least_time(own, enough=mpq(0)) >= 1 - witness.tolerance:
            witness.binding.append(self._dual_inequality(own))
        duties = []
        for schedule, coefficients in self.covering.basic_amounts():
            terms = tuple((t, c) for t, c in coefficients.items() if c and t in own)
            amount = witness.define(probabilities=terms)
            duties.append(Duty(amount, self.schedules.audits(schedule, own.keys())))
        witness.add_rota(duties)

    def _dual_inequality(self, p: Mapping[int, mpq]) -> Inequality:
        prices = {t: price for t, price in self.covering.prices().items() if price > 0 and t in p}
        common = int(gcd(*prices.values()))
        weights = {target: prices[target] // common for target in sorted(prices)}
        beta = self.schedules.heaviest(weights, 1)[0].weight
        alpha = tuple(map(mpq, weights.values()))
        return Inequality("auditors", tuple(weights), mpq(beta), alpha, self.members)
