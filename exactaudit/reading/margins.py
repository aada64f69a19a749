"""What stands around a table. Nothing there that looks like a setting is passed over in silence."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..errors import InputError, shown
from .cells import is_blank, looks_numeric
from .vocabulary import Vocabulary

Row = Sequence[Any]
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_INLINE = re.compile(
    r"[-*#/\s]*([A-Za-z][\w -]{0,30}?)\s*([:=,;]|\s(?=[-+.0-9]))\s*(\S.*)"
).fullmatch
_BETWEEN_SETTINGS = re.compile(r"[,;]\s*(?=[A-Za-z][\w -]{0,30}[:=])")
_COMMENT = re.compile(r"#(?![0-9])|//").match
_NOTE = re.compile(r"(notes?|sources?)\b.*:", re.IGNORECASE).match
LONGEST = 300_000  # characters of a setting


class Statement(NamedTuple):
    key: str
    values: list[Any]
    mark: str = ""  # what parts the key from the first value, if they share a cell


def is_value(cell: Any) -> bool:
    return looks_numeric(cell) or (isinstance(cell, str) and cell.lower() in TRUTHS)


def is_comment(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_COMMENT(cell))


def is_remark(row: Row, apart: bool) -> bool:
    """A lone name is a target without its payoffs, so a remark must look like one."""
    first, *others = (cell for cell in row if not is_blank(cell))
    if not isinstance(first, str) or looks_numeric(first):
        return False
    if is_comment(first) or _NOTE(first):
        return sum(map(looks_numeric, others)) < 2
    return apart and not others and len(first.split()) > 2


def _opening(cell: Any, words: Vocabulary) -> Statement | None:
    if not isinstance(cell, str) or looks_numeric(cell):
        return None
    if words.role(cell) not in words.settings and (match := _INLINE(cell[:LONGEST])):
        return Statement(match[1], [match[3]], match[2])
    return Statement(cell, [])


def statements(row: Row, words: Vocabulary) -> list[Statement]:
    """Those of a row such as `cost,1/10` or `# cost = 1/10, resources = 2`."""
    cells: list[Any] = []
    for cell in row[:1000]:
        text = isinstance(cell, str)
        cells += _BETWEEN_SETTINGS.split(cell) if text and len(cell) < LONGEST else [cell]
    found: list[Statement] = []
    for cell in cells:
        if is_blank(cell) or (isinstance(cell, str) and cell in ("=", ":")):
            continue
        opening = _opening(cell, words)
        if opening and (not found or words.role(opening.key) in words.settings):
            found.append(opening)
        elif found:
            found[-1].values.append(cell)
        else:
            break
    return [each for each in found if each.values]


def is_setting(statement: Statement, words: Vocabulary) -> bool:
    return words.role(statement.key) in words.settings


def misspelt(statement: Statement, words: Vocabulary) -> str | None:
    valued = len(statement.values) == 1 and is_value(statement.values[0])
    return words.near_miss(statement.key, 0.62) if valued else None


def take_settings(
    row: Row, settings: dict[str, Any], words: Vocabulary, place: str, sure: bool = False
) -> bool:
    """With `sure`, the row could be a target, and only a setting's very name takes it."""
    found = statements(row, words)
    if not found or not is_setting(found[0], words):
        if found and not sure and (meant := misspelt(found[0], words)):
            cause = f"unknown setting {shown(found[0].key)}; did you mean {meant!r}?"
            raise InputError(f"{place}: {cause}")
        return False
    for each in found:
        role = str(words.role(each.key))
        if role in settings:
            raise InputError(f"{place}: duplicate setting {role}")
        settings[role] = _value(each, place)
    return True


def _value(statement: Statement, place: str) -> Any:
    key, values, mark = statement
    text = ",".join(value if isinstance(value, str) else "?" for value in values)
    if text.startswith("[") and text.endswith("]"):
        return [term.strip(" \"'") for term in text[1:-1].split(",")]
    if mark and len(values) == 2 and re.fullmatch(r"[-+]?[0-9]+,[0-9]+", text):
        readings = f"write {text.replace(',', '.')} for a number, or [{text}] for a list"
        raise InputError(f"{place}: {shown(text)} is ambiguous; {readings}")
    if mark.isspace() and re.fullmatch(r"(19|20)[0-9]{2}", text):
        cause = f"may be a title or a setting; reword it, or write {key} = {text}"
        raise InputError(f"{place}: {shown(f'{key} {text}')} {cause}")
    return values if len(values) > 1 else values[0]


def stray_settings(row: Row, below: Row, words: Vocabulary) -> Iterator[tuple[str, int]]:
    """Each setting, with its column, that has a value in its own cell, beside it or below it."""
    for column, cell in enumerate(row[:1000]):
        opening = _opening(cell, words)
        if opening and is_setting(opening, words):
            stated = opening.values if opening.mark == "=" else ()
            near = [*stated, *row[column + 1 : column + 2], *below[column : column + 1]]
            if any(map(is_value, stated if opening.mark else near)):
                yield str(words.role(opening.key)), column
