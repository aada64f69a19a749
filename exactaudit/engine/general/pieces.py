"""One response along x, exactly: where it is possible, what it is worth, and the proof of both.

The program is solved at a rational x. The rows that are tight there give p, the multipliers and
the defender's utility as rational functions, which stay right until one changes its sign.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cmp_to_key
from typing import NamedTuple

from flint import fmpz_poly
from gmpy2 import mpq

from ...algebra.combinations import Combination
from ...algebra.number import FIRST_BITS, enclosure
from ...algebra.points import bounds_of, compare_points, function_at, sign_at_point
from ...algebra.polynomials import RationalFunction
from ...algebra.roots import Root
from ...curve.arcs import Arc
from ...curve.coverage.witness import Witness
from ...curve.inequalities import Inequality
from ...curve.partition import Neighbourhood, partition
from ...curve.points import Point
from ...model.options import cost_at
from .formulas import common_denominator, numerator_over
from .germs import Germ, function_of
from .programs import Program, Programs, RowName, Utilities
from .simplex import CONSTANT, ONE, ZERO, Form, Number, Simplex, value_of


class Duals(NamedTuple):
    """Multipliers y >= 0 for rows g, by (G5.5) and (G5.6) of docs/methods/certificates-general.md.

    The certificate has them times `common`. With a `utility` top / bottom, they then show
    scale * (bottom * f - top) + sum(y * g) <= 0. With none, they show sum(y * g) <= -scale. Either
    is a proof wherever `scale` is above 0.
    """

    y: dict[RowName, RationalFunction]
    common: fmpz_poly
    scale: fmpz_poly
    utility: RationalFunction | None


@dataclass(frozen=True, eq=False)
class Piece:
    """One point, or the open interval between two. The utility is monotone on it."""

    start: Point
    end: Point
    duals: Duals
    arc: Arc | None  # None where the response is impossible, or is known to be no optimum


def pieces_of(program: Program, low: mpq, high: mpq) -> list[Piece]:
    """Points and intervals in turn, from the point `low` to the point `high`."""
    if low == high:
        return [_solved_at(program, low)]
    intervals = list(_intervals(program, low, high))
    pieces = [_end_of(program, low, intervals[:1])]
    for index, interval in enumerate(intervals):
        pieces += [interval, _end_of(program, interval.end, intervals[index : index + 2])]
    return pieces


def _intervals(program: Program, low: mpq, high: mpq) -> Iterator[Piece]:
    known: dict[tuple[frozenset[int], int | None], _Formulas] = {}

    def examine(around: Neighbourhood) -> tuple[mpq, _Formulas]:
        x = around.x
        at_x = program.solved(program.programs.utilities_at(x))
        basis = frozenset(at_x.tight), at_x.violated
        if basis not in known:
            simplex = program.simplex(_utilities_near(program.programs, x))
            simplex.make_tight(at_x.tight)
            simplex.violated = at_x.violated
            known[basis] = _Formulas(program, simplex, x)
        formulas = known[basis]
        for polynomial in formulas.deciding_polynomials(at_x, around):
            around.keep_sign(polynomial)
        return x, formulas  # x keeps apart two sides of a root, which need a proof each

    for start, end, (x, formulas) in partition(low, high, examine):
        yield formulas.piece(start, end, x)


def _end_of(program: Program, point: Point, neighbours: list[Piece]) -> Piece:
    """The value can jump up at a point, but only where no neighbour's proof reaches it."""
    for each in neighbours:
        if sign_at_point(each.duals.scale, point) > 0:
            return Piece(point, point, each.duals, each.arc and arc_at(each.arc, point))
    return _solved_at(program, point)


def _solved_at(program: Program, point: Point) -> Piece:
    programs = program.programs
    if isinstance(point, Root):
        utilities = _utilities_near(programs, point)
        simplex = program.solved(utilities, lambda p: _overloading(programs, p, point))
    else:
        simplex = program.solved(programs.utilities_at(point))
    return piece_of(program, simplex, point)


def piece_of(program: Program, simplex: Simplex, point: Point) -> Piece:
    """The one point at which the simplex has been optimised."""
    return _Formulas(program, simplex, point).piece(point, point, point)


def _utilities_near(programs: Programs, point: Point) -> Utilities:
    return Utilities(programs.model, programs.attackers, Germ.variable(point))


