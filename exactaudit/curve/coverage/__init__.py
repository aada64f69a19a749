"""Which coverages the defender can realise, and how.

Auditors whose schedules are equal or disjoint are a flow problem (`network`). Schedules that
overlap need a linear program (`joint`), which is far more expensive. But an overlap matters only
among targets that are audited. So such schedules are cut down to the targets that have needed
audits so far, and what is left is often a flow problem again.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import lcm, mpq

from ...model.model import Model
from ..inequalities import Inequality, Limit, shared_limits
from .network import N, Network
from .teams import Team, Teams, cut_down, relaxed, teams_of
from .witness import Witness

if TYPE_CHECKING:
    from .joint import JointTeam

EXACTLY = mpq(0)
_shared_teams: "ContextVar[dict[Team, JointTeam] | None]" = ContextVar("teams", default=None)


@contextmanager
def sharing_programs() -> Iterator[None]:
    """Within this block, solves share their teams' linear programs, and so get warm starts.

    This is not the default, because the assignment in a solution then depends on earlier solves.
    """
    token = _shared_teams.set({} if (outer := _shared_teams.get()) is None else outer)
    try:
        yield
    finally:
        _shared_teams.reset(token)


class Staff(NamedTuple):
    """All the auditors: those handled by one flow network, and the teams that need a program."""

    network: Network
    joint_teams: "dict[Team, JointTeam]"


class FeasibleCoverages:
    """The set of coverages that a game allows: it finds a violated inequality, or a witness.

    A coverage is a mapping from targets to probabilities p >= 0. A target left out has p = 0.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.limits = model, shared_limits(model)
        self._needed: set[int] = set()  # those of `_overlap_targets` that have needed audits so far
        self._staff: Staff | None = None  # with its schedules cut down to `_needed`

    @cached_property
    def _teams(self) -> Teams:
        return teams_of(self.model.auditors)

    @cached_property
    def _overlapping(self) -> list[int]:
        """The auditors of all teams whose schedules overlap."""
        return [index for team in self._teams.overlapping for index in team]

    @cached_property
    def _overlap_targets(self) -> set[int]:
        """The targets in the schedules of those teams."""
        auditors = self.model.auditors
        return {t for index in self._overlapping for own in auditors[index].schedules for t in own}

    @cached_property
    def _relaxation(self) -> Network:
        return Network(list(map(relaxed, self.model.auditors)), self._overlapping)

    @cached_property
    def _holders(self) -> dict[int, list[tuple[int, int]]]:
        """For each target, the auditor and the number of each schedule that has it."""
        holders: dict[int, list[tuple[int, int]]] = {}
        for index, auditor in enumerate(self.model.auditors):
            for number, schedule in enumerate(auditor.schedules):
                for target in schedule:
                    holders.setdefault(target, []).append((index, number))
        return holders

    def _newly_needed(self, targets: Iterable[int]) -> set[int]:
        return (
            self._overlap_targets.intersection(targets) - self._needed
            if self._overlap_targets
            else set()
        )

    def _staff_for(self, targets: Iterable[int]) -> Staff:
        fresh = self._newly_needed(targets)
        if fresh or self._staff is None:
            needed, auditors = self._needed | fresh, list(self.model.auditors)
            for index in self._overlapping:
                auditors[index] = cut_down(auditors[index], needed)
            teams = teams_of(auditors) if self._overlapping else self._teams
            joint = [tuple((i, auditors[i]) for i in team) for team in teams.overlapping]
            self._staff = Staff(Network(auditors, teams.separable), self._joint_teams(joint))
            self._needed = needed
        return self._staff

    def _joint_teams(self, teams: list[Team]) -> "dict[Team, JointTeam]":
        """A `JointTeam` for each team. One that has not changed keeps its program's bases."""
        if not teams:
            return {}
        from .joint import JointTeam  # these load NumPy
        from .joint_schedules import joint_schedules_of

        known = _shared_teams.get()
        if known is None:
            known = dict(self._staff.joint_teams) if self._staff else {}
        lists = joint_schedules_of(self.model.auditors, teams)
        return {each.team: known.setdefault(each.team, JointTeam(each)) for each in lists}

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
        """An inequality of the auditors that p violates, or None. Each p must be in (0, 1]."""
        for target in p.keys() - self._teams.auditable:
            return self.forbidding(target)
        network, teams = self._staff_for(p)
        if found := network.overloading(p):
            return found
        return next(filter(None, (team.overloading(p) for team in teams.values())), None)

    def overloading_at_least_cost(self, p: Mapping[int, N]) -> Inequality | None:
        """Like `overloading`, for a search that starts from far too many audits and lowers them.

        Listing joint schedules for new targets is expensive. So it first tries a relaxation that is
        a flow problem, since a coverage that overloads the relaxed auditors overloads the real
        ones.
        """
        if self._newly_needed(p) and (relaxed_limit := self._relaxation.overloading(p)):
            return self.weighed(relaxed_limit.targets, (), ())
        return self.overloading(p)

    def witness(
        self, p: Mapping[int, mpq], tolerance: mpq = EXACTLY, is_for_result: bool = True
    ) -> Witness:
        """Who does what under a coverage that can be realised, and which limits bind.

        If p is only approximate, what is closer than `tolerance` is taken to be equal. The
        amounts are affine in p, so they then serve the true coverage too.
        """
        audited = {target: p[target] for target in sorted(p) if p[target] > 0}
        witness = Witness(audited, tolerance, is_for_result)
        for inequality in self.shared_inequalities(audited):
            if inequality.remainder(audited) <= tolerance * inequality.beta:
                witness.binding.append(inequality)
        if self.model.auditors:
            network, teams = self._staff_for(audited)
            network.assign(witness)
            for team in teams.values():
                team.assign(witness)
        return witness

    def shared(self, limit: Limit, targets: Iterable[int]) -> Inequality:
        """The inequality of one of the game's shared limits, over these targets."""
        return self.limits[limit].over(targets)

    def weighed(
        self, targets: tuple[int, ...], weights: tuple[mpq, ...], together: tuple[int, ...]
    ) -> Inequality:
        """The auditors' inequality for any alpha. Its beta bounds the weight audited in one round.

        The auditors in `together` count with their heaviest joint schedule, and each other with her
        own heaviest. This is (3.2) of docs/methods/certificates.md.
        """
        inequality = Inequality("auditors", targets, mpq(0), weights, together)
        alpha, auditors = dict(inequality.terms()), self.model.auditors
        of_schedule: dict[tuple[int, int], mpq] = {}
        for target, weight in alpha.items():
            for holder in self._holders.get(target, ()):
                of_schedule[holder] = of_schedule.get(holder, 0) + weight
        heaviest: dict[int, mpq] = {}
        for (index, _), weight in of_schedule.items():
            if index not in together:
                heaviest[index] = max(weight, heaviest.get(index, weight))
        beta = sum((weight * auditors[index].copies for index, weight in heaviest.items()), mpq(0))
        if together:
            from .joint_schedules import JointSchedules  # it loads NumPy

            unit = lcm(*(weight.denominator for weight in alpha.values()))
            joint = JointSchedules(tuple((i, cut_down(auditors[i], alpha)) for i in together))
            whole = {t: int(weight * unit) for t, weight in alpha.items() if t in joint.bit}
            beta += mpq(joint.heaviest(whole, 1)[0].weight, unit)
        return inequality._replace(beta=beta)

    def forbidding(self, target: int) -> Inequality:
        """The inequality p <= 0, for a target that cannot be audited."""
        if self.model.auditors and target not in self._teams.auditable:
            return Inequality("auditors", (target,), mpq(0))
        return next(each for each in self.shared_inequalities([target]) if not each.beta)

    def shared_inequalities(self, targets: Collection[int]) -> list[Inequality]:
        """The inequality of each shared limit over these targets, unless it has no members."""
        found = (limit.over(targets) for limit in self.limits.values())
        return [inequality for inequality in found if inequality.targets]
