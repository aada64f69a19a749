"""Each sentence on the screen of `solve`, held against the raw definition of the game."""

import re
from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exactaudit import Game, Target, load, optima, solve, verify

from ..known import game_from
from ..office_oracle import best_at

STEP = Fraction(1, 10**15)
DETERS = game_from("0 -1 -2 1", cost=-1, dummy_target=True)  # he abstains at x = 0 too
EXACT_DECIMALS = game_from("0 -1 0 1", "0 -4 0 1", cost=1)


@st.composite
def degenerate_games(draw):
    """Small whole numbers make ties, zero deltas and flat stretches common."""
    targets = []
    for _ in range(draw(st.integers(1, 4))):
        B, U = draw(st.integers(-4, 0)), Fraction(draw(st.integers(0, 4)), 2)
        gain, loss = draw(st.integers(0, 4)), Fraction(draw(st.integers(0, 2)), 2)
        targets.append(Target(B + gain, B, U - loss, U))
    return Game(
        targets,
        cost=draw(st.sampled_from([0, "1/4", "1/2", 1, 2, -1, [-1, 1], [0, 1]])),
        dummy_target=draw(st.booleans()),
        resources=draw(st.integers(1, 2)),
        max_punishment=draw(st.sampled_from([1, 3])),
    )


def screen_of(solution, **options):
    return " ".join(solution.to_text(**options).split())


def outcomes(game, x, p):
    """What the attacker and the defender get from each option."""
    cost = sum(c * x**power for power, c in enumerate(game.cost, 1))
    found = {None: (0, -cost)} if game.dummy_target else {}
    for t in game.targets:
        his = p[t.name] * (t.attacker_audited - x) + (1 - p[t.name]) * t.attacker_unaudited
        hers = p[t.name] * t.defender_audited + (1 - p[t.name]) * t.defender_unaudited
        found[t.name] = his, hers - cost
    return found


def pattern(game, x):
    at = solve(game, punishment=x)
    return [(p > 0, p == 1) for p in at.probabilities.values()], at.idle == 0, at.attacked is None


@given(degenerate_games())
@example(DETERS)
@example(load("deterrence"))
@example(load("breakpoint"))
@example(load("hospital"))
@settings(max_examples=60)
def test_what_is_said_of_the_punishment(game):
    solution = solve(game)
    text, utility = screen_of(solution), solution.defender_utility
    x = solution.punishment.interval(40)[0]
    worth = utility - max(best_at(game, 0).values())
    assert solution.worth_of_punishment == worth
    assert (f"Worth of punishment {worth.decimal(12).removesuffix('.' + '0' * 12)} " in text) == (
        x > 0
    )
    (place,) = re.findall(r"Punishment x \S+ \((.*?)\)", text)
    if place == "punishing gains nothing":
        assert worth == 0
    elif place == "the largest allowed":
        assert x == game.max_punishment
    elif place == "the least that deters every attack":
        assert solution.attacked is None and None not in best_at(game, x - STEP)
    elif place == "where the defender's utility levels off":
        beside = [best_at(game, x + step)[solution.attacked] for step in (-STEP, STEP)]
        assert all(abs(utility - each) < STEP / 10**6 for each in beside)
    else:
        assert place == "where the pattern of audits changes"
        is_new = solution.attacked not in best_at(game, x - STEP)
        assert is_new or pattern(game, x - STEP) != pattern(game, x + STEP)


@given(degenerate_games())
@settings(max_examples=100)
def test_what_each_target_is_to_the_attacker(game):
    solution = solve(game)
    exact = outcomes(game, solution.punishment, solution.probabilities)
    level = exact[solution.attacked][0]
    tied = f"as good as {'abstaining' if solution.attacked is None else 'his choice'}"
    for name in game.names:
        (row,) = re.findall(rf"^{name}  .*  (\D+)$", solution.to_text(), re.MULTILINE)
        assert exact[name][0] <= level
        words = tied if exact[name][0] == level else "worse"
        assert row.split("\n")[0] == ("his choice" if name == solution.attacked else words)


