"""The game and the claimed play of format 3, and what a result states about them."""

import random
from fractions import Fraction
from hashlib import sha256

import pytest
import z3

from exactaudit.checker import limits
from exactaudit.checker.comparison import check_same_game
from exactaudit.checker.errors import MalformedError, RejectedError
from exactaudit.checker.game_reading import read_game, read_general_game
from exactaudit.checker.verdict import optimal_among

from . import rivals
from .forging import changed, game_of, number, places_in, refused, rejected, stored, verdict
from .plays import (
    DETERRENCE,
    HILL,
    PAIRS,
    TOLL,
    TWO_KINDS,
    attackers_in,
    bounded,
    choose,
    deterrence,
    hill,
    office,
    pairs,
    played,
    split,
    toll,
    twin_peaks,
    two_kinds,
)

ATTACKS = {"attacker": ["t1"]}
PLAIN = game_of("1 0 0 1", "0 -1 1/2 2")
GENERAL = PLAIN | {
    "fine_rate": {"t2": "3/2"},
    "revenue": "-0.1",
    "audit_cost": {"t1": "1"},
    "attacks": 2,
    "attackers": [
        {"name": "a", "weight": "1/2"},
        {
            "name": "b",
            "attacks": 3,
            "dummy_target": True,
            "targets": [{"name": "t2", "attacker_unaudited": "3"}, {"name": "t1"}],
        },
    ],
}


def test_the_fingerprint_of_a_general_game():
    lines = ["1 0 0 1", "0 -1 1/2 2", "0 1 1 0"]
    lines += ["fine_rate 1 3/2", "revenue -1/10 -1/10", "audit_cost 1 0"]
    lines += ["attacker 1/2 2 0", "option 0 1 0 0 1", "option 1 0 -1 1/2 2"]
    lines += ["attacker 1 3 1", "option 0 1 0 0 1", "option 1 0 -1 1/2 3"]
    assert read_general_game(GENERAL).fingerprint() == sha256("\n".join(lines).encode()).hexdigest()


@pytest.mark.parametrize(
    ("settings", "is_plain"),
    [
        ({"fine_rate": "1", "revenue": {}, "audit_cost": {"t1": "0"}, "attacks": 1}, True),
        ({"attackers": [{"name": "k", "targets": [{"name": "t2"}, {"name": "t1"}]}]}, True),
        ({"attacks": 2, "attackers": [{"name": "k", "attacks": 1}]}, True),
        ({"attacks": 2}, False),
        ({"attacks": 2, "attackers": [{"name": "k"}]}, False),
        ({"attackers": [{"name": "k"}, {"name": "l"}]}, False),
        ({"attackers": [{"name": "k", "weight": "2"}]}, False),
        ({"attackers": [{"name": "k", "dummy_target": True}]}, False),
        ({"attackers": [{"name": "k", "targets": [{"name": "t1"}]}]}, False),
    ],
)
def test_just_a_plain_game_keeps_its_fingerprint(settings, is_plain):
    same = read_general_game(PLAIN | settings).fingerprint() == read_game(PLAIN).fingerprint()
    assert same == is_plain


@pytest.mark.parametrize(
    ("path", "value", "text"),
    [
        ("fine_rate", "-1", "fine_rate: must not be negative"),
        ("audit_cost.t1", "-1", "audit_cost['t1']: must not be negative"),
        ("fine_rate", {"t3": "1"}, "'t3' is no target"),
        ("revenue", ["1", "1"], "game.revenue"),
        ("attacks", 0, "game.attacks"),
        ("attacks", 3, "'a' has more attacks than targets"),
        ("attackers", [], "1 or more"),
        ("attackers.0", {}, "lacks ['name']"),
        ("attackers.0.name", "b", "the same name"),
        ("attackers.0.weight", "-1", "weight: must not be negative"),
        ("attackers.1.attacks", 0, "attackers[1].attacks"),
        ("attackers.1.dummy_target", 1, "true or false"),
        ("attackers.1.dummy_target", False, "'b' has more attacks"),
        ("attackers.1.targets.0.name", "t1", "a target twice"),
        ("attackers.1.targets.0.name", [], "is no target"),
        ("attackers.1.targets.0.effort", "1", "unknown key"),
        ("attackers.1.targets.0.attacker_unaudited", "0.49", "cannot help the attacker"),
        ("attackers.1.targets.0.defender_unaudited", "0.01", "cannot harm the defender"),
    ],
)
def test_a_malformed_game(path, value, text):
    with pytest.raises(MalformedError) as caught:
        read_general_game(changed(GENERAL, path, value))
    assert text in str(caught.value)


