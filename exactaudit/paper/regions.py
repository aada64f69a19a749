"""The subproblems R_{n,i} as exact functions of x, with their candidates.

In R_{n,i} the targets (i) to (n-1) are audited and the resources are used up. Three more kinds
of subproblem complete the picture: i = n, where no other target is audited; "cap", where some
p = 1 leaves resources idle; and "zero", where the attacker is already held to abstention's 0.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpz_poly
from gmpy2 import mpq

from ..algebra.horner import horner
from ..algebra.number import Algebraic, number
from ..algebra.polynomials import RationalFunction, integers
from ..algebra.roots import Root
from ..curve.points import Point
from ..model.model import Model
from ..results.floor_references import FloorName
from .problems import Problem, Program
from .roots import ROOTS, evaluated, sign_of_function

STATIONARY, LARGEST = "stationary", "largest"


class Boundary(NamedTuple):
    """A constraint of R_{n,i} along the curve K_i: slack >= 0, or > 0 if it is open."""

    name: str
    slack: RationalFunction
    open: bool = False


class Candidate(NamedTuple):
    region: "Region"
    point: Point
    origins: list[str]  # STATIONARY, LARGEST, or the names of the boundaries that it lies on
    broken: list[str]  # the boundaries that it is beyond, or on if they are open
    in_closure: bool

    @property
    def p_n(self) -> Algebraic:
        return evaluated(self.region.F, self.point)

    @property
    def utility(self) -> Algebraic:
        return evaluated(self.region.objective + self.region.problem.attacked.B, self.point)


class Region:
    def __init__(self, problem: Problem, i: int, kind: str = "budget") -> None:
        self.problem, self.i, self.kind = problem, i, kind
        self.model, self.x = problem.model, RationalFunction.variable(integers)
        self.floor: FloorName = problem.n - i + 1 if kind == "budget" else kind
        self.reach = self.x + problem.attacked.delta

    @cached_property
    def _sums(self) -> tuple[RationalFunction, RationalFunction]:
        """The sums over j = i .. n-1, which Algorithm 2 misprints as 1 .. i-1."""
        product, mass, offset = self.x * 0 + 1, self.x * 0, self.x * 0
        for other in self.problem.others[self.i - 1 :]:
            factor = self.x + other.Delta
            mass = (mass * factor + product).reduced()
            offset = (offset * factor + product * other.delta).reduced()
            product *= factor
        return mass / product, offset / product

    @cached_property
    def _top_of_cap(self) -> Any:
        """The value of p_n (x + Delta_n) at which some probability reaches 1."""
        return self.x + (self.problem.attacked.U - max(row[2] for row in self.model.payoffs))

    @cached_property
    def F(self) -> RationalFunction:
        if self.kind == "budget":
            mass, offset = self._sums
            top, bottom = -offset + self.model.k, self.reach * mass + 1
        else:
            top = self._top_of_cap if self.kind == "cap" else self.x * 0 - self.problem.delta_0
            bottom = self.reach
        F: RationalFunction = top / bottom
        return F.reduced()

    @cached_property
    def objective(self) -> RationalFunction:
        """f / g in lowest terms, with g's leading coefficient positive."""
        cost = horner(self.model.cost, self.x) * self.x
        found = (self.F * self.problem.attacked.delta_D - cost).reduced()
        flip = -1 if found.bottom.leading_coefficient() < 0 else 1
        return RationalFunction(found.top * flip, found.bottom * flip, integers)

    @cached_property
    def h(self) -> fmpz_poly:
        return self.objective.stationary()  # type: ignore[no-any-return]

    @cached_property
    def boundaries(self) -> list[Boundary]:
        problem, model, i = self.problem, self.model, self.i
        height, found = (self.F * self.reach).reduced(), []
        as_printed = self.kind == "budget" and i < problem.n
        if i < problem.n:
            found.append(Boundary("lower", height + problem.delta(i)))
        if i >= 2:
            found.append(Boundary("upper", -(height + problem.delta(i - 1)), open=i < problem.n))
        found.append(Boundary("positive", self.F))
        if model.k == 1 and as_printed:
            found.append(Boundary("certain", 1 - self.F, open=True))
        if model.k > 1 and self.kind != "cap":
            found.append(Boundary("cap", self._top_of_cap - height))
        if model.dummy_target and self.kind != "zero":
            found.append(Boundary("dummy", -(height + problem.delta_0)))
        if self.kind != "budget":
            mass, offset = self._sums
            used = (self.F + height * mass + offset).reduced()
            found.append(Boundary("budget", -used + model.k))
        return found

    def points(self, l: int | None) -> Iterator[tuple[str, Point]]:
        """Where the optimum of this subproblem may lie."""
        limit = self.model.max_punishment
        yield from ((STATIONARY, r) for r in ROOTS(self.h, l, limit))
        for boundary in self.boundaries:
            if not boundary.open:
                yield from ((boundary.name, r) for r in ROOTS(boundary.slack.top, l, limit))
        if limit:
            yield LARGEST, limit

    def candidate(self, point: Point, origins: list[str]) -> Candidate:
        signs = [(each, sign_of_function(each.slack, point)) for each in self.boundaries]
        broken = [each.name for each, side in signs if side < each.open]
        return Candidate(self, point, origins, broken, all(side >= 0 for _, side in signs))

    @cached_property
    def candidates(self) -> list[Candidate]:
        """Exact, and by ascending x."""
        origins: dict[Any, tuple[Point, list[str]]] = {}
        for origin, point in self.points(None):
            origins.setdefault(identity(point), (point, []))[1].append(origin)
        return [
            self.candidate(*each) for each in sorted(origins.values(), key=lambda e: number(e[0]))
        ]


