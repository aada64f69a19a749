"""Getting the bytes of a path, an open file, standard input or a shipped game, and their text."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from pathlib import Path
from typing import Protocol, TypeGuard, TypeVar

from ..errors import InputError, shown, visible
from .notes import Notes, option

SHIPPED = Path(__file__).parent.parent / "shipped" / "games"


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


_NO_TEXT = "this is neither text nor a workbook; save the table as CSV or xlsx"
ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]  # the first that fits is taken


def decode(data: bytes | str, encoding: str | None, notes: Notes) -> str:
    """The text, with no byte-order mark and with every line end as a line feed."""
    text = data if isinstance(data, str) else _decoded(data, encoding, notes)
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"row {row} holds a NUL character, so {_NO_TEXT}. {_encoding_advice('utf-16-le')}"
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not re.search(r"\S", text):
        raise InputError("the file is empty")
    if text[:100].lstrip().startswith("```"):  # pasted from Markdown; the rows keep their numbers
        text = re.sub(r"(?m)^ *```\w* *$", "", text)
    return text


def _encoding_advice(example: str) -> str:
    return f"If it is text in another encoding, name that, as in {option('encoding', example)}"


def _decoded(data: bytes, encoding: str | None, notes: Notes) -> str:
    ask = f"name its encoding, as in {option('encoding', 'cp1251')}"
    if encoding:
        try:
            return data.decode(encoding)
        except UnicodeError as error:
            row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"row {row}: the file is not {encoding}; {ask}") from None
        except (LookupError, ValueError):
            cause = f"{shown(encoding)} is not a text encoding"
            raise InputError(f"{option('encoding')}: {cause}") from None
    from charset_normalizer import from_bytes

    # The library's own ranking judges prose. It takes a table in UTF-8 with one euro or minus
    # sign for Windows-1252, so we ask for all that fit.
    fitting = from_bytes(data, cp_isolation=ENCODINGS, threshold=inf, preemptive_behaviour=False)
    found = min(fitting, key=lambda each: ENCODINGS.index(each.encoding), default=None)
    if found is None:
        raise InputError(f"{_NO_TEXT}. {_encoding_advice('cp1251')}")
    if found.encoding == "cp1252":
        # Digits, signs and separators are alike in all code pages, so only a name is at stake.
        notes.append(f"the file is read as Windows-1252; if a name looks wrong, {ask}")
    return str(found)
