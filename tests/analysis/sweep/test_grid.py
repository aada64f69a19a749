import json
from fractions import Fraction

import pytest

from exactaudit import Auditor, InputError, load, recheck, solve, sweep
from tests.analysis.small_games import two_desks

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
    assert illegal == {"value": "3/2", "reason": found.points[1].reason}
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
        (HOSPITAL, {"over": "resources"}, "only the cost has exact regimes"),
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
