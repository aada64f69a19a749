"""Format 2: false claims of optimality, and false statements about a true optimum."""

from fractions import Fraction

import pytest

from .forging import changed, game_of, number, refused, rejected, step, stored, verdict
from .offices import (
    FROM_ZERO,
    GENUINE,
    GRID,
    ROW_AND_COLUMN,
    alike,
    amount,
    floor,
    lists,
    office,
    one_each,
    with_budget,
    with_change_of_bottleneck,
    with_efforts,
    with_fixed_punishment,
    with_fixed_target,
    with_lists,
    with_no_fine,
    with_rows_and_columns,
    with_unauditable_target,
)

TINY = Fraction(1, 10**40)


@pytest.mark.parametrize("name", GENUINE)
def test_a_true_result(name):
    assert verdict(GENUINE[name]) == "accepted"


@pytest.mark.parametrize(
    "auditors", [lists("t1 t2 t3", "t3"), [{"targets": ["t1", "t2", "t3"], "count": 2}]]
)
def test_a_beta_that_is_too_small(auditors):
    """With one auditor each p would be 1/3 at best. This is feasible with two, but not optimal."""
    floors, witness = [floor("auditors", 0, 1, 2)], one_each({0: 0, 1: 0, 2: 0})
    alone = office(alike(3, auditors=lists("t1 t2 t3")), 0, floors, 0, FROM_ZERO, **witness)
    assert verdict(alone) == "accepted"
    result = office(alike(3, auditors=auditors), 0, floors, 0, FROM_ZERO, beta=1, **witness)
    assert verdict(result) in ("feasibility", "number")  # the true beta gives another strategy
    refused(changed(result, "certificate.floors.0.beta", "1"), "unknown key 'beta'")


@pytest.mark.parametrize("together", [(), (0,), (1,)])
def test_overlapping_auditors_taken_apart_give_too_weak_a_floor(together):
    floors = [*GENUINE["rows and columns"]["certificate"]["floors"]]
    floors.append(floor("auditors", 0, 1, 2, 3, together=list(together)))
    result = changed(with_rows_and_columns(), "certificate.floors", floors)
    rejected(changed(result, "certificate.steps.0.floor", 1), "falling")


def test_a_feasible_coverage_that_leaves_one_auditor_out():
    rota = [each | {"audits": each["audits"][:1]} for each in ROW_AND_COLUMN]
    floors, witness = [floor("auditors", 0, 1, 2, 3, together=[0])], {"rotas": [rota]}
    result = office(GRID, 0, floors, 0, FROM_ZERO, beta=2, amounts=[amount("1/4")], **witness)
    assert verdict(result) == "feasibility"


def test_a_floor_with_no_capacity_is_not_strict():
    """The third target is exactly as tempting as the unauditable one, and better for her."""
    steps = step("unreachable", "0", "1", 0, 2), step("below", "1", "1", 0, 2)
    rejected(with_unauditable_target(*steps, third="0 0 0 1/2"), "unreachable")
    assert verdict(with_unauditable_target(*steps, third=f"0 0 0 {1 / Fraction(2) - TINY}")) == (
        "accepted"
    )


def test_a_floor_with_any_capacity_is_strict():
    game = game_of("1 0 0 1", "0 0 0 3/4", budget="1/8", cost="1")
    steps = FROM_ZERO, step("unreachable", "0", "1", 0, 1), step("below", "1", "1", 0, 1)
    assert verdict(office(game, 0, [floor("budget", 0)], 0, *steps)) == "accepted"


@pytest.mark.parametrize("name", ["fixed punishment", "fixed target"])
def test_a_restricted_result_passed_off_as_global(name):
    rejected(changed(GENUINE[name], "restriction", {}), "cover")


def test_a_result_that_breaks_its_own_restriction():
    for x in ("1/5", "1/3"):
        rejected(with_fixed_punishment(x), "restriction", "punishment")
    rejected(changed(GENUINE["lists"], "restriction", {"punishment": "0.232"}), "restriction")
    for attacked in ("t1", None):
        rejected(with_fixed_target(restriction={"attacked": attacked}), "restriction", "attacked")


def test_a_restriction_excuses_only_what_it_names():
    result = with_fixed_punishment()
    rejected(changed(result, "certificate.steps.0.targets", [0, 1]), "cover", "'t3'")
    result = changed(result, "certificate.steps.0.targets", [1])
    assert verdict(changed(result, "restriction.attacked", "t2")) == "accepted"
    fewer = with_fixed_target()["certificate"]["steps"][:1]
    rejected(changed(with_fixed_target(), "certificate.steps", fewer), "cover", "'t2'")


