"""Each result claims a coverage that the limits do not allow, and is otherwise consistent."""

from fractions import Fraction

import pytest

from .forging import changed, game_of, rejected, step, verdict
from .offices import (
    COLUMNS,
    FROM_ZERO,
    GENUINE,
    GRID,
    LISTS,
    ROW_AND_COLUMN,
    ROWS,
    alike,
    amount,
    duty,
    floor,
    lists,
    office,
    one_each,
    with_efforts,
    with_lists,
    with_no_fine,
    with_rows_and_columns,
    with_shared_target,
)

TINY = Fraction(1, 10**40)


def all_audited(game, *rotas, amounts=(1,)):
    """Every p is 1, which is optimal if only it can be done."""
    witness = {"amounts": [amount(each) for each in amounts], "rotas": list(rotas)}
    return office(game, 0, [floor("certainty", 0)], 0, FROM_ZERO, **witness)


def test_an_auditor_who_may_not_audit_a_target():
    rejected(with_lists(**one_each({0: 0, 1: 1, 2: 1})), "feasibility", "'a2' has no schedule")
    nobody = LISTS | {"auditors": lists("t1 t2", "")}
    rejected(with_lists(nobody), "feasibility", "'a2' has no schedule with all of 't3'")


def test_an_audit_of_two_targets_from_a_list():
    rejected(all_audited(alike(2, auditors=lists("t1 t2")), [duty(0, (0, 0, 1))]), "feasibility")
    schedule = alike(2, auditors=[{"schedules": [["t2", "t1"]]}])
    assert verdict(all_audited(schedule, [duty(0, (0, 0, 1))])) == "accepted"


def test_an_audit_across_two_schedules():
    result = all_audited(alike(4, auditors=[ROWS]), [duty(0, (0, 0, 1, 2, 3))])
    rejected(result, "feasibility", "'t1', 't2', 't3', ...")


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_load_above_the_count(count):
    game = alike(3, auditors=[{"targets": ["t1", "t2", "t3"], "count": count}])
    result = all_audited(game, *([duty(0, (0, target))] for target in range(3)))
    assert verdict(result) == ("accepted" if count == 3 else "feasibility")


@pytest.mark.parametrize("shift", [TINY, -TINY])
def test_a_load_just_above_one(shift):
    result = with_shared_target()["certificate"]
    result["amounts"][1]["constant"] = str(1 + shift)
    auditor = "'a1'" if shift > 0 else "'a2'"
    rejected(with_shared_target(amounts=result["amounts"]), "feasibility", f"{auditor}: her load")


def test_a_load_above_one_at_an_irrational_punishment():
    game = LISTS | {"auditors": lists("t1 t2 t3")}
    rejected(with_lists(game, **one_each({0: 0, 1: 0, 2: 0})), "feasibility", "her load")


@pytest.mark.parametrize("shift", [TINY, -TINY])
@pytest.mark.parametrize("target", range(3))
def test_duties_that_miss_p(target, shift):
    witness = one_each({0: 0, 1: 0, 2: 1})
    witness["amounts"][target]["constant"] = str(shift)
    rejected(with_lists(**witness), "feasibility", f"'t{target + 1}': its duties do not sum")


def test_a_target_without_a_duty_and_a_duty_without_need():
    rejected(with_lists(**one_each({0: 0, 1: 0})), "feasibility", "'t3': its duties")
    game = game_of("1 0 0 1", "0 0 -9 -8", cost="1", auditors=lists("t1", "t2"))
    rotas = [duty(0, (0, 0))], [duty(1, (1, 1))]
    assert verdict(all_audited(game, *rotas, amounts=(1, 0))) == "accepted"
    rejected(all_audited(game, *rotas, amounts=(1, TINY)), "feasibility", "'t2': its duties")


def test_a_negative_amount_cannot_relieve_an_auditor():
    game = alike(2, auditors=[{"schedules": [["t1"], ["t2"], ["t1", "t2"]]}])
    rota = [duty(0, (0, 0)), duty(0, (0, 1)), duty(1, (0, 0, 1))]
    rejected(all_audited(game, rota, amounts=(-TINY, 1 + TINY)), "feasibility", "negative")


def test_a_rota_whose_duties_cannot_exclude_each_other():
    game = alike(2, auditors=lists("t1", "t2"))
    rejected(all_audited(game, [duty(0, (0, 0)), duty(0, (1, 1))]), "feasibility", "more than 1")
    assert verdict(all_audited(game, [duty(0, (0, 0), (1, 1))], [])) == "accepted"


