"""What errors within the tolerance can bring about in a basic game.

They can make another option the attacker's best, or turn the claim into an optimum. One level
decides both questions, so formulas answer them even for a million targets.
"""

from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...curve.coverage import FeasibleCoverages
from ...engine.arcs import optimal_stretches
from ...model.options import Response, defender_utility, option_of
from ...model.responses import only_target
from ...results.strategy import Strategy
from ..play import ONE, ZERO, Menu, MenuItem, Number, Play, targets_of
from .constraints import broken_limits
from .tolerance import Tolerance, size_of

Named = Mapping[int, tuple[int, ...]]  # the targets that a claim names, for some of the attackers


class Favourite(NamedTuple):
    """The defender's favourite among the near best responses that agree with what is named."""

    response: Response | None  # None if there is no such response
    is_settled: bool = True  # False if the search was cut short, so that this is its best so far


def favourite_with(menus: list[Menu], named: Named) -> Response:
    """The attackers who are not named pick her favourite among their best responses."""
    return tuple(
        named[index] if index in named else targets_of(menu.favourite())
        for index, menu in enumerate(menus)
    )


def upper_bound(play: Play, tolerance: Tolerance, menus: list[Menu], named: Named) -> Number:
    """No strategy within the tolerance gives her more, under a best response on these menus."""

    def at_best(choice: MenuItem) -> MenuItem:
        return choice._replace(hers=choice.hers + tolerance.error_in_payoff(play, choice.option))

    hopeful = [menu._replace(choices=list(map(at_best, menu.choices))) for menu in menus]
    response = favourite_with(hopeful, named)
    return play.utility(response) + tolerance.worth_of_errors(play, response)


class NearbyBasic:
    """A near best response is an option that an error in x and in each p could make best.

    The definition does not depend on the attacker's units. Where the errors would add audits, the
    auditors must be able to supply them.
    """

    def __init__(
        self,
        play: Play,
        optimum: Strategy,
        tolerance: Tolerance,
        coverage: FeasibleCoverages,
        is_feasible: bool,
    ) -> None:
        self._play, self._optimum, self._tolerance = play, optimum, tolerance
        self._coverage, self._is_feasible = coverage, is_feasible

    def favourite(self, named: Named) -> Favourite:
        is_near = not named or self._near.is_best(named[0])
        return Favourite(favourite_with([self._near], named) if is_near else None)

    def upper_bound(self, named: Named) -> Number:
        return upper_bound(self._play, self._tolerance, [self._near], named)

    def has_an_optimum(self, named: Named) -> bool:
        """Whether x and the attacked target's p are those of an optimum, up to the tolerance."""
        play, tolerance = self._play, self._tolerance
        chances: dict[tuple[mpq, ...], Number] = {}  # the best p among options with these stakes
        for option, _, _ in play.menus[0].taken(named[0]) if named else self._near.choices:
            p = play.chance(option.target)
            chances[option.stakes] = max(p, chances.get(option.stakes, p))
        for response, start, end, _ in optimal_stretches(self._optimum):
            option = option_of(play.model, only_target(response))
            if option.stakes not in chances:
                continue
            x = min(max(Algebraic(0) + play.x, number(start)), number(end))
            if abs(x - play.x) <= tolerance.of_punishment:
                p = Algebraic(tolerance.T) + chances[option.stakes]
                if defender_utility(play.model, option, x, p) >= self._optimum.defender_utility:
                    return True
        return False

    @cached_property
    def _near(self) -> Menu:
        """A menu of the near best responses alone, on which they all count as equally good."""
        play, tolerance, choices = self._play, self._tolerance, self._play.menus[0].choices
        level = max(choice.his for choice in choices)
        least = min(level, max(tolerance.least_for_attacker(play, each) for each in choices))
        best: set[int | None] = set()
        doubtful: list[tuple[Number, int | None]] = []
        for choice in choices:
            if choice.his >= level:
                best.add(choice.option.target)
            elif (most := tolerance.most_for_attacker(play, choice)) >= least:
                doubtful.append((most, choice.option.target))
        doubtful.sort(key=lambda each: size_of(each[0] - least))
        first = 0
        if doubtful and self._is_feasible and not self._can_be_enforced(doubtful[0][0]):
            first = bisect_left(doubtful, True, key=lambda each: self._can_be_enforced(each[0]))
        best.update(target for _, target in doubtful[first:])
        return Menu([each._replace(his=ZERO) for each in choices if each.option.target in best], 1)

    def _can_be_enforced(self, level: Number) -> bool:
        """Whether the limits, with their tolerance, can hold the attacker to this level."""
        play, needed = self._play, dict[int, Number]()
        for target, option in play.attackers[0].options.items():
            if option.U > level:
                loss = self._tolerance.loss_range(play, option)[1]
                needed[target] = min(ONE, size_of(option.U - level) / size_of(loss))
        if not needed.keys().isdisjoint(play.model.unauditable()):
            return False
        return all(e.tolerated for e in broken_limits(self._coverage, needed, self._tolerance.T))
