"""Getting the bytes of a path, an open file, standard input or a shipped game."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol, TypeGuard, TypeVar

from ..errors import InputError, visible

SHIPPED = Path(__file__).parent.parent / "campaigns" / "games" / "shipped"


class OpenFile(Protocol):
    def read(self, size: int, /) -> bytes | str: ...


File = str | os.PathLike[str] | OpenFile
Source = TypeVar("Source")


def is_file(source: object) -> TypeGuard[File]:
    return isinstance(source, str | os.PathLike) or callable(getattr(source, "read", None))


def shipped_names() -> list[str]:
    return sorted(path.stem for path in SHIPPED.glob("*.json"))


def game_source(source: Source) -> Source | Path:
    """A name from the catalogue stands for that game, unless a file has the name."""
    if isinstance(source, str) and source.replace("-", "").isalnum() and not os.path.isfile(source):
        names = shipped_names()
        if source in names:
            return SHIPPED / f"{source}.json"
        import difflib

        if close := difflib.get_close_matches(source, names, n=1):
            cause = f"no such file or catalogue game; did you mean {close[0]!r}?"
            raise InputError(f"{visible(source)}: {cause}")
    return source


def source_name(source: object) -> str | None:
    """What errors and notes call a file. Other sources have no name."""
    if not is_file(source):
        return None
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "input")
    return "standard input" if name == "-" else visible(str(name))[:200]


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the file's name before any error about its content."""
    if isinstance(source, str) and "\n" in source and not os.path.exists(source[:4000]):
        raise InputError("this is text, not a path; pass it as io.StringIO(text)")
    try:
        yield
    except InputError as error:
        if (name := source_name(source)) is None:
            raise
        raise InputError(f"{name}: {error}") from None


def read_bytes(source: File, limit: int) -> bytes | str:
    """Text only if the source is a file opened as text."""
    too_large = InputError(f"the file is past the limit of {limit >> 20} MiB")
    try:
        if not isinstance(source, str | os.PathLike):
            data = source.read(limit + 1)
        elif source == "-":
            data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        else:
            with open(source, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                if size > limit:
                    raise too_large
                data = file.read(size + 1)  # asking for the limit would reserve that much
                if len(data) > size:  # a pipe states no size
                    data += file.read(limit + 1 - len(data))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > limit:
        raise too_large
    if not data:
        raise InputError("the file is empty")
    return data