def test_an_older_format_knows_no_general_game():
    refused(changed(stored("one-target"), "game.attacks", 1), "unknown key 'attacks'")


def compare(found, meant):
    check_same_game(read_general_game(found), read_general_game(meant))


def test_order_and_defaults_play_no_part_in_a_comparison():
    other = changed(
        GENERAL, "targets", [{"name": f"t{i + 1}"} | PLAIN["targets"][i] for i in (1, 0)]
    )
    other = other | {"attackers": other["attackers"][::-1], "fine_rate": {"t1": "1", "t2": "1.5"}}
    compare(GENERAL, changed(changed(other, "attacks", 1), "attackers.1.attacks", 2))
    compare(PLAIN, PLAIN | {"attackers": [{"name": "attacker"}]})


@pytest.mark.parametrize(
    ("found", "path", "value", "text"),
    [
        (PLAIN, "attacks", 2, "attacks: it is 1 here, but 2"),
        (PLAIN, "revenue", "1", "'t1', revenue"),
        (PLAIN, "attackers", [{"name": "k"}], "attacker 'attacker': it is not in"),
        (GENERAL, "fine_rate", {"t1": "3/2"}, "'t1', fine_rate"),
        (GENERAL, "audit_cost", "1", "'t2', audit_cost"),
        (GENERAL, "attacks", 1, "'a', attacks"),
        (GENERAL, "attackers.0.weight", "1", "'a', weight"),
        (GENERAL, "attackers.0.dummy_target", True, "'a', dummy_target: it is false here"),
        (GENERAL, "attackers.1.targets", [{"name": "t2"}], "'b', target 't1': it is not in"),
        (GENERAL, "attackers.1.targets.1.defender_audited", "2", "'t1', defender_audited"),
    ],
)
def test_each_difference_is_named_whichever_game_comes_first(found, path, value, text):
    with pytest.raises(RejectedError) as caught:
        compare(found, changed(found, path, value))
    assert caught.value.rule == "game" and text in str(caught.value)
    with pytest.raises(RejectedError):
        compare(changed(found, path, value), found)


@pytest.mark.parametrize(
    ("path", "value", "text"),
    [
        ("responses", {"clerk": ["t1"]}, "must name every attacker"),
        ("responses.thief", ["t1"], "'thief' is no attacker"),
        ("responses.clerk", [], "too many or too few"),
        ("responses.clerk", ["t1", "t2"], "too many or too few"),
        ("responses.clerk", ["t1", "t1"], "a target twice"),
        ("game.attackers.1.targets", [{"name": "t2"}], "not open to him"),
        ("restriction", {"responses": {}}, "must name an attacker"),
        ("restriction", {"attacked": "t1"}, "unknown key"),
        ("restriction", {"punishment": "2"}, "exceeds"),
        ("certificate.format", "exactaudit-certificate/2", "certificate.format"),
        ("certificate.coverage", [[0, "0"], [0, "1"]], "an index twice"),
        ("certificate.points", [{"interval": ["0", "1"], "stationary": 0}], "lacks"),
        ("lemmas.hypotheses", {}, "unknown key"),
    ],
)
def test_a_malformed_result(path, value, text):
    refused(changed(two_kinds(), path, value), text)


def test_long_numbers_of_an_attacker_allow_more_bits():
    result = changed(two_kinds(), "certificate.bits", 1 << 16)
    refused(result, "too many for this game")
    long = changed(result, "game.attackers.1.targets.1.attacker_audited", f"-{10**20}")
    assert verdict(long) == "accepted"


