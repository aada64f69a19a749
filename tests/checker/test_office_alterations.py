"""Alter a result of format 2, or the office under it: whatever is still accepted must be true."""

import json
import random
from collections import Counter
from fractions import Fraction

import pytest
import z3

from exactaudit import Game, solve

from ..office_oracle import best_at, coverage_constraints
from ..oracle import number
from ..random_offices import random_office
from .forging import changed, places_in, verdict
from .offices import GENUINE, office
from .test_alterations import replacements

NEAR = Fraction(1, 10**9)


def game_in(result):
    game = dict(result["game"])
    return Game(game.pop("targets"), **game)


def assert_true(result):
    """On the raw definition: some lottery gives the stated p, and no rival on a grid is better."""
    game, restriction = game_in(result), result["restriction"]
    x, V = (Fraction(result[key]["decimal"]) for key in ("punishment", "defender_utility"))
    p, constraints = coverage_constraints(game)
    lottery = z3.Solver()
    lottery.add(*constraints)
    for name, term in zip(game.names, p, strict=True):
        stated = Fraction(result["probabilities"].get(name, {"decimal": 0})["decimal"])
        lottery.add(term >= number(stated - NEAR))
    assert lottery.check() == z3.sat
    grid = {x, *(game.max_punishment * Fraction(i, 4) for i in range(5))}
    for rival in [Fraction(restriction["punishment"])] if "punishment" in restriction else grid:
        for attacked, utility in best_at(game, min(rival, game.max_punishment)).items():
            assert restriction.get("attacked", attacked) != attacked or utility < V + NEAR


@pytest.mark.parametrize("tries", [8, pytest.param(150, marks=pytest.mark.slow)])
def test_an_altered_result_is_rejected_or_true(tries):
    source, seen = random.Random(tries), Counter()
    for result in GENUINE.values():
        parts = ("game", "restriction", "certificate")
        places = [(path, old) for path, old in places_in(result) if path[0] in parts]
        for path, old in source.choices(places, k=tries):
            new = source.choice([each for each in replacements(old) if each != old] or [None])
            altered = changed(result, path, new)
            seen[found := verdict(altered)] += 1
            if found == "accepted" and path[0] != "certificate":
                assert_true(altered)
    assert seen.keys() >= {"accepted", "malformed", "feasibility", "number"}


def richer_offices(game):
    """The same targets, with a little more power to audit."""
    names = [target["name"] for target in game["targets"]]
    if "budget" in game:
        yield game | {"budget": str(Fraction(game["budget"]) + Fraction(1, 8))}
    if "resources" in game:
        yield game | {"resources": game["resources"] + 1}
    for index, auditor in enumerate(game.get("auditors", [])):
        yield changed(game, ("auditors", index, "count"), auditor.get("count", 1) + 1)
        if "targets" in auditor:
            yield changed(game, ("auditors", index, "targets"), names)
        else:
            yield changed(game, ("auditors", index, "schedules", 0), names)
    yield game | {"max_punishment": str(Fraction(game.get("max_punishment", 1)) + 1)}


@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 150), marks=pytest.mark.slow)])
def test_a_true_certificate_proves_no_worse_strategy_in_a_richer_office(seeds):
    """Each claim is made consistent anew, so that only a false proof could get it accepted."""
    seen = Counter()
    for seed in seeds:
        solution = solve(random_office(seed, most_targets=4))
        result = json.loads(solution.to_json())
        proof, x = result["certificate"], f"{solution.punishment:.70f}"
        floors, stated = proof.pop("floors"), proof.pop("punishment")
        x, root = (stated, {}) if isinstance(stated, str) else (x, {"punishment": stated})
        for game in [result["game"], *richer_offices(result["game"])]:
            for attacked in [None, *range(len(game["targets"]))]:
                claim = office(game, x, floors, attacked, **proof | root | {"binding": []})
                seen[found := verdict(claim)] += 1
                if found == "accepted":
                    best = solve(game_in(claim)).defender_utility
                    assert abs(best - Fraction(claim["defender_utility"]["decimal"])) < NEAR
                    if game is result["game"]:
                        assert_true(claim)
    assert seen["accepted"] >= len(seeds) and seen.keys() >= {"feasibility", "cover"}
