"""JSON, and what games, claims and results share as documents: keys, remarks, saved formats.

Numbers stay as they are written, and a repeated key is refused. Nothing here loads FLINT.
"""

import json
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import chain

from ..checker.limits import MAX_BYTES
from ..checker.reading import parse
from ..errors import InputError, shown, unknown_key
from ..model.limits import MAX_CELLS, MAX_NESTING, MAX_TARGETS
from ..results.checking import malformed_as_bad_input
from .notes import Notes
from .sources import is_file, naming, read_bytes
from .units import Unit, states_a_scale
from .vocabulary import NAME, REMARKS, Vocabulary, squashed

_TOO_DEEP = f"the JSON is nested past the limit of {MAX_NESTING} levels"
_COMMENTS = re.compile(r"(?:\s*+(?://|#).*+\n)*+")  # lines above the value
_START = re.compile(r'\s*(\{|\[\s*([\[\]{"]|[-0-9][^\n]*[,\]]|[-0-9.]+\s*(,|\Z)|\Z))').match
_SPACE = re.compile(r"\s*")


def _past(skipped: re.Pattern[str], text: str, start: int = 0) -> int:
    found = skipped.match(text, start)
    return found.end() if found else start


def looks_like_json(text: str) -> bool:
    """A table's title may begin with a bracket too, as in "[draft] payoffs"."""
    start = _past(_COMMENTS, text[:4096])
    return bool(_START(text[start : start + 4096]))


def parse_json(text: str, words: Vocabulary, notes: Notes) -> object:
    """Several objects, one after the other, are read as their list: pandas' JSON Lines."""
    _check_size(text)
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)
    if '"certificate"' in text:  # the checker tells an index, a rational and a float by their types
        decoder = json.JSONDecoder(parse_int=_index, parse_float=_decimal, parse_constant=float)
    start = end = _past(_COMMENTS, text[:4096])
    values: list[object] = []
    try:
        while not values or end < len(text):
            end = _past(_SPACE, text, end)
            if values and not (isinstance(values[-1], dict) and text[end] == "{"):
                raise json.JSONDecodeError("Extra data", text, end)
            value, end = decoder.raw_decode(text, end)
            values.append(value)
            end = _past(_SPACE, text, end)
    except json.JSONDecodeError as error:
        place = f"row {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    # A repeated key leaves fewer keys than the text has colons. Only then is the text searched.
    keys = _count_keys(values)
    if keys != text.count(":") and keys != re.subn(r'"\s*:', "", text)[1]:
        _refuse_repeated_key(text, start)
    if start:
        for role, key in words.mentions(text[:start]):
            raise InputError(f"a comment states {shown(key)}; give {role} as a key, or remove it")
        notes.append(f"the comment above the JSON is left out: {shown(text[:start].strip(), 60)}")
    return values if len(values) > 1 else values[0]


def _check_size(text: str) -> None:
    if len(text) < 3 * MAX_TARGETS:
        return
    if len(text) > MAX_CELLS and sum(map(text.count, ",[{")) > MAX_CELLS:
        raise InputError(f"the JSON is past the limit of {MAX_CELLS} values")
    if text.count("{") <= MAX_TARGETS or re.search('"(auditors|attackers|format)"', text):
        return  # not all objects in a list are then targets
    if len(re.findall(r"\}\s*+,?\s*+(\{)", text)) >= MAX_TARGETS:
        raise InputError(f"the game is past the limit of {MAX_TARGETS} targets")


def _index(digits: str) -> int | Decimal:
    return int(digits) if len(digits) < 20 else Decimal(digits)


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except ArithmeticError:
        raise InputError(f"{shown(text)}: the exponent is past the limit") from None


def _count_keys(level: list[object]) -> int:
    """Those of all objects at any depth, which is checked on the way."""
    keys = 0
    for _ in range(MAX_NESTING):
        objects = [each for each in level if type(each) is dict]
        lists = [each for each in level if type(each) is list]
        keys += sum(map(len, objects))
        level = [*chain.from_iterable(map(dict.values, objects)), *chain.from_iterable(lists)]
        if {dict, list}.isdisjoint(map(type, level)):
            return keys
    raise InputError(_TOO_DEEP)


