"""Games whose numbers are polynomials in named parameters."""

import json
import pickle
from fractions import Fraction

import pytest
import sympy

from exactaudit import Attacker, Game, InputError, Target, solve


def target(name, loss, gain, **more):
    payoffs = {"defender_audited": 0, "defender_unaudited": loss}
    return {"name": name, **payoffs, "attacker_audited": 0, "attacker_unaudited": gain, **more}


def game_in(q, r, **more):
    """Every kind of number holds q or r, which are numbers or SymPy symbols."""
    own = {"name": "B", "attacker_unaudited": 3 + q * r}
    return Game(
        [target("A", -2 * q, 1 + q**2, effort=4 * q), target("B", -1, 2)],
        cost=[r / 5, q - Fraction(1, 4)],
        max_punishment=2 * r,
        budget=1 - q,
        fine_rate={"B": 2 * r},
        revenue=r - Fraction(1, 2),
        audit_cost=q / 10,
        attackers=[{"name": "Clerk", "weight": 1 - q}, {"name": "Chief", "targets": ["A", own]}],
        **more,
    )


Q, R = sympy.symbols("q r")
GAME = game_in(Q, R, parameters={Q: "1/4", "r": 0.5})  # where several numbers are the default


def test_a_game_is_that_at_its_values():
    assert GAME.parameters == {"q": Fraction(1, 4), "r": Fraction(1, 2)}
    plain = game_in(Fraction(1, 4), Fraction(1, 2))
    assert GAME != plain == GAME.replace(parameters=None) == solve(GAME).game
    other = GAME.replace(parameters={"q": "2/3"}).replace(parameters={"r": 3})
    assert other.replace(parameters=None) == game_in(Fraction(2, 3), Fraction(3))


@pytest.mark.parametrize(
    "copy",
    [
        lambda game: pickle.loads(pickle.dumps(game)),
        lambda game: eval(repr(game)),
        lambda game: Game(**json.loads(game.to_json())),
    ],
)
def test_a_copy_keeps_the_formulas(copy):
    assert copy(GAME) == GAME and hash(copy(GAME)) == hash(GAME)
    moved = copy(GAME).replace(parameters={"q": 1, "r": 2}).replace(parameters=None)
    assert moved == game_in(Fraction(1), Fraction(2))


def test_a_change_keeps_the_other_formulas():
    changed = GAME.replace(budget=3).replace_target("B", attacker_unaudited="8*q", revenue="q")
    changed = changed.replace_attacker("Chief", weight="q").replace(parameters={"q": "1/2", "r": 2})
    assert (changed.budget, changed.targets[1].attacker_unaudited) == (3, 4)
    assert changed.revenue == {"A": Fraction(3, 2), "B": Fraction(1, 2)}
    assert [attacker.weight for attacker in changed.attackers] == [Fraction(1, 2)] * 2
    plain = Game([Target(0, -1, 0, 1)], cost=1)
    assert plain.replace(cost="2*a", parameters={"a": 3}).cost == (6,)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-lambda^2", -9),
        ("2^-1*lambda", Fraction(3, 2)),
        ("2^3^0 + 010", 12),
        ("0.1*lambda - 1e-1 + 50%", Fraction(7, 10)),
        ("(1 \u2212 lambda)**2/8", Fraction(1, 2)),
        ("1/2/lambda^0", Fraction(1, 2)),
    ],
)
def test_expressions_are_read_as_in_a_paper(text, value):
    assert Game([Target(0, -1, 0, 1)], cost=text, parameters={"lambda": 3}).cost == (value,)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 - p", "'p' is no parameter"),
        ("x", "'x' is no parameter"),
        ("1/q", "divides"),
        ("q^-1", "divides"),
        ("q/(q - q)", "zero"),
        ("sqrt(q)", "polynomial"),
        ("q^(1/2)", "whole"),
        ("2^q", "whole"),
        ("9^9^9^9", "limit"),
        ("((((9^16)^16)^16)^16)^16", "limit"),
        ("(q^9)^2", "limit"),
        ("q+" * 600 + "q", "limit"),
        ("(" * 400 + "q" + ")" * 400, "bracket"),
        ("2q", "operator"),
        ("q(1 - q)", "operator"),
        ("(1 - q)(1 + q)", "operator"),
        ("(1 - q", "bracket"),
        ("__import__('os')", "none of"),
        ("q.real", "none of"),
    ],
)
def test_a_bad_expression_is_refused_with_its_place(text, cause):
    with pytest.raises(InputError, match=f"target 2, attacker_unaudited: .*{cause}"):
        Game([target("A", -1, 1), target("B", -1, text)], cost=1, parameters={"q": 1})


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"parameters": {"x": 1}}, "punishment"),
        ({"parameters": {"2q": 1}}, "no name"),
        ({"parameters": ["q"]}, "value"),
        ({"parameters": {"q": "r"}}, "parameters, q"),
        ({"parameters": {"qq": 1}}, "depends on 'qq'.*'q'"),
        ({"parameters": {"q": 2}}, "budget"),
        ({"resources": "4*q"}, "count"),
        ({"attackers": [{"attacks": "4*q"}]}, "count"),
        ({"auditors": [{"targets": ["A"], "count": "4*q"}]}, "count"),
    ],
)
def test_bad_parameters_are_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        GAME.replace(**settings)


def test_the_classes_of_numbers_point_to_mappings():
    for weight in ("1 - q", 1 - Q):
        with pytest.raises(InputError, match="dicts"):
            Attacker("Clerk", weight)
