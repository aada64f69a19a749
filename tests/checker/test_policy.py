"""Policies made by hand. Each forgery is consistent but for the one statement that it breaks."""

import json
from collections import Counter
from fractions import Fraction
from functools import cache

import pytest

from exactaudit import Auditor, load, policy, solve
from exactaudit.checker import limits
from exactaudit.checker.__main__ import main
from exactaudit.checker.errors import MalformedError, RejectedError, TooLargeError
from exactaudit.checker.policy import check_policy, is_policy

from ..known import game_from
from .forging import changed, cost_at, names_of, number, places_in, rows_of

ROWS = ("0 -1 0 1", "0 -2 0 1", "0 -4 0 1", "0 -8 0 1")
ROWS_AND_COLUMNS = [
    Auditor("rows", schedules=[["t1", "t2"], ["t3", "t4"]]),
    Auditor("columns", schedules=[["t1", "t3"], ["t2", "t4"]]),
]
SETTINGS = {
    "plain": {},
    "two": {"resources": 2, "dummy_target": True},
    "budget": {"budget": "3/2"},
    "lists": {"auditors": [Auditor("Ann", ["t1", "t2", "t3"], count=2), Auditor("Bo", ["t1"])]},
    "overlap": {"auditors": ROWS_AND_COLUMNS},
    "shifts": {"auditors": [Auditor("shift", schedules=[["t1", "t2"], ["t3"], ["t4"]], count=2)]},
}


@cache
def optimum_of(kind, **restriction):
    return solve(game_from(*ROWS, cost=100, **SETTINGS[kind]), **restriction).to_json()


def forged(kind, *entries, x="0.5", margin="0", **restriction):
    """Each entry is a probability, its audits, and perhaps its schedules."""
    optimum = json.loads(optimum_of(kind, **restriction))
    game, fine, p = optimum.pop("game"), Fraction(x), Counter()
    for chance, audits, *_ in entries:
        for targets in audits.values():
            for name in targets:
                p[name] += Fraction(chance)
    cost = cost_at(game, fine)
    outcomes = {None: (0, -cost)} if game.get("dummy_target") else {}
    for name, (saved, lost, caught, free) in zip(names_of(game), rows_of(game), strict=True):
        his = p[name] * (caught - fine) + (1 - p[name]) * free
        outcomes[name] = his, p[name] * saved + (1 - p[name]) * lost - cost
    best = max(his for his, _ in outcomes.values())
    near = [name for name, (his, _) in outcomes.items() if best - his <= Fraction(margin)]
    attacked = min(near, key=lambda name: outcomes[name][1])
    guaranteed = outcomes[attacked][1]
    gaps = [best - his for his, hers in outcomes.values() if hers < guaranteed]
    keys = ("probability", "audits", "schedules")
    return {
        "format": "exactaudit-policy/1",
        "game": game,
        "digits": 2,
        "margin": margin,
        "punishment": x,
        "probabilities": {name: str(chance) for name, chance in p.items()},
        "attacked": attacked,
        "guaranteed": str(guaranteed),
        "attacker_margin": str(min(gaps)) if gaps else None,
        "loss": number(Fraction(optimum["defender_utility"]["rational"]) - guaranteed),
        "lottery": [dict(zip(keys, entry, strict=False)) for entry in entries],
        "optimum": optimum,
        "search": {"complete": False, "obstacle": None},
    }


def verdict(document):
    try:
        check_policy(document)
    except RejectedError as error:
        return error.rule
    except MalformedError:
        return "malformed"
    return "accepted"


SPREAD = [(p, {"a": [f"t{i}"]}) for i, p in enumerate(["0.22", "0.24", "0.26", "0.28"], 1)]
GOOD = forged("plain", *SPREAD)


def test_a_policy_made_by_hand_is_accepted():
    stated = [GOOD[key] for key in ("attacked", "guaranteed", "attacker_margin")]
    assert stated == ["t1", "-2539/50", "3/100"]
    assert verdict(GOOD) == "accepted"