def test_restricted_to_abstention():
    result = changed(GENUINE["abstention"], "restriction", {"attacked": None})
    steps = result["certificate"]["steps"]
    assert verdict(changed(result, "certificate.steps", steps[:2])) == "accepted"
    rejected(changed(result, "certificate.steps", steps[2:]), "cover", "abstention")


@pytest.mark.parametrize(
    ("x", "restriction", "expected"),
    [
        ("0", {"punishment": "0"}, "no-fine"),
        ("0", {"punishment": "0", "attacked": "t2"}, "accepted"),
        ("1/8", {"punishment": "1/8"}, "accepted"),
        ("1", {"punishment": "1"}, "accepted"),
    ],
)
def test_no_fine_under_a_restriction(x, restriction, expected):
    """At x = 0 the first target could take all that the second leaves, but not for x > 0."""
    game = game_of("11 0 1 1", "5 5 0 2", "0 0 1 1", budget="1")
    steps = [step("chord", x, x, 0, 0, 1, 2)]
    more = {"restriction": restriction, "no_fine": [{"floor": 0, "targets": [0]}]}
    result = office(game, x, [floor("budget", 0, 1, 2)], 1, *steps, **more)
    assert verdict(result) == expected


def test_a_spare_probability_that_could_be_greater():
    rejected(with_no_fine(str(Fraction(1, 2) - TINY)), "falling")
    rejected(with_no_fine(no_fine=[]), "no-fine", "gives the defender more")
    rejected(with_no_fine(no_fine=[{"floor": 1, "targets": [0]}]), "no-fine", "no member")
    refused(with_no_fine(no_fine=[{"floor": 0, "targets": [0]}] * 2), "twice")


@pytest.mark.parametrize(("effort", "worth"), [("2", "1/4"), ("1/4", "1"), ("3/4", "2/3")])
def test_no_fine_weighs_the_target_s_effort_and_does_not_merge_equal_targets(effort, worth):
    """The second target needs 1/2 of the budget. The first and third differ only in effort."""

    def result(value):
        game = game_of("1 0 1 1", f"{value} {value} 0 2", "1 0 1 1", budget="2", max_punishment="0")
        game = with_efforts(game, "9", "3", effort)
        steps, listed = [step("chord", "0", "0", 0, 0, 1)], [{"floor": 0, "targets": [0, 2]}]
        return office(game, 0, [floor("budget", 0, 1, 2)], 1, *steps, no_fine=listed)

    assert verdict(result(Fraction(worth))) == "accepted"
    rejected(result(Fraction(worth) - TINY), "no-fine", "'t3'")


def test_no_fine_where_no_other_target_needs_audits():
    game = game_of("1 0 1 1", "1/2 1/2 1 1", budget="1", max_punishment="0")
    steps, listed = [step("chord", "0", "0", 0, 0, 1)], [{"floor": 0, "targets": [0, 1]}]
    result = office(game, 0, [floor("budget", 0, 1)], 1, *steps, no_fine=listed, spare="0")
    rejected(result, "no-fine", "'t1'")


def test_no_fine_passes_over_a_target_whose_floor_is_overdrawn():
    """The auditor cannot hold the other two to 0. The target itself need not be a member."""
    game = game_of("0 0 0 2", "0 0 0 2", "9 9 0 0", max_punishment="0", auditors=lists("t1 t2"))
    steps, witness = [step("chord", "0", "0", 0, 0)], one_each({0: 0, 1: 0})
    result = office(game, 0, [floor("auditors", 0, 1), floor("auditors", 0)], 0, *steps, **witness)
    rejected(result, "no-fine")
    just_used_up = [{"floor": 1, "targets": [2]}]
    rejected(changed(result, "certificate.no_fine", just_used_up), "no-fine", "no member")
    listed = [{"floor": 0, "targets": [2]}]
    assert verdict(changed(result, "certificate.no_fine", listed)) == "accepted"


