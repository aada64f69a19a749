"""The arcs of a basic game: along each piece of the level curve, the defender's best option.

docs/methods/sweep-method.md has the argument.
"""

from collections.abc import Iterator, Sequence
from functools import cache

from gmpy2 import mpq

from ...algebra.number import number
from ...algebra.points import constant_function, rational_between
from ...algebra.polynomials import RationalFunction, integers
from ...curve.arcs import Arc, LazyCoverage
from ...curve.exact_level import ExactLevel, LevelBounds, LevelPiece
from ...curve.floors import FloorFunction
from ...curve.partition import Neighbourhood, partition
from ...curve.points import Point
from ...model.model import Model
from ...model.options import Option, defender_utility, option_of, tight_probability
from ...model.rationals import N
from ...model.responses import single_response
from ...model.restriction import Restriction
from ...progress import Progress
from ...results.strategy import audited, response_of
from .. import fast

ZERO = mpq(0)
HALVINGS = 7  # a piece is halved so often to drop options by bounds, before any polynomial is built


def basic_arcs(model: Model, progress: Progress) -> Iterator[Arc]:
    """The value curve. Where options tie along an arc, the first in the tie-break is named."""
    curve = ExactLevel(model)
    last = _arc_at_no_fine(model, curve)
    yield last
    for count, piece in enumerate(curve.pieces(), 1):
        progress(f"following the level curve: piece {count}, x = {number(piece.start):.4g}")
        arcs = list(_arcs_on(curve, piece))
        yield from arcs
        last = arcs[-1]
    if not last.is_point:
        yield from _entry_at_the_end(curve, last)


def _arc_at_no_fine(model: Model, curve: ExactLevel) -> Arc:
    """The arc of the point x = 0. It takes a solve, as an undeterred target may be attacked."""
    strategy = fast.optimum(model, Restriction(punishment=ZERO)).strategy
    indices = {name: target for target, name in enumerate(model.names)}
    coverage = {indices[name]: constant_function(p) for name, p in audited(strategy).items()}
    response, utility = response_of(strategy), constant_function(strategy.defender_utility)
    return Arc(ZERO, ZERO, response, utility, coverage, curve.floor_at(ZERO).inequality)


def _arcs_on(curve: ExactLevel, piece: LevelPiece) -> Iterator[Arc]:
    floor = piece.floor.function
    x, w = RationalFunction.variable(integers), floor.rational_function(integers)
    in_reach = distinct(options_along(curve, piece))
    contenders = _contenders(in_reach, piece.start, piece.end, floor)
    options = [option for option in in_reach if option in contenders]

    @cache
    def utility(option: Option) -> RationalFunction:
        return utility_of(curve, option, x, w).reduced()

    def probability(target: int) -> RationalFunction:
        option = option_of(curve.model, target)
        return tight_probability(option.U, option.delta, x, w).reduced()

    def examine(around: Neighbourhood) -> Option:
        leader = _leader(curve, options, around.x, floor.level(around.x))
        for rival in options:
            if rival is not leader:
                around.keep_sign(_advantage(leader, rival, x, w).top)
        return leader

    coverage, limit = LazyCoverage(piece.audited, probability), piece.floor.inequality
    for start, end, leader in partition(piece.start, piece.end, examine):
        yield Arc(start, end, single_response(leader.target), utility(leader), coverage, limit)


def _entry_at_the_end(curve: ExactLevel, last: Arc) -> Iterator[Arc]:
    """The arc of one point, if a better option comes into reach only at the largest x."""
    x = curve.model.max_punishment
    level = curve.floor_at(x).function.level(x)
    leader = _leader(curve, curve.in_reach(level), x, level)
    best = number(utility_of(curve, leader, x, level))
    if best > last.utility_at(x):
        response, utility = single_response(leader.target), constant_function(best)
        yield Arc(x, x, response, utility, last.coverage, last.limit)


def _leader(curve: ExactLevel, options: Sequence[Option], x: mpq, level: mpq) -> Option:
    """The option that gives the defender most at this level, or the first of several."""
    return max(options, key=lambda option: utility_of(curve, option, x, level))


def options_along(curve: ExactLevel, piece: LevelPiece) -> list[Option]:
    """The options in reach on the whole piece, in tie-break order."""
    inside = rational_between(number(piece.start), number(piece.end))
    return curve.in_reach(piece.floor.function.level(inside))


def utility_of(curve: ExactLevel, option: Option, x: N, level: N) -> N:
    probability = tight_probability(option.U, option.delta, x, level)
    return defender_utility(curve.model, option, x, probability)


def _advantage(
    leader: Option, rival: Option, x: RationalFunction, w: RationalFunction
) -> RationalFunction:
    """The difference of the two utilities, times both x + delta. It uses w once, for low degree."""
    first, second = (x + rival.delta) * leader.delta_D, (x + leader.delta) * rival.delta_D
    unaudited = (x + leader.delta) * (x + rival.delta) * (leader.B - rival.B)
    return unaudited + first * leader.U - second * rival.U - w * (first - second)


def distinct(options: Sequence[Option]) -> list[Option]:
    """The first option of each set with equal stakes."""
    firsts: dict[tuple[mpq, ...], Option] = {}
    for option in options:
        firsts.setdefault(option.stakes, option)
    return list(firsts.values())


def _contenders(
    options: list[Option], start: Point, end: Point, floor: FloorFunction, halvings: int = HALVINGS
) -> set[Option]:
    """The options that may be best somewhere from start to end, by interval bounds on their p."""
    bounds = LevelBounds.between(start, end, floor)
    ranges = [(option, *bounds.probability_range(option)) for option in options]
    assured = max(option.B + option.delta_D * least for option, least, _ in ranges)
    left = [option for option, _, most in ranges if option.B + option.delta_D * most >= assured]
    if len(left) <= 2 or not halvings or floor.is_straight:
        return set(left)
    middle = rational_between(number(start), number(end))
    first_half = _contenders(left, start, middle, floor, halvings - 1)
    return first_half | _contenders(left, middle, end, floor, halvings - 1)