class _Formulas:
    """What one optimal or contradictory set of tight rows gives, as functions of x."""

    def __init__(self, program: Program, simplex: Simplex, point: Point) -> None:
        self._program, self._simplex = program, simplex
        self._values = simplex.values() if simplex.violated is None else {}
        if simplex.violated is None:
            y = simplex.duals()
            bound = simplex.value + -cost_at(program.programs.model, Germ.variable(point))
        else:
            y, bound = simplex.contradiction(simplex.violated)
        self._y = {row: function_of(multiplier) for row, multiplier in y.items()}
        self._bound = function_of(bound)

    def deciding_polynomials(self, at_x: Simplex, around: Neighbourhood) -> Iterator[fmpz_poly]:
        """The formulas hold while none of these changes the sign that it has at this x."""
        functions = [self._bound, *self._y.values()]
        if at_x.violated is None:
            functions[0] = RationalFunction(
                self._bound.stationary(), self._bound.bottom, self._bound.ring
            )
            loose = [form for row, form in enumerate(self._simplex.rows) if row not in at_x.tight]
            programs = self._program.programs
            if programs.model.auditors:
                loose += _staffing_rows(programs, programs.coverage.witness(at_x.coverage()))
            functions += [function_of(value_of(form, self._values)) for form in loose]
        low, high = bounds_of(around.start, FIRST_BITS)[0], bounds_of(around.end, FIRST_BITS)[1]
        seen: set[object] = set()
        for function in functions:
            polynomials = []
            if isinstance(function, Combination):
                longs = [long for long in function.terms if long and long not in seen]
                polynomials += [long.function.bottom for long in longs]
                seen.update(longs)
            if not isinstance(function, Combination) or not function.sign_over(low, high):
                polynomials += [function.top, function.bottom]
            for polynomial in polynomials:
                if (key := tuple(polynomial.coeffs())) not in seen:
                    seen.add(key)
                    yield polynomial

    def piece(self, start: Point, end: Point, inside: Point) -> Piece:
        program, bound = self._program, self._bound
        named = ((program.name(row), y) for row, y in self._y.items())
        y = {name: y for name, y in named if name is not None}
        common = common_denominator(self._y.values(), inside, start, bound.bottom)
        if self._simplex.violated is not None or program.response is None:
            return Piece(start, end, Duals(y, common, -numerator_over(bound, common), None), None)
        bottom = bound.bottom * sign_at_point(bound.bottom, inside)
        utility = RationalFunction(numerator_over(bound, bottom), bottom, bound.ring)
        targets = range(program.programs.targets)
        coverage = {t: function_of(self._values[t]) for t in targets if self._values.get(t)}
        arc = Arc(start, end, program.response, utility, coverage)
        arc = arc_at(arc, start) if start is end else arc
        return Piece(start, end, Duals(y, common, common // bottom, utility), arc)


def arc_at(arc: Arc, point: Point) -> Arc:
    """One point of an arc, as an arc."""
    audited = {target: p for target, p in arc.coverage.items() if function_at(p, point)}
    return Arc(point, point, arc.response, arc.utility, audited)


def joined(arcs: list[Arc]) -> list[Arc]:
    """From left to right, with each run of like formulas as one arc.

    Where arcs overlap they must be worth the same, and the earlier one is kept.
    An arc of one point is left out where a neighbour is worth as much.
    """

    def order(first: Arc, second: Arc) -> int:
        return compare_points(first.start, second.start) or compare_points(first.end, second.end)

    found: list[Arc] = []
    for arc in sorted(arcs, key=cmp_to_key(order)):
        if found and compare_points(arc.start, found[-1].end) < 0:
            if compare_points(arc.end, found[-1].end) <= 0:
                continue
            arc = replace(arc, start=found[-1].end)
        if found and not compare_points(x := found[-1].end, arc.start):
            arc = replace(arc, start=x, end=x if arc.is_point else arc.end)
            if arc.is_point and arc.utility_at(x) <= found[-1].utility_at(x):
                continue
            if found[-1].is_point and found[-1].utility_at(x) <= arc.utility_at(x):
                found.pop()
        if found and found[-1].end is arc.start and _have_like_formulas(found[-1], arc):
            arc = replace(arc, start=found.pop().start)
        found.append(arc)
    return found


def _have_like_formulas(first: Arc, second: Arc) -> bool:
    if first.response != second.response or first.coverage.keys() != second.coverage.keys():
        return False
    return all((p - second.coverage[t]).top.is_zero() for t, p in first.coverage.items())


def _staffing_rows(programs: Programs, witness: Witness) -> list[Form]:
    """While none of these is negative, the auditors can realise the coverage."""
    return [
        {CONSTANT: condition.constant, **dict(condition.probabilities)}
        for condition in witness.conditions(programs.model.auditors)
    ]


def rounded_down(coverage: Mapping[int, RationalFunction], point: Root, bits: int) -> Form:
    """Each p, less than 2**-bits too low."""
    unit, near = 1 << bits + 1, {}
    for target, p in coverage.items():
        low, _ = enclosure(function_at(p, point), bits + 64).ends()
        near[target] = max(mpq(low * unit // 1, unit), ZERO)
    return near


def _overloading(programs: Programs, p: Form, point: Root) -> Inequality | None:
    """At an irrational point. What a lower coverage breaks, p breaks too."""
    audited: dict[int, Number] = {target: chance for target, chance in p.items() if chance > 0}
    functions, bits = {t: function_of(chance) for t, chance in audited.items()}, FIRST_BITS
    while True:
        near = rounded_down(functions, point, 2 * bits)
        if broken := programs.coverage.violated(near):
            return broken
        rows = _staffing_rows(programs, programs.coverage.witness(near, mpq(1, 1 << bits)))
        values = {CONSTANT: ONE, **audited}
        if all(near.values()) and not any(value_of(row, values) < 0 for row in rows):
            return None
        bits *= 2
