"""Offices and general games: the theorem states the known optimum, and Coq accepts it."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from benchmarks.families import FAMILIES
from exactaudit import Game, catalogue, load, prove, recheck, solve
from exactaudit.coq.elaboration import elaborate
from exactaudit.coq.sources import proof_sources
from exactaudit.coq.statement import statement_of
from exactaudit.tools.game import model_of

from ..checker import plays
from ..general.oracle import random_game
from ..general.symmetric import symmetric_game, use_format_4
from ..general.test_optimum import EXPECTED, general_game
from ..known import game_from, known
from .proofs import awkward_game, check_together, has_one_optimum, says_unique, stated

OFFICES = sorted((Path(__file__).parents[1] / "offices").glob("*.json"))


def as_office(game):
    """The same game, with a budget that never binds."""
    return game.replace(budget=1000, resources=game.resources)


def random_games(seeds):
    games = (Game(**random_game(seed)) for seed in seeds)
    return [game for game in games if not model_of(game).is_plain]


def labelled(games):
    return {f"Game{index}": (game, 12) for index, game in enumerate(games)}


def test_a_theorem_worked_by_hand(tmp_path):
    """He attacks while p <= 1 / (1 + x), so she gets 2x / (1 + x) - x, most at sqrt(2) - 1."""
    toll = game_from("0 0 0 1", cost=1, dummy_target=True, revenue=2)
    assert prove(toll, tmp_path, digits=3) == (
        "Theorem optimum : exists x p,\n"
        "  optimal game x p [[0]]%nat /\\\n"
        "  (forall x' p' r', optimal game x' p' r' -> x' = x /\\ r' = [[0]]%nat) /\\\n"
        '  name (target_at game 0) = "t1"%string /\\\n'
        "  irrational x /\\\n"
        "  polynomial [-1; 2; 1] x = 0 /\\\n"
        "  0.414 <= x <= 0.415 /\\\n"
        "  0.171 <= defender_utility game x p [[0]]%nat <= 0.172 /\\\n"
        "  attacker_utility game x p 0 [0]%nat = 0 /\\\n"
        "  0.707 <= p 0%nat <= 0.708 /\\\n"
        "  forall i, ~ In i [0]%nat -> p i = 0.\n"
    )


def test_the_game_is_written_with_all_its_settings(tmp_path):
    prove(general_game("all-at-once"), tmp_path)
    written = " ".join((tmp_path / "Game.v").read_text().split())
    for part in (
        '(* 0 *) Target "t1" 0.75 1 1.25 2.5; (* 1 *) Target "t2" 0.5 1 3 1;',
        '"k1"; weight := 1; attacks := 2; may_abstain := false; '
        "options := [ (* 0 *) Open 3.1 (-0.6) 0.1 0.9;",
        '"plain"; weight := 0.5; attacks := 1; may_abstain := true; '
        "options := [ (* 0 *) Open 0.6 (-2.2) 0.4 0.6;",
        '"a2"; count := 1; schedules := [[1]; [1; 2]]%nat',
        "budget := Some 5; cost := [1.1]; max_punishment := 1",
    ):
        assert part in written


@pytest.mark.parametrize("name", EXPECTED)
def test_the_theorem_states_the_known_optimum(name, tmp_path):
    theorem, slack = prove(general_game(name), tmp_path), Fraction(1, 10**49)
    for quantity, key in (("x", "punishment"), ("defender_utility", "defender_utility")):
        least, most = stated(theorem, quantity)
        assert least - slack <= Fraction(EXPECTED[name][key]) <= most + slack
    assert ("irrational x" in theorem) == (len(EXPECTED[name]["minimal_polynomial"]) > 2)


@pytest.mark.parametrize("path", OFFICES, ids=lambda path: path.stem)
def test_the_theorem_of_an_office_states_what_the_fast_method_finds(path, tmp_path):
    game = Game(**json.loads(path.read_text()))
    theorem, solution = prove(game, tmp_path), solve(game)
    quantities = {"x": solution.punishment, "defender_utility": solution.defender_utility}
    quantities |= {f"p {i}%nat": p for i, p in enumerate(solution.probabilities.values()) if p}
    for quantity, value in quantities.items():
        least, most = stated(theorem, quantity)
        assert least <= value <= most


def test_a_degenerate_game_is_called_unique_just_if_it_is(tmp_path):
    games = random_games(range(24))
    found = [says_unique(prove(game, tmp_path)) for game in games]
    assert found == list(map(has_one_optimum, games))
    assert set(found) == {True, False}


@pytest.mark.slow
def test_coq_proves_every_known_game_and_the_catalogue(together):
    offices = [Game(**json.loads(path.read_text())) for path in OFFICES]
    shipped = [game for game in map(load, catalogue()) if not model_of(game).is_plain]
    together(labelled([*map(general_game, EXPECTED), *offices, *shipped]))


@pytest.mark.slow
def test_coq_proves_degenerate_games(together):
    ties = ("tie-two-irrational-x", "tie-irrational-value", "near-tie-above", "flat-peak")
    plain = [*map(known, ties), *map(awkward_game, range(20))]
    together(labelled([*random_games(range(80)), *map(as_office, plain)]))


@pytest.mark.slow
def test_coq_proves_larger_offices(together):
    together(labelled(Game(**FAMILIES[family](12, 1)) for family in ("teams", "patrols")))


@pytest.mark.slow
def test_coq_takes_the_certificates_of_the_python_checkers_tests(compiled, tmp_path):
    """The solver wrote none of them, and `two_kinds` has a ceiling."""
    proofs = {}
    for result in (plays.toll, plays.deterrence, plays.pairs, plays.two_kinds, plays.office):
        solution = recheck(result())
        statement = statement_of(solution, 6)
        proofs[result.__name__] = proof_sources(statement, elaborate(solution, statement))
    prove(solution.game, tmp_path)
    check_together(proofs, compiled(tmp_path))


@pytest.mark.slow
def test_coq_proves_games_whose_certificates_have_format_4(together, monkeypatch):
    use_format_4(monkeypatch)
    symmetric = [Game(**symmetric_game(seed)) for seed in range(15)]
    together(labelled([*symmetric, *map(general_game, ("attackers", "fine-rates", "all-at-once"))]))
