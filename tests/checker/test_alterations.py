"""Alter a result, or the game under it: whatever is still accepted must be true."""

import json
from collections import Counter
from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactaudit import Game, solve

from ..oracle import optimum_is_between
from .forging import (
    KNOWN_IN_FORMAT_1,
    changed,
    cost_at,
    forged,
    level_at,
    names_of,
    places_in,
    rows_of,
    stored,
    verdict,
)

NAMES = [
    "quadratic-interior",
    "rational-interior",
    "breakpoint-unaudited-target",
    "dummy-boundary",
    "dummy-idle-auditor",
    "no-punishment",
    "only-the-fine-deters-zero",
    "one-target",
    "resources-saturated",
]
WORDS = ["cap", "zero", "unreachable", "below", "chord", "falling", "rising", "monotone"]
WORDS += ["t1", "t2", "t3", "tight", "slack", "boundary", "attacked", "0", "1", None, 0, 1, 2, 3]
SETTINGS = {"dummy_target": False, "resources": 1, "max_punishment": "1"}


def replacements(old):
    if isinstance(old, bool):
        return [not old]
    if isinstance(old, int):
        return [old - 1, old + 1, None, "cap", "zero", "1/2"]
    if isinstance(old, list):
        return [old[1:], old[:-1], old[::-1], old + old[-1:]]
    if isinstance(old, dict):
        return [{k: v for k, v in old.items() if k != key} for key in old]
    if old is None or not old[-1].isdigit() or old[0].isalpha():
        return WORDS
    shifts = [sign * Fraction(1, 10**power) for sign in (1, -1) for power in (0, 1, 3, 12, 40)]
    return [old[:-1], old + "1", *(str(Fraction(old) + shift) for shift in shifts)]


@st.composite
def alterations(draw):
    result = stored(draw(st.sampled_from(NAMES)))
    result["game"] = SETTINGS | result["game"]
    part = draw(st.sampled_from(["game", "certificate", None]))
    places = [place for place in places_in(result) if part in (None, place[0][0])]
    path, old = draw(st.sampled_from(places))
    new = draw(st.sampled_from(replacements(old) or [None]))
    return path[0] if new != old else "nothing", changed(result, path, new)


@cache
def oracle_agrees(game_text, low, high):
    game = json.loads(game_text)
    return optimum_is_between(Game(game.pop("targets"), **game), low, high)


def assert_true(result):
    """The stated numbers form a feasible strategy and a best response, and Z3 finds none better."""
    game, slack = result["game"], Fraction(1, 10**8)
    numbers = [
        result[key] for key in ("punishment", "defender_utility", "attacker_utility", "idle")
    ]
    for number in [*numbers, *result["probabilities"].values()]:
        low, high = map(Fraction, number["interval"])
        half = Fraction(1, 2 * 10 ** len(number["decimal"].partition(".")[2]))
        assert low - half <= Fraction(number["decimal"]) <= high + half
        assert number["rational"] is None or low <= Fraction(number["rational"]) <= high
        if f := number["minimal_polynomial"]:
            first, last = (sum(int(c) * x**i for i, c in enumerate(f)) for x in (low, high))
            assert first * last <= 0
    x, value, level, idle = (Fraction(number["interval"][0]) for number in numbers)
    chances = {name: Fraction(p["interval"][0]) for name, p in result["probabilities"].items()}
    assert -slack < x <= Fraction(game.get("max_punishment", 1)) and idle > -slack
    assert abs(sum(chances.values()) + idle - game.get("resources", 1)) < slack
    outcomes = {None: (0, 0)} if game.get("dummy_target") else {}
    for name, (covered, base, caught, lure) in zip(names_of(game), rows_of(game), strict=True):
        p = chances.get(name, 0)
        assert 0 <= p <= 1
        outcomes[name] = p * (caught - x) + (1 - p) * lure, p * covered + (1 - p) * base
        case = "tight" if p else "boundary" if abs(lure - level) < slack else "slack"
        assert result["lemmas"]["cases"][name] in ("attacked", case, "slack" * (not p))
    attacker, defender = outcomes[result["attacked"]]
    assert abs(attacker - level) < slack > max(each for each, _ in outcomes.values()) - level
    assert abs(defender - cost_at(game, x) - value) < slack
    assert oracle_agrees(json.dumps(game), *result["defender_utility"]["interval"]) is True


@pytest.mark.slow
def test_an_altered_result_is_rejected_or_true():
    accepted = Counter()

    @settings(max_examples=1200)
    @given(alterations())
    def run(alteration):
        part, result = alteration
        if verdict(result) == "accepted":
            accepted[part] += 1
            assert_true(result)

    run()
    assert accepted["game"] >= 10 and accepted["certificate"] >= 10, accepted


def test_a_true_certificate_proves_no_worse_strategy():
    """Altering one field cannot make a consistent claim of another strategy, so make them."""
    seen = Counter()
    for line in KNOWN_IN_FORMAT_1.with_name("certificates-1.jsonl").read_text().splitlines():
        game, certificate = json.loads(line).values()
        rows, more = rows_of(game), {key: game[key] for key in SETTINGS}
        solution = solve(Game(game["targets"], cost=game["cost"], **more))
        proof = {k: v for k, v in certificate.items() if k not in ("punishment", "floor")}
        floors = ["cap", *["zero"] * more["dummy_target"], *range(1, len(proof["ranking"]) + 1)]
        limit = Fraction(more["max_punishment"])
        for x in {Fraction(0), limit, Fraction(f"{solution.punishment:.20f}")}:
            for floor in floors:
                for attacked in [None, *range(len(rows))]:
                    result = forged(game, x, floor, attacked, **proof)
                    seen[found := verdict(result)] += 1
                    if found == "accepted":
                        assert (
                            Fraction(result["defender_utility"]["rational"])
                            == solution.defender_utility
                        )
                        levels = [level_at(game, each, x, proof["ranking"]) for each in floors]
                        assert Fraction(result["attacker_utility"]["rational"]) == max(levels)
    assert seen.keys() >= {"accepted", "feasibility", "best-response", "below", "chord", "falling"}
