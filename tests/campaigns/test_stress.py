import json
import shlex
import shutil
import time
from contextlib import closing
from pathlib import Path

import pytest

from exactaudit import load, verify
from exactaudit.campaigns import properties
from exactaudit.campaigns.games.random_games import Scope
from exactaudit.campaigns.trials import try_engine, try_solver
from exactaudit.campaigns.workers import Pool, TimeIsUpError
from exactaudit.testing import GENERAL_KINDS, KINDS, OFFICE_KINDS, assert_optimal

from .. import solvers
from ..faulty.power import games_of_a_run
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
@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_solver_is_caught_and_its_game_shrunk(name):
    found = stress("--solver", f"mine:{name}", "--seed", 1, "--examples", 60, status=1)
    game = load(found["counterexample"]["file"])
    assert len(game.names) <= 3
    assert verify(game, getattr(solvers, name)(game)).verdict == "suboptimal"


@pytest.mark.slow
def test_a_correct_solver_in_floats_passes():
    found = stress("--solver", "mine:correct", "--seed", 1)
    assert (found["verdict"], sum(found["kinds"].values())) == ("passed", 200)


@pytest.mark.slow
def test_the_report_holds_the_optimum_and_a_command_that_reproduces_it(here):
    (here / "counterexample.json").write_text("precious")
    text = run("stress", "--solver", "mine:never_punishes", "--examples", 8, status=1).stdout
    assert "exact optimum: x = " in text and "claim" in text
    again = shlex.split(text.rpartition(": exactaudit ")[2])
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
    found = stress("--solver", f"mine:{name}", "--examples", 8, status=1)["counterexample"]
    assert words in found["explanation"] and len(found["game"]["targets"]) == targets


def test_the_run_goes_on_and_tallies_the_failures_with_the_gravest_first():
    words = ("--kind", "interior", "--max-targets", 4, "--examples", 12)
    found = stress("--solver", "mine:makes_three_mistakes", *words, status=1)
    sizes = [len(game.names) for game in games_of_a_run(Scope(1, 4), 0, 12, ["interior"])]
    assert [(f["verdict"], f["detail"], f["games"], f["first"]) for f in found["failures"]] == [
        (verdict, detail, sizes.count(size), sizes.index(size) + 1)
        for verdict, detail, size in [
            ("infeasible", "", 4),
            ("crash", "ZeroDivisionError", 3),
            ("infeasible", "slight", 2),
        ]
    ]
    assert len(found["counterexample"]["game"]["targets"]) == 4


def test_a_stated_utility_is_judged():
    game = load("hospital")
    assert try_solver(1e-6, solvers.misstates_the_utility, game).verdict == "misstated"
    with pytest.raises(AssertionError, match="misstated"):
        assert_optimal(game, solvers.misstates_the_utility(game))


@pytest.mark.parametrize("wider", [{}, {"offices": True}, {"general": True}], ids=str)
def test_ordinary_scales_are_ordinary(wider):
    for game in games_of_a_run(Scope(max_targets=3, ordinary_scales=True, **wider), 1, 12):
        for who in ("defender", "attacker"):
            keys = f"{who}_audited", f"{who}_unaudited"
            targets = [t for a in game.attackers or () for t in game.targets_of(a.name)]
            largest = max(abs(getattr(t, key)) for t in targets or game.targets for key in keys)
            assert largest == 0 or 0.01 <= largest <= 100


def test_a_hang_is_a_counterexample():
    found = stress("--solver", "mine:hangs", "--solver-timeout", 0.5, status=1)
    assert found["counterexample"]["verdict"] == "timeout"


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["mine", "mine:absent", "absent:solve", "mine:os"])
def test_a_solver_that_cannot_be_loaded_is_bad_input(solver):
    assert "--solver" in run("stress", "--solver", solver, status=2).stderr


@pytest.mark.slow
def test_several_jobs_find_the_same():
    words = ("--solver", "mine:one_peak", "--seed", 4, "--examples", 50)
    assert stress(*words, status=1) == stress(*words, "--jobs", 2, status=1)


@pytest.mark.slow
def test_our_own_engine_over_the_whole_model():
    found = stress("--whole-model", "--examples", 150)
    assert (set(found["kinds"]), len(found["large_games"])) == (set(KINDS), 3)
    assert set(stress("--whole-model", "--offices", "--examples", 150)["kinds"]) > set(OFFICE_KINDS)


