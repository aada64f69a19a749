"""Letting another process end this one with an exit status, even inside a long call to FLINT."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def exiting_on_request(status: int) -> Iterator[int]:
    """Gives a `request`. During the block, `os.kill(our_pid, request)` ends us with `status`.

    On Windows, `os.kill` takes the exit status itself. Elsewhere it sends a signal, and a process
    that a signal kills has no exit status of its own choice. A handler written in Python would
    wait for FLINT to return, so the handler is the C library's `_exit`. A handler is called with
    the number of its signal, which is why the signal must be the one numbered `status`.
    """
    if os.name != "posix":
        yield status
        return
    import ctypes

    request, library = signal.Signals(status), ctypes.CDLL(None)
    library.signal.restype = ctypes.c_void_p
    before = library.signal(request, library._exit)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [request])
    try:
        yield int(request)
    finally:
        library.signal(request, ctypes.c_void_p(before))
