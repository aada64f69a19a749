"""The floors and the formulas of the proofs, in each kind of arithmetic."""

import random
from fractions import Fraction

import pytest
import sympy
from gmpy2 import mpq

from exactaudit.checker.arithmetic import evaluate
from exactaudit.checker.floors import Floor, Views
from exactaudit.checker.game_reading import read_game
from exactaudit.checker.inequalities import Inequality

from .forging import game_of

FIELD, X = sympy.field("x", sympy.QQ)


def constant(value):
    return FIELD(sympy.QQ(int(value.numerator), int(value.denominator)))


def value_at(function, x):
    point = sympy.QQ(int(x.numerator), int(x.denominator))
    found = function.numer(point) / function.denom(point)
    return mpq(int(found.numerator), int(found.denominator))


def random_case(source):
    def fraction(low, high):
        return Fraction(source.randint(low, high), source.choice([1, 3, 7]))

    lures = [fraction(-3, 3) for _ in range(source.randint(1, 5))]
    rows = [f"{fraction(1, 9)} {-fraction(0, 3)} {lure - fraction(0, 2)} {lure}" for lure in lures]
    cost = [str(fraction(-5, 5)) for _ in range(source.randint(1, 4))]
    game = read_game(game_of(*rows, cost=cost))
    alpha = {target: mpq(fraction(1, 4)) for target in range(len(rows))}
    beta = mpq(fraction(0, 3))
    floor = Floor(game, Inequality("auditors", alpha, beta), horizontal=source.random() >= 0.6)
    shares = {t: constant(alpha[t]) / (X + constant(game.options[t].delta)) for t in alpha}
    need = sum(constant(game.options[t].U) * share for t, share in shares.items()) - constant(beta)
    return game, floor, need / sum(shares.values())


@pytest.mark.parametrize("seed", range(30))
def test_each_view_agrees_with_the_definitions(seed):
    source = random.Random(seed)
    game, floor, w = random_case(source)
    option, views = game.options[0], Views(game)
    U, delta, B, delta_D = map(constant, option)
    cost = sum(constant(c) * X**power for power, c in enumerate(game.cost, 1))
    phi = B + delta_D * (U - w) / (X + delta) - cost
    formulas = [
        (lambda at: at.w(floor), w),
        (lambda at: at.w_derivative(floor, 1), w.diff(X)),
        (lambda at: at.phi(option, floor), phi),
        (lambda at: at.H(option, floor), phi.diff(X) * (X + delta) ** 2),
        (lambda at: at.w_derivative(floor, 2), w.diff(X).diff(X)),
        (lambda at: at.kappa(option, floor), (phi * (X + delta)).diff(X).diff(X)),
    ]
    low = mpq(source.randint(1, 9), 7)
    for formula, truth in formulas:
        exact = value_at(truth, low)
        assert formula(views.exact(low)) == exact
        function = formula(views.symbolic)
        assert evaluate(function.top, low) == exact * evaluate(function.bottom, low)
        for width, bits in ((0, 16), (0, 17), (0, 90), (mpq(1, 99), 16), (2, 30)):
            found = formula(views.over[low, low + width, bits])
            for x in (low, low + width * mpq(1, 3), low + width):
                assert found.lower <= value_at(truth, x) <= found.upper
            assert bits < 90 or found.upper - found.lower < mpq(1, 2**60)
    assert floor.function.exact(mpq(0), 1) == [value_at(f, mpq(0)) for f in (w, w.diff(X))]
