from fractions import Fraction

import pytest

from exactaudit import InputError, catalogue, derive, generate, solve

from ... import solvers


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
    assert [degree(solved[name]) for name in ("hospital", "sextic", "quadratic-cost")] == [2, 6, 3]
    assert (solved["deterrence"].punishment + 1) ** 2 == 2
    assert solved["full-punishment"].attacked == "t3"
    assert "Teamcore" in examples["eight-gates"].source
