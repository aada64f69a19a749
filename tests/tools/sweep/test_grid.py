import json
import pickle
from fractions import Fraction

import pytest

from exactaudit import Attacker, Auditor, InputError, load, recheck, solve, sweep
from tests.known import game_from
from tests.tools.small_games import two_desks

HOSPITAL, DESKS = load("hospital"), two_desks(18, cost="1/100")
FIRST = HOSPITAL.names[0]
DOUBLED = [DESKS.auditors[0], Auditor("back", ["quick", "slow"], count=2)]


@pytest.mark.parametrize(
    ("game", "over", "changed"),
    [
        (HOSPITAL, "cost", HOSPITAL.replace(cost=2)),
        (HOSPITAL.replace(cost=[1, 1]), "cost", HOSPITAL.replace(cost=[2, 1])),
        (HOSPITAL, "cost.3", HOSPITAL.replace(cost=[*HOSPITAL.cost, 0, 2])),
        (HOSPITAL, "resources", HOSPITAL.replace(resources=2)),
        (HOSPITAL, "max-punishment", HOSPITAL.replace(max_punishment=2)),
        (HOSPITAL, "budget", HOSPITAL.replace(budget=2)),
        (HOSPITAL, f"{FIRST}.defender_audited", HOSPITAL.replace_target(FIRST, defender_audited=2)),
        (
            DESKS.replace(budget=1),
            "slow.effort",
            DESKS.replace(budget=1).replace_target("slow", effort=2),
        ),
        (DESKS, "back.count", DESKS.replace(auditors=DOUBLED)),
    ],
)
def test_each_number_is_the_one_that_changes(game, over, changed):
    (point,) = sweep(game, over=over, values=[2]).points
    assert point.solution.game == changed
    assert point.solution.defender_utility == solve(changed).defender_utility


def test_a_grid_of_fixed_punishments_states_its_restriction():
    half, too_high = sweep(HOSPITAL, over="punishment", values=[0.5, 2]).points
    assert half.solution.punishment == half.value == Fraction(1, 2)
    assert "punishment" in half.solution.restriction
    assert "max_punishment" in too_high.reason


def test_an_illegal_point_gets_its_reason_and_the_rest_go_on():
    found = sweep(HOSPITAL, over="resources", values=[1, "3/2", 2])
    assert [point.solution is None for point in found.points] == [False, True, False]
    first, illegal, _ = json.loads(found.to_json())["points"]
    assert illegal == {"value": "3/2", "reason": found.points[1].reason, "tied": False}
    assert "whole number" in illegal["reason"]
    assert recheck(first["result"]).punishment == solve(HOSPITAL).punishment


@pytest.mark.parametrize(
    ("game", "arguments", "message"),
    [
        (HOSPITAL, {"over": "resorces", "values": [1]}, "did you mean 'resources'"),
        (HOSPITAL, {"over": "Psychiatri.defender_audited", "values": [1]}, "mean 'Psychiatry'"),
        (HOSPITAL, {"over": "Psychiatry.defender", "values": [1]}, "unknown key 'defender'"),
        (HOSPITAL, {"over": "Psychiatry", "values": [1]}, "one of its numbers"),
        (HOSPITAL, {"over": "Psychiatry.effort", "values": [1]}, "under a budget"),
        (HOSPITAL, {"over": "cost.0", "values": [1]}, "from 1 to 64"),
        (HOSPITAL, {"over": 3, "values": [1]}, "must be the name"),
        (DESKS, {"over": "resources", "values": [1]}, "front.count"),
        (DESKS, {"over": "bock.count", "values": [1]}, "did you mean 'back'"),
        (HOSPITAL, {"over": "resources"}, "`between` for exact regimes"),
        (HOSPITAL, {"values": "123"}, "a list of numbers"),
        (HOSPITAL, {"values": []}, "from 1 to the limit"),
        (HOSPITAL, {"values": range(10**12)}, "from 1 to the limit"),
        (HOSPITAL, {"values": [float("nan")]}, "not a finite number"),
        (HOSPITAL, {"progress": True}, "must be a function"),
        ("hospital", {}, "expected a Game"),
    ],
)
def test_bad_arguments_are_named(game, arguments, message):
    with pytest.raises(InputError, match=message):
        sweep(game, **arguments)


def test_a_grid_claims_no_thresholds():
    with pytest.raises(InputError, match="no exact regimes"):
        _ = sweep(HOSPITAL, values=[0, 1]).punishment_pays_below


TWO = HOSPITAL.replace(attackers=[Attacker("Dr. A"), Attacker("B", targets=["Billing", FIRST])])
SECOND_ATTACKER = TWO.attackers[1]


