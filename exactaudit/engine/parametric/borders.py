"""The regimes of one line of a map, with the second parameter put back in.

A basis is a set of rows, so it has formulas in both parameters t and u. A threshold is a root of a
resultant of such formulas, and with u left in, that resultant is the equation of a border.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq_mpoly
from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...algebra.polynomials import integers
from ...model.family import Family, on_line
from ...model.options import Response
from .bases import Basis, FamilyPrograms, ParametricProgram, Staffing
from .peaks import Peak
from .plane import Factor, Plane
from .ratios import Ratio, equation_of_values, polynomial_in_t, resultant_in_x, with_t
from .statics import ExactRegime, Illegal

MOST_PAIRS_OF_ROOTS = 36  # of two equations of x; past it, the border of a jump is not worked out


class LinePosition(NamedTuple):
    """The line on which t (index 0) or u (index 1) is held at a value."""

    held: int
    value: mpq

    def restricted(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """In x and the parameter that runs along the line, which is then t."""
        return on_line(polynomial, self.held, self.value)

    def meets(self, border: Factor, place: Algebraic) -> bool:
        """Whether the border crosses the line at just this place."""
        along = polynomial_in_t(self.restricted(border.polynomial))
        return bool(along and along.gcd(integers(place.minimal_polynomial)).degree() > 0)


class PlanePlay(NamedTuple):
    """A play in x, t and u. Its x is a root of the `curve`, which is None if it was not found."""

    response: Response
    curve: Factor | None
    coverage: dict[int, Ratio]
    basis: Basis

    def is_same(self, other: "PlanePlay") -> bool:
        if self[:2] != other[:2] or self.coverage.keys() != other.coverage.keys():
            return False
        differences = ((p - other.coverage[target]).top for target, p in self.coverage.items())
        return not any(d % self.curve.polynomial if self.curve else d for d in differences)


class BorderEquations:
    def __init__(self, family: Family, staffing: Staffing) -> None:
        self._family, self._programs = family, FamilyPrograms(family, staffing)
        self._plane = Plane(mpq(0), mpq(0))  # it only keeps factors
        self._bases: dict[tuple[Response, frozenset[int], int], Basis] = {}
        self._resultants: dict[tuple[Factor, Factor], list[Factor]] = {}

    def _basis(self, peak: Peak) -> Basis:
        key = peak.response, peak.basis.tight, len(self._programs.staffing.rows)
        if key not in self._bases:
            program = ParametricProgram(self._programs, self._plane, peak.response)
            self._bases[key] = Basis(program, peak.basis.tight, None)
        return self._bases[key]

    def _factors(self, basis: Basis) -> list[Factor]:
        """The ends of the range of x, and all else at which a basis stops being a peak."""
        x, programs = self._family.context.gen(0), self._programs
        ends = [x - programs.least_punishment, x - programs.most_punishment]
        return [*map(self._plane.factor, ends), *basis.factors]

    def plays(self, regime: ExactRegime, position: LinePosition) -> list[PlanePlay]:
        """Each that is optimal on the whole regime, the shown one first."""
        frozen = regime.example_at if regime.start == regime.end else None
        leaders = (peak for leg in regime.legs for peak in leg.reign.leaders)
        curves = (
            factor
            for peak in leaders
            for factor in self._factors(self._basis(peak))
            if (left := with_t(position.restricted(factor.polynomial), frozen))
            and not left % regime.equation
        )
        curve, plays = next(curves, None), []
        for play in sorted(regime.plays, key=lambda play: play is not regime.play):
            basis = self._basis(play)
            coverage = {target: basis.coverage[target] for target in play.coverage}
            plays.append(PlanePlay(play.response, curve, coverage, basis))
        return plays

    def equation(
        self, before: ExactRegime | Illegal, after: ExactRegime | Illegal, position: LinePosition
    ) -> Factor | None:
        """In t and u. None unless just one of the possible factors vanishes at the threshold."""
        possible = set(self._possible(before, after, position))
        vanishing = [factor for factor in possible if position.meets(factor, after.start)]
        return vanishing.pop() if len(vanishing) == 1 else None

    def _possible(
        self, before: ExactRegime | Illegal, after: ExactRegime | Illegal, position: LinePosition
    ) -> Iterator[Factor]:
        if isinstance(before, Illegal) or isinstance(after, Illegal):
            for condition in self._family.conditions:
                yield from self._plane.factored(Ratio(condition.polynomial)).powers
            return
        left, right = (self.plays(regime, position)[0] for regime in (before, after))
        if left.curve is None or right.curve is None:
            return
        x_jumps = before.punishment_at_end != after.punishment_at_start
        utility_jumps = before.utility_at_end != after.utility_at_start
        is_one_branch = left.curve is right.curve and not x_jumps
        if not (x_jumps or is_one_branch):
            yield from self._resultant(left.curve, right.curve)
            return
        sides = [(left.curve, left.basis), (right.curve, right.basis)]
        if utility_jumps:  # the better play ends here
            del sides[int(before.utility_at_end > after.utility_at_start)]
        else:
            yield from self._equally_good(*sides[0], *sides[1], is_one_branch)
        for curve, basis in sides if utility_jumps or is_one_branch else ():
            for factor in self._factors(basis):
                yield from self._resultant(curve, factor)

    def _resultant(self, curve: Factor, other: Factor) -> list[Factor]:
        """Its factors. That of a curve with itself stands for its discriminant."""
        if (curve, other) not in self._resultants:
            first = curve.polynomial
            second = first.derivative("x") if other is curve else other.polynomial
            resultant = Ratio(resultant_in_x(first, second))
            self._resultants[curve, other] = list(self._plane.factored(resultant).powers)
        return self._resultants[curve, other]

    def _equally_good(
        self,
        curve: Factor,
        basis: Basis,
        other_curve: Factor,
        other_basis: Basis,
        is_one_branch: bool,
    ) -> Iterator[Factor]:
        own, other = basis.utility, other_basis.utility
        own, other = own.along(curve.polynomial), other.along(other_curve.polynomial)
        if is_one_branch or min(curve.degree, other_curve.degree) == 1:
            shared = max(curve, other_curve, key=lambda each: each.degree)
            for factor in self._plane.factored(Ratio((own - other).top)).powers:
                yield from self._resultant(shared, factor)
        elif curve.degree * other_curve.degree <= MOST_PAIRS_OF_ROOTS:
            values = (
                self._plane.factor(equation_of_values(each.polynomial, utility))
                for each, utility in ((curve, own), (other_curve, other))
            )
            yield from self._resultant(*values)
