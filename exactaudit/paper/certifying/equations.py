"""An irrational optimum as a root of the function that makes it one.

The checker then knows, with no algebra, that the trend is zero there or that two floors meet.
"""

from collections.abc import Iterator

from gmpy2 import mpq

from ...algebra.number import enclosure
from ...algebra.polynomials import descartes_bound, integers
from ...algebra.roots import Root
from ...curve.envelope import Floors
from ...curve.floors import FloorFunction
from ...curve.points import Crossing, Point, Stationary, level_at
from ...model.options import option_of
from ...results.floor_references import named_floor
from ..algorithms import Answer


def redefined(floors: Floors, winner: Answer) -> Point:
    """The winner's x. If it is no simple root of such a function, it keeps its polynomial."""
    x = winner.x
    if not isinstance(x, Root):
        return x
    minimal = integers(x.minimal_polynomial)
    for equation in _equations(floors, winner):
        polynomial = equation.polynomial(integers)
        is_root = polynomial.gcd(minimal).degree() > 0
        if is_root and descartes_bound(polynomial, x.low, x.high) == 1:
            return Root(equation, x.low, x.high)
    return x


def _equations(floors: Floors, winner: Answer) -> Iterator[Crossing | Stationary]:
    model = floors.model
    U = [each.attacker_unaudited for each in model.payoffs]
    if winner.attacked is None:
        tempting = floors.prefix("resources", sum(each > 0 for each in U))
        yield Crossing(tempting.function, FloorFunction(mpq(0)))
        return
    floor = named_floor(floors, winner.floor).function
    if not floor.is_straight:
        low, high = enclosure(level_at(winner.x, floor)).ends()
        levels = sorted(level for level in {*U, mpq(0)} if low <= level <= high)
        yield from (Crossing(floor, FloorFunction(level)) for level in levels)
    yield Stationary(floor, option_of(model, winner.attacked), model.cost)
