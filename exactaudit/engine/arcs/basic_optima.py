"""All optima of a basic game, and bounds on what each option can give the defender.

Inside a step of the certificate the bound is strictly below the optimum, unless it is constant
there. At the ends of steps the checker reports every tie, and the solver knows them all. So the
solver's ties are all the optima, unless a bound is constant. That needs a punishment that costs
nothing, and a rational optimum. In that one case we follow the level curve exactly.
"""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from gmpy2 import mpq

from ...algebra.number import rational_value
from ...algebra.points import compare_points, function_at, in_lowest_terms, roots_between
from ...algebra.polynomials import RationalFunction, integers
from ...curve.arcs import Stretch
from ...curve.exact_level import ExactLevel, LevelBounds, LevelPiece
from ...curve.floors import Floor
from ...curve.points import Point
from ...errors import CheckError
from ...model.model import Model
from ...model.options import Option, defender_payoff, least_cost
from ...model.responses import only_target, single_response
from ...model.targets import Payoffs
from ...results.strategy import Strategy, TiedOptimum
from ..fast.decision import FastOptimum
from .basic import distinct, options_along, utility_of

# A ceiling is sharpened by halving the range of x so often. With fewer halvings the caller must
# solve for more options, and with more we must evaluate the level at more points.
HALVINGS = 5

_Found = tuple[Option, Point, Point, Floor]  # from one x to another, along a highest floor


def basic_stretches(strategy: Strategy, tied: Sequence[TiedOptimum]) -> Iterator[Stretch]:
    """Every optimal stretch. The solver's ties come first, as they cost nothing further."""
    model, fixed = strategy.model, strategy.restriction

    def allowed(found: list[_Found]) -> Iterator[Stretch]:
        for target, (_, start, end, floor) in _with_equal_targets(model, found):
            name = None if target is None else model.names[target]
            if fixed.get("attacked", name) == name:
                yield Stretch(single_response(target), start, end, floor.inequality)

    yield from allowed([(option, point, point, floor) for point, floor, option in tied])
    is_free = not any(model.cost) and "punishment" not in fixed
    if not is_free or strategy.punishment == model.max_punishment:
        return
    if (value := rational_value(strategy.defender_utility)) is not None:
        curve = ExactLevel(model)
        yield from allowed([each for p in curve.pieces() for each in _at_value(curve, p, value)])


def _at_value(curve: ExactLevel, piece: LevelPiece, value: mpq) -> Iterator[_Found]:
    """Where an option gives the defender just this utility. Equal stakes count once."""
    start, end, floor, _ = piece
    x, w = RationalFunction.variable(integers), floor.function.rational_function(integers)
    bounds = LevelBounds.between(start, end, floor.function)
    for option in distinct(options_along(curve, piece)):
        if defender_payoff(option, mpq(0), bounds.probability_range(option)[1]) < value:
            continue
        excess = (utility_of(curve, option, x, w) - value).reduced()
        if excess.top.is_zero():
            yield option, start, end, floor
            continue
        ends = [point for point in (start, end) if not function_at(excess, point)]
        for point in ends + roots_between(excess.top, start, end):
            yield option, point, point, floor


def _with_equal_targets(model: Model, found: list[_Found]) -> Iterable[tuple[int | None, _Found]]:
    """Repeat each finding for the targets with equal payoffs, which the solver counts once.

    The exception is x + delta = 0, where the spare coverage can differ between them.
    """
    equal: dict[Payoffs, list[int]] = {option.payoffs: [] for option, *_ in found}
    # Hashing fractions is slow, so a comparison of U rules out most targets first.
    least = min((payoffs.attacker_unaudited for payoffs in equal), default=mpq(0))
    for target, payoffs in enumerate(model.payoffs):
        if payoffs.attacker_unaudited >= least and payoffs in equal:
            equal[payoffs].append(target)
    for each in found:
        option, _, end, _ = each
        yield option.target, each
        if option.delta or end != 0:
            others = (target for target in equal[option.payoffs] if target != option.target)
            yield from ((target, each) for target in others)


def certified_at(optimum: FastOptimum, stretch: Stretch, point: Point) -> Strategy:
    """The checked strategy at an end of a stretch. It reuses the certificate's point if it can."""
    target = only_target(stretch.response)
    for known, floor, _ in optimum.tied:
        if not compare_points(known, point):
            return optimum.strategy_at(known, floor, target)
    if stretch.limit is None:
        raise CheckError("an optimum of a basic game has no floor")
    floor = Floor(optimum.strategy.model, stretch.limit)
    return optimum.strategy_at(in_lowest_terms(point), floor, target)


def possible_options(model: Model) -> list[Option]:
    """The options that can be a best response at some x, and so at the largest x."""
    curve, limit = ExactLevel(model), model.max_punishment
    return curve.in_reach(curve.floor_at(limit).function.level(limit))


def falling_ceilings(model: Model, wanted: int) -> Iterator[tuple[Option, mpq]]:
    """Each option in reach with an upper bound on the defender's utility, the highest first.

    The bounds are sharpened only if there are more options than are `wanted`.
    """
    curve, limit = ExactLevel(model), model.max_punishment

    @cache
    def level(x: mpq) -> mpq:
        return curve.floor_at(x).function.level(x)

    def ceiling(option: Option, low: mpq, high: mpq) -> mpq:
        """A bound over [low, high]. The level never rises, so it is least at `high`."""
        excess, x_delta = option.U - level(high), low + option.delta
        most = excess / x_delta if excess < x_delta else mpq(1)
        return defender_payoff(option, low, most) - least_cost(model, low, high)

    options = curve.in_reach(level(limit))
    waiting = [
        (-ceiling(option, mpq(0), limit), index, mpq(0), limit)
        for index, option in enumerate(options)
    ]
    heapq.heapify(waiting)
    given: set[int] = set()
    while len(given) < len(options):
        opposite, index, low, high = heapq.heappop(waiting)
        option, middle = options[index], (low + high) / 2
        if index in given:
            continue
        if len(options) <= wanted or (high - low) * 2**HALVINGS <= limit:
            given.add(index)
            yield option, -opposite
            continue
        for start, end in ((low, middle), (middle, high)):
            if option.U >= level(end):
                heapq.heappush(waiting, (-ceiling(option, start, end), index, start, end))
