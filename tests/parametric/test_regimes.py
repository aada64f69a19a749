"""Families whose regimes were derived by hand, most of them degenerate."""

import pickle
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from gmpy2 import mpq

from exactaudit import Algebraic, CheckError, InputError, load, solve
from exactaudit.engine.parametric import comparative_statics, guards, limits, peaks, plane
from exactaudit.engine.parametric.statics import Illegal

from .families import family_in, game_in_t, swept, tax_game

F = Fraction


def outline(statics):
    """Each stretch as an interval, with its response or its reason."""

    def interval(each):
        return f"{'(['[each.holds_start]}{each.start}, {each.end}{')]'[each.holds_end]}"

    return [
        (interval(each), "illegal" if isinstance(each, Illegal) else each.response)
        for each in statics.stretches
    ]


def test_the_share_of_the_fine_that_the_state_keeps():
    statics = swept(tax_game(), "revenue", 0, 1)
    assert statics.punishment_trends == (
        (0, F(1, 3), "constant", 0, 0),
        (F(1, 3), F(74, 123), "rises", 0, F(3, 4)),
        (F(74, 123), 1, "constant", F(3, 4), F(3, 4)),
    )
    first, second, _ = statics.stretches
    x, r = second.equation.context().gens()
    assert second.equation == 2 * (3 * r - 2) * (x + 1) ** 2 + 3 * (1 - r)
    assert [each.kind for each in statics.stretches] == [
        "no punishment",
        "stationary",
        "breakpoint",
    ]
    # At x = 0 the trader is indifferent and so is she, so he is not shown to switch.
    assert (first.tied, second.tied, first.response) == (True, False, second.response)


def test_a_response_that_is_possible_at_one_value_only():
    """With no fine, he can be held to 0 and no lower, and the second target is that good once."""
    game = game_in_t("0 -1 0 1", "5 5 -(3*t-1)^2 -(3*t-1)^2", cost=1, max_punishment=0)
    statics = swept(game, "t", 0, 1)
    assert outline(statics) == [
        ("[0, 1/3)", ((0,),)),
        ("[1/3, 1/3]", ((1,),)),
        ("(1/3, 1]", ((0,),)),
    ]
    third = F(1, 3)
    assert statics.utility_trends == (
        *((0, third, "constant", 0, 0), (third, third, "rises", 0, 5)),
        *((third, third, "falls", 5, 0), (third, 1, "constant", 0, 0)),
    )


def test_such_a_value_that_is_irrational_is_no_game():
    game = game_in_t("0 -1 0 1", "5 5 -(t^2-2)^2 -(t^2-2)^2", cost=1, max_punishment=0)
    assert outline(swept(game, "t", 0, 2)) == [("[0, 2]", ((0,),))]


def test_a_regime_is_found_however_narrow():
    window = "1e-60-(3*t-1)^2"
    game = game_in_t("0 -1 0 1", f"5 5 {window} {window}", cost=1, max_punishment=0)
    _, narrow, _ = swept(game, "t", 0, 1).stretches
    assert (narrow.end - narrow.start, narrow.response) == (F(2, 3 * 10**30), ((1,),))


def test_equal_targets_tie_throughout():
    """p = 1/2 at each, whatever x is."""
    (regime,) = swept(game_in_t("t -1 0 1", "t -1 0 1", cost=1), "t", 0, 2).stretches
    assert (regime.response, regime.tied, regime.audited) == (((0,),), True, (0, 1))
    assert regime.ties == ((0, 2, ((1,),), True),)


def test_a_tie_that_starts_makes_no_cut():
    """She gets 0 at both. He can be made to take the first only from t = 0 on."""
    game = game_in_t("0 0 t t", "0 0 0 1", cost=1)
    (regime,) = swept(game, "t", -1, "1/2").stretches
    assert (regime.response, regime.audited) == (((1,),), ())
    assert regime.ties == ((0, F(1, 2), ((0,),), True),)


def test_a_flat_utility_gives_the_least_punishment():
    """Deterrence is free, and needs 2 t / (x + t) <= 1."""
    game = game_in_t("-1 -2 0 t", "-1 -2 0 t", cost=0, dummy_target=True)
    first, second = swept(game, "t", "1/10", 2).stretches
    x, t = first.equation.context().gens()
    assert (first.equation, first.end, first.holds_end) == (x - t, 1, True)
    assert not first.tied and first.ties == ((F(1, 10), 1, ((),), False),)
    assert (second.punishment_at_start, second.utility_at_start) == (0, F(-3, 2))


def test_the_least_punishment_at_a_value_where_the_utility_is_flat():
    """Any fine from 1/2 up deters him. A negative cost makes the largest the best."""
    game = game_in_t("-1 -1 1/2 1/2", cost="-(3*t - 1)^2", dummy_target=True, max_punishment=3)
    before, flat, after = swept(game, "t", 0, 1).stretches
    assert (flat.start, flat.end, flat.punishment_at_start) == (F(1, 3), F(1, 3), F(1, 2))
    assert before.punishment_at_end == after.punishment_at_start == 3
    assert [tie.same_punishment for tie in flat.ties] == [False]


def test_a_peak_that_touches_the_best_at_one_value():
    """Deterring him with x = 1/2 is worth -1/2, and so is letting him attack at t = 1/3."""
    loss = "-1/2-(3*t-1)^2"
    game = game_in_t(f"{loss} {loss} 1/2 1/2", cost=1, dummy_target=True)
    regimes = swept(game, "t", 0, 1).stretches
    assert [each.punishment_at_start for each in regimes] == [F(1, 2), 0, F(1, 2)]


