"""Which option the defender would have the attacker take, along each piece of the level curve."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...algebra.points import rational_between
from ...algebra.polynomials import RationalFunction, integers
from ...curve.exact_level import ExactLevel, LevelBounds, LevelPiece
from ...curve.floors import FloorFunction
from ...curve.partition import Neighbourhood, partition
from ...curve.points import Point, level_at
from ...model.options import Option, defender_utility, tight_probability
from ...model.rationals import Field

N = TypeVar("N", bound=Field)
HALVINGS = 7  # of a piece, to drop options by bounds before any polynomial is built


class Arc(NamedTuple):
    """From start to end this option is best for the defender, and the first such almost always."""

    start: Point
    end: Point
    piece: LevelPiece
    option: Option
    utility: RationalFunction  # of x, in lowest terms


def arcs_of(curve: ExactLevel, piece: LevelPiece) -> Iterator[Arc]:
    floor = piece.floor.function
    x, w = RationalFunction.variable(integers), floor.rational_function(integers)
    in_reach = distinct(options_along(curve, piece))
    contenders = _contenders(in_reach, piece.start, piece.end, floor)
    options = [option for option in in_reach if option in contenders]

    @cache
    def utility(option: Option) -> RationalFunction:
        return utility_of(curve, option, x, w).reduced()

    def examine(around: Neighbourhood) -> Option:
        level = floor.level(around.x)
        leader = max(options, key=lambda option: utility_of(curve, option, around.x, level))
        for rival in options:
            if rival is not leader:
                around.keep_sign(_advantage(leader, rival, x, w).top)
        return leader

    for start, end, leader in partition(piece.start, piece.end, examine):
        yield Arc(start, end, piece, leader, utility(leader))


def options_along(curve: ExactLevel, piece: LevelPiece) -> list[Option]:
    """Those in reach on the whole piece, in tie-break order."""
    inside = rational_between(number(piece.start), number(piece.end))
    return curve.in_reach(piece.floor.function.level(inside))


def leader_at(curve: ExactLevel, point: Point, floor: FloorFunction) -> tuple[Option, Algebraic]:
    """The first of the best options at one x > 0, and what it gives the defender."""
    x, level = number(point), level_at(point, floor)
    options = distinct(curve.in_reach(level))
    outcomes = ((option, utility_of(curve, option, x, level)) for option in options)
    return max(outcomes, key=lambda outcome: outcome[1])


def utility_of(curve: ExactLevel, option: Option, x: N, level: N) -> N:
    probability = tight_probability(option.U, option.delta, x, level)
    return defender_utility(curve.model, option, x, probability)


def _advantage(
    leader: Option, rival: Option, x: RationalFunction, w: RationalFunction
) -> RationalFunction:
    """The difference of their utilities times both x + delta, written with one w to stay short."""
    first, second = (x + rival.delta) * leader.delta_D, (x + leader.delta) * rival.delta_D
    unaudited = (x + leader.delta) * (x + rival.delta) * (leader.B - rival.B)
    return unaudited + first * leader.U - second * rival.U - w * (first - second)


def distinct(options: Sequence[Option]) -> list[Option]:
    """Of options with equal stakes, the first."""
    firsts: dict[tuple[mpq, ...], Option] = {}
    for option in options:
        firsts.setdefault(option.stakes, option)
    return list(firsts.values())


def _contenders(
    options: list[Option], start: Point, end: Point, floor: FloorFunction, halvings: int = HALVINGS
) -> set[Option]:
    """Each option that is left out is worse than some other at every x from start to end."""
    bounds = LevelBounds.between(start, end, floor)
    ranges = [(option, *bounds.probability_range(option)) for option in options]
    assured = max(option.B + option.delta_D * least for option, least, _ in ranges)
    left = [option for option, _, most in ranges if option.B + option.delta_D * most >= assured]
    if len(left) <= 2 or not halvings or floor.is_straight:
        return set(left)
    middle = rational_between(number(start), number(end))
    first_half = _contenders(left, start, middle, floor, halvings - 1)
    return first_half | _contenders(left, middle, end, floor, halvings - 1)
