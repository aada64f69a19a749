"""The level curve u(x), cut exactly into pieces.

A floor w is never above u. It equals u wherever the coverage p = (U - w) / (x + delta) can be
realised, and that is a matter of the signs of finitely many polynomials in x.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...algebra.polynomials import integers
from ...curve.envelope import Floors, exact_envelope
from ...curve.floors import Floor, FloorFunction
from ...curve.inequalities import Limit
from ...curve.points import Point
from ...model.model import Model
from ...model.options import ABSTENTION, Option, option_of
from .partition import Neighbourhood, partition
from .staffing import keep_staffed


class Piece(NamedTuple):
    """From start to end u is this floor. Strictly between, just these targets are audited."""

    start: Point
    end: Point
    floor: Floor
    audited: Sequence[int]


@dataclass(frozen=True)
class _Holding:
    """How the attacker is held to the level. Floors with one formula count as one."""

    function: FloorFunction
    audited: int  # so many of the most tempting targets
    floor: Floor = field(compare=False)


class LevelCurve:
    def __init__(self, model: Model) -> None:
        self.model, self._floors = model, Floors(model)
        self._envelope = exact_envelope(self._floors)
        self._ranked = [option_of(model, target) for target in self._floors.ranking]

    def pieces(self) -> Iterator[Piece]:
        """From 0 to the largest punishment. There are none if that is 0."""
        for start, end, holding in partition(mpq(0), self.model.max_punishment, self._examine):
            yield Piece(start, end, holding.floor, self._floors.ranking[: holding.audited])

    def floor_at(self, x: mpq) -> Floor:
        """One that is highest there."""
        return self._envelope.highest(x).floor

    def in_reach(self, level: Algebraic | mpq) -> list[Option]:
        """The options that can be best responses at a level of the curve, in tie-break order."""
        count = bisect_left(self._ranked, True, key=lambda option: option.U < level)
        targets = sorted(self._ranked[:count])
        return [ABSTENTION, *targets] if self.model.dummy_target and level == 0 else targets

    def _examine(self, around: Neighbourhood) -> _Holding:
        floor = self.floor_at(around.x)
        level = floor.function.level(around.x)
        count = bisect_left(self._ranked, True, key=lambda option: option.U <= level)
        w = floor.function.rational_function(integers)
        for last_audited_or_next in self._ranked[max(count - 1, 0) : count + 1]:
            around.keep_sign((w - last_audited_or_next.U).top)
        audited = self._floors.ranking[:count]
        for rival in self._rivals(audited):
            if rival.inequality != floor.inequality and not around.is_empty:
                around.keep_sign((w - rival.function.rational_function(integers)).top)
        if self.model.auditors and not around.is_empty:
            keep_staffed(around, self._floors.coverage, floor.function, self._ranked[:count])
        return _Holding(floor.function, count, floor)

    def _rivals(self, audited: Sequence[int]) -> Iterator[Floor]:
        """A level that is above these floors meets every limit but the auditors'."""
        floors = self._floors
        yield floors.cap
        if floors.bottom is not None:
            yield floors.bottom
        stated: dict[Limit, mpq | None] = {
            "resources": self.model.resources,
            "budget": self.model.budget,
        }
        for limit, beta in stated.items():
            if beta is not None and (shared := floors.coverage.shared(limit, audited)).targets:
                yield Floor(self.model, shared)
