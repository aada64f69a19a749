"""The level curve u(x), cut exactly into pieces. docs/methods/sweep-method.md has the argument.

A floor w is never above u. It equals u wherever the coverage p = (U - w) / (x + delta) can be
realised, and that is a matter of the signs of finitely many polynomials in x.

With auditors, another bottleneck may rise above a floor and sink again, so its being highest at
two points shows nothing between them. A witness does: its amounts are affine in p, and wherever
they meet its conditions, the coverage is realised.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.interval import Interval
from ..algebra.number import FIRST_BITS, Algebraic, enclosure, number
from ..algebra.points import in_lowest_terms
from ..algebra.polynomials import integers, value_at
from ..algebra.roots import Root
from ..errors import CheckError
from ..model.model import Model
from ..model.options import ABSTENTION, Option, option_of, tight_probability
from .coverage import FeasibleCoverages
from .coverage.witness import Amount
from .envelope import Floors, exact_envelope
from .floors import Floor, FloorFunction, Member, sum_along
from .partition import Neighbourhood, partition
from .points import Point, level_at


class LevelBounds(NamedTuple):
    """Rational bounds on x and on the level, which spare most of the polynomial algebra."""

    least_x: mpq
    most_x: mpq
    least_level: mpq
    most_level: mpq

    @classmethod
    def between(cls, start: Point, end: Point, floor: FloorFunction) -> "LevelBounds":
        """The floor must not rise from start to end; it does not while no member has p < 0."""
        return cls(
            max(enclosure(number(start)).ends()[0], mpq(0)),
            enclosure(number(end)).ends()[1],
            enclosure(level_at(end, floor)).ends()[0],
            enclosure(level_at(start, floor)).ends()[1],
        )

    def probability_range(self, option: Option) -> tuple[mpq, mpq]:
        """Of an option whose p lies in [0, 1] throughout."""
        least = max(option.U - self.most_level, mpq(0)) / (self.most_x + option.delta)
        excess, reach = option.U - self.least_level, self.least_x + option.delta
        return least, excess / reach if excess < reach else mpq(1)


class LevelPiece(NamedTuple):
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


class ExactLevel:
    def __init__(self, model: Model) -> None:
        self.model, self._floors = model, Floors(model)
        self._envelope = exact_envelope(self._floors)
        self._ranked = [option_of(model, target) for target in self._floors.ranking]

    def pieces(self) -> Iterator[LevelPiece]:
        """From 0 to the largest punishment. There are none if that is 0."""
        if self.model.auditors:  # the widest coverage first, so that schedules are listed once
            self.floor_at(self.model.max_punishment)
        start: Point = mpq(0)
        for _, end, holding in partition(start, self.model.max_punishment, self._examine):
            if self.model.auditors and isinstance(end, Root) and not end.is_costly():
                end = in_lowest_terms(end)  # the many ends of witnesses are left unfactored
            yield LevelPiece(start, end, holding.floor, self._floors.ranking[: holding.audited])
            start = end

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
            _keep_staffed(around, self._floors.coverage, floor.function, self._ranked[:count])
        return _Holding(floor.function, count, floor)

    def _rivals(self, audited: Sequence[int]) -> Iterator[Floor]:
        """A level that is above these floors meets every limit but the auditors'."""
        floors = self._floors
        yield floors.cap
        if floors.bottom is not None:
            yield floors.bottom
        for shared in floors.coverage.shared_inequalities(audited):
            yield Floor(self.model, shared)


def _keep_staffed(
    around: Neighbourhood,
    coverage: FeasibleCoverages,
    floor: FloorFunction,
    audited: Sequence[Option],
) -> None:
    """Shrink the neighbourhood until the witness for x serves all of it."""
    level, w = floor.level(around.x), floor.rational_function(integers)
    options = {option.target: option for option in audited if option.target is not None}
    p = {t: tight_probability(each.U, each.delta, around.x, level) for t, each in options.items()}
    witness = coverage.witness(p, is_for_result=False)
    doubtful = [
        form
        for form in witness.conditions(coverage.model.auditors)
        if form.constant < 0 or any(c < 0 for _, c in form.probabilities)
    ]
    ranges, ends = _ranges(around, floor, options), (around.start, around.end)
    near = {target: mpq(float(chance)) for target, chance in p.items()}

    def slack(form: Amount) -> mpq:
        """It only orders the work: the tightest conditions shorten the interval the most."""
        size = sum((abs(c) for _, c in form.probabilities), mpq(0))
        return form.value(near, (), mpq(0)) / (size or 1)

    for form in sorted(doubtful, key=slack):
        if around.is_empty:
            return
        if ends != (around.start, around.end):  # a shorter interval has sharper bounds
            ranges, ends = _ranges(around, floor, options), (around.start, around.end)
        if form.constant + sum(c * ranges[t][c < 0] for t, c in form.probabilities) > 0:
            continue
        members = [Member(c, options[t].U, options[t].delta) for t, c in form.probabilities]
        along = sum_along(members, w) + form.constant
        if value_at(along.top, around.x) * value_at(along.bottom, around.x) < 0:
            raise CheckError(f"the auditors cannot realise the level curve at x = {around.x}")
        around.keep_sign(along.top, factor=False)


def _ranges(
    around: Neighbourhood, floor: FloorFunction, options: dict[int, Option]
) -> dict[int, tuple[mpq, mpq]]:
    """The least and the greatest p of each target, in short numbers."""
    bounds = LevelBounds.between(around.start, around.end, floor)
    return {
        target: Interval.spanning(*bounds.probability_range(option), FIRST_BITS).ends()
        for target, option in options.items()
    }
