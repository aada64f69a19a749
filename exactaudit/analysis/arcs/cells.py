"""Rational bounds over a stretch of the level curve, which spare most of the polynomial algebra."""

from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import enclosure, number
from ...curve.floors import FloorFunction
from ...curve.points import Point, level_at
from ...model.options import Option


class Cell(NamedTuple):
    """Bounds on x and on the level."""

    least_x: mpq
    most_x: mpq
    least_level: mpq
    most_level: mpq

    @classmethod
    def between(cls, start: Point, end: Point, floor: FloorFunction) -> "Cell":
        """The floor must not rise from start to end; it does not while no member has p < 0."""
        return cls(
            max(enclosure(number(start)).ends()[0], mpq(0)),
            enclosure(number(end)).ends()[1],
            enclosure(level_at(end, floor)).ends()[0],
            enclosure(level_at(start, floor)).ends()[1],
        )

    def probability_range(self, option: Option) -> tuple[mpq, mpq]:
        """Of an option whose p lies in [0, 1] throughout."""
        least = max(option.U - self.most_level, mpq(0)) / (self.most_x + option.delta)
        excess, reach = option.U - self.least_level, self.least_x + option.delta
        return least, excess / reach if excess < reach else mpq(1)
