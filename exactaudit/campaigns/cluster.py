"""Work on a Dask cluster, and what is said when the cluster fails."""

import logging
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from math import inf
from typing import NoReturn, cast

from distributed import Client, Future, KilledWorker, Worker, get_worker

from ..errors import InputError, shown, visible
from ..processes.worker import reply_to
from ..version import __version__
from .solver_process import stop_solvers
from .workers import Answer, Workers, WorkLostError

SCHEDULER_SECONDS = 15  # for one reply
FIRST_WORKER_SECONDS = 60
NEXT_WORKER_SECONDS = 20  # a worker that is being restarted is back sooner
POLL_SECONDS = 1


class Cluster(Workers):
    def __init__(self, address: str) -> None:
        super().__init__()
        logging.disable()  # Dask logs a traceback for each fault that is put into words here
        self._address = shown(address, 80)
        self._numbers = count()
        try:
            with warnings.catch_warnings(action="ignore"):  # of other libraries' versions
                self._client = Client(address, timeout=SCHEDULER_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler: no scheduler at {self._address}: {error}") from None
        try:
            self._greet_the_workers()
        except BaseException:
            self.close()
            raise

    def _greet_the_workers(self) -> None:
        with self._scheduler_faults():
            if not self._await_a_worker(FIRST_WORKER_SECONDS):
                cause = f"no worker joined {self._address} in {FIRST_WORKER_SECONDS} s"
                raise InputError(f"--scheduler: {cause}")
            for worker, reply in self._client.run(version_guard(), on_error="ignore").items():
                _require_our_version(worker, reply[0])

    def start(self, task: Callable[[], Answer], description: str) -> Callable[[], Answer]:
        self.seconds_left()
        key = task_key(self.run, next(self._numbers))
        sealed = pickle.dumps(partial(attended, self.run, task))
        try:
            with self._scheduler_faults():
                future = self._client.submit(version_guard(sealed), key=key)
        except WorkLostError as error:
            return partial(_fail, error)  # in its turn, so that the answers before it are kept
        return lambda: cast(Answer, self._answer(future, description))

    def _answer(self, future: Future, description: str) -> object:
        with self._scheduler_faults():
            while not future.done():
                try:
                    future.exception(min(POLL_SECONDS, self.seconds_left() or inf))  # only to wait
                except TimeoutError:
                    if not self._await_a_worker(NEXT_WORKER_SECONDS):
                        cause = f"none joined in {NEXT_WORKER_SECONDS} s"
                        raise WorkLostError(
                            f"the cluster has no worker left, and {cause}"
                        ) from None
            try:
                version, worker, reply = future.result()
            except KilledWorker as error:
                cause = f"{error.allowed_failures + 1} workers died, perhaps for lack of memory"
                raise WorkLostError(f"{cause}, while they had {description}") from None
        _require_our_version(worker, version)
        answer, raised = pickle.loads(reply)
        if raised is not None:
            raise raised
        return answer

    def _await_a_worker(self, seconds: int) -> bool:
        deadline, told = time.monotonic() + seconds, False
        while not (threads := self._client.nthreads(callback_timeout=SCHEDULER_SECONDS)):
            if time.monotonic() > deadline:
                return False
            if not told:
                note = f"the cluster has no worker; waiting up to {seconds} s for one"
                warnings.warn(note, stacklevel=1)
                told = True
            time.sleep(min(POLL_SECONDS, self.seconds_left() or inf))
        self.size = max(2, sum(threads.values()))
        return True

    @contextmanager
    def _scheduler_faults(self) -> Iterator[None]:
        """Dask reports a lost scheduler by many exceptions, some of no class of their own."""
        try:
            yield
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise WorkLostError(f"the scheduler at {self._address} stopped answering") from None

    def close(self) -> None:
        """The scheduler then cancels what is left of our tasks."""
        with suppress(OSError, CancelledError):
            self._client.close(timeout=3 * POLL_SECONDS)


def _fail(error: Exception) -> NoReturn:
    raise error


def _require_our_version(worker: str, version: str | None) -> None:
    if version != __version__:
        has = "no exactaudit" if version is None else f"exactaudit {visible(version)}"
        cause = f"the worker {visible(worker)} has {has}, and this is version {__version__}"
        raise InputError(f"--scheduler: {cause}; stop that worker, or install this version there")


# What follows runs on a Dask worker, around each task.

IDLE_SECONDS = 1.0  # a solver is kept this long for the run's next task, as loading it is slow

_watched: dict[str, float] = {}  # the runs that have a thread here, and when a task last began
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
            threading.Thread(target=_watch, args=(get_worker(), run), daemon=True).start()
        _watched[run] = time.monotonic()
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
            is_idle = time.monotonic() - _watched[run] >= IDLE_SECONDS
            if is_idle and states <= {"cancelled", "released", "forgotten", "memory", "error"}:
                stop_solvers(run)
                if "cancelled" not in states:  # a cancelled task is still running
                    del _watched[run]
                    return
