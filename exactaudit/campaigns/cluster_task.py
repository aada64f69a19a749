"""What runs on a Dask worker, around each task."""

import threading
import time
from collections.abc import Callable

from distributed import Worker, get_worker

from .. import __version__
from ..processes.worker import reply_to
from .solver_process import stop_solvers

IDLE_SECONDS = 1.0  # a solver is kept this long for the run's next task, as loading it is slow

_watched: set[str] = set()  # the runs that this process has a thread for
_lock = threading.Lock()


def task_key(run: str, number: int | str = "") -> str:
    return f"exactaudit-{run}-{number}"


def version_guard(sealed: bytes | None = None) -> Callable[[], tuple[str | None, str, object]]:
    """A task that gives the worker's version and address, and runs a pickled task on ours only.

    Each task checks for itself, since a worker may join at any time. Dask sends an inner function
    as code, so this one runs even where exactaudit is absent or has other modules.
    """
    expected = __version__

    def guarded() -> tuple[str | None, str, object]:
        import pickle
        from importlib import import_module

        address = "" if sealed is None else import_module("distributed").get_worker().address
        try:
            version = str(import_module("exactaudit").__version__)
        except ImportError:
            return None, address, None
        if version != expected or sealed is None:
            return version, address, None
        return version, address, pickle.loads(sealed)()

    return guarded


def attended(run: str, task: Callable[[], object]) -> bytes:
    """A Dask worker outlives the run, so it must notice for itself when the run's solvers go."""
    with _lock:
        if run not in _watched:
            _watched.add(run)
            threading.Thread(target=_watch, args=(get_worker(), run), daemon=True).start()
    return reply_to(task)  # Dask's client waits for ever for a traceback that it cannot pickle


def _watch(worker: Worker, run: str) -> None:
    while True:
        time.sleep(IDLE_SECONDS)
        with _lock:  # so that no task takes up a solver between the look and the stop
            states = {
                task.state
                for task in list(worker.state.tasks.values())
                if str(task.key).startswith(task_key(run))
            }
            if states <= {"cancelled", "released", "forgotten", "memory", "error"}:
                stop_solvers(run)
                if "cancelled" not in states:  # a cancelled task is still running
                    _watched.remove(run)
                    return
