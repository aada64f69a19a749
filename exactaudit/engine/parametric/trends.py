"""Where the punishment or the utility rises, falls, stays and jumps."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...algebra.number import Algebraic, number
from ...curve.points import Point
from .legs import Leg, Passage
from .plane import Slice
from .ratios import Ratio
from .statics import Direction, Trend

DIRECTIONS: dict[int, Direction] = {1: "rises", -1: "falls", 0: "constant"}


class _Slope(NamedTuple):
    """Of one sign, and perhaps over several legs."""

    start: Point
    end: Point
    sign: int
    last_leg: Leg


class Track(NamedTuple):
    """One quantity on one regime, with its limits at the two ends."""

    legs: Sequence[Leg]
    function: Ratio
    first: Algebraic
    last: Algebraic
    arrival: Passage | None  # from the regime before, unless there is none right before


def trends_of(tracks: Sequence[Track]) -> tuple[Trend, ...]:
    trends: list[Trend] = []
    for track in tracks:
        arrival, start = track.arrival, number(track.legs[0].start)
        if arrival and arrival.jump:
            trends.append(Trend(start, start, DIRECTIONS[arrival.jump], *arrival[:2]))
        for trend in _trends_along(track):
            last = trends[-1] if trends and trends[-1].start is not trends[-1].end else None
            if arrival and last and (last.direction, last.end) == (trend.direction, trend.start):
                trends[-1] = last._replace(end=trend.end, last=trend.last)
            else:
                trends.append(trend)
    return tuple(trends)


def _trends_along(track: Track) -> Iterator[Trend]:
    slopes: list[_Slope] = []
    for leg in track.legs if track.legs[0].start is not track.legs[0].end else ():
        for start, end, sign in leg.plane.parts(leg.start, leg.end, _slope_of(track.function, leg)):
            if slopes and slopes[-1].sign == sign:
                slopes[-1] = slopes[-1]._replace(end=end, last_leg=leg)
            else:
                slopes.append(_Slope(start, end, sign, leg))
    first = track.first
    for slope in slopes:
        is_last = slope is slopes[-1]
        last = track.last if is_last else slope.last_leg.value(track.function, slope.end)
        yield Trend(number(slope.start), number(slope.end), DIRECTIONS[slope.sign], first, last)
        first = last


def _slope_of(function: Ratio, leg: Leg) -> Callable[[Slice], int]:
    """Along the curve c = 0, x moves as -c_t / c_x, so f moves as f_t - f_x * c_t / c_x."""
    curve = leg.equation
    slope, in_x = function.derivative("t"), function.derivative("x")
    if not (in_x.top % curve).is_zero():
        slope -= in_x * Ratio(curve.derivative("t"), curve.derivative("x"))
    return partial(Slice.sign, function=slope, branch=leg.branch)
