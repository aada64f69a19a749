"""A result that asks for too much is refused before the work is done."""

import random
import time

import pytest

from exactaudit.checker import limits, reading
from exactaudit.checker.errors import MalformedError

from .forging import changed, forged, game_of, refused, solved, step, verdict

BASE = solved("quadratic-interior")
HUGE = "9" * 100_000


@pytest.fixture(autouse=True)
def quickly():
    start = time.process_time()
    yield
    assert time.process_time() - start < 10


@pytest.mark.parametrize(
    ("limit", "data"), [("MAX_BYTES", b"12345"), ("MAX_VALUES", b"[1,[2,{}]]")]
)
def test_a_file_past_a_limit(monkeypatch, limit, data):
    monkeypatch.setattr(limits, limit, 4)
    with pytest.raises(MalformedError, match="limit"):
        reading.parse(data)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("certificate.bits", 2**20 + 1, "bits"),
        ("certificate.bits", 2**16, "too many for this game"),
        ("game.cost", "1e9999", "game.cost"),
        ("game.cost", "1" * 5_000_001, "game.cost"),
        ("game.cost", ["1"] * 65, "game.cost"),
        ("punishment.decimal", "0." + "1" * 100_001, "places"),
        ("punishment.minimal_polynomial", ["1"] * 4002, "degree"),
        ("defender_utility.minimal_polynomial", ["1"] * 4001, "a number's polynomial"),
        ("certificate.value_polynomial", ["1"] * 4001, "a number's polynomial"),
        ("certificate.points.0", {"interval": ["1", HUGE], "polynomial": ["1"] * 999}, "point's"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_field_past_a_limit(path, value, cause):
    refused(changed(BASE, path, value), cause)


def test_long_payoffs_allow_more_bits():
    game = game_of("1 0 0 1", f"0 0 -{'9' * 99} -9")
    result = forged(game, 0, 1, 0, step("chord", "0", "1", 1, 0), bits=2**16)
    refused(changed(result, "game.targets.1.attacker_audited", "-9"), "too many")
    assert verdict(result) == "accepted"


def test_a_cost_of_high_degree_at_a_long_point():
    game = game_of("1 0 0 1", cost=["1"] * 64)
    refused(forged(game, 0, 1, 0, step("monotone", "0", HUGE * 9, 1, 0)), "the cost at a point")


def crowd(size, digits=6):
    """One target that is always attacked, at no cost, and many that are out of reach."""
    source = random.Random(size)
    rows = [
        f"1 0 -9.{source.randrange(10**digits)} -8.{source.randrange(10**digits)}"
        for _ in range(size)
    ]
    return game_of("1 0 0 1", *rows)


def test_many_floors():
    steps = [step("below", "0", "1", size, 0) for size in range(1, 5000)]
    refused(forged(crowd(5000), 0, 1, 0, *steps), "too much work")
    steps.append(step("below", "0", "1", -(10**30), 0))
    refused(forged(crowd(5000), 0, 1, 0, *steps), "too much work")


def test_one_floor_at_many_places():
    steps = [step("below", str(i), str(i + 1), 5000, 0) for i in range(5000)]
    refused(forged(crowd(5000), 0, 1, 0, *steps), "too much work")
    points = [{"interval": ["1", "2"], "floor": 5000, "stationary": 0}] * 5000
    refused(forged(crowd(5000), 0, 1, 0, points=points), "too much work")


def test_a_large_floor_at_a_long_point():
    steps = [step("below", "0", "0." + "9" * 10**6, 5000, 0)]
    refused(forged(crowd(5000), 0, 1, 0, *steps), "a floor's enclosure")


@pytest.mark.parametrize(("size", "cause"), [(150, "Sturm"), (9000, "a floor's formula")])
def test_exact_algebra_on_a_large_floor(size, cause):
    game = crowd(size)
    game["targets"][1] |= {"defender_audited": "-1", "defender_unaudited": "-2"}
    ranking = list(range(1, size + 1))
    result = forged(game, 0, "cap", 0, step("monotone", "0", "1", size, 1), ranking=ranking)
    refused(result, cause)


def test_the_size_limit_holds_for_the_solver_s_results_too(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SIZE", 1000)
    refused(BASE, "size limit")
