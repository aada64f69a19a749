"""A result that asks for too much is refused before the work is done. Each guard has a case."""

import random

import pytest
from gmpy2 import mpq, mpz

from exactaudit.checker import check_result, limits, reading
from exactaudit.checker.errors import TooLargeError
from exactaudit.checker.floors import Curve, Group, Line
from exactaudit.checker.polynomials import common_factor, multiply

from .forging import changed, forged, game_of, step, stored, verdict
from .offices import FROM_ZERO, GENUINE, alike, amount, flat, floor, office, with_shared_target

BASE = stored("quadratic-interior")
HUGE = "9" * 100_000


def too_large(result, cause):
    with pytest.raises(TooLargeError, match=cause):
        check_result(result)


@pytest.mark.parametrize(
    ("limit", "fits", "too_much"),
    [("MAX_BYTES", b"1234", b"12345"), ("MAX_VALUES", b"[1,[{}]]", b"[1,[2,{}]]")],
)
def test_a_file_past_a_limit(monkeypatch, limit, fits, too_much):
    monkeypatch.setattr(limits, limit, 4)
    assert reading.parse(fits)
    with pytest.raises(TooLargeError, match="limit of 4"):
        reading.parse(too_much)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("certificate.bits", 2**20 + 1, "1,048,576 bits"),
        ("certificate.bits", 2**15 + 1, "too many for this game"),
        ("game.cost", "1" * 5_000_001, "characters"),
        ("game.targets.1.defender_audited", "1" * 5_000_001, r"targets\[1\].*characters"),
        ("game.cost", ["1"] * 65, "64 coefficients"),
        ("punishment.decimal", "0." + "1" * 100_001, "places"),
        ("punishment.minimal_polynomial", ["1"] * 4002, "degree"),
        ("defender_utility.minimal_polynomial", ["1"] * 4001, "a number's polynomial"),
        ("certificate.value_polynomial", ["1"] * 4001, "a number's polynomial"),
        ("certificate.points.0", {"interval": ["1", HUGE], "polynomial": ["1"] * 999}, "point's"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_field_past_a_limit(path, value, cause):
    too_large(changed(BASE, path, value), cause)


def test_too_many_targets(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TARGETS", 1)
    too_large(BASE, "limit of 1 targets")


def test_long_numbers_allow_more_bits():
    game = game_of("1 0 0 1", f"0 0 -{'9' * 99} -9")
    result = forged(game, 0, 1, 0, step("chord", "0", "1", 1, 0), bits=2**16)
    too_large(changed(result, "game.targets.1.attacker_audited", "-9"), "too many")
    assert verdict(result) == "accepted"


def test_a_long_budget_allows_more_bits():
    game = alike(1, budget="9" * 99)
    result = office(game, 0, [floor("certainty", 0)], 0, FROM_ZERO, bits=2**16)
    assert verdict(result) == "accepted"


def test_a_cost_of_high_degree_at_a_long_point():
    game = game_of("1 0 0 1", cost=["1"] * 64)
    too_large(forged(game, 0, 1, 0, step("monotone", "0", HUGE * 9, 1, 0)), "the cost at a point")


def test_a_polynomial_of_high_degree_at_a_long_value():
    result = forged(game_of("1 0 0 1"), 0, 1, 0, value_polynomial=["1"] * 4001)
    too_large(changed(result, "game.targets.0.defender_audited", HUGE), "a number's polynomial")
    result = forged(game_of(f"{'9' * 999} 0 0 1"), 0, 1, 0)
    stated = {"rational": None, "minimal_polynomial": ["1"] * 4001}
    too_large(
        changed(result, "defender_utility", result["defender_utility"] | stated), "polynomial"
    )


def crowd(size, digits=6):
    """One target that is always attacked, at no cost, and many that are out of reach."""
    source = random.Random(size)
    rows = [
        f"1 0 -9.{source.randrange(10**digits)} -8.{source.randrange(10**digits)}"
        for _ in range(size)
    ]
    return game_of("1 0 0 1", *rows)


@pytest.fixture(scope="module")
def large():
    return forged(crowd(5000), 0, 1, 0)


def proved_by(result, **certificate):
    return result | {"certificate": result["certificate"] | certificate}


def test_many_floors(large):
    steps = [step("below", "0", "1", size, 0) for size in range(1, 5000)]
    too_large(proved_by(large, steps=steps), "too much work")
    steps.append(step("below", "0", "1", -(10**30), 0))
    too_large(proved_by(large, steps=steps), "too much work")


def test_one_floor_at_many_places(large):
    steps = [step("below", str(i), str(i + 1), 5000, 0) for i in range(5000)]
    too_large(proved_by(large, steps=steps), "too much work")
    points = [{"interval": ["1", "2"], "floor": 5000, "stationary": 0}] * 5000
    too_large(proved_by(large, points=points), "too much work")


@pytest.mark.parametrize(("bits", "work"), [(64, 62), (1024, 124)])
def test_floor_work_is_counted_as_specified(monkeypatch, bits, work):
    """Floors of 2 and 3 members: 10 * 5 once, 5 for the point, and 2 + 3 + 2 for the steps."""
    result = changed(GENUINE["change of bottleneck"], "certificate.bits", bits)
    result["certificate"]["steps"].append(step("below", "0", "1", 0, 0))
    monkeypatch.setattr(limits, "FLOOR_WORK_PER_TARGET", 2)
    monkeypatch.setattr(limits, "FLOOR_WORK", work - 10)
    assert verdict(result) == "cover"
    monkeypatch.setattr(limits, "FLOOR_WORK", work - 11)
    too_large(result, "too much work")


def test_a_large_floor_at_a_long_point(large):
    steps = [step("below", "0", "0." + "9" * 10**6, 5000, 0)]
    too_large(proved_by(large, steps=steps), "a floor's enclosure")


def test_the_exact_value_of_a_large_floor_at_a_long_point():
    groups = [Group(mpq(delta), mpq(1), mpq(1)) for delta in range(1000)]
    with pytest.raises(TooLargeError, match="a floor's exact value"):
        Curve(Line(mpq(0), mpq(0)), groups, mpq(1)).exact(mpq(HUGE), 0)


@pytest.mark.parametrize(("size", "cause"), [(150, "Sturm"), (9000, "a floor's formula")])
def test_exact_algebra_on_a_large_floor(size, cause):
    game = crowd(size)
    game["targets"][1] |= {"defender_audited": "-1", "defender_unaudited": "-2"}
    ranking = list(range(1, size + 1))
    result = forged(game, 0, "cap", 0, step("monotone", "0", "1", size, 1), ranking=ranking)
    too_large(result, cause)


def test_a_floor_that_is_a_line_has_no_size_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SIZE", 1000)
    assert verdict(changed(flat(200), "certificate.steps.0.rule", "monotone")) == "accepted"


def test_a_product_of_long_polynomials():
    f = [mpz(1)] * 4000 + [mpz(HUGE)]
    with pytest.raises(TooLargeError, match="a product"):
        multiply(f, f)


def test_euclid_s_algorithm(monkeypatch):
    source, shared = random.Random(1), [mpz(1), mpz(1)]
    f, g = (multiply(shared, [mpz(source.randint(1, 9**9)) for _ in range(30)]) for _ in "fg")
    monkeypatch.setattr(limits, "MAX_SIZE", 10**5)
    with pytest.raises(TooLargeError, match="Euclid"):
        common_factor(f, g)


def with_teams(*teams):
    """Six auditors who each take one of two targets of their own."""
    auditors = [{"targets": [f"t{2 * i + 1}", f"t{2 * i + 2}"]} for i in range(6)]
    joint = [floor("auditors", *range(12), together=team) for team in teams]
    floors = [floor("certainty", 0), *joint]
    return office(alike(12, auditors=auditors), 0, floors, 0, FROM_ZERO)


@pytest.mark.parametrize(
    ("limit", "needed", "cause"),
    [
        ("MAX_UNIONS", 64, "63 joint schedules"),
        ("MAX_UNIONS_FORMED", 126, "125 ways"),
        ("MAX_SIZE", 64 * 12, "a list of joint schedules"),
    ],
)
def test_too_many_joint_schedules(monkeypatch, limit, needed, cause):
    result = with_teams([0, 1, 2, 3, 4, 5])
    monkeypatch.setattr(limits, limit, needed)
    assert verdict(result) == "feasibility"
    monkeypatch.setattr(limits, limit, needed - 1)
    too_large(result, cause)


def test_joint_schedules_are_kept_once_for_each_team(monkeypatch):
    team = [0, 1, 2, 3, 4, 5]
    monkeypatch.setattr(limits, "MAX_SIZE", 1000)
    assert verdict(with_teams(team, team)) == "feasibility"
    too_large(with_teams(team, team[::-1]), "the joint schedules of all floors")


@pytest.mark.parametrize(
    ("first", "cause"), [(1, "the enclosure of the amounts"), (0, "a form's expansion")]
)
def test_amounts_that_grow_without_bound(monkeypatch, first, cause):
    """Each is a multiple of the one before, so their total size is the square of the file's."""
    result = with_shared_target()
    certificate = result["certificate"]
    certificate["amounts"].append(amount(first))
    certificate["amounts"] += [amount(amounts={i: 2**99}) for i in range(4, 200)]
    certificate["rotas"][0][0]["amount"] = 200
    monkeypatch.setattr(limits, "MAX_SIZE", 10**6)
    too_large(result, cause)


def test_the_size_limit_holds_for_the_solver_s_results_too(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SIZE", 1000)
    too_large(BASE, "size limit")
