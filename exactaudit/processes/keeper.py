"""A script that runs a command for another process, its owner: keeper.py OWNER_PID COMMAND...

A process that is killed can clean up nothing, and one inside a long call of FLINT notices nothing.
So the keeper does nothing but watch. Once the command or its owner has ended, it kills whatever
the command has started. It imports nothing of the package, so that it stays small.
"""

import ctypes
import os
import signal
import subprocess
import sys
from contextlib import suppress

import psutil

POLL_SECONDS = 0.05
MOST_PASSES = 100  # over the descendants, so that one which will not die cannot hold us for ever
SIGNALLED = 128  # as in a shell, the exit status 128 + n stands for the signal n
NOT_STARTED = 127
PR_SET_PDEATHSIG, PR_SET_CHILD_SUBREAPER = 1, 36


def kill_descendants(pid: int) -> list[psutil.Process]:
    """Returns those that were killed."""
    killed = []
    with suppress(psutil.NoSuchProcess):
        for process in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.NoSuchProcess, psutil.AccessDenied):
                process.kill()
                killed.append(process)
    return killed


def _adopt_orphans() -> None:
    """Become the parent of every orphan below us, so that even a daemon stays our descendant."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(1))


def _die_with_the_keeper() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))


def _start(command: list[str]) -> "subprocess.Popen[bytes]":
    if os.name != "posix":
        return subprocess.Popen(command, stdin=0, stdout=1, stderr=2)
    return subprocess.Popen(command, process_group=0, preexec_fn=_die_with_the_keeper)


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _end_everything(child: "subprocess.Popen[bytes]") -> None:
    kill_descendants(os.getpid())
    if hasattr(os, "killpg"):  # without adoption, orphans are still in the child's process group
        with suppress(OSError):
            os.killpg(child.pid, signal.SIGKILL)
    child.wait()
    for _ in range(MOST_PASSES):  # a descendant may have started another meanwhile
        if not (killed := kill_descendants(os.getpid())):
            break
        psutil.wait_procs(killed, timeout=POLL_SECONDS)


def keep(owner_pid: int, command: list[str]) -> int:
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(SIGNALLED + number))
    _adopt_orphans()
    try:
        owner, child = psutil.Process(owner_pid), _start(command)
    except psutil.NoSuchProcess:
        return NOT_STARTED
    except OSError as error:
        print(f"{command[0]}: {error.strerror}", file=sys.stderr)
        return NOT_STARTED
    try:
        while child.poll() is None and _is_alive(owner):
            with suppress(subprocess.TimeoutExpired):
                child.wait(POLL_SECONDS)
    finally:
        _end_everything(child)
    return child.returncode if child.returncode >= 0 else SIGNALLED - child.returncode


if __name__ == "__main__":
    sys.exit(keep(int(sys.argv[1]), sys.argv[2:]))
