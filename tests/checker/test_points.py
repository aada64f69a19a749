"""A point is the one simple root in its interval, and what stays undecided is rejected."""

from fractions import Fraction

import pytest
from gmpy2 import mpq

from exactaudit.checker import points
from exactaudit.checker.certificate import Certificate1, Certificate2
from exactaudit.checker.game_reading import read_game

from .forging import changed, forged, game_of, level_at, rejected, step, stored, verdict
from .offices import GENUINE, floor, lists, office, with_efforts

FLAT = forged(game_of("1 0 0 1"), 0, 1, 0, step("chord", "0", "1", 1, 0))


def with_point(interval, polynomial):
    point = {"interval": interval.split(), "polynomial": polynomial.split()}
    return changed(FLAT, "certificate.points", [point])


@pytest.mark.parametrize(
    ("interval", "polynomial", "cause"),
    [
        ("0 1", "-1 2", "0 < low < high"),
        ("-1 1", "1 2", "0 < low < high"),
        ("1 1/4", "-1 2", "0 < low < high"),
        ("1/2 1/2", "-1 2", "0 < low < high"),
        ("3/4 1", "-1 2", "no change of sign"),
        ("1/4 1/2", "-1 2", "no change of sign"),
        ("1/2 5/2", "2 -3 1", "no change of sign"),  # two roots
        ("1/2 3/2", "1 -2 1", "no change of sign"),  # a double root
        ("1/2 7/2", "-6 11 -6 1", "several roots"),  # three roots
        ("1/2 3/2", "-1 3 -3 1", "several roots"),  # a triple root
    ],
)
def test_a_badly_defined_point(interval, polynomial, cause):
    rejected(with_point(interval, polynomial), "point", cause)


@pytest.mark.parametrize("name", ["quadratic-interior", "breakpoint-irrational"])
def test_an_interval_that_misses_the_peak_or_the_crossing(name):
    rejected(changed(stored(name), "certificate.points.0.interval", ["0.1", "0.2"]), "point")


def test_three_stationary_points_in_one_interval():
    wide = changed(
        stored("tie-two-irrational-x"), "certificate.points.0.interval", ["0.01", "0.99"]
    )
    rejected(wide, "point", "several roots")


def read(result):
    return Certificate1(read_game(result["game"]), result["certificate"])


@pytest.mark.parametrize("polynomial", ["-1 0 2", "1 0 -2"])
def test_a_wide_interval_is_narrowed_around_its_root(polynomial):
    [root] = read(with_point("1/1000 100", polynomial)).roots
    for bits in (128, 256, 4096):
        low, high = root.bounds(bits)
        assert 2 * low**2 < 1 < 2 * high**2 and (high - low) * 2 ** (bits - 32) <= 1


def test_narrowing_stops_where_rounding_hides_the_sign():
    """2^80 (x - 1)^2 = 2 is so near a double root that a value loses forty bits."""
    interval = f"{2**40 + 1}/{2**40} {2**40 + 2}/{2**40}"
    [root] = read(with_point(interval, f"{2**80 - 2} {-(2**81)} {2**80}")).roots
    low, high = root.bounds(128)
    assert 2**80 * (low - 1) ** 2 < 2 < 2**80 * (high - 1) ** 2 and high - low > mpq(1, 2**96)


def test_a_root_of_another_factor_is_not_the_point():
    [root] = read(with_point("1.4 1.5", "6 0 -5 0 1")).roots  # (x^2 - 2)(x^2 - 3)
    assert root.is_root_of([-2, 0, 1]) and root.is_root_of([4, 0, -4, 0, 1])
    assert not root.is_root_of([-3, 0, 1]) and not root.is_root_of([-7, 5])


def test_a_rational_point_is_a_root_by_evaluation():
    half = read(FLAT).rationals[mpq(1, 2)]
    assert half.is_root_of([-1, 0, 4]) and not half.is_root_of([-1, 0, 2])


@pytest.mark.parametrize("slope", [0, Fraction(1, 3)])
@pytest.mark.parametrize("size", range(1, 6))
def test_at_a_crossing_each_floor_keeps_its_own_value(size, slope):
    """At x = 1/7 the first three floors are all at 1/5, and the last two are not."""
    game = game_of("0 0 12/35 1", "0 0 -1/3 1/5", "0 0 -1 1/5", "0 0 -2 1/4", "0 0 -3 1/5")
    x = Fraction(1, 7)
    line = [str(level_at(game, size, x) - x * slope), str(slope)]
    point = {"interval": ["0.142", "0.143"], "floor": size, "meets": line}
    steps = [step("below", 0, 0, floor, 0) for floor in (1, 2, 3, 4, 5, "cap")]
    certificate = read(forged(game, 0, 1, 0, *steps, points=[point]))
    for stated, each in zip(steps, certificate.steps, strict=True):
        level = points.Value(each.b, lambda at, floor=each.floor: at.w(floor))
        assert level.compare(mpq(level_at(game, stated["floor"], x))) == 0


@pytest.mark.parametrize("slope", [-1, 1])
def test_a_sloping_line_that_starts_at_a_member_s_payoff(slope):
    """At x = 1/2 the second floor meets the line. Its last member is not at that level."""
    game = game_of("0 0 0 9", "0 0 0 1")
    level, x = 1 + Fraction(slope, 2), Fraction(1, 2)
    share = 1 - (1 - level) / (x + 1)  # what is left for the first member
    game["targets"][0]["attacker_audited"] = str(9 + x - (9 - level) / share)
    point = {"interval": ["0.49", "0.51"], "floor": 2, "meets": ["1", str(slope)]}
    certificate = read(forged(game, 0, 1, 0, points=[point]))
    first = points.Value(certificate.roots[0], lambda at: at.w(certificate.floor))
    assert first.compare(mpq(level_at(game, 1, x))) == 0 != first.compare(mpq(level))


