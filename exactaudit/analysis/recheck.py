"""The verdict of `recheck`, as JSON and as text. This loads the checker and nothing that solves."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from gmpy2 import mpq

from ..checker import policy
from ..checker.comparison import check_same_game
from ..checker.errors import MalformedError, RejectedError
from ..checker.game import Game
from ..checker.limits import MAX_BYTES
from ..checker.reading import Fields, mapping, parse
from ..checker.result import check_result
from ..checker.verdict import not_established, optimal_among
from ..errors import InputError
from ..output.answer import screen
from ..output.blocks import Block, mention
from ..output.layout import Layout, counted
from ..output.rationals import LONGEST_ABRIDGED, abridged, as_typed
from ..reading.documents import read_result
from ..reading.sources import naming, read_bytes
from ..results.checking import model_of_checked
from .show import game_line, game_tables

ERROR_RECORD = {"key", "source", "status", "error"}  # of `batch`, which may add "notes"
ABOUT_RECORDS = "anything in a record but its result, such as its source or key"


class Finding(NamedTuple):
    """What is said of an accepted file: as JSON, as text, and what acceptance leaves open."""

    facts: Fields
    report: list[Block]
    not_established: Sequence[str]


def recheck_file(path: str, meant: Game | None = None) -> tuple[Fields, str]:
    """If a game is `meant`, a file about any other game is rejected."""
    try:
        with naming(path), _malformed_as_bad_input():
            if path.lower().endswith(".jsonl"):
                finding = _of_records(path, meant)
            else:
                finding = _of_document(mapping(parse(read_bytes(path, MAX_BYTES)), "result"), meant)
    except RejectedError as error:
        details = {"rule": error.rule, "place": error.place, "cause": error.cause}
        return {"verdict": "rejected", **details}, _text([f"rejected: {mention(str(error))}"])
    verdict: Fields = {"verdict": "accepted", **finding.facts}
    report = list(finding.report)
    if meant is not None:
        verdict["same_game"] = True
        report.append("It is the game given: all names, payoffs and settings agree.")
    verdict["not_established"] = finding.not_established
    report.append("\n  ".join(["Not established:", *finding.not_established]))
    return verdict, _text(report)


def _text(report: Sequence[Block]) -> str:
    return screen(report, Layout())


def _number(stated: object) -> str:
    text = str(stated)
    return as_typed(text) if len(text) <= LONGEST_ABRIDGED else abridged(mpq(text), True)


def _response(attacked: object) -> str:
    return "the attacker abstains" if attacked is None else f"attacked: {mention(str(attacked))}"


def _game_checked(game: Game) -> list[Block]:
    model = model_of_checked(game)
    return [f"The game checked: {game_line(model)}", *game_tables(model, Layout(), abridged)]


@contextmanager
def _malformed_as_bad_input() -> Iterator[None]:
    try:
        yield
    except MalformedError as error:
        raise InputError(str(error)) from None


def _of_document(document: Fields, meant: Game | None) -> Finding:
    if _is_error_record(document):
        raise InputError("this record of a batch holds an error, and no result")
    if policy.is_policy(document):
        return _of_policy(document, meant)
    result, game = _checked(document, meant)
    x, value = (mapping(result[key], key)["decimal"] for key in ("punishment", "defender_utility"))
    attacked, in_record = result["attacked"], "format" not in document
    whole = "result" if in_record else "file"
    del result["game"]  # as text it is the largest thing in memory, and it has been read
    report: list[Block] = [
        f"accepted: the strategy is {mention(optimal_among(result))}, "
        f"and all that the {whole} states about it is true\n"
        f"  punishment {_number(x)}, defender's utility {_number(value)}, {_response(attacked)}",
        *_game_checked(game),
    ]
    facts: Fields = {
        "game": {"targets": len(game.names), "fingerprint": game.fingerprint()},
        "punishment": x,
        "defender_utility": value,
        "attacked": attacked,
    }
    if result.get("restriction"):
        facts["restriction"] = result["restriction"]
    limits = not_established(result)
    return Finding(facts, report, (*limits, ABOUT_RECORDS) if in_record else limits)


def _of_policy(document: Fields, meant: Game | None) -> Finding:
    game = policy.check_policy(document)
    if meant is not None:
        check_same_game(game, meant)
    report: list[Block] = [
        f"accepted: {mention(policy.guarantee_in_words(document))}\n"
        f"  punishment {_number(document['punishment'])}, {_response(document['attacked'])}; "
        "the lottery has just the stated probabilities",
        *_game_checked(game),
    ]
    facts: Fields = {
        "format": document["format"],
        "game": {"targets": len(game.names), "fingerprint": game.fingerprint()},
        **{key: document[key] for key in ("punishment", "attacked", "guaranteed", "margin")},
        "loss": mapping(document["loss"], "loss")["decimal"],
    }
    if restriction := mapping(document["optimum"], "optimum").get("restriction"):
        facts["restriction"] = restriction
    return Finding(facts, report, policy.NOT_ESTABLISHED)


def _checked(document: Fields, meant: Game | None) -> tuple[Fields, Game]:
    """The result that a document is or holds, and its game."""
    result = mapping(read_result(document), "result")
    game = check_result(result)
    if meant is not None:
        check_same_game(game, meant)
    return result, game


def _is_error_record(document: Fields) -> bool:
    return document.keys() - {"notes"} == ERROR_RECORD


def _of_records(path: str, meant: Game | None) -> Finding:
    results = restricted = errors = 0
    limits: dict[str, None] = {}
    for number, line in _numbered_lines(path):
        with _naming_line(number):
            document = mapping(parse(line), "result")
            if _is_error_record(document):
                errors += 1
                continue
            result, _ = _checked(document, meant)
        results += 1
        restricted += bool(result.get("restriction"))
        limits |= dict.fromkeys(not_established(result))
    if not results:
        raise InputError("the file holds no result")
    facts: Fields = {"results": results, "error_records": errors}
    about = "each for its own game" if meant is None else "each for the game given"
    lines = [f"accepted: {counted(results, 'result')}, {about}; {counted(errors, 'error record')}"]
    if restricted:
        facts["restricted_results"] = restricted
        lines.append(f"  best only under a restriction, and not shown optimal: {restricted}")
    return Finding(facts, ["\n".join(lines)], (*limits, ABOUT_RECORDS))


def _numbered_lines(path: str) -> Iterator[tuple[int, bytes]]:
    """Those that are not blank. One past the size limit is cut just after it."""
    try:
        with open(path, "rb") as file:
            lines = enumerate(iter(lambda: file.readline(MAX_BYTES + 1), b""), 1)
            yield from ((number, line) for number, line in lines if not line.isspace())
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


@contextmanager
def _naming_line(number: int) -> Iterator[None]:
    try:
        yield
    except (InputError, MalformedError) as error:
        raise InputError(f"line {number}: {error}") from None
    except RejectedError as error:
        raise RejectedError(error.rule, f"line {number}, {error.place}", error.cause) from None
