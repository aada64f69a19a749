"""From the candidates of a search to the optimum, by exact comparison."""

from dataclasses import dataclass, replace
from functools import cmp_to_key

from gmpy2 import mpq

from ...algebra.number import Algebraic, compare, number
from ...algebra.roots import Root
from ...checker.errors import MalformedError, RejectedError
from ...curve.envelope import Spare
from ...curve.floors import Floor
from ...curve.points import Point
from ...errors import CheckError
from ...model.model import Model
from ...model.options import defender_utility
from ...results.assembly import Ties, checked_strategy
from ...results.proof import Commitment, Cover, Proof
from ...results.strategy import Strategy, TiedOptimum
from .search import PeakCandidate


def spare_at(point: Point, target: int | None, spares: dict[int, Spare]) -> mpq | None:
    at_zero = not isinstance(point, Root) and not point
    return spares[target].p if at_zero and target in spares else None


def best_candidates(
    model: Model, candidates: list[PeakCandidate], spares: dict[int, Spare]
) -> tuple[list[TiedOptimum], Algebraic | None]:
    """The best candidates, in the order of the tie-break, and their utility if it was computed."""
    tied, best = candidates[:1], None
    if len(candidates) > 1:
        best = _utility(model, candidates[0], spares)
        for candidate in candidates[1:]:
            utility = _utility(model, candidate, spares)
            order = compare(utility, best)
            if order > 0:
                tied, best = [candidate], utility
            elif order == 0:
                tied.append(candidate)
    found = [TiedOptimum(each.point.exact, each.point.floor, each.option) for each in tied]
    return sorted(found, key=cmp_to_key(_earlier)), best


def _utility(model: Model, candidate: PeakCandidate, spares: dict[int, Spare]) -> Algebraic:
    option, point = candidate.option, candidate.point
    spare = spare_at(point.exact, option.target, spares)
    p = point.level.probability(option.U, option.delta) if spare is None else number(spare)
    return defender_utility(model, option, number(point.exact), p)


def _earlier(a: TiedOptimum, b: TiedOptimum) -> int:
    """The order of the tie-break: the smaller x, then abstention, then the order of the input."""
    first, second = (-1 if each.option.target is None else each.option.target for each in (a, b))
    by_x = 0 if a.point is b.point else compare(number(a.point), number(b.point))
    return by_x or first - second


@dataclass(frozen=True)
class UncheckedOptimum:
    """What the search has found, before the checker has seen it."""

    model: Model
    cover: Cover
    tied: list[TiedOptimum]
    utility: Algebraic | None
    spares: dict[int, Spare]

    def checked(
        self, point: Point, floor: Floor, target: int | None, extra_bits: int = 0
    ) -> tuple[Strategy, Ties]:
        """The checked strategy at this point, and its ties. Raises the checker's errors."""
        commitment = Commitment(point, floor, target, spare_at(point, target, self.spares))
        other_roots = any(isinstance(t.point, Root) and t.point != point for t in self.tied)
        shared = None
        if other_roots and isinstance(point, Root) and self.utility is not None:
            shared = self.utility.minimal_polynomial
        cover = self.cover._replace(bits=self.cover.bits + extra_bits)
        return checked_strategy(self.model, Proof(commitment, cover, shared))


@dataclass(frozen=True)
class FastOptimum:
    strategy: Strategy
    _found: UncheckedOptimum

    @property
    def tied(self) -> list[TiedOptimum]:
        """Every candidate that attains the optimum, in the order of the tie-break.

        Options with equal stakes count once, and a stretch of optimal x may show only its start.
        """
        return self._found.tied

    def strategy_at(self, point: Point, floor: Floor, target: int | None) -> Strategy:
        """Another optimal strategy, checked with the same steps and with more bits if need be."""
        found = replace(self._found, utility=self.strategy.defender_utility)
        fault: Exception | None = None
        for factor in (0, 3, 15):
            try:
                return found.checked(point, floor, target, factor * found.cover.bits)[0]
            except (RejectedError, MalformedError) as error:
                fault = error
        raise CheckError(f"the checker rejects a further optimum: {fault}")
