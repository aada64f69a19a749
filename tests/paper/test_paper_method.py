import json
from fractions import Fraction
from random import Random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactaudit import (
    Auditor,
    CheckError,
    Game,
    InputError,
    Target,
    approximate,
    load,
    recheck,
    solve,
    verify,
)
from exactaudit.algebra.number import number
from exactaudit.engine.paper import solving
from exactaudit.engine.paper.problems import outside_the_paper
from exactaudit.engine.paper.solving import approximate_claim
from exactaudit.tools.game import model_of

from ..known import EXPECTED, game_from, known, tidy_games

paper_games = tidy_games(dummy_target=[False, True], cost_degree=3)
KNOWN = [name for name in EXPECTED if not outside_the_paper(model_of(known(name)))]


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


@pytest.mark.parametrize("name", KNOWN)
def test_both_methods_agree_on_the_known_games(name):
    assert_methods_agree(known(name))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda answer: answer._replace(S=answer.S + Fraction(1, 10**40)),
        lambda answer: answer._replace(x=mpq(1, 3)),
        lambda answer: answer._replace(attacked=answer.attacked - 1),
    ],
)
def test_the_search_for_a_proof_does_not_mend_a_wrong_answer(spoil, monkeypatch):
    winner_of = solving.winner_of
    monkeypatch.setattr(solving, "winner_of", lambda answers: spoil(winner_of(answers)))
    with pytest.raises(CheckError, match="is not the proved optimum"):
        solve(load("hospital"), method="paper")


def test_of_equal_optima_the_papers_own_is_returned(monkeypatch):
    game = game_from("-1 -3 0 1", "7 -2 1/2 2", "-3/2 -19/2 2 5/2", cost=2)
    first = solve(game, method="paper")

    def last_best(answers):
        best = [answer for answer in answers if first.defender_utility == answer.S]
        return max(best, key=lambda answer: number(answer.x))

    monkeypatch.setattr(solving, "winner_of", last_best)
    assert (first.punishment, solve(game, method="paper").punishment) == (0, Fraction(1, 2))


def crowded(n, cost):
    """All targets are audited, and no two have the same delta."""
    random, targets = Random(n), []
    for _ in range(n):
        U = 1 + Fraction(random.randrange(10**6), 10**6 * n)
        delta = Fraction(random.randrange(10**5, 10**6), 10**6)
        targets.append(Target(n * delta**2 - 1, -1, U - delta, U))
    return Game(targets, cost=cost)


@pytest.mark.parametrize(
    ("n", "cost"),
    [(25, "1/10"), (25, "1/4"), (25, 10), pytest.param(50, "1/10", marks=pytest.mark.slow)],
)
def test_both_methods_agree_where_many_targets_are_audited(n, cost):
    game = crowded(n, cost)
    solution = solve(game, method="paper")
    assert recheck(json.loads(solution.to_json())) == solve(game)


def test_a_result_does_not_depend_on_what_was_computed_before():
    game = known("breakpoint-irrational")
    first = solve(game, method="paper")
    before = first.to_json(), approximate(game, "1e-3")
    first.punishment.decimal(500)
    approximate(game, "1e-200")
    assert (solve(game, method="paper").to_json(), approximate(game, "1e-3")) == before


@given(paper_games, st.sampled_from([1, 2, 6, 15, 30]))
@settings(max_examples=150)
def test_the_fptas_keeps_its_bound(game, places):
    epsilon = Fraction(1, 10**places)
    claim = approximate_claim(model_of(game), epsilon)  # without the check that `approximate` adds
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


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"auditors": [Auditor("Day shift", targets=["t1", "t2"])]}, "this game lists auditors"),
        ({"budget": 1}, "this game has a budget"),
    ],
)
def test_offices_are_refused_with_the_reason(settings, cause):
    game = game_from("1 0 0 1", "2 0 0 2", cost=1, **settings)
    with pytest.raises(InputError, match=cause):
        solve(game, method="paper")
    with pytest.raises(InputError, match=cause):
        approximate(game, "1e-3")


@pytest.mark.parametrize("restriction", [{"punishment": 0}, {"attacked": "Psychiatry"}])
def test_restrictions_are_refused(restriction):
    with pytest.raises(InputError, match="only the global optimum"):
        solve(load("hospital"), method="paper", **restriction)


def test_epsilon_must_be_positive():
    with pytest.raises(InputError, match="epsilon"):
        approximate(load("hospital"), 0)
