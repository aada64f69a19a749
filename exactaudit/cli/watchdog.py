"""A script that shows progress and enforces the time limit, for supervision.py.

    watchdog.py PID REQUEST START LIMIT SPINNER

At the limit it ends the process PID by `os.kill(PID, REQUEST)`. Each line of its input names the
stage of the work, and an empty line says that the work is done. The input ends when the watched
process does. The script uses only the standard library, so that it starts quickly.
"""

import os
import signal
import sys
import threading
import time
from contextlib import suppress
from itertools import cycle

QUIET_SECONDS = 1.0
TICK_SECONDS = 0.1
WIPE = "\r\x1b[K"


class StageReader(threading.Thread):
    """Reads the input in a thread, since Windows cannot wait on a pipe with a timeout."""

    stage = "working"
    done = False

    def run(self) -> None:
        for line in sys.stdin.buffer:
            if not line.strip():
                self.done = True
                return
            self.stage = line.decode(errors="replace").strip()


def show(text: str) -> None:
    with suppress(OSError):
        os.write(2, text.encode())


def is_in_the_foreground(pid: int) -> bool:
    """False after Ctrl-Z and for a background job, where a spinner would write over the prompt."""
    try:
        return os.tcgetpgrp(2) == os.getpgid(pid)
    except (AttributeError, OSError):  # this system or terminal has no job control
        return True


def watch(pid: int, request: int, start: float, limit: float, spinner: bool) -> None:
    reader, marks, shown = StageReader(daemon=True), cycle("|/-\\"), False
    reader.start()
    while reader.is_alive() or reader.done:
        elapsed = time.monotonic() - start
        if elapsed >= limit:
            show(WIPE if os.isatty(2) else "")
            show(f"no verdict: the time limit of {limit:g} s was reached\n")
            if reader.stage != StageReader.stage:  # a search says there how far it has come
                show(f"last stage: {reader.stage}\n")
            with suppress(OSError):
                os.kill(pid, request)
            return
        if reader.done:
            show(WIPE if shown and is_in_the_foreground(pid) else "")
            return
        if spinner and elapsed > QUIET_SECONDS and is_in_the_foreground(pid):
            show(f"{WIPE}{next(marks)} {reader.stage} ({elapsed:.0f} s; Ctrl-C stops)")
            shown = True
        reader.join(min(TICK_SECONDS, limit - elapsed))


if __name__ == "__main__":
    if os.name == "posix":  # a terminal may be set to stop whoever writes from the background
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    pid, request, start, limit, spinner = sys.argv[1:]
    watch(int(pid), int(request), float(start), float(limit), spinner == "True")
    os._exit(0)  # an orderly exit would wait for the thread that is reading the input
