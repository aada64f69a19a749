"""The values of x that matter, and the defender's utility at them."""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from gmpy2 import mpq

from ..algebra.interval import Interval, differentiated, horner
from ..algebra.number import Algebraic, number
from ..algebra.polynomials import RationalFunction, Ring
from ..algebra.roots import GUARD_BITS, Root
from ..model.model import Model
from ..model.options import Option
from .floors import Budget, Floor, Line

Point: TypeAlias = mpq | Root


@dataclass(frozen=True)
class Stationary:
    """The derivative of the defender's utility along a floor, times (x + delta)**2."""

    floor: Floor
    choice: Option
    cost: tuple[mpq, ...]

    def _trend(self, x: Any, level: Any, slope: Any) -> Any:
        reach, marginal = x + self.choice.delta, horner(differentiated((0, *self.cost)), x)
        return (
            level - self.choice.U - slope * reach
        ) * self.choice.delta_D - marginal * reach * reach

    def enclose(self, x: mpq, bits: int) -> Any:
        return self._trend(Interval.at(x, bits), *self.floor.enclose_jet(x, bits))

    def exact(self, x: mpq) -> mpq:
        return self._trend(x, *self.floor.jet(x))

    def _cancels(self) -> bool:
        """Whether the floor passes through U at x = -delta, so that x + delta cancels in p."""
        floor, (_, lure, delta, _, _) = self.floor, self.choice
        return isinstance(floor, Budget) and any(
            d == delta and gap == count * (floor.top - lure) for d, count, gap in floor.groups
        )

    @property
    def degree(self) -> int:
        poles = len(self.floor.groups) if isinstance(self.floor, Budget) else 1
        poles = poles - self._cancels() if self.choice.delta_D else 0
        return 2 * poles + (len(self.cost) - 1 if any(self.cost) else -2)

    def polynomial(self, ring: Ring) -> Any:
        x, (_, lure, delta, _, gain) = RationalFunction.variable(ring), self.choice
        utility = -horner((0, *self.cost), x)
        if gain:
            margin, reach = (lure - self.floor.ratio(ring)) * gain, x + delta
            if self._cancels():
                margin, reach.top = (
                    RationalFunction(margin.top // reach.top, margin.bottom, ring),
                    ring([1]),
                )
            utility += margin / reach
        return utility.stationary()


@dataclass(frozen=True)
class Crossing:
    """A budget floor minus a line."""

    floor: Budget
    line: Line

    def _idle_roots(self) -> list[mpq]:
        """At x = -delta the floor equals that group's mean U, and the cap always passes there.

        Left in, such a root would defeat the modular test for irrationality.
        """
        top, groups = self.floor.top, self.floor.groups
        return [-d for d, count, gap in groups if top - gap / count == self.line.level(-d)]

    @property
    def degree(self) -> int:
        return len(self.floor.groups) - len(self._idle_roots())

    def enclose(self, x: mpq, bits: int) -> Any:
        return self.floor.enclose_jet(x, bits)[0] - self.line.level(x)

    def exact(self, x: mpq) -> mpq:
        return self.floor.level(x) - self.line.level(x)

    def polynomial(self, ring: Ring) -> Any:
        top = (self.floor.ratio(ring) - self.line.ratio(ring)).top
        for root in self._idle_roots():
            top //= ring([-root.numerator, root.denominator])
        return top


@dataclass(frozen=True)
class _Level:
    """A budget floor at a root with a positive interval."""

    root: Root
    floor: Budget
    _balls: dict[int, Interval] = field(default_factory=dict, compare=False)

    def enclose(self, bits: int) -> Interval:
        if bits not in self._balls:
            self._balls[bits] = self.floor.enclose(*self.root.bounds(bits - GUARD_BITS), bits)
        return self._balls[bits]

    def ratio(self, ring: Ring) -> Any:
        return self.floor.ratio(ring)


def level_at(point: Point, floor: Floor) -> Algebraic:
    if not isinstance(point, Root):
        return number(floor.level(point))
    if isinstance(point.equation, Crossing) and point.equation.floor == floor:
        floor = point.equation.line
    return number(_Level(point, floor)) if isinstance(floor, Budget) else floor.level(number(point))


def unused_resources(model: Model, level: mpq) -> mpq:
    """What is left at x = 0 once every target is held to this level."""
    needs = (
        (lure - level) / (lure - caught) for _, _, caught, lure in model.payoffs if lure > level
    )
    return model.k - sum(needs)
