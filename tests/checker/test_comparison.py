"""The fingerprint of an office, and comparing a game with the one that was meant."""

from hashlib import sha256

import pytest

from exactaudit.checker.comparison import check_same_game
from exactaudit.checker.errors import RejectedError
from exactaudit.checker.game_reading import read_game

from .forging import changed, game_of
from .offices import with_efforts

AUDITORS = [
    {"name": "Ann", "targets": ["b", "a"], "count": 2},
    {"name": "Bob", "schedules": [["b", "a"], []]},
]
OFFICE = with_efforts(game_of("1 0 0.5 1", "0 -1 -9 -8", budget="3/2", auditors=AUDITORS), "2", "1")
OFFICE = changed(changed(OFFICE, "targets.0.name", "a"), "targets.1.name", "b")
PLAIN = game_of("1 0 0 1")


def compare(found, meant):
    check_same_game(read_game(found), read_game(meant))


def test_the_fingerprint_of_an_office():
    lines = ["1 0 1/2 1", "0 -1 -9 -8", "0 - 1 0", "budget 3/2 2 1"]
    lines += ["auditor 2", "schedule 0", "schedule 1", "auditor 1", "schedule", "schedule 0 1"]
    assert read_game(OFFICE).fingerprint() == sha256("\n".join(lines).encode()).hexdigest()


@pytest.mark.parametrize(
    ("cost", "text"), [(["2", "0", "0"], "2"), (["0", "0"], "0"), (["0", "2", "0"], "0 2")]
)
def test_zeros_at_the_end_of_the_cost_are_left_out(cost, text):
    expected = sha256(f"1 0 0 1\n0 1 1 {text}".encode()).hexdigest()
    assert read_game(PLAIN | {"cost": cost}).fingerprint() == expected


def test_order_and_spelling_play_no_part():
    other = changed(OFFICE, "auditors.0", {"name": "Ann", "schedules": [["a"], ["b"]], "count": 2})
    other = changed(changed(other, "budget", "1.50"), "max_punishment", "1")
    del other["targets"][1]["effort"]
    compare(OFFICE, other | {key: other[key][::-1] for key in ("targets", "auditors")})


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("targets.0.defender_audited", "2", "'a', defender_audited: it is 1 here, but 2 in"),
        ("targets.0.defender_unaudited", "-1", "'a', defender_unaudited"),
        ("targets.1.attacker_audited", "-10", "'b', attacker_audited"),
        ("targets.1.attacker_unaudited", "9" * 99, f"but {'9' * 60}... in"),
        ("targets.1.effort", "0", "'b', effort"),
        ("auditors.0.count", 1, "'Ann', count"),
        ("auditors.0.targets", ["a"], "'Ann': her targets"),
        ("auditors.1.schedules", [["a"], ["b"], []], "'Bob': her targets"),
        ("auditors.1.name", "Eve", "'Bob': it is not in the game given"),
        ("auditors", [*AUDITORS, {"name": "Eve", "targets": []}], "'Eve': it is only in"),
        ("targets", [*OFFICE["targets"], *PLAIN["targets"]], "'t3': it is only in"),
        ("cost", ["0", "1"], "cost: it is 0 here, but 0, 1 in"),
        ("dummy_target", True, "it is false here, but true in"),
        ("max_punishment", "2", "max_punishment"),
        ("budget", "2", "budget"),
    ],
)
def test_each_difference_is_named(path, value, message):
    with pytest.raises(RejectedError) as caught:
        compare(OFFICE, changed(OFFICE, path, value))
    assert caught.value.rule == "game" and message in str(caught.value)


@pytest.mark.parametrize(
    ("found", "meant", "message"),
    [
        ({}, {"resources": 2}, "resources: it is 1 here, but 2 in"),
        ({"budget": "1"}, {"budget": "1", "resources": 1}, "it is not set here, but 1 in"),
    ],
)
def test_other_resources(found, meant, message):
    with pytest.raises(RejectedError, match=message):
        compare(PLAIN | found, PLAIN | meant)
