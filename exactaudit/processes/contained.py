"""A child process that ends, with all that it has started, when it is stopped or when we end."""

import os
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from subprocess import DEVNULL, PIPE

from . import keeper

Folder = str | os.PathLike[str]


class ContainedProcess(subprocess.Popen[bytes]):
    """Runs a command under keeper.py. The keeper passes on its streams and exit status."""

    def __init__(
        self,
        command: Sequence[str],
        *,
        stdin: int = DEVNULL,
        stderr: int | None = None,
        cwd: Folder | None = None,
        env: Mapping[str, str] | None = None,
    ) -> None:
        # In a session of its own, the keeper survives a signal that is sent to our process group.
        super().__init__(
            [sys.executable, "-P", keeper.__file__, str(os.getpid()), *command],
            stdin=stdin,
            stdout=PIPE,
            stderr=stderr,
            cwd=cwd,
            env=env,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def stop(self) -> None:
        """End the command and all its descendants, and wait for that. Any thread may call it."""
        while self.poll() is None:  # the keeper may not have started the command yet
            keeper.kill_descendants(self.pid)
            with suppress(subprocess.TimeoutExpired):
                self.wait(keeper.POLL_SECONDS)

    def ending(self) -> str:
        """How it ended, in words."""
        status = self.wait()
        if status < 0:
            return f"signal {-status}"
        signalled = os.name == "posix" and keeper.SIGNALLED < status <= keeper.SIGNALLED + 64
        return f"signal {status - keeper.SIGNALLED}" if signalled else f"exit status {status}"


def run_contained(
    command: Sequence[str], *, cwd: Folder | None = None, env: Mapping[str, str] | None = None
) -> subprocess.CompletedProcess[str]:
    """Like `subprocess.run`, with both streams captured as text. A missing command gives 127."""
    with ContainedProcess(command, stderr=PIPE, cwd=cwd, env=env) as process:
        try:
            output, errors = (text.decode(errors="replace") for text in process.communicate())
        finally:
            process.stop()
    return subprocess.CompletedProcess(command, process.returncode, output, errors)