def test_a_target_that_only_the_fine_deters():
    """At t = 0 and x = 0 its p is 0/0 by the formula t / (x + t)."""
    game = game_in_t("0 -1 0 t", "-1 -1 0 0", cost=1)
    statics = swept(game, "t", 0, 1)
    assert outline(statics) == [("[0, 1]", ((0,),))]
    assert statics.stretches[0].utility_at(mpq(0)) == 0


def test_a_weight_that_reaches_zero_makes_no_regime():
    attackers = [{"name": "K", "weight": "1 - t"}, {"name": "L", "weight": "t", "targets": ["t2"]}]
    game = game_in_t("0 -1 0 1", "0 -1 0 1", cost=1, attackers=attackers)
    first, *legal, last = swept(game, "t", -1, 2).stretches
    assert ("'L'" in first.reason, "'K'" in last.reason) == (True, True)
    assert legal[0].holds_start and legal[-1].holds_end
    assert all(regime.start < regime.end for regime in legal)


def test_a_game_that_is_legal_at_one_value_and_from_an_irrational_one():
    game = game_in_t("0 -1 0 1", t=2, cost=1, max_punishment="(t - 1)^2 * (t^2 - 2)")
    assert outline(swept(game, "t", 0, 2)) == [
        *(("[0, 1)", "illegal"), ("[1, 1]", ((0,),))),
        *(("(1, 1.41421356237...)", "illegal"), ("(1.41421356237..., 2]", ((0,),))),
    ]


def test_no_trend_runs_across_an_illegal_stretch():
    """The second legal part starts with a regime of one value, at which only x is exceptional."""
    row = "t*(t-1)-1 -1 1/2 1/2"
    game = game_in_t(row, t=1, cost="-(t - 1)^3", dummy_target=True, max_punishment=3)
    trends = swept(game, "t", "-1/10", "11/10").utility_trends
    assert [trend[:3] for trend in trends] == [(F(-1, 10), 0, "rises"), (1, F(11, 10), "rises")]


def test_a_turning_point_inside_a_regime():
    """She keeps a free fine, so x is the largest allowed."""
    game = game_in_t("0 -1 0 1", cost=0, revenue=1, max_punishment="t * (2 - t^2)")
    statics = swept(game, "t", "1/10", "5/4")
    rising, falling = statics.punishment_trends
    assert len(statics.stretches) == 1
    assert (rising.direction, falling.direction) == ("rises", "falls")
    assert (rising.end**2, rising.last) == (F(2, 3), rising.end * F(4, 3))


def test_a_fixed_punishment_and_the_best_of_them():
    statics = swept(load("hospital"), "punishment", 0, 1)
    rising, _ = statics.utility_trends
    assert {regime.kind for regime in statics.stretches} == {"fixed"}
    assert rising.end == solve(load("hospital")).punishment


def test_a_missed_peak_is_caught_by_a_solve(monkeypatch):
    real = peaks._trend
    monkeypatch.setattr(peaks, "_trend", lambda *where: -real(*where))
    with pytest.raises(CheckError):
        swept(game_in_t("0 -1 0 1", cost="t", revenue=1), "t", 0, 2)


def test_a_fault_close_to_an_end_is_caught_by_a_solve(monkeypatch):
    def solved(model, restriction):
        strategy = real(model, restriction)
        is_close = 0 < 1 - model.cost[0] < mpq(1, 10**5)
        return replace(strategy, defender_utility=strategy.defender_utility + is_close)

    real = guards.best_strategy
    monkeypatch.setattr(guards, "best_strategy", solved)
    with pytest.raises(CheckError):
        swept(game_in_t("0 -1 0 1", cost="t", revenue=1), "t", 0, 2)


def test_past_a_limit_the_grid_is_suggested(monkeypatch):
    many = game_in_t(*["t -1 0 1"] * 40, cost=1, attacks=5)
    with pytest.raises(InputError, match="grid"):
        swept(many, "t", 0, 1)
    monkeypatch.setattr(plane, "MAX_THRESHOLD_DEGREE", 1)
    with pytest.raises(InputError, match="grid"):
        swept(tax_game(), "revenue", 0, 1)


def test_progress_is_reported():
    stages = []
    comparative_statics(
        family_in(game_in_t("t -1 0 1", cost=1), "t"), mpq(0), mpq(1), stages.append
    )
    assert len(set(stages)) > 2


def test_limits_that_are_known_by_their_digits_first(monkeypatch):
    explicit = swept(load("hospital"), "cost", 0, 5).utility_trends
    saved = Path(__file__).parents[1] / "saved" / "pickles-4" / "trends.pickle"
    trends, illegal, utility = pickle.loads(saved.read_bytes())
    monkeypatch.setattr(limits, "EXPLICIT_DEGREE", 0)
    statics = swept(load("hospital"), "cost", 0, 5)
    assert statics.utility_trends == explicit
    assert trends == statics.punishment_trends == pickle.loads(pickle.dumps(trends))
    assert trends[1].last == Algebraic.root([-9, 20, 100], [0, 1])
    assert (illegal.start, illegal.end, illegal.holds_end) == (-1, 0, False)
    assert utility == statics.stretches[1].utility_at_end
