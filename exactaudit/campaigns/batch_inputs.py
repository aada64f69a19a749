"""The games of a batch, one at a time: files, folders and JSON Lines."""

import codecs
import io
import os
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from ..errors import InputError, visible
from ..model.limits import MAX_FILE_BYTES
from ..reading.sources import game_source, read_bytes

LINES_SUFFIXES = (".jsonl", ".ndjson")
GAME_SUFFIXES = (".json", ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", *LINES_SUFFIXES)


class BatchGame(NamedTuple):
    """The bytes of one game. `source` is its file, and in JSON Lines its line too."""

    source: str
    content: bytes
    fault: str | None = None  # why it could not be read


def files_of(paths: Sequence[str], own: Sequence[str]) -> list[str]:
    """The files to read, in order. A folder gives all its games, but for the run's `own` files."""
    left_out, found = {os.path.realpath(path) for path in own}, list[str]()
    for path in paths:
        if os.path.isdir(path):
            found += (file for file in _files_in(path) if os.path.realpath(file) not in left_out)
        elif path == "-" or os.path.exists(game_source(path)):
            found.append(path)
        else:
            raise InputError(f"{visible(path)}: no such file or folder")
    if not found:
        raise InputError(f"no game files found; they end in {', '.join(GAME_SUFFIXES)}")
    return found


def _files_in(top: str) -> list[str]:
    """The game files at any depth, by name, and then those of the linked folders.

    Each folder is read once, however many links lead to it. A folder that cannot be read and a
    link that leads nowhere are listed as files, so that each gets a record which says so.
    """
    found: list[str] = []
    faults: list[OSError] = []
    roots, seen = deque([top]), set[str]()
    while roots:
        for folder, inner, names in os.walk(roots.popleft(), onerror=faults.append):
            if (place := os.path.realpath(folder)) in seen:
                inner.clear()
                continue
            seen.add(place)
            inner[:] = sorted(name for name in inner if not name.startswith("."))
            roots += filter(os.path.islink, (os.path.join(folder, name) for name in inner))
            files = (os.path.join(folder, name) for name in sorted(names) if name[0] not in ".~")
            found += (
                f for f in files if f.lower().endswith(GAME_SUFFIXES) or not os.path.exists(f)
            )
    return found + [fault.filename for fault in faults]


def _holds_lines(path: str) -> bool:
    return path == "-" or path.lower().endswith(LINES_SUFFIXES)


def count_games(files: Sequence[str]) -> int | None:
    """None if an input is a pipe, which counting would use up."""
    if not all(os.path.isfile(game_source(path)) for path in files):
        return None
    return sum(sum(1 for _ in games_in([path])) if _holds_lines(path) else 1 for path in files)


def games_in(files: Sequence[str]) -> Iterator[BatchGame]:
    for path in files:
        try:
            if path == "-":
                yield from _lines(cast(io.BufferedReader, sys.stdin.buffer), "stdin")
            elif _holds_lines(path):
                with open(path, "rb") as file:
                    yield from _lines(file, path)
            else:
                yield BatchGame(path, read_bytes(game_source(path), MAX_FILE_BYTES))  # type: ignore[arg-type]
        except OSError as error:
            yield BatchGame(path, b"", error.strerror or str(error))
        except (InputError, UnicodeError) as error:
            yield BatchGame(path, b"", str(error))


def _lines(file: io.BufferedReader, path: str) -> Iterator[BatchGame]:
    is_utf_16 = file.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    text = io.TextIOWrapper(file, "utf-16" if is_utf_16 else "utf-8-sig", "surrogateescape")
    number = 0
    while line := text.readline(MAX_FILE_BYTES):
        number += 1
        if len(line) < MAX_FILE_BYTES:
            if line.strip():
                yield BatchGame(f"{path}:{number}", line.strip().encode(errors="surrogateescape"))
            continue
        while line and not line.endswith("\n"):  # skip the rest of a line that is too long
            line = text.readline(1 << 20)
        yield BatchGame(
            f"{path}:{number}", b"", f"the line is past the limit of {MAX_FILE_BYTES >> 20} MiB"
        )
