"""The floors that the Coq checker knows, and the quantities along them (Checker/Floors.v)."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import groupby
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ...algebra.polynomials import to_flint
from ...model.model import Model
from ...model.options import Option, option_of
from ..terms import Term, term
from .points import X
from .quotients import Quotient, over_one

ZERO = fmpq(0)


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
    """For the inequality that the members' p sum to at most beta."""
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
    """A game with k resources, as the Coq checker sees it."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.k = to_flint(model.k)
        self.cost = fmpq_poly([0, *map(to_flint, model.cost)])
        self.rows = [stakes_of(option_of(model, target)) for target in range(len(model.names))]
        self._ranked = sorted(self.rows, key=lambda row: row.U, reverse=True)
        gains_if_audited = [row.U - row.delta for row in self.rows]
        capped = gains_if_audited.index(max(gains_if_audited))
        self.cap = CoqFloor(term("Cap", capped), over_one(gains_if_audited[capped] - X))
        self.resource_floor = cache(self._resource_floor)

    def above(self, threshold: fmpq) -> list[Stakes]:
        return [row for row in self.rows if row.U > threshold]

    def _resource_floor(self, threshold: fmpq) -> CoqFloor:
        return CoqFloor(term("Resources", threshold), floor_function(self.above(threshold), self.k))

    def threshold_under(self, U: fmpq) -> fmpq:
        """The threshold that leaves just the targets with at least this U above it."""
        return next((row.U for row in self._ranked if row.U < U), U - 1)

    def highest_floor(self, x: fmpq) -> CoqFloor:
        highest = self.cap
        if self.model.dummy_target and highest.function.at(x) < 0:
            highest = constant_floor(ZERO)
        level, least_member = highest.function.at(x), None
        weights = weighted = ZERO
        # At x = 0 a target with delta = 0 has U <= the cap, so nothing is divided by zero.
        for U, rows in groupby(self._ranked, key=lambda row: row.U):
            if U <= level:
                break
            weight = sum((1 / (x + row.delta) for row in rows), ZERO)
            weights, weighted = weights + weight, weighted + weight * U
            if (raised := (weighted - self.k) / weights) > level:
                level, least_member = raised, U
        if least_member is None:
            return highest
        return self.resource_floor(self.threshold_under(least_member))

    def payoff(self, option: Stakes, coverage: Quotient) -> Quotient:
        top = (option.B - self.cost) * coverage.bottom + coverage.top * option.delta_D
        return Quotient(top, coverage.bottom)

    def phi(self, option: Stakes, level: Quotient) -> Quotient:
        return self.payoff(option, coverage_along(option, level))
