"""Stating a general game: its settings, its attackers, and what is refused."""

import dataclasses
import json
import pickle
import re
from fractions import Fraction

import pytest
from gmpy2 import mpq

from exactaudit import Attacker, Game, InputError, Target, approximate, derive, solve
from exactaudit.model.options import attacker_total, attackers_of, defender_total
from exactaudit.tools.game import model_of

TARGETS = [Target(1, -2, 0, 3), Target(0, -1, -1, 1), Target(2, 0, 1, 2)]
CLERK = Attacker("Clerk", "3/4", 1, True, [{"name": "t3", "attacker_unaudited": 5}, "t1"])
SETTINGS = {
    "fine_rate": {"t1": "3/2"},
    "revenue": "-1/10",
    "audit_cost": {"t1": "1/4", "t2": 1},
    "attacks": 2,
    "attackers": [CLERK, {"name": "Boss", "weight": 2}],
}
GAME = Game(TARGETS, cost="1/10", **SETTINGS)


def test_settings_at_their_defaults_leave_a_game_plain():
    stated = Game(TARGETS, cost=1, fine_rate={"t2": 1}, revenue=0, audit_cost={}, attacks=1)
    assert stated == Game(TARGETS, cost=1)
    assert not model_of(stated).is_general
    assert [each.name for each in attackers_of(model_of(stated))] == ["attacker"]


@pytest.mark.parametrize("key", SETTINGS)
def test_the_papers_methods_refuse_each_setting_by_name(key):
    game = Game(TARGETS, cost=1, **{key: SETTINGS[key]})
    for method in (derive, lambda g: approximate(g, "1/10"), lambda g: solve(g, method="paper")):
        with pytest.raises(InputError, match=f"sets {key}"):
            method(game)


def test_a_game_survives_its_file_its_repr_and_its_pickle():
    assert Game(**json.loads(GAME.to_json())) == GAME
    assert eval(repr(GAME)) == GAME
    assert hash(pickle.loads(pickle.dumps(GAME))) == hash(GAME)
    assert GAME.fine_rate == {"t1": Fraction(3, 2), "t2": 1, "t3": 1}
    assert (GAME.revenue, GAME.attacks, GAME.attackers[0]) == (Fraction(-1, 10), 2, CLERK)


def test_an_attacker_is_a_frozen_value():
    assert eval(repr(CLERK)) == pickle.loads(pickle.dumps(CLERK)) == CLERK
    assert dataclasses.replace(CLERK, weight=2).targets == CLERK.targets
    with pytest.raises(dataclasses.FrozenInstanceError):
        CLERK.weight = 1


def test_attackers_follow_the_game_in_what_they_leave_out():
    game = GAME.replace(attacks=3).replace_target("t3", attacker_audited=0, fine_rate=2)
    clerk, boss = attackers_of(model_of(game))
    assert (clerk.attacks, clerk.may_abstain, list(clerk.options)) == (1, True, [0, 2])
    assert (boss.attacks, boss.may_abstain, list(boss.options)) == (3, False, [0, 1, 2])
    assert (clerk.options[2].delta, boss.options[2].delta) == (5, 2)
    assert game.fine_rate == {"t1": Fraction(3, 2), "t2": 1, "t3": 2}
    assert game.replace(attackers=None).attackers is None


def test_the_utilities_agree_with_a_calculation_by_hand():
    model, x, p = model_of(GAME), mpq(2), [mpq(1, 2), mpq(1, 4), mpq(0)]
    attackers = attackers_of(model)
    assert attacker_total(attackers[1], (0, 1), x, p) == (3 - mpq(6, 2)) + (1 - mpq(4, 4))
    at_first, at_second = -2 + (3 - mpq(3, 10)) / 2, -1 + (1 - mpq(2, 10)) / 4
    gains = mpq(3, 4) * at_first + 2 * (at_first + at_second)
    costs = mpq(2, 10) + mpq(1, 8) + mpq(1, 4)
    assert defender_total(model, attackers, ((0,), (0, 1)), x, p) == gains - costs


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"fine_rate": {"t4": 1}}, "'fine_rate' lists 't4', which is no target"),
        ({"fine_rate": -1}, "fine_rate: must not be negative"),
        ({"audit_cost": {"t2": -1}}, "audit_cost of 't2': must not be negative"),
        ({"revenue": [1, 2, 3]}, "revenue: must be one number, or numbers by the name"),
        ({"attacks": 0}, "attacks: must be a whole number"),
        ({"attacks": 4}, "attacks: he must attack 4 different targets, but has 3"),
        ({"attackers": []}, "attackers: there are none"),
        ({"attackers": [CLERK, CLERK]}, "attacker 2: duplicate name 'Clerk', as at attacker 1"),
        ({"attackers": [{"weight": -1}]}, "weight: must not be negative"),
        ({"attackers": [{"wieght": 1}]}, "attacker 1: unknown key 'wieght'; did you mean"),
        ({"attackers": [{"targets": ["t9"]}]}, "attacker 1: 'k1' lists 't9', which is no target"),
        ({"attackers": [{"targets": ["t1", "t1"]}]}, "'t1' stands twice"),
        ({"attackers": [{"targets": []}]}, "attacker 1: 'k1' must attack 1 different target,"),
        (
            {"attackers": [{"targets": [{"name": "t1", "attacker_audited": 4}]}]},
            "attacker 1: for 'k1' at 't1', attacker_unaudited = 3 is less than attacker_audited",
        ),
    ],
)
def test_bad_input_is_refused_with_its_place(settings, message):
    with pytest.raises(InputError, match=re.escape(message)):
        Game(TARGETS, cost=1, **settings)


def test_an_attacker_shows_his_own_payoffs_and_the_game_all_of_them():
    own = [{"name": "b", "attacker_unaudited": 3}, "a"]
    targets = [Target(0, -1, 0, 1, "a"), Target(0, -2, 0, 2, "b"), Target(0, -3, 0, 3, "c")]
    game = Game(targets, cost=1, attackers=[Attacker("Eve", targets=own), Attacker("Mallory")])
    assert game.attackers[0].targets == (own[0], {"name": "a"})
    assert game.targets_of("Eve") == (targets[0], Target(0, -2, 0, 3, "b"))
    assert game.targets_of("Mallory") == game.targets
    with pytest.raises(TypeError, match="read-only"):
        game.attackers[0].targets[0]["name"] = "c"

    changed = game.replace_attacker("Eve", weight="1/4")
    assert changed.attackers == (Attacker("Eve", "1/4", targets=own), Attacker("Mallory"))
    assert game.replace_attacker("Eve", targets=None).targets_of("Eve") == game.targets
    for name, changes in (("Bob", {}), ("Eve", {"wieght": 1}), ("Eve", {"targets": ["d"]})):
        with pytest.raises(InputError, match=r"'Bob'|'wieght'|'d'"):
            game.replace_attacker(name, **changes)
