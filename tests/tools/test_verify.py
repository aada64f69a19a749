import io
import json
import pickle
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

from exactaudit import InputError, catalogue, load, policy, solve, verify
from exactaudit.testing import assert_optimal

from ..known import game_from, known, whole_model

GAME = game_from("6 -2 1 2", "1 -1 1 3", cost="1/2")
BEST = {"punishment": "1/2", "probabilities": ["3/8", "5/8"]}


def test_the_exact_optimum_by_hand():
    # Both targets give the attacker 23/16, and the defender gets -2 + 8 * 3/8 - 1/4 at the first.
    found = verify(GAME, BEST)
    assert (found.verdict, found.gap, bool(found)) == ("optimal", 0, True)
    assert found.as_played == ("t1", Fraction(3, 4))
    assert found.violations == found.breaks_lemma_1 == found.breaks_lemma_2 == ()


def test_rounding_breaks_the_tie_the_wrong_way():
    claim = {"punishment": 0.5, "probabilities": [0.3750001, 0.6249999]}
    found = verify(GAME, claim)
    assert (found.verdict, found.judged.attacked) == ("within_tolerance", "t1")
    assert found.as_played == ("t2", Fraction("-0.0000002"))
    assert verify(GAME, claim, tolerance=0).verdict == "suboptimal"


def test_the_gap_is_exact_and_the_tolerance_inclusive():
    claim = {"punishment": 0, "probabilities": ["1/3", "2/3"]}
    assert verify(GAME, claim).gap == Fraction(3, 4) - Fraction(2, 3)
    assert verify(GAME, claim, tolerance="1/12").verdict == "within_tolerance"
    assert (
        verify(GAME, claim, tolerance=Fraction(1, 12) - Fraction(1, 10**70)).verdict == "suboptimal"
    )


@pytest.mark.parametrize(
    ("change", "constraint", "amount"),
    [
        ({"punishment": "-1/4"}, "punishment >= 0", "1/4"),
        ({"punishment": "3"}, "punishment <= max_punishment", "2"),
        ({"probabilities": ["-1/8", "1"]}, "p[t1] >= 0", "1/8"),
        ({"probabilities": ["0", "9/8"]}, "p[t2] <= 1", "1/8"),
        ({"probabilities": ["1/2", "5/8"]}, "sum of probabilities <= resources", "1/8"),
        (
            {"probabilities": ["1", "0"], "attacked": "t1"},
            "t1 is the attacker's best response",
            "5/2",
        ),
    ],
)
def test_each_violation_comes_with_its_amount(change, constraint, amount):
    found = verify(GAME, BEST | change)
    assert found.verdict == "infeasible" and not found
    assert (constraint, Fraction(amount)) in found.violations


def test_a_hair_of_infeasibility_is_never_optimal():
    claim = BEST | {"probabilities": ["3/8", Fraction(5, 8) + Fraction(1, 10**80)]}
    assert verify(GAME, claim).verdict == "within_tolerance"


def test_naming_the_wrong_one_of_two_tied_targets_is_suboptimal():
    assert verify(GAME, BEST | {"attacked": "t2"}).gap == Fraction(3, 4)


def test_needless_audits_break_both_lemmas():
    found = verify(
        load("hospital"),
        {"punishment": 0.4, "probabilities": {"Celebrity ward": 0.6, "Radiology": 0.4}},
    )
    assert found.judged.attacked == "Psychiatry"
    assert found.breaks_lemma_1 == found.breaks_lemma_2 == ("Celebrity ward", "Radiology")


def test_an_algebraic_claim_is_judged_exactly():
    game = known("quadratic-interior")
    solution = solve(game)

    def stated(value):
        return {"polynomial": list(value.minimal_polynomial), "interval": value.interval(3)}

    claim = {
        "punishment": stated(solution.punishment),
        "probabilities": list(map(stated, solution.probabilities.values())),
    }
    assert verify(game, claim).verdict == "optimal"
    claim["punishment"] = {"polynomial": [-8377, 0, 10000], "interval": [0, 1]}
    found = verify(game, claim, tolerance="1e-3")
    assert found.verdict == "within_tolerance"
    assert json.loads(found.to_json())["verdict"] == "within_tolerance"


def test_a_result_is_judged_against_the_game_given_and_not_its_own():
    result = solve(known("near-tie-below")).to_json()
    assert verify(known("near-tie-below"), io.StringIO(result), tolerance=0).verdict == "optimal"
    other = verify(known("near-tie-above"), io.StringIO(result), tolerance=0)
    assert other.verdict == "suboptimal" and 0 < other.gap < Fraction(1, 10**60)


@pytest.mark.filterwarnings("error")
def test_a_saved_result_is_exact_through_its_certificate():
    game = known("crowded-12-2")
    result = solve(game).to_json(digits=0)
    assert verify(game, io.StringIO(result), tolerance=0).verdict == "optimal"


@given(whole_model())
@settings(max_examples=60)
def test_the_optimum_is_optimal_and_its_floats_are_close(game):
    solution = solve(game)
    exact = {"punishment": solution.punishment, "probabilities": dict(solution.probabilities)}
    assert verify(game, exact).verdict == "optimal"
    rounded = {
        "punishment": float(solution.punishment),
        "probabilities": np.array([float(p) for p in solution.probabilities.values()]),
    }
    assert assert_optimal(game, rounded).gap < 1e-9


