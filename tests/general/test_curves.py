"""The arcs of the general method, against Z3 at points along them."""

import json
from fractions import Fraction
from itertools import pairwise

import pytest
from gmpy2 import mpq

from exactaudit import CheckError, Game, solve
from exactaudit.engine.general import search
from exactaudit.engine.general.certificate import pruning_of
from exactaudit.engine.general.curves import response_arcs, value_curve
from exactaudit.engine.general.optimum import GeneralOptimum, programs_within_limits
from exactaudit.model.restriction import UNRESTRICTED
from exactaudit.results.checking import check_pruning
from exactaudit.tools.game import model_of

from ..checker.plays import ceiling, choose, leaf
from ..known import game_from
from . import oracle
from .test_optimum import FOLDER, general_game

NAMES = ["a-response-possible-at-one-x", "attackers-in-an-office", "two-attacks-kink"]


def highest(arcs, x):
    return max((arc.utility_at(mpq(x)) for arc in arcs if arc.holds(mpq(x))), default=None)


def check_value_curve(document):
    game = Game(**document)
    arcs = value_curve(model_of(game)).arcs
    assert all(first.end == second.start for first, second in pairwise(arcs))
    ends = {Fraction(str(arc.start)) for arc in arcs if isinstance(arc.start, mpq)}
    for x in ends | {game.max_punishment * step / 3 for step in range(4)}:
        assert highest(arcs, x) == max(oracle.values_at(document, x).values())


@pytest.mark.parametrize("name", NAMES)
def test_the_value_curve_is_the_best_over_all_responses(name):
    check_value_curve(json.loads((FOLDER / "games" / f"{name}.json").read_text()))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_the_value_curves_of_degenerate_games(seed):
    check_value_curve(oracle.random_game(seed))


def test_the_checker_notices_bounds_in_floats_that_are_too_low(monkeypatch):
    """The search closes cases that lie a little above its level, so it might lose arcs."""
    raise_threshold = search.Search._raise_threshold

    def misled(own, value):
        raise_threshold(own, value if own._rises else value + mpq(1, 2))

    monkeypatch.setattr(search.Search, "_raise_threshold", misled)
    with pytest.raises(CheckError, match="failed its own check"):
        value_curve(model_of(general_game("attackers-in-an-office")))


def test_what_is_kept_proves_no_ceiling():
    model, cell = model_of(game_from("0 -1 0 1", "0 -1 0 1", cost=1)), (mpq(0), mpq(1))
    programs, case = programs_within_limits(model, UNRESTRICTED)
    stated = pruning_of(search.Search(programs, case, cell, lambda line: None, mpq(-999)))
    check_pruning(model, cell, mpq(-999), stated)
    each_kept = choose(0, {0: {"rule": "kept"}, 1: {"rule": "kept"}})
    for tree in {"rule": "kept"}, ceiling(0, "-1000", {}, each_kept, leaf("below")):
        with pytest.raises(CheckError, match="only a whole response"):
            check_pruning(model, cell, mpq(-999), stated | {"tree": tree})


def test_the_arcs_of_a_response_are_just_where_it_is_possible():
    game = general_game("attackers-in-an-office")
    document = json.loads(game.to_json())
    values = {x: oracle.values_at(document, x) for x in (0, Fraction(1, 3), 1)}
    for named, _, _ in oracle.Definition(document).plays():
        response = tuple(tuple(map(game.names.index, own)) for own in named)
        arcs = response_arcs(model_of(game), response)
        assert [highest(arcs, x) for x in values] == [at.get(named) for at in values.values()]


def test_every_response_that_ties_is_listed_and_can_be_certified():
    """Any two of three equal targets, at any x: the punishment is free, and moves no audit."""
    optimum = GeneralOptimum(model_of(game_from(*["1 0 0 1"] * 3, cost=0, attacks=2)))
    found = [(arc.start, arc.end, arc.response) for arc in optimum.arcs]
    assert found == [(0, 1, (pair,)) for pair in ((0, 1), (0, 2), (1, 2))]
    other = optimum.strategy_at(mpq(1, 3), ((1, 2),))
    assert (other.punishment, other.defender_utility) == (Fraction(1, 3), Fraction(2, 3))


def test_a_long_search_tells_what_it_is_doing(monkeypatch):
    monkeypatch.setattr(search, "WORK_PER_REPORT", 20)
    stages = []
    solve(general_game("two-attacks"), progress=stages.append)
    assert stages[0].startswith("searching")
    assert stages[-1] == "checking the certificate"
