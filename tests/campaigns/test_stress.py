import json
import shlex
import shutil
from hashlib import sha256
from pathlib import Path
from random import Random

import pytest

from exactaudit import load, verify
from exactaudit.campaigns import properties
from exactaudit.campaigns.games.random_games import WHOLE_MODEL, mixed_game
from exactaudit.campaigns.stress import trial

from .. import solvers
from ..running import run

WRONG = [
    "never_punishes",
    "grid_search",
    "one_peak",
    "ignores_breakpoints",
    "skips_the_least_tempting",
]


@pytest.fixture(autouse=True)
def solvers_in_the_current_folder(here):
    shutil.copy(Path(solvers.__file__), here / "mine.py")


def stress(*words, status=0):
    return json.loads(run("stress", "--json", *words, status=status).stdout)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_solver_is_caught_within_200_examples(name, seed):
    found = stress("--solver", f"mine:{name}", "--examples", 200, "--seed", seed, status=1)
    game = load(found["counterexample"]["file"])
    assert len(game.names) <= 3
    assert verify(game, getattr(solvers, name)(game)).verdict == "suboptimal"


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_correct_solver_in_floats_passes(seed):
    found = stress("--solver", "mine:correct", "--seed", seed)
    assert (found["verdict"], sum(found["kinds"].values())) == ("passed", 200)


@pytest.mark.slow
def test_the_report_holds_the_optimum_and_a_command_that_reproduces_it(here):
    (here / "counterexample.json").write_text("precious")
    text = run("stress", "--solver", "mine:never_punishes", status=1).stdout
    assert "exact optimum: x = " in text and "claim" in text
    again = shlex.split(text.rpartition("reproduce: exactaudit ")[2])
    assert again[-1] == "counterexample-2.json"
    assert "suboptimal" in run(*again, status=1).stdout
    assert (here / "counterexample.json").read_text() == "precious"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "words", "targets"),
    [
        ("raises", "ZeroDivisionError", 3),
        ("dies", "exit status 7", 2),
        ("is_killed", "signal 9", 1),
        ("returns_nothing", "None", 1),
    ],
)
def test_a_crash_is_a_counterexample(name, words, targets):
    found = stress("--solver", f"mine:{name}", status=1)["counterexample"]
    assert words in found["explanation"] and len(found["game"]["targets"]) == targets


def test_a_hang_is_a_counterexample():
    found = stress("--solver", "mine:hangs", "--solver-timeout", 0.5, status=1)
    assert found["counterexample"]["verdict"] == "timeout"


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["mine", "mine:absent", "absent:solve", "mine:os"])
def test_a_solver_that_cannot_be_loaded_is_bad_input(solver):
    assert "--solver" in run("stress", "--solver", solver, status=2).stderr


@pytest.mark.slow
def test_several_jobs_find_the_same():
    words = ("--solver", "mine:one_peak", "--seed", 4)
    assert stress(*words, status=1) == stress(*words, "--jobs", 2, status=1)


@pytest.mark.slow
def test_our_own_engine_over_the_whole_model():
    found = stress("--whole-model", "--examples", 200)
    assert (len(found["kinds"]), len(found["large_games"]), found["examples"]) == (11, 3, 200)
    assert len(stress("--whole-model", "--offices", "--examples", 100)["kinds"]) == 6


def test_a_fault_of_our_own_engine_would_be_found(monkeypatch):
    solve = properties.solve
    monkeypatch.setattr(
        properties,
        "solve",
        lambda g, method="default": solve(g.replace(cost=9) if method == "paper" else g),
    )
    assert "disagree" in trial(None, load("hospital")).explanation


@pytest.mark.slow
def test_a_solver_that_overlooks_the_auditors_lists_gets_a_small_office():
    found = stress("--solver", "mine:pools_the_auditors", "--offices", status=1)["counterexample"]
    assert len(found["game"]["targets"]) <= 3 and {"auditors", "budget"} & found["game"].keys()


def test_a_seed_gives_the_games_that_it_gave_in_the_first_release():
    games = (mixed_game(Random(f"1 {index}"), WHOLE_MODEL)[1] for index in range(40))
    text = "".join(game.to_json() for game in games)
    assert sha256(text.encode()).hexdigest()[:16] == "f21ab3ffbed5f8d3"
