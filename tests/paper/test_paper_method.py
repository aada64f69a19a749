from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactaudit import InputError, approximate, load, solve, verify
from exactaudit.model.game import model_of
from exactaudit.paper.approximation import approximate_claim
from exactaudit.paper.problems import outside_the_paper
from exactaudit.testing import games

from ..known import EXPECTED, game_from, known

paper_games = games(dummy_target=[False, True], cost_degree=3)


def assert_methods_agree(game):
    ours, theirs = solve(game), solve(game, method="paper")
    assert theirs == ours
    assert (theirs.defender_utility, theirs.probabilities) == (
        ours.defender_utility,
        ours.probabilities,
    )
    assert theirs.to_json().splitlines()[:6] == ours.to_json().splitlines()[:6]


@given(paper_games)
@settings(max_examples=150)
def test_both_methods_give_equal_exact_answers(game):
    assert_methods_agree(game)


@pytest.mark.parametrize(
    "name", [name for name in EXPECTED if not outside_the_paper(model_of(known(name)))]
)
def test_both_methods_agree_on_the_known_games(name):
    assert_methods_agree(known(name))


@given(paper_games, st.sampled_from([1, 2, 6, 15, 30]))
@settings(max_examples=150)
def test_the_fptas_keeps_its_bound(game, places):
    epsilon = Fraction(1, 10**places)
    claim = approximate_claim(game, epsilon)  # without the check that `approximate` adds
    found = verify(game, claim, tolerance=0)
    assert not found.violations and 0 <= found.gap <= epsilon
    assert all(type(n) is Fraction for n in (claim["punishment"], *claim["probabilities"].values()))


@pytest.mark.parametrize(
    "game",
    [
        load("hospital", resources=2),
        load("hospital", max_punishment=2),
        load("hospital", cost=0),
        load("hospital", cost=[1, -1]),
        game_from("1 1 0 1", cost=1),
        game_from("1 0 1 1", cost=1),
    ],
)
def test_other_models_are_refused(game):
    with pytest.raises(InputError, match="outside the paper's model"):
        solve(game, method="paper")
    with pytest.raises(InputError, match="outside the paper's model"):
        approximate(game, "1e-3")


def test_epsilon_must_be_positive():
    with pytest.raises(InputError, match="epsilon"):
        approximate(load("hospital"), 0)