def identity(point: Point) -> Any:
    """ROOTS isolates the roots of one irreducible factor in the same way each time."""
    return (point.minimal_polynomial, point.low) if isinstance(point, Root) else point


def is_empty(problem: Problem, i: int) -> bool:
    """Whether the order of the deltas alone leaves no room: Algorithm 1's guard, corrected."""
    if i >= 2 and (
        problem.delta(i - 1) >= 0 or (i < problem.n and problem.delta(i - 1) == problem.delta(i))
    ):
        return True
    return problem.model.dummy_target and i < problem.n and problem.delta(i) < problem.delta_0


def regions_met(problem: Problem, first: Program, last: Program) -> Iterator[Region]:
    """Every subproblem that may be feasible, given the linear programs at both ends of x."""
    lure, model = problem.attacked.U, problem.model
    kinds = ["cap"] * (model.k > 1) + ["budget"] + ["zero"] * (last.floor == "zero")
    for i in range(problem.n, 0, -1) if lure >= last.level and model.max_punishment else ():
        reached = i == problem.n or lure + problem.delta(i) >= last.level
        not_passed = i == 1 or lure + problem.delta(i - 1) <= first.level
        if reached and not_passed and not is_empty(problem, i):
            yield from (Region(problem, i, kind) for kind in kinds)


def deterrence(model: Model) -> RationalFunction:
    """The resources that are left once no target gives the attacker more than 0."""
    x = RationalFunction.variable(integers)
    left: RationalFunction = x * 0 + model.k
    for _, _, caught, lure in model.payoffs:
        if lure > 0:
            left = (left - (x * 0 + lure) / (x + (lure - caught))).reduced()
    return left


def least_deterring(model: Model, l: int | None) -> Point | None:
    """The smallest x at which the attacker can be made to abstain."""
    left, cap = deterrence(model), max(mpq(0), *(row[2] for row in model.payoffs))
    if cap > model.max_punishment:
        return None
    if sign_of_function(left, cap) >= 0:
        return cap
    return next(iter(ROOTS(left.top, l, model.max_punishment)), None)
