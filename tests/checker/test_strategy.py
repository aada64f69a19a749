"""Feasibility, the best response and the two lemmas: each result is wrong in just one way."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from .forging import changed, forged, game_of, number, rejected, root_of, step, stored, verdict

PAIR = ("1 0 0 1", "1 0 0 1/2")


def test_a_punishment_above_the_largest():
    game, steps = game_of("1 0 0 1", cost="-1"), [step("monotone", "0", "1", 1, 0)]
    assert verdict(forged(game, 1, 1, 0, *steps)) == "accepted"
    rejected(forged(game, "1.000001", 1, 0, *steps), "feasibility", "max_punishment")
    points = [{"interval": ["0.9", "1.1"], "polynomial": ["-101", "0", "100"]}]
    beyond = forged(game, root_of("1.01"), 1, 0, *steps, points=points, punishment=0)
    rejected(beyond, "feasibility", "max_punishment")


def test_a_negative_punishment():
    game = game_of("1 0 0 1", cost="1")
    assert verdict(forged(game, "-1/2", 1, 0, step("falling", "0", "1", 1, 0))) == "malformed"


@pytest.mark.parametrize("x", ["0", "1/2"])
def test_a_probability_above_one(x):
    rejected(forged(game_of(*PAIR, resources=3), x, 2, 0), "feasibility", "exceed 1")


def test_probabilities_that_need_more_than_the_resources():
    rejected(forged(game_of(*PAIR), 0, "cap", 0), "feasibility", "too few resources")
    twins = game_of("1 0 -1 2", "1 0 -1 2", dummy_target=True)
    rejected(forged(twins, 0, "zero", None), "feasibility", "too few resources")


def test_a_member_with_a_negative_probability():
    rejected(forged(game_of(*PAIR, "1 0 -9 0"), 0, 3, 0), "feasibility", "'t3'")


def test_a_member_with_probability_zero():
    game = game_of("1 0 0 1", "0 0 -1 0", max_punishment="0")
    assert verdict(forged(game, 0, 2, 0, step("chord", "0", "0", 2, 0, 1))) == "accepted"


def test_a_member_whose_probability_is_zero_over_zero():
    rejected(forged(game_of("1 0 1 1", "1 0 0 2"), 0, 2, 1), "feasibility", "'t1'")


def test_an_attack_on_a_target_that_gives_less():
    rejected(forged(game_of(*PAIR, "9 9 -1 0"), 0, 2, 2), "best-response", "'t3'")


def test_a_tempting_target_outside_the_floor():
    rejected(forged(game_of(*PAIR), 0, 1, 0), "feasibility", "'t2': it needs audits")


def test_two_certain_audits_with_one_resource():
    result = json.loads((Path(__file__).parent / "non-member-result.json").read_text())
    assert [p["rational"] for p in result["probabilities"].values()] == ["1", "1"]
    rejected(result, "feasibility", "use up all the resources")


def test_an_attack_that_gives_less_than_abstention():
    rejected(forged(game_of("1 0 0 1", dummy_target=True), 1, 1, 0), "best-response")


@pytest.mark.parametrize(
    ("row", "dummy"), [("-1 -2 0 1", False), ("-1 -2 1/2 1", True), ("-1 -2 -1/2 1", True)]
)
def test_abstention_that_is_not_allowed_or_not_at_level_zero(row, dummy):
    rejected(forged(game_of(row, dummy_target=dummy), 0, 1, None), "best-response", "abstention")


def test_a_needed_audit_left_out():
    result = stored("quadratic-interior")
    del result["probabilities"]["t2"]
    rejected(result, "best-response", "'t2'")


@pytest.mark.parametrize("name", ["t3", "t4", "nobody"])
def test_an_audit_without_need(name):
    result = changed(with_each_case(), f"probabilities.{name}", number(Fraction(0)))
    rejected(result, "lemma-1", "without need")


@pytest.mark.parametrize("name", ["t1", "t2", "t3"])
def test_a_probability_that_is_not_tight_even_for_a_twin(name):
    wrong = changed(stored("all-alike"), f"probabilities.{name}", number(Fraction(1, 4)))
    rejected(wrong, "lemma-1", name)


CASES = ["attacked", "tight", "boundary", "slack"]


def with_each_case():
    game = game_of("1 0 0 1", "0 0 0 1", "0 0 0 1/2", "0 0 -1 0", max_punishment="0")
    return forged(game, 0, 2, 0, step("chord", "0", "0", 2, 0, 1, 2))


@pytest.mark.parametrize("said", [*CASES, None])
@pytest.mark.parametrize("index", range(4))
def test_each_case_of_lemma_2(index, said):
    result = changed(with_each_case(), f"lemmas.cases.t{index + 1}", said)
    assert verdict(result) == ("accepted" if said == CASES[index] else "lemma-2")


@pytest.mark.parametrize("part", ["cases", "hypotheses"])
def test_a_lemma_statement_too_many_or_too_few(part):
    extra = None if part == "cases" else True
    rejected(changed(with_each_case(), f"lemmas.{part}.other", extra), "lemma-2", "other")
    result = with_each_case()
    result["lemmas"][part].popitem()
    rejected(result, "lemma-2")


@pytest.mark.parametrize("key", ["x > 0", "p_n < 1"])
@pytest.mark.parametrize("name", ["one-target", "quadratic-interior", "dummy-deterred-quintic"])
def test_each_hypothesis(name, key):
    result = stored(name)
    result["lemmas"]["hypotheses"][key] ^= True
    rejected(result, "lemma-2", key)


@pytest.mark.parametrize(
    ("other", "resources", "spare"), [("0 2", 1, "1/2"), ("0 2", 3, "1"), ("1 2", 1, None)]
)
def test_with_no_fine_the_attacked_target_takes_what_is_left(other, resources, spare):
    game = game_of("1 0 1 1", f"-1 -1 {other}", resources=resources, max_punishment="0")
    result = forged(
        game, 0, "cap", 0, step("chord", "0", "0", 2 if resources == 1 else "cap", 0, 1)
    )
    assert result["probabilities"].get("t1", {}).get("rational") == spare
    assert verdict(result) == "accepted"
