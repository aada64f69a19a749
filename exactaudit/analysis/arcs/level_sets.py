"""Where, along the level curve, an option gives the defender just a given utility."""

from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.points import function_at, roots_between
from ...algebra.polynomials import RationalFunction, integers
from ...curve.exact_level import ExactLevel, LevelBounds, LevelPiece
from ...curve.floors import Floor
from ...curve.points import Point
from ...model.model import Model
from ...model.options import Option
from .leaders import distinct, options_along, utility_of


class Place(NamedTuple):
    """A value of x, with a floor that is highest there."""

    point: Point
    floor: Floor


class Stretch(NamedTuple):
    """From one x to the same or a greater, with this option attacked."""

    option: Option
    first: Place
    last: Place


def stretches_at(model: Model, value: mpq) -> list[Stretch]:
    """For a game with no cost. Neighbours are not joined, and equal stakes count once.

    Left out are the isolated outcomes: spare coverage at x = 0, and entry at the largest x.
    """
    curve = ExactLevel(model)
    return [stretch for piece in curve.pieces() for stretch in _on_piece(curve, piece, value)]


def _on_piece(curve: ExactLevel, piece: LevelPiece, value: mpq) -> Iterator[Stretch]:
    start, end, floor, _ = piece
    x, w = RationalFunction.variable(integers), floor.function.rational_function(integers)
    bounds = LevelBounds.between(start, end, floor.function)
    for option in distinct(options_along(curve, piece)):
        if option.B + option.delta_D * bounds.probability_range(option)[1] < value:
            continue
        excess = (utility_of(curve, option, x, w) - value).reduced()
        if excess.top.is_zero():
            yield Stretch(option, Place(start, floor), Place(end, floor))
            continue
        ends = [point for point in (start, end) if not function_at(excess, point)]
        for point in ends + roots_between(excess.top, start, end):
            yield Stretch(option, Place(point, floor), Place(point, floor))