def test_abstention_is_no_inequality():
    listed = [{"limit": "certainty", "targets": [0]}, {"limit": "abstention", "targets": []}]
    refused(toll(inequalities=listed), "no inequality")


def test_amounts_that_grow_without_end_are_refused(monkeypatch):
    first = {"constant": "1", "probabilities": [], "amounts": []}
    amounts = [first, *(first | {"amounts": [[i, str(2**99)]]} for i in range(200))]
    monkeypatch.setattr(limits, "MAX_SIZE", 10**6)
    assert verdict(toll(amounts=amounts[:50])) == "accepted"
    refused(toll(amounts=amounts), "the amounts")


def claim(game, x, coverage, responses=ATTACKS, **certificate):
    """The tree is never reached, as the play itself is at fault."""
    return played(game, x, coverage, responses, None, **certificate)


@pytest.mark.parametrize(
    ("result", "text"),
    [
        (claim(TOLL, "1.001", {}), "exceeds max_punishment"),
        (claim(TOLL, 0, {0: "-1/1000"}), "no probability"),
        (claim(DETERRENCE | {"resources": 2}, 0, {0: "1.001"}), "no probability"),
        (claim(TOLL, 0, {0: "-1"}, denominator="-1"), "denominator"),
        (changed(toll(), "certificate.denominator", ["-1", "2", "1"]), "denominator"),
        (claim(PAIRS, 0, dict.fromkeys(range(3), "0.334"), {"attacker": ["t1", "t2"]}), "too few"),
        (office("0.501", binding=[]), "her load exceeds"),
        (changed(office(), "game.budget", "0.99"), "the budget"),
        (changed(office(), "certificate.amounts.1.constant", "-1/4"), "do not sum to its p"),
    ],
)
def test_a_strategy_that_is_not_feasible(result, text):
    rejected(result, "feasibility", text)


@pytest.mark.parametrize(
    ("result", "text"),
    [
        (claim(TOLL, 1, {0: "0.501"}), "abstention gives him more"),
        (claim(TOLL, 1, {0: "0.499"}, {"attacker": []}), "'t1' gives him more"),
        (claim(TOLL | {"fine_rate": "0.99"}, 1, {0: "1/2"}, {"attacker": []}), "'t1'"),
        (claim(PAIRS, 0, {0: "0.2", 2: "0.1"}, {"attacker": ["t1", "t2"]}), "'t3'"),
        (claim(PAIRS, 0, {1: "0.2", 2: "0.1"}, {"attacker": ["t1", "t2"]}), "'t3'"),
        (claim(PAIRS | {"dummy_target": True}, 0, {1: "0.5", 2: "0.5"}), "gives him more"),
        (claim(TWO_KINDS, 0, {}, {"clerk": ["t1"], "guest": ["t2"]}), "attacker 'guest'"),
    ],
)
def test_a_response_that_is_not_best(result, text):
    rejected(result, "best-response", text)


def test_an_attack_at_a_loss_is_not_best_though_he_has_attacks_to_spare():
    game = game_of("0 0 -2 -1", attacks=2, dummy_target=True)
    rejected(claim(game, 0, {}), "best-response", "abstention gives him more")


@pytest.mark.parametrize(
    "restriction",
    [{"punishment": "0"}, {"punishment": "1"}, {"responses": {"attacker": []}}],
)
def test_the_play_meets_the_restriction(restriction):
    rejected(changed(toll(), "restriction", restriction), "restriction")


def test_a_restriction_is_spelt_out():
    result = {"restriction": {"responses": {"a": ["t1", "t2"], "b": []}}}
    assert optimal_among(result) == (
        "best only among the strategies in which attacking 't1' and 't2' is a best response of "
        "'a' and abstaining is a best response of 'b'"
    )


