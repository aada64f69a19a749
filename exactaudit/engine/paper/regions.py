"""The subproblems R_{n,i} as exact functions of x, with their candidates.

In R_{n,i} the targets (i) to (n-1) are audited and the resources are used up: the kind "resources".
Three more subproblems complete the picture: i = n, where no other target is audited; "cap", where
some p = 1 leaves resources idle; and "zero", where the attacker is already held to abstention's 0.

For the paper's games, proofs/coq/Theory/Candidates.v proves that these candidates suffice.
"""

from collections.abc import Hashable, Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...algebra.points import function_at, rational_between
from ...algebra.polynomials import RationalFunction, integers, to_flint
from ...curve.points import Point
from ...model.options import cost_at
from ...results.proof import FloorName
from .problems import Problem
from .roots import ROOTS, identity, may_vanish, sign_of_function


class PoleSums(NamedTuple):
    """The numerators of the sums of 1 / (x + Delta) and of U / (x + Delta), over `product`."""

    mass: fmpz_poly
    weighted: fmpz_poly
    product: fmpz_poly


@lru_cache(maxsize=128)
def sums_over(members: tuple[tuple[mpq, mpq], ...]) -> PoleSums:
    """Each member is (U, Delta). Many problems P_n audit the same targets, and share the sums."""
    U_by_delta: dict[mpq, list[mpq]] = {}
    for U, delta in members:
        U_by_delta.setdefault(delta, []).append(U)
    mass, weighted, product = fmpq_poly(0), fmpq_poly(0), fmpq_poly(1)
    for delta, alike in U_by_delta.items():
        factor = fmpq_poly([to_flint(delta), 1])
        mass = mass * factor + product * len(alike)
        weighted = weighted * factor + product * to_flint(sum(alike, mpq(0)))
        product *= factor
    scale = mass.denom().lcm(weighted.denom()).lcm(product.denom())
    return PoleSums((mass * scale).numer(), (weighted * scale).numer(), (product * scale).numer())


STATIONARY, LARGEST = "stationary", "largest"
Kind = Literal["resources", "cap", "zero"]


class Boundary(NamedTuple):
    """A constraint of R_{n,i} along the curve K_i: slack >= 0, or > 0 if it is open."""

    name: str
    slack: RationalFunction
    open: bool = False


class RegionCandidate(NamedTuple):
    region: "Region"
    point: Point
    origins: list[str]  # STATIONARY, LARGEST, or the names of the boundaries that it lies on
    broken: list[str]  # the boundaries that it violates; lying on an open one violates it
    in_closure: bool

    @property
    def p_n(self) -> Algebraic:
        return function_at(self.region.F, self.point)

    @property
    def utility(self) -> Algebraic:
        return function_at(self.region.objective + self.region.problem.attacked.B, self.point)


