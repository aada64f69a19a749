"""Objectives that are flat or nearly so, over many different deltas."""

import json
import random
from fractions import Fraction

import pytest

from exactaudit import Game, Target, recheck, solve

HALF = Fraction(1, 2)


def mirrored(size, cost, noise=0):
    """With attacker payoffs -U and U, and size / 2 resources, every p is 1/2 at every x."""
    draw = random.Random(size)
    sizes = draw.sample(range(1, 10 * size), size)
    targets = [Target(0, -1, -U + noise * draw.randint(-9, 9), U) for U in sizes]
    return Game(targets, cost=cost, resources=size // 2)


@pytest.mark.parametrize("size", [6, 60, 300])
@pytest.mark.parametrize(
    ("cost", "polynomial"),
    [
        (0, (0, 1)),
        ("1e-9", (0, 1)),
        (1, (0, 1)),
        ("-1e-9", (-1, 1)),
        (["-1/2", 0, "1/3"], (-1, 0, 2)),
    ],
)
def test_a_flat_game_is_best_where_the_cost_is_least(size, cost, polynomial):
    solution = solve(mirrored(size, cost))
    assert (solution.punishment.minimal_polynomial, solution.attacked) == (polynomial, "t1")
    assert all(p == HALF for p in list(solution.probabilities.values())[:5])


@pytest.mark.parametrize("noise", [Fraction(1, 10**4), Fraction(1, 10**12), Fraction(1, 10**40)])
@pytest.mark.parametrize("cost", [0, "1e-20"])
def test_a_nearly_flat_game_beats_a_grid_of_punishments(noise, cost):
    game = mirrored(60, cost, noise)
    best = solve(game).defender_utility
    for x in (Fraction(step, 4) for step in range(5)):
        reaches = [x + t.attacker_unaudited - t.attacker_audited for t in game.targets]
        pairs = list(zip(game.targets, reaches, strict=True))
        level = (sum(t.attacker_unaudited / r for t, r in pairs) - 30) / sum(1 / r for r in reaches)
        value = max((t.attacker_unaudited - level) / r for t, r in pairs) - 1 - game.cost[0] * x
        assert value <= best < value + 100 * noise + game.cost[0]


@pytest.mark.parametrize("size", [6, 300])
def test_a_flat_game_is_rechecked(size):
    result = json.loads(solve(mirrored(size, "1e-9")).to_json())
    assert recheck(result).defender_utility == -HALF


def test_tiers_far_closer_than_floats_can_tell():
    tiny = Fraction(1, 10**400)
    rows = [(0, -9, 0, 1), (0, -9, 0, 1), *((9, 0, 0, Fraction(1, 4) + k * tiny) for k in range(4))]
    solution = solve(Game([Target(*row) for row in rows], cost=30, max_punishment=HALF + tiny * 99))
    assert solution.attacked == "t1"
    solution = solve(Game([Target(*row) for row in rows], cost=8))
    # t6 comes into reach where 1 - (x + 1) / 2 = 1/4 + 3 tiny, and from there on it only loses.
    assert (solution.attacked, solution.punishment) == ("t6", HALF - 6 * tiny)
