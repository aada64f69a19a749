"""The solution in the checker's terms, and the tests of it (Checker/Strategy.v)."""

from bisect import bisect_right

from flint import fmpq
from gmpy2 import mpq

from ...algebra.number import rational_value
from ...algebra.polynomials import from_flint, to_flint
from ...model.options import option_of
from ...results.solution import Solution
from ..statement import Bounds, Statement
from .floors import (
    ZERO,
    CoqFloor,
    CoqGame,
    constant_floor,
    coverage_along,
    floor_function,
    stakes_of,
)
from .points import PrecisionError, X, bounds_of, nonnegative_at, point_at
from .quotients import Quotient, over_one

PROBABILITY = Bounds(mpq(0), mpq(1))


class Strategy:
    """The optimum with enclosures of this many binary places."""

    def __init__(self, game: CoqGame, solution: Solution, bits: int) -> None:
        self.game, self.bits = game, bits
        self.utility = solution.defender_utility
        self.punishment = point_at(solution.punishment, bits)
        # Coarser than x, whose enclosure must show that the utility lies between the two.
        self.under, self.over = bounds_of(self.utility, 2 * bits // 3)
        self.attacked = (
            None if solution.attacked is None else game.model.names.index(solution.attacked)
        )
        self.threshold = _threshold(game, solution)
        self.level = self._level(solution)
        self.spare = ZERO
        if solution.attacked is not None and not self._is_audited(self.attacked):
            self.spare = bounds_of(solution.probabilities[solution.attacked], bits)[0]
        option = stakes_of(option_of(game.model, self.attacked))
        self.defender = game.payoff(option, self.coverage(self.attacked))

    def _level(self, solution: Solution) -> CoqFloor:
        exact = rational_value(solution.attacker_utility)
        if exact is not None:
            return constant_floor(to_flint(exact))
        cap = from_flint(self.game.cap.function.at(ZERO)) - solution.punishment
        if solution.attacker_utility == cap:
            return self.game.cap
        return self.game.resource_floor(self.threshold)

    def _is_audited(self, target: int | None) -> bool:
        return target is not None and self.game.rows[target].U > self.threshold

    def coverage(self, target: int | None) -> Quotient:
        if target is not None and self._is_audited(target):
            return coverage_along(self.game.rows[target], self.level.function)
        return over_one(self.spare if target == self.attacked else ZERO)

    def require_shown(self, statement: Statement) -> None:
        """Raises PrecisionError unless the enclosure of x decides each test of the strategy.

        Tests of rationals alone are left out, as no precision changes them.
        """
        game, point, level = self.game, self.punishment, self.level.function
        members = floor_function(game.above(self.threshold), game.k - self.spare)
        nonnegative = [
            to_flint(game.model.max_punishment) - X,
            level.difference(members),
            level.excess(self.threshold),
            self.defender.excess(self.under),
        ]
        if game.model.dummy_target:
            nonnegative.append(level.top)
        ranges = [
            (over_one(X), statement.punishment),
            (self.defender, statement.defender_utility),
            (level, statement.attacker_utility),
        ]
        for target, stated in statement.probabilities.items():
            coverage = self.coverage(target)
            ranges += [(coverage, stated), (coverage, PROBABILITY)]
        if not all(nonnegative_at(point, polynomial) for polynomial in nonnegative):
            raise PrecisionError
        for function, (least, most) in ranges:
            if not function.is_within(point, to_flint(least), to_flint(most)):
                raise PrecisionError


def _threshold(game: CoqGame, solution: Solution) -> fmpq:
    """At most the attacker's level, and with no target's U between the two."""
    level = solution.attacker_utility
    gains = sorted({from_flint(row.U) for row in game.rows})
    unaudited = bisect_right(gains, level)
    return to_flint(gains[unaudited - 1]) if unaudited else bounds_of(level, 0)[0].floor() + ZERO