class Region:
    """The subproblem R_{n,i} of a problem, of one of the kinds that are described above."""

    def __init__(self, problem: Problem, i: int, kind: Kind = "resources") -> None:
        self.problem, self.i, self.kind = problem, i, kind
        self.model, self.x = problem.model, RationalFunction.variable(integers)
        self.floor: FloorName = problem.n - i + 1 if kind == "resources" else kind

    @cached_property
    def _sums(self) -> PoleSums:
        """The sums over n and j = i .. n-1. Algorithm 2 misprints that range as 1 .. i-1."""
        attacked, audited = self.problem.attacked, self.problem.others[self.i - 1 :]
        members = [(attacked.U + other.small_delta, other.delta) for other in audited]
        return sums_over(tuple(sorted([*members, (attacked.U, attacked.delta)])))

    @cached_property
    def _cap(self) -> RationalFunction:
        """The level at which some probability reaches 1."""
        return -self.x + self.problem.programs.greatest_audited

    @cached_property
    def _level(self) -> RationalFunction:
        """The attacker's utility along K_i, which is U_n - p_n (x + Delta_n)."""
        if self.kind != "resources":
            return self._cap if self.kind == "cap" else self.x * 0
        mass, weighted, product = self._sums
        k = self.model.k
        top = weighted * int(k.denominator) - product * int(k.numerator)
        return RationalFunction(top, mass * int(k.denominator), integers).reduced()

    @cached_property
    def F(self) -> RationalFunction:
        """R_{n,i}'s equality, solved for p_n."""
        attacked = self.problem.attacked
        return ((attacked.U - self._level) / (self.x + attacked.delta)).reduced()

    @cached_property
    def objective(self) -> RationalFunction:
        """f / g in lowest terms, with g's leading coefficient positive."""
        found = (self.F * self.problem.attacked.delta_D - cost_at(self.model, self.x)).reduced()
        flip = -1 if found.bottom.leading_coefficient() < 0 else 1
        return RationalFunction(found.top * flip, found.bottom * flip, integers)

    @cached_property
    def h(self) -> fmpz_poly:
        h: fmpz_poly = self.objective.stationary()
        return h

    @cached_property
    def boundaries(self) -> list[Boundary]:
        """The constraints. Here U_(j) - level is the paper's p_n (x + Delta_n) + delta_(j)."""
        problem, model, i, level = self.problem, self.model, self.i, self._level
        found = []
        if i < problem.n:
            found.append(Boundary("lower", problem.U(i) - level))
        if i >= 2:
            found.append(Boundary("upper", level - problem.U(i - 1), open=i < problem.n))
        found.append(Boundary("positive", self.F))
        if model.k == 1 and self.kind == "resources" and i < problem.n:
            found.append(Boundary("certain", 1 - self.F, open=True))
        if model.k > 1 and self.kind != "cap":
            found.append(Boundary("cap", level - self._cap))
        if model.dummy_target and self.kind != "zero":
            found.append(Boundary("dummy", level))
        if self.kind != "resources":
            mass, weighted, product = self._sums
            used = RationalFunction(weighted, product, integers)
            used -= level * RationalFunction(mass, product, integers)
            found.append(Boundary("resources", (model.k - used).reduced()))
        return found

    @cached_property
    def window(self) -> tuple[mpq, mpq]:
        """An interval outside which no x is feasible, even on an open boundary."""
        problem, i = self.problem, self.i
        most = min(problem.attacked.U, problem.U(i)) if i < problem.n else problem.attacked.U
        return problem.programs.window(problem.U(i - 1) if i >= 2 else None, most)

    def points(self, l: int | None, low: mpq, high: mpq) -> Iterator[tuple[str, Point]]:
        """The x at which the optimum may lie, with their origins. None in (low, high] is missed."""
        limit = self.model.max_punishment
        closed = [(each.name, each.slack.top) for each in self.boundaries if not each.open]
        for origin, polynomial in [(STATIONARY, self.h), *closed]:
            if may_vanish(polynomial, low, high):
                yield from ((origin, r) for r in ROOTS(polynomial, l, limit))
        if 0 < limit == high:
            yield LARGEST, limit

    def candidate(self, point: Point, origins: list[str]) -> RegionCandidate:
        """The point is exactly on each boundary that `origins` names."""
        broken, in_closure = [], True
        for boundary in self.boundaries:
            side = 0 if boundary.name in origins else sign_of_function(boundary.slack, point)
            if side < 0 or (side == 0 and boundary.open):
                broken.append(boundary.name)
            in_closure &= side >= 0
        return RegionCandidate(self, point, origins, broken, in_closure)

    @cached_property
    def candidates(self) -> list[RegionCandidate]:
        """All candidates, feasible or not, as exact numbers by ascending x."""
        return self._candidates(mpq(0), self.model.max_punishment)

    @cached_property
    def candidates_in_closure(self) -> list[RegionCandidate]:
        """The candidates in the closure. Polynomials with no root in `window` are not factored."""
        return [each for each in self._candidates(*self.window) if each.in_closure]

    def _candidates(self, low: mpq, high: mpq) -> list[RegionCandidate]:
        found: dict[Hashable, tuple[Point, list[str]]] = {}
        for origin, point in self.points(None, low, high):
            _, origins = found.setdefault(identity(point), (point, []))
            origins.append(origin)
        candidates = [self.candidate(point, origins) for point, origins in found.values()]
        return sorted(candidates, key=lambda candidate: number(candidate.point))


def fails_guard(problem: Problem, i: int) -> bool:
    """Whether the order of the small deltas rules out R_{n,i}: Algorithm 1's corrected guard."""
    if i >= 2 and problem.small_delta(i - 1) >= 0:
        return True
    if 2 <= i < problem.n and problem.small_delta(i - 1) == problem.small_delta(i):
        return True
    return (
        problem.model.dummy_target
        and i < problem.n
        and problem.small_delta(i) < problem.small_delta_0
    )


def regions_in_range(problem: Problem) -> Iterator[Region]:
    """The subproblems whose levels meet the range from u(0) to u at the largest x, by falling i."""
    model, first, last = problem.model, problem.programs.first, problem.programs.last
    if not problem.is_feasible or not model.max_punishment:
        return
    kinds: list[Kind] = ["cap", "resources"] if model.k > 1 else ["resources"]
    if last.floor == "zero":
        kinds.append("zero")
    for i in range(problem.n, 0, -1):
        if i < problem.n and problem.U(i) < last.level:
            return
        if i == 1 or problem.U(i - 1) <= first.level:
            yield from (Region(problem, i, kind) for kind in kinds)


def regions_met(problem: Problem) -> Iterator[Region]:
    """The `regions_in_range` that pass Algorithm 1's guard. They hold every optimum with x > 0."""
    return (region for region in regions_in_range(problem) if not fails_guard(problem, region.i))


def feasible_regions(problem: Problem) -> list[Region]:
    """The feasible subproblems by falling i, which is the order in which a growing x meets them."""
    return [region for region in regions_in_range(problem) if is_feasible(region)]


def is_feasible(region: Region) -> bool:
    """Whether the region has a point. One with an open boundary may do so with no candidate."""
    if any(not candidate.broken for candidate in region.candidates_in_closure):
        return True
    return any(not region.candidate(x, []).broken for x in _one_x_between_boundaries(region))


def _one_x_between_boundaries(region: Region) -> Iterator[mpq]:
    """One x between each two adjacent roots of the constraints, where no sign can change."""
    window, limit = region.window, region.model.max_punishment
    slacks = [each.slack.top for each in region.boundaries if may_vanish(each.slack.top, *window)]
    roots = [root for slack in slacks for root in ROOTS(slack, None, limit)]
    cuts = {identity(point): point for point in (*window, *roots)}
    for low, high in pairwise(sorted(map(number, cuts.values()))):
        yield rational_between(low, high)
