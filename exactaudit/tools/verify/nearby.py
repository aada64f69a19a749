"""What errors within the tolerance can bring about: other best responses, or an optimum.

In a plain game one level decides both, so formulas serve a million targets. In a general game each
p matters to several attacks at once, and only the program of a response can tell whether one and
the same error makes all of it best.
"""

from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...curve.coverage import FeasibleCoverages
from ...engine.best import optimal_arcs, tied_with
from ...engine.general.pieces import pieces_of
from ...engine.general.programs import Program, Programs, Utilities
from ...engine.general.simplex import CONSTANT, Form, Simplex
from ...model.options import Response, defender_utility
from ..play import ONE, ZERO, Menu, MenuItem, Number, Play, ends_of, targets_of
from ..solve.solution import Solution
from .constraints import broken_limits
from .tolerance import Tolerance, size_of

Named = Mapping[int, tuple[int, ...]]  # the targets that a claim names, for some of the attackers


def favourite_with(menus: list[Menu], named: Named) -> Response:
    """The attackers who are not named pick her favourite among their best responses."""
    return tuple(
        named[index] if index in named else targets_of(menu.favourite())
        for index, menu in enumerate(menus)
    )


def _are_best(menus: list[Menu], responses: Named) -> bool:
    return all(menus[index].is_best(targets) for index, targets in responses.items())


class NearbyPlain:
    """A near best response is an option that an error in x and in each p could make best.

    So the attacker's units do not matter. The audits that this would add must exist.
    """

    def __init__(
        self,
        play: Play,
        optimum: Solution,
        tolerance: Tolerance,
        coverage: FeasibleCoverages,
        is_feasible: bool,
    ) -> None:
        self._play, self._optimum, self._tolerance = play, optimum, tolerance
        self._coverage, self._is_feasible = coverage, is_feasible

    def favourite(self, named: Named) -> Response | None:
        """Of the near best responses, the one that is named, or else her favourite."""
        return favourite_with([self._near], named) if _are_best([self._near], named) else None

    def has_an_optimum(self, named: Named) -> bool:
        """Whether x and the attacked target's p are right to the tolerance, whatever that costs."""
        play, tolerance = self._play, self._tolerance
        chances: dict[tuple[mpq, ...], Number] = {}  # the best p among options with these stakes
        for option, _, _ in play.menus[0].taken(named[0]) if named else self._near.choices:
            p = play.chance(option.target)
            chances[option.stakes] = max(p, chances.get(option.stakes, p))
        for point, _, option in tied_with(self._optimum):
            x = number(point)
            if option.stakes in chances and abs(x - play.x) <= tolerance.of_punishment:
                p = Algebraic(tolerance.T) + chances[option.stakes]
                if defender_utility(play.model, option, x, p) >= self._optimum.defender_utility:
                    return True
        return False

    @cached_property
    def _near(self) -> Menu:
        """Just the near best responses, so all on it count as best."""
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


class NearbyGeneral:
    """A response is near best if it is best under one feasible strategy within the tolerance."""

    def __init__(self, play: Play, optimum: Solution, tolerance: Tolerance) -> None:
        self._play, self._optimum, self._tolerance = play, optimum, tolerance
        self._programs = Programs(play.model)
        self._low_x, self._high_x = _around(
            play.x, tolerance.of_punishment, play.model.max_punishment
        )
        self._utilities: dict[Response, list[Algebraic]] = {}
        # Each attacker alone may be in doubt about more than all of them together can be.
        self._in_doubt = [menu._replace(least=self._least, most=self._most) for menu in play.menus]

    def _least(self, choice: MenuItem) -> Number:
        return min(choice.his, self._tolerance.least_for_attacker(self._play, choice))

    def _most(self, choice: MenuItem) -> Number:
        return max(choice.his, self._tolerance.most_for_attacker(self._play, choice))

    def favourite(self, named: Named) -> Response | None:
        """Her favourite of the candidates that are near best. It agrees with what is named."""
        for response in self._candidates(named):
            if self._play.is_best(response) or self._utilities_with(response):
                return response
        return None

    def has_an_optimum(self, named: Named) -> bool:
        """Whether an optimal strategy lies within the tolerance, whatever the difference costs."""
        return any(
            self._optimum.defender_utility in self._utilities_with(response)
            for response in self._candidates(named)
            if response in self._optimal
        )

    def _candidates(self, named: Named) -> list[Response]:
        """Her favourite among those in doubt, the optimal ones and the exact one; the best first.

        To try all in doubt would be as hard as the game. One that is missed can only fail a claim.
        """
        hoped = favourite_with(self._in_doubt, named)
        exact = favourite_with(self._play.menus, named)
        candidates = [
            response
            for response in dict.fromkeys([exact, hoped, *self._optimal])
            if all(response[index] == targets for index, targets in named.items())
            and _are_best(self._in_doubt, dict(enumerate(response)))
        ]
        return sorted(candidates, key=self._play.utility, reverse=True)

    @cached_property
    def _optimal(self) -> list[Response]:
        """The responses that are optimal at some x within the tolerance."""
        return [
            arc.response
            for arc in optimal_arcs(self._optimum)
            if number(arc.start) <= self._high_x and number(arc.end) >= self._low_x
        ]

    def _utilities_with(self, response: Response) -> list[Algebraic]:
        """Some that nearby strategies give with this response: the greatest, if there is any."""
        if response not in self._utilities:
            play, low, high = self._play, self._low_x, self._high_x
            targets = range(len(play.model.names))
            box = [_around(play.chance(target), self._tolerance.T, ONE) for target in targets]
            program = _BoxedProgram(self._programs, response, box)
            ends = pieces_of(program, low, high)[::2] if low <= high else []
            self._utilities[response] = [end.arc.utility_at(end.start) for end in ends if end.arc]
        return self._utilities[response]


class _BoxedProgram(Program):
    """The program of a response, with a least and a greatest p for each target."""

    def __init__(self, programs: Programs, response: Response, box: list[tuple[mpq, mpq]]) -> None:
        super().__init__(programs, programs.fixed(response))
        self._box: list[Form] = []
        for target, (low, high) in enumerate(box):
            self._box += [{CONSTANT: -low, target: ONE}] if low else []
            self._box += [{CONSTANT: high, target: -ONE} if high else {target: -ONE}]

    def simplex(self, utilities: Utilities) -> Simplex:
        simplex, start = super().simplex(utilities), len(self.programs.bounding_rows)
        simplex.rows[start:start] = self._box  # the auditors' rows go on growing at the end
        return simplex

    def name(self, row: int) -> None:
        """No certificate is made of it."""


def _around(value: Number, slack: mpq, most: mpq) -> tuple[mpq, mpq]:
    """Rational ends of the numbers from 0 to `most` that are within the slack of the value."""
    low, high = ends_of(value)
    return max(high - slack, ZERO), min(low + slack, most)
