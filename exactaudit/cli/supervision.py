"""Progress and the time limit.

FLINT holds the interpreter for as long as a call lasts, so no thread or signal handler can show
progress or stop it. A second process, the watchdog, does both. The work stays in the process that
the user started, so whatever ends that process ends the work.
"""

import math
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from .streams import NO_VERDICT

WATCHDOG = os.path.join(os.path.dirname(__file__), "watchdog.py")


@contextmanager
def supervised(limit: float | None, spinner: bool = True) -> Iterator[Callable[[str], None]]:
    """Gives a function that names the stage. Once the block ends, the time limit is lifted."""
    spinner = spinner and sys.stderr.isatty()
    if limit is None and not spinner:
        yield lambda stage: None
        return
    import subprocess

    if limit is not None:
        _let_the_watchdog_end_us()
    terms = (os.getpid(), time.monotonic(), limit or math.inf, spinner)
    watchdog = subprocess.Popen(
        [sys.executable, "-I", "-S", WATCHDOG, *map(str, terms)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        bufsize=0,
        # Ctrl-C is for us; it follows when its input ends. It keeps our terminal, to see Ctrl-Z.
        process_group=0 if os.name == "posix" else None,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )

    def report(stage: str) -> None:
        with suppress(OSError):
            if watchdog.stdin is not None:
                watchdog.stdin.write(stage.encode(errors="replace") + b"\n")

    try:
        yield report
    finally:
        report("")
        watchdog.communicate()


def _let_the_watchdog_end_us() -> None:
    """Make `os.kill(pid, 3)` end this process at once with exit status 3, on every system.

    That is what it does on Windows. Elsewhere it sends signal 3, and a handler is called with the
    signal's number; so the C library's `_exit` is the handler, which needs no interpreter.
    """
    if os.name == "posix":
        import ctypes

        library = ctypes.CDLL(None)
        library.signal(NO_VERDICT, library._exit)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [NO_VERDICT])


@contextmanager
def progress_bar(label: str, total: int | None) -> Iterator[Callable[[int], None]]:
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        bar.console.show_cursor(True)  # Ctrl-C ends the process at once, with no chance to do it
        task = bar.add_task(label, total=total)
        yield lambda done: bar.advance(task, done)