def crossing_with(point, *floors):
    """One audit holds the first two targets to 0 where x * x + x = 1. The third has U = 0."""
    rows = "0 0 0 1", "0 0 -1 1", "0 0 -3 0", "0 0 -3 1/9"
    auditors = lists("t1 t2 t3 t4")
    game = game_of(*rows, budget="2", dummy_target=True, auditors=auditors)
    floors = [floor("auditors", 0, 1), floor("abstention"), *floors]
    points = [{"interval": ["0.61", "0.62"], **point}]
    result = office(with_efforts(game, "1", "1", "1", "1"), 0, floors, 0, points=points)
    return Certificate2(read_game(result["game"]), result["certificate"])


@pytest.mark.parametrize(
    "point",
    [{"floor": 0, "meets": ["0", "0"]}, {"floor": 0, "crosses": 1}, {"floor": 1, "crosses": 0}],
)
@pytest.mark.parametrize(
    ("other", "passes_through"),
    [
        (floor("auditors", 1, 0), True),
        (floor("auditors", 0, 1, 2), True),
        (floor("abstention"), True),
        (floor("auditors", 0, 1, 3), False),
        (floor("auditors", 0, 2), False),
        (floor("auditors", 0, 1, weights=["1", "1/2"]), False),
        (floor("budget", 0, 1), False),  # the same members, with another beta
    ],
)
def test_which_floors_are_known_to_pass_through_a_crossing(point, other, passes_through):
    certificate = crossing_with(point, other)
    [root], (first, *_, last) = certificate.roots, certificate.floors
    assert root.stand_in(first) == (0, 0)
    assert root.stand_in(last) == ((0, 0) if passes_through else last.function)


def test_abstention_does_not_pass_through_another_level():
    """Its inequality differs from that of an unauditable target only in a member at the level."""
    game = game_of("0 0 0 1", "0 0 0 1/2", dummy_target=True, auditors=lists("t1"))
    floors = [floor("certainty", 0), floor("auditors", 1), floor("abstention")]
    game["targets"][0]["attacker_audited"] = "1"
    points = [{"interval": ["0.4", "0.6"], "floor": 1, "crosses": 0}]
    stated = office(game, 0, floors, 0, points=points)["certificate"]
    certificate = Certificate2(read_game(game), stated)
    levels = [certificate.roots[0].stand_in(each) for each in certificate.floors]
    assert levels == [(mpq(1, 2), 0), (mpq(1, 2), 0), (0, 0)]


def test_where_two_curves_cross_the_one_with_fewer_groups_gives_the_level():
    result = changed(GENUINE["change of bottleneck"], "game.targets.4.attacker_audited", "-1.2501")
    result["certificate"]["floors"].append(floor("auditors", 0, 1, 2))
    certificate = Certificate2(read_game(result["game"]), result["certificate"])
    two, three, other = (each.function for each in certificate.floors)
    assert len(three.groups) == 3
    assert [certificate.roots[0].stand_in(each) for each in certificate.floors] == [two, two, other]


@pytest.mark.parametrize("intervals", [("0.5 1.7", "1.6 2.5"), ("0.5 1.4", "1.3 2.5")])
@pytest.mark.parametrize("order", [1, -1])
def test_two_roots_of_the_value_polynomial_are_not_a_tie(intervals, order):
    roots = [read(with_point(each, f"-{x} 1")).roots[0] for x, each in enumerate(intervals, 1)]
    first, second = (points.Value(root, lambda at: at.x) for root in roots[::order])
    assert points.compare(first, second, [2, -3, 1]) == -order


def test_a_tie_at_two_roots_needs_a_polynomial_that_isolates_it():
    result = stored("tie-irrational-value")
    rejected(changed(result, "certificate.value_polynomial", None), "precision", "tie")
    a, b, c = map(int, result["certificate"]["value_polynomial"])
    square = [a * a, 2 * a * b, b * b + 2 * a * c, 2 * b * c, c * c]
    rejected(changed(result, "certificate.value_polynomial", [*map(str, square)]), "precision")


def test_a_near_tie_at_two_roots_is_not_taken_for_a_tie():
    """Two peaks of one curve, and a second target whose curve is higher by 1e-900."""
    result = stored("tie-two-irrational-x")
    certificate, higher = result["certificate"], result["game"]["targets"][1]
    for key in ("defender_audited", "defender_unaudited"):
        higher[key] = str(Fraction(higher[key]) + Fraction(1, 10**900))
    certificate["points"] *= 2
    for old in list(certificate["steps"]):
        ends = [old[key] + 2 if isinstance(old[key], int) else old[key] for key in ("from", "to")]
        certificate["steps"].append(step(old["rule"], *ends, old["floor"], 1))
    rejected(result, "precision", "tie")


def test_too_few_bits_to_divide():
    game = game_of("1 0 1 1", max_punishment="0.000001")
    result = forged(game, "0.000001", 1, 0, step("chord", "0", "0.000001", 1, 0))
    assert verdict(result) == "accepted"
    rejected(changed(result, "certificate.bits", 16), "precision", "divisor")


def test_a_comparison_that_needs_more_than_the_most_bits(monkeypatch):
    x = stored("quadratic-interior", 80)["punishment"]["decimal"]
    result = changed(stored("quadratic-interior"), "punishment.rational", x)
    rejected(result, "number", "rational is not")
    monkeypatch.setattr(points, "MOST_BITS", 128)
    rejected(result, "precision", "undecided")
