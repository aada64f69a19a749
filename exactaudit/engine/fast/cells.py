"""One interval of x, and the ways to dispose of an option on it."""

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
from .arithmetic import Rough, RoughInterval, newton, polynomial_interval
from .estimates import Estimates, curvature
from .pieces import RoughPiece, RoughPieces
from .rough_curve import RoughPoint, Sample, root_near
from .rough_floors import RoughOption


class RoughStep(NamedTuple):
    """A step of the certificate, for one option."""

    rule: Rule
    start: RoughPoint
    end: RoughPoint
    floor: Floor


class Plan(NamedTuple):
    steps: list[RoughStep]
    peaks: list[RoughPoint]  # where the option may be optimal, to be settled exactly


class RoughCell:
    def __init__(
        self, estimates: Estimates, pieces: RoughPieces, left: Sample, right: Sample
    ) -> None:
        self.estimates, self.curve, self._pieces = estimates, estimates.curve, pieces
        self.left, self.right = left, right
        self.span, self.width = (left.at, right.at), right.at - left.at
        self._bends: dict[Floor, RoughInterval] = {}

    @cached_property
    def _cost_derivatives(self) -> tuple[RoughInterval, RoughInterval]:
        return self.estimates.cost_derivatives(self.span)

    @cached_property
    def pieces(self) -> list[RoughPiece]:
        return self._pieces.between(self.left, self.right)

    def not_below(self, options: list[RoughOption], best: Rough) -> list[bool]:
        """For each option, whether the rule `below` fails to put it under `best`."""
        tolerance, (low, high), depth = self.estimates.tolerance, self.span, self.right.depth
        needed = best + polynomial_interval(self.estimates.cost, self.span, tolerance)[0]
        deepest, found = depth + tolerance * abs(depth), []
        for _, _, gap, delta, B, delta_D in options:
            short = needed - B - tolerance * (abs(needed) + abs(B))
            reach = (low if short > 0 else high) + delta
            found.append(not delta_D * (deepest - gap) < short * reach)
        return found

    def _curvature(self, who: RoughOption, floor: Floor) -> RoughInterval:
        if floor not in self._bends:
            self._bends[floor] = self.curve.rough(floor).bend(*self.span)
        return curvature(who, self.span, self._bends[floor], self._cost_derivatives)

    def _drift(self, who: RoughOption, most_curvature: Rough) -> Rough:
        """The most that the trend can grow across the cell."""
        return max(most_curvature, 0.0) * (self.right.at + who.delta) * self.width

    def by_one_floor(self, who: RoughOption, best: Rough) -> Plan | None:
        """Bound the whole cell with the floor of one end, whatever breakpoints it holds."""
        left, right, estimates = self.left, self.right, self.estimates
        for floor in dict.fromkeys((left.floor, right.floor)):
            least, most = self._curvature(who, floor)
            drift = self._drift(who, most)
            monotone: tuple[Rule, Sample] | None = None
            if estimates.trend(who, floor, left.at)[1] + drift <= 0:
                monotone = "falling", left
            elif estimates.trend(who, floor, right.at)[0] - drift > 0:
                monotone = "rising", right
            if monotone:
                rule, peak = monotone
                if peak.at + who.delta and estimates.utility(who, floor, peak.at)[1] < best:
                    return Plan([RoughStep(rule, left, right, floor)], [])
                if floor is peak.floor and who.tier < peak.open:
                    return Plan([RoughStep(rule, left, right, floor)], [peak])
            bulge = max(-least, 0.0) * self.width**2 / 8
            if all(self._excess(who, floor, x, best) + bulge < 0 for x in self.span):
                return Plan([RoughStep("chord", left, right, floor)], [])
        return None

    def _excess(self, who: RoughOption, floor: Floor, x: Rough, best: Rough) -> Rough:
        return (self.estimates.utility(who, floor, x)[1] - best) * (x + who.delta)

    def by_pieces(self, who: RoughOption, by_algebra: bool) -> Plan | None:
        """Follow the pieces. Where the shape of one is not plain, give up or go `by_algebra`."""
        steps: list[RoughStep] = []
        peaks: list[RoughPoint] = []
        for piece in self.pieces:
            if who.tier >= piece.open:
                steps = [RoughStep("unreachable", self.left, piece.end, piece.floor)]
                continue
            plan = self._by_shape(who, piece)
            if plan is None and not by_algebra:
                return None
            plan = plan or self._by_roots(who, piece)
            steps += plan.steps
            peaks += plan.peaks
        return Plan(steps, peaks)

    def _equation(self, who: RoughOption, floor: Floor) -> Stationary:
        return Stationary(floor.function, who.option, self.curve.model.cost)

    def _by_shape(self, who: RoughOption, piece: RoughPiece) -> Plan | None:
        start, end, floor, _ = piece
        if start is end:
            return Plan([RoughStep("chord", start, end, floor)], [end])
        least, most = self._curvature(who, floor)
        drift = self._drift(who, most)
        first, last = (self.estimates.trend(who, floor, point.at) for point in (start, end))
        if not drift and least < 0:
            first = self._decided(who, floor, start, first)
            last = self._decided(who, floor, end, last)
        if first[1] + drift <= 0:
            return Plan([RoughStep("falling", start, end, floor)], [start])
        if last[0] - drift > 0 or (last[0] == 0 and most < 0):
            return Plan([RoughStep("rising", start, end, floor)], [end])
        if least >= 0:
            return Plan([RoughStep("chord", start, end, floor)], [start, end])
        if most < 0 and first[0] > 0 > last[1]:
            peak = self._peak(who, piece)
            up, down = (
                RoughStep("rising", start, peak, floor),
                RoughStep("falling", peak, end, floor),
            )
            return Plan([up, down], [peak])
        return None

    def _decided(
        self, who: RoughOption, floor: Floor, point: RoughPoint, trend: RoughInterval
    ) -> RoughInterval:
        """The trend, or its exact sign if the estimate leaves that open at a rational point."""
        if trend[0] <= 0 <= trend[1] and point.rational is not None:
            exact = sign(self._equation(who, floor).exact(point.rational))
            return exact, exact
        return trend

    def _peak(self, who: RoughOption, piece: RoughPiece) -> RoughPoint:
        """Options whose utility moves with the cost alone share one peak, where that is least."""
        floor, arithmetic = piece.floor, self.curve.arithmetic
        shared = self.curve.rough(floor).holds_constant(who)
        known = self._pieces.least_costs.setdefault(floor, []) if shared else []
        for peak in known:
            if piece.start.at < peak.at < piece.end.at:
                return peak
        trend = cache(lambda x: self.estimates.trend_and_slope(who, floor, x))
        at = newton(trend, piece.start.at, piece.end.at, arithmetic)
        known.append(
            RoughPoint(at, floor, lambda: root_near(self._equation(who, floor), at, arithmetic))
        )
        return known[-1]

    def _by_roots(self, who: RoughOption, piece: RoughPiece) -> Plan:
        """The complete method: cut at every stationary point."""
        start, end, floor, _ = piece
        polynomial = self._equation(who, floor).polynomial(integers)
        # The checker encloses the value over a root's whole interval, so that must narrow too.
        narrow = max(ROOT_BITS, self.curve.arithmetic.precision // 3)
        roots = sorted(real_roots(polynomial, self.left.x, self.right.x, narrow), key=number)
        rough, bits = self.curve.arithmetic.rough, self.curve.arithmetic.certificate_bits + 32
        cuts = [
            RoughPoint(rough(enclosure(number(root), bits).ends()[0]), floor, root)
            for root in roots
            if number(start.exact) < number(root) < number(end.exact)
        ]
        points = [start, *cuts, end]
        return Plan([RoughStep("monotone", a, b, floor) for a, b in pairwise(points)], points)