def test_overlapping_schedules_counted_twice():
    """Each auditor covers each target half of the time, yet no round audits all four."""
    rows, columns = [duty(0, (0, 0, 1)), duty(0, (0, 2, 3))], [(1, 0, 2), (1, 1, 3)]
    apart = rows, [duty(0, audit) for audit in columns]
    rejected(all_audited(GRID, *apart, amounts=["1/2"]), "feasibility", "two rotas")
    rejected(all_audited(GRID, apart[0] + apart[1], amounts=["1/2"]), "feasibility", "more than 1")
    at_once = [duty(0, (0, 0, 1), (1, 0, 2)), duty(0, (0, 2, 3), (1, 1, 3))]
    rejected(all_audited(GRID, at_once, amounts=["1/2"]), "feasibility", "counts twice")


@pytest.mark.parametrize("count", [1, 2])
def test_an_auditor_twice_in_one_duty(count):
    game = alike(4, auditors=[ROWS | {"count": count}, COLUMNS])
    result = all_audited(game, [duty(0, (0, 0, 1), (0, 2, 3))])
    assert verdict(result) == ("accepted" if count == 2 else "feasibility")


@pytest.mark.parametrize("second", [(0, 2), (1, 2)])
@pytest.mark.parametrize("order", [1, -1])
def test_an_auditor_of_a_joint_rota_in_another(second, order):
    game = alike(3, auditors=lists("t1 t3", "t2 t3"))
    rotas = [duty(0, (0, 0), (1, 1))], [duty(0, second)]
    rejected(all_audited(game, *rotas[::order]), "feasibility", "a joint rota and another")


def test_one_duty_of_two_audits_makes_a_rota_joint():
    game = alike(3, auditors=lists("t1", "t2 t3"))
    rotas = [duty(0, (0, 0), (1, 1)), duty(1, (0, 0))], [duty(0, (1, 2))]
    rejected(all_audited(game, *rotas, amounts=(1, 0)), "feasibility", "a joint rota and another")


def test_a_joint_rota_may_have_duties_of_one_audit():
    rota = [*ROW_AND_COLUMN[1:], duty(1, (0, 0)), ROW_AND_COLUMN[0]]
    result = with_rows_and_columns(rotas=[rota], amounts=[amount("1/4"), amount(0)])
    assert verdict(result) == "accepted"


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"budget": str(3 - TINY)}, "budget is too small"),
        ({"budget": "3", "resources": 1}, "too few resources"),
        ({"resources": 1}, "too few resources"),
        ({"budget": "3", "auditors": lists("t1", "t2")}, "its duties"),
        ({"budget": "2", "auditors": lists("t1", "t2")}, "budget is too small"),
    ],
)
def test_each_limit_holds_whatever_the_claimed_floor(settings, cause):
    rejected(all_audited(with_efforts(alike(2, **settings), "1", "2")), "feasibility", cause)
    assert verdict(all_audited(with_efforts(alike(2, budget="3"), "1", "2"))) == "accepted"


def test_a_tempting_target_outside_the_claimed_floor():
    result = office(alike(3, resources=1), 0, [floor("resources", 0, 1)], 0, FROM_ZERO)
    rejected(result, "feasibility", "too few resources")


def test_a_member_below_the_level_gives_no_equation():
    """Its p would be negative. The others sum to more than 1, by less than enclosures show."""
    game = game_of("1 0 0 1", "1 0 0 1", f"0 0 -1 {Fraction(1, 2) - TINY}", cost="1")
    result = office(game, 0, [floor("resources", 0, 1, 2)], 0, FROM_ZERO)
    rejected(result, "feasibility", "too few resources")


def test_a_member_with_no_fine_gives_no_equation():
    """The floor is 1 at x = 0 whatever the others need, which is just above 1."""
    game = game_of("0 0 1 1", "0 0 0 2", f"0 0 0 {2 + TINY}", max_punishment="0")
    steps = [step("chord", "0", "0", 0, 0, 1)]
    rejected(office(game, 0, [floor("resources", 0, 1, 2)], 1, *steps), "feasibility", "too few")


@pytest.mark.parametrize(
    ("spare", "cause"),
    [(Fraction(1, 2) + TINY, "her load"), (-TINY, "no probability"), (1 + TINY, "no probability")],
)
def test_a_spare_probability_out_of_range(spare, cause):
    rejected(with_no_fine(str(spare)), "feasibility", cause)


@pytest.mark.parametrize("spare", ["0", "1"])
def test_a_spare_probability_at_either_end(spare):
    game = game_of("0 0 1 1", budget="1", cost="1")
    result = office(game, 0, [floor("certainty", 0)], 0, FROM_ZERO, spare=spare)
    assert verdict(result) == "accepted"


def test_spare_is_given_just_where_it_is_free():
    assert verdict(changed(with_no_fine(), "certificate.spare", None)) == "malformed"
    assert verdict(changed(GENUINE["budget"], "certificate.spare", "1/3")) == "malformed"
