import pickle
from collections import Counter

import pytest
from hypothesis import find, given, settings

from exactaudit import InputError, solve
from exactaudit.campaigns.games.kinds import game_of_kind
from exactaudit.campaigns.games.random_games import TIDY_KINDS
from exactaudit.campaigns.games.recipes import RECIPES
from exactaudit.engine.paper.algorithms import survey
from exactaudit.engine.paper.problems import outside_the_paper
from exactaudit.testing import GENERAL_KINDS, KINDS, games
from exactaudit.tools.game import model_of
from exactaudit.tools.solve.findings import kind_of_optimum

from ..known import tidy_games


@pytest.mark.slow
def test_the_tidy_kinds_reach_the_rare_optima_often():
    seen = Counter()

    @given(tidy_games())
    @settings(max_examples=300)
    def count(game):
        assert not outside_the_paper(model_of(game))
        solution = solve(game)
        gaps = sorted(
            solution.defender_utility - s.best.S for s in survey(model_of(game)) if s.best
        )
        seen[kind_of_optimum(solution)] += 1
        seen["tie"] += len(gaps) > 1 and gaps[1] == 0
        seen["near-tie"] += len(gaps) > 1 and 0 < gaps[1] <= 0.0011
        seen["several-peaks"] += RECIPES["several-peaks"].is_met(solution)
        seen["degenerate"] += len({t.attacker_unaudited for t in game.targets}) < len(game.names)

    count()
    wanted = ("stationary", "breakpoint", "tie", "near-tie", "several-peaks", "degenerate")
    assert all(seen[kind] >= 8 for kind in wanted), seen


@pytest.mark.slow
def test_the_default_mix_leaves_out_no_kind(monkeypatch):
    seen = Counter()

    def counted(random, scope, kind):
        seen[kind] += 1
        return game_of_kind(random, scope, kind)

    monkeypatch.setattr("exactaudit.testing.game_of_kind", counted)

    @given(games())
    @settings(max_examples=600)
    def draw(game):
        assert not outside_the_paper(model_of(game))

    draw()
    assert set(seen) == set(KINDS) - {"deterrence"}  # which needs a dummy target
    assert sum(seen[kind] for kind in TIDY_KINDS) > seen.total() / 5


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_can_be_drawn_at_a_chosen_size(kind):
    @given(games(kind=kind, min_targets=3, max_targets=4))
    @settings(max_examples=3)
    def check(game):
        assert 3 <= len(game.names) <= 4
        assert kind not in RECIPES or RECIPES[kind].is_met(solve(game))

    check()


@pytest.mark.parametrize("kind", [*GENERAL_KINDS, "near-end"])
def test_each_general_kind_is_a_legal_general_game(kind):
    @given(games(kind=kind, general=True, max_targets=3, dummy_target=[False, True]))
    @settings(max_examples=4)
    def check(game):
        assert model_of(game).is_general and pickle.loads(pickle.dumps(game)) == game

    check()


@given(games(dummy_target=True, resources=2, max_punishment="5/2", cost_degree=2))
@settings(max_examples=30)
def test_settings_are_kept(game):
    assert (game.dummy_target, game.resources, game.max_punishment) == (True, 2, 2.5)
    assert len(game.cost) <= 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("condition", "size"),
    [(lambda game: len(game.names) > 2, 3), (lambda game: 0 < solve(game).punishment < 1, 2)],
)
def test_games_shrink_to_few_targets_and_small_numbers(condition, size):
    model = model_of(find(games(), condition, settings=settings(max_examples=200)))
    assert len(model.payoffs) == size
    assert all(abs(n) < 12 and n.denominator <= 10 for row in model.payoffs for n in row)


@pytest.mark.parametrize(
    "options", [{"kind": "odd"}, {"kind": "tie", "max_targets": 1}, {"resources": 0}]
)
def test_impossible_strategies_are_refused(options):
    with pytest.raises(InputError):
        games(**options)
