"""Finding the first row of data, when the user names the columns in the place of a header."""

import re

from ..cells import Cell, Row, filled, is_blank, is_counting, looks_numeric
from ..grids.grid import Grid
from ..request import Request, Roles
from ..units import CURRENCY_CODES, NO_UNIT, split_unit
from ..vocabulary import SKIP, Vocabulary
from .body import is_numbering, sorted_table
from .header import NoHeaderError, first_rows
from .headings import Header
from .ledger import Ledger
from .statements import statements
from .table import Table


def by_columns(grid: Grid, request: Request) -> Table:
    words, roles = request.words, list(request.columns or ())
    headings: list[Cell] = [role or SKIP for role in roles]
    if grid.is_frame and len(grid.rows[0]) == len(roles) + 1:  # the user did not count the index
        roles, headings = [None, *roles], [grid.rows[0][0], *headings]
    needed = [roles.index(role) for role in words.values]
    before: list[int] = []
    for index in first_rows(grid):
        row = grid.rows[index]
        is_header = (grid.is_frame and not index) or (
            is_blank(row[0]) and _is_pandas_header(row, needed, roles)
        )
        if is_header or not _holds_data(row, needed, grid, words):
            before.append(index)
            continue
        ledger = Ledger(grid, index)
        if is_numbering(row) and len(needed) > 1:
            advice = "remove it if it numbers the columns"
            ledger.notes.append(f"{grid.place(index, None)} is read as a target; {advice}")
        units = [NO_UNIT] * len(roles)
        above = grid.rows[before[-1]] if before else ()
        if (
            len(filled(above)) >= len(needed)
            and len(roles) <= len(above)
            and not _is_a_setting(above, words)
        ):
            for column in needed:  # the header that the user's names replace may state units
                units[column] = split_unit(str(above[column])[:80])[1]
                if units[column] != NO_UNIT:
                    headings[column] = above[column]
                    ledger.use_cell(before[-1], column)
        if grid.is_frame and is_counting(grid.rows[0][1:]):
            ledger.use_rows([0])
        return sorted_table(ledger, request, Header(headings, roles, units), before, index)
    raise NoHeaderError(grid)


def _is_pandas_header(row: Row, needed: list[int], roles: Roles) -> bool:
    """`,0,1,2,3` stands above an index."""
    return (
        0 not in needed and len(row) == len(roles) and str(row[1]) == "0" and is_counting(row[1:])
    )


def _is_a_setting(row: Row, words: Vocabulary) -> bool:
    return any(words.setting(each.key) for each in statements(row, words)[:1])


def _holds_data(row: Row, needed: list[int], grid: Grid, words: Vocabulary) -> bool:
    """A first row with a hole must not pass for a title."""
    numbers = sum(_has_number(row[column]) for column in needed if column < len(row))
    in_part = numbers > 1 or (numbers > 0 and max(len(row), grid.width) > max(needed))
    return numbers == len(needed) or (in_part and not _is_a_setting(row, words))


def _has_number(cell: Cell) -> bool:
    """Digits with no word, as in `50 %`, make a row one of data, if perhaps a bad one."""
    if looks_numeric(cell) or not isinstance(cell, str):
        return looks_numeric(cell)
    wordless = rf"(?:{CURRENCY_CODES})?[\W_]*+\d[\W\d_eE]*(?:{CURRENCY_CODES})?"
    return bool(re.fullmatch(wordless, cell))
