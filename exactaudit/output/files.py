"""Writing files whole or not at all, and never over an input or over another output.

The content is first written to a draft beside the file, which a rename then puts in its place.
"""

import os
import shutil
import signal
import stat
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import combinations, count
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError, shown, visible

FilePath = str | os.PathLike[str]
_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_OWNER_ONLY, _AS_THE_UMASK_ALLOWS = 0o600, 0o666
_MOST_LINKS = 40  # as many as Linux follows


class NameTakenError(InputError):
    """A file that was to be new exists already."""


def check_output(path: FilePath, inputs: Iterable[FilePath] = (), *, replace: bool = True) -> None:
    """Refuse, before any work is done, a place that cannot or must not be written.

    Among the `inputs`, "-" is standard input. Without `replace`, the file must not exist yet.
    """
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise InputError(f"the output must be a path, not {shown(path)}")
    label = visible(str(path))
    if not os.fspath(path):
        raise InputError("the name of the output is empty")
    if os.path.isdir(path) or os.fspath(path).endswith(os.sep):
        raise InputError(f"{label}: this is a folder; name a file")
    if os.path.isfile(path) and any(_is_read_from(path, source) for source in inputs):
        raise InputError(f"{label}: this is an input, and is never written over")
    with _naming_faults(path):
        if (descriptor := _descriptor(path)) is not None:
            os.write(descriptor, b"")
            return
        if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
            raise InputError(f"{label}: its folder does not exist")
        if not replace and os.path.isfile(path):
            raise _name_taken(path)
        with suppress(FileNotFoundError):
            # The mode is tested too, since a rename ignores it and so does the superuser's access.
            if not os.stat(path).st_mode & _WRITABLE or not os.access(path, os.W_OK):
                remedy = "name another, or make it writable"
                raise InputError(f"{label}: this file is read-only; {remedy}")
        if not _is_stream(path):
            with _draft(path, _OWNER_ONLY):  # only a trial shows whether the folder takes a file
                pass


def check_distinct(paths: Sequence[str]) -> None:
    """Refuse two outputs that are one file, however they are spelt. "-" is standard output."""
    for one, other in combinations(paths, 2):
        if _identities(one) & _identities(other):
            names = f"{visible(one)} and {visible(other)}"
            raise InputError(f"the outputs {names} are the same file; one would replace the other")


def _identities(path: str) -> set[object]:
    """What two names of one file have in common, whether or not the file exists yet."""
    found: set[object] = set()
    with suppress(OSError, ValueError):
        status = os.stat(1 if path == "-" else path)
        if not stat.S_ISREG(status.st_mode):
            return found  # nothing that is sent to a terminal or a pipe replaces anything
        found.add((status.st_dev, status.st_ino))
    if path != "-":
        found.add(os.path.realpath(path).casefold())  # many file systems ignore the letters' case
    return found


def _is_read_from(path: FilePath, source: FilePath) -> bool:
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


def _name_taken(path: FilePath) -> NameTakenError:
    return NameTakenError(f"{visible(str(path))}: this file exists, and is not replaced")


@contextmanager
def _naming_faults(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{visible(str(path))}: cannot be written: {error.strerror}") from None


def _create(path: Path, mode: int) -> None:
    """Raises FileExistsError if the name is taken, even by a link."""
    os.close(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode))


@contextmanager
def _draft(path: FilePath, mode: int) -> Iterator[Path]:
    """A new, empty file beside `path`, which is gone when the block ends.

    The signals of Ctrl-C and of the time limit are held back meanwhile, so they leave no draft.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:50]}.{os.urandom(6).hex()}.part")
    with ExitStack() as undo:
        if hasattr(signal, "pthread_sigmask"):
            endings = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM}
            before = signal.pthread_sigmask(signal.SIG_BLOCK, endings)
            undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        _create(draft, mode)
        undo.callback(draft.unlink, missing_ok=True)
        yield draft


def _copy_permissions(file: Path, draft: Path) -> None:
    """Open the draft to those who may use the file that it replaces, and to nobody else."""
    group = file.stat().st_gid
    if draft.stat().st_gid != group:
        try:
            os.chown(draft, -1, group)
        except OSError:  # the same mode would admit the members of another group
            return
    shutil.copystat(file, draft)  # unlike copymode, this includes the access control list
    os.utime(draft)


def _put_in_place(path: FilePath, content: BinaryIO, private: bool, replace: bool) -> None:
    target = Path(os.path.realpath(path))
    inherits = target.exists() and not private
    mode = _OWNER_ONLY if private or inherits else _AS_THE_UMASK_ALLOWS
    with _draft(path, mode) as draft:
        with open(draft, "wb") as file:
            shutil.copyfileobj(content, file)
            file.flush()
            os.fsync(file.fileno())
        if not replace:
            try:
                _create(target, mode)  # of two runs that want this name, only one gets past here
            except FileExistsError:
                raise _name_taken(path) from None
        elif inherits:
            _copy_permissions(target, draft)
        os.replace(draft, target)


@contextmanager
def whole_file(
    path: FilePath, *, private: bool = False, replace: bool = True
) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete.

    Until then it has no name, so nothing is left behind however the process ends. A `private`
    file is for its owner alone. Without `replace`, NameTakenError is raised if `path` exists.
    """
    check_output(path, replace=replace)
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
            _put_in_place(path, nameless, private, replace)


def write_whole(path: FilePath, content: str | bytes, *, replace: bool = True) -> None:
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    with whole_file(path, replace=replace) as file:
        file.write(data)


def write_new(path: str, content: bytes) -> str:
    """Write under this name or, if it is taken, as NAME-2, NAME-3 and so on. Returns the name.

    A file that holds this content already is used as it is, so a repeated run adds no copy.
    """
    stem, suffix = os.path.splitext(path)
    name, numbers = path, count(2)
    while True:
        try:
            write_whole(name, content, replace=False)
            return name
        except NameTakenError:
            with suppress(OSError), open(name, "rb") as file:
                if file.read(len(content) + 1) == content:
                    return name
        name = f"{stem}-{next(numbers)}{suffix}"
