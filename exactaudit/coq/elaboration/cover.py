"""Coq's certificate for a plain game (Checker/Cover.v, Rules.v).

The range of x is halved until each option is shown to give no more than V on each part. *Sifting*
tests all options at once against a line under the floor. *Settling* applies a rule to one option.

Halving alone never ends beside an irrational x at which an option ties with the optimum. Such an
x is a stationary point, a change of floor, or the point at which the option comes into reach. So
a goal that has become narrow is split at a root of one of those three polynomials, if it has one.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ...algebra.number import number
from ...algebra.polynomials import descartes_bound, from_flint, to_flint
from ...algebra.roots import real_roots
from ...model.options import options_of
from ...tools.solve.solution import Solution
from ..statement import Statement
from ..syntax import Hints, Term, lines_text, response, term, value_text
from .claims import CoqClaim
from .floors import CoqFloor, CoqGame, CoqStrategy, Stakes, stakes_of
from .signs import (
    ONE,
    ZERO,
    Point,
    Quotient,
    X,
    least_ratio,
    lower_bound,
    middle_of,
    nonnegative_at,
    nonnegative_on,
    over_one,
    point_at,
    positive_at,
    rational_point,
    require,
    why_nonnegative,
)

# Settling one option costs Coq as much as sifting all of them. So it waits until few options are
# left, or until several splits in a row have disposed of none.
FEW_OPTIONS = 4
FRUITLESS_SPLITS = 3
NARROW = fmpq(1, 1024)  # a goal is narrow once its width is this share of its right end


def plain_hints(solution: Solution, statement: Statement, bits: int) -> Hints:
    game = CoqGame(statement.model)
    strategy = CoqStrategy(game, solution, statement, bits)
    claim, origin = strategy.claim, game.highest_floor(ZERO)
    origin_value = claim.under if claim.punishment.high else claim.over
    for option, utility in _utilities_at_origin(game, origin.function.at(ZERO)):
        require(utility <= (origin_value if option == strategy.stakes else claim.under))
    parts = claim.punishment.as_term(), strategy.level.name, strategy.threshold, strategy.spare
    return Hints(
        {
            "claimed_strategy": value_text(term("Build_strategy", *parts)),
            **claim.hints(),
            "origin_floor": value_text(origin.name),
            "origin_level": value_text(origin.function.at(ZERO)),
            "origin_value": value_text(origin_value),
            "cover": lines_text(cover_steps(strategy)),
        }
    )


def _utilities_at_origin(game: CoqGame, level: fmpq) -> Iterator[tuple[Stakes, fmpq]]:
    """The most that each option in reach gives the defender at x = 0 (Checker/Origin.v)."""
    needed = sum(((row.U - level) / row.delta for row in game.above(level)), ZERO)
    for option in map(stakes_of, options_of(game.model)):
        if option.U >= level:
            p = (option.U - level) / option.delta if option.delta else min(game.k - needed, fmpq(1))
            yield option, game.payoff(option, over_one(p)).at(ZERO)


class CoverGoal(NamedTuple):
    """An interval of x, with the options that are not yet shown to give at most V on it."""

    left: Point
    right: Point
    still_open: dict[Stakes, int | None]  # each with one target that has these stakes
    fruitless_splits: int = 0

    def halves(self, middle: Point) -> list["CoverGoal"]:
        """The right half and then the left, so that a stack takes the left one first."""
        later = self._replace(fruitless_splits=self.fruitless_splits + 1)
        return [later._replace(left=middle), later._replace(right=middle)]

    def without(self, settled: list[Stakes]) -> "CoverGoal":
        gone = set(settled)
        rest = {option: target for option, target in self.still_open.items() if option not in gone}
        return CoverGoal(self.left, self.right, rest) if gone else self


def cover_steps(strategy: CoqStrategy) -> list[Term]:
    model, best, bits = strategy.game.model, strategy.claim.punishment, strategy.claim.bits
    options = {stakes_of(option): option.target for option in reversed(options_of(model))}
    whole = CoverGoal(rational_point(ZERO), rational_point(to_flint(model.max_punishment)), options)
    steps: list[Term] = []
    goals = [whole] if model.max_punishment else []
    if best not in (whole.left, whole.right):
        steps.append(term("Split", term("Optimum")))
        goals = whole.halves(best)
    while goals:
        goal = goals.pop()
        floor = strategy.game.highest_floor((goal.left.low + goal.right.high) / 2)
        goal = _sift(strategy, goal, floor, steps)
        if len(goal.still_open) <= FEW_OPTIONS or goal.fruitless_splits >= FRUITLESS_SPLITS:
            goal = _settle(strategy, goal, floor, steps)
        if goal.still_open:
            middle = _special_point(strategy, goal, floor) or middle_of(goal.left, goal.right, bits)
            steps.append(term("Split", term("At", middle.as_term())))
            goals += goal.halves(middle)
        else:
            steps.append(term("Close"))
    return steps


def _sift(strategy: CoqStrategy, goal: CoverGoal, floor: CoqFloor, steps: list[Term]) -> CoverGoal:
    line = line_under(strategy.claim, goal.left, goal.right, floor.function)
    if line is None:
        return goal
    sifted = [o for o in goal.still_open if is_sifted(strategy, goal.left, goal.right, line, o)]
    if sifted:
        steps.append(term("Sift", floor.name, [line[0], line[1]]))
    return goal.without(sifted)


def _settle(
    strategy: CoqStrategy, goal: CoverGoal, floor: CoqFloor, steps: list[Term]
) -> CoverGoal:
    settled = []
    for option, target in goal.still_open.items():
        if rule := rule_for(strategy, goal.left, goal.right, floor.function, option):
            steps.append(term("Settle", floor.name, response(target), rule))
            settled.append(option)
    return goal.without(settled)


def _special_polynomials(
    strategy: CoqStrategy, goal: CoverGoal, floor: CoqFloor
) -> Iterator[fmpq_poly]:
    game = strategy.game
    first, last = game.highest_floor(goal.left.high), game.highest_floor(goal.right.low)
    yield first.function.difference(last.function)
    for option in goal.still_open:
        yield floor.function.excess(option.U)
        yield game.phi(option, floor.function).trend()


def _special_point(strategy: CoqStrategy, goal: CoverGoal, floor: CoqFloor) -> Point | None:
    low, high = goal.left.high, goal.right.low
    if not 0 < high - low < high * NARROW:
        return None
    ends = from_flint(low), from_flint(high)
    for polynomial in _special_polynomials(strategy, goal, floor):
        if not polynomial.is_zero() and descartes_bound(polynomial.numer(), *ends):
            roots = sorted(number(root) for root in real_roots(polynomial.numer(), *ends))
            for root in roots:
                point = point_at(root, strategy.claim.bits)
                if low < point.low and point.high < high:
                    return point
    return None


def rule_for(
    strategy: CoqStrategy, left: Point, right: Point, floor: Quotient, option: Stakes
) -> Term | None:
    claim, phi = strategy.claim, strategy.game.phi(option, floor)
    is_own = option == strategy.stakes
    if below := claim.below(left, right, phi):
        return term("Along", below)
    gap = floor.excess(option.U)
    if nonnegative_at(right, gap):
        rate = least_ratio(-gap.derivative(), ONE, left.low, right.high)
        if rate > 0 and (stop := claim.comparison(right, phi, is_own)):
            return term("Entering", _power_of_two_under(rate), stop)
    if is_own and left.high == claim.punishment.high == 0:
        slack = -phi.excess(claim.over)
        if positive_at(right, slack) and (why := why_nonnegative(left, right, slack)):
            return term("Leaving", claim.over, why)
    trend = phi.trend()
    if claim.is_sole and trend.is_zero():
        return None
    courses = [("Rising", trend, right)] + [("Falling", -trend, left)] * (left.low > 0)
    for course, slope, top in courses:
        why = why_nonnegative(left, right, slope)
        if why and (at_top := claim.comparison(top, phi, is_own)):
            return term("Along", term(course, why, at_top))
    return None


def line_under(claim: CoqClaim, left: Point, right: Point, floor: Quotient) -> fmpq_poly | None:
    """A line with short coefficients that the floor stays above, and touches at one end.

    At a rational optimum it touches exactly, as many options may tie there.
    """
    low, high, best = left.low, right.high, claim.punishment
    end, direction = (high, -1) if right == best else (low, 1)
    height = floor.at(end)
    if (end, end) != (best.low, best.high):
        height = _rounded_down(height, claim.bits)
    slope = ZERO
    if low < high:
        distance = direction * (X - end)
        steepest = least_ratio(floor.excess(height), distance * floor.bottom, low, high)
        slope = direction * _rounded_down(steepest, claim.bits)
    line = X * slope + (height - slope * end)
    return line if nonnegative_on(low, high, floor.excess(line)) else None


def is_sifted(
    strategy: CoqStrategy, left: Point, right: Point, line: fmpq_poly, option: Stakes
) -> bool:
    if lower_bound(line - option.U, left.low, right.high) > 0:
        return True
    phi = strategy.game.phi(option, over_one(line))
    return nonnegative_on(left.low, right.high, -phi.excess(strategy.claim.under))


def _rounded_down(value: fmpq, bits: int) -> fmpq:
    if value.q.bit_length() <= bits:
        return value
    return fmpq((value * 2**bits).floor(), 2**bits)


def _power_of_two_under(value: fmpq) -> fmpq:
    return fmpq(2) ** (value.p.bit_length() - value.q.bit_length() - 1)
