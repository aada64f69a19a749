"""Algebraic curves in the plane of x and t, and the values of t at which their picture changes.

Over an interval of t, the real roots in x of some irreducible polynomials are continuous functions
that never meet, provided that no discriminant and no resultant of two of them vanishes there. This
is the cylindrical decomposition of Collins (1975). A `Slice` looks at one rational t, and narrows
an interval around it by just those discriminants and resultants on which its findings rest.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cmp_to_key
from typing import NamedTuple, TypeVar

from flint import fmpq_mpoly, fmpz_poly
from gmpy2 import mpq, sign

from ...algebra.number import sign_of
from ...algebra.points import bounds_of, compare_points, function_at
from ...algebra.polynomials import (
    Coefficients,
    RationalFunction,
    coefficients_of,
    descartes_bound,
    integers,
    irreducible_factors,
    value_at,
)
from ...algebra.roots import Polynomial, isolate, real_roots
from ...curve.partition import Neighbourhood, Part, partition
from ...curve.points import Point
from ...errors import InputError
from ...model.limits import MAX_THRESHOLD_DEGREE
from ...model.rationals import simplest_between
from .boxes import Box, BoxSign, sign_on
from .ratios import Ratio, polynomial_in_t, polynomial_in_x, resultant_in_x

Finding = TypeVar("Finding")
in_order = cmp_to_key(compare_points)


def refuse_as_too_large(limit: str, count: str) -> None:
    raise InputError(
        f"the game is too large for an exact sweep, which takes at most {limit}; this one has "
        f"{count}. Use a grid: leave out --exact, or in Python give values="
    )


class Factor:
    """An irreducible polynomial in x and t. A plane has one object for each."""

    def __init__(self, polynomial: fmpq_mpoly) -> None:
        self.polynomial = polynomial
        self.degree = int(polynomial.degrees()[0])  # in x
        self._signs: dict[Box, BoxSign] = {}

    def sign_on(self, box: Box) -> BoxSign:
        if box not in self._signs:
            self._signs[box] = sign_on(self.polynomial, box)
        return self._signs[box]


class Factored(NamedTuple):
    """A rational function as a product. The power of a factor of its bottom is negative."""

    sign: int  # of the constant in front, and so 0 for the function 0
    powers: dict[Factor, int]

    @property
    def poles(self) -> list[Factor]:
        return [factor for factor, power in self.powers.items() if power < 0]


class Branch(NamedTuple):
    """x as a function of t: the positive root of this rank, from 0, or the only root."""

    curve: Factor
    rank: int = 0


class Plane:
    """The factors that have been met for t from `low` to `high`, and what is known about them."""

    def __init__(self, low: mpq, high: mpq) -> None:
        self.low, self.high = low, high
        self._factors: dict[str, Factor] = {}
        self._factored: dict[str, Factored] = {}
        self._roots: dict[Coefficients, list[Point]] = {}
        self._meetings: dict[frozenset[Factor], list[Point]] = {}

    def factor(self, irreducible: fmpq_mpoly) -> Factor:
        (factor,) = self._factorised(irreducible).powers
        return factor

    def _factorised(self, polynomial: fmpq_mpoly) -> Factored:
        if (key := str(polynomial)) not in self._factored:
            constant, found = polynomial.factor()
            powers = {self._factors.setdefault(str(f), Factor(f)): int(n) for f, n in found}
            self._factored[key] = Factored(int(sign(int(constant.p))), powers)
        return self._factored[key]

    def factored(self, function: Ratio | mpq) -> Factored:
        if not isinstance(function, Ratio):
            return Factored(int(sign(function)), {})
        top, bottom = self._factorised(function.top), self._factorised(function.bottom)
        poles = {factor: -power for factor, power in bottom.powers.items()}
        return Factored(top.sign * bottom.sign, top.powers | poles)

    def _roots_of(self, polynomial: fmpz_poly) -> list[Point]:
        """Those in the range, with its ends. Equal roots are one object."""
        if polynomial.degree() < 1 or not descartes_bound(polynomial, self.low, self.high):
            return [end for end in (self.low, self.high) if not value_at(polynomial, end)]
        found = []
        for factor in irreducible_factors(polynomial):
            if factor not in self._roots:
                self._roots[factor] = real_roots(integers(factor), self.low, self.high)
            found += self._roots[factor]
        return found

    def meetings(self, first: Factor, second: Factor) -> list[Point]:
        """The t at which the two have a common root, or at which one has a double root."""
        if not first.degree:
            second = first
        if (key := frozenset((first, second))) not in self._meetings:
            one, other = first.polynomial, second.polynomial
            if first.degree:
                other = one.derivative("x") if first is second else other
                degree = degree_of_resultant(one, other)
                if degree > MAX_THRESHOLD_DEGREE:
                    limit = f"polynomials of degree {MAX_THRESHOLD_DEGREE:,} for its thresholds"
                    refuse_as_too_large(limit, f"one of degree {degree:,}")
                one = resultant_in_x(one, other)
            self._meetings[key] = self._roots_of(polynomial_in_t(one))
        return self._meetings[key]

    def rank_changes(self, curve: Factor) -> list[Point]:
        """Between these t, each `Branch` of the curve is one analytic function."""
        changes = self.meetings(curve, curve)
        if curve.degree == 1:
            return changes
        return changes + self.meetings(curve, self.factor(curve.polynomial.context().gen(0)))

    def parts(
        self,
        start: Point,
        end: Point,
        examine: Callable[["Slice"], Finding],
        cuts: set[mpq] | None = None,
    ) -> Iterator[Part[Finding]]:
        """The longest intervals of t with one finding, which may fail at finitely many t.

        Those of them that are rational are added to `cuts`.
        """

        def examined(around: Neighbourhood) -> Finding:
            try:
                return examine(Slice(self, around))
            except SpecialValueError:
                return None  # type: ignore[return-value]  # an empty part is never given out
            finally:
                if cuts is not None:
                    ends = (each for each in (around.start, around.end) if each not in (start, end))
                    cuts.update(each for each in ends if isinstance(each, mpq))

        return partition(start, end, examined)


def degree_of_resultant(first: fmpq_mpoly, second: fmpq_mpoly) -> int:
    """An upper bound on its degree in t."""
    (in_x, in_t), (other_in_x, other_in_t) = first.degrees(), second.degrees()
    return int(in_x * other_in_t + in_t * other_in_x)


class SpecialValueError(Exception):
    """The picture changes at the very t of a slice, so the slice says nothing about other t."""


class Slice:
    """The plane at one rational `t`. All that is asked of it holds on the interval `around` t."""

    def __init__(self, plane: Plane, around: Neighbourhood) -> None:
        self.plane, self.around, self.t = plane, around, around.x
        self._kept: set[tuple[Factor, Factor]] = set()
        self._roots: dict[Factor, list[Point]] = {}

    def avoid(self, values: Iterable[Point]) -> None:
        for value in values:
            self.around.stop_at(value)
            if self.around.is_empty:
                raise SpecialValueError

    def keep_apart(self, first: Factor, second: Factor) -> None:
        if (first, second) not in self._kept:
            self._kept.add((first, second))
            self.avoid(self.plane.meetings(first, second))

    def _roots_of(self, curve: Factor) -> list[Point]:
        if curve not in self._roots:
            self.keep_apart(curve, curve)
            self._roots[curve] = ranked_roots(curve.polynomial, self.t)
        return self._roots[curve]

    def branches(self, curve: Factor) -> Iterator[tuple[Branch, Point]]:
        """Each with its x. Its rank is kept only if `x_of` is asked too."""
        return ((Branch(curve, rank), x) for rank, x in enumerate(self._roots_of(curve)))

    def x_of(self, branch: Branch) -> Point:
        self.avoid(self.plane.rank_changes(branch.curve))
        return self._roots_of(branch.curve)[branch.rank]

    def order(self, first: Branch, second: Branch) -> int:
        """The sign of the first x less the second."""
        self.keep_apart(first.curve, second.curve)
        return compare_points(self.x_of(first), self.x_of(second))

    def sign(self, function: Ratio | mpq, branch: Branch) -> int:
        """Along the branch, whose curve must not be a pole of the function."""
        x, (found, powers) = self.x_of(branch), self.plane.factored(function)
        if branch.curve in powers:
            return 0
        for factor, power in powers.items():
            self.keep_apart(factor, branch.curve)
            if power % 2:
                here = polynomial_in_x(factor.polynomial, self.t)
                found *= sign_of(function_at(RationalFunction(here, integers([1]), integers), x))
        return found


def ranked_roots(curve: fmpq_mpoly, t: mpq) -> list[Point]:
    """By the rank of their branches. The curve must have no double root at this t."""
    polynomial = polynomial_in_x(curve, t)
    coefficients = coefficients_of(polynomial)
    if len(coefficients) < 3:
        return [mpq(-coefficients[0], coefficients[1])] if len(coefficients) == 2 else []
    if len({c > 0 for c in coefficients if c}) == 1:
        return []
    high = mpq(1)
    while not value_at(polynomial, high) or _may_have_root_above(polynomial, high):
        high *= 4
    found = isolate(Polynomial(coefficients, irreducible=False), mpq(0), high)
    return sorted(found, key=lambda x: x if isinstance(x, mpq) else (x.low + x.high) / 2)


def _may_have_root_above(polynomial: fmpz_poly, x: mpq) -> bool:
    return len({c > 0 for c in polynomial(integers([x, 1])).coeffs() if c}) > 1


def inside(start: Point, end: Point, share: mpq, room: mpq | None = None) -> mpq:
    """A simple fraction strictly between the two, at this share of the way give or take `room`."""
    bits, room = 32, room or min(share, 1 - share) / 4
    while True:
        (outer_low, low), (high, outer_high) = bounds_of(start, bits), bounds_of(end, bits)
        if high - low > (1 - room) * (outer_high - outer_low):
            near, whole = low + (high - low) * share, low // 1
            margin = (high - low) * room
            return simplest_between(near - margin - whole, near + margin - whole) + whole
        bits *= 2


def earlier(first: Point, second: Point) -> Point:
    return min(first, second, key=in_order)


def later(first: Point, second: Point) -> Point:
    return max(first, second, key=in_order)