@pytest.mark.parametrize(
    "text",
    [
        '{"Punishment": 0.5, "probabilities": {"T2": "62.5%", "t1": 0.375}, "utility": 0.75}',
        "name,probability,punishment\nt1,0.375,0.5\nt2,0.625,0.5\nTotal,1,1\n",
        "target;p\nt1;0,375\nt2;0,625\npunishment;0,5\n",
        "p,target,note\n1/2,punishment,ok\n3/8,t1,ok\n5/8,t2,ok\n",
        "# x = 1/2\ncoverage\n3/8\n5/8\n",
        "punishment,t1,t2\n0.5,3/8,5/8\n",
        "t1  3/8\nt2  5/8\nx   1/2\n",
        "target\tt1\tt2\nprobability\t3/8\t5/8\npunishment\t1/2\n",
    ],
)
@pytest.mark.filterwarnings("ignore:.*left out")
def test_claims_in_other_forms(text):
    assert verify(GAME, io.BytesIO(text.encode("utf-16"))).verdict == "optimal"


def test_a_claim_in_a_dataframe():
    frame = pd.DataFrame({"probability": [0.625, 0.375]}, index=["t2", "t1"])
    assert verify(GAME, frame, punishment=0.5).verdict == "optimal"
    assert (
        verify(GAME, {"punishment": 0.5, "probabilities": frame["probability"]}).verdict
        == "optimal"
    )


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (BEST | {"probabilities": [1]}, "has 1, and the game has 2"),
        (BEST | {"probabilities": {"t3": 1}}, "no target 't3'"),
        (BEST | {"attacked": "t9"}, "attacked"),
        ({"probabilities": [1, 0]}, "punishment="),
        ({"punishmnet": 0, "probabilities": [1, 0]}, "did you mean 'punishment'"),
        (BEST | {"punishment": {"polynomial": [1, -5, 6], "interval": [0, 1]}}, "2 roots"),
        ({"format": "exactaudit-result/9"}, "newer"),
        (solve(load("hospital")), "Celebrity ward"),
    ],
)
def test_bad_claims_are_refused(claim, message):
    with pytest.raises(InputError, match=message):
        verify(GAME, claim)


def test_the_assertion_fails_with_the_explanation():
    with pytest.raises(AssertionError, match=r"(?s)suboptimal.*0.0833333"):
        assert_optimal(GAME, {"punishment": 0, "probabilities": ["1/3", "2/3"]})


def test_an_optimal_strategy_with_the_wrong_target_is_told_so():
    game = game_from("0 -2 0 1", "0 -10 0 1", cost=1, max_punishment=0)
    found = verify(game, {"punishment": 0, "probabilities": ["1/2", "1/2"], "attacked": "t2"})
    assert (found.verdict, found.gap, found.strategy_verdict) == ("suboptimal", 4, "optimal")
    assert found.strategy_attacked == "t1"


def test_the_guarantee_breaks_ties_against_the_defender():
    # At the optimum he is indifferent, and t2 leaves her -1 + 2 * 5/8 - 1/4.
    for claim in (BEST, solve(GAME)):
        assert verify(GAME, claim).guaranteed == ("t2", 0)
    found = verify(GAME, {"punishment": 0.5, "probabilities": [0.37, 0.63]})
    assert found.guaranteed == found.as_played == ("t1", Fraction("0.71"))
    assert json.loads(found.to_json())["guaranteed"]["defender_utility"]["rational"] == "71/100"


@pytest.mark.parametrize("restriction", [{"punishment": 0}, {"attacked": "t2"}])
def test_a_restricted_result_does_not_pass_for_the_optimum(restriction):
    result = solve(GAME, **restriction)
    for claim in (result, io.StringIO(result.to_json())):
        found = verify(GAME, claim)
        assert found.verdict == "suboptimal"
        assert found.gap == Fraction(3, 4) - result.defender_utility


def test_a_restricted_result_that_is_the_optimum_is_optimal():
    assert verify(GAME, solve(GAME, punishment="1/2")).verdict == "optimal"


def test_a_pickle_names_no_private_module_and_one_of_the_first_release_opens():
    saved = Path(__file__).parent.parent / "saved" / "pickles-1"
    old = pickle.loads((saved / "verification.pickle").read_bytes())
    assert old.verdict == "infeasible" and str(old).startswith("infeasible")
    assert old.guaranteed == old.as_played and old.passing_tolerance is None
    entry = pickle.loads((saved / "catalogue-entry.pickle").read_bytes())
    assert entry in catalogue().values()
    new = verify(GAME, BEST | {"punishment": 3})
    assert str(pickle.loads(pickle.dumps(new))) == str(new)
    assert not re.search(rb"exactaudit\.(?!pickles)", pickle.dumps([old, new, entry]))


def test_a_policy_is_a_claim_with_the_guarantee_that_it_states():
    game = load("hospital")
    rounded = policy(game, digits=2)
    for claim in (rounded, io.StringIO(rounded.to_json())):
        found = verify(game, claim, tolerance="1/100")
        assert found and not found.violations
        assert found.guaranteed == ("Psychiatry", Fraction(-1459, 500))
