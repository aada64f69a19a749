import re
from fractions import Fraction

import pytest

from exactaudit import Auditor, policy, solve
from exactaudit.tools.policy import search
from tests.known import game_from

from .oracle import outcomes, realisable, small_game

CLERK = [Auditor("clerk", targets=["t1"])]
TWO_CLERKS = [Auditor("first", targets=["t1", "t2"]), Auditor("second", targets=["t3"])]
BLOCKED = {
    "'t1', a worse outcome for the defender. That target is audited with certainty": game_from(
        "-5 -9 1 2", cost=1, dummy_target=True
    ),
    "abstention, a worse outcome for the defender. No audit makes": game_from(
        "1 1 -1 0", cost=1, dummy_target=True
    ),
    "'t3', a worse outcome for the defender. That target cannot be audited": game_from(
        "0 -1 0 1", "0 0 0 1", "0 -2 0 1", cost=1, auditors=CLERK
    ),
    "'t2' or 't3', a worse outcome for the defender. The resources are used up": game_from(
        "0 0 0 0", "-5 -9 0 1", "-5 -9 0 1", cost=0
    ),
    "The budget is used up in bringing that tie about, and a higher punishment is not": game_from(
        "0 0 0 0", "-5 -9 0 1", cost=0, budget="1/2"
    ),
    "The auditors are used up": game_from(
        "-5 -9 0 1", "-5 -9 0 1", "0 0 0 0", cost=0, auditors=TWO_CLERKS
    ),
    "With no punishment an audit does not deter there, and with one": game_from(
        "0 -1 1 1", "0 -1 1 1", cost=1
    ),
    "'t4' or one of 2 more": game_from("0 0 0 0", *["-5 -9 -3 1"] * 5, cost=0),
}


@pytest.mark.parametrize("words", BLOCKED)
def test_an_optimum_out_of_reach_is_explained(words):
    made = policy(BLOCKED[words], digits=4)
    assert words in made.obstacle
    assert made.complete and made.loss > Fraction(1, 4)


def test_a_higher_punishment_breaks_the_tie_unless_it_is_fixed():
    game = game_from("-5 -9 1 2", cost=1, dummy_target=True, max_punishment=2)
    free, fixed = policy(game), policy(game, punishment=1)
    assert (free.obstacle, free.attacked, free.loss) == (None, None, Fraction(1, 1000))
    assert "a higher punishment is not allowed" in fixed.obstacle and fixed.loss == 5


@pytest.mark.parametrize(("other", "approached"), [("1/4", True), ("1", False)])
def test_a_small_fine_serves_only_if_the_falling_level_needs_no_more_audits(other, approached):
    """t1 is attacked at x = 0 with p = q, and t2 takes the whole budget with p = 1/2."""
    auditors = [Auditor("first", targets=["t1", "t4"]), Auditor("second", targets=["t2", "t3"])]
    rest = 1 - Fraction(other)
    rows = ["0 -4 0 0", "-9 -9 -1 1", "-9 -9 -1 1", f"-9 -9 {rest - 1} {rest}"]
    made = policy(game_from(*rows, cost=100, auditors=auditors), digits=5)
    assert (made.optimum.attacked, made.optimum.punishment) == ("t1", 0)
    assert (made.obstacle is None) == approached == (made.loss < Fraction(1, 10))


def test_no_target_is_called_necessary_where_its_twin_is_as_optimal():
    made = policy(game_from("1 0 1 1", "1 0 1 1", cost=1))
    assert "needs the attacker" not in made.obstacle and "For example" in made.obstacle


def hold_the_sentence(made, fixed):
    """The named option is optimal. There a named rival ties, is worse, and cannot be deterred."""
    game, said = made.game, made.obstacle
    chosen, rivals = re.search(
        r"choose (.*), which can at best tie with (.*), a worse", said
    ).groups()
    named = [] if chosen == "abstention" else [chosen.strip("'")]
    optimum = solve(game, punishment=fixed, responses={"attacker": named})
    assert optimum.defender_utility == made.optimum.defender_utility
    options = ["abstention"] * game.dummy_target + [f"'{name}'" for name in game.names]
    p = dict(zip(reversed(options), reversed(optimum.probabilities.values()), strict=False))
    every = outcomes(game, optimum.punishment, optimum.probabilities.values())
    harmful = [
        option
        for option, (his, hers) in zip(options, every, strict=True)
        if his == optimum.attacker_utility and hers < optimum.defender_utility
    ]
    blamed = [option for option in harmful if option in rivals or "more" in rivals]
    assert blamed
    total = sum(optimum.probabilities.values())
    facts = {
        "audited with certainty": lambda: p[blamed[0]] == 1,
        "cannot be audited": lambda: (
            not realisable(game, [Fraction(f"'{name}'" == blamed[0], 10**9) for name in game.names])
        ),
        "resources are used up": lambda: total == game.resources,
        "budget is used up": lambda: (
            game.budget == sum(t.effort * optimum.probabilities[t.name] for t in game.targets)
        ),
        "With no punishment": lambda: optimum.punishment == 0,
        "is not allowed": lambda: fixed is not None or optimum.punishment == game.max_punishment,
    }
    assert all(holds() for words, holds in facts.items() if words in said), said


def hold_against_a_fine_grid(seeds, monkeypatch):
    """In these games of small fractions, a loss that does not vanish is far above the grid's."""
    monkeypatch.setattr(search, "MAX_WORK", 2_000)
    blocked = 0
    for seed in seeds:
        game = small_game(seed, sizes=(2, 3, 4, 5))
        fixed = None if seed % 4 else game.max_punishment / 2
        made = policy(game, digits=12, punishment=fixed)
        assert (made.obstacle is None) == (made.loss < Fraction(1, 10**4)), seed
        if made.obstacle is not None:
            blocked += 1
            hold_the_sentence(made, fixed)
    assert len(seeds) // 20 < blocked < len(seeds) // 2


def test_there_is_an_obstacle_just_where_the_loss_stays(monkeypatch):
    hold_against_a_fine_grid(range(120), monkeypatch)


@pytest.mark.slow
def test_the_same_in_many_games(monkeypatch):
    hold_against_a_fine_grid(range(1000, 3000), monkeypatch)
