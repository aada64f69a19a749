"""Exact values of x, and exact comparison of the quantities that depend on one (5.1)."""

from abc import ABC, abstractmethod
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Protocol

from gmpy2 import mpq, sign

from . import limits
from .arithmetic import Interval, N, between, evaluate
from .errors import RejectedError, require
from .floors import Curve, Floor, FloorFunction, Line, View, Views
from .game import ZERO, Option
from .memo import Memo
from .polynomials import IDENTITY, Polynomial, RationalFunction, common_factor, derivative


class Site(NamedTuple):
    """Where a point is, and how the certificate refers to it."""

    name: int | mpq  # its index in `points`, or the rational itself
    low: mpq
    high: mpq


class Point:
    """(5.1) A rational x, with low = high = x. The subclass `Root` is any other point."""

    def __init__(self, site: Site, views: Views, bits: int) -> None:
        self.name, self.low, self.high = site
        self.views, self.bits = views, bits
        limits.cost_at_point(views.cost[0], self.low, self.high)
        self.is_rational = self.low == self.high
        self.enclosed = Memo(self._enclosed)  # a view for each number of bits

    def bounds(self, bits: int) -> tuple[mpq, mpq]:
        return self.low, self.high

    def _enclosed(self, bits: int) -> View[Interval]:
        low, high = self.bounds(bits)
        return self._seen_from_here(self.views.over[low, high, bits])

    def _seen_from_here(self, view: View[N]) -> View[N]:
        return view

    @cached_property
    def exact(self) -> View[mpq]:
        """The formulas in exact rationals. Only a rational point has them."""
        return self.views.exact(self.low)

    @cached_property
    def symbolic(self) -> View[RationalFunction]:
        """Functions of x that have the right value at this point."""
        return self._seen_from_here(self.views.symbolic)

    def is_root_of(self, f: Polynomial) -> bool:
        return evaluate(f, self.low) == 0

    def is_pole(self, delta: mpq) -> bool:
        """Whether x + delta = 0, which needs x = 0 and delta = 0."""
        return not self.high and not delta

    def stand_in(self, floor: Floor) -> FloorFunction:
        """(5.6) A function that is known to have the floor's value here."""
        return floor.function

    def meeting_floors(self) -> list[Floor]:
        """The floors whose crossing defines the point, if any do."""
        return []

    def is_stationary(self, option: Option, floor: Floor) -> bool:
        """Whether H = 0 here by the definition of the point."""
        return False


