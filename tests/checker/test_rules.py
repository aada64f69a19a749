"""No rule passes a step on which the bound rises above the claimed utility."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from exactaudit.checker.certificate import Certificate1
from exactaudit.checker.game_reading import read_game
from exactaudit.checker.result import check_solution
from exactaudit.checker.stated_numbers import check_number

from .forging import (
    cost_at,
    forged,
    game_of,
    level_at,
    rejected,
    root_of,
    rows_of,
    step,
    stored,
    verdict,
)

BOUNDING = ["below", "chord", "falling", "rising", "monotone"]
TINY = Fraction(1, 10**40)
HILL = game_of("1 0 0 1", cost=["-1", "1"])  # 1 + x - x^2, with its peak at 1/2


@pytest.mark.parametrize("rule", [*BOUNDING, "unreachable"])
@pytest.mark.parametrize("x", [0, 1, Fraction(1, 2) - TINY])
def test_a_step_over_a_higher_peak(rule, x):
    rejected(forged(HILL, x, 1, 0, step(rule, "0", "1", 1, 0)), rule, "steps[0]")


@pytest.mark.parametrize(("first", "second"), [("rising", "falling"), ("monotone", "monotone")])
def test_steps_that_meet_at_the_peak(first, second):
    game = game_of("1 0 0 1", cost=["-1", "0", "1"])
    point = {"interval": ["0.5", "0.6"], "polynomial": ["-1", "0", "3"]}
    steps = [
        step("monotone", "0", "1/2", 1, 0),
        step(first, "1/2", 0, 1, 0),
        step(second, 0, "1", 1, 0),
    ]
    assert (
        verdict(forged(game, root_of("1/3"), 1, 0, *steps, points=[point], punishment=0))
        == "accepted"
    )
    rejected(forged(game, root_of("1/3"), 1, 0, *steps, points=[point]), first)


@pytest.mark.parametrize("rule", ["falling", "rising", "monotone"])
def test_a_stationary_point_that_is_a_valley(rule):
    game = game_of("1 0 0 1", cost=["1", "-1"])
    points = [{"interval": ["0.4", "0.6"], "floor": 1, "stationary": 0}]
    ends = ("0", 0) if rule == "rising" else (0, "1")
    assert judged(game, rule, *ends, 1, Fraction(3, 4), points) == rule


@pytest.mark.parametrize(("floor", "target"), [(2, 1), (1, 0)])
def test_the_peak_of_another_option_or_floor(floor, target):
    """Along floor 2 the first target peaks earlier, so it does not rise up to these points."""
    game = game_of("1 0 0 1", "1 0 -1/2 1/2", cost=["-1", "1"])
    points = [{"interval": ["0.45", "0.6"], "floor": floor, "stationary": target}]
    assert judged(game, "rising", "1/4", 0, 2, 9, points) == "rising"
    assert judged(game, "falling", 0, "1", 2, 9, points) == "holds"


@pytest.mark.parametrize(
    ("floor", "lure", "holds"),
    [
        ("cap", -1, True),
        (1, -1, True),
        (1, -1 + TINY, False),
        ("zero", 0, False),
        ("zero", -TINY, True),
    ],
)
def test_unreachable_at_the_very_level(floor, lure, holds):
    game = game_of(
        "1 0 0 1", f"-9 -9 -9 {lure}", "-9 -9 -9 -9", cost="1", dummy_target=floor == "zero"
    )
    steps = [step("unreachable", "0", "1", floor, 2, 1), step("below", "1", "1", floor, 1)]
    result = forged(game, 0, 1, 0, *steps, step("falling", "0", "1", 1, 0, None))
    assert verdict(result) == ("accepted" if holds else "unreachable")


def bound(game, floor, x):
    """What the first target can give the defender, by this floor."""
    covered, base, caught, lure = rows_of(game)[0]
    chance = (lure - level_at(game, floor, x)) / (x + lure - caught)
    return base + (covered - base) * chance - cost_at(game, x)


def judged(game, rule, start, end, floor, value, points=()):
    """The verdict on one step for the first target, beside a target that is worth `value`."""
    anchor = game_of(f"{value} {value} 99 100")["targets"]
    game, last = game | {"targets": game["targets"] + anchor}, len(game["targets"])
    steps = [step("unreachable", "0", start, "cap", 0), step(rule, start, end, floor, 0)]
    found = verdict(forged(game, 0, "cap", last, *steps, points=list(points)))
    return "holds" if found == "cover" else found  # as nothing covers the added target


def random_step(source):
    def quarters(low, high):
        return Fraction(source.randint(low, high), 4)

    rows = []
    for _ in range(source.randint(1, 3)):
        base, lure = quarters(-4, 4), quarters(0, 4)
        rows.append(f"{base + quarters(0, 12)} {base} {lure - quarters(0, 4)} {lure}")
    cost = [str(quarters(-8, 8)) for _ in range(source.randint(1, 4))]
    low = quarters(0, 5) * source.randint(0, 1)
    high = low + quarters(1, 8) / source.choice([1, 1, 8])
    return game_of(*rows, cost=cost, max_punishment="9"), low, high, source.randint(1, len(rows))


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
def test_no_rule_holds_just_under_the_highest_bound_and_each_can_hold_above(seed):
    source, held = random.Random(seed), Counter()
    for _ in range(60):
        game, low, high, floor = random_step(source)
        xs = [low + (high - low) * i / 16 or TINY for i in range(17)]
        highest = max(bound(game, floor, x) for x in xs)
        ends, points = [str(low), str(high)], []
        for side, x in enumerate((low, high)):
            if x and source.random() < 0.3:  # the same end, given as a root
                ends[side] = len(points)
                interval = [str(x * Fraction(9, 10)), str(x * Fraction(11, 10))]
                points.append(
                    {"interval": interval, "polynomial": [str(-x.numerator), str(x.denominator)]}
                )
        for rule in BOUNDING:
            assert judged(game, rule, *ends, floor, highest - TINY, points) == rule
            held[rule] += judged(game, rule, *ends, floor, highest + 1, points) == "holds"
    assert min(held.values()) >= 5


@pytest.mark.parametrize("rule", ["chord", "falling", "monotone"])
def test_zero_over_zero_is_taken_as_the_limit(rule):
    game = game_of("3 1 1 1", "0 0 1 1", cost="1" if rule != "chord" else "0")
    assert judged(game, rule, "0", "1", 2, 2) == "holds"
    assert judged(game, rule, "0", "1", 2, 2 - TINY) == rule


@pytest.mark.parametrize("rule", ["chord", "falling", "monotone"])
def test_a_bound_that_is_infinite_at_zero(rule):
    game = game_of("1 0 1 1", "0 0 0 0")
    assert judged(game, rule, "0", "1", 2, 10**6) == rule


def test_sturm_s_theorem_at_ends_that_are_multiple_roots():
    game = game_of("1 0 0 1", cost=["-1/2", "3/2", "-2", "1"])  # flat at 1/2, to the third order
    assert judged(game, "monotone", "0", "1/2", 1, 2) == "holds"
    assert judged(game, "monotone", "1/2", "1", 1, 2) == "holds"
    assert judged(game, "monotone", "1/4", "3/4", 1, 2) == "monotone"


def test_sturm_s_theorem_where_an_inner_polynomial_vanishes_at_the_end():
    game = game_of("0 0 0 1", cost=["3/4", "-1", "1/3"])  # stationary at 1/2 and 3/2
    assert judged(game, "monotone", "0", "1", 1, 9) == "monotone"
    assert judged(game, "monotone", "1", "2", 1, 9) == "monotone"


@pytest.mark.parametrize(
    ("rows", "cost", "rule", "ends", "highest_at"),
    [
        (["1/3 1/3 0 1"], "0", "below", ("0", "1"), "0"),  # the claim is rounded down
        (["1000 0 0 1"], "0", "below", ("1/3", "1/3"), "1/3"),  # and so is the level
        (["1 0 -1 0", "0 0 3 4"], "0", "below", ("0", "1/2"), "1/2"),  # a negative p
        (["1 0 0 1"], ["-1", "1"], "chord", ("0.49", "0.51"), "1/2"),
    ],
)
def test_a_step_with_no_room_to_spare(rows, cost, rule, ends, highest_at):
    game = game_of(*rows, cost=cost)
    highest = bound(game, len(rows), Fraction(highest_at))
    assert judged(game, rule, *ends, len(rows), highest - TINY) == rule
    assert judged(game, rule, *ends, len(rows), highest + Fraction(1, 10**4)) == "holds"


@pytest.mark.parametrize(
    ("row", "cost", "rule", "end", "too_little", "enough"),
    [
        ("1/4 0 0 1", "0", "below", "1", "3/8", "0.51"),  # the start of the step decides
        ("0 0 0 1", ["-3/2", "1"], "chord", "1/2", "0.4", "0.6"),  # only its end is too high
        ("0 0 0 1", ["1", "1"], "chord", "1/2", "-0.1", "0.3"),  # only its start is
        ("0 0 0 1", ["1/8", "-1", "1"], "falling", "1", "0.01", None),  # it falls only at first
    ],
)
def test_a_step_that_holds_only_in_part(row, cost, rule, end, too_little, enough):
    game = game_of(row, cost=cost)
    assert judged(game, rule, "0", end, 1, too_little) == rule
    assert enough is None or judged(game, rule, "0", end, 1, enough) == "holds"


def test_a_step_starts_at_the_low_end_of_its_root_s_interval():
    game = game_of("0 0 0 1", cost="1")
    points = [{"interval": ["1/4", "3/4"], "polynomial": ["-1", "2"]}]
    assert judged(game, "below", 0, "1", 1, Fraction(-1, 2) - TINY, points) == "below"


def test_a_lower_floor_at_the_claimed_point_is_no_tie():
    """The first floor makes the bound fall from 4, which is above the claimed 3."""
    game = game_of("4 0 0 1", "0 0 -2 1", cost="1/100")
    result = forged(game, 0, 2, 0, step("falling", "0", "1", 1, 0), step("below", "0", "1", 2, 1))
    rejected(result, "falling")


def ties_in(result):
    certificate, ties = Certificate1(read_game(result["game"]), result["certificate"]), set()
    check_solution(certificate, result, check_number, lambda point, option: ties.add(point))
    return sorted(round(float(point.low), 2) for point in ties)


def test_each_tie_at_the_end_of_a_step_is_reported():
    """The solver's tie-break relies on this, and on the strictness of the other rules."""
    assert ties_in(stored("tie-two-irrational-x")) == [0.15, 0.85]
    flat = game_of("0 0 0 1")
    assert ties_in(forged(flat, 1, 1, 0, step("chord", "0", "1", 1, 0))) == [0, 1]
    for rule in ("rising", "below"):
        rejected(forged(flat, 1, 1, 0, step(rule, "0", "1", 1, 0)), rule)


def test_a_trend_that_equals_its_drift_at_a_root_is_decided():
    game = game_of("0 0 1 1", cost="-1")  # H = x^2 and kappa = 2
    points = [{"interval": ["1", "9/4"], "polynomial": ["-3", "2"]}]
    assert judged(game, "rising", "7/4", 0, 1, 9, points) == "rising"
    assert judged(game, "rising", "1.7501", 0, 1, 9, points) == "holds"


def test_the_certificate_of_one_near_tie_fails_for_the_other():
    below, above = stored("near-tie-below"), stored("near-tie-above")
    rejected(below | {"game": above["game"]}, "falling", "'t2'")
    assert verdict(above | {"certificate": below["certificate"]}) != "accepted"
    assert verdict(above | {"game": below["game"]}) != "accepted"
