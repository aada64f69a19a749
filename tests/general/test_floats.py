"""Floats only guide the search. Where they mislead, the answer is still the one that Z3 finds."""

import json
import random
from fractions import Fraction

import numpy
import pytest

from exactaudit import Game, Target, solve
from exactaudit.engine.general.relaxation import Relaxation

from ..checker import forging
from ..second_checker.check import verdict
from . import oracle
from .test_optimum import EXPECTED, general_game

SCALES = [Fraction(1, 10**9), 1, 1, 10**6, 10**12]


def rescaled(seed):
    """Each player has a scale for the game or for each target, or an offset that hides the rest."""
    source, document = random.Random(seed), oracle.random_game(seed)
    usual = {target["name"]: dict(target) for target in document["targets"]}
    listed = [own for each in document.get("attackers", []) for own in each.get("targets", [])]
    scales = source.choices(SCALES, k=2)
    for target in [*listed, *document["targets"]]:
        scales = source.choices(SCALES, k=2) if seed % 3 == 1 else scales
        offsets = (10**12, Fraction(source.randrange(3), 10**9)) if seed % 3 == 2 else (0, 0)
        for key in oracle.PAYOFFS:
            player, payoff = key.startswith("attacker"), (usual[target["name"]] | target)[key]
            target[key] = str(Fraction(payoff) * scales[player] + offsets[player])
    return document


@pytest.mark.parametrize(
    "seed", [0, 1, 2, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 90))]
)
def test_payoffs_from_a_billionth_to_a_trillion(seed):
    document = rescaled(seed)
    game = Game(**document)
    solution = solve(game, method="general")
    result = json.loads(solution.to_json())
    assert (forging.verdict(result), verdict(result)) == ("accepted", "accepted")
    for x in {Fraction(0), game.max_punishment / 3, game.max_punishment}:
        best = max(oracle.values_at(document, x).values())
        assert solve(game, punishment=x, method="general").defender_utility == best
        assert solution.defender_utility >= best


@pytest.mark.parametrize("name", ["attackers-in-an-office", "one-of-two-attacks-deterred"])
def test_a_solver_that_answers_at_random_changes_no_optimum(name, monkeypatch):
    source, solved = numpy.random.default_rng(1), Relaxation.solved

    def garbled(*arguments):
        probe = solved(*arguments)
        y, value = probe.y * source.uniform(0, 2, len(probe.y)), source.normal()
        return probe._replace(y=y, ray=None, value=value if probe.columns else None)

    monkeypatch.setattr(Relaxation, "solved", garbled)
    error = solve(general_game(name)).defender_utility - Fraction(
        EXPECTED[name]["defender_utility"]
    )
    assert abs(error) < Fraction(1, 10**49)


def test_numbers_beyond_the_range_of_floats():
    """He takes either target at p = 1/2, and a fine that costs anything moves no audit."""
    huge = 10**400
    game = Game([Target(0, -huge, 0, huge)] * 2, cost=Fraction(1, huge), attackers=[{}, {}])
    solution = solve(game)
    assert (solution.punishment, solution.defender_utility) == (0, -huge)


def test_a_site_that_no_audit_deters():
    game = Game([Target(-1, "-11/5", 1, 1)], cost="1/10", dummy_target=True, max_punishment=0)
    assert solve(game, method="general").defender_utility == -1