@pytest.mark.parametrize(
    ("over", "changed"),
    [
        ("fine_rate", TWO.replace(fine_rate=2)),
        ("audit-cost", TWO.replace(audit_cost=2)),
        ("Billing.revenue", TWO.replace(revenue={"Billing": 2})),
        ("attacks", TWO.replace(attacks=2)),
        ("Dr. A.weight", TWO.replace(attackers=[Attacker("Dr. A", 2), SECOND_ATTACKER])),
        ("Dr. A.attacks", TWO.replace(attackers=[Attacker("Dr. A", 1, 2), SECOND_ATTACKER])),
    ],
)
def test_each_number_of_a_general_game_is_the_one_that_changes(over, changed):
    (point,) = sweep(TWO, over=over, values=[2]).points
    assert point.solution.game == changed


@pytest.mark.parametrize(
    ("over", "expected"),
    [
        ("B.attacker_unaudited", {("B", "Billing"), ("B", FIRST)}),
        ("Dr. A.Billing.attacker_unaudited", {("Dr. A", "Billing")}),
    ],
)
def test_an_attackers_payoff_changes_for_him_alone(over, expected):
    (point,) = sweep(TWO, over=over, values=[2]).points
    changed = {
        (attacker.name, target.name)
        for attacker in point.solution.game.attackers
        for target in attacker.targets or ()
        if target.get("attacker_unaudited") == 2
    }
    assert changed == expected and point.solution.game.targets == TWO.targets


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"over": "C.weight", "values": [1]}, "is no attacker"),
        ({"over": "weight", "values": [1]}, "name the attacker"),
        ({"over": "B.Pharmacy.attacker_audited", "values": [1]}, "is not open to 'B'"),
        ({"over": ["revenue", "Billing.revenue"], "values": [[1], [1]]}, "the same number"),
        ({"over": ["cost", "cost.1"], "values": [[1], [1]]}, "the same number"),
        ({"over": ["cost", "revenue", "budget"]}, "two for a map"),
        ({"over": ["cost", "revenue"], "values": [1, 2]}, "a list of numbers"),
        ({"over": ["cost", "revenue"], "values": [range(400)] * 2}, "past the limit"),
        ({"over": ["cost", "revenue"], "values": [[1], [1]], "refine": 3}, "one number"),
        ({"refine": True}, "one number"),
        ({"values": [1], "refine": -1}, "refine"),
    ],
)
def test_bad_maps_and_attackers_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        sweep(TWO, **arguments)


@pytest.mark.parametrize("name", ["hospital", "several-peaks"])
def test_refining_a_grid_of_costs_finds_the_exact_thresholds(name):
    exact, refined = sweep(load(name)), sweep(load(name), values=[5, 0], refine=5)
    for regime, change in zip(exact.regimes[1:], refined.changes, strict=True):
        assert change.below <= regime.start <= change.above == change.below + Fraction(1, 10**5)
        assert (change.before.game.cost[0], change.after.game.cost[0]) == (
            change.below,
            change.above,
        )
    assert "grid stepped over" in " ".join(refined.to_text().split())
    assert pickle.loads(pickle.dumps(refined)).to_csv() == refined.to_csv()


def test_a_change_in_a_general_game_is_where_the_hand_derivation_has_it():
    # He attacks whatever happens, and p = 1. She gets 1 + (revenue - 1/3) x.
    game = game_from("1 0 5 6", cost="1/3")
    (change,) = sweep(game, over="revenue", values=[0, 1], refine=4).changes
    assert (change.below, change.above) == (Fraction("0.3333"), Fraction("0.3334"))
    assert (change.what, change.before.punishment, change.after.punishment) == (("kind",), 0, 1)


def test_a_whole_number_is_refined_to_its_neighbours():
    changes = sweep(HOSPITAL, over="resources", values=[1, 5], refine=True).changes
    assert changes and all(change.above - change.below == 1 for change in changes)


def test_a_map_may_be_illegal_halfway_to_a_legal_point():
    payoffs = ["Billing.defender_audited", "Billing.defender_unaudited"]
    legal, illegal = sweep(HOSPITAL, over=payoffs, values=[[-50], [-60, -40]]).points
    changed = HOSPITAL.replace_target("Billing", defender_audited=-50, defender_unaudited=-60)
    assert (legal.value, legal.solution.game) == ((-50, -60), changed)
    assert "cannot harm" in illegal.reason


def test_a_map_with_a_fixed_punishment():
    (point,) = sweep(HOSPITAL, over=["punishment", "resources"], values=[["1/2"], [2]]).points
    assert point.solution == solve(HOSPITAL.replace(resources=2), punishment="1/2")
