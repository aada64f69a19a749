"""Ties, which are not behaviour.

Where several responses are optimal, `solve` takes the first. In a sweep that would show an attacker
switching where he has no reason to. So a sweep shows the response that stays optimal the longest,
and says that others tie with it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ...algebra.points import compare_points
from ...engine.arcs.ranges import optimal_ranges
from ...engine.best import best_strategy
from ...model.options import Response
from ...model.responses import by_name
from ...model.restriction import read_restriction
from ..responses import has_response
from ..solve.solution import Solution, best_solution

TIE_NOTE = "At a tie, another response is optimal too; the one that lasts longest is shown."


class OptimalResponses(NamedTuple):
    """All of a game's optimal responses, each in the order of the tie-break."""

    at_least_x: list[Response]
    at_larger_x: list[Response]

    def other_than(self, response: Response) -> list[Response]:
        return [each for each in (*self.at_least_x, *self.at_larger_x) if each != response]


def optimal_responses(solution: Solution) -> OptimalResponses:
    """A punishment that the solution fixes stays fixed, but a response does not."""
    model, fixed = solution.model, solution.restriction
    if fixed.keys() - {"punishment"}:
        free = read_restriction(model, fixed.get("punishment"), None)
        ranges = optimal_ranges(best_strategy(model, free))
    else:
        ranges = optimal_ranges(solution)
    least = ranges[0].first.start
    at_least_x = {each.response for each in ranges if not compare_points(each.first.start, least)}
    return OptimalResponses(sorted(at_least_x), sorted({r.response for r in ranges} - at_least_x))


def with_response(solution: Solution, response: Response) -> Solution:
    """The certified optimum with a response that is optimal at the solution's own x."""
    if has_response(solution, response):
        return solution
    model, x = solution.model, solution.restriction.get("punishment")
    return best_solution(solution.game, read_restriction(model, x, None, by_name(model, response)))


def lasting_responses(
    optimal: Sequence[Sequence[Response]],
    neighbours: Callable[[int], Iterable[int]] = lambda place: (place - 1, place + 1),
) -> list[Response | None]:
    """One of the optimal responses for each place, or None where there is none.

    The places at which a response is optimal fall into connected patches. Each place takes the
    response of its largest patch, and among equals the first in the order of the tie-break.
    """
    places: dict[Response, set[int]] = defaultdict(set)
    for place, responses in enumerate(optimal):
        for response in responses:
            places[response].add(place)
    patches = []
    for response, unseen in places.items():
        while unseen:
            patch = [unseen.pop()]
            for place in patch:
                found = unseen.intersection(neighbours(place))
                unseen -= found
                patch += found
            patches.append((response, patch))
    chosen: dict[int, Response] = {}
    for response, patch in sorted(patches, key=lambda each: (-len(each[1]), each[0])):
        for place in patch:
            chosen.setdefault(place, response)
    return [chosen.get(place) for place in range(len(optimal))]
