"""The record of one game in a batch, and the table that has a row for each record."""

import io
import json
import os
from collections.abc import Mapping
from hashlib import sha256
from typing import NamedTuple

from ..errors import CheckError, InputError, visible
from ..model.documents import Document
from ..output.files import whole_file
from ..output.sheets import csv_cell
from ..reading.notes import naming_flags
from ..results.document import result_document
from ..tools.load import read_game
from ..tools.solve.solve import solve
from .batch_inputs import BatchGame

# The keys are stored, so the same game and options must give the same key in every release. These
# options of reading are always hashed, and any other only if it is given. A new option then leaves
# the keys of an older run as they were.
KEY_FORMAT = "exactaudit-result/1"
ALWAYS_IN_KEY = (
    *("cost", "dummy_target", "resources", "max_punishment"),
    *("columns", "decimal", "encoding", "sheet"),
)


class BatchOptions(NamedTuple):
    reading: Mapping[str, object]  # the arguments of `load`
    method: str
    digits: int
    minimal_polynomial: bool


class Record(NamedTuple):
    status: str  # solved, bad_input or no_verdict
    has_notes: bool
    line: bytes


def record_key(game: BatchGame, options: BatchOptions) -> str:
    given = {name: value for name, value in options.reading.items() if value is not None}
    keyed = options._replace(reading=dict.fromkeys(ALWAYS_IN_KEY) | given)
    head = json.dumps([KEY_FORMAT, os.path.basename(game.source), keyed], sort_keys=True)
    return sha256(head.encode() + game.content).hexdigest()[:32]


def record_of(fields: Mapping[str, object], line: bytes) -> Record:
    return Record(str(fields.get("status", "solved")), "notes" in fields, line)


def solved_record(game: BatchGame, options: BatchOptions) -> Record:
    fields: dict[str, object] = {"key": record_key(game, options), "source": game.source}
    try:
        if game.fault:
            raise InputError(game.fault)
        with naming_flags():
            read = read_game(io.BytesIO(game.content), **options.reading)
        if read.notes:
            fields["notes"] = read.notes
        solution = solve(read.game, method=options.method)
        fields["result"] = result_document(solution, options.digits, options.minimal_polynomial)
    except InputError as error:
        fields |= {"status": "bad_input", "error": str(error).removeprefix("input: ")}
    except Exception as error:  # one game's fault must not end the run
        cause = str(error) if isinstance(error, CheckError) else f"internal fault: {error!r}"
        fields |= {"status": "no_verdict", "error": cause}
    return record_of(fields, json.dumps(fields).encode() + b"\n")


NUMBERS = ("punishment", "defender_utility", "attacker_utility")
SUMMARY_HEADER = ",".join(["source", "status", "attacked", *NUMBERS, "error"])
RECORD_START = '{"key": "'


def may_be_records(path: str) -> bool:
    """Whether the file is absent or was written as the records of a batch, and so is no game."""
    return _is_absent_or_begins(path, RECORD_START)


def may_be_summary(path: str) -> bool:
    return _is_absent_or_begins(path, SUMMARY_HEADER)


def _is_absent_or_begins(path: str, start: str) -> bool:
    """A file that ends before `start` does counts too, as a kill may have cut it short."""
    if not os.path.isfile(path):
        return True
    try:
        with open(path, encoding="utf-8-sig", errors="replace") as file:
            return start.startswith(file.read(len(start)))
    except OSError:
        return False


def write_summary(output: str, path: str) -> None:
    with open(output, "rb") as records, whole_file(path) as file:

        def write(cells: list[str]) -> None:
            file.write((",".join(cells) + "\r\n").encode(errors="backslashreplace"))

        write([SUMMARY_HEADER])
        for record in map(json.loads, records):
            result = record.get("result", {})
            source, error = (csv_cell(visible(record.get(key, ""))) for key in ("source", "error"))
            write([source, record.get("status", "solved"), *_result_cells(result), error])


def _result_cells(result: Document) -> list[str]:
    if not result:
        return [""] * (1 + len(NUMBERS))
    if "responses" not in result:
        attacked = csv_cell(visible(result["attacked"] or ""))
        return [attacked, *(result[key]["decimal"] for key in NUMBERS)]
    responses = {name: ", ".join(own) for name, own in result["responses"].items()}
    utilities = {name: own["decimal"] for name, own in result["attacker_utilities"].items()}
    numbers = [result[key]["decimal"] for key in NUMBERS[:-1]]
    if len(responses) == 1:
        return [csv_cell(visible(*responses.values())), *numbers, *utilities.values()]
    return [_by_attacker(responses), *numbers, _by_attacker(utilities)]


def _by_attacker(texts: Mapping[str, str]) -> str:
    return csv_cell(visible("; ".join(f"{name}: {text or '-'}" for name, text in texts.items())))
