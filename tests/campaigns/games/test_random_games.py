"""The random offices and flat games reach what they are for."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings

from exactaudit import load, solve
from exactaudit.campaigns.games.flat_games import FLAT_KINDS, flat_game
from exactaudit.campaigns.properties import broken_properties
from exactaudit.engine.paper.problems import linear_program
from exactaudit.model.options import options_of
from exactaudit.testing import OFFICE_KINDS, games
from exactaudit.tools.game import game_of, model_of


def bottlenecks(solution):
    return {(each.limit, tuple(each.auditors)) for each in solution.bottlenecks}


def test_the_offices_reach_a_change_of_bottleneck_and_a_floor_with_beta_zero():
    seen = Counter()

    @given(games(kind=OFFICE_KINDS[:6], min_targets=4, max_targets=6))
    @settings(max_examples=120)
    def count(game):
        best = solve(game)
        first, last = (bottlenecks(solve(game, punishment=x)) for x in (0, 1))
        seen["change of bottleneck"] += bool(first and last and first.isdisjoint(last))
        seen["optimum at the change"] += len(bottlenecks(best)) > 1 and 0 < best.punishment < 1
        nobodys = [game.targets[t].attacker_unaudited for t in model_of(game).unauditable()]
        seen["beta = 0"] += best.attacker_utility in nobodys
        seen["irrational"] += best.punishment.rational is None
        seen["schedules"] += any(each.schedules for each in game.auditors or ())
        seen["budget binds"] += ("budget", ()) in bottlenecks(best)

    count()
    assert len(seen) == 6 and min(seen.values()) >= 3, seen


@pytest.mark.parametrize("kind", OFFICE_KINDS)
def test_each_kind_of_office_is_a_legal_office_with_all_our_properties(kind):
    @given(games(kind=kind, dummy_target=[False, True], zero_deltas=True))
    @settings(max_examples=5)
    def check(game):
        assert game.auditors is not None or game.budget is not None
        assert not list(broken_properties(game))

    check()


def tied_targets(model, x):
    values = [v for v in map(linear_program(model, x).value, options_of(model)) if v is not None]
    return values.count(max(values))


def test_the_flat_games_are_flat_and_tied():
    flat = flat_game(Random(1), "flat")._replace(dummy_target=False)
    first, middle, last = (linear_program(flat, Fraction(x, 2)).level for x in range(3))
    assert first - middle == middle - last and tied_targets(flat, Fraction(1, 3)) > 20
    assert len({each.delta for each in flat.payoffs}) == len(flat.names) >= 50
    for seed in range(3):
        model = flat_game(Random(seed), "many-ties")
        assert tied_targets(model, solve(game_of(model)).punishment.rational) > 10


@pytest.mark.slow
@pytest.mark.parametrize("kind", FLAT_KINDS)
def test_our_properties_hold_of_flat_games(kind):
    for seed in range(3):
        assert not list(broken_properties(game_of(flat_game(Random(seed), kind))))


@pytest.mark.parametrize(("name", "limit"), [("tax-office", "auditors"), ("food-safety", "budget")])
def test_the_catalogues_offices_have_a_bottleneck_and_a_fine(name, limit):
    best = solve(load(name))
    assert limit in {each.limit for each in best.bottlenecks} and 0 < best.punishment < 1
