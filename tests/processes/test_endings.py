"""However a command ends, nothing that it started lives on."""

import json
import os
import shutil
import signal
import sys

import psutil
import pytest

from benchmarks.families import crowded, spread
from exactaudit.processes import run_contained

from .. import solvers
from ..running import run
from ..watching import assert_none_left, processes_in, started, wait_for_lines, wait_until

slow = pytest.mark.slow
HANG = ("stress", "--solver", "mine:hangs_with_children")


@pytest.fixture(autouse=True)
def solvers_in_the_current_folder(here):
    shutil.copy(solvers.__file__, here / "mine.py")


@pytest.fixture
def endless_batch(here):
    """After 25 small games comes one whose polynomial keeps FLINT busy for a very long time."""
    games = [*(spread(3, seed) for seed in range(25)), crowded(1500, 1)]
    (here / "games.jsonl").write_text("".join(json.dumps(game) + "\n" for game in games))
    return ["batch", "games.jsonl", "-o", "out.jsonl", "--minimal-polynomial"]


@pytest.mark.parametrize(
    ("send", "number", "more"),
    [
        (os.kill, signal.SIGKILL, ["--time-limit", 500]),
        pytest.param(os.kill, signal.SIGKILL, ["--jobs", 2], marks=slow),
        pytest.param(os.killpg, signal.SIGKILL, ["--time-limit", 500], marks=slow),
        pytest.param(os.killpg, signal.SIGINT, ["--jobs", 2], marks=slow),
        pytest.param(os.kill, signal.SIGTERM, [], marks=slow),
    ],
)
def test_a_signal_ends_the_solver_and_its_children(here, send, number, more):
    with started(*HANG, *more) as process:
        wait_until((here / "started").exists)
        assert len(processes_in(here)) >= 5
        send(process.pid, number)
        assert process.wait() == -number
        assert_none_left(here)
        assert process.communicate() == ("", "")


@slow
def test_the_time_limit_ends_the_solver_and_its_children(here):
    assert "time limit" in run(*HANG, "--time-limit", 20, status=3).stderr
    assert (here / "started").exists()
    assert_none_left(here)


@slow
def test_the_solvers_timeout_ends_its_children(here):
    assert "no answer in 8 s" in run(*HANG, "--solver-timeout", 8, status=1).stdout
    assert (here / "started").exists() and not processes_in(here)


def test_a_run_that_passes_ends_what_the_solver_left(here):
    done = run("stress", "--solver", "mine:leaves_a_child", "--examples", 2)
    assert "a solver may chatter" in done.stderr and "chatter" not in done.stdout
    assert (here / "started").exists() and not processes_in(here)


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=slow)])
def test_a_killed_batch_leaves_no_writer_and_no_lock(here, endless_batch, jobs):
    with started(*endless_batch, "--time-limit", 500, "--jobs", jobs) as process:
        wait_for_lines(here / "out.jsonl", 25, process)
        process.kill()
        process.wait()
        # At once: a run that is refused for the lock never gets to compare the records.
        assert "nothing was changed" in run("batch", "tie", "-o", "out.jsonl", status=2).stderr
        assert_none_left(here)


@slow
def test_a_dead_worker_is_named_with_its_game_and_the_records_stay(here, endless_batch):
    with started(*endless_batch, "--jobs", 2) as process:
        wait_for_lines(here / "out.jsonl", 25, process)
        for keeper in psutil.Process(process.pid).children():
            for worker in keeper.children():
                worker.kill()
        message = process.communicate()[1]
    assert process.returncode == 3
    assert "signal 9" in message and "games.jsonl:26" in message and "25 records" in message
    assert_none_left(here)


def test_a_contained_command_gives_its_streams_and_status(here):
    program = "import sys; print('out'); print('err', file=sys.stderr); sys.exit(5)"
    done = run_contained([sys.executable, "-c", program])
    assert (done.returncode, done.stdout, done.stderr) == (5, "out\n", "err\n")
    assert run_contained([str(here / "absent")]).returncode == 127
