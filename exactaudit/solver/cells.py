"""One interval of x, and the ways to dispose of a contender on it."""

from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq, sign

from ..algebra.number import enclosure, number
from ..algebra.polynomials import integers
from ..algebra.roots import real_roots
from ..curve.floors import FloorName
from ..curve.points import Stationary
from .arithmetic import Range, Real, newton, polynomial_range
from .curve import Sample
from .pieces import Piece, Pieces, Place
from .shapes import Contender


class Move(NamedTuple):
    """A step of the certificate for one contender."""

    rule: str
    start: Place
    end: Place
    floor: FloorName


class Plan(NamedTuple):
    moves: list[Move]
    peaks: list[Place]  # where the contender may be optimal, to be settled exactly


class Cell:
    def __init__(self, pieces: Pieces, left: Sample, right: Sample) -> None:
        self.pieces, self.shapes, self.curve = pieces, pieces.shapes, pieces.curve
        self.left, self.right, self.span = left, right, (left.at, right.at)
        self.start, self.end = pieces.place(left), pieces.place(right)
        self.width = right.at - left.at
        self._bends: dict[FloorName, Range] = {}

    @cached_property
    def _costs(self) -> tuple[Range, Range]:
        return self.shapes.cost_ranges(*self.span)

    @cached_property
    def parts(self) -> list[Piece]:
        return list(self.pieces.between(self.left, self.right))

    def not_below(self, contenders: list[Contender], best: Real) -> list[bool]:
        """For each contender, whether the rule `below` fails to put it under `best`."""
        tolerance, (low, high), depth = self.shapes.tolerance, self.span, self.right.depth
        needed = best + polynomial_range(self.shapes.cost, self.span, tolerance)[0]
        deepest, found = depth + tolerance * abs(depth), []
        for _, _, gap, delta, base, gain in contenders:
            short = needed - base - tolerance * (abs(needed) + abs(base))
            found.append(gain * (deepest - gap) >= short * ((low if short > 0 else high) + delta))
        return found

    def _curvature(self, who: Contender, floor: FloorName) -> Range:
        if floor not in self._bends:
            self._bends[floor] = self.shapes.bend(floor, *self.span)
        return self.shapes.curvature(who, self.span, self._bends[floor], self._costs)

    def _drift(self, who: Contender, curvature: Range) -> Real:
        return max(curvature[1], 0) * (self.right.at + who.delta) * self.width

    def by_one_floor(self, who: Contender, best: Real) -> Plan | None:
        """Bound the whole cell with the floor of one end, whatever breakpoints it holds."""
        left, right, shapes = self.left, self.right, self.shapes
        for floor in dict.fromkeys((left.floor, right.floor)):
            curvature = self._curvature(who, floor)
            drift = self._drift(who, curvature)
            ends = []
            if shapes.trend(who, floor, left.at)[1] + drift <= 0:
                ends.append(("falling", left, self.start))
            elif shapes.trend(who, floor, right.at)[0] - drift > 0:
                ends.append(("rising", right, self.end))
            for rule, sample, place in ends:
                attained = floor == sample.floor and who.level < sample.open
                loses = sample.at + who.delta and shapes.utility(who, floor, sample.at)[1] < best
                if loses or attained:
                    return Plan([Move(rule, self.start, self.end, floor)], [] if loses else [place])
            bulge = max(-curvature[0], 0) * self.width**2 / 8
            if all(self._excess(who, floor, x, best) + bulge < 0 for x in self.span):
                return Plan([Move("chord", self.start, self.end, floor)], [])
        return None

    def _excess(self, who: Contender, floor: FloorName, x: Real, best: Real) -> Real:
        return (self.shapes.utility(who, floor, x)[1] - best) * (x + who.delta)

    def by_pieces(self, who: Contender, exactly: bool) -> Plan | None:
        """Follow the true curve. Where its shape is not plain, give up or go `exactly`."""
        moves: list[Move] = []
        peaks: list[Place] = []
        for piece in self.parts:
            if who.level >= piece.open:
                moves = [Move("unreachable", self.start, piece.end, piece.floor)]
                continue
            plan = self._by_shape(who, piece) or (self._by_roots(who, piece) if exactly else None)
            if plan is None:
                return None
            moves += plan.moves
            peaks += plan.peaks
        return Plan(moves, peaks)

    def _equation(self, who: Contender, floor: FloorName) -> Stationary:
        return Stationary(self.curve.floors[floor], who.choice, self.curve.model.cost)

    def _by_shape(self, who: Contender, piece: Piece) -> Plan | None:
        start, end, floor, _ = piece
        curvature = self._curvature(who, floor)
        drift = self._drift(who, curvature)
        first, last = (self.shapes.trend(who, floor, place.at) for place in (start, end))
        if not drift and curvature[0] < 0:
            first, last = (
                self._decided(who, floor, start, first),
                self._decided(who, floor, end, last),
            )
        if first[1] + drift <= 0:
            return Plan([Move("falling", start, end, floor)], [start])
        if last[0] - drift > 0 or (last[0] == 0 and curvature[1] < 0):
            return Plan([Move("rising", start, end, floor)], [end])
        if curvature[0] >= 0:
            return Plan([Move("chord", start, end, floor)], [start, end])
        if curvature[1] < 0 and first[0] > 0 > last[1]:
            equation = cache(lambda x: self.shapes.peak_equation(who, floor, x))
            at = newton(equation, start.at, end.at, self.curve.arithmetic.precision)
            peak = Place(self.curve, at, floor, self._equation(who, floor))
            return Plan(
                [Move("rising", start, peak, floor), Move("falling", peak, end, floor)], [peak]
            )
        return None

    def _decided(self, who: Contender, floor: FloorName, place: Place, trend: Range) -> Range:
        """The trend, or its exact sign if the estimate leaves that open at a rational place."""
        if trend[0] <= 0 <= trend[1] and isinstance(place.source, mpq):
            exact = sign(self._equation(who, floor).exact(place.source))
            return exact, exact
        return trend

    def _by_roots(self, who: Contender, piece: Piece) -> Plan:
        """The complete method: cut at every stationary point."""
        start, end, floor, _ = piece
        polynomial = self._equation(who, floor).polynomial(integers)
        roots = real_roots(polynomial, self.left.x, self.right.x)
        inside = sorted((root for root in roots if start.x < number(root) < end.x), key=number)
        real, bits = self.curve.arithmetic.real, self.curve.arithmetic.certificate_bits + 32
        cuts = [
            Place(self.curve, real(enclosure(number(r), bits).ends()[0]), floor, r) for r in inside
        ]
        places = [start, *cuts, end]
        return Plan([Move("monotone", a, b, floor) for a, b in pairwise(places)], places)
