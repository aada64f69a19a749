"""Auditors, schedules and budgets.

The expected optima come from trying every candidate on every facet of the set of coverages, and
were confirmed by linear programs over the pure strategies.
"""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import z3
from hypothesis import given

from exactaudit import Auditor, Game, InputError, Target, load, recheck, solve

from .. import office_oracle, oracle
from ..known import game_from, whole_model
from ..random_offices import random_office

TESTS = Path(__file__).parent.parent
EXPECTED = json.loads((TESTS / "expected-offices.json").read_text())
CLOSE = Fraction(1, 10**49)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_optimum_is_the_known_one(name):
    expected, solution = EXPECTED[name], solve(load(TESTS / "offices" / f"{name}.json"))
    assert solution.attacked == expected["attacked"]
    assert abs(solution.punishment - Fraction(expected["punishment"])) < CLOSE
    assert abs(solution.defender_utility - Fraction(expected["defender_utility"])) < CLOSE
    for p, known in zip(solution.probabilities.values(), expected["probabilities"], strict=True):
        assert abs(p - Fraction(known)) < CLOSE
    result = json.loads(solution.to_json())
    assert result["format"] == "exactaudit-result/2"
    assert result["punishment"]["minimal_polynomial"] == expected["minimal_polynomial"]
    opened = recheck(result)
    assert (opened, opened.idle, opened.unspent) == (solution, solution.idle, solution.unspent)
    assert (opened.assignment, opened.bottlenecks) == (solution.assignment, solution.bottlenecks)


def agrees_with_lotteries(seed):
    game = random_office(seed)
    solution = solve(game)
    for step in range(5):
        x = game.max_punishment * step / 4
        best = max(office_oracle.best_at(game, x).values())
        assert solve(game, punishment=x).defender_utility == best
        assert best < solution.defender_utility or solution.punishment <= x
        assert best <= solution.defender_utility
    if (x := solution.punishment.rational) is not None:
        values = office_oracle.best_at(game, x)
        best = max(values.values())
        first = next(name for name in (None, *game.names) if values.get(name) == best)
        assert (solution.defender_utility, solution.attacked) == (best, first)
    else:  # the utility is continuous from the right
        near = office_oracle.best_at(game, solution.punishment.interval(20)[1])
        assert abs(near[solution.attacked] - solution.defender_utility) < Fraction(1, 10**12)


@pytest.mark.parametrize("seed", range(40))
def test_lotteries_over_pure_strategies_agree(seed):
    agrees_with_lotteries(seed)


@pytest.mark.slow
@pytest.mark.parametrize("block", range(1, 12))
def test_lotteries_agree_on_many_more_games(block):
    for seed in range(40 * block, 40 * block + 40):
        agrees_with_lotteries(seed)


@pytest.mark.parametrize("seed", range(60))
def test_the_assignment_adds_up_and_a_bottleneck_cannot_take_more(seed):
    game = random_office(seed)
    solution = solve(game, punishment=game.max_punishment / 2)
    for name, p in solution.probabilities.items() if game.auditors else ():
        assert sum(own.get(name, 0) for own in solution.assignment.values()) == p
    terms, constraints = office_oracle.coverage_constraints(game)
    p = dict(zip(game.names, terms, strict=True))
    ours = {name: oracle.number(q.rational) for name, q in solution.probabilities.items()}
    lottery = z3.Solver()
    lottery.add(*constraints, *(p[name] >= ours[name] for name in game.names))
    assert lottery.check() == z3.sat
    for bottleneck in solution.bottlenecks:
        more = z3.Or([p[name] > ours[name] for name in bottleneck.targets])
        assert lottery.check(more) == z3.unsat


@given(whole_model())
def test_unrestricted_auditors_are_resources(game):
    office = game.replace(auditors=[Auditor("anyone", game.names, count=game.resources)])
    plain, staffed = solve(game), solve(office)
    for key in ("punishment", "attacked", "defender_utility", "probabilities", "cases", "idle"):
        assert getattr(staffed, key) == getattr(plain, key)


@given(whole_model())
def test_a_budget_with_equal_efforts_is_resources(game):
    paid = solve(game.replace(resources=None, budget=game.resources))
    plain = solve(game)
    assert (paid.punishment, paid.probabilities) == (plain.punishment, plain.probabilities)
    assert (paid.attacked, paid.unspent) == (plain.attacked, plain.idle)


def test_rows_and_columns_audit_at_most_three_cells():
    rows = Auditor("rows", schedules=[["t1", "t2"], ["t3", "t4"]])
    columns = Auditor("columns", schedules=[["t1", "t3"], ["t2", "t4"]])
    solution = solve(game_from(*["0 -1 0 1"] * 4, cost=1, auditors=[rows, columns]))
    assert list(solution.probabilities.values()) == [Fraction(3, 4)] * 4
    assert solution.bottlenecks == (("auditors", ("rows", "columns"), ("t1", "t2", "t3", "t4")),)


def test_a_target_that_nobody_may_audit_sets_the_level():
    game = game_from("1 -1 0 2", "0 -9 0 1", cost=1, auditors=[Auditor("Ward", ["t1"])])
    solution = solve(game)
    assert (solution.punishment, solution.attacker_utility) == (0, 1)
    assert dict(solution.probabilities) == {"t1": Fraction(1, 2), "t2": 0}
    assert solution.bottlenecks == (("auditors", (), ("t2",)),)
    assert solution.idle == Fraction(1, 2)


def test_equal_undeterred_targets_differ_in_what_is_spare():
    auditors = [Auditor("busy", ["t1", "t3"]), Auditor("free", ["t2"])]
    solution = solve(game_from("5 0 1 1", "5 0 1 1", "0 -9 0 2", cost=9, auditors=auditors))
    assert (solution.attacked, solution.defender_utility) == ("t2", 5)


def overlapping(auditors, schedules):
    """Each has her own targets, and all schedules share one more, which joins them in a team."""
    own = [[f"t{a}.{s}" for s in range(schedules)] for a in range(auditors)]
    names = ["hub", *(name for names in own for name in names)]
    staff = [Auditor(f"a{a}", schedules=[["hub", n] for n in own[a]]) for a in range(auditors)]
    return Game([Target(0, -1, 0, 1, name) for name in names], cost=1, auditors=staff)


def test_a_hundred_thousand_joint_schedules():
    solution = solve(overlapping(5, 10))
    assert set(solution.probabilities.values()) == {Fraction(1, 10)}


def test_too_many_joint_schedules_are_refused():
    with pytest.raises(InputError, match="past the limit of 500,000 joint schedules"):
        solve(overlapping(7, 10))
