"""Running a process for its time and its peak memory, and printing tables."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).parent.parent
Measurement = dict[str, Any]  # as a probe prints it, in JSON


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: bytes | None  # None if it was stopped
    cpu_seconds: float


def run(words: Sequence[object], limit: float = 1800, python: str = sys.executable) -> Run:
    """Linux counts this process's own peak into the child's, so this process stays small."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen([python, *map(str, words)], stdout=output)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode and seconds < limit:
            raise SystemExit(f"failed with status {process.returncode}: {words}")
        output.seek(0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        printed = None if process.returncode else output.read()
        return Run(seconds, megabytes, printed, usage.ru_utime + usage.ru_stime)


def probe(
    solver: str,
    family: str,
    targets: int,
    seed: int,
    limit: float = 1800,
    *value: str,
    python: str = sys.executable,
) -> Measurement:
    # With the repository last on the path, an installed exactaudit is the one measured.
    start = f"import runpy, sys; sys.path.append({str(ROOT)!r}); "
    start += "runpy.run_module('benchmarks.probe', run_name='__main__')"
    words = ["-P", "-c", start, solver, family, targets, seed, limit, *value]
    found = run(words, limit + 3, python)
    answer = {"timed_out": True} if found.output is None else json.loads(found.output)
    return answer | {"megabytes": found.megabytes}


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("| " + " | ".join(header) + " |\n|" + "---|" * len(header), flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
