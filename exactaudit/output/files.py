"""Writing files whole or not at all, and never over an input."""

import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError, shown, visible

FilePath = str | os.PathLike[str]
_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def check_output(path: FilePath, inputs: Iterable[object] = ()) -> None:
    """Refuse, before any work is done, a place that cannot or must not be written."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the output must be a path, not {shown(path)}")
    label = visible(str(path))
    if os.path.isdir(path):
        raise InputError(f"{label}: this is a folder; name a file")
    if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
        raise InputError(f"{label}: its folder does not exist")
    if not os.path.isfile(path):
        return
    if any(_is_same_file(path, source) for source in inputs):
        raise InputError(f"{label}: this is an input, and is never written over")
    # A rename would replace it all the same, and the superuser has access whatever the mode.
    if not os.stat(path).st_mode & _WRITABLE or not os.access(path, os.W_OK):
        raise InputError(f"{label}: this file is read-only; name another, or make it writable")


def _is_same_file(path: FilePath, source: object) -> bool:
    if not isinstance(source, str | os.PathLike):
        return False
    try:
        return os.path.samestat(os.stat(path), os.stat(0 if source == "-" else source))
    except (OSError, ValueError):
        return False


@contextmanager
def whole_file(path: FilePath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete."""
    check_output(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
            with open(path, "wb") as file:
                yield file
            return
        with open(draft, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"{visible(str(path))}: cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_whole(path: FilePath, content: str | bytes) -> None:
    with whole_file(path) as file:
        file.write(
            content.encode(errors="backslashreplace") if isinstance(content, str) else content
        )


def csv_text(cell: str) -> str:
    """A spreadsheet would run a cell that begins like a formula; an apostrophe keeps it text."""
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
