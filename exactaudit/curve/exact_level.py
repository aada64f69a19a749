"""The level curve u(x), cut exactly into pieces. docs/sweep-method.md has the argument.

A floor w is never above u. It equals u wherever the coverage p = (U - w) / (x + delta) can be
realised, and that is a matter of the signs of finitely many polynomials in x.

With auditors, another bottleneck may rise above a floor and sink again, so its being highest at
two points shows nothing between them. A witness does: its amounts are affine in p, and wherever
they meet its conditions, the coverage is realised.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from ..algebra.interval import Interval
from ..algebra.number import FIRST_BITS, Algebraic, enclosure, number
from ..algebra.polynomials import RationalFunction, integers, to_flint
from ..errors import CheckError
from ..model.model import Model
from ..model.options import ABSTENTION, Option, option_of, tight_probability
from .coverage import Coverage
from .coverage.witness import Witness
from .envelope import Floors, exact_envelope
from .floors import Floor, FloorFunction
from .inequalities import Limit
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
        for start, end, holding in partition(mpq(0), self.model.max_punishment, self._examine):
            yield LevelPiece(start, end, holding.floor, self._floors.ranking[: holding.audited])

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
        stated: dict[Limit, mpq | None] = {
            "resources": self.model.resources,
            "budget": self.model.budget,
        }
        for limit, beta in stated.items():
            if beta is not None and (shared := floors.coverage.shared(limit, audited)).targets:
                yield Floor(self.model, shared)


ONE = mpq(1)


class AffineForm(NamedTuple):
    """constant + sum(coefficient * p), with a coefficient that is not 0 for each stated target."""

    constant: mpq
    coefficients: dict[int, mpq]


def _keep_staffed(
    around: Neighbourhood, coverage: Coverage, floor: FloorFunction, audited: Sequence[Option]
) -> None:
    """Shrink the neighbourhood until the witness for x serves all of it."""
    level, w = floor.level(around.x), floor.rational_function(integers)
    options = {option.target: option for option in audited if option.target is not None}
    p = {t: tight_probability(each.U, each.delta, around.x, level) for t, each in options.items()}
    bounds = LevelBounds.between(around.start, around.end, floor)
    ranges = {
        target: Interval.spanning(*bounds.probability_range(option), FIRST_BITS)
        for target, option in options.items()
    }
    for form in _conditions(coverage.model, coverage.witness(p)):
        constant, terms = form.constant, form.coefficients.items()
        if constant >= 0 and all(coefficient > 0 for _, coefficient in terms):
            continue
        if sum((ranges[t] * c for t, c in terms), Interval.at(constant, FIRST_BITS)).sign() > 0:
            continue
        if constant + sum(p[t] * c for t, c in terms) < 0:
            raise CheckError(f"the auditors cannot realise the level curve at x = {around.x}")
        around.keep_sign(_numerator_along(w, form, options))


def _conditions(model: Model, witness: Witness) -> Iterator[AffineForm]:
    """Forms of which none is negative just where the witness is valid."""
    amounts: list[AffineForm] = []
    for amount in witness.amounts:
        own = AffineForm(amount.constant, dict(amount.probabilities))
        amounts.append(_combined([(own, ONE), *((amounts[i], c) for i, c in amount.amounts)]))
    loads: dict[int, list[AffineForm]] = defaultdict(list)
    shares: dict[int, list[AffineForm]] = {target: [] for target in witness.p}
    for rota in witness.rotas:
        is_joint = any(len(duty.audits) > 1 for duty in rota)
        for duty in rota:
            yield amounts[duty.amount]
            for auditor, targets in duty.audits:
                if not is_joint:
                    loads[auditor].append(amounts[duty.amount])
                for target in targets:
                    shares[target].append(amounts[duty.amount])
        yield _remainder(AffineForm(ONE, {}), (amounts[duty.amount] for duty in rota))
    for auditor, load in loads.items():
        yield _remainder(AffineForm(mpq(model.auditors[auditor].copies), {}), load)
    for target, own_shares in shares.items():  # more than p would do, as audits may be skipped
        missing = _remainder(AffineForm(mpq(0), {target: ONE}), own_shares)
        yield _combined([(missing, -ONE)])


def _remainder(whole: AffineForm, parts: Iterable[AffineForm]) -> AffineForm:
    return _combined([(whole, ONE), *((part, -ONE) for part in parts)])


def _combined(multiples: Iterable[tuple[AffineForm, mpq]]) -> AffineForm:
    constant = mpq(0)
    coefficients: dict[int, mpq] = defaultdict(mpq)
    for form, factor in multiples:
        constant += form.constant * factor
        for target, coefficient in form.coefficients.items():
            coefficients[target] += coefficient * factor
    return AffineForm(constant, {target: c for target, c in coefficients.items() if c})


def _numerator_along(
    w: RationalFunction, form: AffineForm, options: Mapping[int, Option]
) -> fmpz_poly:
    """The form at p = (U - w) / (x + delta) is (need - w * mass) / bottom."""
    need, mass, bottom = fmpq_poly([to_flint(form.constant)]), fmpq_poly(), fmpq_poly([1])
    for target, coefficient in form.coefficients.items():
        option = options[target]
        reach = fmpq_poly([to_flint(option.delta), 1])
        need = need * reach + bottom * to_flint(coefficient * option.U)
        mass = mass * reach + bottom * to_flint(coefficient)
        bottom *= reach
    numerator: fmpq_poly = need * w.bottom - mass * w.top
    return numerator.numer()
