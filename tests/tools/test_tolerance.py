"""The tolerance excuses rounding at any scale, and nothing else at any."""

from fractions import Fraction

import pytest

from exactaudit import Game, Target, load, solve, verify

from ..known import game_from

SCALES = [Fraction(1, 10**12), Fraction(1, 10**7), 1, 10**7, 10**13]


def in_units(game, hers, his):
    """The same game, with the defender's and the attacker's payoffs in other units."""
    targets = [
        Target(
            t.defender_audited * hers,
            t.defender_unaudited * hers,
            t.attacker_audited * his,
            t.attacker_unaudited * his,
        )
        for t in game.targets
    ]
    return Game(
        targets,
        cost=[c * hers / Fraction(his) ** power for power, c in enumerate(game.cost, 1)],
        max_punishment=game.max_punishment * his,
        dummy_target=game.dummy_target,
        resources=game.resources,
    )


def rounded(solution, his=1, places=7):
    p = [round(chance, places) for chance in solution.probabilities.values()]
    return {"punishment": round(solution.punishment, places) * his, "probabilities": p}


@pytest.mark.parametrize("name", ["hospital", "deterrence", "breakpoint", "full-punishment"])
def test_a_change_of_units_changes_no_clear_verdict(name):
    game = load(name)
    best, lazy = solve(game), solve(game.replace(max_punishment=0))
    for hers in SCALES:
        for his in SCALES:
            scaled = in_units(game, hers, his)
            assert verify(scaled, rounded(best, his)), (hers, his)
            assert verify(scaled, rounded(lazy, his)).verdict == "suboptimal", (hers, his)


@pytest.mark.parametrize("lure", ["1e-7", "1"])
def test_small_stakes_of_the_attacker_do_not_excuse_the_worst_strategy(lure):
    game = game_from(f"0 -3 0 {lure}", f"0 -1 0 {Fraction(lure) / 2}", cost="1/10")
    found = verify(game, {"punishment": 0, "probabilities": [0, 1]})
    assert (found.verdict, found.judged) == ("suboptimal", ("t1", -3))
    assert verify(game, rounded(solve(game)))


def test_small_stakes_of_the_defender_do_not_either_whatever_is_out_of_reach():
    game = game_from("0 -3e-7 0 1", "0 -1e-7 0 1/2", "0 -1000 -10 -9", cost="1/10")
    found = verify(game, {"punishment": 0, "probabilities": [0, 1, 0]})
    assert found.verdict == "suboptimal" and found.gap < found.tolerance


def test_large_stakes_excuse_only_the_rounding_of_an_optimum():
    game = in_units(load("tie"), 10**9, 1)
    first = solve(game)
    (other,) = {"t1", "t2"} - {first.attacked}
    for optimum in (first, solve(game, attacked=other)):
        assert optimum.defender_utility == first.defender_utility
        claim = rounded(optimum, places=12)
        lowered = [max(p - Fraction(1, 10**7), 0) for p in claim["probabilities"]]
        found = verify(game, claim | {"probabilities": lowered})
        assert found.verdict == "within_tolerance" and found.gap > 1
        assert not verify(game, claim | {"probabilities": lowered}, tolerance="1e-8")


def test_large_stakes_excuse_the_rounding_of_an_optimum_inside_a_flat_stretch():
    # The fine is free and changes nothing, so p = 1/2 is optimal at every x.
    game = game_from("0 -1e9 0 1", "0 -1e9 0 1", cost=0)
    claim = {"punishment": 0.3, "probabilities": [0.4999999, 0.4999999]}
    found = verify(game, claim)
    assert (found.verdict, found.gap) == ("within_tolerance", 100)
    assert not verify(game, claim, tolerance="1e-8")


def test_a_fine_outside_a_tiny_range_is_infeasible():
    game = in_units(load("full-punishment"), 1, Fraction(1, 10**7))
    claim = rounded(solve(load("full-punishment"))) | {"punishment": "5e-7"}
    assert verify(game, claim).verdict == "infeasible"


def test_negative_probabilities_pay_for_nothing():
    game = game_from("0 -1 0 1", "0 -1 0 1", *["0 -1 -6 -5"] * 20_000, cost=1)
    claim = {"punishment": 0, "probabilities": ["0.51", "0.51", *["-1e-6"] * 20_000]}
    found = verify(game, claim)
    assert found.verdict == "infeasible"
    assert found.violations[0] == ("sum of probabilities <= resources", Fraction(2, 100))


def test_a_negative_fine_pays_for_nothing():
    # As written, x = -1e-6 would save 1, and so make up for p = 0.4 in place of 0.5.
    game = game_from("0 -10 0 1", "0 -10 0 1", cost=10**6)
    found = verify(game, {"punishment": "-1e-6", "probabilities": [0.4, 0.4]})
    assert (found.verdict, found.gap) == ("suboptimal", 1)


def test_many_audits_that_are_each_below_the_tolerance_are_not_free():
    # Each of the many needs p = 1e-3 to make t1 a best response, a fifth of the auditor in all.
    game = game_from("0 -1 0 1", *["-50 -50 -999 1"] * 200, cost=1, max_punishment=0)
    claim = {"punishment": 0, "probabilities": {"t1": 1}}
    assert verify(game, claim, tolerance="1e-3").verdict == "suboptimal"


def test_noise_in_the_fine_does_not_scare_the_attacker_off_a_target_with_delta_zero():
    game = game_from("-3 -3 -1 1", "4 0 1 1", cost=1)
    assert verify(game, {"punishment": 1e-9, "probabilities": [0, 1]}).verdict == "within_tolerance"
