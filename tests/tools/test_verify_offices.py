"""Claims about offices, against what can be worked out by hand."""

from fractions import Fraction
from itertools import chain, product
from random import Random

import pytest
from scipy.optimize import linprog

from exactaudit import Algebraic, Auditor, Game, Target, solve, verify
from exactaudit.campaigns.games.random_games import Scope
from exactaudit.campaigns.games.random_offices import office_game
from exactaudit.tools.game import game_of

HALF = Fraction(1, 2)


def office(names, **settings):
    return Game([Target(0, -1, 0, 1, name) for name in names], cost=1, **settings)


def claim(**probabilities):
    return {"punishment": 0, "probabilities": probabilities}


TEAMS = office("abcde", auditors=[Auditor("Day", list("abc")), Auditor("Night", list("de"))])
GRID = office(
    "abcd",
    auditors=[
        Auditor("Rows", schedules=[["a", "b"], ["c", "d"]]),
        Auditor("Columns", schedules=[["a", "c"], ["b", "d"]]),
    ],
)


def test_each_overloaded_team_is_named_with_its_targets():
    found = verify(TEAMS, claim(a=0.5, b=0.5, c=0.5, d=0.6, e=0.6))
    assert found.verdict == "infeasible"
    assert found.violations == (
        ("p[a] + p[b] + p[c] <= 1", HALF),
        ("p[d] + p[e] <= 1", Fraction(1, 5)),
    )
    assert "a, b and c overload Day" in str(found) and "d and e overload Night" in str(found)


def test_an_idle_auditor_does_not_make_up_for_an_overloaded_one():
    (violation,) = verify(TEAMS, claim(a=0.6, b=0.6)).violations
    assert violation.description.startswith("a and b overload Day:")


def test_overlapping_schedules_cover_less_than_their_loads_suggest():
    # A row and a column always share a target, so at most three of the four are audited.
    found = verify(GRID, claim(a=0.8, b=0.8, c=0.8, d=0.8))
    assert found.violations == (("p[a] + p[b] + p[c] + p[d] <= 3", Fraction(1, 5)),)
    assert "overload Rows and Columns" in str(found)
    assert verify(GRID, claim(a=0.75, b=0.75, c=0.75, d=0.75)).verdict == "optimal"


def test_the_budget_and_a_target_that_is_nobodys():
    targets = [Target(0, -1, 0, 1, "a", effort=4), Target(0, -1, 0, HALF, "b")]
    game = Game(targets, cost=1, budget=2, auditors=[Auditor("Ann", ["a"])])
    assert verify(game, claim(a=0.75)).violations == (("expected effort <= budget", 1),)
    assert "no auditor may audit b" in str(verify(game, claim(a=0.25, b=0.5)))
    assert verify(game, claim(a=0.5, b=1e-9)).verdict == "within_tolerance"


def test_no_tolerance_deters_an_attack_on_a_target_that_is_nobodys():
    targets = [Target(0, -1, 0, 1, "a"), Target(-2, -2, -(10**9), HALF, "b")]
    game = Game(targets, cost=1, auditors=[Auditor("Ann", ["a"])])
    for p in (0, 1e-7):
        assert verify(game, claim(a=1, b=p)).verdict == "suboptimal"


def test_the_tolerance_is_for_each_team_and_is_not_added_up():
    names = [f"t{i}" for i in range(40)]
    game = office(
        names, auditors=[Auditor(n, names[i : i + 2]) for i, n in enumerate(names) if i % 2 == 0]
    )
    assert verify(game, claim(**dict.fromkeys(names, "0.5000004"))).verdict == "within_tolerance"
    assert verify(game, claim(**dict.fromkeys(names, "0.5000006"))).verdict == "infeasible"


def test_spare_coverage_outside_the_bottleneck_is_no_fault():
    third = Fraction(1, 3)
    found = verify(TEAMS, claim(a=third, b=third, c=third, d=0.6, e=0.4))
    assert (found.verdict, found.breaks_lemma_1, found.breaks_lemma_2) == ("optimal", (), ())
    found = verify(TEAMS, claim(a=0.6, b=0.2, c=0.2, d=0.6, e=0.4))
    assert (found.verdict, found.breaks_lemma_1) == ("suboptimal", ("a",))


@pytest.mark.parametrize("excess", [0, Fraction(1, 10**200)])
def test_an_irrational_claim_on_the_very_limit_is_decided_exactly(excess):
    third, surd = Fraction(1, 3), Algebraic.root([-1, 0, 3], [0, 1])
    stated = claim(a=third, b=third, c=third, d=surd, e=1 - surd + excess)
    assert verify(TEAMS, stated, tolerance=0).verdict == ("infeasible" if excess else "optimal")
    stated = claim(a=surd, b=1, c=1, d=1 - surd + excess)
    assert verify(GRID, stated, tolerance=0).verdict == ("infeasible" if excess else "suboptimal")


def test_an_optimum_of_other_numbers_than_ours_is_optimal():
    game = TEAMS.replace_target("a", attacker_audited=-1, defender_audited=9).replace(cost="1/2")
    best = solve(game)
    spare = dict(best.probabilities) | {"e": 1 - best.probabilities["d"]}
    assert (
        verify(game, {"punishment": best.punishment, "probabilities": spare}).verdict == "optimal"
    )


def largest_multiple(game, p):
    """The greatest m for which a lottery over the pure strategies covers m * p, by SciPy."""
    choices = [
        auditor.schedules or [(name,) for name in auditor.targets] or [()]
        for auditor in game.auditors
        for _ in range(auditor.count)
    ]
    rounds = {frozenset(chain(*taken)) for taken in product(*choices)}
    rows = [[float(p[name]), *(-(name in each) for each in rounds)] for name in game.names]
    rows.append([0] + [1] * len(rounds))
    return -linprog([-1] + [0] * len(rounds), rows, [0] * len(game.names) + [1]).fun


@pytest.mark.parametrize("kind", ["teams", "schedules"])
def test_feasible_means_that_a_lottery_over_pure_strategies_exists(kind):
    for seed in range(15):
        random = Random(seed)
        game = game_of(office_game(random, Scope(min_targets=3, max_targets=6), kind))
        p = {name: random.randint(1, 9) / 10 for name in game.names}
        limit = largest_multiple(game, p)
        for factor in (0.999, 1.001):
            found = verify(game, claim(**{name: p[name] * limit * factor for name in p}))
            assert (found.verdict == "infeasible") == (factor > 1)
