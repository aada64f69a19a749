import random
from fractions import Fraction
from pathlib import Path

import pytest

from exactaudit import Auditor, load, policy
from exactaudit.tools.policy import search
from tests.known import game_from

from .oracle import better_strategy, guarantee, outcomes, realisable, small_game

SEVEN = Path(__file__).with_name("seven.csv")


def hold_against_brute_force(seed, sizes, digits):
    draw, game = random.Random(seed), small_game(seed, sizes)
    margin = draw.choice([0, 0, Fraction(1, 20), Fraction(1, 4)])
    fixed = draw.choice([None, None, None, game.max_punishment / 3])
    made = policy(game, digits=digits, margin=margin, punishment=fixed)
    p = list(made.probabilities.values())
    assert made.complete and fixed in (None, made.punishment)
    assert realisable(game, p)
    assert guarantee(outcomes(game, made.punishment, p), margin) == made.guaranteed
    assert better_strategy(game, digits, margin, made.guaranteed, fixed) is None


@pytest.mark.parametrize("seed", range(60))
def test_no_strategy_on_the_grid_guarantees_more(seed):
    hold_against_brute_force(seed, (1, 2, 3, 3, 3), digits=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seeds", "sizes", "digits"),
    [(range(100, 400), (2, 3), 1), (range(600, 603), (2,), 2), (range(700, 1000), (4, 5, 6), 0)],
)
def test_no_strategy_on_other_grids_guarantees_more(seeds, sizes, digits):
    for seed in seeds:
        hold_against_brute_force(seed, sizes, digits)


def test_the_oracle_notices_a_policy_that_is_not_the_best():
    game = game_from("0 -1 0 1", "0 -3 0 1", cost="1/10")
    best = policy(game, digits=1).guaranteed
    assert better_strategy(game, 1, 0, best - Fraction(1, 1000)) is not None


@pytest.mark.parametrize("source", ["hospital", "several-peaks", "quadratic-cost"])
def test_ruling_out_ranges_loses_nothing_against_trying_every_punishment(source):
    game, margin = load(source), "1/100"
    grid = [Fraction(step, 100) for step in range(101)]
    each = [policy(game, digits=2, margin=margin, punishment=x).guaranteed for x in grid]
    assert policy(game, digits=2, margin=margin).guaranteed == max(each)


def test_the_best_policies_with_two_places():
    assert policy(load("hospital"), digits=2).guaranteed == Fraction(-1459, 500)
    assert policy(load(SEVEN), digits=2).guaranteed == Fraction(-2163, 1000)


def test_a_harmless_tie_is_left_standing():
    made = policy(game_from("0 -1 0 1", "0 -1 0 1", cost=1), digits=1)
    assert list(made.probabilities.values()) == [Fraction(1, 2)] * 2
    assert (made.loss, made.attacker_margin) == (0, None)


def test_there_is_a_policy_where_no_option_can_be_strictly_preferred():
    auditors = [Auditor("clerk", targets=["t3"])]
    game = game_from("0 -1 0 1", "0 -2 0 1", "0 -3 0 1", cost=1, auditors=auditors)
    made = policy(game)
    assert (made.attacked, made.guaranteed, made.loss) == ("t2", -2, 1)


def test_a_search_that_is_cut_short_says_so_and_stays_close(monkeypatch):
    monkeypatch.setattr(search, "MAX_WORK", 20_000)
    made = policy(load("hospital"), digits=40)
    assert not made.complete and 0 < made.loss < Fraction(1, 10**38)
    assert policy(load("hospital"), digits=40, punishment="1/3").complete


def test_a_search_that_is_cut_short_finds_a_peak_far_from_the_optimum(monkeypatch):
    game, margin = load("hospital"), "1/5"
    coarse = policy(game, digits=3, margin=margin)
    monkeypatch.setattr(search, "MAX_WORK", 50_000)
    assert abs(coarse.punishment - coarse.optimum.punishment) > Fraction(1, 10)
    assert policy(game, digits=20, margin=margin).guaranteed >= coarse.guaranteed


def test_small_probabilities_get_more_places_by_default():
    assert policy(game_from(*["0 -1 0 1"] * 20, cost=1)).digits == 3
    assert policy(game_from(*["0 -1 0 1"] * 21, cost=1)).digits == 4
    assert policy(game_from(*["0 -1 0 1"] * 21, cost=1, resources=2)).digits == 3
    assert policy(game_from("0 -1 0 1", cost=1, budget="1/1000")).digits == 5
    assert policy(game_from("0 -1 0 1", cost=1, budget=0)).digits == 3