@pytest.mark.parametrize(
    ("kind", "audits", "expected"),
    [
        ("plain", [{}], "accepted"),
        ("plain", [{"a": ["t1"], "b": ["t2"]}], "assignment"),
        ("plain", [{"a": ["t1", "t2"]}], "assignment"),
        ("plain", [{"a": ["t1"]}, {"a": [0]}], "malformed"),
        ("two", [{"a": ["t1"], "b": ["t2"]}], "accepted"),
        ("two", [{"a": ["t1"], "b": ["t1"]}], "assignment"),
        ("two", [{"a": ["t1"], "b": ["t2"], "c": ["t3"]}], "assignment"),
        ("budget", [{"a": ["t1"]}], "accepted"),
        ("budget", [{"a": ["t1"], "b": ["t2"]}], "budget"),
        ("lists", [{"Ann": ["t2", "t3"], "Bo": ["t1"]}], "accepted"),
        ("lists", [{"Ann": ["t1", "t2", "t3"]}], "assignment"),
        ("lists", [{"Bo": ["t2"]}], "assignment"),
        ("lists", [{"Ann": ["t4"]}], "assignment"),
        ("lists", [{"Cy": ["t1"]}], "malformed"),
        ("overlap", [{"rows": ["t1", "t2"], "columns": ["t3"]}], "accepted"),
        ("overlap", [{"rows": ["t1", "t2"], "columns": ["t3", "t4"]}], "assignment"),
        ("overlap", [{"rows": ["t1", "t2"], "columns": ["t1", "t3"]}], "assignment"),
        ("shifts", [{"shift": ["t3", "t4"]}], "accepted"),
        ("shifts", [{"shift": ["t1", "t2", "t3"]}, {"shift": [0, 1]}], "accepted"),
        ("shifts", [{"shift": ["t1", "t2", "t3"]}], "assignment"),
        ("shifts", [{"shift": ["t1", "t2", "t3"]}, {"shift": [0, 2]}], "assignment"),
        ("shifts", [{"shift": ["t1", "t3", "t4"]}, {"shift": [0, 1, 2]}], "assignment"),
        ("shifts", [{"shift": ["t1"]}, {"shift": [3]}], "malformed"),
        ("shifts", [{}, {"shift": [0]}], "malformed"),
    ],
)
def test_each_round_must_be_possible(kind, audits, expected):
    assert verdict(forged(kind, ("1", *audits))) == expected


def test_the_budget_holds_only_in_expectation():
    three = {"a": ["t1"], "b": ["t2"], "c": ["t3"]}
    assert verdict(forged("budget", ("0.5", three), ("0.5", {}))) == "accepted"
    assert verdict(forged("budget", ("0.51", three), ("0.49", {}))) == "budget"


@pytest.mark.parametrize(
    "entries",
    [
        SPREAD[:3],
        [*SPREAD, ("0.01", {"a": ["t1"]})],
        [*SPREAD, ("0", {})],
        [("1.5", {"a": ["t1"]}), ("-0.5", {})],
        [("0.1", {})] * 5 + [("0.5", {})],
        [],
    ],
)
def test_the_lottery_must_be_a_short_distribution(entries):
    assert verdict(forged("plain", *entries)) == "lottery"


def test_the_marginals_must_be_the_probabilities():
    assert verdict(changed(GOOD, "lottery.3.audits", {})) == "marginals"
    assert verdict(changed(GOOD, "lottery.3.audits.a.0", "t1")) == "marginals"
    idle = forged("plain", ("1", {}))
    assert verdict(changed(idle, "lottery.0.audits", {"a": ["t1"]})) == "marginals"
    assert verdict(changed(idle, "probabilities", {})) == "accepted"
    assert verdict(changed(idle, "probabilities", {"t9": "0"})) == "malformed"


@pytest.mark.parametrize("x", ["-0.01", "1.01", "0.505", "1/3"])
def test_the_punishment_must_be_allowed_and_have_the_stated_places(x):
    assert verdict(forged("plain", *SPREAD, x=x)) == "strategy"


def test_the_probabilities_must_have_the_stated_places():
    assert verdict(changed(GOOD, "digits", 1)) == "strategy"


