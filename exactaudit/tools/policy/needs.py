"""The least audits, in whole units of the last decimal place, that guarantee a given gross utility.

The gross utility is the defender's before the cost of punishment. For it to exceed h, every option
must be *harmless* (B + delta_D * p > h) or *deterred* (more than the margin below the attacker's
best). His best is itself harmless. The higher it is, the less it takes to deter the others, so let
it be the most that any option pays him when it is just harmless. Each target then takes the
smaller of its two needs, and no strategy that guarantees more than h audits any target less.
"""

from collections.abc import Mapping
from typing import NamedTuple

from gmpy2 import mpq, mpz

from ...checker.limits import height
from ...curve.coverage import FeasibleCoverages
from ...curve.coverage.teams import teams_of
from ...curve.inequalities import Inequality
from ...model.model import Model
from ...model.options import (
    Option,
    attacker_utility,
    defender_payoff,
    options_of,
    tight_probability,
)

Units = dict[int | None, mpz]  # p in units of the last place; an option left out has p = 0
REMEMBERED = 6  # violated inequalities, which are tried before a flow or a linear program

# Work is counted and not timed, so that a policy is the same on every machine. The unit is one look
# at one option.
BITS_OF_A_STEP = 256  # longer numbers count in proportion
WORK_OF_A_CALL = 8
WORK_OF_A_FLOW = 2  # for each auditor's schedule
WORK_OF_A_PROGRAM = 6  # times the square of the targets of a team whose schedules overlap


class Needs(NamedTuple):
    units: Units
    gross: mpq  # what they guarantee, if they can be realised


class GridLimits:
    """The limits on auditing, for probabilities in units of 1 / `scale`."""

    def __init__(self, model: Model, scale: int | mpz) -> None:
        self._scale, self._coverage = scale, FeasibleCoverages(model)
        self._shared = self._coverage.shared_inequalities(range(len(model.names)))
        self._remembered: list[Inequality] = []
        self._work_of_the_auditors = _work_of_the_auditors(model)
        self.work = 0

    def violated(self, units: Mapping[int, int | mpz]) -> Inequality | None:
        """An inequality that these audits break, if there is one. Each p is in (0, 1]."""
        for inequality in self._shared:
            alphas = self._coverage.limits[inequality.limit].weights
            used = sum(alphas[t] * p for t, p in units.items()) if alphas else sum(units.values())
            if used > inequality.beta * self._scale:
                return inequality
        for inequality in self._remembered:
            used = sum(alpha * units[t] for t, alpha in inequality.terms() if t in units)
            if used > inequality.beta * self._scale:
                return inequality
        if not self._coverage.model.auditors:
            return None
        self.work += WORK_OF_A_CALL + len(units) + self._work_of_the_auditors
        violated = self._coverage.overloading({t: mpq(p, self._scale) for t, p in units.items()})
        if violated is not None:
            self._remembered = [violated, *self._remembered][:REMEMBERED]
        return violated


class LeastAudits:
    def __init__(self, model: Model, scale: mpz, margin: mpq, largest_x: mpq) -> None:
        """Probabilities are multiples of 1 / `scale`. No x above `largest_x` may be asked about."""
        self._scale, self._margin, self._limits = scale, margin, GridLimits(model, scale)
        self._impossible = scale + 1
        self._ranked = sorted(options_of(model), key=lambda option: option.U, reverse=True)
        self._steps = 0
        self._in_reach = self._count_in_reach(largest_x)
        stakes = [number for option in self._ranked[: self._in_reach] for number in option.stakes]
        self._weight = 1 + height([scale, margin, *model.cost, *stakes]) // BITS_OF_A_STEP

    @property
    def work(self) -> int:
        return (self._steps + self._limits.work) * self._weight

    def needs(self, x: mpq, h: mpq) -> Needs | None:
        """The least audits that guarantee more than h at x, or None if no option is harmless."""
        harmless: list[mpz] = []
        level: mpq | None = None
        for rank, option in enumerate(self._ranked):
            if rank >= self._in_reach or (level is not None and option.U <= level):
                break
            harmless.append(least := self._harmless(option, h))
            if least <= self._scale:
                paid = attacker_utility(option, x, mpq(least, self._scale))
                level = paid if level is None else max(level, paid)
        self._steps += WORK_OF_A_CALL + len(harmless)
        return None if level is None else self._needs_below(level - self._margin, x, h, harmless)

    def _needs_below(self, bar: mpq, x: mpq, h: mpq, known: list[mpz]) -> Needs:
        """An option is deterred if it pays the attacker less than `bar`."""
        units: Units = {}
        undeterred: list[mpq] = []
        for rank, option in enumerate(self._ranked):
            if option.U < bar:
                break
            harmless = known[rank] if rank < len(known) else self._harmless(option, h)
            deterring = self._impossible
            if option.target is not None and (reach := x + option.delta):
                deterring = (option.U - bar) * self._scale // reach + 1
            if harmless < deterring:
                undeterred.append(defender_payoff(option, x, mpq(harmless, self._scale)))
            if least := min(harmless, deterring):
                units[option.target] = least
        self._steps += len(units)
        return Needs(units, min(undeterred))

    def _harmless(self, option: Option, h: mpq) -> mpz:
        if option.B > h:
            return mpz(0)
        if not option.delta_D:
            return self._impossible
        return (h - option.B) * self._scale // option.delta_D + 1

    def realisable(self, units: Units) -> bool:
        if any(least > self._scale for least in units.values()):
            return False
        self._steps += WORK_OF_A_CALL
        audited = {target: p for target, p in units.items() if target is not None and p}
        return self._limits.violated(audited) is None

    def probabilities(self, units: Units) -> dict[int, mpq]:
        return {t: mpq(least, self._scale) for t, least in units.items() if t is not None}

    def _count_in_reach(self, x: mpq) -> int:
        """A number of the most tempting options, beyond which none can be the attacker's best."""
        count = 1
        while count < len(self._ranked) and self._may_hold_to(self._ranked[count].U, x, count):
            count *= 2
        return count

    def _may_hold_to(self, level: mpq, x: mpq, count: int) -> bool:
        """Whether the auditors can hold the `count` most tempting options to this level."""
        units: Units = {}
        for option in self._ranked[:count]:
            if option.U > level:
                if option.target is None or not x + option.delta:
                    return False
                tight = tight_probability(option.U, option.delta, x, level)
                units[option.target] = -(-tight * self._scale // 1)
        return self.realisable(units)


def _work_of_the_auditors(model: Model) -> int:
    work = WORK_OF_A_FLOW * sum(len(auditor.schedules) for auditor in model.auditors)
    for team in teams_of(model.auditors).overlapping:
        targets = {t for index in team for own in model.auditors[index].schedules for t in own}
        work += WORK_OF_A_PROGRAM * len(targets) ** 2
    return work
