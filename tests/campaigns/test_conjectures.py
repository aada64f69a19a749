"""`stress --property` and `testing.counterexample`."""

import csv
import io
import json
import pickle
import shlex
import shutil
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
import sympy

from exactaudit import CheckError, InputError, load, solve
from exactaudit.campaigns.trials import try_property
from exactaudit.testing import counterexample
from exactaudit.tools.solve.recording import recorded_solves

from .. import conjectures
from ..running import run

FEW = {"kind": ["plain", "interior"], "max_targets": 3, "examples": 12}


@pytest.fixture(autouse=True)
def conjectures_in_the_current_folder(here):
    shutil.copy(Path(conjectures.__file__), here / "mine.py")


@pytest.fixture(scope="module")
def found():
    return counterexample(conjectures.another_auditor, **FEW)


def stress(name, *words, status):
    few = ("--kind", "plain", "--kind", "interior", "--max-targets", 3, "--examples", 12)
    return run("stress", "--property", f"mine:{name}", *few, *words, status=status)


def test_the_counterexample_is_one_and_is_small(found):
    assert found and conjectures.another_auditor(found.game) is False
    assert len(found.game.names) == 2
    document = json.loads(found.game.to_json())
    numbers = [n for target in document["targets"] for key, n in target.items() if key != "name"]
    assert all(Fraction(n) in range(-9, 10) for n in [*numbers, document["cost"]])


def test_each_solved_game_is_shown_with_its_optimum_in_every_form(found):
    one, two = found.solutions
    assert (one.game, two.game) == (found.game, found.game.replace(resources=2))
    assert one.punishment < two.punishment == solve(two.game).punishment
    for text in (found.to_text(), found.to_markdown(), found.to_latex(), found._repr_html_()):
        assert "variant 1" in text and "resources" in text
    rows = list(csv.DictReader(io.StringIO(found.to_csv())))
    assert [row["differences"] for row in rows] == ["resources: 1", "resources: 2"]
    assert float(rows[1]["punishment"]) == pytest.approx(float(two.punishment))
    (variant,) = json.loads(found.to_json())["counterexample"]["variants"]
    assert variant["game"]["resources"] == 2


def test_a_report_survives_a_pickle_that_names_only_public_classes(found):
    saved = pickle.dumps(found)
    assert b"campaigns" not in saved and pickle.loads(saved).to_json() == found.to_json()


def test_a_saved_report_opens_whole():
    saved = Path(__file__).parents[1] / "saved" / "pickles-4" / "stress-report.pickle"
    old = pickle.loads(saved.read_bytes())
    assert old and old.met_hypotheses == 12 and "variant 1" in old.to_text()
    assert [each.punishment for each in old.solutions] == [
        solve(old.game.replace(resources=k)).punishment for k in (1, 2)
    ]


def test_variants_that_differ_in_any_way_are_told_apart():
    def compares_many(game):
        solve(game.replace_target("t1", effort=2))
        solve(game.replace(attackers=[{"name": "Ann", "weight": 3}]))
        solve(game.replace(auditors=[{"name": "Bob", "targets": ["t1"]}]))
        return not (solve(game, punishment="1/3") and solve(game, punishment="1/3"))

    found = counterexample(compares_many, kind="plain", max_targets=1, examples=1)
    differences = [row["differences"] for row in csv.DictReader(io.StringIO(found.to_csv()))]
    own = ["effort of t1: 2", "weight of Ann: 3", "Bob takes: t1", "fixed punishment: 1/3"]
    assert [[words in each for words in own] for each in differences] == [
        [row == column + 1 for column in range(4)] for row in range(5)
    ]


def test_a_pass_counts_the_games_that_met_the_hypotheses():
    sizes = []
    found = counterexample(
        lambda game: sizes.append(len(game.names)) or sizes[-1] == 3 or None, **FEW
    )
    assert not found and found.game is None
    assert 0 < found.met_hypotheses == sizes.count(3) < found.examples == len(sizes) == 12
    assert f"{sizes.count(3)} games" in str(found) and "proves nothing" in str(found)


def test_shrinking_keeps_to_the_hypotheses_and_passes_over_an_error():
    def fails_on_three(game):
        return {3: False, 2: None}[len(game.names)]

    assert (
        len(counterexample(fails_on_three, min_targets=1, **FEW | {"kind": "interior"}).game.names)
        == 3
    )


@pytest.mark.parametrize("setting", ["offices", "general"])
def test_shrinking_keeps_to_the_settings(setting):
    kind = {"offices": "teams", "general": "attacks"}[setting]
    game = counterexample(lambda game: False, kind=kind, examples=1, **{setting: True}).game
    assert game.auditors if setting == "offices" else game.attacks > 1


def test_with_no_game_inside_the_hypotheses_there_is_no_verdict():
    with pytest.raises(CheckError, match="no game met the hypotheses"):
        counterexample(lambda game: None, **FEW)
    with pytest.raises(CheckError, match="time limit"):
        counterexample(lambda game: True, time_limit=0)


@pytest.mark.parametrize(
    ("function", "verdict"),
    [
        (conjectures.asserts, "property"),
        (lambda game: numpy.float64(1) < 0, "property"),
        (lambda game: sympy.Integer(1) > 0, "passed"),
        (lambda game: 1 / 0, "error"),
        (lambda game: game.replace(resources=0), "error"),
        (lambda game: 0, "error"),
        (lambda game: "False", "error"),
        (lambda game: solve(game).punishment * 0, "error"),
        (lambda: True, "error"),
    ],
)
def test_only_false_or_a_failed_assert_refutes(function, verdict):
    assert try_property(function, load("tie")).verdict == verdict


def test_an_error_is_no_counterexample_but_does_not_hide_an_earlier_one():
    with pytest.raises(InputError, match=r"ZeroDivisionError in test_conjectures\.py"):
        counterexample(lambda game: Fraction(1, 0), **FEW)
    answers = iter([False])
    found = counterexample(lambda game: next(answers), **FEW)
    assert found and found.examples == 2 and "StopIteration" in str(found)


@pytest.mark.parametrize("arguments", [{"max_target": 3}, {"examples": 0}, {"jobs": 2}])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(InputError, match=next(iter(arguments))):
        counterexample(lambda game: True, **arguments)


def test_solves_are_recorded_only_within_the_block():
    game = load("tie")
    with recorded_solves() as outer:
        with recorded_solves() as inner:
            first = solve(game, method="paper")
        second = solve(game, method="general")
    solve(game)
    assert (inner, outer) == ([first], [second])


@pytest.mark.slow
def test_the_command_saves_the_game_and_a_command_that_reproduces_it(here, found):
    stress("another_auditor", "-o", "game.json", "-o", "report.txt", "-o", "paper.tex", status=1)
    assert load("game.json") == found.game and "tabular" in (here / "paper.tex").read_text()
    again = shlex.split((here / "report.txt").read_text().rpartition(": exactaudit ")[2])
    assert "variant 1" in run(*again, status=1).stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("only_asserts", 3, "no game met the hypotheses"),
        ("raises", 2, "TypeError in mine.py"),
        ("dies", 2, "exit status 7"),
        ("hangs", 3, "no answer in 2 s"),
        ("absent", 2, "--property"),
    ],
)
def test_the_command_saves_no_counterexample_where_there_is_none(here, name, status, words):
    assert words in stress(name, "--solver-timeout", 2, status=status).stderr
    assert not list(here.glob("*.json"))


@pytest.mark.slow
def test_several_jobs_find_the_same(found):
    assert counterexample(conjectures.another_auditor, jobs=2, **FEW).to_json() == found.to_json()
