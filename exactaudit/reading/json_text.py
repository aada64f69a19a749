"""Strict JSON: numbers stay as they are written, and a repeated key is refused."""

import json
import re
from collections import Counter
from typing import Any

from ..errors import InputError, shown
from ..model.limits import MAX_CELLS, MAX_NESTING, MAX_TARGETS

_TOO_DEEP = f"the JSON is nested past the limit of {MAX_NESTING} levels"
_COMMENTS = re.compile(r"\A(\s*(//|#).*\n)+")
_START = re.compile(r'\s*(\{|\[\s*([\[\]{"]|[-0-9][^\n]*[,\]]|[-0-9.]+\s*\Z|\Z))').match


def looks_like_json(text: str) -> bool:
    """A table's title may begin with a bracket too, as in "[draft] payoffs"."""
    return bool(_START(_uncommented(text[:4096])))


def _uncommented(text: str) -> str:
    """Comment lines above the value become empty ones."""
    return _COMMENTS.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)


def parse_json(text: str) -> Any:
    text = _uncommented(text[:4096]) + text[4096:] if _COMMENTS.match(text[:4096]) else text
    if text.count(",") + text.count("[") + text.count("{") > MAX_CELLS:
        raise InputError(f"the JSON is past the limit of {MAX_CELLS} values")
    for opening, between in (("{", r"\}\s*,\s*(\{)"), ("[", r"\]\s*,\s*(\[)")):
        if text.count(opening) > MAX_TARGETS and len(re.findall(between, text)) >= MAX_TARGETS:
            raise InputError(f"the game is past the limit of {MAX_TARGETS} targets")
    integer = _index_or_text if '"certificate"' in text else str
    try:
        value = json.loads(
            text, parse_int=integer, parse_float=str, parse_constant=str, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        place = f"row {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except _RepeatedKeyError as error:
        raise InputError(_repeated(text, error.args[0])) from None
    _check_depth(value)
    return value


def _index_or_text(digits: str) -> int | str:
    """A certificate tells an index from a rational by its JSON type."""
    return int(digits) if len(digits) < 20 else digits


class _RepeatedKeyError(Exception):
    pass


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise _RepeatedKeyError(Counter(key for key, _ in pairs).most_common(1)[0][0])
    return found


def _repeated(text: str, key: str) -> str:
    """The parser does not say where, so walk the keys once more."""
    seen = [False]
    for token in re.finditer(r'("(?:[^"\\]++|\\.)*+")(\s*:)?|[{}]', text):
        if token[0] in "{}":
            seen = [*seen, False] if token[0] == "{" else seen[:-1]
        elif token[2] and json.loads(token[1]) == key:
            if seen[-1]:
                row = text.count("\n", 0, token.start()) + 1
                column = token.start() - text.rfind("\n", 0, token.start())
                return f"row {row}, column {column}: duplicate key {shown(key)}"
            seen[-1] = True
    return f"duplicate key {shown(key)}"


def _check_depth(value: Any) -> None:
    level = [value] if type(value) in (list, dict) else []
    for _ in range(MAX_NESTING):
        inner = (each.values() if type(each) is dict else each for each in level)
        level = [item for items in inner for item in items if type(item) in (list, dict)]
    if level:
        raise InputError(_TOO_DEEP)
