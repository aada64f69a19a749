import dataclasses
import pickle
from decimal import Decimal
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
import sympy

from exactaudit import Game, InputError, Target, load, solve

from ..known import game_from

TENTHS = [0.1, "0.1", "1/10", "1e-1", "10%", Fraction(1, 10), Decimal("0.1"), gmpy2.mpq(1, 10)]
TENTHS += [
    sympy.Rational(1, 10),
    sympy.Float("0.1"),
    np.float64(0.1),
    np.float32(0.1),
    gmpy2.mpfr("0.1"),
]


@pytest.mark.parametrize("tenth", TENTHS, ids=repr)
def test_every_kind_of_number_is_read_exactly(tenth):
    game = Game([Target(np.int64(1), tenth, gmpy2.mpz(0), sympy.Integer(1))], cost=tenth)
    assert game.targets[0].defender_unaudited == game.cost[0] == Fraction(1, 10)


@pytest.mark.parametrize(
    "bad", [True, None, float("nan"), 1j, sympy.sqrt(2), "1+1", [1], sympy.oo], ids=repr
)
def test_what_is_no_rational_number_is_refused(bad):
    with pytest.raises(InputError, match="defender_audited"):
        Target(bad, 0, 0, 1)


def test_games_and_solutions_are_immutable_hashable_and_picklable():
    game = load("hospital")
    solution = solve(game)
    for thing, field in ((game, "cost"), (game.targets[0], "name"), (solution, "attacked")):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(thing, field, None)
        assert {pickle.loads(pickle.dumps(thing))} == {thing}
    with pytest.raises(TypeError):
        solution.probabilities["Billing"] = 1
    solution.certificate["steps"].clear()
    assert solution.certificate["steps"]


def test_a_negative_delta_names_the_target_and_both_payoffs():
    with pytest.raises(
        InputError, match=r"'t2'.*attacker_unaudited = 0 .* attacker_audited = 3"
    ) as caught:
        game_from("1 0 0 1", "1 0 3 0", cost=1)
    assert "swapped" not in str(caught.value)
    with pytest.raises(InputError, match="look swapped"):
        game_from("-1 0 0 1", "-2 -1 0 1", cost=1)
    with pytest.raises(InputError, match=r"defender; if these are losses.*negative numbers$"):
        game_from("0 1 0 1", "0 2 0 1", cost=1)


@pytest.mark.parametrize(
    "setting",
    [
        {"cost": None},
        {"cost": []},
        {"resources": 0},
        {"resources": 1.5},
        {"max_punishment": -1},
        {"dummy_target": "no"},
    ],
)
def test_bad_settings_are_named(setting):
    with pytest.raises(InputError, match=next(iter(setting))):
        game_from("1 0 0 1", **{"cost": 1} | setting)