def _refuse_repeated_key(text: str, start: int) -> None:
    seen: list[set[str]] = []
    for token in re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*:)?|[{}]').finditer(text, start):
        if token[0] == "{":
            seen.append(set())
        elif token[0] == "}":
            seen.pop()
        elif token[2]:
            key = json.loads(token[1])
            if key in seen[-1]:
                row = text.count("\n", 0, token.start()) + 1
                column = token.start() - text.rfind("\n", 0, token.start())
                raise InputError(f"row {row}, column {column}: duplicate key {shown(key)}")
            seen[-1].add(key)


RESULTS = tuple(f"exactaudit-result/{number}" for number in (1, 2, 3, 4))
POLICIES = ("exactaudit-policy/1", "exactaudit-policy/2")

Document = Mapping[object, object]
Entry = tuple[
    object, object, Unit
]  # a key as it is written, its value, and the unit that it states


def saved_format(document: Document) -> str | None:
    """That of a result or a policy; None for any other document."""
    if "format" not in document:
        return None
    for known in (*RESULTS, *POLICIES):
        if document["format"] == known:
            return known
    cause = f"{shown(document['format'])} is not one that this release reads"
    raise InputError(f"format: {cause}; a newer format needs a newer exactaudit")


def is_record(document: Document) -> bool:
    return document.keys() - {"notes"} == {"source", "key", "result"}


def out_of_its_record(document: Document) -> Document:
    """The result that a record of `batch` holds, or else the document itself."""
    result = document.get("result")
    return result if is_record(document) and isinstance(result, Mapping) else document


def keyed(
    document: Document, words: Vocabulary, known: Sequence[str], notes: Notes
) -> dict[str, Entry]:
    """The entries by their proper keys. An unknown one is refused: it may be a misspelling."""
    found: dict[str, Entry] = {}
    for key, value in document.items():
        proper, unit = words.key_meaning(key, known)
        if proper in found:
            raise InputError(f"duplicate key {shown(key)}")
        if proper is not None and proper in known:
            found[proper] = key, value, unit
        elif words.is_skipped(key):
            notes.append(f"the key {shown(key)} is left out")
        elif proper != NAME and squashed(key) not in REMARKS:
            raise InputError(unknown_key(key, known))
        elif isinstance(value, Mapping) and (inner := next(filter(words.setting, value), None)):
            cause = f"looks like a setting, but stands among the remarks under {shown(key)}"
            raise InputError(f"{shown(inner)} {cause}; move it out, or rename it")
        elif isinstance(value, str) and _may_state_a_scale(value) and states_a_scale(value):
            notes.append(f"{shown(key)} speaks of a scale, but the numbers are read as written")
    return found


def _may_state_a_scale(text: str) -> bool:
    """Spares the catalogue's descriptions the long pattern, which is slow to compile."""
    signs = ("thousand", "illion", "hundred", "cent", "%", "00", "10^", "scale", "$")
    return any(sign in text.lower() for sign in signs)


def read_result(source: object) -> object:
    """The result itself, also if it lies inside a record of `batch`."""
    document = _parsed(source)
    if not isinstance(document, dict):
        return document
    if document.keys().isdisjoint(("format", "key")):
        raise InputError("this is no result: it has no key 'format'; solve --json writes one")
    return document["result"] if is_record(document) else document


def _parsed(source: object) -> object:
    if isinstance(source, Mapping):
        return dict(source)
    if not is_file(source):
        raise InputError(f"a result is a path, an open file or parsed JSON, not {shown(source)}")
    with naming(source), malformed_as_bad_input():
        return parse(read_bytes(source, MAX_BYTES))


def unboxed(value: object) -> object:
    """R has only vectors, so jsonlite writes [0.5] for one number."""
    return value[0] if isinstance(value, list) and len(value) == 1 else value
