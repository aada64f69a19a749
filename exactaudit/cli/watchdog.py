"""A script that shows progress and enforces the time limit: watchdog.py PID START LIMIT SPINNER

Each line of its input names the stage of the work, and an empty line says that the work is done.
The input ends when the watched process does. It uses only the standard library, to start quickly.
"""

import os
import signal
import sys
import threading
import time
from contextlib import suppress
from itertools import cycle

NO_VERDICT = 3
QUIET_SECONDS = 1.0
TICK_SECONDS = 0.1
WIPE = "\r\x1b[K"


class News(threading.Thread):
    """A thread, as Windows cannot wait on a pipe with a timeout."""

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


def has_the_terminal(pid: int) -> bool:
    """It does not after Ctrl-Z, nor as a job in the background."""
    try:
        return os.tcgetpgrp(2) == os.getpgid(pid)
    except (AttributeError, OSError):  # there is no control of jobs
        return True


def watch(pid: int, start: float, limit: float, spinner: bool) -> None:
    news, marks, shown = News(daemon=True), cycle("|/-\\"), False
    news.start()
    while news.is_alive() or news.done:
        elapsed = time.monotonic() - start
        if elapsed >= limit:
            show(WIPE if os.isatty(2) else "")
            show(f"no verdict: the time limit of {limit:g} s was reached\n")
            with suppress(OSError):
                os.kill(pid, NO_VERDICT)  # see `supervision.py`
            return
        if news.done:
            show(WIPE if shown and has_the_terminal(pid) else "")
            return
        if spinner and elapsed > QUIET_SECONDS and has_the_terminal(pid):
            show(f"{WIPE}{next(marks)} {news.stage} ({elapsed:.0f} s; Ctrl-C stops)")
            shown = True
        news.join(min(TICK_SECONDS, limit - elapsed))


if __name__ == "__main__":
    if os.name == "posix":  # a terminal may be set to stop whoever writes from the background
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    watch(int(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3]), sys.argv[4] == "True")
    os._exit(0)  # an orderly exit would wait for the thread's hold on the input
