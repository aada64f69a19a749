"""The level curve u(x) in floating point, as the search sees it.

A level is represented by its depth, top - u. A *tier* is one of the distinct values of U, with
abstention's 0 among them, and is represented by its depth too. Tier 0 is the most tempting.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import cached_property
from itertools import groupby
from math import isqrt

from gmpy2 import mpq

from ...algebra.roots import Equation, Root, sign_at
from ...curve.envelope import Envelope, Floors, exact_envelope
from ...curve.floors import Floor, FloorFunction
from ...curve.points import Crossing, Level, Point
from ...model.model import Model
from ...model.rationals import magnitude, simplest_between
from .arithmetic import Float, FloatArithmetic, LowPrecisionError
from .float_floors import FloatFloor

SMALL_DENOMINATOR = 1 << 16


class LazyPoint:
    """A value of x, with a floor that seems highest there. It is made exact only on demand."""

    def __init__(self, at: Float, floor: Floor, source: Point | Callable[[], Point]) -> None:
        self.at, self.floor, self._source = at, floor, source
        self.rational = source if isinstance(source, mpq) else None  # if given as a rational

    @cached_property
    def exact(self) -> Point:
        return self._source() if callable(self._source) else self._source

    @cached_property
    def level(self) -> Level:
        return Level(self.exact, self.floor.function)


class Sample(LazyPoint):
    """A rational x at which the search has looked at the level curve."""

    def __init__(self, x: mpq, at: Float, floor: Floor, depth: Float, in_reach: int) -> None:
        super().__init__(at, floor, x)
        self.x, self.depth = x, depth
        self.in_reach = in_reach  # the number of tiers in reach


def crossing_near(
    first: FloorFunction, second: FloorFunction, guess: Float, arithmetic: FloatArithmetic
) -> Point:
    if first.is_straight and second.is_straight:
        return lines_crossing(first, second)
    # A certificate states a straight floor as the line that the other meets.
    equation = Crossing(second, first) if first.is_straight else Crossing(first, second)
    return root_near(equation, guess, arithmetic)


def lines_crossing(first: FloorFunction, second: FloorFunction) -> mpq:
    if first.slope == second.slope:
        raise LowPrecisionError("two parallel floors seem to cross")
    return (first.intercept - second.intercept) / (second.slope - first.slope)


def root_near(equation: Equation, estimate: Float, arithmetic: FloatArithmetic) -> Point:
    """The exact root near an estimate: a simple fraction if it is one, and otherwise a `Root`."""
    guess, bits = mpq(estimate), arithmetic.certificate_bits
    for slack in (0, 5):
        unit = mpq(2) ** (magnitude(guess) - arithmetic.root_bits + slack)
        low = unit * (guess // unit - 1)
        high = low + 3 * unit
        if low <= 0:
            break
        simple = simplest_between(low, high)
        if simple.denominator <= SMALL_DENOMINATOR and not sign_at(equation, simple, bits)[0]:
            return simple
        signs = [sign_at(equation, end, bits)[0] for end in (low, high)]
        if 0 in signs:
            return (low, high)[signs.index(0)]
        if signs[0] != signs[1]:
            return Root(equation, low, high)
    raise LowPrecisionError("a root is not where the estimate put it")


FULL_SORT = 500  # a game of up to so many targets is ranked whole


class FloatCurve:
    def __init__(self, floors: Floors, last_x: mpq, precision: int) -> None:
        self.floors, self.model = floors, floors.model
        self.top = top = floors.top
        self.gaps = [top - self.model.payoffs[t].attacker_unaudited for t in floors.ranking]
        bottom = [] if floors.bottom is None else [top - floors.bottom.function.intercept]
        self.tiers = [gap for gap, _ in groupby(self.gaps + bottom)]
        self._cap_gap = top - floors.cap.function.intercept
        self.arithmetic = self._arithmetic(last_x, precision)
        to_float = self.arithmetic.to_float
        self._cap_size = abs(to_float(self._cap_gap))
        self.envelope = Envelope(floors, to_float, self.arithmetic.tolerance / 4)
        self.float_tiers = list(map(to_float, self.tiers))
        self._float_floors: dict[Floor, FloatFloor] = {}
        self.last = self.sample(last_x)

    @classmethod
    def of(cls, model: Model, last_x: mpq, precision: int) -> "FloatCurve":
        """Few targets of a large game are ever in reach, so first try without sorting them all."""
        floors, size = Floors(model, ranking=()), len(model.names)
        count = 4 * isqrt(size)
        if size > FULL_SORT and not model.auditors:
            floors.ranking = floors.most_tempting(count)
            curve = cls(floors, last_x, precision)
            if curve.size(curve.last.in_reach) < count:
                return curve
            floors = Floors(model, ranking=())
        floors.ranking = floors.most_tempting(size)
        return cls(floors, last_x, precision)

    def _arithmetic(self, last_x: mpq, precision: int) -> FloatArithmetic:
        model = self.model
        ranked = [model.payoffs[target] for target in self.floors.ranking]
        sizes = [self._cap_gap, *self.tiers[1:2], self.tiers[-1], *model.cost]
        sizes += [last_x, last_x ** len(model.cost)]
        sizes += [each.delta for each in ranked] + [each.delta_D for each in ranked]
        for limit in self.floors.coverage.limits.values():
            if limit.name != "resources":  # a count of at most ten digits
                sizes += [limit.beta, *map(limit.alpha, self.floors.ranking)]
        return FloatArithmetic(precision, sizes, [each.defender_unaudited for each in ranked])

    def size(self, tiers: int) -> int:
        """The number of targets on the first `tiers` tiers."""
        return bisect_right(self.gaps, self.tiers[tiers - 1])

    def in_floats(self, floor: Floor) -> FloatFloor:
        if floor not in self._float_floors:
            made = FloatFloor(floor, self.envelope, self.arithmetic)
            self._float_floors[floor] = made
        return self._float_floors[floor]

    def margin(self, at: Float, depth: Float) -> Float:
        """The least difference of two depths that floating point is trusted to show here."""
        return self.arithmetic.tolerance * (self._cap_size + at + depth)

    def sample(self, x: mpq) -> Sample:
        """Find the highest floor at x: in floats, or exactly where those leave a doubt."""
        at, floors = self.arithmetic.to_float(x), self.floors
        found = self.envelope.highest_of_each_limit(at)
        depth, floor = min(found, key=lambda each: each.depth)
        margin = self.margin(at, depth)
        in_reach = bisect_right(self.float_tiers, depth + margin)
        on_tier = (
            floor is not floors.bottom and bisect_left(self.float_tiers, depth - margin) < in_reach
        )
        if on_tier or sum(each.depth <= depth + margin for each in found) > 1:
            exact_depth, floor = self._exact_envelope.highest(x)
            depth, in_reach = (
                self.arithmetic.to_float(exact_depth),
                bisect_right(self.tiers, exact_depth),
            )
        limit = floor.inequality.limit
        if limit in floors.coverage.limits and floor is not floors.bottom:
            floor = floors.prefix(limit, self.size(in_reach))  # include targets with U = u
        return Sample(x, at, floor, depth, in_reach)

    @cached_property
    def _exact_envelope(self) -> Envelope[mpq]:
        return exact_envelope(self.floors)

    def is_highest(self, floor: Floor, point: LazyPoint) -> bool:
        """Whether the floor is the highest at the point, as far as floating point can tell."""
        highest = point if isinstance(point, Sample) else self.envelope.highest(point.at)
        least = highest.depth
        return self.in_floats(floor).depth(point.at)[0] <= least + self.margin(point.at, least)
