import io
import json
import random
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest
import z3
from gmpy2 import mpq

from benchmarks.families import camera, districts, spread
from exactaudit import Auditor, Game, InputError, Target, load, recheck, solve
from exactaudit.curve.coverage import FeasibleCoverages, joint_schedules
from exactaudit.curve.coverage.witness import expanded, values_of
from exactaudit.tools.game import model_of

from .. import office_oracle, oracle
from ..random_offices import random_office


@pytest.mark.parametrize("seed", range(80))
def test_a_coverage_has_a_lottery_or_breaks_a_valid_inequality(seed):
    game, draw = random_office(seed, most_targets=6), random.Random(seed)
    coverage = FeasibleCoverages(model_of(game))
    terms, constraints = office_oracle.coverage_constraints(game)
    lottery = z3.Solver()
    lottery.add(*constraints)
    for _ in range(4):
        p = {t: mpq(draw.choice([0, 0, 1, 2, 3, 4, 6]), 6) for t in range(len(terms))}
        wanted = [terms[t] == oracle.number(Fraction(str(q))) for t, q in p.items()]
        violated = coverage.violated(p)
        assert (lottery.check(*wanted) == z3.sat) == (violated is None)
        if violated is not None:
            load = z3.Sum([terms[t] * z3.RealVal(str(alpha)) for t, alpha in violated.terms()])
            assert lottery.check(load > z3.RealVal(str(violated.beta))) == z3.unsat
            assert violated.remainder(p) < 0


@pytest.mark.parametrize("seed", [seed for seed in range(60) if random_office(seed, 6).auditors])
def test_where_its_conditions_hold_a_witness_serves_other_coverages_too(seed):
    game, draw = random_office(seed, most_targets=6), random.Random(seed)
    model = model_of(game)._replace(budget=None)
    coverage, targets = (
        FeasibleCoverages(model),
        set(range(len(model.names))) - set(model.unauditable()),
    )
    p = {t: mpq(draw.randint(1, 6), 6) for t in targets}
    while violated := coverage.violated(p):
        scale = violated.beta / (violated.beta - violated.remainder(p))
        p = {t: chance * scale for t, chance in p.items()}
    witness = coverage.witness(p)
    conditions = witness.conditions(model.auditors)
    assert values_of(witness.amounts, p, mpq(0)) == [
        expanded(amount, witness.amounts).value(p, (), mpq(0)) for amount in witness.amounts
    ]
    assert min(values_of(conditions, p, mpq(0))) >= 0
    for _ in range(20):
        other = {t: chance * mpq(draw.randint(8, 11), 10) for t, chance in p.items()}
        if min(values_of(conditions, other, mpq(0))) >= 0:
            assert coverage.violated(other) is None


def office(size, *auditors):
    targets = [Target(0, -1, 0, 1, name) for name in "ABCDEF"[:size]]
    return FeasibleCoverages(model_of(Game(targets, cost=1, auditors=auditors)))


ANN = Auditor("Ann", schedules=[["A", "B"], ["A", "C"]])
BOB = Auditor("Bob", ["A"], count=5)


@pytest.mark.parametrize(
    ("p", "bottlenecks"),
    [
        ("1 0 0", []),
        ("1 1/4 1/2", []),
        ("1 1/2 1/2", [(1, 2)]),
        ("1/2 1/2 1/2", [(1, 2)]),
    ],
)
def test_idle_auditors_are_no_bottleneck(p, bottlenecks):
    witness = office(3, ANN, BOB).witness(dict(enumerate(map(mpq, p.split()))))
    assert [each.targets for each in witness.binding] == bottlenecks


def test_an_old_result_opens_without_its_false_bottleneck():
    saved = json.loads((Path(__file__).parent / "idle-bottleneck-result.json").read_text())
    assert saved["bottlenecks"][0]["auditors"] == ["Ann", "Bob"]
    opened = recheck(saved)
    assert opened.bottlenecks == solve(opened.game).bottlenecks == ()
    assert recheck(json.loads(opened.to_json())) == opened


def loaded(document):
    return load(io.StringIO(json.dumps(document)))


@pytest.fixture
def listed(monkeypatch):
    """The size of each list of joint schedules that is made."""
    sizes, make = [], joint_schedules.JointSchedules

    def counting(team):
        sizes.append(len(made := make(team)))
        return made

    joint_schedules._listed_for.cache_clear()
    monkeypatch.setattr(joint_schedules, "JointSchedules", counting)
    return sizes


def test_an_overlap_among_targets_that_need_no_audits_needs_no_list(listed):
    game = loaded(camera(300, 1))
    assert solve(game).probabilities == solve(loaded(spread(300, 1))).probabilities
    assert listed == []


def test_patrols_enough_for_every_schedule_make_one_joint_schedule(listed):
    assert solve(loaded(districts(20, 1, patrols=1000))).bottlenecks == ()
    assert set(listed) == {1}


def test_a_second_solve_lists_nothing_and_gives_the_same_result(listed):
    game = loaded(districts(20, 1, patrols=2))
    first, lists = solve(game).to_json(), len(listed)
    assert lists and (solve(game).to_json(), len(listed)) == (first, lists)


def test_the_limit_on_all_teams_together(monkeypatch):
    pairs = [[list(pair) for pair in combinations(own, 2)] for own in ("ABC", "DEF")]
    auditors = [Auditor(name, schedules=own) for name, own in zip("ab", pairs, strict=True)]
    p = dict.fromkeys(range(6), mpq(2, 3))
    monkeypatch.setattr(joint_schedules, "MAX_ALL_JOINT_SCHEDULES", 6)
    assert office(6, *auditors).violated(p) is None
    monkeypatch.setattr(joint_schedules, "MAX_ALL_JOINT_SCHEDULES", 5)
    with pytest.raises(InputError, match="limit of 5 joint schedules in all teams together"):
        office(6, *auditors).violated(p)
