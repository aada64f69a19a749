"""Getting the bytes of a path, an open file, standard input or a shipped game."""

import difflib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import InputError, visible

SHIPPED = Path(__file__).parent.parent / "examples" / "games"


def is_file(source: Any) -> bool:
    return isinstance(source, str | os.PathLike) or hasattr(source, "read")


def shipped_names() -> list[str]:
    return sorted(path.stem for path in SHIPPED.glob("*.json"))


def game_source(source: Any) -> Any:
    """A name from the catalogue stands for that game, unless a file has the name."""
    if isinstance(source, str) and source.replace("-", "").isalnum() and not os.path.isfile(source):
        names = shipped_names()
        if source in names:
            return SHIPPED / f"{source}.json"
        if close := difflib.get_close_matches(source, names, n=1):
            cause = f"no such file or catalogue game; did you mean {close[0]!r}?"
            raise InputError(f"{visible(source)}: {cause}")
    return source


@contextmanager
def naming(source: Any) -> Iterator[None]:
    """Put the file's name before any error about its content."""
    if isinstance(source, str) and "\n" in source and not os.path.exists(source[:4000]):
        raise InputError("this is text, not a path; pass it as io.StringIO(text)")
    try:
        yield
    except InputError as error:
        if not is_file(source):
            raise
        name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "input")
        label = "standard input" if name == "-" else visible(str(name))[:200]
        raise InputError(f"{label}: {error}") from None


def read_bytes(source: Any, limit: int) -> bytes | str:
    """Text only if the source is a file opened as text."""
    too_large = InputError(f"the file is past the limit of {limit >> 20} MiB")
    try:
        if hasattr(source, "read"):
            data = source.read(limit + 1)
        elif source == "-":
            data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        else:
            with open(source, "rb") as file:
                if os.fstat(file.fileno()).st_size > limit:
                    raise too_large
                data = file.read(limit + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > limit:
        raise too_large
    if not data:
        raise InputError("the file is empty")
    return data  # type: ignore[no-any-return]
