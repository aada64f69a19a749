"""A grid of cells, the table found in it, and turning a grid whose targets are columns."""

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from ..errors import InputError
from ..model.limits import MAX_TARGETS
from .cells import is_blank
from .margins import Row, is_setting, misspelt, statements
from .vocabulary import NAME, Vocabulary

HEAD = 200  # the header is among this many rows that are not empty
Place = Callable[[int, int | None], str]  # from a row and column, both counted from 0
_RULE = re.compile(r"[-=:+_ ]*").fullmatch


class NoHeaderError(InputError):
    def __init__(self, message: str, found: int = 0) -> None:
        super().__init__(message)
        self.found = found


class RaggedError(InputError):
    pass


def position(row: int, column: int | None) -> str:
    return f"row {row + 1}" if column is None else f"row {row + 1}, column {column + 1}"


class Grid(NamedTuple):
    rows: Sequence[Row]
    place: Place = position
    even: bool = False  # whether a short row means that the cells were told apart wrongly
    margin: Sequence[tuple[Row, str]] = ()  # settings that were set aside, each with its place


class Table(NamedTuple):
    header: Row
    roles: list[str | None]
    rows: list[Row]  # one for each target, each as long as the header
    place: Place
    settings: dict[str, Any]
    strays: dict[str, str]  # the places of what look like settings, read or not
    listed: bool = False  # whether it was a list of objects, which holds nothing but targets


def is_empty(row: Row) -> bool:
    return all(is_blank(cell) or (isinstance(cell, str) and _RULE(cell)) for cell in row)


def outermost(count: int) -> list[int]:
    """The indices near the top and the bottom, where settings and totals stand."""
    return sorted({*range(count)[:HEAD], *range(count)[-HEAD:]})


def uneven(found: int, width: int) -> str:
    hint = "a cell is missing" if found < width else "is there a stray separator or decimal comma?"
    return f"{found} cells, where the table has {width}; {hint}"


def transposed(grid: Grid, words: Vocabulary) -> Grid:
    filled = [index for index, row in enumerate(grid.rows) if not is_empty(row)]
    aside = {index for index in filled[:HEAD] if _stands_aside(grid.rows[index], words)}
    kept = [index for index in filled if index not in aside]
    rows = [grid.rows[index] for index in kept]
    width = max(map(len, rows), default=0)
    if width > MAX_TARGETS + 1:
        raise InputError(f"a row is past the limit of {MAX_TARGETS} targets")
    for index, row in enumerate(rows):
        if row and words.role(row[0]) in (NAME, *words.values):
            if grid.even and len(row) != width:
                raise RaggedError(f"{grid.place(kept[index], None)}: {uneven(len(row), width)}")
        elif 1 < len(row) == width - 1 and not is_blank(row[0]) and not words.role(row[0]):
            rows[index] = ["", *row]  # the names, with nothing in the corner

    def place(row: int, column: int | None) -> str:
        return f"column {row + 1}" if column is None else grid.place(kept[column], row)

    margin = [(grid.rows[index], grid.place(index, None)) for index in sorted(aside)]
    return Grid(list(zip_longest(*rows, fillvalue="")), place, margin=margin)


def _stands_aside(row: Row, words: Vocabulary) -> bool:
    """Whether a row is a setting with a value of its own, rather than one for each column."""
    for each in statements(row, words)[:1]:
        alone = bool(each.mark) or len(each.values) == 1
        named = is_setting(each, words) or (not words.role(each.key) and misspelt(each, words))
        return alone and bool(named)
    return False
