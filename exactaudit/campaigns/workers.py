"""Where a run's work is done: in this process, or in several on this machine."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from typing import TypeVar
from uuid import uuid4

from ..errors import CheckError
from ..processes.worker import WorkerDiedError, WorkerProcess
from .solver_process import stop_solvers

Item = TypeVar("Item")
Returned = TypeVar("Returned")
# So many tasks keep a worker busy, and yet memory does not grow with the length of the run.
TASKS_PER_WORKER = 4


class WorkLostError(CheckError):
    """A fault of the processes or machines, and not of a game. The same work may succeed later."""


class TimeIsUpError(Exception):
    """The deadline has passed, and this answer had not come."""


class Workers:
    """Runs each task in this process. A subclass starts the tasks in other processes."""

    size = 0  # the number of other processes
    # On the clock of `time.monotonic`. Only a task in another process can be cut short by it.
    deadline: float | None = None

    def __init__(self) -> None:
        self.run = uuid4().hex  # tells this run's tasks and solvers from those of any other

    def map(
        self,
        function: Callable[[Item], Returned],
        items: Iterable[Item],
        describe: Callable[[Item], str],
    ) -> Iterator[Returned]:
        """The answers in the order of the items. `describe` names an item whose work is lost."""
        waiting: deque[Callable[[], Returned]] = deque()
        try:
            for item in items:
                waiting.append(self.start(partial(function, item), describe(item)))
                while len(waiting) > TASKS_PER_WORKER * self.size:
                    yield waiting.popleft()()
            while waiting:
                yield waiting.popleft()()
        except TimeIsUpError:
            for answer in waiting:  # later answers may have come before the late one
                with suppress(TimeIsUpError):
                    yield answer()
            raise

    def seconds_left(self) -> float | None:
        if self.deadline is None:
            return None
        if (left := self.deadline - time.monotonic()) <= 0:
            raise TimeIsUpError
        return left

    def start(self, task: Callable[[], Returned], description: str) -> Callable[[], Returned]:
        """Returns a function that waits for the task's answer."""
        return task

    def drop_tasks(self) -> None:
        """Stop the running tasks. A cluster does so itself once their futures are gone."""

    def close(self) -> None:
        stop_solvers(self.run)


class Pool(Workers):
    """Worker processes on this machine.

    Each has a thread that waits for its answers, as one wait on Windows can watch only 61 of them.
    """

    def __init__(self, size: int) -> None:
        super().__init__()
        self.size, self._lock = size, threading.Lock()
        self._open()

    def _open(self) -> None:
        self._threads = ThreadPoolExecutor(self.size)
        self._processes: dict[int, WorkerProcess] = {}  # by thread
        self._closed = False

    def start(self, task: Callable[[], Returned], description: str) -> Callable[[], Returned]:
        self.seconds_left()
        future = self._threads.submit(self._call_in_worker, task, description)

        def answer() -> Returned:
            while not future.done():
                wait([future], self.seconds_left())
            return future.result()

        return answer

    def _call_in_worker(self, task: Callable[[], Returned], description: str) -> Returned:
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise WorkLostError("the run has ended")
            if thread not in self._processes:
                self._processes[thread] = WorkerProcess()
        try:
            return self._processes[thread].call(task)
        except WorkerDiedError as ending:
            cause = f"a worker process ended with {ending}, perhaps for lack of memory"
            raise WorkLostError(f"{cause}, on {description}") from None

    def drop_tasks(self) -> None:
        self.close()
        self._open()

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for process in self._processes.values():
            process.stop()
        self._threads.shutdown(cancel_futures=True)