@pytest.mark.parametrize(
    ("path", "rule"),
    [
        ("punishment", "number"),
        ("defender_utility", "number"),
        ("idle", "number"),
        ("unspent", "number"),
        ("attacker_utilities.attacker", "number"),
        ("attacker_utilities.thief", "number"),
        ("probabilities.t2", "number"),
        ("probabilities.t3", "number"),
        ("assignment.Ann.t1", "assignment"),
    ],
)
def test_each_number_is_checked(path, rule):
    rejected(changed(office(), path, number(Fraction(1, 7))), rule, path.partition(".")[0])


def test_nothing_is_left_out_or_added():
    rejected(changed(office(), "probabilities", {}), "number", "missing")
    rejected(changed(office(), "attacker_utilities", {}), "number", "missing")
    rejected(changed(office(), "bottlenecks", []), "bottleneck")
    rejected(office("0.4"), "bottleneck", "does not bind")


def test_a_formula_that_vanishes_at_the_root_is_no_audit():
    result = changed(twin_peaks(), "certificate.coverage", [[0, ["1", "-8", "8"]]])
    assert verdict(result) == "accepted" and not result["probabilities"]


def test_the_lemmas():
    """Nobody may attack t4, so nothing ties it."""
    targets = [{"name": name} for name in ("t1", "t2", "t3")]
    game = game_of("0 0 0 1", "0 0 0 2", "0 0 0 1", "0 0 0 1")
    game["attackers"] = [{"name": "attacker", "targets": targets}]
    tree = choose(0, dict.fromkeys(range(3), bounded("0")))
    result = played(game, 0, {1: "1/2"}, ATTACKS, tree)
    cases = {"t1": "attacked", "t2": "tight", "t3": "boundary", "t4": "slack"}
    assert verdict(result) == "accepted" and result["lemmas"]["cases"] == cases
    for name in cases:
        for case in set(cases.values()) - {cases[name]}:
            rejected(changed(result, f"lemmas.cases.{name}", case), "lemma-2", name)
    rejected(played(game, 0, {1: "0.501"}, ATTACKS, tree), "lemma-1", "'t2'")
    rejected(played(game, 0, {1: "1/2", 3: "1/4"}, ATTACKS, tree), "lemma-1", "'t4'")


def is_beaten(result):
    """By Z3, on the raw definition of the game."""
    game, x = result["game"], z3.Real("x")
    p = {name: z3.Real(name) for name in result["lemmas"]["cases"]}
    high = rivals.number(result["defender_utility"]["interval"][1])
    for responses in rivals.product(*map(rivals.responses_of, attackers_in(game))):
        conditions, utility = rivals.play(game, responses, x, p)
        if rivals.is_possible(*conditions, utility > high):
            return True
    return False


@pytest.mark.parametrize("make", [deterrence, pairs, two_kinds])
def test_under_an_altered_game_whatever_is_accepted_is_optimal(make):
    result, draw, outcomes = make(), random.Random(0), set()
    certificate = result["certificate"]
    numbers = [(path, old) for path, old in places_in(result["game"]) if isinstance(old, str)]
    for _ in range(60):
        path, old = draw.choice([place for place in numbers if place[0][-1] != "name"])
        shift = draw.choice([-9, -1, Fraction(-1, 100), Fraction(1, 100), 1, 9])
        game = changed(result["game"], path, str(Fraction(old) + shift))
        coverage, tree = dict(certificate["coverage"]), certificate["tree"]
        altered = played(game, certificate["punishment"], coverage, result["responses"], tree)
        outcomes.add(outcome := verdict(altered))
        assert outcome != "accepted" or not is_beaten(altered)
    assert {"accepted", "bounded"} <= outcomes


@pytest.mark.parametrize("result", [toll(), two_kinds(), hill("1/2", split(["1/2"], [HILL] * 2))])
def test_no_value_of_a_wrong_kind_gets_past_the_checkers_own_errors(result):
    draw = random.Random(0)
    for path, old in places_in(result):
        new = draw.choice([None, True, -1, 7, 1.5, "x", "-1", [], [[]], {}, {"rule": "below"}])
        if type(new) is not type(old) and new is not None and path[0] != "game":
            assert verdict(changed(result, path, new)) != "accepted" or new in (7, "-1"), path
