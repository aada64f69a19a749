"""The level curve u(x): the least utility to which the defender can hold the attacker.

It is measured downward from the most tempting target, as depth = top - u. A *level* is one of
the distinct values of U, with 0 as the last one if the attacker may abstain.
"""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from math import isqrt
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..curve.floors import FloorName, Floors
from ..model.model import Model
from .arithmetic import Arithmetic, Real

FULL_SORT = 500


class Sample(NamedTuple):
    """The curve at a rational x. All but `at` and `depth` is exact."""

    x: mpq
    at: Real
    depth: Real
    floor: FloorName  # the highest floor just right of x
    open: int  # how many levels are within the attacker's reach at x
    entered: int  # how many already were before x
    capped: bool  # whether the cap is a highest floor at x


def _ranking(model: Model, count: int) -> list[int]:
    lures = [row[3] for row in model.payoffs]
    order = heapq.nlargest(count, range(len(lures)), key=lures.__getitem__)
    return [index for index in order if not model.dummy_target or lures[index] >= 0]


def _fill(x: Any, resources: Any, gaps: Sequence[Any], deltas: Sequence[Any]) -> Any:
    """The depth that the resources reach, or None if no audit helps."""
    mass, need = 0, resources
    for gap, delta in zip(gaps, deltas, strict=True):
        if need <= gap * mass:
            break
        if reach := x + delta:
            mass += 1 / reach
            need += gap / reach
    return need / mass if mass else None


class Curve:
    def __init__(self, model: Model, precision: int, count: int | None = None) -> None:
        """Only the `count` most tempting targets are ranked; see `of`."""
        self.model = model
        self.floors = Floors(model, _ranking(model, count or len(model.payoffs)))
        rows = [model.payoffs[index] for index in self.floors.ranking]
        self.top = rows[0][3] if rows else mpq(0)
        self.gaps = [self.top - row[3] for row in rows]
        self.deltas = [row[3] - row[2] for row in rows]
        self.levels = list(dict.fromkeys(self.gaps + [self.top] * model.dummy_target))
        self.cap_gap = self.top - self.floors.cap.intercept
        sizes = [*self.deltas, *self.levels[1:2], self.levels[-1], self.cap_gap, *model.cost]
        sizes += [row[0] - row[1] for row in rows] + [
            model.max_punishment ** len(model.cost),
            model.max_punishment,
        ]
        self.arithmetic = Arithmetic(precision, sizes, [row[1] for row in rows])
        real = self.arithmetic.real
        self.rough_gaps, self.rough_deltas = (
            list(map(real, self.gaps)),
            list(map(real, self.deltas)),
        )
        self._rough = (real(model.k), list(map(real, self.levels)), real(self.cap_gap))
        self.last = self.sample(model.max_punishment)

    @classmethod
    def of(cls, model: Model, precision: int) -> "Curve":
        """Few targets of a large game are ever in reach, so first try without sorting them all."""
        if len(model.payoffs) > FULL_SORT:
            count = 4 * isqrt(len(model.payoffs))
            curve = cls(model, precision, count)
            if curve.size(curve.last.open) < count:
                return curve
        return cls(model, precision)

    def size(self, levels: int) -> int:
        """How many targets lie on the first so many levels."""
        return bisect_right(self.gaps, self.levels[levels - 1])

    def is_deterred(self, levels: int) -> bool:
        return self.model.dummy_target and levels == len(self.levels)

    def falling_floor(self, sample: Sample) -> FloorName:
        """A highest floor other than zero, at a sample with some level still out of reach."""
        return "cap" if sample.capped else self.size(sample.open)

    def sample(self, x: mpq) -> Sample:
        at, (resources, levels, cap_gap) = self.arithmetic.real(x), self._rough
        budget, cap = _fill(at, resources, self.rough_gaps, self.rough_deltas), cap_gap + at
        depth = cap if budget is None else min(budget, cap)
        margin = self.arithmetic.tolerance * (abs(cap_gap) + at + depth)
        clear = bisect_left(levels, depth - margin) == bisect_right(levels, depth + margin)
        if not clear or (budget is not None and abs(budget - cap) <= margin):
            levels, cap = self.levels, self.cap_gap + x
            budget = _fill(x, self.model.k, self.gaps, self.deltas)
            depth = cap if budget is None else min(budget, cap)
        opened, entered = bisect_right(levels, depth), bisect_left(levels, depth) if x else 0
        capped = depth == cap and not (self.is_deterred(opened) and depth > levels[-1])
        floor: FloorName = self.size(opened)
        if self.is_deterred(opened):
            floor, depth = "zero", levels[-1]
        elif capped and self._cap_goes_on(x, self.size(opened), budget == cap):
            floor = "cap"
        return Sample(x, at, self.arithmetic.real(depth), floor, opened, entered, capped)

    def _cap_goes_on(self, x: mpq, size: int, exhausted: bool) -> bool:
        """Whether the resources still suffice for the cap just right of x."""
        members = list(zip(self.gaps[:size], self.deltas[:size], strict=True))
        if not exhausted and (x or all(delta for _, delta in members)):
            return True
        needs = [
            (self.cap_gap + x - gap) / (x + delta) if x + delta else 1 for gap, delta in members
        ]
        spare = self.model.k - sum(needs)
        return bool(spare > 0 or (spare == 0 and all(need == 1 for need in needs)))
