"""Solving many games into JSON Lines, so that a run can be killed at any moment and resumed.

Records are appended in the order of the inputs. Each begins with a key, which is a hash of its game
and the options. A run resumes only after records whose keys are those that it would have written.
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
from .batch_inputs import BatchGame
from .batch_records import RECORD_START, BatchOptions, Record, record_key, record_of, solved_record
from .workers import Workers, WorkLostError

# On Windows, no other process may read bytes that are locked. The byte that we lock lies past every
# record, so that the file can be read while it grows.
LOCKED_BYTE = 1 << 40
CHUNK_GAMES, CHUNK_BYTES = 25, 20_000  # the most that one task for a worker holds


@dataclass
class BatchCounts:
    statuses: Counter[str] = field(default_factory=Counter)
    with_notes: int = 0
    kept: int = 0  # the records that an earlier run had written

    def add(self, record: Record) -> None:
        self.statuses[record.status] += 1
        self.with_notes += record.has_notes


def run_batch(
    games: Iterator[BatchGame],
    output: str,
    options: BatchOptions,
    workers: Workers,
    advance: Callable[[int], None],
) -> BatchCounts:
    counts, label = BatchCounts(), visible(output)
    try:
        with open(output, "a+b") as file:
            if not try_to_lock(file):
                raise InputError(f"{label}: another run is writing to this file")
            remaining = _resume(file, label, games, options, counts)
            advance(counts.kept)
            chunks = _chunks(remaining, CHUNK_GAMES if workers.size else 1)
            for records in workers.map(partial(_solve_chunk, options), chunks, _describe):
                file.write(b"".join(record.line for record in records))
                file.flush()
                for record in records:
                    counts.add(record)
                advance(len(records))
            os.fsync(file.fileno())
    except OSError as error:
        raise InputError(f"{label}: {error.strerror or error}") from None
    except WorkLostError as error:
        saved = f"{label} holds {counts.statuses.total()} records"
        raise WorkLostError(f"{error}; {saved}, and the same command resumes after them") from None
    return counts


def _solve_chunk(options: BatchOptions, chunk: list[BatchGame]) -> list[Record]:
    return [solved_record(game, options) for game in chunk]


def _describe(chunk: list[BatchGame]) -> str:
    first, last = visible(chunk[0].source), visible(chunk[-1].source)
    return f"the game {first}" if len(chunk) == 1 else f"the games {first} to {last}"


def _chunks(games: Iterable[BatchGame], most: int) -> Iterator[list[BatchGame]]:
    chunk: list[BatchGame] = []
    for game in games:
        chunk.append(game)
        if len(chunk) >= most or sum(len(each.content) for each in chunk) > CHUNK_BYTES:
            yield chunk
            chunk = []
    if chunk:
        yield chunk


def _resume(
    file: BinaryIO,
    label: str,
    games: Iterator[BatchGame],
    options: BatchOptions,
    counts: BatchCounts,
) -> Iterator[BatchGame]:
    """Returns the games that have no record yet. A last line that was cut short is removed."""
    file.seek(0)
    end = 0  # where the last complete record ends
    for number, line in enumerate(file, 1):
        place, game = f"{label}: line {number}", next(games, None)
        start = b"" if game is None else f'{RECORD_START}{record_key(game, options)}", '.encode()
        if game is None or not (line.startswith(start) or start.startswith(line)):
            cause = "is not the record of this game under these settings, so nothing was changed"
            raise InputError(f"{place} {cause}; choose another output, or delete this one")
        if not line.endswith(b"\n"):
            file.truncate(end)
            file.seek(end)
            return chain([game], games)
        try:
            counts.add(record_of(json.loads(line), line))
        except (ValueError, RecursionError):
            raise InputError(f"{place} is damaged; delete it and all after it") from None
        counts.kept += 1
        end += len(line)
    return games


def try_to_lock(file: BinaryIO) -> bool:
    """False if another process holds the lock. It lasts until the file is closed or we die."""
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
