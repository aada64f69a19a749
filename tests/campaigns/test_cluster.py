"""A real Dask scheduler and two workers, all on loopback."""

import json
import subprocess
import sys
import time

import pytest
from distributed import Client

from ..running import COMMAND, run
from .test_batch import wait_for_lines, write_games


@pytest.fixture
def cluster(here):
    def start(*words):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [
            sys.executable,
            "-m",
            "dask",
            *words,
            *local,
            "--scheduler-file",
            "scheduler.json",
        ]
        return subprocess.Popen(command, stderr=subprocess.DEVNULL)

    processes = [start("scheduler", "--port", "0")]
    processes += [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
    try:
        for _ in range(600):
            if (here / "scheduler.json").exists() and (
                here / "scheduler.json"
            ).read_text().endswith("}"):
                break
            time.sleep(0.1)
        address = json.loads((here / "scheduler.json").read_text())["address"]
        with Client(address) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, processes[1]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_the_results_are_the_same_even_if_a_worker_is_killed(here, cluster):
    address, worker = cluster
    words = ("stress", "--examples", 60, "--json")
    assert run(*words, "--scheduler", address).stdout == run(*words).stdout
    write_games(here / "games.jsonl", 900)
    run("batch", "games.jsonl", "-o", "local.jsonl")
    process = subprocess.Popen(
        [*COMMAND, "batch", "games.jsonl", "-o", "out.jsonl", "--scheduler", address]
    )
    wait_for_lines(here / "out.jsonl", 50, process)
    worker.kill()
    assert (here / "out.jsonl").read_bytes().count(b"\n") < 900
    assert process.wait(timeout=150) == 0
    assert (here / "out.jsonl").read_bytes() == (here / "local.jsonl").read_bytes()
