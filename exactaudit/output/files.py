"""Writing files whole or not at all, and never over an input."""

import os
import shutil
import signal
import stat
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from threading import get_ident
from typing import BinaryIO

from ..errors import InputError, shown, visible

FilePath = str | os.PathLike[str]
_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_MOST_LINKS = 40  # as many as Linux follows


def check_output(path: FilePath, inputs: Iterable[object] = ()) -> None:
    """Refuse, before any work is done, a place that cannot or must not be written."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise InputError(f"the output must be a path, not {shown(path)}")
    label = visible(str(path))
    if not os.fspath(path):
        raise InputError("the name of the output is empty")
    if os.path.isdir(path) or os.fspath(path).endswith(os.sep):
        raise InputError(f"{label}: this is a folder; name a file")
    if os.path.isfile(path) and any(_is_same_file(path, source) for source in inputs):
        raise InputError(f"{label}: this is an input, and is never written over")
    with _naming_faults(path):
        if (descriptor := _descriptor(path)) is not None:
            os.write(descriptor, b"")
            return
        if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
            raise InputError(f"{label}: its folder does not exist")
        with suppress(FileNotFoundError):
            # A rename would replace it all the same, and the superuser may whatever the mode.
            if not os.stat(path).st_mode & _WRITABLE or not os.access(path, os.W_OK):
                remedy = "name another, or make it writable"
                raise InputError(f"{label}: this file is read-only; {remedy}")
        if not _is_stream(path):
            with _draft(path) as draft:  # only a trial shows whether the folder takes a file
                draft.touch()


def _is_same_file(path: FilePath, source: object) -> bool:
    if not isinstance(source, str | os.PathLike):
        return False
    try:
        return os.path.samestat(os.stat(path), os.stat(0 if source == "-" else source))
    except (OSError, ValueError):
        return False


def _descriptor(path: FilePath) -> int | None:
    """The open file of this process that a name such as /dev/stdout stands for."""
    place = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(place)
        if name.isdecimal() and os.path.realpath(folder) in ("/dev/fd", f"/proc/{os.getpid()}/fd"):
            return int(name)
        if not os.path.islink(place):
            break
        place = os.path.join(folder, os.readlink(place))
    return None


def _is_stream(path: FilePath) -> bool:
    """A device, a pipe, or a file that the shell has opened for us. None may be replaced."""
    return _descriptor(path) is not None or (os.path.exists(path) and not os.path.isfile(path))


@contextmanager
def _naming_faults(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{visible(str(path))}: cannot be written: {error.strerror}") from None


@contextmanager
def _draft(path: FilePath) -> Iterator[Path]:
    """A name beside the file. Ctrl-C and the time limit wait until nothing has that name."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:50]}.{os.getpid()}.{get_ident()}.part")
    with ExitStack() as undo:
        if hasattr(signal, "pthread_sigmask"):
            endings = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM}
            before = signal.pthread_sigmask(signal.SIG_BLOCK, endings)
            undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        try:
            yield draft
        finally:
            with suppress(OSError):
                draft.unlink()


def _replace(path: FilePath, content: BinaryIO) -> None:
    with _draft(path) as draft:
        with open(draft, "wb") as file:
            shutil.copyfileobj(content, file)
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(path):
            shutil.copymode(path, draft)
        os.replace(draft, os.path.realpath(path))


@contextmanager
def whole_file(path: FilePath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete.

    Until then it has no name, so nothing is left behind however the process ends.
    """
    check_output(path)
    with _naming_faults(path):
        if _is_stream(path):
            descriptor = _descriptor(path)
            with (
                suppress(BrokenPipeError),  # a reader may stop early
                open(path if descriptor is None else os.dup(descriptor), "wb") as stream,
            ):
                yield stream
            return
        import tempfile

        with tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))) as nameless:
            yield nameless
            nameless.seek(0)
            _replace(path, nameless)


def write_whole(path: FilePath, content: str | bytes) -> None:
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    with whole_file(path) as file:
        file.write(data)
