"""The verdict of `recheck`, as JSON and as text. This loads the checker and nothing that solves."""

import io
from typing import Any

from ... import checker
from ...checker.errors import MalformedError, RejectedError
from ...checker.reading import MAX_BYTES
from ...checker.verdict import NOT_ESTABLISHED
from ...errors import InputError, visible
from ...reading.results import read_result
from ...reading.sources import naming
from .overview import game_overview, short

MOST_ROWS = 8
_LIMITS = "Not established:\n" + "".join(f"  {limit}\n" for limit in NOT_ESTABLISHED)


def recheck_file(path: str) -> tuple[dict[str, Any], str]:
    try:
        if path.lower().endswith(".jsonl"):
            with naming(path):
                verdict, text = _records(path)
        else:
            document = read_result(path)
            with naming(path):
                verdict, text = _one(document)
    except RejectedError as error:
        details = {"rule": error.rule, "place": error.place, "cause": error.cause}
        return {"verdict": "rejected", **details}, f"rejected: {visible(str(error))}\n"
    limits = {"not_established": NOT_ESTABLISHED}
    return {"verdict": "accepted", **verdict, **limits}, text + _LIMITS


def _one(document: Any) -> tuple[dict[str, Any], str]:
    try:
        game = checker.check_result(document)
    except MalformedError as error:
        raise InputError(str(error)) from None
    x, value = (document[key]["decimal"] for key in ("punishment", "defender_utility"))
    attacked = document["attacked"]
    rows = [["target", "U^a_D", "U^u_D", "U^a_A", "U^u_A"]]
    rows += [
        [short(visible(n)), *map(short, r)]
        for n, r in zip(game.names[:MOST_ROWS], game.payoffs(), strict=False)
    ]
    sizes = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "accepted: the strategy is optimal, and all that the file states about it is true",
        f"  punishment {short(x)}, defender's utility {short(value)}, "
        + ("the attacker abstains" if attacked is None else f"attacked: {visible(attacked)}"),
        f"The game checked: {game_overview(game)}",
        *("  " + "  ".join(map(str.ljust, row, sizes)).rstrip() for row in rows),
        *[f"  and {len(game.names) - MOST_ROWS} more"] * (len(game.names) > MOST_ROWS),
    ]
    about = {"targets": len(game.names), "fingerprint": game.fingerprint()}
    stated = {"punishment": x, "defender_utility": value, "attacked": attacked}
    return {"game": about, **stated}, "\n".join(lines) + "\n"


def _records(path: str) -> tuple[dict[str, Any], str]:
    results = errors = 0
    try:
        with open(path, "rb") as file:
            for number, line in enumerate(iter(lambda: file.readline(MAX_BYTES + 1), b""), 1):
                try:
                    document = read_result(io.BytesIO(line))
                    if isinstance(document, dict) and document.keys() == {
                        "key",
                        "source",
                        "status",
                        "error",
                    }:
                        errors += 1
                        continue
                    checker.check_result(document)
                    results += 1
                except (InputError, MalformedError) as error:
                    raise InputError(
                        f"line {number}: {str(error).removeprefix('input: ')}"
                    ) from None
                except RejectedError as error:
                    raise RejectedError(
                        error.rule, f"line {number}, {error.place}", error.cause
                    ) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if not results:
        raise InputError("the file holds no result")
    text = f"accepted: {results} results, each for its own game; {errors} error records\n"
    return {"results": results, "error_records": errors}, text