@pytest.mark.slow
def test_our_own_engine_on_general_games():
    kinds = [*GENERAL_KINDS, "near-end", "two-peaks", "tiny-payoffs"]
    words = ("--whole-model", "--general", "--max-targets", 4, "--examples", 2 * len(kinds))
    assert set(stress(*words, *(f"--kind={kind}" for kind in kinds))["kinds"]) == set(kinds)


@pytest.mark.slow
def test_a_solver_that_overlooks_the_weights_gets_a_small_general_game():
    found = stress("--solver", "mine:weighs_all_alike", "--general", "--examples", 12, status=1)[
        "counterexample"
    ]
    game = load(found["file"])
    assert len(game.names) <= 2 and any(attacker.weight != 1 for attacker in game.attackers)


@pytest.mark.parametrize("faulty", ["paper", "general"])
def test_a_fault_of_our_own_engine_would_be_found(monkeypatch, faulty):
    solve = properties.solve
    monkeypatch.setattr(
        properties,
        "solve",
        lambda g, method="default": solve(g.replace(cost=9) if method == faulty else g),
    )
    explanation = try_engine(load("hospital")).explanation
    assert "disagree" in explanation and faulty in explanation


@pytest.mark.slow
def test_a_solver_that_overlooks_the_auditors_lists_gets_a_small_office():
    found = stress("--solver", "mine:pools_the_auditors", "--offices", "--examples", 12, status=1)[
        "counterexample"
    ]
    assert len(found["game"]["targets"]) <= 3 and {"auditors", "budget"} & found["game"].keys()


def test_a_run_that_passes_says_what_it_covered_and_what_not():
    words = ("--kind", "near-end", "--kind", "teams", "--examples", 4, "--any-cost")
    found = stress(*words)
    assert found["kinds"] == {"near-end": 2, "teams": 2}
    kinds, _, flags = found["not_tried"]
    assert "plain" in kinds and "--general" in flags and "--dummy-target" in flags
    assert "--any-cost" not in flags and "--offices" not in flags
    text = " ".join(run("stress", *words).stdout.split())
    assert "2 in offices teams 2 at an edge near-end not tried the kinds plain" in text


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--kind", "odd"], "'odd' is not one of plain"),
        (["--kind", "two-peaks", "--max-targets", 2], "no 'two-peaks' game has these settings"),
        (["--kind", "huge-payoffs", "--ordinary-scales"], "no 'huge-payoffs' game has these"),
        (["--solver", "mine:correct", "--property", "mine:correct"], "together with --solver"),
        (["--kind", "tie", "--game", "tie"], "together with --game"),
    ],
)
def test_a_run_that_cannot_be_had_is_bad_input(words, cause):
    assert cause in run("stress", *words, status=2).stderr


@pytest.mark.slow
def test_a_counterexample_is_short_and_says_what_is_special_about_it(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(solvers.__file__).parent.parent))
    solver = "tests.faulty.sighted:OnePeakInEachProblem.solve"
    found = stress("--solver", solver, "--kind", "two-peaks", "--examples", 12, status=1)[
        "counterexample"
    ]
    assert any("P_n has two peaks" in sentence for sentence in found["special"])
    assert max(len(text) for target in found["game"]["targets"] for text in target.values()) <= 8


@pytest.mark.slow
@pytest.mark.parametrize("jobs", [1, 2])
def test_the_time_limit_keeps_the_smallest_counterexample_so_far(jobs):
    words = ("--solver", "mine:hangs_once_shrunk", "--kind", "interior", "--jobs", jobs)
    found = stress(*words, "--time-limit", 15, status=1)
    assert found["time_limit_reached"] and found["examples"] >= 1
    game = load(found["counterexample"]["file"])
    assert len(game.names) == 3 and not verify(game, solvers.never_punishes(game))


@pytest.mark.slow
def test_the_time_limit_keeps_the_count():
    found = stress("--solver", "mine:hangs_at_the_fourth", "--time-limit", 12, status=3)
    assert (found["verdict"], found["examples"]) == ("no_verdict", 3)


def test_an_answer_that_came_out_of_turn_outlasts_the_deadline():
    with closing(Pool(2)) as workers:
        answers = workers.map(time.sleep, [600, 0], str)
        # The deadline falls just when the second task has been answered.
        start, tasks = workers.start, []

        def starting(task, description):
            tasks.append(start(task, description))
            if len(tasks) == 2:
                tasks[1]()
                workers.deadline = time.monotonic()
            return tasks[-1]

        workers.start = starting
        assert next(answers) is None
        with pytest.raises(TimeIsUpError):
            next(answers)