@given(degenerate_games(), st.sampled_from([0, 1, 3, 12]))
@example(EXACT_DECIMALS, 12)
@example(load("hospital"), 12)
@settings(max_examples=200)
def test_what_is_said_of_playing_the_decimals(game, digits):
    solution = solve(game)
    text, optimum = screen_of(solution, digits=digits, full=True), solution.defender_utility
    x = round(solution.punishment, digits)
    p = {name: round(chance, digits) for name, chance in solution.probabilities.items()}
    printed = outcomes(game, x, p)
    played = max(printed.values())
    worst = min(each for each in printed.values() if each[0] == played[0])
    verdict = verify(game, {"punishment": x, "probabilities": p}, tolerance=0)
    feasible = sum(p.values()) <= game.resources
    assert ("exceed a limit" in text) == (not feasible) == (verdict.verdict == "infeasible")
    brief = screen_of(solution, digits=digits)
    assert ("exceeds a limit" in brief) == (not feasible)
    for words, outcome, in_full in (
        ("this loses", played, "lose"),
        ("cost her", worst, "gets only"),
    ):
        said = re.search(rf"{words} (\S+)\.(?: |$)", brief)
        assert bool(said) == (feasible and f" {in_full} " in text)
        assert not said or float(said[1]) == pytest.approx(float(optimum - outcome[1]), rel=1e-2)

    if loss := re.search(r"lose (\S+) and give (\S+), (.*?)\.(?: |$)", text):
        assert played[1] == verdict.as_played.defender_utility < optimum
        assert float(loss[1]) == pytest.approx(float(optimum - played[1]), rel=1e-2)
        assert float(loss[2]) == pytest.approx(float(played[1]), rel=1e-5)
        named = re.search(r"then (?:attacks (.+)|abstains)", loss[3])
        choice = named[1] if named else solution.attacked
        assert printed[choice] == played
        exact = outcomes(game, solution.punishment, solution.probabilities)
        was_tied = choice != solution.attacked and exact[choice][0] == solution.attacker_utility
        assert ("rounding decides a tie" in loss[3]) == was_tied
        return
    assert optimum - played[1] < Fraction(1, 10**7)
    if tie := re.search(
        r"against her, and (?:attacks (\w+)|abstains), she gets only (\S+)\.", text
    ):
        assert printed[tie[1]] == worst and worst[1] == verdict.guaranteed.defender_utility
        assert float(tie[2]) == pytest.approx(float(worst[1]), rel=1e-5) and worst[1] < played[1]
    else:
        assert not feasible or played[1] - worst[1] < Fraction(1, 10**7)


@given(degenerate_games())
@example(load("hospital"))
@example(load("tie"))
@settings(max_examples=60)
def test_what_is_said_in_brief_to_be_established(game):
    solution = solve(game)
    text, found = screen_of(solution), optima(game, options=False)
    assert ("x is irrational" in text) == (solution.punishment.rational is None)
    assert ("no other is as good" in text) == ("unique_strategy" in solution.established)
    assert found.is_unique or "as good" not in text.split("Checked exactly")[1]


def test_decimals_that_are_exact_lose_nothing_but_leave_a_tie():
    text = screen_of(solve(EXACT_DECIMALS), full=True)
    assert "lose" not in text and "a tie. If he breaks it against her, and attacks t2" in text


def test_a_fine_is_not_said_to_deter_if_he_abstains_without_it():
    assert "Punishment x 1 (the largest allowed)" in screen_of(solve(DETERS))


def test_a_long_cost_keeps_its_size():
    assert "cost 0.03333333333333333 " in screen_of(solve(load("hospital", cost=1 / 30)))


def test_the_screen_of_several_attackers():
    game = game_from("0 -1 0 1", "0 -1 0 1", "0 -9 0 9", "0 -1 -1 0", cost=1, max_punishment=0)
    clerk = {"name": "Clerk", "weight": 3, "targets": ["t1", "t2", "t4"]}
    gang = {"name": "Gang", "attacks": 2, "targets": ["t1", "t2"]}
    solution = solve(game.replace(attackers=[clerk, gang]))
    text = screen_of(solution, digits=1)
    # Half an audit each holds the clerk to 1/2, and the gang gets 1 whatever she does.
    assert "Defender's utility -2.5 = -5/2" in text and "Gang 1 t1 and t2 1 " in text
    assert "t3 0 0 not open t4 0 0 worse for all" in text
    assert solution.to_csv().splitlines()[0].endswith(",attacked_by")
