"""An honestly rounded utility passes at any scale, and a false one does not."""

import io
import json
from fractions import Fraction
from types import SimpleNamespace

import pytest

from exactaudit import Game, InputError, Target, load, solve, verify
from exactaudit.testing import assert_optimal
from tests.general.oracle import random_game

from ..known import game_from
from .test_tolerance import SCALES, in_units, rounded

GAME = game_from("6 -2 1 2", "1 -1 1 3", cost="1/2")
BEST = {"punishment": "1/2", "probabilities": ["3/8", "5/8"]}  # she gets 3/4, and he 23/16


@pytest.mark.parametrize("key", ["defender_utility", "utility", "value", "Defender Utility"])
def test_her_utility_is_judged_under_each_of_its_names(key):
    assert verify(GAME, BEST | {key: "3/4"}, tolerance=0).verdict == "optimal"
    assert verify(GAME, BEST | {key: 0.7500004}).verdict == "within_tolerance"
    found = verify(GAME, BEST | {key: 1e9})
    assert (found.verdict, found.strategy_verdict, bool(found)) == ("misstated", "optimal", False)
    assert [each.amount for each in found.violations] == [10**9 - Fraction(3, 4)]
    assert json.loads(found.to_json())["stated_utility"]["rational"] == "1000000000"
    with pytest.raises(AssertionError, match="misstated"):
        assert_optimal(GAME, BEST | {key: 0.7501})


def test_a_tolerance_of_0_asks_for_the_exact_utility():
    found = verify(GAME, BEST | {"utility": "0.7500000001"}, tolerance=0)
    assert (found.verdict, found.passing_tolerance) == ("misstated", Fraction(1, 10**10))


@pytest.mark.parametrize(
    "write",
    [
        lambda u: f"target,probability,punishment,defender_utility\nt1,3/8,1/2,{u}\nt2,5/8,1/2,{u}",
        lambda u: f"target,probability\nt1,3/8\nt2,5/8\npunishment,1/2\nutility,{u}",
        lambda u: f"# x = 1/2, utility = {u}\nprobability\n3/8\n5/8",
        lambda u: json.dumps({"x": 0.5, "t1": 0.375, "t2": 0.625, "value": u}),
    ],
)
def test_a_file_may_state_it(write):
    assert verify(GAME, io.StringIO(write(0.75))).verdict == "optimal"
    assert verify(GAME, io.StringIO(write(0.76))).verdict == "misstated"


def test_an_object_may_state_it_and_a_column_by_target_does_not():
    assert verify(GAME, SimpleNamespace(**BEST, defender_utility=1)).verdict == "misstated"
    table = io.StringIO("target,probability,utility\nt1,3/8,0.75\nt2,5/8,0\n")
    with pytest.warns(UserWarning, match="utility"):
        assert verify(GAME, table, punishment="1/2").verdict == "optimal"


def test_a_result_of_another_game_states_the_utility_of_that_game():
    other = solve(game_from("7 -1 1 2", "2 0 1 3", cost="1/2"))  # she gets 1 more everywhere
    found = verify(GAME, other)
    assert (found.verdict, found.strategy_verdict) == ("misstated", "optimal")
    assert verify(GAME, other, punishment="1/2").verdict == "optimal"


@pytest.mark.parametrize("name", ["hospital", "deterrence", "breakpoint"])
def test_no_change_of_units_fails_a_rounded_utility_or_passes_a_false_one(name):
    best = solve(load(name))
    for hers, his in zip(SCALES, SCALES[2:] + SCALES[:2], strict=True):
        game, claim = in_units(load(name), hers, his), rounded(best, his)
        exact = {"utility": best.defender_utility * hers}
        exact["attacker_utility"] = best.attacker_utility * his
        for write in (float, lambda u: f"{u:.7g}", lambda u: f"{u:.6f}"):
            assert verify(game, claim | {key: write(u) for key, u in exact.items()}), (hers, his)
        own = verify(game, claim).judged.defender_utility
        assert verify(game, claim | {"utility": own})
        for (key, utility), unit in zip(exact.items(), (hers, his), strict=True):
            for error in (Fraction(1, 999), Fraction(-1, 999)):
                false = verify(game, claim | {key: utility + unit * error})
                assert false.verdict == "misstated", (key, hers, his)


def test_a_large_constant_in_her_payoffs_excuses_only_a_correct_rounding():
    shift = 10**9
    targets = [Target(6 + shift, shift - 2, 1, 2), Target(1 + shift, shift - 1, 1, 3)]
    game = Game(targets, cost="1/2")
    for stated, passes in (
        (shift + 0.75, True),
        (1e9, True),
        (shift + 2, False),
        (shift + 100, False),
    ):
        assert bool(verify(game, BEST | {"utility": stated})) == passes, stated


def test_a_huge_payoff_that_is_not_paid_excuses_nothing():
    game = game_from("0 -2 0 1", "0 -1e12 0 1", cost=1, max_punishment=0)
    claim = {"punishment": 0, "probabilities": [0.5, 0.5]}
    assert verify(game, claim | {"utility": -1})
    assert verify(game, claim | {"utility": -1.01}).verdict == "misstated"


def test_a_utility_that_only_a_tolerated_error_gives_is_false():
    # To deter him takes a hair more than her one auditor. With that she would get 0, and not -5.
    game = game_from(
        "-5 -5 -1 1", "-5 -5 -1 1.0000001", cost=1, max_punishment=0, dummy_target=True
    )
    claim = {"punishment": 0, "probabilities": ["0.5", "0.5000001"]}
    assert verify(game, claim).judged == (None, 0)
    assert verify(game, claim | {"utility": 0}).verdict == "misstated"
    assert verify(game, claim | {"utility": -5})


def test_a_poor_strategy_is_held_to_its_own_utility():
    claim = {"punishment": 0, "probabilities": ["1/3", "2/3"]}
    honest, boastful = (verify(GAME, claim | {"utility": u}) for u in ("2/3", "3/4"))
    assert honest.verdict == boastful.verdict == "suboptimal" and not honest.violations
    assert [each.amount for each in boastful.violations] == [Fraction(1, 12)]


@pytest.mark.parametrize(
    "seeds", [range(12), pytest.param(range(100, 300), marks=pytest.mark.slow)]
)
def test_all_utilities_of_a_general_game(seeds):
    for seed in seeds:
        best = solve(game := Game(**random_game(seed)))
        theirs = {name: round(u, 6) for name, u in best.attacker_utilities.items()}
        claim = rounded(best, places=6) | {"utility": round(best.defender_utility, 6)}
        assert verify(game, claim | {"attacker_utilities": theirs}), seed
        assert verify(game, claim | {"attacker_utilities": list(theirs.values())}), seed
        for name, utility in theirs.items():
            false = {"attacker_utilities": {name: utility + Fraction(1, 1000)}}
            assert verify(game, claim | false).verdict == "misstated", seed
        assert not verify(game, claim | {"utility": claim["utility"] + Fraction(1, 1000)}), seed


@pytest.mark.parametrize(
    ("stated", "place"),
    [
        ({"utility": float("nan")}, "defender_utility"),
        ({"utility": [1, 2]}, "defender_utility"),
        ({"attacker_utility": [1, 2]}, "attacker_utility"),
        ({"attacker_utilities": {"Eve": 1}}, "Eve"),
        ({"attacker_utility": 1, "attacker_utilities": [1]}, "together"),
        ({"utility": 1, "value": 2}, "duplicate"),
    ],
)
def test_a_utility_that_cannot_be_read_is_refused(stated, place):
    with pytest.raises(InputError, match=place):
        verify(GAME, BEST | stated)
