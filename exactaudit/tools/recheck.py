"""The verdict of the `recheck` command, as JSON and as a report. It imports no solver."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, cast

from gmpy2 import mpq

from ..checker import policy
from ..checker.comparison import check_same_game
from ..checker.errors import MalformedError, RejectedError
from ..checker.facts import RESTRICTED_STATEMENTS, STATEMENTS, Fact, established
from ..checker.game import Game
from ..checker.limits import MAX_BYTES
from ..checker.reading import Fields, mapping, parse
from ..checker.result import accept
from ..checker.verdict import not_established, optimal_among, polynomials_are_minimal, rounding_note
from ..errors import InputError
from ..output.blocks import Block, mention
from ..output.layout import Layout, counted, titled_lines
from ..output.rationals import LONGEST_ABRIDGED, abridged, as_typed
from ..output.responses import response_words
from ..reading.documents import read_result
from ..reading.sources import naming, read_bytes
from ..results.checking import malformed_as_bad_input, model_of_checked
from .show import game_tables, marked_line

ERROR_RECORD = {"key", "source", "status", "error"}  # of `batch`, which may add "notes"
ABOUT_RECORDS = "anything in a record but its result, such as its source or key"


class Finding(NamedTuple):
    """What is said of an accepted file: as JSON, as a report, and what acceptance leaves open."""

    document: Fields
    report: list[Block]
    not_established: Sequence[str]


class _CheckedResult(NamedTuple):
    result: Fields
    game: Game
    facts: Sequence[Fact]
    not_established: tuple[str, ...]


def recheck_file(
    path: str, meant: Game | None, thorough: bool, layout: Layout
) -> tuple[Fields, list[Block]]:
    """If a game is `meant`, a file about any other game is rejected."""
    try:
        with naming(path), malformed_as_bad_input():
            if path.lower().endswith(".jsonl"):
                finding = _of_records(path, meant, thorough)
            else:
                document = mapping(parse(read_bytes(path, MAX_BYTES)), "result")
                finding = _of_document(document, meant, thorough, layout)
    except RejectedError as error:
        details = {"rule": error.rule, "place": error.place, "cause": error.cause}
        return {"verdict": "rejected", **details}, [f"rejected: {mention(str(error))}"]
    verdict: Fields = {"verdict": "accepted", "established": [], **finding.document}
    report = list(finding.report)
    if meant is not None:
        verdict["same_game"] = True
        report.append("It is the game given: all names, payoffs and settings agree.")
    verdict["not_established"] = finding.not_established
    return verdict, [*report, *titled_lines("Not established:", finding.not_established)]


def _number(stated: object) -> str:
    text = str(stated)
    if len(text) <= LONGEST_ABRIDGED:
        return as_typed(text)
    return abridged(mpq(text), decimal_first=True)


def _decimal(number: Fields) -> str:
    return _number(number["decimal"]) + rounding_note(number)


def _response(stated: Fields, layout: Layout) -> tuple[Fields, str]:
    """What a result or a policy says is attacked: as JSON, and in words."""
    if "responses" in stated:
        responses = cast(dict[str, list[str]], stated["responses"])
        return {"responses": responses}, response_words(responses, layout)
    attacked = cast(str | None, stated["attacked"])
    words = "the attacker abstains" if attacked is None else f"attacked: {mention(attacked)}"
    return {"attacked": attacked}, words


def _game_document(game: Game) -> Fields:
    return {"targets": len(game.names), "fingerprint": game.fingerprint()}


def _game_report(game: Game, layout: Layout) -> list[Block]:
    fingerprint = game.fingerprint()  # it comes first, so that the model can reuse its memory
    model = model_of_checked(game)
    return [f"The game checked: {marked_line(model, fingerprint)}", *game_tables(model, layout)]


def _of_document(document: Fields, meant: Game | None, thorough: bool, layout: Layout) -> Finding:
    if _is_error_record(document):
        raise InputError("this record of a batch holds an error, and no result")
    if policy.is_policy(document):
        return _of_policy(document, meant, layout)
    checked, in_record = _checked(document, meant, thorough), "format" not in document
    result, game, facts, limits = checked
    del result["game"]  # it has been read, and its text is the largest thing in memory
    x, value = (mapping(result[key], key) for key in ("punishment", "defender_utility"))
    response, in_words = _response(result, layout)
    names, holder = [fact.name for fact in facts], "result" if in_record else "file"
    truth = f"all that the {holder} states about it is true"
    if not polynomials_are_minimal(result, names, thorough):
        truth = (
            f"its numbers are right, but a polynomial that the {holder} calls minimal may not be"
        )
    report: list[Block] = [
        f"accepted: the strategy is {mention(optimal_among(result))}, and {truth}\n"
        f"  punishment {_decimal(x)}, defender's utility {_decimal(value)}, {in_words}",
        *_game_report(game, layout),
        *titled_lines("Also established:", [f"{f.statement} ({f.reason})" for f in facts]),
    ]
    stated: Fields = {
        "game": _game_document(game),
        "punishment": x["decimal"],
        "defender_utility": value["decimal"],
        **response,
        "established": names,
        "reasons": {fact.name: fact.reason for fact in facts},
    }
    if result.get("restriction"):
        stated["restriction"] = result["restriction"]
    return Finding(stated, report, (*limits, ABOUT_RECORDS) if in_record else limits)


def _of_policy(document: Fields, meant: Game | None, layout: Layout) -> Finding:
    game = policy.check_policy(document)
    if meant is not None:
        check_same_game(game, meant)
    response, in_words = _response(document, layout)
    report: list[Block] = [
        f"accepted: {mention(policy.guarantee_in_words(document))}\n"
        f"  punishment {_number(document['punishment'])}, {in_words}; "
        "the lottery has just the stated probabilities",
        *_game_report(game, layout),
    ]
    stated: Fields = {
        "format": document["format"],
        "game": _game_document(game),
        **{key: document[key] for key in ("punishment", "guaranteed", "margin")},
        **response,
        "loss": mapping(document["loss"], "loss")["decimal"],
    }
    if restriction := mapping(document["optimum"], "optimum").get("restriction"):
        stated["restriction"] = restriction
    return Finding(stated, report, policy.NOT_ESTABLISHED)


def _checked(document: Fields, meant: Game | None, thorough: bool) -> _CheckedResult:
    """Check the result that the document is, or that it holds as a record of a batch."""
    result = mapping(read_result(document), "result")
    accepted = accept(result)
    if meant is not None:
        check_same_game(accepted.game, meant)
    facts = established(accepted, thorough)
    left_open = not_established(result, [fact.name for fact in facts], thorough)
    return _CheckedResult(result, accepted.game, facts, left_open)


def _is_error_record(document: Fields) -> bool:
    return document.keys() - {"notes"} == ERROR_RECORD


def _of_records(path: str, meant: Game | None, thorough: bool) -> Finding:
    """A fact counts as established if it is so for every result."""
    results = restricted = errors = 0
    limits: dict[str, None] = {}
    facts: Counter[str] = Counter()
    for number, line in _numbered_lines(path):
        with _naming_line(number):
            document = mapping(parse(line), "result")
            if _is_error_record(document):
                errors += 1
                continue
            checked = _checked(document, meant, thorough)
        results += 1
        restricted += bool(checked.result.get("restriction"))
        facts.update(fact.name for fact in checked.facts)
        limits |= dict.fromkeys(checked.not_established)
    if not results:
        raise InputError("the file holds no result")
    shared = [name for name, count in facts.items() if count == results]
    stated: Fields = {"results": results, "error_records": errors, "established": shared}
    about = "each for its own game" if meant is None else "each for the game given"
    lines = [f"{counted(results, 'result')}, {about}; {counted(errors, 'error record')}"]
    if restricted:
        stated["restricted_results"] = restricted
        lines.append(f"  best only under a restriction, and not shown optimal: {restricted}")
    statements = RESTRICTED_STATEMENTS if restricted else STATEMENTS
    also = titled_lines("Also established, for each:", [statements[name] for name in shared])
    return Finding(stated, ["accepted: " + "\n".join(lines), *also], (*limits, ABOUT_RECORDS))


def _numbered_lines(path: str) -> Iterator[tuple[int, bytes]]:
    """The lines that are not blank. One that is too long is cut, so that `parse` refuses it."""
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
