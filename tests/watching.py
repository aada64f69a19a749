"""Watching the real processes that a test starts. They are known by their current folder."""

import os
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil

from .running import COMMAND

PATIENCE = 120  # seconds; only a failing test waits this long


def wait_until(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def wait_for_lines(path, count, process):
    def written():
        assert process.poll() is None
        return path.exists() and path.read_bytes().count(b"\n") >= count

    wait_until(written)


def processes_in(folder):
    found = []
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if process.pid != os.getpid() and process.cwd() == str(folder.resolve()):
                found.append(process)
    return found


def assert_none_left(folder, but=()):
    def survivors():
        return [process for process in processes_in(folder) if process.pid not in but]

    try:
        wait_until(lambda: not survivors(), seconds=20)
    finally:
        for process in survivors():
            with suppress(psutil.Error):
                process.kill()


@contextmanager
def started(*words, **options):
    """The command, in a process group of its own."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    command = [*COMMAND, *map(str, words)]
    with subprocess.Popen(command, start_new_session=True, **streams | options) as process:
        try:
            yield process
        finally:
            process.kill()