def test_a_bottleneck_that_does_not_bind():
    floors = [floor("auditors", 0, 1), floor("auditors", 2), floor("auditors", 0, 1, 2)]
    for index in (1, 2):
        rejected(with_lists(floors=floors, binding=[0, index]), "bottleneck", "binding[1]")
    refused(with_no_fine(binding=[1]), "can be a bottleneck")


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("bottlenecks", []),
        ("bottlenecks.0.limit", "budget"),
        ("bottlenecks.0.auditors", ["a1"]),
        ("bottlenecks.0.auditors", ["a1", "a2"]),
        ("bottlenecks.0.targets", ["t3", "t4"]),
        ("certificate.binding", [0, 1]),
        ("certificate.binding", [1]),
    ],
)
def test_a_bottleneck_that_is_misreported(path, value):
    rejected(changed(with_change_of_bottleneck(), path, value), "bottleneck")


def test_a_budget_that_binds_names_no_auditors():
    game = alike(2, budget="1", auditors=lists("t1", "t2"))
    result = office(game, 0, [floor("budget", 0, 1)], 0, FROM_ZERO, **one_each({0: 0, 1: 1}))
    result = changed(result, "certificate.binding", [0])
    stated = {"limit": "budget", "auditors": [], "targets": ["t1", "t2"]}
    assert verdict(result | {"bottlenecks": [stated]}) == "accepted"
    rejected(result | {"bottlenecks": [stated | {"auditors": ["a1", "a2"]}]}, "bottleneck")


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("assignment.a1.t2", number(Fraction(2, 3))),
        ("assignment.a1.t3", number(Fraction(0))),
        ("assignment.a1", {"t1": number(Fraction(2, 3))}),
        ("assignment.a3", {}),
        ("assignment", {}),
    ],
)
def test_a_wrong_assignment(path, value):
    rejected(changed(GENUINE["shared target"], path, value), "assignment")


def test_an_auditor_with_no_duty_may_be_listed_or_not():
    game = alike(1, auditors=lists("t1", "t1"))
    result = office(game, 0, [floor("certainty", 0)], 0, FROM_ZERO, **one_each({0: 1}))
    assert verdict(result) == verdict(changed(result, "assignment.a1", {})) == "accepted"


@pytest.mark.parametrize("name", ["lists", "rows and columns", "budget", "budget and resources"])
def test_a_wrong_number_of_idle_auditors(name):
    more = Fraction(GENUINE[name]["idle"]["decimal"]) + Fraction(1, 10**11)
    rejected(changed(GENUINE[name], "idle", number(more, exact=False)), "number", "idle")


def test_what_is_unspent():
    rejected(changed(with_budget(), "unspent", number(Fraction(1, 9))), "number", "unspent")
    refused(changed(with_budget(), "unspent", None), "unspent")
    refused(changed(GENUINE["lists"], "unspent", number(Fraction(0))), "no budget")


def test_format_2_may_leave_out_a_rational_unless_the_interval_is_one_point():
    result = changed(with_budget(), "probabilities.t1.rational", None)
    assert verdict(result) == "accepted"
    rejected(changed(result, "probabilities.t1.interval", ["1/3", "1/3"]), "lemma-1", "missing")


def test_the_two_formats_do_not_mix():
    first, second = stored("quadratic-interior"), GENUINE["fixed target"]
    refused(first | {"restriction": {"attacked": first["attacked"]}}, "unknown key")
    refused(first | {"certificate": second["certificate"]}, "certificate.format")
    refused(second | {"certificate": first["certificate"]}, "certificate.format")
    for key, value in [("budget", "0"), ("auditors", lists("t1")), ("targets.0.effort", "1")]:
        refused(changed(first, f"game.{key}", value), "unknown key")
    crossing = {"interval": ["1/4", "1"], "floor": 2, "crosses": 1}
    refused(changed(first, "certificate.points.0", crossing), "lacks ['meets']")


