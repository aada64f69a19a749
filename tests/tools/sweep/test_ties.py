"""No sweep shows a change that only the tie-break makes, and each marks its ties."""

import csv
import json
from fractions import Fraction
from itertools import pairwise, permutations

import pytest

from exactaudit import Game, optima, solve, sweep
from exactaudit.algebra.points import rational_between
from exactaudit.tools.sweep.ties import lasting_responses
from tests.general.oracle import random_game
from tests.known import game_from
from tests.tools.small_games import TAX, coarse_game

STEADY = {"Trader": ("Deductions",), "Rentier": ("Offshore",)}
COSTS = [Fraction(k, 10) for k in range(6, 10)]


def test_the_trader_does_not_switch_when_the_fine_is_gone():
    found = sweep(TAX)
    assert [regime.responses for regime in found.regimes] == [STEADY] * 4
    assert [regime.tied for regime in found.regimes] == [False, False, False, True]
    (tie,) = found.regimes[-1].also_optimal
    assert tie.responses == found.regimes[-1].example.responses != STEADY
    assert "Deductions (tie)" in found.to_markdown() and "Deductions (tie)" in found.to_latex()


def test_nor_does_he_on_a_grid():
    found = sweep(TAX, over="a", values=COSTS, refine=2)
    assert [point.tied for point in found.points] == [False, False, True, True]
    assert [change.what for change in found.changes] == [("kind",)]
    document = json.loads(found.to_json())
    points = [*document["points"], document["changes"][0]["after"]]
    assert [point["tied"] for point in points] == [False, False, True, True, True]
    assert {point["responses"]["Trader"][0] for point in points} == {"Deductions"}
    rows = list(csv.DictReader(found.to_csv().splitlines()))
    assert [(row["attacked(Trader)"], row["tied"]) for row in rows[1:3]] == [
        ("Deductions", "false"),
        ("Deductions", "true"),
    ]
    assert found.points[-1].solution == solve(TAX.replace(parameters={"a": COSTS[-1]}))


def test_no_border_runs_between_a_tie_and_its_neighbour():
    # With x = 0 and one resource each target has p = 1/2. The first suits her only up to t = 0.
    game = game_from("0 0 0 1", "0 0 0 1", cost=9).replace(
        parameters={"t": 0}, max_punishment="0*t + t^2"
    )
    game = game.replace_target("t1", defender_audited="-t", defender_unaudited="-t")
    found = sweep(game, over=["t", "cost"], values=[[0, 1, 2], [8, 9]])
    points = json.loads(found.to_json())["points"]
    assert [point["tied"] for point in points] == [True] * 2 + [False] * 4
    assert {(point["region"], point["attacked"]) for point in points} == {("A", "t2")}
    pytest.importorskip("matplotlib")
    (axes,) = found.plot().axes
    assert not axes.collections[0].get_segments()
    assert "tie" in [patch.get_label() for patch in axes.patches]


def test_a_real_switch_is_still_shown():
    A, B, C = ((0,),), ((1,),), ((2,),)
    assert lasting_responses([[A], [A, B], [B], [B], [], [B, C]]) == [A, B, B, B, None, B]


def test_no_regime_begins_where_an_earlier_response_only_comes_into_reach():
    # She gets 3 x^2 - 2 x^3 - a x whatever he attacks, so x falls from 1 to 3/4 as a = 6 x (1 - x)
    # rises. He can be driven to t1 just from x = 7/8, where a = 21/32.
    game = game_from("0 0 0 0", "0 0 7/8 1", cost=[0, -3, 2]).replace(fine_rate={"t1": 2})
    for found in (sweep(game), sweep(game, between=(0, 2))):
        (moving,) = (regime for regime in found.regimes if regime.punishment is None)
        assert (moving.start, moving.end, moving.attacked) == (0, Fraction(9, 8), "t2")
        assert moving.also_optimal == ((0, Fraction(21, 32), {"attacker": ("t1",)}, True),)
        assert "t1, for a from 0 to 21/32" in found.to_text()


