import re
from fractions import Fraction
from hashlib import sha256

import pytest

from exactaudit import InputError, catalogue, derive, generate, load, solve

from ... import solvers
from ...faulty.careful import Careful


def degree(solution):
    return len(solution.punishment.minimal_polynomial) - 1


def is_stationary(solution):
    """By the symbolic engine, which the generator does not use."""
    found = [
        c for sub in derive(solution.game, solution.attacked) for c in sub.candidates if c.feasible
    ]
    return any(c.origin == "stationary" and c.x == solution.punishment.to_sympy() for c in found)


def hill_climbing_fails(solution):
    values = [solvers.play(solution.game, step / 200)[0] for step in range(201)]
    top = next(i for i in range(200) if values[i + 1] < values[i])
    return values[top] < float(solution.defender_utility) - 1e-3


def has_two_winners(solution):
    game, best = solution.game, float(solution.defender_utility)
    places = {a / b for b in range(1, 10) for a in range(b + 1)}
    return (
        len({solvers.play(game, x)[2] for x in places if solvers.play(game, x)[0] > best - 1e-9})
        > 1
    )


def values_of_the_winner(solution):
    """Of P_n on a fine grid, by the floating-point solver of the tests."""
    solver, target = Careful(solution.game), solution.game.names.index(solution.attacked)
    places = (step / 1000 for step in range(1001))
    return [solver.value(target, x) for x in places if solver.is_in_reach(target, x)]


def has_two_peaks(solution):
    values = values_of_the_winner(solution)
    return any(a > b < c for a, b, c in zip(values, values[1:], values[2:], strict=False))


def loses_at(solution, *places):
    target = solution.game.names.index(solution.attacked)
    return all(solvers.play(solution.game, x)[2] != target for x in places)


def has_a_lure_out_of_reach(solution):
    level = Careful(solution.game).level(1)
    return any(
        0 < level - t.attacker_unaudited < 0.1 and t.defender_unaudited > solution.defender_utility
        for t in solution.game.targets
    )


STORIES = {
    "two-peaks": has_two_peaks,
    "narrow-peak": lambda s: loses_at(s, float(s.punishment) - 0.01, float(s.punishment) + 0.01),
    "middle-winner": lambda s: loses_at(s, 0, 1),
    "near-miss": has_a_lure_out_of_reach,
}
SIGNS = {
    "rational": lambda s: degree(s) == 1 and is_stationary(s),
    "quadratic": lambda s: degree(s) == 2 and is_stationary(s),
    "algebraic": lambda s: degree(s) > 2 and is_stationary(s),
    "breakpoint": lambda s: (
        0 < s.punishment < 1
        and any(t.attacker_unaudited == s.attacker_utility for t in s.game.targets)
    ),
    "several-peaks": hill_climbing_fails,
    "tie": has_two_winners,
    "deterrence": lambda s: s.attacked is None and s.punishment > 0,
    "no-punishment": lambda s: s.punishment == 0,
    "full-punishment": lambda s: s.punishment == 1,
}


@pytest.mark.parametrize("targets", [2, *(pytest.param(n, marks=pytest.mark.slow) for n in (3, 6))])
@pytest.mark.parametrize("kind", SIGNS)
def test_each_kind_is_met_by_a_tidy_game(kind, targets):
    game = generate(kind, targets, seed=targets)
    assert SIGNS[kind](solve(game))
    rows = {(t.attacker_audited, t.attacker_unaudited) for t in game.targets}
    assert len(rows) == targets
    assert all(abs(n) < 30 and n.denominator <= 20 for row in rows for n in row)


@pytest.mark.slow
@pytest.mark.parametrize("targets", [3, 7])
@pytest.mark.parametrize("kind", STORIES)
def test_each_story_is_told_in_short_numbers(kind, targets):
    game = generate(kind, targets, seed=targets)
    assert STORIES[kind](solve(game)) and len(game.names) == targets
    assert max(map(len, re.findall(r"[0-9/]+", game.to_json()))) <= 9


@pytest.mark.slow
def test_a_seed_gives_the_game_that_it_gave_in_the_last_release():
    digests = [sha256(generate(kind, 3, 3).to_json().encode()).hexdigest()[:4] for kind in SIGNS]
    assert " ".join(digests) == "3990 28c8 635f 7c51 272c 14b9 7795 948e a4a2"


@pytest.mark.slow
def test_the_punishment_and_the_degree_can_be_picked():
    assert solve(generate("rational", 4, 1, punishment="2/7")).punishment == Fraction(2, 7)
    assert [degree(solve(generate("algebraic", 5, degree=d))) for d in (3, 6, 9)] == [3, 6, 9]


@pytest.mark.slow
def test_the_seed_fixes_the_game():
    assert (
        generate("breakpoint", 4, 7) == generate("breakpoint", 4, 7) != generate("breakpoint", 4, 8)
    )


@pytest.mark.parametrize(
    ("kind", "targets", "options", "message"),
    [
        ("rational", 1, {}, "impossible"),
        ("algebraic", 3, {"degree": 6}, "impossible"),
        ("rational", 3, {"punishment": 1}, "impossible"),
        ("tie", 3, {"degree": 3}, "only for"),
        ("two-peaks", 2, {}, "3 targets or more"),
        ("surd", 3, {}, "not one of"),
    ],
)
def test_impossible_requests_say_so(kind, targets, options, message):
    with pytest.raises(InputError, match=message):
        generate(kind, targets, **options)


def test_the_catalogue_shows_what_it_says():
    examples = catalogue()
    solved = {name: solve(example.game) for name, example in examples.items()}
    assert all(SIGNS[name](solved[name]) for name in SIGNS.keys() & solved.keys())
    assert all(STORIES[name](solved[name]) for name in STORIES)
    assert [degree(solved[name]) for name in ("hospital", "sextic", "quadratic-cost")] == [2, 6, 3]
    assert (solved["deterrence"].punishment + 1) ** 2 == 2
    assert solved["full-punishment"].attacked == "t3"
    assert "Teamcore" in examples["eight-gates"].source


def test_the_catalogues_general_games_make_their_points():
    informant, parking, lone = map(load, ("informant", "parking", "lone-response"))
    assert informant.replace(attackers=None) == load("hospital")
    assert solve(informant).punishment > 2 * solve(load("hospital")).punishment
    assert solve(parking).attacked == "High Street"
    assert solve(parking.replace(revenue=0)).attacked is None
    best = solve(lone)
    assert (best.punishment, best.responses) == (0.5, {"Unwelcome": (), "Welcome": ("t1",)})
    for x in ("0.499999", "0.500001"):
        with pytest.raises(InputError):
            solve(lone, punishment=x, responses=best.responses)
