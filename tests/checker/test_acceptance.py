"""True results are accepted, from the solver or made by hand."""

from hashlib import sha256

import pytest

from exactaudit.checker import check_result

from ..known import EXPECTED
from .forging import changed, forged, game_of, solved, step, stored, verdict


@pytest.mark.parametrize("name", EXPECTED)
def test_the_solver_s_results(name):
    assert verdict(solved(name)) == verdict(stored(name)) == "accepted"


@pytest.mark.parametrize("digits", [0, 5000])
@pytest.mark.parametrize("name", ["quadratic-interior", "rational-interior"])
def test_any_number_of_digits(name, digits):
    assert verdict(solved(name, digits)) == verdict(stored(name, digits)) == "accepted"


def test_payoffs_of_more_than_4300_digits():
    result = forged(game_of("1 0 0 1", "0 0 -9 -9"), 0, "cap", 0, step("chord", "0", "1", 1, 0))
    result["game"]["targets"][1]["defender_unaudited"] = "-" + "9" * 5000
    assert len(check_result(result).fingerprint()) == 64


def test_the_fingerprint_covers_each_payoff_and_setting_and_no_name():
    game = game_of("1 0 0 1", "0 -1 -9 -8", cost="1")
    base = forged(game, 0, "cap", 0, step("falling", "0", "1", "cap", 0))
    others = [
        changed(base, f"game.targets.1.{key}", "-5")
        for key in ("defender_unaudited", "attacker_unaudited")
    ]
    others += [changed(base, "game.targets.1.defender_audited", "1")]
    others += [changed(base, "game.targets.1.attacker_audited", "-10")]
    others += [changed(base, "game.cost", cost) for cost in ("2", ["1", "1"])]
    for more in ({"resources": 2}, {"max_punishment": "2"}, {"dummy_target": True}):
        end = more.get("max_punishment", "1")
        steps = [step("falling", "0", end, "cap", 0, None)]
        others.append(forged(game | more, 0, "cap", 0, *steps))
    prints = [check_result(result).fingerprint() for result in (base, *others)]
    assert len(set(prints)) == len(prints)
    assert prints[0] == sha256(b"1 0 0 1\n0 -1 -9 -8\n0 1 1 1").hexdigest()
    game["targets"][0]["name"] = "ward"
    renamed = forged(game, 0, "cap", 0, *base["certificate"]["steps"])
    assert check_result(renamed).fingerprint() == prints[0]
