"""A certificate as the solvers build it, and its translation to and from JSON."""

from typing import Any, NamedTuple, cast

from gmpy2 import mpq, mpz

from ..algebra.polynomials import Coefficients
from ..algebra.roots import Polynomial, Root
from ..checker.certificate import FORMAT
from ..curve.floors import Budget, FloorName, Floors, Line
from ..curve.points import Crossing, Point, Stationary
from ..model.model import Model
from ..model.options import option_of


class Step(NamedTuple):
    rule: str
    start: Point
    end: Point
    floor: FloorName
    targets: list[int | None]


class Proof(NamedTuple):
    """A strategy, and the steps which show that nothing beats it."""

    floors: Floors
    punishment: Point
    floor: FloorName
    attacked: int | None
    last_floor: FloorName
    steps: list[Step]  # in an order that takes each target from 0 to max_punishment
    value_polynomial: Coefficients | None
    bits: int


def write_certificate(proof: Proof) -> tuple[dict[str, Any], list[Root]]:
    """The JSON form, and the roots in the order in which it lists them."""
    roots: dict[Root, int] = {}

    def reference(point: Point) -> int | str:
        return roots.setdefault(point, len(roots)) if isinstance(point, Root) else str(point)

    punishment = reference(proof.punishment)
    steps = [
        {
            "rule": rule,
            "from": reference(start),
            "to": reference(end),
            "floor": floor,
            "targets": ts,
        }
        for rule, start, end, floor, ts in proof.steps
    ]
    shared = proof.value_polynomial
    document = {
        "format": FORMAT,
        "bits": proof.bits,
        "ranking": list(proof.floors.ranking),
        "points": [_definition(root) for root in roots],
        "punishment": punishment,
        "floor": proof.floor,
        "last_floor": proof.last_floor,
        "value_polynomial": None if shared is None else coefficient_texts(shared),
        "steps": steps,
    }
    return document, list(roots)


def coefficient_texts(coefficients: Coefficients) -> list[str]:
    return [str(mpz(c)) for c in coefficients]


def _definition(root: Root) -> dict[str, Any]:
    equation, interval = root.equation, {"interval": [str(root.low), str(root.high)]}
    if isinstance(equation, Stationary):
        return interval | {"floor": equation.floor.name, "stationary": equation.choice.target}
    if isinstance(equation, Crossing):
        line = [str(equation.line.intercept), str(equation.line.slope)]
        return interval | {"floor": equation.floor.name, "meets": line}
    return interval | {"polynomial": coefficient_texts(cast(Polynomial, equation).coefficients)}


def read_punishment(model: Model, floors: Floors, certificate: dict[str, Any]) -> Point:
    """The punishment of a certificate that the checker has accepted."""
    reference = certificate["punishment"]
    if not isinstance(reference, int):
        return mpq(reference)
    point = certificate["points"][reference]
    low, high = map(mpq, point["interval"])
    if "polynomial" in point:
        given = tuple(int(mpq(c)) for c in point["polynomial"])
        return Root(Polynomial(given, irreducible=False), low, high)  # the checker cannot tell
    floor = floors[point["floor"]]
    if "meets" in point:
        intercept, slope = map(mpq, point["meets"])
        return Root(Crossing(cast(Budget, floor), Line(intercept, slope)), low, high)
    return Root(Stationary(floor, option_of(model, point["stationary"]), model.cost), low, high)
