"""The level curve u(x), cut exactly into pieces. docs/methods/sweep-method.md has the argument.

A floor w is never above u. It equals u wherever the coverage p = (U - w) / (x + delta) can be
realised, and that is a matter of the signs of finitely many polynomials in x.

With auditors, one floor may rise above another and sink again, so a floor that is highest at two
points need not be highest between them. We therefore take a witness at one point. Its amounts are
affine in p, and the coverage is feasible at every x at which they meet the witness's conditions.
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
from .floors import Floor, FloorFunction, FloorMember, sum_along
from .partition import Neighbourhood, partition
from .points import Point, level_at


class LevelBounds(NamedTuple):
    """Rational bounds on x and on the level over an interval, which settle most signs cheaply."""

    least_x: mpq
    most_x: mpq
    least_level: mpq
    most_level: mpq

    @classmethod
    def between(cls, start: Point, end: Point, floor: FloorFunction) -> "LevelBounds":
        """The floor must not rise from start to end. That holds if no member has p < 0 there."""
        return cls(
            max(enclosure(number(start)).ends()[0], mpq(0)),
            enclosure(number(end)).ends()[1],
            enclosure(level_at(end, floor)).ends()[0],
            enclosure(level_at(start, floor)).ends()[1],
        )

    def probability_range(self, option: Option) -> tuple[mpq, mpq]:
        """Bounds on the option's p over the interval, given that it lies in [0, 1] throughout."""
        least = max(option.U - self.most_level, mpq(0)) / (self.most_x + option.delta)
        excess, x_delta = option.U - self.least_level, self.least_x + option.delta
        return least, excess / x_delta if excess < x_delta else mpq(1)


class LevelPiece(NamedTuple):
    """From start to end u is this floor. Strictly between, just these targets are audited."""

    start: Point
    end: Point
    floor: Floor
    audited: Sequence[int]


@dataclass(frozen=True)
class _Formula:
    """The formula of u and the audited set on an interval. Pieces merge where both are equal."""

    function: FloorFunction
    audited: int  # the number of audited targets, which are the most tempting ones
    floor: Floor = field(compare=False)


class ExactLevel:
    def __init__(self, model: Model) -> None:
        self.model, self._floors = model, Floors(model)
        self._envelope = exact_envelope(self._floors)
        self._ranked = [option_of(model, target) for target in self._floors.ranking]

    def pieces(self) -> Iterator[LevelPiece]:
        """The pieces of u from x = 0 to the largest punishment. There are none if that is 0."""
        # The largest x audits the most targets. Starting there lists the joint schedules just once.
        if self.model.auditors:
            self.floor_at(self.model.max_punishment)
        start: Point = mpq(0)
        for _, end, formula in partition(start, self.model.max_punishment, self._examine):
            if self.model.auditors and isinstance(end, Root) and not end.is_costly():
                end = in_lowest_terms(end)  # `_keep_staffed` leaves its roots unfactored
            yield LevelPiece(start, end, formula.floor, self._floors.ranking[: formula.audited])
            start = end

    def floor_at(self, x: mpq) -> Floor:
        """A floor that is highest at x."""
        return self._envelope.highest(x).floor

    def in_reach(self, level: Algebraic | mpq) -> list[Option]:
        """The options that can be best responses at a level of the curve, in tie-break order."""
        count = bisect_left(self._ranked, True, key=lambda option: option.U < level)
        targets = sorted(self._ranked[:count])
        return [ABSTENTION, *targets] if self.model.dummy_target and level == 0 else targets

    def _examine(self, around: Neighbourhood) -> _Formula:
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
        return _Formula(floor.function, count, floor)

    def _rivals(self, audited: Sequence[int]) -> Iterator[Floor]:
        """The floors that the level must not sink below, to meet every limit but the auditors'."""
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
    """Shrink the neighbourhood until the auditors' witness at its x is valid throughout."""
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
        """An estimate, by which the tightest conditions come first: they shrink it the most."""
        size = sum((abs(c) for _, c in form.probabilities), mpq(0))
        return form.value(near, (), mpq(0)) / (size or 1)

    for form in sorted(doubtful, key=slack):
        if around.is_empty:
            return
        if ends != (around.start, around.end):  # a shorter interval has sharper bounds
            ranges, ends = _ranges(around, floor, options), (around.start, around.end)
        if form.constant + sum(c * ranges[t][c < 0] for t, c in form.probabilities) > 0:
            continue
        members = [FloorMember(c, options[t].U, options[t].delta) for t, c in form.probabilities]
        along = sum_along(members, w) + form.constant
        if value_at(along.top, around.x) * value_at(along.bottom, around.x) < 0:
            raise CheckError(f"the auditors cannot realise the level curve at x = {around.x}")
        around.keep_sign(along.top, factor=False)


def _ranges(
    around: Neighbourhood, floor: FloorFunction, options: dict[int, Option]
) -> dict[int, tuple[mpq, mpq]]:
    """Bounds on each target's p in the neighbourhood, rounded outward to keep them short."""
    bounds = LevelBounds.between(around.start, around.end, floor)
    return {
        target: Interval.spanning(*bounds.probability_range(option), FIRST_BITS).ends()
        for target, option in options.items()
    }
