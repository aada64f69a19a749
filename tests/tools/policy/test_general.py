"""Policies for general games, against brute force and against the search for plain games."""

import json
import pickle
import random
from fractions import Fraction
from itertools import product
from math import floor
from pathlib import Path

import pytest

from exactaudit import Attacker, Game, load, policy, recheck, verify
from exactaudit.tools.policy import general_search, scan
from tests.general.oracle import random_game
from tests.running import run

from ..brute_force import Played
from .oracle import small_game

TESTS = Path(__file__).parents[2]
GAMES = TESTS / "general" / "games"


def better_strategy(document, made, fixed):
    scale, names = 10**made.digits, made.game.names
    xs = [Fraction(step, scale) for step in range(floor(made.game.max_punishment * scale) + 1)]
    for x in xs if fixed is None else [fixed]:
        infeasible = []
        for units in product(range(scale + 1), repeat=len(names)):
            if any(all(map(int.__ge__, units, known)) for known in infeasible):
                continue
            p = {name: Fraction(each, scale) for name, each in zip(names, units, strict=True)}
            played = Played(document, x, p)
            if played.extreme(min, made.margin) > made.guaranteed:
                if played.is_feasible():
                    return x, p
                infeasible.append(units)
    return None


@pytest.mark.parametrize(
    "seeds", [range(14), pytest.param(range(100, 220), marks=pytest.mark.slow)]
)
def test_the_guarantee_and_the_sentences_agree_with_brute_force(seeds):
    complete = 0
    for seed in seeds:
        draw, game = random.Random(seed), Game(**(document := random_game(seed)))
        margin = draw.choice([0, 0, Fraction(1, 20), Fraction(1, 2)])
        fixed = game.max_punishment / 3 if len(game.names) == 3 or seed % 4 == 0 else None
        made = policy(game, digits=int(len(game.names) < 4), margin=margin, punishment=fixed)
        played = Played(document, made.punishment, made.probabilities)
        assert played.is_feasible()
        assert made.guaranteed == played.extreme(min, margin) == played.utility(made.responses)
        leads = [
            played.regret(k, targets)
            for k, own in played.table.items()
            for targets, (_, worth) in own.items()
            if worth < own[made.responses[k]][1]
        ]
        assert made.attacker_margin == min(leads, default=None)
        text = " ".join(str(made).split())
        assert ("margin not needed" in text) == (not leads)
        assert ("may not be the best" in text) != ("The search was complete" in text)
        if "The search was complete" in text:
            complete += 1
            assert better_strategy(document, made, fixed) is None, seed
    assert complete > 0.9 * len(seeds)


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(100, 180), marks=pytest.mark.slow)])
def test_both_searches_find_the_same_guarantee_in_a_plain_game(seeds):
    for seed in seeds:
        game, margin = small_game(seed, (2, 3, 4, 5)), Fraction(seed % 3, 10)
        general = policy(game.replace(attackers=[Attacker("Eve")]), digits=2, margin=margin)
        best = policy(game, digits=2, margin=margin).guaranteed
        assert general.guaranteed == best or (not general.complete and general.guaranteed < best)


@pytest.mark.parametrize("name", ["attackers", "two-attacks-kink", "attackers-in-an-office"])
def test_a_search_that_is_cut_short_says_so_and_comes_close(name, monkeypatch):
    monkeypatch.setattr(general_search, "MAX_WORK", 10_000)
    monkeypatch.setattr(scan, "MAX_WORK", 100_000)
    made = policy(load(GAMES / f"{name}.json"), digits=30)
    assert 0 < made.loss < Fraction(1, 10**27)
    assert not made.complete


def test_an_optimum_that_only_a_tie_gives_is_not_promised():
    made = policy(load(GAMES / "a-response-possible-at-one-x.json"), digits=1)
    assert made.loss > Fraction(1, 3) and made.obstacle is None


def test_a_saved_policy_opens_and_is_drawn_from():
    path = TESTS / "saved" / "policy-2.json"
    stated, opened = json.loads(path.read_text()), recheck(path)
    assert stated["format"] == "exactaudit-policy/2"
    assert {k: list(own) for k, own in opened.responses.items()} == stated["responses"]
    assert pickle.loads(pickle.dumps(opened)) == opened and "responses=" in repr(opened)
    assert verify(load(path), path).guaranteed.defender_utility == opened.guaranteed
    assert run("recheck", path).stdout.startswith("accepted")
    drawn = run("draw", path, "--rounds", 20, "--seed", 1).stdout.splitlines()[1:]
    assert drawn == [",".join(map(str, audit)) for audit in opened.draw(20, seed=1)]
