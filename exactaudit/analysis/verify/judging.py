"""From a strategy to a verdict."""

from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...curve.coverage import Coverage
from ...errors import visible
from ...model.options import defender_utility, option_of, options_of
from ...solver.decision import Optimum
from ..policy.guarantee import Number, Response
from .constraints import Breach, breach, broken_bounds, broken_limits
from .play import ONE, Play, favourite
from .tolerance import Tolerance, size_of
from .verdicts import Violation


class Ruling(NamedTuple):
    verdict: str
    response: Response  # the one that was judged
    gap: Algebraic
    violations: tuple[Violation, ...]  # those past the tolerance first


class Judge:
    def __init__(self, written: Play, optimum: Optimum, T: mpq) -> None:
        self.model, self.optimum = written.model, optimum
        self.tolerance = Tolerance(T, optimum.solution)
        self._written, self._coverage = written, Coverage(written.model)
        self._breaches = [
            *broken_bounds(written, self.tolerance),
            *broken_limits(self._coverage, written.p, T),
        ]
        self._is_feasible = all(each.tolerated for each in self._breaches)
        # What is excused must bring no gain, or it could make up for a loss elsewhere.
        self.play = written.within_bounds() if self._breaches and self._is_feasible else written

    def rule_on_the_strategy(self) -> Ruling:
        """The attacker picks the defender's favourite among his near best responses."""
        exact = self.play.response()
        if not self._breaches and self._is_optimal(exact):
            return Ruling("optimal", exact, Algebraic(0), ())
        near = self._near_best_responses
        return self._ruling(favourite(near), near, self._breaches)

    def rule_with_attacked(self, target: int | None) -> Ruling:
        """That the named option is a best response is one more constraint."""
        named, breaches = self.play.responses[target], self._breaches
        regret = self._written.level - self._written.responses[target].attacker_utility
        if regret > 0:
            near = self._near_best_responses
            tolerated = any(response.target == target for response in near)
            breaches = [*breaches, self._not_a_best_response(target, regret, tolerated)]
            if not tolerated:
                return self._ruling(favourite(near), near, breaches)
        elif not breaches and self._is_optimal(named):
            return Ruling("optimal", named, Algebraic(0), ())
        return self._ruling(named, [named], breaches)

    def _not_a_best_response(self, target: int | None, regret: Number, tolerated: bool) -> Breach:
        named, better = (
            "abstention" if each is None else visible(self.model.names[each])
            for each in (target, self._written.response().target)
        )
        words = f"the claim names {named} as attacked, but the attacker prefers {better}"
        return breach(f"{named} is the attacker's best response", regret, words, tolerated)

    def _is_optimal(self, response: Response) -> bool:
        return self.optimum.solution.defender_utility == response.defender_utility

    def _ruling(self, judged: Response, near: list[Response], breaches: list[Breach]) -> Ruling:
        gap = self.optimum.solution.defender_utility - judged.defender_utility
        if not all(each.tolerated for each in breaches):
            verdict = "infeasible"
        elif gap <= self.tolerance.of_gap(option_of(self.model, judged.target)):
            verdict = "within_tolerance"
        else:
            verdict = "within_tolerance" if self._rounds_an_optimum(near) else "suboptimal"
        ordered = sorted(breaches, key=lambda e: (e.tolerated, -size_of(e.violation.amount)))
        return Ruling(verdict, judged, gap, tuple(each.violation for each in ordered))

    def _rounds_an_optimum(self, near: list[Response]) -> bool:
        """Whether x and the attacked target's p are right to the tolerance, whatever that costs."""
        chances: dict[tuple[mpq, ...], Number] = {}  # the best p among options with these stakes
        for response in near:
            stakes, p = (
                option_of(self.model, response.target).stakes,
                self.play.chance(response.target),
            )
            chances[stakes] = max(p, chances.get(stakes, p))
        for tied in self.optimum.tied:
            x = number(tied.point)
            if (
                tied.option.stakes in chances
                and abs(x - self.play.x) <= self.tolerance.of_punishment
            ):
                p = Algebraic(self.tolerance.T) + chances[tied.option.stakes]
                if (
                    defender_utility(self.model, tied.option, x, p)
                    >= self.optimum.solution.defender_utility
                ):
                    return True
        return False

    @cached_property
    def _near_best_responses(self) -> list[Response]:
        """The options that an error within the tolerance, in x and in each p, could make best.

        So the attacker's units do not matter. The audits that this would add must exist.
        """
        play, tolerance, options = self.play, self.tolerance, options_of(self.model)
        least = min(play.level, max(tolerance.least_for_attacker(play, each) for each in options))
        best: set[int | None] = set()
        doubtful: list[tuple[Number, int | None]] = []
        for option in options:
            if play.responses[option.target].attacker_utility >= play.level:
                best.add(option.target)
            elif (most := tolerance.most_for_attacker(play, option)) >= least:
                doubtful.append((most, option.target))
        doubtful.sort(key=lambda each: size_of(each[0] - least))
        first = 0
        if doubtful and self._is_feasible and not self._can_be_enforced(doubtful[0][0]):
            first = bisect_left(doubtful, True, key=lambda each: self._can_be_enforced(each[0]))
        best.update(target for _, target in doubtful[first:])
        return [response for target, response in play.responses.items() if target in best]

    def _can_be_enforced(self, level: Number) -> bool:
        """Whether the limits, with their tolerance, can hold the attacker to this level."""
        needed: dict[int, Number] = {}
        for option in options_of(self.model):
            if option.target is not None and option.U > level:
                loss = self.tolerance.loss_range(self.play, option)[1]
                needed[option.target] = min(ONE, size_of(option.U - level) / size_of(loss))
        if not needed.keys().isdisjoint(self.model.unauditable()):
            return False
        return all(e.tolerated for e in broken_limits(self._coverage, needed, self.tolerance.T))
