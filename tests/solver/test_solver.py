import json
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.families import crowded, identical, spread
from exactaudit import CheckError, Game, Target, load, solve
from exactaudit.algebra import roots
from exactaudit.checker.errors import RejectedError
from exactaudit.testing import games

from .. import oracle
from ..known import game_from, whole_model


def test_z3_confirms_the_value(capsys):
    confirmations = []

    @given(whole_model(max_targets=3, cost_degree=2))
    @settings(max_examples=100)
    def ask(game):
        confirmed = oracle.optimum_is_between(game, *solve(game).defender_utility.interval(12))
        assert confirmed is not False
        confirmations.append(confirmed)

    ask()
    undecided = confirmations.count(None)
    report = f"Z3 left {undecided} of {len(confirmations)} games undecided"
    with capsys.disabled():
        print(f"\n{report}")
    assert 2 * undecided < len(confirmations), report


@given(games(kind="tie", max_targets=3))
@settings(max_examples=10)
def test_z3_finds_no_smaller_punishment_that_is_as_good(game):
    solution = solve(game)
    earlier = oracle.reached_before(
        game, solution.punishment.rational, solution.defender_utility.rational
    )
    assume(earlier is not None)
    assert not earlier


@given(whole_model(), st.randoms())
def test_the_order_of_targets_does_not_matter(game, random):
    options = {
        key: getattr(game, key) for key in ("cost", "dummy_target", "resources", "max_punishment")
    }
    one, other = solve(game), solve(Game(random.sample(game.targets, len(game.targets)), **options))
    assert (one.punishment, one.defender_utility) == (other.punishment, other.defender_utility)


@given(whole_model(dummy_target=False), st.fractions(-9, 9), *[st.fractions(Fraction(1, 9), 9)] * 2)
def test_shifting_and_rescaling_move_the_optimum_along(game, shift, stake, scale):
    targets = [
        Target(
            t.defender_audited * stake + shift,
            t.defender_unaudited * stake + shift,
            t.attacker_audited * scale - shift,
            t.attacker_unaudited * scale - shift,
        )
        for t in game.targets
    ]
    cost = [c * stake / scale**power for power, c in enumerate(game.cost, 1)]
    moved = solve(
        Game(
            targets, cost=cost, resources=game.resources, max_punishment=game.max_punishment * scale
        )
    )
    solution = solve(game)
    assert moved.punishment == solution.punishment * scale
    assert moved.defender_utility == solution.defender_utility * stake + shift
    assert (moved.attacked, moved.probabilities) == (solution.attacked, solution.probabilities)


def test_ties_go_to_abstention_and_then_to_the_first_target():
    assert solve(game_from("0 0 -1 0", "0 0 -1 0", cost=1, dummy_target=True)).attacked is None
    assert solve(game_from("1 -2 0 1", "1 -2 0 1", cost=1)).attacked == "t1"


def test_with_no_fine_an_undeterrable_target_takes_the_spare_coverage():
    solution = solve(game_from("5 0 1 1", "0 -9 0 2", cost=9))
    assert (solution.punishment, solution.attacked) == (0, "t1")
    assert list(solution.probabilities.values()) == [Fraction(1, 2)] * 2
    assert dict(solution.hypotheses) == {"x > 0": False, "p_n < 1": True}


def test_a_nearly_triple_peak_close_to_no_fine():
    """Target t1 has delta = 0, and its utility is about 1 + e * x - x**3, so x is about 1e-8."""
    e = Fraction(1, 10**16)
    targets = [
        Target(1 - e, -1 - e, 3, 3),
        Target(-e, -e, 1 + 2 * e, 3 + 2 * e),
        Target(2, -e, 2, 2),
    ]
    solution = solve(Game(targets, cost=[-1, 1], max_punishment=5))
    assert solution.attacked == "t1" and 1e-9 < solution.punishment < 1e-7


def test_a_fault_in_the_search_does_not_pass_for_low_precision(monkeypatch):
    precisions = []

    def faulty(model, last_x, precision):
        precisions.append(precision)
        return 1 / 0

    monkeypatch.setattr("exactaudit.engine.fast.FloatCurve.of", faulty)
    with pytest.raises(ZeroDivisionError):
        solve(load("hospital"))
    assert precisions == [53]


def test_a_failed_check_raises(monkeypatch):
    def reject(*arguments):
        raise RejectedError("cover", "here", "as a test")

    monkeypatch.setattr("exactaudit.results.checking.check_solution", reject)
    for method in ("default", "paper"):
        with pytest.raises(CheckError, match="cover"):
            solve(load("hospital"), method=method)


@pytest.mark.parametrize(
    ("document", "options"),
    [
        (crowded(400, 1), {}),
        (spread(3000, 1), {"resources": 30}),
        (spread(100_000, 1), {"resources": 100}),
    ],
    ids=["stationary", "breakpoint", "where the cap ends"],
)
def test_a_large_game_is_decided_irrational_without_factoring(document, options, monkeypatch):
    monkeypatch.setattr(roots, "irreducible_factors", lambda h: pytest.fail("it was factored"))
    stated = json.loads(solve(load(document, **options)).to_json())["punishment"]
    assert stated["rational"] is stated["minimal_polynomial"] is None


def test_thousands_of_equal_targets():
    solution = solve(load(identical(3000, 1)))
    assert solution.punishment.minimal_polynomial == (-1, 0, 2)  # the cost x^3/3 - x/2 is least
    assert set(solution.probabilities.values()) == {Fraction(1, 3000)}


def test_tiny_stakes_for_the_defender_scale_the_optimum():
    rows = ("0e{0} -3e{0} 1 1", "7e{0} -4e{0} -1 2", "9e{0} -1e{0} -1 1")
    cost, tiny = Fraction(3, 5), Fraction(1, 10**200)
    plain = solve(game_from(*(row.format(0) for row in rows), cost=cost, max_punishment=50))
    small = solve(game_from(*(r.format(-200) for r in rows), cost=cost * tiny, max_punishment=50))
    assert small.punishment.decimal(300) == plain.punishment.decimal(300)
