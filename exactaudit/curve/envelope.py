"""The level curve u(x): the highest floor, and so the least utility the attacker can be held to.

A level u is represented by its *depth*, top - u, where top is the greatest U. Likewise a target's
*gap* is top - U. Floating point then loses no digits to a large offset in the payoffs. An option is
*in reach* at x if U >= u(x), so that it can be a best response.

At x = 0, audits do not deter an attack on a target with delta = 0. If such an *undeterred* target
is attacked, the defender gives it all the coverage that the others leave *spare*.
"""

import heapq
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Generic, NamedTuple

from gmpy2 import mpq

from ..model.model import Model, require_basic
from ..model.options import tight_probability
from .coverage import FeasibleCoverages
from .coverage.network import N
from .floors import Floor, cap_floor, zero_floor
from .inequalities import ONE, Inequality, Limit

ZERO = mpq(0)
REMEMBERED = 3  # so many recent floors of the auditors are tried first at the next x


class Floors:
    """The floors of one game. They are cached, since `Floor` objects compare by identity."""

    def __init__(self, model: Model, ranking: Sequence[int] | None = None) -> None:
        """`ranking` lists targets by falling U: by default all that can ever be in reach."""
        require_basic(model, "the level curve")
        self.model, self.coverage = model, FeasibleCoverages(model)
        self._made: dict[Inequality | tuple[Limit, int], Floor] = {}
        self.cap, self.bottom = cap_floor(model), self._highest_constant_floor()
        self.ranking = self.most_tempting(len(model.names)) if ranking is None else ranking

    @property
    def top(self) -> mpq:
        """The greatest U."""
        return self.model.payoffs[self.ranking[0]].attacker_unaudited if self.ranking else mpq(0)

    def most_tempting(self, count: int) -> list[int]:
        """The `count` targets of greatest U, in that order, less any below the constant floor."""
        U = [payoffs.attacker_unaudited for payoffs in self.model.payoffs]
        ranking = heapq.nlargest(count, range(len(U)), key=U.__getitem__)
        if self.bottom is None:
            return ranking
        return [target for target in ranking if U[target] >= self.bottom.function.intercept]

    def _highest_constant_floor(self) -> Floor | None:
        """The highest floor with beta = 0: that of abstention, or of a target nobody can audit."""
        model = self.model
        constant = [zero_floor(model)] if model.dummy_target else []
        if unauditable := model.unauditable():
            target = max(unauditable, key=lambda t: model.payoffs[t].attacker_unaudited)
            constant.append(self.of(self.coverage.forbidding(target)))
        return max(constant, key=lambda floor: floor.function.intercept, default=None)

    def of(self, inequality: Inequality) -> Floor:
        return self._made.setdefault(inequality, Floor(self.model, inequality))

    def prefix(self, limit: Limit, size: int) -> Floor:
        """The floor of a shared limit, over the `size` most tempting targets."""
        if (limit, size) not in self._made:
            inequality = self.coverage.shared(limit, self.ranking[:size])
            self._made[limit, size] = Floor(self.model, inequality)
        return self._made[limit, size]


class FloorAt(NamedTuple, Generic[N]):
    depth: N
    floor: Floor


