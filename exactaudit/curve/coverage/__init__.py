"""Which coverages the defender can realise, and how."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from gmpy2 import lcm, mpq

from ...model.model import Model
from ..inequalities import Inequality, Limit, shared_limits
from .network import N, Network
from .teams import Teams, teams_of
from .witness import Witness

if TYPE_CHECKING:
    from .joint import JointTeam

EXACTLY = mpq(0)


class Coverage:
    """A coverage is a mapping from targets to probabilities p >= 0; one left out has p = 0."""

    def __init__(self, model: Model) -> None:
        self.model, self.limits = model, shared_limits(model)

    @cached_property
    def _teams(self) -> Teams:
        return teams_of(self.model.auditors)

    @cached_property
    def _network(self) -> Network:
        return Network(self.model.auditors, self._teams.separable)

    @cached_property
    def _joint_teams(self) -> "list[JointTeam]":
        if not self._teams.overlapping:
            return []
        from .joint import JointTeam  # it loads NumPy

        return [JointTeam(self.model.auditors, team) for team in self._teams.overlapping]

    def violated(self, p: Mapping[int, mpq]) -> Inequality | None:
        """An inequality that the coverage breaks, or None if it can be realised."""
        audited = {target: chance for target, chance in p.items() if chance > 0}
        for target, chance in audited.items():
            if chance > 1:
                return Inequality("certainty", (target,), mpq(1))
        for inequality in self.shared_inequalities(audited):
            if inequality.remainder(audited) < 0:
                return inequality
        return self.overloading(audited) if self.model.auditors else None

    def overloading(self, p: Mapping[int, N]) -> Inequality | None:
        """The same for the auditors alone. Here every stated p is above 0 and at most 1."""
        for target in p.keys() - self._teams.auditable:
            return self.forbidding(target)
        if found := self._network.overloading(p):
            return found
        return next(filter(None, (team.overloading(p) for team in self._joint_teams)), None)

    def witness(self, p: Mapping[int, mpq], tolerance: mpq = EXACTLY) -> Witness:
        """Who does what under a coverage that can be realised, and which limits bind.

        If p is only approximate, what is closer than `tolerance` is taken to be equal. The
        amounts are affine in p, so they then serve the true coverage too.
        """
        audited = {target: p[target] for target in sorted(p) if p[target] > 0}
        witness = Witness(audited, tolerance)
        for inequality in self.shared_inequalities(audited):
            if inequality.remainder(audited) <= tolerance * inequality.beta:
                witness.binding.append(inequality)
        if self.model.auditors:
            self._network.assign(witness)
            for team in self._joint_teams:
                team.assign(witness)
        return witness

    def shared(self, limit: Limit, targets: Iterable[int]) -> Inequality:
        """The inequality of one of the game's shared limits, over these targets."""
        return self.limits[limit].over(targets)

    def weighed(
        self, targets: tuple[int, ...], weights: tuple[mpq, ...], together: tuple[int, ...]
    ) -> Inequality:
        """The auditors' inequality for any alpha: beta is the most that one round can hold."""
        inequality = Inequality("auditors", targets, mpq(0), weights, together)
        alpha, beta = dict(inequality.terms()), mpq(0)
        for index, auditor in enumerate(self.model.auditors):
            if index not in together:
                own = (sum(alpha.get(t, mpq(0)) for t in each) for each in auditor.schedules)
                beta += auditor.copies * max(own, default=mpq(0))
        if together:
            from .joint_schedules import JointSchedules  # it loads NumPy

            unit = lcm(*(weight.denominator for weight in alpha.values()))
            joint = JointSchedules(self.model.auditors, together)
            whole = {t: int(weight * unit) for t, weight in alpha.items() if t in joint.bit}
            beta += mpq(joint.heaviest(whole, 1)[0].weight, unit)
        return inequality._replace(beta=beta)

    def forbidding(self, target: int) -> Inequality:
        """p <= 0, for a target that cannot be audited."""
        if self.model.auditors and target not in self._teams.auditable:
            return Inequality("auditors", (target,), mpq(0))
        return next(each for each in self.shared_inequalities([target]) if not each.beta)

    def shared_inequalities(self, targets: Collection[int]) -> list[Inequality]:
        """One for each shared limit in which some of these targets count."""
        found = (limit.over(targets) for limit in self.limits.values())
        return [inequality for inequality in found if inequality.targets]
