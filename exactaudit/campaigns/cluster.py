"""Running tasks on a Dask cluster, and turning its failures into clear errors."""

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
from .workers import Returned, Workers, WorkLostError

SCHEDULER_SECONDS = 15  # the longest wait for one reply
FIRST_WORKER_SECONDS = 60
NEXT_WORKER_SECONDS = 20  # long enough for Dask to restart a worker that died
POLL_SECONDS = 1


class Cluster(Workers):
    def __init__(self, address: str) -> None:
        super().__init__()
        logging.disable()  # Dask would log a traceback for each fault that we report ourselves
        self._address = shown(address, 80)
        self._numbers = count()
        try:
            # Dask warns if the versions of other libraries differ. Only ours matters.
            with warnings.catch_warnings(action="ignore"):
                self._client = Client(address, timeout=SCHEDULER_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler: no scheduler at {self._address}: {error}") from None
        try:
            self._check_the_workers()
        except BaseException:
            self.close()
            raise

    def _check_the_workers(self) -> None:
        with self._scheduler_faults():
            if not self._await_a_worker(FIRST_WORKER_SECONDS):
                cause = f"no worker joined {self._address} in {FIRST_WORKER_SECONDS} s"
                raise InputError(f"--scheduler: {cause}")
            for worker, reply in self._client.run(version_guard(), on_error="ignore").items():
                _require_our_version(worker, reply[0])

    def start(self, task: Callable[[], Returned], description: str) -> Callable[[], Returned]:
        self.seconds_left()
        key = task_key(self.run, next(self._numbers))
        pickled_task = pickle.dumps(partial(_run_watched, self.run, task))
        try:
            with self._scheduler_faults():
                future = self._client.submit(version_guard(pickled_task), key=key)
        except WorkLostError as error:
            # The error is raised in this task's turn, so that the earlier answers are kept.
            return partial(_fail, error)
        return lambda: cast(Returned, self._answer(future, description))

    def _answer(self, future: Future, description: str) -> object:
        with self._scheduler_faults():
            while not future.done():
                try:
                    # This only waits for the task. Its result or its error is taken below.
                    future.exception(min(POLL_SECONDS, self.seconds_left() or inf))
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
        """Dask reports a lost scheduler by many exceptions, some of which are just `Exception`."""
        try:
            yield
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise WorkLostError(f"the scheduler at {self._address} stopped answering") from None

    def close(self) -> None:
        """Once the client is closed, the scheduler cancels our remaining tasks."""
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

# Loading a user's solver is slow, so it is kept this long in case the run sends another task.
IDLE_SECONDS = 1.0

# For each run that a thread watches on this worker, the time at which its last task began.
_watched: dict[str, float] = {}
_lock = threading.Lock()


def task_key(run: str, number: int | str = "") -> str:
    return f"exactaudit-{run}-{number}"


def version_guard(
    pickled_task: bytes | None = None,
) -> Callable[[], tuple[str | None, str, object]]:
    """A task that gives the worker's version and address, and runs `pickled_task` on our version.

    Each task checks for itself, since a worker may join at any time. Dask sends an inner function
    as code, so this one runs even where exactaudit is absent or has other modules.
    """
    expected = __version__

    def guarded() -> tuple[str | None, str, object]:
        import pickle
        from importlib import import_module

        address = "" if pickled_task is None else import_module("distributed").get_worker().address
        try:
            version = str(import_module("exactaudit").__version__)
        except ImportError:
            return None, address, None
        if version != expected or pickled_task is None:
            return version, address, None
        return version, address, pickle.loads(pickled_task)()

    return guarded


def _run_watched(run: str, task: Callable[[], object]) -> bytes:
    """Run a task, with a thread that stops the run's solvers once its tasks have stopped coming.

    A Dask worker outlives the run, and nobody tells it that the run has ended. The task's error is
    returned and not raised, since Dask's client waits for ever for one that it cannot pickle.
    """
    with _lock:
        if run not in _watched:
            threading.Thread(target=_watch, args=(get_worker(), run), daemon=True).start()
        _watched[run] = time.monotonic()
    return reply_to(task)


def _watch(worker: Worker, run: str) -> None:
    while True:
        time.sleep(IDLE_SECONDS)
        with _lock:  # no task may start to use a solver between this test and its stop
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
