"""Trying one game. A user's solver runs in a process of its own, so that any crash is caught."""

import importlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..analysis.verification import verify
from ..errors import InputError, shown, visible
from ..model.game import Game
from .properties import broken_properties


class Subject(NamedTuple):
    """What is under test: MODULE:FUNCTION, or with None our own engine."""

    solver: str | None = None
    folder: str = "."
    tolerance: mpq = mpq(1, 10**6)
    seconds: float = 60


class Failure(NamedTuple):
    verdict: str  # suboptimal, infeasible, bad_claim, crash, timeout or property
    explanation: str


def trial(subject: Subject, game: Game) -> Failure | None:
    if subject.solver is None:
        try:
            broken = next(broken_properties(game), None)
        except Exception as error:
            return _crash(error, "exactaudit")
        return None if broken is None else Failure("property", broken)
    host = getattr(_hosts, "current", None)
    if host is None or host.subject != subject or host.process.poll() is not None:
        if host is not None:
            host.close()
        host = _hosts.current = _Host(subject)
    return host.ask(game)


def _crash(error: BaseException, who: str) -> Failure:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
    return Failure(
        "crash", visible(f"{who} raised {type(error).__name__} in {where}: {error}"[:2000])
    )


_hosts = threading.local()  # a Dask worker may run several shards at once


class _Host:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        self.process: Any = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        if failure := self.ask(subject):
            self.close()
            raise InputError(f"--solver: {failure.explanation}")

    def ask(self, message: Any) -> Failure | None:
        late = threading.Event()

        def stop() -> None:
            late.set()
            self.process.kill()

        patience = self.subject.seconds + 120 * (message is self.subject)  # imports can be slow
        timer = threading.Timer(patience, stop)
        timer.daemon = True
        timer.start()
        try:
            pickle.dump(message, self.process.stdin)
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)  # type: ignore[no-any-return]
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self.process.wait()
            if late.is_set():
                return Failure("timeout", f"the solver gave no answer in {patience:g} s")
            cause = f"signal {-status}" if status < 0 else f"exit status {status}"
            return Failure("crash", f"the solver's process ended with {cause}")
        finally:
            timer.cancel()

    def close(self) -> None:
        self.process.kill()
        with suppress(OSError):
            self.process.communicate()


def serve() -> None:
    """The other end of `_Host`. What the solver prints goes to standard error."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError):
        subject = pickle.load(questions)
        function = _imported(subject)
        answers.write(pickle.dumps(function if isinstance(function, Failure) else None))
        while not isinstance(function, Failure):
            answers.write(pickle.dumps(_judged(function, subject, pickle.load(questions))))


def _imported(subject: Subject) -> Callable[[Game], Any] | Failure:
    module, _, name = str(subject.solver).rpartition(":")
    if not module or not name:
        return Failure("crash", f"{shown(subject.solver)} is not of the form MODULE:FUNCTION")
    folder = subject.folder
    if module.endswith(".py"):
        folder, module = os.path.split(os.path.join(folder, module.removesuffix(".py")))
    sys.path.insert(0, folder)
    try:
        found: Any = importlib.import_module(module)
        for part in name.split("."):
            found = getattr(found, part)
    except (Exception, SystemExit) as error:
        cause = visible(f"{type(error).__name__}: {error}")
        return Failure("crash", f"{shown(subject.solver, 80)} cannot be loaded: {cause}")
    return found if callable(found) else Failure("crash", f"{shown(name)} is not a function")


def _judged(function: Callable[[Game], Any], subject: Subject, game: Game) -> Failure | None:
    try:
        claim = function(game)
    except (Exception, SystemExit) as error:
        return _crash(error, "the solver")
    try:
        found = verify(
            game, claim if not isinstance(claim, str) else None, tolerance=subject.tolerance
        )
    except InputError as error:
        return Failure("bad_claim", f"the solver returned {shown(claim, 200)}: {error}")
    return None if found else Failure(found.verdict, str(found))
