"""A real Dask scheduler and real workers, all on loopback."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from .. import solvers
from ..running import run
from ..watching import assert_none_left, started, wait_for_lines, wait_until
from .test_batch import write_games

pytestmark = pytest.mark.slow
LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

# A worker that loads this dies of the 60th game, as it would for lack of memory.
FATAL_GAME = """
import os
from exactaudit.campaigns import batch
from exactaudit.campaigns.batch_records import solved_record as solved
batch.solved_record = lambda e, s: os._exit(9) if e.source.endswith(":60") else solved(e, s)
"""


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start_scheduler(self):
        self.scheduler = self._start("scheduler", "--port", "0")
        file = self.folder / "scheduler.json"
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def start_worker(self, *words, **environment):
        if "--nanny" not in words:
            words = (*words, "--no-nanny")
        return self._start("worker", "--nthreads", "1", *words, **environment)

    def _start(self, *words, **environment):
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *words, *LOCAL, "--scheduler-file", "scheduler.json"],
            stderr=subprocess.DEVNULL,
            env=os.environ | environment,
        )
        self.processes.append(process)
        return process

    def batch(self):
        return started("batch", "games.jsonl", "-o", "out.jsonl", "--scheduler", self.address)


@pytest.fixture
def cluster(here):
    cluster = Cluster(here)
    try:
        cluster.start_scheduler()
        yield cluster
    finally:
        for process in cluster.processes:
            process.kill()
            process.wait()


def test_the_manuals_lines_listen_on_this_machine_alone(cluster):
    manual = (Path(__file__).parents[2] / "docs" / "reference" / "campaigns.md").read_text("utf-8")
    lines = [line for line in manual.replace("\\\n", "").splitlines() if line.startswith("dask ")]
    assert len(lines) == 2 and all(" ".join(LOCAL) in line for line in lines)
    cluster.start_worker("--nanny")
    run("batch", "tie", "-o", "out.jsonl", "--scheduler", cluster.address)
    ours = [psutil.Process(each.pid) for each in cluster.processes]
    ours += ours[-1].children(recursive=True)
    sockets = [each for process in ours for each in process.net_connections()]
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


@pytest.fixture(scope="module")
def local_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    write_games(folder / "games.jsonl", 700)
    run("batch", "games.jsonl", "-o", "out.jsonl", cwd=folder)
    return folder


@pytest.fixture
def whole(here, local_run):
    """The records that the games in the current folder must get."""
    shutil.copy(local_run / "games.jsonl", here)
    return (local_run / "out.jsonl").read_bytes()


def stopped(process, here, whole, status=3):
    """The message of a batch that has stopped, and kept its finished records."""
    message = process.communicate(timeout=200)[1]
    assert process.returncode == status, message
    assert "Traceback" not in message and "internal fault" not in message
    kept = (here / "out.jsonl").read_bytes()
    assert kept.endswith(b"\n") and whole.startswith(kept) and kept != whole
    return message


def test_the_results_are_the_same_even_if_a_worker_is_killed(here, cluster, whole):
    worker, _ = cluster.start_worker(), cluster.start_worker()
    words = ("stress", "--examples", 30, "--json")
    assert run(*words, "--scheduler", cluster.address).stdout == run(*words).stdout
    with cluster.batch() as process:
        wait_for_lines(here / "out.jsonl", 50, process)
        worker.kill()
        assert (here / "out.jsonl").read_bytes() != whole
        assert process.wait(timeout=200) == 0
    assert (here / "out.jsonl").read_bytes() == whole


def test_a_dead_scheduler_is_named_and_the_run_resumes_without_it(here, cluster, whole):
    cluster.start_worker()
    with cluster.batch() as process:
        wait_for_lines(here / "out.jsonl", 25, process)
        cluster.scheduler.kill()
        message = stopped(process, here, whole)
    assert f"the scheduler at '{cluster.address}' stopped answering" in message
    run("batch", "games.jsonl", "-o", "out.jsonl")
    assert (here / "out.jsonl").read_bytes() == whole


def test_with_no_worker_left_the_wait_is_announced_and_ends(here, cluster, whole):
    worker = cluster.start_worker()
    with cluster.batch() as process:
        wait_for_lines(here / "out.jsonl", 25, process)
        worker.kill()
        message = stopped(process, here, whole)
    assert "waiting up to 20 s" in message and "has no worker left" in message


def test_games_that_kill_four_workers_are_named(here, cluster, whole):
    (here / "fatal.py").write_text(FATAL_GAME)
    cluster.start_worker("--nanny", "--preload", "fatal.py")
    with cluster.batch() as process:
        message = stopped(process, here, whole)
    assert "4 workers died" in message and "holds 50 records" in message
    assert "games.jsonl:51 to games.jsonl:75" in message


def test_a_late_worker_of_another_version_is_refused(here, cluster, whole):
    other = here / "other" / "exactaudit"  # it has none of our modules
    other.mkdir(parents=True)
    (other / "__init__.py").write_text("__version__ = '0.9'")
    first = cluster.start_worker()
    with cluster.batch() as process:
        wait_for_lines(here / "out.jsonl", 25, process)
        first.kill()
        cluster.start_worker(PYTHONPATH=str(other.parent))
        assert "has exactaudit 0.9" in stopped(process, here, whole, status=2)
    with cluster.batch() as process:  # and so it is when it is there from the start
        assert "has exactaudit 0.9" in stopped(process, here, whole, status=2)


def test_a_solver_on_a_worker_ends_with_the_run(here, cluster):
    shutil.copy(solvers.__file__, here / "mine.py")
    cluster.start_worker()
    own = [process.pid for process in cluster.processes]
    words = ("stress", "--scheduler", cluster.address, "--solver-timeout", 500, "--solver")
    with started(*words, "mine:hangs_with_children") as process:
        wait_until((here / "started").exists)
        process.kill()
        assert_none_left(here, but=own)
    run(*words, "mine:correct", "--examples", 3)
    assert_none_left(here, but=own)


def test_the_time_limit_keeps_a_counterexample_that_a_worker_found(here, cluster):
    shutil.copy(solvers.__file__, here / "mine.py")
    cluster.start_worker()
    words = ("--solver", "mine:hangs_once_shrunk", "--kind", "interior", "--time-limit", 25)
    found = json.loads(
        run("stress", *words, "--json", "--scheduler", cluster.address, status=1).stdout
    )
    assert found["time_limit_reached"] and found["counterexample"]["verdict"] == "suboptimal"
