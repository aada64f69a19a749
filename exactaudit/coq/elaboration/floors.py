"""The floors of a plain game, and its optimum along one (Checker/Floors.v, Strategy.v)."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ...algebra.number import rational_value
from ...algebra.polynomials import from_flint, to_flint
from ...curve.envelope import Floors, exact_envelope
from ...model.model import Model
from ...model.options import Option, option_of
from ...model.responses import only_target
from ...results.strategy import response_of
from ...tools.solve.solution import Solution
from ..statement import Statement
from ..syntax import Term, term
from .claims import CoqClaim
from .signs import ZERO, Quotient, X, bounds_of, nonnegative_at, over_one, require


class Stakes(NamedTuple):
    """An option's numbers, as FLINT's rationals."""

    U: fmpq
    delta: fmpq
    B: fmpq
    delta_D: fmpq


def stakes_of(option: Option) -> Stakes:
    return Stakes(*map(to_flint, option.stakes))


class CoqFloor(NamedTuple):
    name: Term
    function: Quotient


def constant_floor(level: fmpq) -> CoqFloor:
    return CoqFloor(term("Constant", level), over_one(level))


def floor_function(members: Iterable[Stakes], beta: fmpq) -> Quotient:
    """The floor of sum(p) <= beta over these members. As in Coq, nothing is cancelled."""
    with_delta: dict[fmpq, list[fmpq]] = defaultdict(list)
    for member in members:
        with_delta[member.delta].append(member.U)
    product, weights, weighted = fmpq_poly([1]), fmpq_poly(), fmpq_poly()
    for delta, gains in with_delta.items():
        factor = X + delta
        weights = factor * weights + product * len(gains)
        weighted = factor * weighted + product * sum(gains, ZERO)
        product = factor * product
    return Quotient(weighted - product * beta, weights)


def coverage_along(option: Stakes, level: Quotient) -> Quotient:
    return Quotient(-level.excess(option.U), (X + option.delta) * level.bottom)


class CoqGame:
    """A plain game, as the Coq checker sees it."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.k = to_flint(model.k)
        self.cost = fmpq_poly([0, *map(to_flint, model.cost)])
        self.rows = [stakes_of(option_of(model, target)) for target in range(len(model.names))]
        self._ranked = sorted(self.rows, key=lambda row: row.U, reverse=True)
        floors = Floors(model)
        self._envelope = exact_envelope(floors)
        (capped,) = floors.cap.inequality.targets
        level = to_flint(floors.cap.function.intercept) - X
        self.cap = CoqFloor(term("Cap", capped), over_one(level))
        self.resource_floor = cache(self._resource_floor)

    def above(self, threshold: fmpq) -> list[Stakes]:
        return [row for row in self.rows if row.U > threshold]

    def _resource_floor(self, threshold: fmpq) -> CoqFloor:
        return CoqFloor(term("Resources", threshold), floor_function(self.above(threshold), self.k))

    def threshold_under(self, U: fmpq) -> fmpq:
        """The threshold that leaves just the targets with at least this U above it."""
        return next((row.U for row in self._ranked if row.U < U), U - 1)

    def highest_floor(self, x: fmpq) -> CoqFloor:
        inequality = self._envelope.highest(from_flint(x)).floor.inequality
        if inequality.limit != "resources":
            return self.cap if inequality.limit == "certainty" else constant_floor(ZERO)
        return self.resource_floor(self.threshold_under(self.rows[inequality.targets[-1]].U))

    def payoff(self, option: Stakes, coverage: Quotient) -> Quotient:
        top = (option.B - self.cost) * coverage.bottom + coverage.top * option.delta_D
        return Quotient(top, coverage.bottom)

    def phi(self, option: Stakes, level: Quotient) -> Quotient:
        return self.payoff(option, coverage_along(option, level))


class CoqStrategy:
    """The optimal strategy, as the Coq checker sees it, with enclosures of `bits` binary places.

    Making one raises PrecisionError unless those enclosures pass each of Coq's tests of it.
    """

    def __init__(self, game: CoqGame, solution: Solution, statement: Statement, bits: int) -> None:
        self.game = game
        self.attacked = only_target(response_of(solution))
        self.threshold = _threshold(game, solution)
        self.level = self._level(solution)
        self.spare = ZERO
        if solution.attacked is not None and not self._is_audited(self.attacked):
            self.spare = bounds_of(solution.probabilities[solution.attacked], bits)[0]
        self.stakes = stakes_of(option_of(game.model, self.attacked))
        defender = game.payoff(self.stakes, self.coverage(self.attacked))
        self.claim = CoqClaim(solution, statement, defender, bits)
        self._require_feasible()
        coverage = {target: self.coverage(target) for target in statement.probabilities}
        self.claim.require_shown(statement, [self.level.function], coverage)
        require(all(p.is_within(self.claim.punishment, ZERO, fmpq(1)) for p in coverage.values()))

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

    def _require_feasible(self) -> None:
        """Repeat those of Coq's tests of feasibility that depend on the precision."""
        game, level = self.game, self.level.function
        members = floor_function(game.above(self.threshold), game.k - self.spare)
        nonnegative = [level.difference(members), level.excess(self.threshold)]
        if game.model.dummy_target:
            nonnegative.append(level.top)
        require(all(nonnegative_at(self.claim.punishment, each) for each in nonnegative))


def _threshold(game: CoqGame, solution: Solution) -> fmpq:
    """A rational at most the attacker's level, such that just the tight targets have U above it."""
    level = solution.attacker_utility
    gains = sorted({from_flint(row.U) for row in game.rows})
    unaudited = bisect_right(gains, level)
    return to_flint(gains[unaudited - 1]) if unaudited else bounds_of(level, 0)[0].floor() + ZERO