@pytest.mark.parametrize(
    ("name", "path", "value", "cause"),
    [
        ("lists", "certificate.floors.0.limit", "resources", "no resources"),
        ("lists", "certificate.floors.0.limit", "budget", "no budget"),
        ("lists", "certificate.floors.0.limit", "certainty", "one target"),
        ("lists", "certificate.floors.0.limit", "cap", "must be one of"),
        ("lists", "certificate.floors.0", floor("abstention"), "dummy target"),
        ("lists", "certificate.floors.0.targets", [], "1 or more"),
        ("lists", "certificate.floors.0.targets", [0, 1, 1], "twice"),
        ("lists", "certificate.floors.0.targets", [0, 3], "index"),
        ("lists", "certificate.floors.0.weights", ["1"], "one weight for each"),
        ("lists", "certificate.floors.0.weights", ["1", "0"], "above 0"),
        ("lists", "certificate.floors.0.weights", ["1", "-1"], "above 0"),
        ("lists", "certificate.floors.0.together", [0, 0], "twice"),
        ("lists", "certificate.floors.0.together", [2], "index"),
        ("lists", "certificate.floor", "cap", "index"),
        ("lists", "certificate.steps.0.floor", 1, "index"),
        ("lists", "certificate.steps.0.floor", -1, "index"),
        ("lists", "certificate.binding", [0, 0], "twice"),
        ("lists", "certificate.amounts.0.amounts", [[0, "1"]], "index"),
        ("lists", "certificate.amounts.0.amounts", [[1, "1"]], "index"),
        ("lists", "certificate.amounts.0.probabilities", [[3, "1"]], "index"),
        ("lists", "certificate.rotas.0.0.amount", 3, "index"),
        ("lists", "certificate.rotas.0.0.audits", [], "1 or more"),
        ("lists", "certificate.rotas.0.0.audits.0", [2, [0]], "index"),
        ("lists", "certificate.rotas.0.0.audits.0", [0, []], "1 or more"),
        ("lists", "certificate.rotas.0.0.audits.0", [0, [0, 0]], "twice"),
        ("lists", "restriction", {"punishment": "1.01"}, "exceeds"),
        ("lists", "restriction", {"punishment": "-1"}, "negative"),
        ("lists", "restriction", {"attacked": "t4"}, "no target"),
        ("lists", "restriction", {"cost": "1"}, "unknown key"),
        ("lists", "game.resources", 2, "together with auditors"),
        ("lists", "game.auditors", [], "1 or more"),
        ("lists", "game.auditors.0.name", "a2", "same name"),
        ("lists", "game.auditors.0.name", "", "not empty"),
        ("lists", "game.auditors.0.count", 0, "count"),
        ("lists", "game.auditors.0.count", 10**9 + 1, "count"),
        ("lists", "game.auditors.0.schedules", [], "either"),
        ("lists", "game.auditors.0", {}, "either"),
        ("lists", "game.auditors.0.targets", ["t1", "t9"], "no target"),
        ("lists", "game.auditors.0.targets", ["t1", "t1"], "twice"),
        ("budget", "certificate.floors.0.limit", "auditors", "no auditors"),
        ("budget", "certificate.floors.0.limit", "resources", "no resources"),
        ("budget", "certificate.floors.0.targets", [0, 1, 2], "no effort"),
        ("budget", "certificate.floors.0.weights", ["2", "4"], "unknown key"),
        ("budget", "game.budget", "-1", "negative"),
        ("budget", "game.targets.2.effort", "-1", "targets[2].effort"),
        ("abstention", "certificate.floors.0.targets", [0], "no targets"),
        ("abstention", "certificate.points.0.crosses", 0, "unknown key"),
        ("abstention at a crossing", "certificate.points.0.extra", 0, "unknown key"),
    ],
)
def test_a_field_out_of_its_range(name, path, value, cause):
    refused(changed(GENUINE[name], path, value), cause)


def on_a_line(other, *steps):
    """The first two targets have p = 1/2 at every x. The bound of the first peaks at 1/2."""
    game = game_of("0 -1 -1 1", "0 -1 -2 2", other, cost=["-1", "1"], budget="1")
    floors = [floor("budget", 0, 1)]
    game = with_efforts(game, "1", "1", "0")
    steps = step("rising", "0", "1/2", 0, 0, 1), step("falling", "1/2", "1", 0, 0, 1), *steps
    return office(game, "1/2", floors, 0, *steps)


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ("1 -2 -3 3", "accepted"),
        (f"{1 + TINY} -2 -3 3", "rising"),
        (f"1 {TINY - 2} -3 3", "rising"),
        (f"1 -2 {TINY - 3} 3", "rising"),  # off the line, so its p is above 1/2
    ],
)
def test_options_on_a_line_share_a_test_only_if_they_share_their_bound(other, expected):
    steps = step("rising", "0", "1/2", 0, 2), step("falling", "1/2", "1", 0, 2)
    assert verdict(on_a_line(other, *steps)) == expected


def test_an_option_off_the_line_keeps_its_own_trend():
    """Its p falls, so its bound peaks before 1/2."""
    steps = step("rising", "0", "1/2", 0, 2), step("falling", "1/2", "1", 0, 2)
    rejected(on_a_line("-8 -9 -1 3", *steps), "rising")
