"""The games of `stress` catch each faulty solver, and no careful one."""

import pytest

from exactaudit.campaigns.games.random_games import WHOLE_MODEL, Scope

from . import blind, blind_general, blind_offices, sighted
from .careful import Careful, CarefulWithoutSlopes
from .power import OFFICES, WIDER, games_needed, games_of_a_run

slow = pytest.mark.slow
CAREFUL = {"with slopes": Careful.solve, "without": CarefulWithoutSlopes.solve}


@slow
@pytest.mark.parametrize("seed", [1, 2])
def test_each_faulty_solver_is_caught_within_500_games(seed):
    solvers = sighted.SOLVERS | blind.SOLVERS
    needed = games_needed(solvers, games_of_a_run(Scope(), seed, 500))
    assert needed.keys() == solvers.keys()
    assert sum(games > 200 for games in needed.values()) <= 2


@slow
@pytest.mark.parametrize(
    ("solvers", "scope"),
    [
        (sighted.OFFICE_SOLVERS, Scope(offices=True)),  # their convex hulls need few targets
        (blind_offices.SOLVERS, OFFICES),
        (blind_general.SOLVERS, Scope(general=True)),
        (blind_general.WIDER_SOLVERS, WIDER),
    ],
)
def test_so_is_each_that_is_faulty_in_offices_or_general_games(solvers, scope):
    assert games_needed(solvers, games_of_a_run(scope, 1, 500)).keys() == solvers.keys()


@pytest.mark.parametrize("scope", [OFFICES, WIDER], ids=["offices", "general"])
def test_their_exact_base_passes(scope):
    unedited = blind_offices.misreading(lambda document: None)
    assert games_needed({"base": unedited}, games_of_a_run(scope, 1, 6)) == {}


@pytest.mark.parametrize("count", [30, pytest.param(300, marks=slow)])
def test_careful_solvers_in_double_precision_pass(count):
    solvers = CAREFUL | {"blind": blind.correct}
    assert games_needed(solvers, games_of_a_run(Scope(), count, count)) == {}


@slow
@pytest.mark.parametrize("offices", [False, True])
def test_they_pass_in_the_whole_model_too(offices):
    scope = WHOLE_MODEL._replace(zero_deltas=False, offices=offices)
    assert games_needed(CAREFUL, games_of_a_run(scope, 1, 130)) == {}