class Root(Point, ABC):
    """(5.2) The one root in an interval of a monotone function. Making one checks that."""

    def __init__(self, site: Site, views: Views, bits: int) -> None:
        super().__init__(site, views, bits)
        name, low, high = site
        place = f"certificate.points[{name}]"
        require(0 < low < high, "point", place, "the interval must have 0 < low < high")
        first, last = (self.function(views.over[x, x, bits]).sign() for x in (low, high))
        require(first * last < 0, "point", place, "the function shows no change of sign")
        slope = self.slope(views.over[low, high, bits])
        require(slope.sign(), "point", place, "the interval may hold several roots")
        self.narrowest = low, high

    @abstractmethod
    def function(self, at: View[N]) -> N:
        """The function whose root this is."""

    @abstractmethod
    def slope(self, at: View[N]) -> N:
        """Its derivative."""

    @cached_property
    def polynomial(self) -> Polynomial:
        """(5.3) The function's numerator, which has the same roots for x > 0."""
        return self.function(self.views.symbolic).top

    def bounds(self, bits: int) -> tuple[mpq, mpq]:
        """(5.4) Narrow the interval by interval Newton steps, while they help at this precision."""
        low, high = self.narrowest
        while bits > self.bits and (width := high - low) * (1 << (bits - self.bits // 2)) > 1:
            middle = low + width / 2
            precision = min(bits, 2 * int(1 / width).bit_length() + self.bits)
            value = self.function(self.views.over[middle, middle, precision])
            root = -(value / self.slope(self.views.over[low, high, precision])) + middle
            low, high = self.narrowest = max(low, root.lower), min(high, root.upper)
            if high - low > width * 3 / 4:
                break
        return low, high

    def is_root_of(self, f: Polynomial) -> bool:
        """(5.5) Whether f vanishes here. Its gcd with our polynomial then changes sign.

        That gcd has no other root in the interval, and has this one at most once.
        """
        if not f:
            return True
        common = common_factor(self.polynomial, f)
        return evaluate(common, self.low) * evaluate(common, self.high) < 0


class PolynomialRoot(Root):
    """(5.3) A root of a stated polynomial."""

    def __init__(self, f: Polynomial, site: Site, views: Views, bits: int) -> None:
        limits.polynomial_of_point(f, site.low, site.high)
        self.polynomial = f
        super().__init__(site, views, bits)

    def function(self, at: View[N]) -> N:
        return evaluate(self.polynomial, at.x)

    def slope(self, at: View[N]) -> N:
        return evaluate(derivative(self.polynomial), at.x)


class Stationary(Root):
    """(5.3) A root of the trend H of one option along one floor."""

    def __init__(self, option: Option, floor: Floor, site: Site, views: Views, bits: int) -> None:
        self.option, self.floor = option, floor
        super().__init__(site, views, bits)

    def function(self, at: View[N]) -> N:
        return at.H(self.option, self.floor)

    def slope(self, at: View[N]) -> N:
        return at.kappa(self.option, self.floor) * (at.x + self.option.delta)

    @cached_property
    def polynomial(self) -> Polynomial:
        """(5.3) The numerator of phi'. Unreduced, it has a lower degree than the numerator of H."""
        return self.views.symbolic.phi(self.option, self.floor).derivative().top

    def is_stationary(self, option: Option, floor: Floor) -> bool:
        return option == self.option and floor.function == self.floor.function


class Crossing(Root):
    """(5.3) A root of one floor minus another floor, or minus a line."""

    def __init__(
        self, floor: Floor, other: Floor | Line, site: Site, views: Views, bits: int
    ) -> None:
        self.floors = [floor] if isinstance(other, Line) else [floor, other]
        self.first = floor.function
        self.second = other if isinstance(other, Line) else other.function
        self.simpler = min(self.second, self.first, key=_complexity)  # both have one value here
        self.passes_through = Memo(self._passes_through)
        super().__init__(site, views, bits)

    def function(self, at: View[N]) -> N:
        return at.jet(self.first, 0)[0] - at.jet(self.second, 0)[0]

    def slope(self, at: View[N]) -> N:
        return at.jet(self.first, 1)[1] - at.jet(self.second, 1)[1]

    def meeting_floors(self) -> list[Floor]:
        return self.floors

    def _seen_from_here(self, view: View[N]) -> View[N]:
        return view.with_stand_in(self.stand_in)

    def stand_in(self, floor: Floor) -> FloorFunction:
        return self.simpler if self.passes_through[floor] else floor.function

    def _passes_through(self, floor: Floor) -> bool:
        """(5.6) Whether this floor is known to pass through the crossing."""
        if floor.function in (self.first, self.second):
            return True
        if isinstance(self.simpler, Curve) or self.simpler.s or not floor.inequality.alpha:
            return False
        return any(_differ_only_at(self.simpler.b, floor, own) for own in self.floors)


def _complexity(function: FloorFunction) -> int:
    """0 for a constant, 1 for another line, and more for a curve."""
    return 1 + len(function.groups) if isinstance(function, Curve) else int(function.s != 0)


def _differ_only_at(level: mpq, first: Floor, second: Floor) -> bool:
    """(5.6) Whether two inequalities differ only in members whose U is this level."""
    differing = first.inequality.alpha.items() ^ second.inequality.alpha.items()
    U = first.game.attacker_unaudited
    same_beta = first.inequality.beta == second.inequality.beta
    return same_beta and all(U[target] == level for target, _ in differing)


MOST_BITS = 1 << 21
EXACT_TEST_BITS = 384  # enclosures go this far first, as the exact test is slow in large games
DOUBLINGS_AT_TWO_ROOTS = 4


class AnyFormula(Protocol):
    """A formula in x, for any kind of number."""

    def __call__(self, at: View[N], /) -> N: ...


class Value:
    """A formula at a point. It must not divide by anything that is zero there."""

    def __init__(self, point: Point, formula: AnyFormula) -> None:
        self.point, self.formula = point, formula
        self.enclosure = Memo(self._enclosure)  # for each number of bits

    def _enclosure(self, bits: int) -> Interval:
        return self.formula(self.point.enclosed[bits])

    @cached_property
    def rational(self) -> mpq | None:
        """The value, if it is known to be a rational without algebra."""
        return self.formula(self.point.exact) if self.point.is_rational else None

    @cached_property
    def function(self) -> RationalFunction:
        """A rational function of x that has this value at the point. It serves at a `Root`."""
        return self.formula(self.point.symbolic)

    def compare(self, bound: mpq, extra_bits: int = 0) -> int:
        """(5.7) The sign of this value minus a rational."""
        bits, known_to_differ = self.point.bits, False
        while bits <= MOST_BITS:
            around = self.enclosure[bits + extra_bits]
            if side := around.side_of(bound):
                return side
            if self.rational is not None:
                return sign(self.rational - bound)
            looks_constant = around.hi - around.lo <= 2  # and then the exact test is cheap
            if (bits >= EXACT_TEST_BITS or looks_constant) and not known_to_differ:
                if self.point.is_root_of((self.function - bound).top):
                    return 0
                known_to_differ = True
            bits *= 2
        raise RejectedError("precision", "a comparison", f"undecided at {MOST_BITS} bits")

    def is_root_of(self, f: Polynomial) -> bool:
        """(5.5) Whether f vanishes at this value."""
        if self.rational is not None:
            limits.substitution(f, [self.rational])
            return evaluate(f, self.rational) == 0
        if self.function is IDENTITY:
            return self.point.is_root_of(f)
        limits.substitution(f, self.function.top + self.function.bottom)
        return self.point.is_root_of(evaluate(f, self.function).top)


def constant(point: Point, value: mpq) -> Value:
    return Value(point, lambda at: at.x * 0 + value)


def compare(first: Value, second: Value, shared: Polynomial | None) -> int:
    """(5.8) The sign of first - second. `shared`, if given, is known to vanish at `second`."""
    if first.point is second.point:
        return Value(first.point, lambda at: first.formula(at) - second.formula(at)).compare(ZERO)
    for doubling in range(DOUBLINGS_AT_TWO_ROOTS + 1):
        bits = first.point.bits << doubling
        a, b = first.enclosure[bits], second.enclosure[bits]
        if side := (a - b).sign():
            return side
        if first.rational is not None:
            return -second.compare(first.rational)
        if second.rational is not None:
            return first.compare(second.rational)
        low, high = min(a.lower, b.lower), max(a.upper, b.upper)
        if shared and is_monotone(shared, low, high, bits) and first.is_root_of(shared):
            return 0
    raise RejectedError("precision", "certificate.value_polynomial", "a tie is not proved")


def is_monotone(f: Polynomial, low: mpq, high: mpq, bits: int) -> bool:
    """(5.9) Whether f' is shown to be nowhere zero, so that f has at most one root, in between."""
    limits.isolation(f, low, high, bits)
    return evaluate(derivative(f), between(low, high, bits)).sign() != 0


def sign_at(f: Polynomial, point: Point) -> int:
    """(5.7) The sign of a polynomial at a point."""
    value = Value(point, lambda at: evaluate(f, at.x))
    if side := value.enclosure[point.bits].sign():
        return side
    return 0 if point.is_root_of(f) else value.compare(ZERO)


def sign_beside(f: Polynomial, point: Point, side: int) -> int:
    """(8.8) The sign of f just right (side 1) or just left (side -1) of the point.

    It follows from the first of f, f', f'', ... that is not 0 at the point.
    """
    turn = 1
    while not (here := sign_at(f, point)):
        f, turn = derivative(f), turn * side
    return turn * here


def has_no_root_between(sturm_chain: list[Polynomial], a: Point, b: Point) -> bool:
    """(8.8) Whether the first polynomial of a Sturm chain has no root strictly between a and b."""
    right_of_a = [sign_beside(f, a, 1) for f in sturm_chain]
    left_of_b = [sign_beside(f, b, -1) for f in sturm_chain]
    return sign_changes(right_of_a) <= sign_changes(left_of_b)


def sign_changes(signs: list[int]) -> int:
    return sum(first != second for first, second in pairwise(filter(None, signs)))
