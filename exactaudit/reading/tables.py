"""Finding the header in a grid of cells, or the first row of data under `--columns`."""

import re
from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import Any

from ..errors import InputError, shown, unknown_key
from .bodies import filled_table, is_numbering, note
from .cells import is_blank, looks_numeric
from .grids import HEAD, Grid, NoHeaderError, Table, is_empty, transposed
from .margins import Row, is_comment, is_setting, statements
from .vocabulary import NAME, SKIP, Vocabulary

_WORDLESS = re.compile(r"[\W_]*\d[\W\d_eE]*").fullmatch


def find_table(
    grid: Grid, words: Vocabulary, columns: list[str | None] | None, targets: Any = ()
) -> Table:
    """Targets may be rows or columns. `targets` are names that must not be taken for settings."""
    if columns is not None:
        return _by_columns(grid, words, columns, targets)
    try:
        return _by_header(grid, words, targets)
    except NoHeaderError as error:
        if sum(1 for _ in islice((row for row in grid.rows if not is_empty(row)), HEAD)) == HEAD:
            raise
        try:
            return _by_header(transposed(grid, words), words, targets)
        except NoHeaderError as other:
            raise max(error, other, key=lambda each: each.found) from None


def _by_header(grid: Grid, words: Vocabulary, targets: Any) -> Table:
    closest: list[str | None] = []
    above: Row = ()
    filled = (index for index, row in enumerate(grid.rows) if not is_empty(row))
    before: list[int] = []
    for index in islice(filled, HEAD):
        row = grid.rows[index]
        for header in (row, _under(above, row, words)):
            roles = [words.role(cell) for cell in header[:1000]]
            if set(roles) >= set(words.values) and not _is_turned(header, roles, words):
                check_roles(header, roles, words, grid.place(index, None))
                start = Table(
                    header, roles + [None] * (len(header) - len(roles)), [], grid.place, {}, {}
                )
                return filled_table(grid, start, words, before, index, targets)
            closest = max(closest, roles, key=lambda each: len(set(each) & set(words.values)))
        above, before = row, [*before, index]
    raise missing_roles(closest, words)


def _is_turned(row: Row, roles: Sequence[str | None], words: Vocabulary) -> bool:
    """A heading with only numbers beside it labels a row, not a column."""
    others = [cell for cell in row[1:] if not is_blank(cell)]
    return roles[0] in words.values and bool(others) and all(map(looks_numeric, others))


def missing_roles(roles: Sequence[str | None], words: Vocabulary) -> NoHeaderError:
    lacking = [role for role in words.values if role not in roles]
    found = len(words.values) - len(lacking)
    cause = f"the header lacks {', '.join(lacking)}" if found else "the table has no usable header"
    hint = f"name the columns in order, as in --columns {','.join((NAME, *words.values))}"
    return NoHeaderError(f"{cause}; {hint}", found)


def _under(above: Row, row: Row, words: Vocabulary) -> Row:
    """A header of two rows, where one cell such as "Defender" spans those to its right."""
    joined, span = [], ""
    for upper, lower in islice(zip_longest(above, row, fillvalue=""), 1000):
        span = upper if isinstance(upper, str) and upper else span
        both = f"{span} {lower}" if isinstance(lower, str) else ""
        joined.append(both if words.role(both) else upper if is_blank(lower) else lower)
    return joined


def check_roles(header: Row, roles: Sequence[str | None], words: Vocabulary, place: str) -> None:
    for index, role in enumerate(roles):
        if role and role != NAME and role in roles[:index]:
            both = f"{shown(header[roles.index(role)])} and {shown(header[index])}"
            raise InputError(f"{place}: duplicate {role}, as {both}; remove one, or give --columns")
        if not role and (meant := words.near_miss(header[index], 0.9)):
            cause = f"{shown(header[index])} looks like a misspelt setting; did you mean {meant!r}?"
            raise InputError(f"{place}: {cause}")


def read_columns(columns: Any, words: Vocabulary) -> list[str | None] | None:
    if columns is None:
        return None
    given = columns.split(",") if isinstance(columns, str) else columns
    if not isinstance(given, list | tuple):
        raise InputError("--columns: must be a list of names")
    roles = [words.role(heading) for heading in given]
    for heading, role in zip(given, roles, strict=True):
        if not role and str(heading).strip() not in ("", "-", "_", SKIP, "None"):
            raise InputError(f"--columns: {unknown_key(heading, (NAME, *words.values, SKIP))}")
    if any(roles.count(role) != 1 for role in words.values):
        raise InputError(f"--columns: must name each of {', '.join(words.values)} once")
    return roles


def _by_columns(grid: Grid, words: Vocabulary, roles: list[str | None], targets: Any) -> Table:
    needed = [roles.index(role) for role in words.values]
    before: list[int] = []
    skipped: list[int] = []
    for index in islice((i for i, row in enumerate(grid.rows) if not is_empty(row)), HEAD):
        row = grid.rows[index]
        numbers = sum(_has_number(row[column]) for column in needed if column < len(row))
        partial = numbers > 1 or (numbers and len(row) > max(needed))
        setting = any(is_setting(each, words) for each in statements(row, words)[:1])
        if numbers == len(needed) or (partial and not setting):
            if skipped:
                what = "this row and those above are" if skipped[1:] else "this row is"
                note(grid.place(skipped[-1], None), f"{what} left out as a title or header")
            if is_numbering(row) and len(needed) > 1:
                note(grid.place(index, None), "read as a target; remove it if it numbers columns")
            start = Table([role or SKIP for role in roles], roles, [], grid.place, {}, {})
            return filled_table(grid, start, words, before, index - 1, targets)
        before.append(index)
        skipped += [index] * (not setting and any(_is_label(cell, words) for cell in row[:1]))
    raise NoHeaderError(f"no row has numbers in the {len(roles)} columns that --columns names")


def _has_number(cell: Any) -> bool:
    """Digits with no word, as in `50 %` or `$3`, make a row one of data, if perhaps a bad one."""
    return looks_numeric(cell) or (isinstance(cell, str) and bool(_WORDLESS(cell)))


def _is_label(cell: Any, words: Vocabulary) -> bool:
    return isinstance(cell, str) and bool(cell) and not is_comment(cell) and not words.role(cell)
