"""Every option is covered at every punishment, and x = 0 with delta = 0 is a case of its own."""

from fractions import Fraction

import pytest

from ..known import EXPECTED
from .forging import changed, forged, game_of, rejected, root_of, step, stored, verdict

HILL = game_of("1 0 0 1", cost=["-1", "1"])
ROOT = {"interval": ["0.4", "0.6"], "polynomial": ["-1", "0", "5"]}  # about 0.447


@pytest.mark.parametrize("name", [name for name in EXPECTED if "dummy" in name or "fine" in name])
def test_no_step_can_be_left_out_of_a_chain(name):
    steps = stored(name)["certificate"]["steps"]
    for index in range(len(steps)):
        fewer = changed(stored(name), "certificate.steps", steps[:index] + steps[index + 1 :])
        rejected(fewer, "cover")


def test_a_gap_around_the_peak():
    steps = step("monotone", "0", "1/4", 1, 0), step("monotone", "3/4", "1", 1, 0)
    rejected(forged(HILL, "1/4", 1, 0, *steps), "cover", "gap")


def test_a_gap_between_two_roots_with_the_same_interval():
    later = ROOT | {"polynomial": ["4", "-10", "5"]}  # its mirror image about 1/2
    steps = step("monotone", "0", 0, 1, 0), step("monotone", 1, "1", 1, 0)
    result = forged(HILL, root_of("1/5"), 1, 0, *steps, points=[ROOT, later], punishment=0)
    rejected(result, "cover", "gap")


def test_a_chain_that_starts_late_or_ends_early():
    rejected(forged(HILL, "3/4", 1, 0, step("monotone", "3/4", "1", 1, 0)), "cover", "gap")
    rejected(forged(HILL, "1/4", 1, 0, step("monotone", "0", "1/4", 1, 0)), "cover", "not covered")


def test_a_step_that_runs_backwards_covers_nothing():
    steps = [step("monotone", *ends, 1, 0) for ends in [("0", 0), (0, "0.42"), ("0.42", "1")]]
    result = forged(HILL, root_of("1/5"), 1, 0, *steps, points=[ROOT], punishment=0)
    rejected(result, "monotone", "steps[2]")
    assert verdict(changed(result, "certificate.steps.1.to", "0.3")) == "malformed"


def test_a_chain_may_pass_the_largest_punishment_but_must_end_there():
    game = game_of("1 0 0 1", cost="1")
    rejected(forged(game, 0, 1, 0, step("falling", "0", "2", 1, 0)), "cover")


@pytest.mark.parametrize("lure", ["-1", "-0.999999999999999999999999999999"])
def test_a_target_that_comes_within_reach_only_at_the_end(lure):
    game = game_of("0 0 0 1", f"9 9 -2 {lure}", "0 0 -9 -9")
    rejected(forged(game, 0, 1, 0, step("chord", "0", "1", 1, 0)), "cover", "'t2'")


def test_a_level_that_its_enclosure_does_not_tell_from_the_target():
    game = game_of("0 0 0 1", "9 9 -2 -1/3", max_punishment="1/3")
    result = forged(game, 0, 1, 0, step("chord", "0", "1/3", 1, 0))
    rejected(result, "cover", "'t2'")
    lower = str(Fraction(-1, 3) - Fraction(1, 10**50))
    assert verdict(changed(result, "game.targets.1.attacker_unaudited", lower)) == "accepted"


def test_unreachable_leaves_out_its_own_end():
    game = game_of("0 0 0 1", "9 9 -2 -1")
    steps = step("chord", "0", "1", 1, 0), step("unreachable", "0", "1", 1, 1)
    rejected(forged(game, 0, 1, 0, *steps), "cover", "'t2'")


def test_abstention_is_an_option_too():
    game = game_of("-1 -1 1 2", dummy_target=True)
    rejected(forged(game, 0, 1, 0, step("chord", "0", "1", 1, 0)), "cover", "abstention")


def test_with_no_punishment_one_point_must_still_be_covered():
    game = game_of("1 0 0 1", "2 0 0 1", max_punishment="0")
    rejected(forged(game, 0, 2, 0, step("chord", "0", "0", 2, 0)), "cover", "'t2'")
    rejected(forged(game, 0, 2, 0, step("chord", "0", "0", 2, 0, 1)), "chord", "'t2'")


def test_equal_targets_share_a_chain_and_need_no_rank():
    game = game_of("1 0 0 1", "1 0 0 1", "1 0 0 1", resources=3)
    result = forged(game, 0, "cap", 0, step("chord", "0", "1", "cap", 2, 1), ranking=[])
    assert verdict(result) == "accepted"


def test_a_target_with_the_payoffs_that_stand_for_abstention():
    game = game_of("-1 -1 0 1", "0 0 -1 0", cost="1")
    steps = [step("falling", "0", "1", 1, 0, None)]
    assert verdict(forged(game, 0, 1, 1, *steps)) == "accepted"
    rejected(forged(game, 0, 1, 0, *steps), "falling", "abstention")


def test_zero_is_no_floor_without_a_dummy_target():
    game = game_of("0 0 0 1", "9 9 -2 -1/2")
    result = forged(game, 0, 1, 0, step("chord", "0", "1", 1, 0), last_floor="zero")
    assert verdict(result) == "malformed"


def without_fine(others, value, level, **settings):
    """Two targets have delta = 0. Near x = 0 they share what is left; at 0 one takes it all."""
    rows = [f"0 0 {level} {level}", f"5 2 {level} {level}"]
    rows += [f"{value} {value} {level + caught} {level + lure}" for caught, lure in others]
    game, tempting = (
        game_of(*rows, max_punishment="0", **settings),
        2 + sum(u > 0 for _, u in others),
    )
    return forged(game, 0, "cap", 2, step("chord", "0", "0", tempting, *range(tempting), None))


@pytest.mark.parametrize(
    ("others", "settings", "worth"),
    [
        ([(-1, 1)], {}, "7/2"),
        ([(-2, 1), (-2, 1), (-2, -1)], {"dummy_target": True}, "3"),
        ([(0, 2), (-1, 1)], {"resources": 3}, "5"),  # p is at most 1
    ],
)
@pytest.mark.parametrize("level", [1, 0])
def test_no_fine(others, settings, worth, level):
    assert verdict(without_fine(others, Fraction(worth), level, **settings)) == "accepted"
    less = Fraction(worth) - Fraction(1, 10**30)
    rejected(without_fine(others, less, level, **settings), "no-fine", "'t2'")


def test_no_fine_below_level_zero_matters_only_without_a_dummy_target():
    rejected(without_fine([(-1, 1)], 3, -2), "no-fine")
    game = game_of("9 9 -1 -1", dummy_target=True)
    assert (
        verdict(forged(game, 0, "zero", None, step("chord", "0", "1", "zero", None))) == "accepted"
    )


def test_no_fine_passes_over_a_target_that_cannot_be_attacked():
    game = game_of("0 0 0 2", "0 0 0 2", "9 9 0 0", max_punishment="0")
    assert verdict(forged(game, 0, 2, 0, step("chord", "0", "0", 2, 0))) == "accepted"
