"""The local maxima in x of one response's utility, as functions of t."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...algebra.points import bounds_of, compare_points, function_at
from ...algebra.polynomials import to_flint
from ...curve.points import Point
from ...model.options import Response
from .bases import Basis, ParametricProgram
from .boxes import Box
from .plane import Branch, Factor, Slice, in_order, inside, ranked_roots
from .ratios import Ratio, equation_of_values


@dataclass(frozen=True)
class Peak:
    """A strategy that moves with t: x follows the branch, and p is that of the basis."""

    basis: Basis
    branch: Branch

    @property
    def response(self) -> Response:
        return self.basis.program.response

    @cached_property
    def utility(self) -> Ratio:
        return self.basis.utility.along(self.branch.curve.polynomial)

    @cached_property
    def coverage(self) -> dict[int, Ratio]:
        """Each p that is not 0 all along the branch."""
        curve, coverage = self.branch.curve.polynomial, sorted(self.basis.coverage.items())
        return {t: p.along(curve) for t, p in coverage if not (p.top % curve).is_zero()}

    @cached_property
    def values(self) -> Factor:
        """The curve of the utility, which has the place of x in it."""
        equation = equation_of_values(self.branch.curve.polynomial, self.utility)
        return self.basis.program.plane.factor(equation)

    def x_at(self, t: mpq) -> Point:
        return ranked_roots(self.branch.curve.polynomial, t)[self.branch.rank]

    def utility_at(self, t: mpq) -> Algebraic:
        """The formula must not be 0/0 there."""
        return function_at(self.utility.in_x(t), self.x_at(t))

    def estimate(self, t: mpq) -> mpq:
        """Of the utility. It only guides the choice of bounds, which are then proved."""
        x = to_flint(bounds_of(self.x_at(t), 64)[1])
        has_pole = not self.utility.bottom(x, to_flint(t))
        return mpq(0) if has_pole else self.utility.value(x, to_flint(t))


class _Edge(NamedTuple):
    branch: Branch
    x: Point


class _Sector(NamedTuple):
    """The open interval of x between two branches, on which one basis holds."""

    left: _Edge
    right: _Edge
    basis: Basis
    trend: int  # the sign of the utility's slope in x


def peaks_of(program: ParametricProgram, window: Box, at: Slice) -> list[Peak]:
    """Those inside the window, where a flat stretch counts with its ends."""
    plane, programs = program.plane, program.programs
    x = programs.family.context.gen(0)
    least, most, low, high = (
        Branch(plane.factor(x - end))
        for end in (
            *(programs.least_punishment, programs.most_punishment),
            *(to_flint(window.x_low), to_flint(window.x_high)),
        )
    )
    first = low if at.order(low, least) > 0 else least
    last = high if at.order(high, most) < 0 else most
    if at.order(first, last) > 0:
        return []
    left, right = _Edge(first, at.x_of(first)), _Edge(last, at.x_of(last))
    sectors = [] if first == last else list(_sectors(program, window, at, left, right))
    peaks = []
    for before, after in pairwise([None, *sectors, None]):
        branch = before.right.branch if before else first
        if branch in (low, high) and branch not in (least, most):
            continue  # the edge of the window is known to lose
        if basis := _basis_at_peak(program, at, branch, before, after):
            at.x_of(branch)
            peaks.append(Peak(basis, branch))
    return peaks


def _basis_at_peak(
    program: ParametricProgram,
    at: Slice,
    branch: Branch,
    before: _Sector | None,
    after: _Sector | None,
) -> Basis | None:
    """The utility can jump up on a branch, but only where neither neighbour's proof reaches it."""
    beside = ((before, -1), (after, 1))
    reaching = [(s, side) for s, side in beside if s and branch.curve not in s.basis.fails_on]
    if any(sector.trend == side for sector, side in reaching):
        return None
    for basis in (sector.basis for sector, _ in reaching):
        if basis.is_impossible:
            return None
        # Where a multiplier is 0, more coverages are optimal, and one may need fewer audits.
        if all(branch.curve not in multiplier.powers for multiplier in basis.bounding[0]):
            return basis
    basis = program.basis_along(branch, at)
    return None if basis.is_impossible else basis


def _sectors(
    program: ParametricProgram, window: Box, at: Slice, first: _Edge, last: _Edge
) -> Iterator[_Sector]:
    """From left to right. Each is found at a rational x in a gap, and reaches to the next roots."""
    waiting: list[_Sector | tuple[_Edge, _Edge]] = [(first, last)]
    while waiting:
        item = waiting.pop()
        if isinstance(item, _Sector):
            yield item
            continue
        start, end = item
        if start.branch == end.branch:
            continue
        at.keep_apart(start.branch.curve, end.branch.curve)
        x = inside(start.x, end.x, mpq(1, 2))
        basis, factors = _factors_at(program, window, x, at.t)
        edges = [_Edge(*found) for factor in factors for found in at.branches(factor)]
        below = [edge for edge in edges if compare_points(edge.x, x) <= 0]
        above = [edge for edge in edges if compare_points(edge.x, x) >= 0]
        left = max([start, *below], key=lambda edge: in_order(edge.x))
        right = min([end, *above], key=lambda edge: in_order(edge.x))
        if not compare_points(left.x, x):
            waiting += [(left, end), (start, left)]
            continue
        # A root can enter the sector only across an edge, or as one of a new pair.
        for factor in factors:
            at.keep_apart(factor, left.branch.curve)
            at.keep_apart(factor, right.branch.curve)
        waiting += [
            (right, end),
            _Sector(left, right, basis, _trend(basis, x, at.t)),
            (start, left),
        ]


def _factors_at(
    program: ParametricProgram, window: Box, x: mpq, t: mpq
) -> tuple[Basis, list[Factor]]:
    """The basis at a point, and those of its deciding factors that may vanish in the window."""
    basis, coverage = program.basis_at(x, t)
    factors = dict.fromkeys(basis.factors)
    if not basis.is_impossible:
        for form in program.programs.staffing.conditions(coverage):
            factors |= dict.fromkeys(program.plane.factored(basis.value_of(form)).powers)
    return basis, [factor for factor in factors if not factor.sign_on(window).is_strict]


def _trend(basis: Basis, x: mpq, t: mpq) -> int:
    if basis.is_impossible:
        return 0
    trend, point = basis.slope.sign, (to_flint(x), to_flint(t))
    for factor, power in basis.slope.powers.items():
        if power % 2 and factor.polynomial(*point) < 0:
            trend = -trend
    return trend
