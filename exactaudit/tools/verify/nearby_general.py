"""What errors within the tolerance can bring about in a general game.

Here one p matters to several attacks at once. So a response is *near best* only if one and the same
feasible strategy within the tolerance makes all of it best, which its linear program decides.

The search for the defender's favourite near best response is best first. A case fixes some options
as taken or as passed. Its bound is her favourite response when each attacker is considered alone.
If the program of that response is infeasible, the proof of infeasibility uses only a few of the
attackers' preferences. Every near best response must give up one of those, so the case is split
by the first one that it gives up.
"""

import heapq
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import count
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import number
from ...engine.best import optimal_arcs
from ...engine.general.pieces import Piece, pieces_of
from ...engine.general.programs import Preference, Program, Programs, RowName, Utilities
from ...engine.general.simplex import CONSTANT, Form, Simplex
from ...errors import CheckError
from ...model.options import Response
from ...results.strategy import Strategy, response_of
from ..play import ONE, ZERO, Menu, MenuItem, Number, Play, ends_of, her_gain, targets_of
from .nearby import Favourite, Named, favourite_with, upper_bound
from .tolerance import Tolerance

# Work is counted and not timed, so that a verdict is the same on every machine. The unit is one row
# of a program that is solved. It counts once more for every so many targets, as pivots grow longer.
MAX_WORK, TARGETS_OF_A_UNIT = 500_000, 250
NO_VERDICT = (
    "no verdict: so many responses are nearly tied that the search among them was cut short; name "
    "the responses in the claim, or give a smaller tolerance"
)


class Decision(NamedTuple):
    """That an attacker takes an option, or passes it. To take None is to leave an attack unmade."""

    attacker: int
    option: int | None
    is_taken: bool


class _PartialResponse(NamedTuple):
    loss: Number  # what its bound is below that of the whole search
    rank: int  # of equal cases, the newest comes first
    decided: Mapping[int, Mapping[int | None, bool]]  # by attacker and option: whether it is taken
    taken: tuple[list[MenuItem], ...]  # the response that gives the bound


