"""A cell is one interval of x. Here we plan the steps that bound an option's utility on it.

The rules, and the names phi, trend and curvature, are those of docs/methods/certificates.md.
"""

from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import sign

from ...algebra.number import enclosure, number
from ...algebra.polynomials import integers
from ...algebra.roots import ROOT_BITS, real_roots
from ...curve.floors import Floor
from ...curve.points import Stationary
from ...results.proof import Rule
from .arithmetic import Float, FloatInterval, newton, polynomial_interval
from .estimates import Estimates, curvature
from .float_curve import LazyPoint, Sample, root_near
from .float_floors import FloatOption
from .pieces import FloorPiece, PieceFinder


class PlannedStep(NamedTuple):
    """A step of the certificate, for one option."""

    rule: Rule
    start: LazyPoint
    end: LazyPoint
    floor: Floor


class CellPlan(NamedTuple):
    """The steps that take one option across a cell."""

    steps: list[PlannedStep]
    peaks: list[LazyPoint]  # where the option may be optimal, to be settled exactly


class SearchCell:
    def __init__(
        self, estimates: Estimates, pieces: PieceFinder, left: Sample, right: Sample
    ) -> None:
        self.estimates, self.curve, self._pieces = estimates, estimates.curve, pieces
        self.left, self.right = left, right
        self.span, self.width = (left.at, right.at), right.at - left.at
        self._second_derivatives: dict[Floor, FloatInterval] = {}

    @cached_property
    def _cost_derivatives(self) -> tuple[FloatInterval, FloatInterval]:
        return self.estimates.cost_derivatives(self.span)

    @cached_property
    def pieces(self) -> list[FloorPiece]:
        return self._pieces.between(self.left, self.right)

    def not_below(self, options: list[FloatOption], best: Float) -> list[bool]:
        """For each option, whether the rule `below` fails to put it under `best`."""
        tolerance, (low, high), depth = self.estimates.tolerance, self.span, self.right.depth
        needed = best + polynomial_interval(self.estimates.cost, self.span, tolerance)[0]
        deepest, found = depth + tolerance * abs(depth), []
        for _, _, gap, delta, B, delta_D in options:
            shortfall = needed - B - tolerance * (abs(needed) + abs(B))
            x_delta = (low if shortfall > 0 else high) + delta
            found.append(not delta_D * (deepest - gap) < shortfall * x_delta)
        return found

    def _curvature(self, who: FloatOption, floor: Floor) -> FloatInterval:
        if floor not in self._second_derivatives:
            self._second_derivatives[floor] = self.curve.in_floats(floor).second_derivative(
                *self.span
            )
        return curvature(who, self.span, self._second_derivatives[floor], self._cost_derivatives)

    def _trend_growth(self, who: FloatOption, most_curvature: Float) -> Float:
        """The most that the trend can grow across the cell. This is D of rule (8.6)."""
        return max(most_curvature, 0.0) * (self.right.at + who.delta) * self.width

    def by_one_floor(self, who: FloatOption, best: Float) -> CellPlan | None:
        """A plan of one step, with the floor of one end, or None if no rule holds with either.

        Any floor bounds phi from above, so it does not matter what breakpoints lie in the cell.
        """
        left, right, estimates = self.left, self.right, self.estimates
        for floor in dict.fromkeys((left.floor, right.floor)):
            least, most = self._curvature(who, floor)
            growth = self._trend_growth(who, most)
            monotone: tuple[Rule, Sample] | None = None
            if estimates.trend(who, floor, left.at)[1] + growth <= 0:
                monotone = "falling", left
            elif estimates.trend(who, floor, right.at)[0] - growth > 0:
                monotone = "rising", right
            if monotone:
                rule, peak = monotone
                if peak.at + who.delta and estimates.utility(who, floor, peak.at)[1] < best:
                    return CellPlan([PlannedStep(rule, left, right, floor)], [])
                if floor is peak.floor and who.tier < peak.in_reach:
                    return CellPlan([PlannedStep(rule, left, right, floor)], [peak])
            bulge = max(-least, 0.0) * self.width**2 / 8
            if all(self._excess(who, floor, x, best) + bulge < 0 for x in self.span):
                return CellPlan([PlannedStep("chord", left, right, floor)], [])
        return None

    def _excess(self, who: FloatOption, floor: Floor, x: Float, best: Float) -> Float:
        return (self.estimates.utility(who, floor, x)[1] - best) * (x + who.delta)

    def by_pieces(self, who: FloatOption, by_algebra: bool) -> CellPlan | None:
        """A plan that follows the pieces of the level curve across the cell.

        If the signs of trend and curvature do not settle a piece, the result is None. With
        `by_algebra`, that piece is cut at its exact stationary points instead.
        """
        steps: list[PlannedStep] = []
        peaks: list[LazyPoint] = []
        for piece in self.pieces:
            if who.tier >= piece.in_reach:
                steps = [PlannedStep("unreachable", self.left, piece.end, piece.floor)]
                continue
            plan = self._by_shape(who, piece)
            if plan is None and not by_algebra:
                return None
            plan = plan or self._by_roots(who, piece)
            steps += plan.steps
            peaks += plan.peaks
        return CellPlan(steps, peaks)

    def _equation(self, who: FloatOption, floor: Floor) -> Stationary:
        return Stationary(floor.function, who.option, self.curve.model.cost)

    def _by_shape(self, who: FloatOption, piece: FloorPiece) -> CellPlan | None:
        """A plan if phi is seen to be monotone or convex on the piece, or to have one peak."""
        start, end, floor, _ = piece
        if start is end:
            return CellPlan([PlannedStep("chord", start, end, floor)], [end])
        least, most = self._curvature(who, floor)
        growth = self._trend_growth(who, most)
        first, last = (self.estimates.trend(who, floor, point.at) for point in (start, end))
        if not growth and least < 0:
            first = self._decided(who, floor, start, first)
            last = self._decided(who, floor, end, last)
        if first[1] + growth <= 0:
            return CellPlan([PlannedStep("falling", start, end, floor)], [start])
        if last[0] - growth > 0 or (last[0] == 0 and most < 0):
            return CellPlan([PlannedStep("rising", start, end, floor)], [end])
        if least >= 0:
            return CellPlan([PlannedStep("chord", start, end, floor)], [start, end])
        if most < 0 and first[0] > 0 > last[1]:
            peak = self._peak(who, piece)
            up, down = (
                PlannedStep("rising", start, peak, floor),
                PlannedStep("falling", peak, end, floor),
            )
            return CellPlan([up, down], [peak])
        return None

    def _decided(
        self, who: FloatOption, floor: Floor, point: LazyPoint, trend: FloatInterval
    ) -> FloatInterval:
        """The trend, or its exact sign if the estimate leaves that open at a rational point."""
        if trend[0] <= 0 <= trend[1] and point.rational is not None:
            exact = sign(self._equation(who, floor).exact(point.rational))
            return exact, exact
        return trend

    def _peak(self, who: FloatOption, piece: FloorPiece) -> LazyPoint:
        """The stationary point in the piece, found by Newton's method.

        Where an option's p is constant, phi peaks where the cost is least. All such options share
        that one point, so that the checker can prove their ties cheaply.
        """
        floor, arithmetic = piece.floor, self.curve.arithmetic
        shared = self.curve.in_floats(floor).holds_constant(who)
        known = self._pieces.least_costs.setdefault(floor, []) if shared else []
        for peak in known:
            if piece.start.at < peak.at < piece.end.at:
                return peak
        trend = cache(lambda x: self.estimates.trend_and_slope(who, floor, x))
        at = newton(trend, piece.start.at, piece.end.at, arithmetic)
        known.append(
            LazyPoint(at, floor, lambda: root_near(self._equation(who, floor), at, arithmetic))
        )
        return known[-1]

    def _by_roots(self, who: FloatOption, piece: FloorPiece) -> CellPlan:
        """A plan that always exists: cut the piece at each exact root of phi', and use Sturm."""
        start, end, floor, _ = piece
        polynomial = self._equation(who, floor).polynomial(integers)
        # The checker encloses the value over a root's whole interval, so that must narrow too.
        narrow = max(ROOT_BITS, self.curve.arithmetic.precision // 3)
        roots = sorted(real_roots(polynomial, self.left.x, self.right.x, narrow), key=number)
        to_float, bits = self.curve.arithmetic.to_float, self.curve.arithmetic.certificate_bits + 32
        cuts = [
            LazyPoint(to_float(enclosure(number(root), bits).ends()[0]), floor, root)
            for root in roots
            if number(start.exact) < number(root) < number(end.exact)
        ]
        points = [start, *cuts, end]
        return CellPlan([PlannedStep("monotone", a, b, floor) for a, b in pairwise(points)], points)
