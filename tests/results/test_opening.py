"""Results that the checker accepts, and that the solver would not have written."""

import json
import pickle
from fractions import Fraction

import pytest

from exactaudit import recheck
from exactaudit.results.certificate import read_commitment
from exactaudit.tools.game import model_of

from ..checker.offices import (
    FROM_ZERO,
    GENUINE,
    alike,
    amount,
    duty,
    floor,
    lists,
    office,
    one_each,
    with_abstention,
    with_budget,
)

BOTH = [floor("auditors", 0, 1)]
ONE_AUDITOR = alike(2, auditors=lists("t1 t2"))


def with_idle_team(idle):
    game = alike(2, auditors=[*lists("t1 t2"), idle])
    floors = [floor("auditors", 0, 1, together=[1])]
    return office(game, 0, floors, 0, FROM_ZERO, binding=[0], **one_each({0: 0, 1: 0}))


UNUSUAL = {
    "a team with no targets": with_idle_team({"targets": []}),
    "a team with an empty schedule": with_idle_team({"schedules": [[]]}),
    "a reducible polynomial": with_abstention({"polynomial": ["0", "-1", "0", "2", "1"]}),
    **GENUINE,
}


def decimals(stated):
    if not isinstance(stated, dict):
        return stated
    if "decimal" in stated:
        return Fraction(stated["decimal"])
    return {key: decimals(value) for key, value in stated.items()}


@pytest.mark.parametrize("name", UNUSUAL)
def test_the_solution_states_what_was_checked(name):
    result = UNUSUAL[name]
    written = json.loads(recheck(result).to_json())
    for key in result.keys() - {"game"}:
        assert decimals(written[key]) == decimals(result[key]), key


def test_a_later_change_to_the_parsed_result_does_not_reach_the_solution():
    result = with_budget()
    solution = recheck(result)
    result["certificate"]["punishment"] = "1"
    assert solution.certificate["punishment"] == "0"
    assert pickle.loads(pickle.dumps(solution)).punishment == 0


def test_only_the_amounts_that_a_duty_needs_are_computed():
    amounts = [amount("1/4"), amount(amounts={0: 10**100}), amount(amounts={0: 2})]
    rotas = [[duty(2, (0, 0))], [duty(2, (0, 1))]]
    result = office(ONE_AUDITOR, 0, BOTH, 0, FROM_ZERO, amounts=amounts, rotas=rotas)
    solution = recheck(result)
    _, witness = read_commitment(model_of(solution.game), 0, result["certificate"])
    assert [tuple(each) for each in witness.amounts] == [
        (Fraction(1, 4), (), ()),
        (0, (), ()),
        (0, (), ((0, 2),)),
    ]
    assert solution.idle == 0
