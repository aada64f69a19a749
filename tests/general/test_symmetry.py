"""A search that takes one of each set of equal cases gives what a search of them all gives."""

import json
from fractions import Fraction

import pytest

from exactaudit import CheckError, Game, Target, optima, recheck, solve
from exactaudit.engine.general import optimum
from exactaudit.engine.general.curves import value_curve
from exactaudit.engine.general.optimum import GeneralOptimum
from exactaudit.tools.game import model_of

from ..known import game_from
from .symmetric import symmetric_game, use_format_4


def findings(game):
    found, arcs = GeneralOptimum(model_of(game)), value_curve(model_of(game)).arcs
    strategy = solve(game)
    return (
        (strategy.punishment, strategy.defender_utility, strategy.responses),
        (sum(strategy.probabilities.values()), "unique" in strategy.established),
        {arc.response for arc in found.arcs},
        {arc.response for arc in arcs if not arc.is_point},
    )


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 16))]
)
def test_the_same_optima_are_found_with_and_without_symmetry(seed, monkeypatch):
    game = Game(**symmetric_game(seed))
    without = findings(game)
    use_format_4(monkeypatch)
    assert findings(game) == without


def test_equal_targets_do_not_multiply_the_proof():
    """Each of six attacks meets p = 1/4, and any of the 6**3 responses is optimal."""
    game = game_from(*["0 -1 0 1"] * 4, cost="1/10", attacks=2, attackers=[{}] * 3)
    solution = recheck(json.loads(solve(game).to_json()))
    assert solution.defender_utility == Fraction(-9, 2)
    assert set(solution.responses.values()) == {("t1", "t2")}
    assert json.dumps(solution.certificate).count('"bounded"') < 6**3 / 10
    assert len(list(GeneralOptimum(model_of(game)).arcs)) == 6**3


def test_of_equal_sites_the_first_comply(monkeypatch):
    """It takes p = 1/2 to deter one, so three auditors deter six of the twenty."""
    sites = [{"targets": [{"name": f"t{i}"}]} for i in range(1, 21)]
    settings = {"resources": 3, "dummy_target": True, "max_punishment": 0, "cost": 0}
    game = game_from(*["-1 -1 -1 1"] * 20, attackers=sites, **settings)
    solution = solve(game)
    assert solution.defender_utility == -14
    assert [len(own) for own in solution.responses.values()] == [0] * 6 + [1] * 14
    monkeypatch.setattr(optimum, "MAX_LISTED_OPTIMA", 50)
    with pytest.raises(CheckError, match="too many to list"):
        optima(game)


def test_the_report_of_a_solution_lists_no_optima_to_say_that_there_are_several():
    solution = solve(Game([Target(0, -1, 0, 1)] * 24, cost="1/10", attacks=8))
    # Each of the 735,471 responses is optimal, with every target audited one time in 24.
    assert solution.defender_utility == Fraction(-23, 3)
    assert "one of several optima" in solution.to_text()
