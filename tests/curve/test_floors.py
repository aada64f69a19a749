"""Floors, their enclosures and their special points, against the formulas written out in SymPy."""

import random

import pytest
import sympy
import z3
from gmpy2 import mpq

from exactaudit.algebra.polynomials import integers, value_at
from exactaudit.curve.envelope import (
    Envelope,
    Floors,
    exact_envelope,
    spare_coverages,
    undeterred_targets,
)
from exactaudit.curve.floors import FloorFunction, FloorMember, sum_along
from exactaudit.curve.points import Crossing, Stationary
from exactaudit.model.options import Option
from exactaudit.tools.game import model_of

from .. import office_oracle
from ..known import game_from
from ..random_offices import random_office

x = sympy.Symbol("x")
AT = mpq(3, 7)


def symbolic(value):
    return sympy.Rational(int(value.numerator), int(value.denominator))


def at(formula, point=AT):
    return mpq(str(formula.subs(x, symbolic(point))))


def random_members(draw):
    """Equal deltas are common."""
    return [
        FloorMember(
            mpq(draw.randint(1, 4), 3), mpq(draw.randint(-5, 9), 4), mpq(draw.randint(1, 3), 2)
        )
        for _ in range(draw.randint(1, 5))
    ]


def random_floor(draw):
    members, beta = random_members(draw), mpq(draw.randint(1, 5), 2)
    need = sum(symbolic(a * U) / (x + symbolic(delta)) for a, U, delta in members)
    mass = sum(symbolic(a) / (x + symbolic(delta)) for a, _, delta in members)
    return FloorFunction.of(members, beta), (need - symbolic(beta)) / mass, members, beta


def quotient_at(function, point=AT):
    return value_at(function.top, point) / value_at(function.bottom, point)


def holds(interval, value):
    low, high = interval.ends()
    return low <= value <= high


@pytest.mark.parametrize("seed", range(20))
def test_each_form_of_a_floor_has_its_value(seed):
    floor, w, members, beta = random_floor(random.Random(seed))
    level, slope = at(w), at(w.diff(x))
    assert floor.jet(AT) == (level, slope)
    assert quotient_at(floor.rational_function(integers)) == floor.level(AT) == level
    around_level, around_slope = floor.enclose_jet(AT, 40)
    assert holds(around_level, level) and holds(around_slope, slope)
    assert max(around_level.rad, around_slope.rad) < 2**20
    end = AT + mpq(1, 1000)
    assert all(holds(floor.enclose(AT, end, 40), at(w, point)) for point in (AT, end))
    assert quotient_at(sum_along(members, floor.rational_function(integers))) == beta


def test_at_no_fine_a_floor_is_its_limit():
    floor = FloorFunction.of(
        [FloorMember(*map(mpq, row)) for row in ((1, 2, 0), (1, 3, 2))], mpq(1)
    )
    w = sympy.cancel((2 / x + 3 / (x + 2) - 1) / (1 / x + 1 / (x + 2)))
    assert floor.jet(mpq(0)) == (at(w, mpq(0)), at(w.diff(x), mpq(0)))


@pytest.mark.parametrize("seed", range(8))
def test_the_equations_of_a_peak_and_of_a_crossing(seed):
    draw = random.Random(seed)
    (floor, w, members, _), (other, v, _, _) = random_floor(draw), random_floor(draw)
    _, U, delta = members[0]
    reach = x + symbolic(delta)
    utility = 3 * (symbolic(U) - w) / reach - x / 5 - x**2
    peak = Stationary(floor, Option(0, U, delta, mpq(-1), mpq(3)), (mpq(1, 5), mpq(1)))
    for equation, formula in ((peak, utility.diff(x) * reach**2), (Crossing(floor, other), w - v)):
        assert equation.exact(AT) == at(formula) and holds(equation.enclose(AT, 40), at(formula))
        ours = sympy.Poly(list(map(int, equation.polynomial(integers).coeffs()))[::-1], x)
        lowest_terms = sympy.QQ.frac_field(x).from_sympy(formula / reach**2)
        assert ours.rem(sympy.Poly(lowest_terms.numer.as_expr(), x)).is_zero
        assert ours.degree() <= equation.degree


def lottery_of(game):
    p, constraints = office_oracle.coverage_constraints(game)
    lottery = z3.Solver()
    lottery.add(*constraints)
    return p, lottery


def real(value):
    return z3.RealVal(str(value))


def gains(game, p, fine):
    return [
        real(t.attacker_unaudited) - q * real(fine + t.attacker_unaudited - t.attacker_audited)
        for t, q in zip(model_of(game).payoffs, p, strict=True)
    ] + [real(0)] * game.dummy_target


@pytest.mark.parametrize("seed", range(40))
def test_the_highest_floor_is_the_least_level_that_a_lottery_attains(seed):
    game = random_office(seed, most_targets=6)
    floors, (p, lottery) = Floors(model_of(game)), lottery_of(game)
    exact, in_floats = exact_envelope(floors), Envelope(floors, float, 1e-12)
    for fine in (mpq(0), mpq(2), AT):  # more targets need audits at the second than at the first
        depth, floor = exact.highest(fine)
        level = floors.top - depth
        assert floor.function.level(fine) == level
        assert lottery.check(*(gain <= real(level) for gain in gains(game, p, fine))) == z3.sat
        assert lottery.check(*(gain < real(level) for gain in gains(game, p, fine))) == z3.unsat
        assert in_floats.highest(float(fine)).depth == pytest.approx(float(depth), abs=1e-9)


@pytest.mark.parametrize(
    ("settings", "spare", "limit"),
    [
        ({}, "1/2", "resources"),
        ({"resources": 2}, "1", "certainty"),
        ({"resources": 2, "budget": "3/4"}, "1/4", "budget"),
    ],
)
def test_an_undeterred_target_takes_what_the_tightest_limit_leaves(settings, spare, limit):
    """To hold t2 to t1's payoff of 1 takes p = 1/2."""
    floors = Floors(model_of(game_from("5 0 1 1", "0 -9 0 2", cost=9, **settings)))
    assert undeterred_targets(floors) == [0]
    p, floor = spare_coverages(floors, [0])[0]
    assert (p, floor.inequality.limit) == (mpq(spare), limit)
