"""Whether guarantees come arbitrarily close to the optimum as the places grow, and if not, why.

If they do, the strategies have an optimum as a limit point, so it is enough to look near each
optimum. The cases are proved in docs/methods/policy-method.md.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic, rational_value
from ...curve.coverage import FeasibleCoverages
from ...curve.inequalities import Inequality, Limit
from ...errors import shown
from ...model.model import Model
from ...model.options import Option, options_of, tight_probability
from ..play import ONE, ZERO

MOST_NAMES = 3


class OptimalPair(NamedTuple):
    x: Algebraic
    level: Algebraic  # the highest floor there
    option: Option


class _HarmfulTie(NamedTuple):
    rivals: Sequence[int | None]  # one of them always stays a best response, and is worse for her
    reason: str


def obstacle(
    model: Model, pairs: Sequence[OptimalPair], utility: Algebraic, fixed: bool
) -> str | None:
    """None if the optimum can be approached. `fixed` says that the punishment may not change."""
    ties: dict[tuple[Algebraic, mpq], tuple[Option, _HarmfulTie]] = {}
    if any(level < option.U for _, level, option in pairs):
        return None  # audit that option a little less, and he strictly prefers it
    for x, _, option in pairs:
        if (x, option.U) not in ties:
            tie = _NearAnOptimum(model, option, x, utility, fixed).tie()
            if tie is None:
                return None
            ties[x, option.U] = option, tie
    return _sentence(model, *next(iter(ties.values())))


class _NearAnOptimum:
    """The strategies near an optimum at which the attacker gets the full U of his option."""

    def __init__(
        self, model: Model, option: Option, x: Algebraic, utility: Algebraic, fixed: bool
    ) -> None:
        self.model, self.coverage, self.option = model, FeasibleCoverages(model), option
        self.x, self.level = rational_value(x), option.U
        self.may_rise = not fixed and x < model.max_punishment
        at_zero = rational_value(utility) if self.x == 0 else None
        self.gross = option.B if at_zero is None else at_zero
        self.tempting = [each for each in options_of(model) if each.U >= self.level]

    def tie(self) -> _HarmfulTie | None:
        at_level = [each for each in self.tempting if each.U == self.level]
        rivals = [each.target for each in at_level if each.B < self.gross]
        out_of_reach = {None, *self.model.unauditable()}
        if None in rivals:
            return _HarmfulTie([None], "No audit makes abstention less tempting")
        if stuck := [target for target in rivals if target in out_of_reach]:
            return _HarmfulTie(stuck[:1], "That target cannot be audited")
        if self.x is None or (self.may_rise and len(rivals) < len(at_level)):
            return None  # he takes a harmless option unaudited, and a higher fine deters the rest
        tie = self._at_the_same_punishment(self.x)
        if tie is not None and self.may_rise and self._small_fine_serves():
            return None
        return tie

    def _at_the_same_punishment(self, x: mpq) -> _HarmfulTie | None:
        """Targets that audits do not deter must be made harmless, and the rest audited more."""
        undeterred = [each for each in self.tempting if not x + each.delta]
        harmless = {each.target: self._harmless(each) for each in undeterred}
        tight = self._tight(x)
        broken = self.coverage.violated(tight | _targets_only(harmless))
        if broken is not None:
            rivals = [t for t in broken.targets if harmless.get(t) and t != self.option.target]
            reason = "With no punishment an audit does not deter there"
            if self.may_rise:
                reason += ", and with one the audits do not suffice"
            return _HarmfulTie(rivals, reason)
        eased = tight | {target: p / 2 for target, p in _targets_only(harmless).items()}
        blocking = self._blocking(eased, dict.fromkeys(tight, ONE))
        if blocking is None:
            return None
        higher = "does not free enough" if self.may_rise else "is not allowed"
        reason = f"{self._used_up(blocking.limit)}, and a higher punishment {higher}"
        return _HarmfulTie([target for target in blocking.targets if target in tight], reason)

    def _used_up(self, limit: Limit) -> str:
        if limit == "certainty":
            return "That target is audited with certainty already"
        shared = self.coverage.limits.get(limit)
        used_up = "The auditors are used up" if shared is None else shared.used_up
        return f"{used_up} in bringing that tie about"

    def _small_fine_serves(self) -> bool:
        """From x = 0, where his option has delta = 0 and p = q, the level falls as U - q * x."""
        undeterred = [each for each in self.tempting if not each.delta]
        q = min(self._harmless(each) for each in undeterred)
        tight, shared = self._tight(ZERO), _targets_only({each.target: q for each in undeterred})
        if self.coverage.violated(tight | shared) is not None:
            return False
        slopes = {t: (q - p) / self.model.payoffs[t].delta for t, p in tight.items()}
        return self._blocking(tight | dict.fromkeys(shared, q / 2), slopes) is None

    def _harmless(self, option: Option) -> mpq:
        """The least p at which the option is as good for her as the optimum; above 1 if none is."""
        if option.B >= self.gross:
            return ZERO
        return (self.gross - option.B) / option.delta_D if option.delta_D else 2 * ONE

    def _tight(self, x: mpq) -> dict[int, mpq]:
        """For each target that must be deterred and can be, the p at which it just ties."""
        harmful = [each for each in self.tempting if each.B < self.gross and x + each.delta]
        return _targets_only(
            {each.target: tight_probability(each.U, each.delta, x, self.level) for each in harmful}
        )

    def _blocking(self, p: dict[int, mpq], direction: dict[int, mpq]) -> Inequality | None:
        """An inequality that every step from p in this direction breaks, if there is one."""
        step = min([ONE, *(p[t] / -slope for t, slope in direction.items() if slope < 0)])
        while True:
            moved = p | {target: p[target] + step * slope for target, slope in direction.items()}
            violated = self.coverage.violated(moved)
            if violated is None or not (room := violated.remainder(p)):
                return violated
            step *= room / (room - violated.remainder(moved))


def _targets_only(p: Mapping[int | None, mpq]) -> dict[int, mpq]:
    return {target: chance for target, chance in p.items() if target is not None}


def _sentence(model: Model, option: Option, tie: _HarmfulTie) -> str:
    """Every optimum was found to have a tie. This is the first, and others may choose otherwise."""

    def name(target: int | None) -> str:
        return "abstention" if target is None else shown(model.names[target])

    names = [name(target) for target in tie.rivals[:MOST_NAMES]]
    if len(tie.rivals) > MOST_NAMES:
        names.append(f"one of {len(tie.rivals) - MOST_NAMES} more")
    return (
        "Every optimal strategy needs a tie to go the defender's way. For example, the attacker "
        f"is to choose {name(option.target)}, which can at best tie with {' or '.join(names)}, "
        f"a worse outcome for the defender. {tie.reason}."
    )
