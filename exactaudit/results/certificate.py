"""A proof as the JSON of docs/methods/certificates.md, and the commitment that such JSON states."""

from collections.abc import Callable
from functools import cache, reduce
from typing import Any, cast

from gmpy2 import lcm, mpq, mpz

from ..algebra.combinations import inverse_of, product_of, sum_of
from ..algebra.polynomials import Coefficients, RationalFunction, integers
from ..algebra.roots import Polynomial, Root
from ..curve.coverage import FeasibleCoverages
from ..curve.coverage.witness import Amount, Duty, Terms, Witness
from ..curve.envelope import Floors
from ..curve.floors import Floor, FloorFunction
from ..curve.inequalities import Inequality
from ..curve.points import Crossing, Point, Stationary
from ..model.documents import Document
from ..model.model import Model
from ..model.options import option_of
from .proof import (
    Commitment,
    FloorList,
    Proof,
    listed_floor,
    listed_inequality,
    named_floor,
)

FORMAT_1, FORMAT_2 = "exactaudit-certificate/1", "exactaudit-certificate/2"
FORMAT_3 = "exactaudit-certificate/3"
FORMAT_4 = "exactaudit-certificate/4"  # format 3 with subtrees and mirrors
GENERAL_FORMATS = FORMAT_3, FORMAT_4


def write_certificate(proof: Proof, witness: Witness) -> tuple[Document, list[Root]]:
    """The JSON form, and the roots in the order in which it lists them."""
    commitment, cover, floors = proof.commitment, proof.cover, FloorList()
    roots: dict[Root, int] = {}

    def reference(point: Point) -> int | str:
        return roots.setdefault(point, len(roots)) if isinstance(point, Root) else str(point)

    punishment = reference(commitment.punishment)
    steps = [
        {
            "rule": step.rule,
            "from": reference(step.start),
            "to": reference(step.end),
            "floor": floors.index(step.floor.inequality),
            "targets": step.targets,
        }
        for step in cover.steps
    ]
    no_fine: dict[int, list[int]] = {}
    for target, floor in cover.no_fine.items():
        if floor is not cover.floors.cap:
            no_fine.setdefault(floors.index(floor.inequality), []).append(target)
    shared = proof.value_polynomial
    certificate = {
        "format": FORMAT_2,
        "bits": cover.bits,
        "floors": floors.documents,  # which grows as the entries below refer to floors
        "points": [_point_on_floors(root, floors) for root in roots],
        "punishment": punishment,
        "floor": floors.index(commitment.floor.inequality),
        "last_floor": floors.index(cover.last_floor.inequality),
        "value_polynomial": None if shared is None else coefficient_texts(shared),
        "steps": steps,
        "spare": None if commitment.spare is None else str(commitment.spare),
        "no_fine": [{"floor": floor, "targets": targets} for floor, targets in no_fine.items()],
        **witness_document(witness, floors),
    }
    return certificate, list(roots)


def coefficient_texts(coefficients: Coefficients) -> list[str]:
    return [str(mpz(c)) for c in coefficients]


def point_document(root: Root) -> Document:
    """A root of a polynomial that is written out."""
    coefficients = coefficient_texts(cast(Polynomial, root.equation).coefficients)
    return {"interval": [str(root.low), str(root.high)], "polynomial": coefficients}


def _point_on_floors(root: Root, floors: FloorList) -> Document:
    """A stationary point or a crossing is stated by its floors, which is much shorter."""

    def reference(function: FloorFunction) -> int:
        return floors.index(cast(Inequality, function.source))

    equation, document = root.equation, {"interval": [str(root.low), str(root.high)]}
    if isinstance(equation, Stationary):
        return document | {"floor": reference(equation.floor), "stationary": equation.option.target}
    if isinstance(equation, Crossing):
        first, second = reference(equation.first), equation.second
        if second.is_straight:
            return document | {"floor": first, "meets": [str(second.intercept), str(second.slope)]}
        return document | {"floor": first, "crosses": reference(second)}
    return point_document(root)


def witness_document(witness: Witness, floors: FloorList) -> Document:
    return {
        "amounts": [_amount_document(amount) for amount in witness.amounts],
        "rotas": [[_duty_document(duty) for duty in rota] for rota in witness.rotas],
        "binding": [floors.index(inequality) for inequality in witness.binding],
    }


def _amount_document(amount: Amount) -> Document:
    return {
        "constant": str(amount.constant),
        "probabilities": [[target, str(c)] for target, c in amount.probabilities],
        "amounts": [[index, str(c)] for index, c in amount.amounts],
    }


