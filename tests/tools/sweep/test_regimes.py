"""Regimes against hand derivations, and certified solves on both sides of each threshold."""

import pickle
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
import sympy
from hypothesis import given, settings

from exactaudit import Algebraic, CheckError, Game, InputError, Target, load, solve, sweep
from exactaudit.algebra.points import rational_between
from exactaudit.tools.sweep import graph as derivation
from tests.known import EXPECTED, game_from, known, whole_model
from tests.oracle import optimum_is_between
from tests.tools.small_games import ONE_ARC, TWO_ARCS, coarse_game


def at_cost(game, a):
    return game.replace(cost=[a, *game.cost[1:]])


def assert_holds_to_its_ends(game, regime):
    end = regime.start + 1000 if regime.end is None else regime.end
    sliver = (end - regime.start) / 10**30
    assert sliver > 0
    for low, x, utility in (
        (regime.start, regime.punishment_at_start, regime.utility_at_start),
        (end - sliver, regime.punishment_at_end, regime.utility_at_end),
    ):
        solution = solve(at_cost(game, rational_between(low, low + sliver)))
        ties = [tie.responses for tie in regime.also_optimal]
        assert solution.responses in (regime.responses, *ties)
        audited = tuple(name for name, p in solution.probabilities.items() if p)
        assert audited == regime.audited or solution.responses in ties
        assert abs(solution.defender_utility - utility) < Fraction(1, 10**20)
        if regime.punishment is None:
            assert regime.punishment_at_end < solution.punishment < regime.punishment_at_start
            assert abs(solution.punishment - x) < Fraction(1, 10**5)
        else:
            assert solution.punishment == regime.punishment == x


def assert_is_whole(game):
    """As x never rises with a, a regime that holds near both its ends hides no other fixed x."""
    regimes = sweep(game).regimes
    assert (regimes[0].start, regimes[-1].end, regimes[-1].punishment) == (0, None, 0)
    for regime in regimes:
        assert_holds_to_its_ends(game, regime)
    for before, after in pairwise(regimes):
        assert before.end is after.start
        assert after.follows_jump == (before.punishment_at_end != after.punishment_at_start)
        forms = [(r.attacked, r.audited, r.limit, r.limited, r.punishment) for r in (before, after)]
        assert after.follows_jump or forms[0] != forms[1]
    return regimes


def test_the_hospital_has_five_regimes():
    found = sweep(load("hospital"))
    starts = [regime.start.decimal(12) for regime in found.regimes]
    assert starts[:4] == ["0.000000000000", "0.160665895760", "0.351120519863", "1.559508263673"]
    assert found.punishment_pays_below.rational == Fraction(200, 49)
    assert [len(regime.audited) for regime in found.regimes] == [3, 3, 2, 2, 2]
    assert {regime.attacked for regime in found.regimes} == {"Psychiatry"}
    first, *others = (regime.punishment for regime in found.regimes)
    assert first.decimal(9) == "0.510977223"
    assert others == [None, Algebraic.root([-9, 20, 100], [0, 1]), None, 0]
    assert found.jumps == ()


def test_several_peaks_make_the_punishment_jump():
    found = sweep(load("several-peaks"))
    (jump,) = found.jumps
    before, after = found.regimes[-2:]
    assert jump.decimal(12) == "1.639230484541"
    assert (before.punishment, after.punishment) == (Algebraic.root([-2, 2, 1], [0, 1]), 0)
    assert before.attacked != after.attacked
    assert found.regime_at(jump) is after and found.regime_at("1.6392") is before


def moving_neighbours_at_the_jump(game):
    ((before, after),) = (pair for pair in pairwise(assert_is_whole(game)) if pair[1].follows_jump)
    assert (before.punishment, after.punishment) == (None, None)
    return before, after


def test_a_jump_between_two_moving_arcs():
    before, after = moving_neighbours_at_the_jump(TWO_ARCS)
    assert before.attacked != after.attacked


