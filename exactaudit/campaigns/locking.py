"""One writer for a file. The system lifts the lock when the file is closed or its holder dies."""

import os
from importlib import import_module
from typing import BinaryIO

# Windows bars every other process from the bytes that are locked. This one lies past any record,
# so the file can be read while it grows.
LOCKED_BYTE = 1 << 40


def try_to_lock(file: BinaryIO) -> bool:
    """False if another process holds the lock."""
    try:
        import fcntl
    except ImportError:
        return _try_to_lock_on_windows(file.fileno())
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _try_to_lock_on_windows(descriptor: int) -> bool:
    msvcrt = import_module("msvcrt")
    position = os.lseek(descriptor, 0, os.SEEK_CUR)
    os.lseek(descriptor, LOCKED_BYTE, os.SEEK_SET)
    try:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    except PermissionError:
        return False
    finally:
        os.lseek(descriptor, position, os.SEEK_SET)
    return True