class Envelope(Generic[N]):
    """Finds the highest floor at a given x, either exactly or in floating point."""

    def __init__(self, floors: Floors, convert: Callable[[mpq], N], tolerance: N) -> None:
        """A floor of the auditors that is higher by less than `tolerance` may be overlooked."""
        model = floors.model
        ranked = [model.payoffs[target] for target in floors.ranking]
        self.floors = floors
        self._convert: Callable[[mpq], N] = convert
        self._tolerance: N = tolerance
        top = floors.top
        self.gaps: list[N] = [convert(top - each.attacker_unaudited) for each in ranked]
        self.deltas: list[N] = [convert(each.delta) for each in ranked]
        self._cap_depth: N = convert(floors.top - floors.cap.function.intercept)
        self._shared: list[tuple[Limit, N, list[N]]] = [
            (name, convert(limit.beta), [convert(limit.alpha(t)) for t in floors.ranking])
            for name, limit in floors.coverage.limits.items()
            if limit.beta  # with beta = 0 the floor is constant, and `bottom` has it
        ]
        self._recent: list[Floor] = []

    @cached_property
    def _rank(self) -> dict[int, int]:
        return {target: rank for rank, target in enumerate(self.floors.ranking)}

    def members(self, floor: Floor) -> tuple[list[N], list[N], list[N]]:
        """The alpha, the gap and the delta of the floor's members, as three lists."""
        inequality = floor.inequality
        size = len(inequality.targets)
        weights = list(map(self._convert, inequality.weights)) or [self._convert(ONE)] * size
        if inequality.limit == "resources":  # its members are a prefix of the ranking
            return weights, self.gaps[:size], self.deltas[:size]
        ranks = [self._rank[target] for target in inequality.targets]
        return weights, [self.gaps[rank] for rank in ranks], [self.deltas[rank] for rank in ranks]

    def highest(self, x: N) -> FloorAt[N]:
        return min(self.highest_of_each_limit(x), key=lambda found: found.depth)

    def highest_of_each_limit(self, x: N) -> list[FloorAt[N]]:
        """The highest floor of each limit. The auditors' is listed only if it beats the others."""
        found = self.without_auditors(x)
        if self.floors.model.auditors:
            found += self._of_auditors(x, min(each.depth for each in found))
        return found

    def without_auditors(self, x: N) -> list[FloorAt[N]]:
        """The constant floor, the cap, and the highest floor of each shared limit."""
        floors = self.floors
        found: list[FloorAt[N]] = []
        if floors.bottom is not None:
            depth = self._convert(floors.top - floors.bottom.function.intercept)
            found.append(FloorAt(depth, floors.bottom))
        found.append(FloorAt(self._cap_depth + x, floors.cap))
        for limit, beta, weights in self._shared:
            # Holding the first `size` targets to one level uses up beta at the depth moment / mass.
            # Add targets by falling U for as long as the next one lies above that level.
            mass, moment, size = beta * 0, beta, 0
            for gap, delta, weight in zip(self.gaps, self.deltas, weights, strict=True):
                if moment <= gap * mass:
                    break
                size += 1
                if x_delta := x + delta:
                    mass += weight / x_delta
                    moment += weight * gap / x_delta
            if mass:
                found.append(FloorAt(moment / mass, floors.prefix(limit, size)))
        return found

    def depth_of(self, floor: Floor, x: N) -> N | None:
        """The floor's depth at x, or None if a member has x + delta = 0. The cap then serves."""
        moment = self._convert(floor.inequality.beta)
        mass = moment * 0
        for weight, gap, delta in zip(*self.members(floor), strict=True):
            if not (x_delta := x + delta):
                return None
            mass += weight / x_delta
            moment += weight * gap / x_delta
        return moment / mass

    def _of_auditors(self, x: N, depth: N) -> list[FloorAt[N]]:
        """The auditors' highest floor if it lies above this depth, in a list that is else empty.

        While the p that the level needs violate some inequality, the level is raised to that
        inequality's floor. This is Dinkelbach's method for the greatest of a family of ratios.
        """
        found: list[FloorAt[N]] = []
        for floor in self._recent:
            if (own := self.depth_of(floor, x)) is not None and own < depth:
                depth, found = own, [FloorAt(own, floor)]
        while violated := self.floors.coverage.overloading_at_least_cost(self._needs(x, depth)):
            floor = self.floors.of(violated)
            if (own := self.depth_of(floor, x)) is None or not own < depth:
                break  # only rounding made it look violated
            depth, found = own, [FloorAt(own, floor)]
        if found:
            self._recent = list(dict.fromkeys([found[0].floor, *self._recent]))[:REMEMBERED]
        return found

    def _needs(self, x: N, depth: N) -> dict[int, N]:
        """The p that holds each target to this depth, less the tolerance. Zeros are left out."""
        depth = depth - depth * self._tolerance
        ranked = zip(self.floors.ranking, self.gaps, self.deltas, strict=True)
        return {t: (depth - gap) / (x + d) for t, gap, d in ranked if gap < depth and x + d}


def exact_envelope(floors: Floors) -> Envelope[mpq]:
    return Envelope(floors, mpq, mpq(0))


class Spare(NamedTuple):
    """The greatest p that an undeterred target can get at x = 0."""

    p: mpq
    floor: Floor  # its inequality proves that p can be no greater


def undeterred_targets(floors: Floors) -> list[int]:
    """The targets with delta = 0 whose U is the greatest `attacker_audited`.

    At x = 0 the attacker can always get that much, so no other target with delta = 0 is in reach.
    """
    payoffs, level = floors.model.payoffs, floors.cap.function.intercept
    return [
        target
        for target, (_, _, audited, unaudited) in enumerate(payoffs)
        if unaudited == level and audited == level
    ]


def spare_coverages(floors: Floors, targets: Iterable[int]) -> dict[int, Spare]:
    """The greatest p for each of these undeterred targets, which must be in reach at x = 0."""
    model, level = floors.model, floors.cap.function.intercept
    in_reach = [t for t in floors.ranking if model.payoffs[t].attacker_unaudited >= level]
    needs = _needs(model, in_reach, level)
    remainders = [
        (limit, limit.over(needs).remainder(needs)) for limit in floors.coverage.limits.values()
    ]
    found = {}
    for target in targets:
        spare = Spare(ONE, floors.cap)
        for limit, remainder in remainders:
            if remainder < (alpha := limit.alpha(target)) * spare.p:
                spare = Spare(remainder / alpha, floors.prefix(limit.name, len(in_reach)))
        found[target] = _within_auditors(floors, needs, target, spare) if model.auditors else spare
    return found


def _needs(model: Model, targets: Iterable[int], level: mpq) -> dict[int, mpq]:
    payoffs = ((target, model.payoffs[target]) for target in targets)
    return {
        target: tight_probability(each.attacker_unaudited, each.delta, ZERO, level)
        for target, each in payoffs
        if each.attacker_unaudited > level
    }


def _within_auditors(floors: Floors, needs: dict[int, mpq], target: int, spare: Spare) -> Spare:
    """Lower the target's p until the auditors can realise it beside the other targets' needs.

    Those needs are feasible by themselves, so the target is a member of each violated inequality.
    """
    while spare.p and (violated := floors.coverage.overloading(needs | {target: spare.p})):
        alpha = dict(violated.terms())[target]
        spare = Spare(violated.remainder(needs) / alpha, floors.of(violated))
    return spare
