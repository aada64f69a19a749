"""A user's solver or property in a process of its own, so that any crash or hang is caught."""

import importlib
import os
import sys
import threading
from collections.abc import Callable
from functools import cache, partial, reduce
from typing import NamedTuple, cast

from ..errors import CheckError, InputError, shown, visible
from ..processes.worker import WorkerDiedError, WorkerProcess, WorkerTimeoutError
from ..tools.game import Game
from .trials import PASSED, Function, Trial

LOADING_SECONDS = 120  # allowed on top of the time for one game, as imports can be slow


class NamedFunction(NamedTuple):
    role: str  # "solver" or "property"
    name: str  # MODULE:FUNCTION
    folder: str  # where the module is looked for first
    judge: Callable[[Function, Game], Trial]
    seconds: float  # for one game
    run: str  # that of the workers, who stop its process when they close


# By run and by thread: a Dask worker may serve several of each at once.
_processes: dict[tuple[str, int], WorkerProcess] = {}


def try_in_own_process(function: NamedFunction, game: Game) -> Trial:
    key = function.run, threading.get_ident()
    if key not in _processes or not _processes[key].is_alive():
        process = _processes[key] = WorkerProcess()
        loading = _ask(key, function, partial(_load, function), function.seconds + LOADING_SECONDS)
        if loading.is_failure:
            process.stop()
            raise InputError(f"--{function.role}: {loading.explanation}")
    trial = _ask(key, function, partial(_judge, function, game), function.seconds)
    if function.role == "property" and trial.verdict in ("crash", "timeout"):  # it refutes nothing
        return trial._replace(verdict="error" if trial.verdict == "crash" else "no_verdict")
    return trial


def stop_solvers(run: str) -> None:
    for key in list(_processes):
        if key[0] == run and (process := _processes.pop(key, None)):
            process.stop()


def _ask(
    key: tuple[str, int], function: NamedFunction, question: Callable[[], Trial], seconds: float
) -> Trial:
    stopped = CheckError(f"the run was stopped while the {function.role} was at work")
    if (process := _processes.get(key)) is None:
        raise stopped
    try:
        return process.call(question, seconds)
    except WorkerTimeoutError:
        return Trial("timeout", f"the {function.role} gave no answer in {seconds:g} s")
    except WorkerDiedError as ending:
        if key not in _processes:  # we stopped it, which is no fault of the function
            raise stopped from None
        return Trial("crash", f"the {function.role}'s process ended with {ending}", str(ending))


# What follows runs in the function's process.


@cache
def _imported(name: str, folder: str) -> object:
    module, _, attribute = name.rpartition(":")
    if module.endswith(".py"):
        folder, module = os.path.split(os.path.join(folder, module.removesuffix(".py")))
    sys.path.insert(0, folder)
    return reduce(getattr, attribute.split("."), importlib.import_module(module))


def _load(function: NamedFunction) -> Trial:
    module, _, name = function.name.rpartition(":")
    if not module or not name:
        return Trial("crash", f"{shown(function.name)} is not of the form MODULE:FUNCTION")
    try:
        found = _imported(function.name, function.folder)
    except (Exception, SystemExit) as error:
        cause = visible(f"{type(error).__name__}: {error}")
        return Trial("crash", f"{shown(function.name, 80)} cannot be loaded: {cause}")
    return PASSED if callable(found) else Trial("crash", f"{shown(name)} is not a function")


def _judge(function: NamedFunction, game: Game) -> Trial:
    """The answer is judged here, as it may be of a kind that cannot be sent."""
    return function.judge(cast(Function, _imported(function.name, function.folder)), game)
