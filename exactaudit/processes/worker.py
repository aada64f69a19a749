"""A contained Python process that calls functions for us, one at a time."""

import os
import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from subprocess import PIPE, TimeoutExpired
from typing import IO, TypeVar, cast

from .contained import ContainedProcess

Returned = TypeVar("Returned")
EXIT_SECONDS = 1  # how long a worker that has closed its pipe gets to exit by itself

# The worker is given our `sys.path`, so that it imports the same code as we do.
_PROGRAM = f"""import sys
sys.path[:], sys.argv[1:] = sys.argv[1:], []
from {__name__} import serve
serve()"""


class WorkerDiedError(Exception):
    """The text says how: with which signal or exit status."""


class WorkerTimeoutError(Exception):
    """The worker gave no answer in time, and was stopped."""


class WorkerProcess:
    def __init__(self) -> None:
        command = [sys.executable, "-P", "-c", _PROGRAM, *map(str, sys.path)]
        self._process = ContainedProcess(command, stdin=PIPE)
        self._questions = cast(IO[bytes], self._process.stdin)
        self._answers = cast(IO[bytes], self._process.stdout)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def call(self, function: Callable[[], Returned], seconds: float | None = None) -> Returned:
        """Call the function in the worker, and return or raise what it does there."""
        late = threading.Event()

        def give_up() -> None:
            late.set()
            self._process.stop()

        timer = threading.Timer(seconds or 0, give_up)
        timer.daemon = True
        if seconds is not None:
            timer.start()
        try:
            pickle.dump(function, self._questions)
            self._questions.flush()
            answer, error = pickle.load(self._answers)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            with suppress(TimeoutExpired):  # killing it now would hide its own exit status
                self._process.wait(EXIT_SECONDS)
            self.stop()
            if not late.is_set():
                raise WorkerDiedError(self._process.ending()) from None
        finally:
            timer.cancel()
            if seconds is not None:
                timer.join()
        if late.is_set():
            raise WorkerTimeoutError
        if error is not None:
            raise error
        return cast(Returned, answer)

    def stop(self) -> None:
        """Any thread may call it; a call that is under way then raises `WorkerDiedError`."""
        self._process.stop()
        for pipe in (self._questions, self._answers):
            with suppress(OSError):
                pipe.close()


def reply_to(function: Callable[[], object]) -> bytes:
    """A pickled pair: what the function returns, and what it raises. One of them is None."""
    try:
        return pickle.dumps((function(), None))
    except Exception as error:
        return pickle.dumps((None, error))


def serve() -> None:
    """The worker's loop. A function's printing goes to standard error, and its input is empty."""
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    with suppress(EOFError, OSError):
        while True:
            function = pickle.load(questions)
            reply = reply_to(function)
            with suppress(OSError, ValueError):
                sys.stdout.flush()  # the worker ends by being killed, which flushes nothing
            answers.write(reply)
            answers.flush()
    os._exit(0)  # an orderly exit would wait for any thread that a function has left running
