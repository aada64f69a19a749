"""A response whose worth falls away from one end of a cell, such as x = 0.

Arcs would be rational functions whose degree grows with the targets. They are not needed here. Let
the exact multipliers at that end run straight to those at the other, and add the rows p <= 1 as
(G5.3) does. The bound is then a polynomial which meets the worth at that end. If it is monotone,
it is a proof by (G5.5) of docs/methods/certificates-general.md.
"""

from typing import cast

from flint import fmpq_poly, fmpz, fmpz_poly
from gmpy2 import mpfr, mpq

from ...algebra.points import roots_between
from ...algebra.polynomials import RationalFunction, integers, to_flint
from .pieces import Duals, Piece, piece_of
from .programs import Program, RowName
from .simplex import CONSTANT, ZERO, Form, Simplex, add_multiple

MULTIPLIER_BITS = 40  # at the far end, where any multipliers will do


def shortened(number: mpq) -> mpq:
    return mpq(mpfr(number, MULTIPLIER_BITS))


def falling_pieces(program: Program, peak: mpq, foot: mpq) -> list[Piece] | None:
    """From left to right, of which only that at the `peak` has an arc. None if nothing is shown."""
    programs, targets = program.programs, program.programs.targets
    utilities = [programs.utilities_at(x) for x in (peak, foot)]
    near, far = map(program.solved, utilities)
    if near.violated is not None or far.violated is not None:
        return None
    near.rows += programs.limit_rows[len(near.rows) - program.first_limit_row :]
    first = {row: y for row, y in near.duals().items() if row >= 2 * targets}
    last = {row: shortened(y) for row, y in far.duals().items() if row >= 2 * targets}
    goals = [program.goal(each) for each in utilities]
    sums = [
        _sum(goals[0], near, first),
        _sum(_sum(goals[1], far, first), near, last),
        _sum(goals[1], far, last),
    ]
    add_multiple(sums[1], mpq(1), goals[0])

    share = fmpq_poly([-to_flint(peak), 1]) / to_flint(foot - peak)
    straight, curved = (1 - share, share), ((1 - share) ** 2, share * (1 - share), share**2)

    def along(basis: tuple[fmpq_poly, ...], values: list[mpq]) -> fmpq_poly:
        terms = zip(basis, values, strict=True)
        return sum((each * to_flint(value) for each, value in terms if value), fmpq_poly())

    y = {row: along(straight, [first.get(row, ZERO), last.get(row, ZERO)]) for row in first | last}
    bound = along(curved, [each.get(CONSTANT, ZERO) for each in sums])
    for target in range(targets):
        left_over = [max(each.get(target, ZERO), ZERO) for each in sums]
        if any(left_over):
            left_over[1:] = map(_rounded_up, left_over[1:])
            y[targets + target] = along(curved, left_over)
            bound += y[targets + target]
    bound -= fmpq_poly([0, *map(to_flint, programs.model.cost)])
    low, high = sorted((peak, foot))
    if bound(to_flint(foot)) >= bound(to_flint(peak)):
        return None
    if roots_between(bound.derivative().numer(), low, high, factor=False):
        return None

    scale = fmpz(1)
    for multiplier in y.values():
        scale = scale.lcm(multiplier.denom())
    scale //= scale.gcd(bound.denom())
    named = {cast(RowName, program.name(row)): _function(each) for row, each in y.items()}
    duals = Duals(named, fmpz_poly([scale * bound.denom()]), fmpz_poly([scale]), _function(bound))
    top = Piece(peak, peak, duals, piece_of(program, near, peak).arc)
    pieces = [top, Piece(low, high, duals, None), Piece(foot, foot, duals, None)]
    return pieces if peak < foot else pieces[::-1]


def _function(polynomial: fmpq_poly) -> RationalFunction:
    return RationalFunction(polynomial.numer(), fmpz_poly([polynomial.denom()]), integers)


def _sum(goal: Form, simplex: Simplex, y: Form) -> Form:
    total = dict(goal)
    for row, multiplier in y.items():
        add_multiple(total, multiplier, simplex.rows[row])
    return total


def _rounded_up(number: mpq) -> mpq:
    return shortened(number * (1 + mpq(4, 1 << MULTIPLIER_BITS)))