def test_a_restricted_optimum_cannot_make_the_loss_look_small():
    assert verdict(forged("plain", *SPREAD, x="1/3", punishment="1/3")) == "accepted"
    assert verdict(forged("plain", *SPREAD, x="0.5", punishment="1")) == "strategy"
    assert verdict(forged("plain", *SPREAD, attacked="t4")) == "loss"
    fixed = forged("plain", *SPREAD, punishment="0.5")
    assert verdict(changed(fixed, "optimum.restriction", {})) != "accepted"


def test_the_optimum_must_be_proved_for_the_policys_own_game():
    assert verdict(changed(GOOD, "optimum.game", GOOD["game"])) == "malformed"
    with pytest.raises(RejectedError, match="at optimum, "):
        check_policy(changed(GOOD, "optimum.certificate.steps", []))


def test_ties_and_the_edge_of_the_margin_count_against_the_defender():
    tied = forged("plain", *[("0.25", audits) for _, audits in SPREAD])
    assert (tied["attacked"], verdict(tied)) == ("t4", "accepted")
    assert verdict(changed(tied, "attacked", "t1")) == "guarantee"
    assert verdict(changed(GOOD, "margin", "0.0299")) == "accepted"
    assert verdict(changed(GOOD, "margin", "0.03")) == "guarantee"
    assert verdict(forged("plain", *SPREAD, margin="0.03")) == "accepted"
    assert verdict(changed(GOOD, "margin", "-1")) == "malformed"


def test_abstention_is_an_option_only_where_the_game_allows_it():
    pairs = [("0.5", {"a": ["t1"], "b": ["t2"]}), ("0.5", {"a": ["t3"], "b": ["t4"]})]
    tied = forged("two", *pairs, x="1")
    assert verdict(tied) == "accepted" and verdict(changed(tied, "attacked", None)) == "guarantee"
    assert verdict(changed(GOOD, "attacked", None)) == "guarantee"


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ("guaranteed", "-50", "guarantee"),
        ("guaranteed", "-51", "guarantee"),
        ("attacker_margin", "0.06", "guarantee"),
        ("attacker_margin", None, "guarantee"),
        ("loss", number(Fraction(0)), "loss"),
        ("lottery.0.audits.a.0", "t9", "malformed"),
        ("format", "exactaudit-policy/3", "malformed"),
        ("remark", "trust me", "malformed"),
    ],
)
def test_a_false_statement_is_found(path, value, expected):
    assert verdict(changed(GOOD, path, value)) == expected


def test_an_irrational_loss_is_checked_to_its_last_place():
    document = json.loads(policy(load("hospital"), digits=2).to_json())
    assert (document["loss"]["decimal"], verdict(document)) == ("0.004734700962", "accepted")
    assert verdict(changed(document, "loss.decimal", "0.004734700961")) == "loss"


@pytest.mark.parametrize("other", [[[]], 0.5, -1, {"t1": [[]]}])
def test_no_value_of_a_wrong_type_gets_through(other):
    document = forged("shifts", ("1", {"shift": ["t1", "t2", "t3"]}, {"shift": [0, 1]}))
    for path, _ in places_in(document):
        if len(path) == 1 or path[0] not in ("game", "optimum"):
            assert verdict(changed(document, path, other)) == "malformed", path


def test_a_long_common_denominator_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SIZE", 10**6)
    with pytest.raises(TooLargeError, match="common denominator"):
        check_policy(changed(GOOD, "lottery.0.probability", "1/" + "7" * 100_000))


def test_the_checker_alone_says_what_it_has_checked(tmp_path, capsys):
    assert is_policy(GOOD) and not is_policy(GOOD["optimum"]) and not is_policy([GOOD])
    (path := tmp_path / "policy.json").write_text(json.dumps(GOOD))
    assert main([str(path)]) == 0
    said = capsys.readouterr().out
    assert "guarantees -2539/50 within a margin of 0" in said and "optimal" not in said
    assert "not established: that no strategy with as many places guarantees more" in said
    path.write_text(json.dumps(forged("plain", *SPREAD, punishment="0.5")))
    assert main([str(path)]) == 0 and "optimum at its punishment" in capsys.readouterr().out
