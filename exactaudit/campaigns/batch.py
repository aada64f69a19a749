"""Solving many games into JSON Lines, so that a run can be killed at any moment and resumed.

Records are appended in the order of the inputs, each with a hash of its game and the settings.
A run goes on only from records that it would have written itself.
"""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from itertools import chain
from typing import BinaryIO

from ..errors import InputError, visible
from .batch_inputs import Entry
from .batch_records import RECORD_START, Record, Settings, record_key, record_of, solved_record
from .workers import Workers, WorkLostError

# Windows bars every other process from the bytes that are locked. This one lies past any record,
# so the file can be read while it grows.
LOCKED_BYTE = 1 << 40
CHUNK_GAMES, CHUNK_BYTES = 25, 20_000  # at most, in one task for a worker


@dataclass
class Tally:
    statuses: Counter[str] = field(default_factory=Counter)
    with_notes: int = 0
    kept: int = 0  # from an earlier run

    def add(self, record: Record) -> None:
        self.statuses[record.status] += 1
        self.with_notes += record.has_notes


def run_batch(
    entries: Iterator[Entry],
    output: str,
    settings: Settings,
    workers: Workers,
    advance: Callable[[int], None],
) -> Tally:
    tally, label = Tally(), visible(output)
    try:
        with open(output, "a+b") as file:
            if not try_to_lock(file):
                raise InputError(f"{label}: another run is writing to this file")
            remaining = _resume(file, label, entries, settings, tally)
            advance(tally.kept)
            chunks = _chunks(remaining, CHUNK_GAMES if workers.size else 1)
            for records in workers.map(partial(_solve_chunk, settings), chunks, _describe):
                file.write(b"".join(record.line for record in records))
                file.flush()
                for record in records:
                    tally.add(record)
                advance(len(records))
            os.fsync(file.fileno())
    except OSError as error:
        raise InputError(f"{label}: {error.strerror or error}") from None
    except WorkLostError as error:
        saved = f"{label} holds {tally.statuses.total()} records"
        raise WorkLostError(f"{error}; {saved}, and the same command resumes after them") from None
    return tally


def _solve_chunk(settings: Settings, chunk: list[Entry]) -> list[Record]:
    return [solved_record(entry, settings) for entry in chunk]


def _describe(chunk: list[Entry]) -> str:
    first, last = visible(chunk[0].source), visible(chunk[-1].source)
    return f"the game {first}" if len(chunk) == 1 else f"the games {first} to {last}"


def _chunks(entries: Iterable[Entry], most: int) -> Iterator[list[Entry]]:
    chunk: list[Entry] = []
    for entry in entries:
        chunk.append(entry)
        if len(chunk) >= most or sum(len(each.content) for each in chunk) > CHUNK_BYTES:
            yield chunk
            chunk = []
    if chunk:
        yield chunk


def _resume(
    file: BinaryIO, label: str, entries: Iterator[Entry], settings: Settings, tally: Tally
) -> Iterator[Entry]:
    """Skip the games that have their records. A line that a kill cut short is done again."""
    file.seek(0)
    end = 0  # of the whole records
    for number, line in enumerate(file, 1):
        place, entry = f"{label}: line {number}", next(entries, None)
        start = b"" if entry is None else f'{RECORD_START}{record_key(entry, settings)}", '.encode()
        if entry is None or not (line.startswith(start) or start.startswith(line)):
            cause = "is not the record of this game under these settings, so nothing was changed"
            raise InputError(f"{place} {cause}; choose another output, or delete this one")
        if not line.endswith(b"\n"):
            file.truncate(end)
            file.seek(end)
            return chain([entry], entries)
        try:
            tally.add(record_of(json.loads(line), line))
        except (ValueError, RecursionError):
            raise InputError(f"{place} is damaged; delete it and all after it") from None
        tally.kept += 1
        end += len(line)
    return entries


def try_to_lock(file: BinaryIO) -> bool:
    """False if another process holds it. It is lifted when the file closes or its holder dies."""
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
