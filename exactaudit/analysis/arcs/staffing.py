"""How far along a floor the auditors can keep to one plan of who does what.

Another bottleneck may rise above a floor and sink again, so its being highest at two points shows
nothing between them. A witness does: its amounts are affine in p, and wherever they meet its
conditions, the coverage is realised.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from ...algebra.interval import Interval
from ...algebra.number import FIRST_BITS
from ...algebra.polynomials import RationalFunction, integers, to_flint
from ...curve.coverage import Coverage
from ...curve.coverage.witness import Witness
from ...curve.floors import FloorFunction
from ...errors import CheckError
from ...model.model import Model
from ...model.options import Option, tight_probability
from .cells import Cell
from .partition import Neighbourhood

ONE = mpq(1)


class AffineForm(NamedTuple):
    """constant + sum(coefficient * p), with a coefficient that is not 0 for each stated target."""

    constant: mpq
    coefficients: dict[int, mpq]


def keep_staffed(
    around: Neighbourhood, coverage: Coverage, floor: FloorFunction, audited: Sequence[Option]
) -> None:
    """Shrink the neighbourhood until the witness for x serves all of it."""
    level, w = floor.level(around.x), floor.rational_function(integers)
    options = {option.target: option for option in audited if option.target is not None}
    p = {t: tight_probability(each.U, each.delta, around.x, level) for t, each in options.items()}
    cell = Cell.between(around.start, around.end, floor)
    ranges = {
        target: Interval.spanning(*cell.probability_range(option), FIRST_BITS)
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
