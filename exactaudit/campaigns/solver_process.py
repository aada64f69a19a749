"""Trying a user's solver on a game. It has a process of its own, so any crash or hang is caught."""

import importlib
import os
import sys
import threading
import traceback
from collections.abc import Callable
from functools import cache, partial, reduce
from typing import NamedTuple, cast

from gmpy2 import mpq

from ..errors import CheckError, InputError, shown, visible
from ..processes.worker import WorkerDiedError, WorkerProcess, WorkerTimeoutError
from ..tools.game import Game
from ..tools.verify import verify

LOADING_SECONDS = 120  # allowed on top of the time for one game, as imports can be slow


class Failure(NamedTuple):
    verdict: str  # suboptimal, infeasible, bad_claim, crash, timeout or property
    explanation: str


def crash(error: BaseException, who: str) -> Failure:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
    text = f"{who} raised {type(error).__name__} in {where}: {error}"
    return Failure("crash", visible(text[:2000]))


class Solver(NamedTuple):
    name: str  # MODULE:FUNCTION
    folder: str  # where the module is looked for first
    tolerance: mpq
    seconds: float  # for one game
    run: str = ""  # that of the workers, who stop it when they close


# By run and by thread: a Dask worker may serve several of each at once.
_processes: dict[tuple[str, int], WorkerProcess] = {}


def solver_failure(solver: Solver, game: Game) -> Failure | None:
    key = solver.run, threading.get_ident()
    process = _processes.get(key)
    if process is None or not process.is_alive():
        process = _processes[key] = WorkerProcess()
        failure = _ask(key, process, partial(_load, solver), solver.seconds + LOADING_SECONDS)
        if failure is not None:
            process.stop()
            raise InputError(f"--solver: {failure.explanation}")
    return _ask(key, process, partial(_judge, solver, game), solver.seconds)


def stop_solvers(run: str) -> None:
    for key in list(_processes):
        if key[0] == run and (process := _processes.pop(key, None)):
            process.stop()


def _ask(
    key: tuple[str, int],
    process: WorkerProcess,
    question: Callable[[], Failure | None],
    seconds: float,
) -> Failure | None:
    try:
        return process.call(question, seconds)
    except WorkerTimeoutError:
        return Failure("timeout", f"the solver gave no answer in {seconds:g} s")
    except WorkerDiedError as ending:
        if key not in _processes:  # we stopped it, which is no fault of the solver
            raise CheckError("the run was stopped while the solver was at work") from None
        return Failure("crash", f"the solver's process ended with {ending}")


# What follows runs in the solver's process.


@cache
def _imported(solver: Solver) -> object:
    module, _, name = solver.name.rpartition(":")
    folder = solver.folder
    if module.endswith(".py"):
        folder, module = os.path.split(os.path.join(folder, module.removesuffix(".py")))
    sys.path.insert(0, folder)
    return reduce(getattr, name.split("."), importlib.import_module(module))


def _load(solver: Solver) -> Failure | None:
    module, _, name = solver.name.rpartition(":")
    if not module or not name:
        return Failure("crash", f"{shown(solver.name)} is not of the form MODULE:FUNCTION")
    try:
        found = _imported(solver)
    except (Exception, SystemExit) as error:
        cause = visible(f"{type(error).__name__}: {error}")
        return Failure("crash", f"{shown(solver.name, 80)} cannot be loaded: {cause}")
    return None if callable(found) else Failure("crash", f"{shown(name)} is not a function")


def _judge(solver: Solver, game: Game) -> Failure | None:
    """The claim is judged here, as it may be of a kind that cannot be sent."""
    try:
        claim = cast(Callable[[Game], object], _imported(solver))(game)
    except (Exception, SystemExit) as error:
        return crash(error, "the solver")
    try:
        # `verify` would take a text for the name of a file.
        found = verify(game, None if isinstance(claim, str) else claim, tolerance=solver.tolerance)
    except InputError as error:
        return Failure("bad_claim", f"the solver returned {shown(claim, 200)}: {error}")
    except CheckError:
        raise
    except Exception as error:
        return crash(error, "judging the solver's claim")
    return None if found else Failure(found.verdict, str(found))
