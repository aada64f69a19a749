"""The limit of x, or of the utility, as t comes to a threshold along a branch."""

from functools import cached_property

from flint import fmpq, fmpq_mpoly, fmpz_poly
from gmpy2 import mpq

from ...algebra.expressions import ImplicitNumber
from ...algebra.number import Algebraic, enclosure, number
from ...algebra.points import bounds_of, compare_points, function_at
from ...algebra.polynomials import Coefficients, descartes_bound, to_flint, value_at
from ...algebra.roots import Root, enclosed_root
from ...curve.points import Point
from ...model.family import context_of
from ...pickles import Reduced, saved_as
from .plane import ranked_roots
from .ratios import (
    Ratio,
    equation_of_values,
    polynomial_in_t,
    polynomial_in_x,
    polynomial_of,
    resultant_in_x,
)

EXPLICIT_DEGREE = 32  # up to this, a limit gets its minimal polynomial at once
Terms = dict[tuple[int, ...], tuple[int, int]]


def value_along(function: Ratio, curve: fmpq_mpoly, rank: int, t: mpq) -> Algebraic | None:
    """At a t where the branch is analytic. None if the function is 0/0 there."""
    return _value(function, ranked_roots(curve, t)[rank], t)


def _value(function: Ratio, x: Point, t: mpq) -> Algebraic | None:
    if not function_at(Ratio(function.bottom).in_x(t), x):
        return None
    return function_at(function.in_x(t), x)


def limit_along(
    function: Ratio, curve: fmpq_mpoly, rank: int, end: Point, other_end: Point
) -> Algebraic:
    """The function must be bounded, and the branch analytic, between the two ends."""
    function = function.along(curve)
    if max(function.top.degrees()[0], function.bottom.degrees()[0]) < 1:
        return function_at(function.in_t(), end)
    if max(each.degrees()[1] for each in (curve, function.top, function.bottom)) < 1:
        return function_at(function.in_x(mpq(0)), ranked_roots(curve, mpq(0))[rank])
    x = Ratio(curve.context().gen(0))
    if isinstance(end, mpq) and function != x:
        at_end = BranchLimit(x, curve, rank, end, other_end).explicit()
        if (value := _value(function, at_end, end)) is not None:
            return value
    limit = BranchLimit(function, curve, rank, end, other_end)
    if limit.degree <= EXPLICIT_DEGREE or isinstance(end, mpq):
        return number(limit.explicit())
    return number(limit)


class BranchLimit(ImplicitNumber):
    """The function's values v satisfy an equation W(v, t) = 0. So a value that is between two
    levels at some t stays between them up to the end, unless W has a root in t on one of them.
    This holds even where the branch turns vertical or the function is 0/0.
    """

    def __init__(
        self, function: Ratio, curve: fmpq_mpoly, rank: int, end: Point, other_end: Point
    ) -> None:
        self._function, self._curve, self._rank = function, curve, rank
        self._end, self._other_end = end, other_end
        self._known: tuple[mpq, mpq] | None = None

    def __reduce__(self) -> Reduced:
        polynomials = (self._function.top, self._function.bottom, self._curve)
        terms = [
            {tuple(map(int, powers)): (int(c.p), int(c.q)) for powers, c in each.terms()}
            for each in polynomials
        ]
        return saved_as("branch-limit", *terms, self._rank, self._end, self._other_end)

    @cached_property
    def _values(self) -> fmpq_mpoly:
        return equation_of_values(self._curve, self._function)

    @property
    def _minimal(self) -> Coefficients:
        end = self._end
        return end.minimal_polynomial if isinstance(end, Root) else (0, 1)

    @property
    def degree(self) -> int:
        return int(self._curve.degrees()[0]) * (len(self._minimal) - 1)

    @property
    def height(self) -> int:
        return max(int(c.p).bit_length() for c in self._curve.coeffs())

    def polynomial(self) -> fmpz_poly:
        if not isinstance(self._end, Root):
            return polynomial_in_x(self._values, self._end)
        x, t = self._curve.context().gens()  # which change places, so that t is eliminated
        minimal = polynomial_of(self._minimal, x)
        return polynomial_in_t(resultant_in_x(self._values.compose(t, x), minimal))

    def explicit(self) -> Point:
        return enclosed_root(self.polynomial(), self.enclose)

    def bounds(self, bits: int) -> tuple[mpq, mpq]:
        closeness = bits + 8
        while self._known is None or (self._known[1] - self._known[0]) * 2**bits > 1:
            self._known = self._bounds_from(bits, closeness) or self._known
            closeness += closeness // 2
        return self._known

    def _bounds_from(self, bits: int, closeness: int) -> tuple[mpq, mpq] | None:
        """From the value at a t within about 2**-closeness of the end, if that is close enough."""
        side, unit = compare_points(self._other_end, self._end), mpq(1, 1 << closeness)
        middle = bounds_of(self._end, closeness)[0] // unit * unit
        t, beyond = middle + 3 * side * unit, middle - 3 * side * unit
        if compare_points(self._other_end, t) != side:
            return None
        if (value := value_along(self._function, self._curve, self._rank, t)) is None:
            return None
        step = mpq(1, 1 << bits + 12)
        low, high = (end // step * step for end in enclosure(value, closeness + 64).ends())
        # The levels differ from try to try, in case one is the limit of another branch.
        margin = step * (512 + closeness % 509)
        levels = low - margin, high + margin
        for level in levels:
            along = polynomial_in_t(self._values.subs({"x": to_flint(level)}))
            if not value_at(along, t) or descartes_bound(along, min(t, beyond), max(t, beyond)):
                return None
        return levels


def saved_branch_limit(
    top: Terms, bottom: Terms, curve: Terms, rank: int, end: Point, other_end: Point
) -> BranchLimit:
    above, below, equation = (
        context_of(1).from_dict({powers: fmpq(*c) for powers, c in terms.items()})
        for terms in (top, bottom, curve)
    )
    return BranchLimit(Ratio(above, below), equation, rank, end, other_end)
