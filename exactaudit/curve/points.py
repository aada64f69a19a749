"""The values of x that matter: stationary points, and crossings of floors."""

from dataclasses import dataclass, field
from typing import TypeAlias, cast

from gmpy2 import mpq

from ..algebra.interval import Interval
from ..algebra.number import Algebraic, number
from ..algebra.polynomials import RationalFunction, Ring, RingPolynomial, differentiated, horner
from ..algebra.roots import GUARD_BITS, Root
from ..model.options import Option, tight_probability
from ..model.rationals import N
from ..pickles import Reduced, saved_as
from .floors import FloorFunction

Point: TypeAlias = mpq | Root


@dataclass(frozen=True)
class Stationary:
    """The equation H = 0 of the stationary points of the defender's utility phi along a floor.

    H = phi' * (x + delta)**2 is called the *trend*. It has the sign of the paper's h.
    """

    floor: FloorFunction
    option: Option
    cost: tuple[mpq, ...]

    def _trend(self, x: N, level: N, slope: N) -> N:
        option, x_delta = self.option, x + self.option.delta
        marginal_cost = horner(differentiated((mpq(0), *self.cost)), x)
        return (
            level - option.U - slope * x_delta
        ) * option.delta_D - marginal_cost * x_delta * x_delta

    def enclose(self, x: mpq, bits: int) -> Interval:
        return self._trend(Interval.at(x, bits), *self.floor.enclose_jet(x, bits))

    def exact(self, x: mpq) -> mpq:
        return self._trend(x, *self.floor.jet(x))

    def _cancels(self) -> bool:
        """Whether the floor passes through U at x = -delta, so that x + delta cancels in p."""
        return self.floor.level_at_pole(self.option.delta) == self.option.U

    @property
    def degree(self) -> int:
        poles = self.floor.degree - self._cancels() if self.option.delta_D else 0
        return 2 * poles + (len(self.cost) - 1 if any(self.cost) else -2)

    def polynomial(self, ring: Ring) -> RingPolynomial:
        x, option = RationalFunction.variable(ring), self.option
        utility = -horner((mpq(0), *self.cost), x)
        if option.delta_D:
            excess, x_delta = -self.floor.rational_function(ring) + option.U, x + option.delta
            if self._cancels():
                excess = RationalFunction(excess.top // x_delta.top, excess.bottom, ring)
                x_delta = RationalFunction(ring([1]), x_delta.bottom, ring)
            utility += excess * option.delta_D / x_delta
        return utility.stationary()

    def __reduce__(self) -> Reduced:
        return saved_as("stationary", self.floor, tuple(self.option), self.cost)


def saved_stationary(
    floor: FloorFunction, option: tuple[int | None, mpq, mpq, mpq, mpq], cost: tuple[mpq, ...]
) -> Stationary:
    return Stationary(floor, Option(*option), cost)


@dataclass(frozen=True)
class Crossing:
    """The equation first - second = 0, of the x at which two floors or lines meet."""

    first: FloorFunction
    second: FloorFunction

    def _trivial_roots(self) -> list[mpq]:
        """The roots x = -delta at which both floors take the mean U of the first one's group.

        No such root is above 0. They are divided out, because a rational root would keep the test
        modulo primes from ever showing that another root is irrational.
        """
        deltas = (group.delta for group in self.first.groups)
        return [-d for d in deltas if self.first.level_at_pole(d) == self.second.level_at_pole(d)]

    @property
    def degree(self) -> int:
        parallel = self.first.slope == self.second.slope
        return self.first.degree + self.second.degree - 1 - parallel - len(self._trivial_roots())

    def enclose(self, x: mpq, bits: int) -> Interval:
        return self.first.enclose_jet(x, bits)[0] - self.second.enclose_jet(x, bits)[0]

    def exact(self, x: mpq) -> mpq:
        return self.first.level(x) - self.second.level(x)

    def polynomial(self, ring: Ring) -> RingPolynomial:
        top = (self.first.rational_function(ring) - self.second.rational_function(ring)).top
        for root in self._trivial_roots():
            top //= ring([-root.numerator, root.denominator])
        return top

    def __reduce__(self) -> Reduced:
        return saved_as("crossing", self.first, self.second)


@dataclass(frozen=True)
class FloorAtRoot:
    """A floor's value at a root, as a leaf of an expression. The root's interval lies above 0."""

    root: Root
    floor: FloorFunction
    _enclosures: dict[int, tuple[Interval, Interval]] = field(default_factory=dict, compare=False)

    def enclose_with_x(self, bits: int) -> tuple[Interval, Interval]:
        if bits not in self._enclosures:
            low, high = self.root.bounds(bits - GUARD_BITS)
            x = Interval.spanning(low, high, bits)
            self._enclosures[bits] = self.floor.enclose(low, high, bits), x
        return self._enclosures[bits]

    def enclose(self, bits: int) -> Interval:
        return self.enclose_with_x(bits)[0]

    def rational_function(self, ring: Ring) -> RationalFunction:
        return self.floor.rational_function(ring)

    def __reduce__(self) -> Reduced:
        return saved_as("level", self.root, self.floor)


@dataclass(frozen=True)
class ProbabilityAtRoot:
    """(U - level) / (x + delta) at a root. One leaf is faster than an expression of several."""

    level: FloorAtRoot
    U: mpq
    delta: mpq

    @property
    def root(self) -> Root:
        return self.level.root

    def enclose(self, bits: int) -> Interval:
        level, x = self.level.enclose_with_x(bits)
        return tight_probability(self.U, self.delta, x, level)

    def rational_function(self, ring: Ring) -> RationalFunction:
        x, level = RationalFunction.variable(ring), self.level.rational_function(ring)
        return tight_probability(self.U, self.delta, x, level)

    def __reduce__(self) -> Reduced:
        return saved_as("probability", self.level, self.U, self.delta)


class Level:
    """The attacker's utility on a floor at a point, and the probabilities that hold him to it."""

    def __init__(self, point: Point, floor: FloorFunction) -> None:
        self.point = point
        self.exact: mpq | FloorAtRoot
        if isinstance(point, Root):
            self.exact = FloorAtRoot(point, _simplest(point, floor))
            floor = self.exact.floor
            constant = floor.is_straight and not floor.slope
            self.value = number(floor.intercept if constant else self.exact)
        else:
            self.exact = floor.level(point)
            self.value = number(self.exact)

    def probability(self, U: mpq, delta: mpq) -> Algebraic:
        """(U - level) / (x + delta), where x + delta > 0."""
        if isinstance(self.exact, mpq):
            return number(tight_probability(U, delta, cast(mpq, self.point), self.exact))
        floor = self.exact.floor
        if floor.is_straight and floor.level(-delta) == U:  # x + delta cancels
            return number(-floor.slope)
        return number(ProbabilityAtRoot(self.exact, U, delta))


def _simplest(root: Root, floor: FloorFunction) -> FloorFunction:
    """The floor, or a simpler one that has the same value because the root is their crossing."""
    if isinstance(root.equation, Crossing):
        meeting = (root.equation.first, root.equation.second)
        if floor in meeting:
            return min(meeting, key=lambda each: len(each.groups))
    return floor


def level_at(point: Point, floor: FloorFunction) -> Algebraic:
    return Level(point, floor).value