def ties_of(regime):
    return {(tie.start, tie.end, *tie.responses["attacker"]) for tie in regime.also_optimal}


def window_game(order, copies=1):
    """She gets 3 x^2 - 2 x^3 - a x if he attacks `always`, or `window` under a certain audit.

    That audit leaves him 1 - x. He prefers 29/16 - 2 x at `always` below x = 13/16, and 1/8 at
    `harmful` above x = 7/8. As a = 6 x (1 - x), `window` ties for a from 21/32 to 117/128.
    """
    rows = {"window": "0 -1 1 1", "always": "0 0 29/16 29/16", "harmful": "-1 -1 1/8 1/8"}
    kinds = [kind for kind in order for _ in range(copies if kind == "window" else 1)]
    game = game_from(*map(rows.get, kinds), cost=[0, -3, 2], resources=len(kinds))
    names = {kind: [f"t{n}" for n, own in enumerate(kinds, 1) if own == kind] for kind in order}
    return game.replace(fine_rate={names["always"][0]: 2, names["harmful"][0]: 0}), names


@pytest.mark.parametrize("order", list(permutations(["window", "always", "harmful"]))[:3])
def test_a_tie_in_the_middle_of_a_regime_is_found(order):
    game, names = window_game(order)
    for found in (sweep(game), sweep(game, between=(0, 2))):
        (moving,) = (regime for regime in found.regimes if regime.punishment is None)
        assert (moving.start, moving.end, moving.attacked) == (0, Fraction(9, 8), *names["always"])
        assert ties_of(moving) == {(Fraction(21, 32), Fraction(117, 128), *names["window"])}


def test_each_of_many_equal_targets_ties():
    game, names = window_game(["always", "window", "harmful"], copies=12)
    # These attackers matter to nobody, but make so many responses that the search uses symmetry.
    idle = {"name": "idle", "weight": 0, "targets": names["always"] + names["harmful"]}
    attackers = [{"name": "attacker", "weight": 1}, *({**idle, "name": n} for n in "abc")]
    moving = sweep(game.replace(attackers=attackers)).regimes[0]
    window = [tie for tie in ties_of(moving) if tie[2] in names["window"]]
    assert {tie[2] for tie in window} == set(names["window"])
    assert min(tie[0] for tie in window) == Fraction(21, 32)
    assert max(tie[1] for tie in window) == Fraction(117, 128)


def check_ties(game):
    """Returns how many regimes are tied."""
    regimes, sets = sweep(game).regimes, []
    for regime in regimes:
        end = regime.start + 3 if regime.end is None else regime.end
        sets.append([])
        for share in (Fraction(1, 997), Fraction(499, 1009), Fraction(1010, 1013)):
            low = regime.start + (end - regime.start) * share
            a = rational_between(low, low + (end - low) / 10**9)
            best = optima(game.replace(cost=[a, *game.cost[1:]]), options=False)
            listed = [t for t in regime.also_optimal if t.start < a and (t.end or end) > a]
            expected = {tuple(each.responses.values()) for each in best}
            assert {tuple(each.responses.values()) for each in (regime, *listed)} == expected
            sets[-1].append(expected)
    for (before, after), (old, new) in zip(pairwise(regimes), pairwise(sets), strict=True):
        shown = [tuple(each.responses.values()) for each in (before, after)]
        assert shown[0] == shown[1] or not set(shown) <= set.intersection(*old, *new)
    return sum(regime.tied for regime in regimes)


def degenerate(seed):
    return Game(**random_game(seed)) if seed % 2 else coarse_game(seed, offices=seed % 4 == 0)


@pytest.mark.parametrize("seed", range(4))
def test_the_ties_of_the_cost_are_those_of_optima(seed):
    check_ties(degenerate(seed))


@pytest.mark.slow
def test_the_ties_of_many_more_games():
    assert sum(check_ties(degenerate(seed)) for seed in range(4, 200)) > 20
