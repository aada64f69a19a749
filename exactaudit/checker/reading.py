"""Strict reading of JSON values (2.1). Each reader returns the right type or raises."""

import json
import re
from collections.abc import Callable, Sequence
from typing import cast

from gmpy2 import mpq, mpz

from . import limits
from .errors import MalformedError, expect, shown

Fields = dict[str, object]
NUMBER = re.compile(r"-?[0-9]+(?:/0*[1-9][0-9]*|\.[0-9]+)?")  # an exponent makes short text huge


def parse(data: bytes | str) -> object:
    limits.at_most(len(data), limits.MAX_BYTES, "result", "bytes")
    try:
        text = data.decode(json.detect_encoding(data)) if isinstance(data, bytes) else data
    except ValueError as error:
        raise MalformedError("result", f"not readable as JSON: {error}") from None
    if len(text) > limits.MAX_VALUES:
        limits.at_most(sum(map(text.count, ",[{")), limits.MAX_VALUES, "result", "values")
    try:
        return json.loads(text, object_pairs_hook=_without_repeated_key)
    except (ValueError, RecursionError) as error:
        raise MalformedError("result", f"not readable as JSON: {error}") from None


def _without_repeated_key(pairs: list[tuple[str, object]]) -> Fields:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError("an object has the same key twice")
    return found


def mapping(value: object, place: str) -> Fields:
    if not isinstance(value, dict):
        raise MalformedError(place, "must be an object")
    return value


def fields(value: object, place: str, required: str, optional: str = "") -> Fields:
    """An object with just the named keys: a statement we do not know is one we cannot check."""
    found, needed = mapping(value, place), set(required.split())
    if found.keys() == needed:
        return found
    if missing := needed - found.keys():
        raise MalformedError(place, f"lacks {sorted(missing)}")
    if unknown := found.keys() - needed - set(optional.split()):
        raise MalformedError(place, f"has the unknown key {min(map(shown, unknown))}")
    return found


def sequence(value: object, place: str, least: int = 0) -> list[object]:
    if not isinstance(value, list):
        raise MalformedError(place, "must be a list")
    if len(value) < least:
        raise MalformedError(place, f"must be a list of {least} or more items")
    return value


def records(value: object, place: str, required: str, optional: str = "") -> list[Fields]:
    """A list of objects, each as `fields` wants it."""
    items = sequence(value, place)
    good_keys = None
    for position, item in enumerate(items):
        if not isinstance(item, dict) or item.keys() != good_keys:
            good_keys = fields(item, f"{place}[{position}]", required, optional).keys()
    return cast(list[Fields], items)


def two(value: object, place: str) -> tuple[object, object]:
    if not isinstance(value, list) or len(value) != 2:
        raise MalformedError(place, "must be a list of 2 items")
    return value[0], value[1]


def integer(value: object, place: str, least: int, most: int) -> int:
    if type(value) is not int or not least <= value <= most:
        raise MalformedError(place, f"must be an integer from {least} to {most}")
    return value


def index(value: object, place: str, size: int) -> int:
    """A position, counted from 0, in a list of this size."""
    if type(value) is not int or not 0 <= value < size:
        raise MalformedError(place, f"must be an index, from 0, into a list of {size}")
    return value


def distinct_indices(value: object, place: str, size: int, least: int = 0) -> list[int]:
    found = [index(item, place, size) for item in sequence(value, place, least)]
    expect(len(set(found)) == len(found), place, "has an index twice")
    return found


def by_index(value: object, place: str, size: int) -> dict[int, object]:
    """A list of pairs, each of an index and what belongs to it."""
    pairs = [two(item, place) for item in sequence(value, place)]
    found = {index(position, place, size): item for position, item in pairs}
    expect(len(found) == len(pairs), place, "has an index twice")
    return found


def rational(value: object, place: str) -> mpq:
    """A rational, which a file must give as text: Python takes JSON's 1, 1.0 and true as equal."""
    if isinstance(value, mpq):
        return value
    if not isinstance(value, str) or not NUMBER.fullmatch(value):
        raise MalformedError(place, f"{shown(value)} is not text like '-2/7' or '0.25'")
    limits.at_most(len(value), limits.MAX_CHARACTERS, place, "characters")
    return mpq(value)


def rationals(values: Sequence[object], place: Callable[[int], str]) -> list[mpq]:
    """`rational` for each value. A faultless column is read at once, without naming each place."""
    kinds = set(map(type, values))
    if kinds == {mpq}:
        return list(cast(Sequence[mpq], values))
    if kinds == {str}:
        texts = cast(Sequence[str], values)
        if max(map(len, texts)) <= limits.MAX_CHARACTERS and all(map(NUMBER.fullmatch, texts)):
            return list(map(mpq, texts))
    return [rational(value, place(position)) for position, value in enumerate(values)]


def not_negative(value: object, place: str) -> mpq:
    number = rational(value, place)
    expect(number >= 0, place, "must not be negative")
    return number


def pair(value: object, place: str) -> tuple[mpq, mpq]:
    first, second = two(value, place)
    return rational(first, place), rational(second, place)


def polynomial(value: object, place: str) -> list[mpz]:
    items = sequence(value, place, 2)
    limits.at_most(len(items) - 1, limits.MAX_DEGREE, place, "for the degree")
    found = [rational(item, place) for item in items]
    expect(all(c.denominator == 1 for c in found), place, "must have integer coefficients")
    expect(found[-1], place, "must have a leading coefficient other than zero")
    return [c.numerator for c in found]