def test_a_jump_within_one_arc():
    before, after = moving_neighbours_at_the_jump(ONE_ARC)
    forms = [(each.attacked, each.audited, each.limit, each.limited) for each in (before, after)]
    assert forms[0] == forms[1]


def test_a_regime_is_found_however_narrow():
    # Two targets enter at levels 10**-60 apart. So x rests at each entry, and moves between.
    hospital = load("hospital")
    pharmacy = hospital.targets[hospital.names.index("Pharmacy")]
    shadow = Target(
        -9, -9, pharmacy.attacker_audited, pharmacy.attacker_unaudited - Fraction(1, 10**60)
    )
    regimes = assert_is_whole(Game([*hospital.targets, shadow], cost=0))
    (narrow,) = (each for each in regimes if len(each.audited) == 3 and each.punishment is None)
    assert 0 < narrow.end - narrow.start < Fraction(1, 10**55)


@pytest.mark.parametrize("power", [-200, 200])
def test_thresholds_scale_with_the_defenders_payoffs(power):
    unit = Fraction(10) ** power
    targets = [
        Target(
            t.defender_audited * unit,
            t.defender_unaudited * unit,
            t.attacker_audited,
            t.attacker_unaudited,
        )
        for t in TWO_ARCS.targets
    ]
    scaled = sweep(Game(targets, cost=0, max_punishment=TWO_ARCS.max_punishment)).regimes
    assert [r.start / unit for r in scaled] == [r.start for r in sweep(TWO_ARCS).regimes]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in EXPECTED if "30" not in name])
def test_known_games(name):
    assert_is_whole(known(name))


@pytest.mark.parametrize("seed", range(40))
def test_coarse_games_and_offices(seed):
    assert_is_whole(coarse_game(seed))


@pytest.mark.slow
def test_many_more_coarse_games():
    jumps = sum(
        r.follows_jump for seed in range(40, 700) for r in assert_is_whole(coarse_game(seed))
    )
    assert jumps > 50


@pytest.mark.slow
@settings(max_examples=200)
@given(whole_model())
def test_generated_games(game):
    assert_is_whole(game)


@pytest.mark.parametrize("name", ["hospital", "several-peaks", "quadratic-cost"])
def test_z3_agrees_on_the_raw_game(name):
    game = load(name)
    for regime in sweep(game).regimes[1:]:
        a, margin = regime.start.interval(9)[0], Fraction(1, 10**6)
        low, high = regime.utility_at_start.interval(9)
        assert optimum_is_between(at_cost(game, a), low - margin, high + margin) is True


def test_an_option_that_enters_only_at_the_largest_punishment():
    # With p = 1 the target gives the attacker 1 - x, so he abstains just at x = 1.
    first, last = sweep(game_from("-1 -2 1 2", cost=0, dummy_target=True)).regimes
    assert (first.punishment, first.attacked, last.start) == (1, None, 1)


def test_higher_terms_of_the_cost_stay():
    # One target and p = 1: the defender gets 1 - a x + x**2, so x = 1 until a = 1.
    found = sweep(game_from("1 0 0 1", cost=[5, -1]))
    assert [(r.start, r.punishment) for r in found.regimes] == [(0, 1), (1, 0)]


def test_a_sweep_that_disagrees_with_a_solve_gives_no_answer(monkeypatch):
    spans_of = derivation.spans_of
    monkeypatch.setattr(derivation, "spans_of", lambda *arc: list(spans_of(*arc))[1:])
    with pytest.raises(CheckError, match="disagree"):
        sweep(load("hospital"))


def test_a_sweep_survives_pickling_and_reports_progress():
    stages = []
    found = sweep(load("several-peaks"), progress=stages.append)
    assert pickle.loads(pickle.dumps(found)).to_json() == found.to_json()
    assert stages[-1].endswith("regime 4 of 4")


def test_a_negative_cost_has_no_regime():
    with pytest.raises(InputError, match="from 0 upward"):
        sweep(load("hospital")).regime_at(-1)


X, A = sympy.symbols("x a")


