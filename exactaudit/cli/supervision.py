"""Progress and the time limit.

FLINT holds Python's interpreter lock for as long as a call lasts, so no thread and no signal
handler in Python can show progress or stop it. A second process, the watchdog, does both. The work
stays in the process that the user started, so whatever ends that process ends the work.
"""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from ..processes.ending import exiting_on_request
from .streams import NO_VERDICT

WATCHDOG = os.path.join(os.path.dirname(__file__), "watchdog.py")


@contextmanager
def supervised(limit: float | None, spinner: bool = True) -> Iterator[Callable[[str], None]]:
    """Run a block under a time limit in seconds, with a spinner if it takes long.

    The block gets a function by which it names the stage of its work for the spinner.
    """
    spinner = spinner and sys.stderr.isatty()
    if limit is None and not spinner:
        yield lambda stage: None
        return
    import subprocess

    with ExitStack() as undo:
        request = 0 if limit is None else undo.enter_context(exiting_on_request(NO_VERDICT))
        terms = (os.getpid(), request, time.monotonic(), limit or math.inf, spinner)
        watchdog = subprocess.Popen(
            [sys.executable, "-I", "-S", WATCHDOG, *map(str, terms)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            bufsize=0,
            # In a process group of its own it gets no Ctrl-C, and ends when we do. It stays in
            # our session, so that it can tell whether we are the terminal's foreground job.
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
        bar.console.show_cursor(True)  # after Ctrl-C, nothing would restore a hidden cursor
        task = bar.add_task(label, total=total)
        yield lambda done: bar.advance(task, done)