class NearbyGeneral:
    def __init__(self, play: Play, optimum: Strategy, tolerance: Tolerance) -> None:
        self._play, self._optimum, self._tolerance = play, optimum, tolerance
        self._programs = Programs(play.model)
        self._range_of_x = _around(play.x, tolerance.of_punishment, play.model.max_punishment)
        targets = range(len(play.model.names))
        self._box = [_around(play.chance(target), tolerance.T, ONE) for target in targets]
        self._in_doubt = [menu._replace(least=self._least, most=self._most) for menu in play.menus]
        self._conflicts: dict[Response, list[Decision] | None] = {}
        self._work = 0

    def _least(self, choice: MenuItem) -> Number:
        return min(choice.his, self._tolerance.least_for_attacker(self._play, choice))

    def _most(self, choice: MenuItem) -> Number:
        return max(choice.his, self._tolerance.most_for_attacker(self._play, choice))

    def upper_bound(self, named: Named) -> Number:
        return upper_bound(self._play, self._tolerance, self._in_doubt, named)

    def favourite(self, named: Named) -> Favourite:
        play, limit = self._play, self._work + MAX_WORK
        if not all(self._in_doubt[k].is_best(targets) for k, targets in named.items()):
            return Favourite(None)
        hoped, exact = favourite_with(self._in_doubt, named), favourite_with(play.menus, named)
        known = exact if play.is_best(exact) else None
        worth_beating = None if known is None else play.utility(hoped) - play.utility(known)
        ranks = count(0, -1)
        waiting = [
            _PartialResponse(ZERO, next(ranks), {}, tuple(map(Menu.taken, self._in_doubt, hoped)))
        ]
        while waiting and (worth_beating is None or waiting[0].loss < worth_beating):
            if self._work > limit:
                optimal = response_of(self._optimum)
                found = [known] if known else []
                if self._may_be_near(optimal, named) and self._conflict(optimal) is None:
                    found.append(optimal)
                return Favourite(max(found, key=play.utility, default=None), is_settled=False)
            case = heapq.heappop(waiting)
            response = tuple(map(targets_of, case.taken))
            if (conflict := self._conflict(response)) is None:
                return Favourite(response)
            for part in self._parts(
                case, [each for each in conflict if each.attacker not in named]
            ):
                heapq.heappush(waiting, part._replace(rank=next(ranks)))
        return Favourite(known)

    def _parts(
        self, case: _PartialResponse, conflict: list[Decision]
    ) -> Iterator[_PartialResponse]:
        """One case for each decision: the earlier ones hold, and that one is reversed."""
        decided = dict(case.decided)
        for k, option, is_taken in conflict:
            own = decided.get(k, {})
            if option in own:
                continue
            reversed_here = {**own, option: not is_taken}
            if (taken := _favourite_under(self._in_doubt[k], reversed_here)) is not None:
                lost = (her_gain(case.taken[k]) - her_gain(taken)) * self._play.attackers[k].weight
                response = (*case.taken[:k], taken, *case.taken[k + 1 :])
                yield _PartialResponse(case.loss + lost, 0, {**decided, k: reversed_here}, response)
            decided[k] = {**own, option: is_taken}

    def _conflict(self, response: Response) -> list[Decision] | None:
        """Some of its decisions that no nearby strategy makes best together. None if one does."""
        if self._play.is_best(response) or self._is_the_nearby_optimums(response):
            return None
        if response not in self._conflicts:
            low, high = self._range_of_x
            program = _BoxedProgram(self._programs, response, self._box)
            program.has_goal = False
            # One x is much quicker to try than the whole range, and mostly settles the matter.
            middle = min(max(ends_of(self._play.x)[0], low), high)
            pieces = self._pieces(program, middle, middle) if low <= high else []
            if low < high and not pieces[0].arc:
                pieces = self._pieces(program, low, high)
            is_near = any(piece.arc for piece in pieces)
            self._conflicts[response] = None if is_near else _decisions_used(pieces)
        return self._conflicts[response]

    def _pieces(self, program: Program, low: mpq, high: mpq) -> list[Piece]:
        pieces = pieces_of(program, low, high)
        rows = program.first_limit_row + 2 * len(self._box)
        self._work += len(pieces) * rows * (1 + len(self._box) // TARGETS_OF_A_UNIT)
        return pieces

    def _is_the_nearby_optimums(self, response: Response) -> bool:
        """Then the optimum itself is the strategy that makes it best, and no program is needed."""
        return response == self._response_of_nearby_optimum

    @cached_property
    def _response_of_nearby_optimum(self) -> Response | None:
        optimum = self._optimum
        numbers = [optimum.punishment, *optimum.probabilities.values()]
        ranges = zip(numbers, [self._range_of_x, *self._box], strict=True)
        is_nearby = all(low <= value <= high for value, (low, high) in ranges)
        return response_of(optimum) if is_nearby else None

    def has_an_optimum(self, named: Named) -> bool:
        """Whether an optimal strategy lies within the tolerance, whatever the difference costs."""
        play, best, (low, high) = self._play, self._optimum.defender_utility, self._range_of_x
        own, limit = response_of(self._optimum), self._work + MAX_WORK
        if self._is_the_nearby_optimums(own) and self._may_be_near(own, named):
            return True
        if low > high or best > self.upper_bound(named):
            return False
        arcs = optimal_arcs(self._optimum)
        nearby = (arc for arc in arcs if number(arc.start) <= high and number(arc.end) >= low)
        for response in dict.fromkeys(arc.response for arc in nearby):
            most = play.utility(response) + self._tolerance.worth_of_errors(play, response)
            if best <= most and self._may_be_near(response, named):
                if self._work > limit:
                    raise CheckError(NO_VERDICT)
                # The utility is monotone on each piece, so it is greatest at one of their ends.
                program = _BoxedProgram(self._programs, response, self._box)
                ends = self._pieces(program, low, high)[::2]
                if best in (end.arc.utility_at(end.start) for end in ends if end.arc):
                    return True
        return False

    def _may_be_near(self, response: Response, named: Named) -> bool:
        """Whether it agrees with what is named, and is near best for each attacker alone."""
        agrees = all(response[k] == targets for k, targets in named.items())
        return agrees and all(map(Menu.is_best, self._in_doubt, response))


def _favourite_under(menu: Menu, decided: Mapping[int | None, bool]) -> list[MenuItem] | None:
    """Her favourite among the menu's best responses that keep to these decisions, if any does."""
    forced: list[MenuItem] = []
    passed: list[MenuItem] = []
    free: list[MenuItem] = []
    for choice in menu.choices:
        is_taken = decided.get(choice.option.target)
        if is_taken and choice in forced:  # one unmade attack is enough, and the others are free
            is_taken = None
        (free if is_taken is None else forced if is_taken else passed).append(choice)
    if forced:  # he cannot pass what surely pays him more than something that he takes
        lowest = min(map(menu.most, forced))
        forced += [choice for choice in free if menu.least(choice) > lowest]
        free = [choice for choice in free if menu.least(choice) <= lowest]
    if passed:
        highest = max(map(menu.least, passed))
        if any(menu.most(choice) < highest for choice in forced):
            return None
        free = [choice for choice in free if menu.most(choice) >= highest]
    if not 0 <= menu.size - len(forced) <= len(free):
        return None
    return forced + menu._replace(choices=free, size=menu.size - len(forced)).favourite()


def _decisions_used(pieces: list[Piece]) -> list[Decision]:
    """Those behind the preferences that have a multiplier in a proof of infeasibility."""
    decisions: dict[Decision, None] = {}
    for row in (row for piece in pieces for row in piece.duals.y):
        if isinstance(row, Preference):
            decisions[Decision(row.attacker, row.taken, True)] = None
            if row.passed is not None:  # whoever may abstain can always do so
                decisions[Decision(row.attacker, row.passed, False)] = None
    return list(decisions)


class _BoxedProgram(Program):
    """The program of a response, with a least and a greatest p for each target."""

    def __init__(self, programs: Programs, response: Response, box: list[tuple[mpq, mpq]]) -> None:
        super().__init__(programs, programs.fixed(response))
        self._start = len(programs.bounding_rows)  # the auditors' rows must stay at the end
        self._box: list[Form] = []
        for target, (low, high) in enumerate(box):
            self._box += [{CONSTANT: -low, target: ONE}] if low else []
            self._box += [{CONSTANT: high, target: -ONE} if high else {target: -ONE}]

    def simplex(self, utilities: Utilities) -> Simplex:
        simplex = super().simplex(utilities)
        simplex.rows[self._start : self._start] = self._box
        return simplex

    def name(self, row: int) -> RowName | None:
        """The bounds on single probabilities are left unnamed."""
        return super().name(row - len(self._box)) if row >= self._start + len(self._box) else None


def _around(value: Number, slack: mpq, most: mpq) -> tuple[mpq, mpq]:
    """Rational ends of the numbers from 0 to `most` that are within the slack of the value."""
    low, high = ends_of(value)
    return max(high - slack, ZERO), min(low + slack, most)