def test_the_formulas_of_two_audited_targets():
    # With p + q = 1, equal appeal gives q = (10 x + 1) / (20 x + 7), and she gets -4 + 4 q - a x.
    formulas = sweep(load("hospital")).regime_at(2).formulas
    q = (10 * X + 1) / (20 * X + 7)
    assert sympy.cancel(formulas.probabilities["Psychiatry"] - q) == 0
    assert sympy.cancel(formulas.defender_utility - (-4 + 4 * q - A * X)) == 0
    assert sympy.cancel(formulas["cost"] - 4 * q.diff(X)) == 0
    assert formulas.punishment.subs(A, 2) == sympy.Rational(3, 20)
    assert formulas.probabilities["Billing"] == 0


@pytest.mark.parametrize(
    ("cost", "x", "printed"),
    [
        ([0, 1], (1 - A) / 2, "(1 - a)/2"),
        ([0, 0, 0, 2], sympy.root((1 - A) / 8, 3), "((1 - a)/8)^(1/3)"),
        ([0, 3, -1], 1 - sympy.sqrt((A + 2) / 3), "1 - sqrt((a + 2)/3)"),
    ],
)
def test_closed_forms_of_the_punishment(cost, x, printed):
    # With p = 1 she gets x from the fine, so a = 1 - r'(x).
    found = sweep(game_from("1 0 5 6", cost=cost).replace(revenue=1))
    half = {A: sympy.Rational(1, 2)}
    assert found.regime_at("1/2").formulas.punishment.subs(half).equals(x.subs(half))
    assert f"x = {printed}\n" in found.to_text()


def tied(game):
    (ties,) = sweep(game).ties
    return [(tie.start, tie.end, *tie.responses.values()) for tie in ties]


def test_three_punishments_can_tie_at_a_jump():
    # t2 comes into reach at x = 1/4 and t3 at x = 1/2, and her gains are in line.
    game = game_from("0 0 1/2 1", "1 1 0 1/4", "2 2 -1 0", cost=0, resources=3)
    assert tied(game) == [(Fraction(k, 4), Fraction(k, 4), (f"t{k + 1}",)) for k in range(3)]


def test_a_whole_interval_can_tie_at_a_jump():
    assert tied(game_from("1 0 5 6", cost=0).replace(revenue=1)) == [(0, 1, ("t1",))]


def test_a_response_that_is_possible_at_one_punishment_only():
    game = load(Path(__file__).parents[2] / "general/games/a-response-possible-at-one-x.json")
    regime, best = sweep(game).regime_at(game.cost[0]), solve(game)
    assert (regime.punishment, regime.responses) == (best.punishment, best.responses)
    assert 0 < best.punishment < game.max_punishment


@pytest.mark.parametrize("name", ["pickles-2/sweep-with-jumps", "pickles-regimes/sweep"])
def test_a_saved_sweep_has_formulas_and_ties(name):
    old = pickle.loads((Path(__file__).parents[2] / f"saved/{name}.pickle").read_bytes())
    new = sweep(old.game)
    assert old.ties == new.ties != ()
    assert [r.formulas.cost for r in old.regimes] == [r.formulas.cost for r in new.regimes]
    assert old.to_text() == new.to_text()


def test_the_ends_of_a_jump_of_high_degree_are_not_proved_equal_to_themselves():
    rows = [
        ("-9125/2", "-10125/2", "149699/61740", "7507/3087"),
        ("-199700/43", "-204000/43", "-327/28", "73/28"),
        ("-99000/23", "-110500/23", "43/21", "52/21"),
        ("-56500/13", "-63000/13", "-9", "37/7"),
        ("9200/11", "-5000", "22/21", "52/21"),
    ]
    game = Game([Target(*row) for row in rows], cost=[1400, -980, 0, "2401/10"])
    found = sweep(game)
    low, high = found.ties[0]
    for a, tie in zip(found.jumps[0].interval(15), (high, low), strict=True):
        beside = solve(at_cost(game, a)).punishment
        assert beside.decimal(9) == tie.start.decimal(9) == tie.end.decimal(9)
    assert "x = 0.844760555460 with t5" in str(found)
