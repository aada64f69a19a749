"""From a strategy to a verdict, in any game."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...curve.coverage import FeasibleCoverages
from ...errors import CheckError
from ...model.options import Response
from ...reading.claims import Claim
from ...results.strategy import Strategy
from ..play import AnyOutcome, Menu, Play
from .constraints import broken_bounds, broken_limits, not_a_best_response
from .nearby import Favourite, Named, NearbyBasic, favourite_with
from .nearby_general import NO_VERDICT, NearbyGeneral
from .tolerance import Tolerance, size_of
from .utilities import StatedUtilities
from .verdicts import PASSING, Violation


class Ruling(NamedTuple):
    verdict: str
    response: Response  # the one that was judged
    outcome: AnyOutcome
    gap: Algebraic
    violations: tuple[Violation, ...]  # those past the tolerance first


def _ordered(violations: Iterable[Violation]) -> tuple[Violation, ...]:
    return tuple(sorted(violations, key=lambda each: (each.tolerated, -size_of(each.amount))))


class Judge:
    def __init__(self, written: Play, optimum: Strategy, T: mpq) -> None:
        self._written, self._optimum = written, optimum
        self._tolerance = Tolerance(T, written, optimum)
        self._coverage = FeasibleCoverages(written.model)
        self._broken = [
            *broken_bounds(written, self._tolerance),
            *broken_limits(self._coverage, written.p, T),
        ]
        self._is_feasible = all(each.tolerated for each in self._broken)
        # A tolerated violation must bring no gain, or it could make up for a loss elsewhere.
        self._play = written.within_bounds() if self._broken and self._is_feasible else written

    @cached_property
    def _nearby(self) -> NearbyBasic | NearbyGeneral:
        play, optimum, tolerance = self._play, self._optimum, self._tolerance
        if play.model.is_general:
            return NearbyGeneral(play, optimum, tolerance)
        return NearbyBasic(play, optimum, tolerance, self._coverage, self._is_feasible)

    def may_pass(self, named: Named) -> bool:
        """A quick test that every passing claim meets. It searches no responses."""
        if not self._is_feasible:
            return False
        least_gap = self._optimum.defender_utility - self._nearby.upper_bound(named)
        return least_gap <= self._tolerance.T

    def rule(self, claim: Claim) -> Ruling:
        """On all that the claim says: its strategy, its responses and its utilities."""
        ruling = self.rule_on_strategy(claim.responses)
        stated = StatedUtilities(claim, self._play, self._tolerance, ruling.response)
        passes = ruling.verdict in PASSING
        if ruling.verdict == "optimal" and stated.are_exact():
            return ruling
        false = tuple(stated.false_ones(self._optimum.defender_utility if passes else None))
        verdict = ruling.verdict if not passes else "misstated" if false else "within_tolerance"
        return ruling._replace(verdict=verdict, violations=_ordered(ruling.violations + false))

    def rule_on_strategy(self, named: Named) -> Ruling:
        """The attackers pick the defender's favourite among their near best responses.

        If the claim names a response, it is one more constraint that this is a near best one.
        """
        regretted = [k for k in named if not self._written.menus[k].is_best(named[k])]
        exact = favourite_with(self._play.menus, named)
        if not self._broken and not regretted:
            outcome = self._play.outcome(exact)
            if self._optimum.defender_utility == outcome.defender_utility:
                return Ruling("optimal", exact, outcome, Algebraic(0), ())
        judged, is_settled = self._nearby.favourite(named)
        wrong: list[int] = []
        if judged is None and regretted:
            # If each named response would pass alone, the fault is that they do not go together.
            alone = {k: self._nearby.favourite({k: named[k]}) for k in regretted}
            wrong = [k for k in alone if alone[k] == Favourite(None)] or regretted
            judged = self._nearby.favourite({}).response
        regrets = [
            not_a_best_response(self._written, k, named[k], k not in wrong) for k in regretted
        ]
        ruling = self._ruling(judged or exact, named, _ordered([*self._broken, *regrets]))
        is_in_doubt = not is_settled and self._is_feasible and (bool(wrong) or self.may_pass(named))
        # A search that was cut short fails no claim, unless a bound rules out all the rest.
        if is_in_doubt and ruling.verdict not in PASSING:
            raise CheckError(NO_VERDICT)
        return ruling

    def _ruling(self, judged: Response, named: Named, broken: tuple[Violation, ...]) -> Ruling:
        outcome = self._play.outcome(judged)
        gap = self._optimum.defender_utility - outcome.defender_utility
        if not all(each.tolerated for each in broken):
            verdict = "infeasible"
        elif gap <= self._tolerance.of_gap(judged) or self._nearby.has_an_optimum(named):
            verdict = "within_tolerance"
        else:
            verdict = "suboptimal"
        return Ruling(verdict, judged, outcome, gap, broken)

    def lemma_breakers(self, ruling: Ruling) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The targets that break the paper's Lemmas 1 and 2: a hint at where audits are wasted.

        A target that nobody attacks is *tight* if it is as good, for some attacker, as the worst
        choice that he takes. Lemma 1: it is tight or its p is 0. Lemma 2: it is tight if it would
        tempt somebody unaudited, and otherwise its p is 0.
        """
        tempting: set[int | None] = set()
        tight: set[int | None] = set()
        for menu, targets in zip(self._play.menus, ruling.response, strict=True):
            for target, is_tempting, is_tight in self._against_what_he_takes(menu, targets):
                if is_tempting:
                    tempting.add(target)
                if is_tight:
                    tight.add(target)
        names, T = self._play.model.names, self._tolerance.T
        first, second = [], []
        for target in sorted(self._scarce(ruling).difference(*ruling.response)):
            is_zero = -T <= self._play.chance(target) <= T
            if not is_zero and target not in tight:
                first.append(names[target])
            if not (target in tight if target in tempting else is_zero):
                second.append(names[target])
        return tuple(first), tuple(second)

    def _against_what_he_takes(
        self, menu: Menu, targets: tuple[int, ...]
    ) -> Iterator[tuple[int | None, bool, bool]]:
        """Each target that may matter to him, whether it tempts him, and whether it is tight."""
        play, tolerance = self._play, self._tolerance
        if not (taken := menu.taken(targets)):
            return
        low = min(tolerance.least_for_attacker(play, choice) for choice in taken)
        high = min(tolerance.most_for_attacker(play, choice) for choice in taken)
        for choice in menu.choices:
            target, is_tempting = choice.option.target, choice.option.U >= low
            if target not in targets and (is_tempting or target in play.p):
                is_tight = (
                    tolerance.most_for_attacker(play, choice) >= low
                    and tolerance.least_for_attacker(play, choice) <= high
                )
                yield target, is_tempting, is_tight

    def _scarce(self, ruling: Ruling) -> set[int]:
        """The targets at which a needless audit is a waste. An office may have audits to spare."""
        model = self._play.model
        if not model.is_office:
            return set(range(len(model.names)))
        if ruling.verdict in PASSING:
            return set()
        bound = {name for each in self._optimum.bottlenecks for name in each.targets}
        return {t for t, name in enumerate(model.names) if name in bound or model.audit_cost(t)}
