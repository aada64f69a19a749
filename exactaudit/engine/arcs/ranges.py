"""The ranges of x on which each response is optimal."""

from collections.abc import Iterable
from functools import cmp_to_key
from typing import NamedTuple

from ...algebra.number import Algebraic, number
from ...algebra.points import compare_points
from ...curve.arcs import Stretch
from ...model.options import Response
from ...model.responses import only_target
from ...results.strategy import Strategy
from . import optimal_stretches

_in_order = cmp_to_key(compare_points)


class OptimalRange(NamedTuple):
    """With one response, every x from the start of `first` to the end of `last` is optimal."""

    first: Stretch
    last: Stretch

    @property
    def response(self) -> Response:
        return self.first.response

    @property
    def target(self) -> int | None:
        """The attacked target, in a game of one attacker with one attack."""
        return only_target(self.response)

    @property
    def start(self) -> Algebraic:
        return number(self.first.start)

    @property
    def end(self) -> Algebraic:
        return number(self.last.end)

    @property
    def is_point(self) -> bool:
        return not compare_points(self.first.start, self.last.end)


def is_one_of_several(strategy: Strategy) -> bool:
    """Whether another pair of x and response is as good, under the same restriction."""
    stretches = optimal_stretches(strategy)
    first = next(stretches)
    return bool(compare_points(first.start, first.end)) or any(
        each.response != first.response
        or any(compare_points(end, first.start) for end in (each.start, each.end))
        for each in stretches
    )


def optimal_ranges(strategy: Strategy) -> list[OptimalRange]:
    """Every range that ties with the strategy, under the same restriction."""
    return joined_ranges(optimal_stretches(strategy))


def joined_ranges(stretches: Iterable[Stretch]) -> list[OptimalRange]:
    """Join the stretches into maximal ranges, ordered by x, then abstention, then input order."""
    by_response: dict[Response, list[OptimalRange]] = {}
    for stretch in sorted(stretches, key=lambda each: _in_order(each.start)):
        own = by_response.setdefault(stretch.response, [])
        if not own or compare_points(own[-1].last.end, stretch.start) < 0:
            own.append(OptimalRange(stretch, stretch))
        elif compare_points(own[-1].last.end, stretch.end) < 0:
            own[-1] = own[-1]._replace(last=stretch)
    ranges = (each for response in sorted(by_response) for each in by_response[response])
    return sorted(ranges, key=lambda each: _in_order(each.first.start))
