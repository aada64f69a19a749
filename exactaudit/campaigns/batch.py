"""Solving many games into JSON Lines, so that a run can be killed at any moment and resumed.

Records are appended in the order of the inputs, each with a hash of its game and the settings.
A run goes on only from records that it would have written itself.
"""

import csv
import io
import json
import os
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from hashlib import sha256
from typing import Any, BinaryIO, NamedTuple

from ..api.solve import solve
from ..checker import FORMAT
from ..errors import CheckError, InputError, visible
from ..reading.games import load
from ..results.document import result_document
from ..writing.output import csv_text, whole_file
from .executors import Workers
from .inputs import Entry

CHUNK_GAMES, CHUNK_BYTES = 25, 20_000
SUMMARY = ("source", "status", "attacked", "punishment", "defender_utility", "attacker_utility")


class Settings(NamedTuple):
    reading: dict[str, Any]  # the arguments of `load`
    method: str
    digits: int
    minimal_polynomial: bool


def _key(entry: Entry, settings: Settings) -> str:
    name = json.dumps([FORMAT, os.path.basename(entry.source), settings], sort_keys=True)
    return sha256(name.encode() + entry.content).hexdigest()[:32]


def _record(entry: Entry, settings: Settings) -> dict[str, Any]:
    head = {"key": _key(entry, settings), "source": entry.source}
    try:
        if entry.fault:
            raise InputError(entry.fault)
        with warnings.catch_warnings(action="ignore"):
            game = load(io.BytesIO(entry.content), **settings.reading)
        solution = solve(game, method=settings.method)
        return head | {
            "result": result_document(solution, settings.digits, settings.minimal_polynomial)
        }
    except InputError as error:
        return head | {"status": "bad_input", "error": str(error).removeprefix("input: ")}
    except Exception as error:  # one game's fault must not end the run
        cause = str(error) if isinstance(error, CheckError) else f"internal fault: {error!r}"
        return head | {"status": "no_verdict", "error": cause}


def _solved(settings: Settings, chunk: list[Entry]) -> list[tuple[str, bytes]]:
    records = (_record(entry, settings) for entry in chunk)
    return [(r.get("status", "solved"), json.dumps(r).encode() + b"\n") for r in records]


def _chunks(entries: Iterable[Entry], most: int) -> Iterator[list[Entry]]:
    chunk: list[Entry] = []
    for entry in entries:
        chunk.append(entry)
        if len(chunk) >= most or sum(len(each.content) for each in chunk) > CHUNK_BYTES:
            yield chunk
            chunk = []
    if chunk:
        yield chunk


def run_batch(
    entries: Iterator[Entry],
    output: str,
    settings: Settings,
    workers: Workers,
    advance: Callable[[int], None],
) -> Counter[str]:
    """How many records have each status, and how many of them were "kept" from an earlier run."""
    counts: Counter[str] = Counter()
    try:
        with open(output, "a+b") as file:
            _lock(file)
            remaining = _resume(file, entries, settings, counts)
            counts["kept"] = counts.total()
            advance(counts["kept"])
            chunks = _chunks(remaining, 1 if workers.executor is None else CHUNK_GAMES)
            for records in workers.map(partial(_solved, settings), chunks):
                file.write(b"".join(line for _, line in records))
                file.flush()
                counts.update(status for status, _ in records)
                advance(len(records))
            os.fsync(file.fileno())
    except (OSError, InputError) as error:
        raise InputError(
            f"{visible(output)}: {getattr(error, 'strerror', None) or error}"
        ) from None
    return counts


def _lock(file: BinaryIO) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another run is writing to this file") from None


def _resume(
    file: BinaryIO, entries: Iterator[Entry], settings: Settings, counts: Counter[str]
) -> Iterator[Entry]:
    """Skip the games that have their records. A line that a kill cut short is done again."""
    file.seek(0)
    kept = 0
    for number, line in enumerate(file, 1):
        entry = next(entries, None)
        start = b"" if entry is None else f'{{"key": "{_key(entry, settings)}", '.encode()
        if entry is None or not (line.startswith(start) or start.startswith(line)):
            cause = "is not the record of this game under these settings, so nothing was changed"
            raise InputError(f"line {number} {cause}; choose another output, or delete this one")
        if not line.endswith(b"\n"):
            file.truncate(kept)
            file.seek(kept)
            return _chained(entry, entries)
        try:
            counts[json.loads(line).get("status", "solved")] += 1
        except (ValueError, RecursionError):
            raise InputError(f"line {number} is damaged; delete it and all after it") from None
        kept += len(line)
    return entries


def _chained(first: Entry, rest: Iterator[Entry]) -> Iterator[Entry]:
    yield first
    yield from rest


def write_summary(output: str, path: str) -> None:
    with open(output, "rb") as records, whole_file(path) as file:
        text = io.TextIOWrapper(file, "utf-8", "backslashreplace", newline="")
        writer = csv.writer(text)
        writer.writerow([*SUMMARY, "error"])
        for record in map(json.loads, records):
            result = record.get("result", {})
            source, attacked, error = (
                csv_text(visible(cell or ""))
                for cell in (record["source"], result.get("attacked"), record.get("error"))
            )
            numbers = [result[key]["decimal"] if result else "" for key in SUMMARY[3:]]
            writer.writerow([source, record.get("status", "solved"), attacked, *numbers, error])
        text.detach()
