"""The search for a cover: halve the range of x until a rule settles each option (Checker/Cover.v).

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
from ...model.rationals import magnitude
from ..terms import Term, response, term
from .floors import ZERO, CoqFloor, Stakes, stakes_of
from .points import Point, PrecisionError, point_at, rational_point
from .rules import is_sifted, line_under, rule_for
from .strategy import Strategy

# A rule for one option costs Coq as much as sifting all. So rules wait until few options are
# left, or until halving has stopped helping.
FEW_OPTIONS = 4
PATIENCE = 3
NARROW = fmpq(1, 1024)  # relative to x
GUARD_BITS = 16  # a goal is this much wider than the enclosures of its ends
FAR_APART = 8  # ends that differ by more binary orders are split at their geometric mean


class Goal(NamedTuple):
    left: Point
    right: Point
    still_open: dict[Stakes, int | None]  # with a target that has these stakes
    fruitless_splits: int = 0

    def halves(self, middle: Point) -> list["Goal"]:
        """In the order of a stack, whose top is the last."""
        later = self._replace(fruitless_splits=self.fruitless_splits + 1)
        return [later._replace(left=middle), later._replace(right=middle)]

    def without(self, settled: list[Stakes]) -> "Goal":
        gone = set(settled)
        rest = {option: target for option, target in self.still_open.items() if option not in gone}
        return Goal(self.left, self.right, rest) if gone else self


def cover_steps(strategy: Strategy) -> list[Term]:
    model, best = strategy.game.model, strategy.punishment
    options = {stakes_of(option): option.target for option in reversed(options_of(model))}
    whole = Goal(rational_point(ZERO), rational_point(to_flint(model.max_punishment)), options)
    steps: list[Term] = []
    goals = [whole]
    if best not in (whole.left, whole.right):
        steps.append(term("Split", term("Optimum")))
        goals = whole.halves(best)
    while goals:
        goal = goals.pop()
        floor = strategy.game.highest_floor((goal.left.low + goal.right.high) / 2)
        goal = _sift(strategy, goal, floor, steps)
        if len(goal.still_open) <= FEW_OPTIONS or goal.fruitless_splits >= PATIENCE:
            goal = _settle(strategy, goal, floor, steps)
        if goal.still_open:
            middle = _special_point(strategy, goal, floor) or _middle(goal, strategy.bits)
            steps.append(term("Split", term("At", middle.as_term())))
            goals += goal.halves(middle)
        else:
            steps.append(term("Close"))
    return steps


def _sift(strategy: Strategy, goal: Goal, floor: CoqFloor, steps: list[Term]) -> Goal:
    line = line_under(strategy, goal.left, goal.right, floor.function)
    if line is None:
        return goal
    sifted = [o for o in goal.still_open if is_sifted(strategy, goal.left, goal.right, line, o)]
    if sifted:
        steps.append(term("Sift", floor.name, line))
    return goal.without(sifted)


def _settle(strategy: Strategy, goal: Goal, floor: CoqFloor, steps: list[Term]) -> Goal:
    settled = []
    for option, target in goal.still_open.items():
        if rule := rule_for(strategy, goal.left, goal.right, floor.function, option):
            steps.append(term("Settle", floor.name, response(target), rule))
            settled.append(option)
    return goal.without(settled)


def _special_polynomials(strategy: Strategy, goal: Goal, floor: CoqFloor) -> Iterator[fmpq_poly]:
    game = strategy.game
    first, last = game.highest_floor(goal.left.high), game.highest_floor(goal.right.low)
    yield first.function.difference(last.function)
    for option in goal.still_open:
        yield floor.function.excess(option.U)
        yield game.phi(option, floor.function).trend()


def _special_point(strategy: Strategy, goal: Goal, floor: CoqFloor) -> Point | None:
    low, high = goal.left.high, goal.right.low
    if not 0 < high - low < high * NARROW:
        return None
    ends = from_flint(low), from_flint(high)
    for polynomial in _special_polynomials(strategy, goal, floor):
        if not polynomial.is_zero() and descartes_bound(polynomial.numer(), *ends):
            roots = sorted(number(root) for root in real_roots(polynomial.numer(), *ends))
            for root in roots:
                point = point_at(root, strategy.bits)
                if low < point.low and point.high < high:
                    return point
    return None


def _middle(goal: Goal, bits: int) -> Point:
    """A short rational well inside the goal."""
    low, high = goal.left.high, goal.right.low
    if (high - low) * 2 ** (bits - GUARD_BITS) < 1:
        raise PrecisionError
    top = magnitude(from_flint(high))
    bottom = magnitude(from_flint(low)) if low else min(3 * top, 0)
    if top - bottom > FAR_APART:
        return rational_point(fmpq(2) ** ((top + bottom) // 2))
    unit = fmpq(2) ** (magnitude(from_flint(high - low)) - 2)
    return rational_point(((low + high + unit) / (2 * unit)).floor() * unit)
