"""What differs on Windows, as far as it can be simulated elsewhere."""

import fcntl
import io
import json
import os
import sys
from contextlib import closing
from types import SimpleNamespace

import pytest

from benchmarks.families import crowded
from exactaudit.campaigns.batch import try_to_lock
from exactaudit.campaigns.workers import Pool
from exactaudit.cli.streams import emit, prepare_streams

from ..running import run


def test_the_lock_holds_without_fcntl(here, monkeypatch):
    places = []

    def locking(descriptor, mode, length):
        """As msvcrt's: it locks bytes from the current position, and fails with EACCES."""
        places.append(os.lseek(descriptor, 0, os.SEEK_CUR))
        try:
            fcntl.flock(descriptor, mode)
        except BlockingIOError:
            raise PermissionError from None

    msvcrt = SimpleNamespace(locking=locking, LK_NBLCK=fcntl.LOCK_EX | fcntl.LOCK_NB)
    monkeypatch.setitem(sys.modules, "fcntl", None)
    monkeypatch.setitem(sys.modules, "msvcrt", msvcrt)
    with open("out", "a+b") as first:
        assert try_to_lock(first)
        first.write(b"record\n")
        first.flush()
        with open("out", "a+b") as second:
            assert not try_to_lock(second)
    assert places[0] == places[1] > (here / "out").stat().st_size == 7


@pytest.mark.slow
def test_the_time_limit_stops_flint_without_fork(here):
    (here / "sitecustomize.py").write_text("import os\ndel os.fork, os.killpg\n")
    (here / "slow.json").write_text(json.dumps(crowded(1500, 1)))
    words = ("solve", "slow.json", "--json", "--minimal-polynomial", "--time-limit", 8)
    assert "time limit" in run(*words, env={"PYTHONPATH": str(here)}, status=3).stderr


def test_a_pool_may_be_larger_than_windows_lets_a_process_pool_be(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")  # ProcessPoolExecutor then refuses more than 61
        pool = Pool(100)
    with closing(pool):
        assert list(pool.map(abs, [-1, -2], str)) == [1, 2]


def test_lines_end_alike_on_every_system(monkeypatch):
    written = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written, "utf-8", newline="\r\n"))
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    prepare_streams()
    emit("a\nb\n")
    assert written.getvalue() == b"a\nb\n"
