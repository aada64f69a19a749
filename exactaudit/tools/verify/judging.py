"""From a strategy to a verdict, in any game."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...curve.coverage import FeasibleCoverages
from ...model.options import Response
from ..play import AnyOutcome, Menu, Play, his_gain, targets_of
from ..solve.solution import Solution
from .constraints import Breach, broken_bounds, broken_limits, not_a_best_response
from .nearby import Named, NearbyGeneral, NearbyPlain, favourite_with
from .tolerance import Tolerance, size_of
from .verdicts import PASSING, Violation


class Ruling(NamedTuple):
    verdict: str
    response: Response  # the one that was judged
    outcome: AnyOutcome
    gap: Algebraic
    violations: tuple[Violation, ...]  # those past the tolerance first


class Judge:
    def __init__(self, written: Play, optimum: Solution, T: mpq) -> None:
        self._written, self._optimum = written, optimum
        self._tolerance = Tolerance(T, written, optimum)
        self._coverage = FeasibleCoverages(written.model)
        self._breaches = [
            *broken_bounds(written, self._tolerance),
            *broken_limits(self._coverage, written.p, T),
        ]
        self._is_feasible = all(each.tolerated for each in self._breaches)
        # What is excused must bring no gain, or it could make up for a loss elsewhere.
        self._play = written.within_bounds() if self._breaches and self._is_feasible else written

    @cached_property
    def _nearby(self) -> NearbyPlain | NearbyGeneral:
        play, optimum, tolerance = self._play, self._optimum, self._tolerance
        if play.model.is_general:
            return NearbyGeneral(play, optimum, tolerance)
        return NearbyPlain(play, optimum, tolerance, self._coverage, self._is_feasible)

    def rule(self, named: Named) -> Ruling:
        """The attackers pick the defender's favourite among their near best responses.

        That a response which the claim names is one of these is one more constraint.
        """
        regrets, exact = dict(self._regrets(named)), favourite_with(self._play.menus, named)
        if not self._breaches and not regrets:
            outcome = self._play.outcome(exact)
            if self._optimum.defender_utility == outcome.defender_utility:
                return Ruling("optimal", exact, outcome, Algebraic(0), ())
        judged = self._nearby.favourite(named)
        if judged is None and regrets:
            # If each would pass alone, the fault is that they do not go together.
            faulty = [k for k in regrets if self._nearby.favourite({k: named[k]}) is None]
            regrets |= {k: regrets[k]._replace(tolerated=False) for k in faulty or regrets}
            judged = self._nearby.favourite({})
        return self._ruling(judged or exact, named, [*self._breaches, *regrets.values()])

    def _regrets(self, named: Named) -> Iterator[tuple[int, Breach]]:
        """Each attacker whose named response is not exactly his best."""
        for k, targets in named.items():
            menu = self._written.menus[k]
            best = menu.favourite()
            if (regret := his_gain(best) - his_gain(menu.taken(targets))) > 0:
                yield k, not_a_best_response(self._written, k, targets, targets_of(best), regret)

    def _ruling(self, judged: Response, named: Named, breaches: list[Breach]) -> Ruling:
        outcome = self._play.outcome(judged)
        gap = self._optimum.defender_utility - outcome.defender_utility
        if not all(each.tolerated for each in breaches):
            verdict = "infeasible"
        elif gap <= self._tolerance.of_gap(judged) or self._nearby.has_an_optimum(named):
            verdict = "within_tolerance"
        else:
            verdict = "suboptimal"
        ordered = sorted(breaches, key=lambda e: (e.tolerated, -size_of(e.violation.amount)))
        return Ruling(verdict, judged, outcome, gap, tuple(each.violation for each in ordered))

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
        """The targets whose audits cost something. In an office, some coverage is spare."""
        model = self._play.model
        if not model.is_office:
            return set(range(len(model.names)))
        if ruling.verdict in PASSING:
            return set()
        bound = {name for each in self._optimum.bottlenecks for name in each.targets}
        return {t for t, name in enumerate(model.names) if name in bound or model.audit_cost(t)}