def _duty_document(duty: Duty) -> Document:
    return {"amount": duty.amount, "audits": [[who, list(own)] for who, own in duty.audits]}


def read_commitment(
    model: Model, attacked: int | None, certificate: Document
) -> tuple[Commitment, Witness | None]:
    """The commitment and witness in an accepted certificate. Format 1 has no witness."""
    floors = Floors(model, certificate.get("ranking", ()))

    def floor(reference: int | str) -> Floor:
        if certificate["format"] == FORMAT_1:
            return named_floor(floors, reference)
        return listed_floor(floors, certificate["floors"][reference])

    reference, spare = certificate["punishment"], certificate.get("spare")
    point: Point
    if isinstance(reference, int):
        point = _read_root(model, certificate["points"][reference], floor)
    else:
        point = mpq(reference)
    stated = Commitment(
        point, floor(certificate["floor"]), attacked, None if spare is None else mpq(spare)
    )
    if certificate["format"] == FORMAT_1:
        return stated, None
    return stated, _read_witness(certificate, lambda index: floor(index).inequality)


def read_play(
    model: Model, certificate: Document
) -> tuple[Point, dict[int, RationalFunction], Witness]:
    """x, the coverage and its witness, from a certificate in format 3."""
    coverage = FeasibleCoverages(model)

    reference, denominator = certificate["punishment"], _polynomial(certificate["denominator"])
    x = (
        mpq(reference)
        if isinstance(reference, str)
        else _given_root(certificate["points"][reference])
    )

    @cache
    def shared(index: int) -> RationalFunction:
        return product_of(_polynomial(certificate["shared"][index]), inverse_of(denominator))

    def probability(numerator: Any) -> RationalFunction:
        if not isinstance(numerator, dict):
            return (_polynomial(numerator) / denominator).reduced()
        divisor = _polynomial(numerator["over"])
        terms = (
            product_of((_polynomial(f) / divisor).reduced(), shared(j))
            for j, f in numerator["terms"]
        )
        return reduce(sum_of, terms, _polynomial("0"))

    p = {target: probability(numerator) for target, numerator in certificate["coverage"]}
    listed = certificate["inequalities"]
    return x, p, _read_witness(certificate, lambda i: listed_inequality(coverage, listed[i]))


def _polynomial(formula: str | list[str]) -> RationalFunction:
    terms = list(map(mpq, formula if isinstance(formula, list) else [formula]))
    scale = lcm(*(term.denominator for term in terms))
    return RationalFunction(integers([t * scale for t in terms]), integers([scale]), integers)


def _read_witness(certificate: Document, inequality: Callable[[int], Inequality]) -> Witness:
    witness = Witness({}, mpq(0))
    witness.rotas = [[_read_duty(duty) for duty in rota] for rota in certificate["rotas"]]
    witness.amounts = _read_amounts(certificate["amounts"], witness.rotas)
    witness.binding = list(map(inequality, certificate["binding"]))
    return witness


def _given_root(point: Document) -> Root:
    given = tuple(int(mpq(c)) for c in point["polynomial"])
    low, high = map(mpq, point["interval"])
    return Root(Polynomial(given, irreducible=False), low, high)  # it was never checked for factors


def _read_root(model: Model, point: Document, floor: Callable[[int | str], Floor]) -> Point:
    if "polynomial" in point:
        return _given_root(point)
    low, high = map(mpq, point["interval"])
    first = floor(point["floor"]).function
    if "stationary" in point:
        return Root(Stationary(first, option_of(model, point["stationary"]), model.cost), low, high)
    if "meets" in point:
        intercept, slope = map(mpq, point["meets"])
        return Root(Crossing(first, FloorFunction(intercept, slope)), low, high)
    return Root(Crossing(first, floor(point["crosses"]).function), low, high)


def _read_amounts(stated: list[Document], rotas: list[list[Duty]]) -> list[Amount]:
    """An amount that no duty needs is read as 0: the checker may not have bounded its size."""
    amounts = [Amount(mpq(0), (), ())] * len(stated)
    needed = {duty.amount for rota in rotas for duty in rota}
    for index in reversed(range(len(stated))):
        if index in needed:
            amounts[index] = _read_amount(stated[index])
            needed.update(earlier for earlier, _ in amounts[index].amounts)
    return amounts


def _read_amount(amount: Document) -> Amount:
    def terms(key: str) -> Terms:
        return tuple((index, mpq(coefficient)) for index, coefficient in amount[key])

    return Amount(mpq(amount["constant"]), terms("probabilities"), terms("amounts"))


def _read_duty(duty: Document) -> Duty:
    return Duty(duty["amount"], tuple((auditor, tuple(own)) for auditor, own in duty["audits"]))
