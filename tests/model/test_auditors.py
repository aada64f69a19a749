import dataclasses
import json
from fractions import Fraction

import pytest
from hypothesis.vendor.pretty import pretty

from exactaudit import Auditor, Game, InputError, Target, load

from ..known import game_from

ROWS = ("1 0 0 1", "2 0 0 1")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"auditors": [Auditor("a", ["t1", "t9"])]},
            "auditor 1: 'a' lists 't9', which is no target",
        ),
        (
            {"auditors": [Auditor("a", ["t1"])] * 2},
            "auditor 2: duplicate name 'a', as at auditor 1",
        ),
        ({"auditors": [Auditor("a", ["t1"])], "resources": 1}, "resources: cannot be given"),
        ({"auditors": [{"name": "a"}]}, "needs either targets or schedules"),
        ({"auditors": [{"name": "a", "targets": "t1"}]}, "must be a list of names"),
        ({"auditors": [{"name": "a", "targets": ["t1"], "count": 0}]}, "count"),
        ({"auditors": [{"name": "a", "target": ["t1"]}]}, "did you mean 'targets'"),
        ({"auditors": []}, "auditors: there are none"),
        ({"budget": -1}, "budget: must not be negative"),
    ],
)
def test_a_bad_office_is_refused_with_its_place(settings, message):
    with pytest.raises(InputError, match=message):
        game_from(*ROWS, cost=1, **settings)


def test_a_negative_effort_is_refused():
    with pytest.raises(InputError, match="target 'Ward', effort: must not be negative"):
        Target(1, 0, 0, 1, "Ward", effort=-1)


def test_an_office_is_frozen_and_survives_its_file_and_its_repr():
    game = game_from(*ROWS, cost=1, budget="3/2").replace_target("t2", effort="1/2")
    game = game.replace(auditors=[Auditor("a", ["t1"], count=2), Auditor("b", schedules=[["t2"]])])
    assert (game.resources, game.targets[1].effort) == (None, Fraction(1, 2))
    assert load(json.loads(game.to_json())) == eval(pretty(game), {"Game": Game}) == game
    with pytest.raises(dataclasses.FrozenInstanceError):
        game.auditors[0].count = 3


def test_a_payoff_changes_in_one_call_and_mistakes_get_the_right_advice():
    game = game_from(*ROWS, cost=1)
    assert game.replace_target("t2", defender_audited=7) == game_from("1 0 0 1", "7 0 0 1", cost=1)
    with pytest.raises(InputError, match="use replace_target"):
        game.replace(targets=[])
