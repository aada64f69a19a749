"""Finding the first row of data, when the user names the columns in the place of a header."""

import re

from ...errors import InputError, shown
from ..cells import Cell, Row, filled, is_blank, is_counting, label_text, looks_numeric
from ..grids.grid import HEAD, Grid
from ..request import Request, Roles
from ..units import CURRENCY_CODES, NO_UNIT, Unit, has_scale_word, split_unit, states_a_scale
from ..vocabulary import LONGEST_HEADING, SKIP, Vocabulary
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
        is_data = _holds_data(row, needed, grid, words) and not _is_pandas_header(
            row, needed, roles
        )
        if is_data and grid.is_frame and index == 0 and _are_positions(row[1:]):
            is_data = False
        elif is_data and grid.is_frame and index == 0:
            cause = "the columns are labelled with numbers, which may be a first row of data"
            raise InputError(f"{cause}; read the file with header=None, or rename the columns")
        if not is_data:
            before.append(index)
            continue
        ledger, header = Ledger(grid, index), Header(headings, roles, [NO_UNIT] * len(roles))
        if is_numbering(row) and len(needed) > 1:
            advice = "remove it if it numbers the columns"
            ledger.notes.append(f"{grid.place(index, None)} is read as a target; {advice}")
        if before and _is_a_header(grid.rows[before[-1]], needed, words):
            _replace_header(ledger, before.pop(), header, needed)
        return sorted_table(ledger, request, header, before, index)
    raise NoHeaderError(grid)


def _are_positions(labels: Row) -> bool:
    texts = list(map(label_text, labels))
    return all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts)


def _is_a_header(row: Row, needed: list[int], words: Vocabulary) -> bool:
    is_complete = len(row) > max(needed) and not any(is_blank(row[column]) for column in needed)
    if not is_complete or _is_a_setting(row, words):
        return False
    texts = list(map(label_text, row[:HEAD]))
    parts = [split_unit(text[:LONGEST_HEADING]) for text in texts]
    # Where its scale is not that of a heading, it is a title that was cut at its spaces.
    has_headed_unit = any(rest.strip() and unit != NO_UNIT for rest, unit in parts)
    return has_headed_unit or not states_a_scale(" ".join(texts))


def _replace_header(ledger: Ledger, index: int, header: Header, needed: list[int]) -> None:
    """The user's names take its place, but the units that it states still hold."""
    grid, row, width = ledger.grid, ledger.grid.rows[index], len(header.roles)
    if grid.is_even and len(row) == width - 1 and 0 not in needed:
        row = ["", *row]  # spaces do not show the empty corner
    is_in_line = (
        len(row) == width or bool(grid.width) or (len(row) > width and not filled(row[width:]))
    )
    if not is_in_line and any(
        split_unit(label_text(c)[:LONGEST_HEADING])[1].scale != 1 for c in row[:HEAD]
    ):
        cause = "states a scale, but it is not clear for which column"
        raise InputError(f"{grid.place(index, None)} {cause}; give each column one heading")
    for column in needed:
        text, unit = split_unit(label_text(row[column])[:LONGEST_HEADING])
        if unit != NO_UNIT or has_scale_word(text):
            header.headings[column] = label_text(row[column])
            header.units[column] = unit if unit != NO_UNIT else Unit(unknown=text)
    ledger.header_row = index
    ledger.use_rows([index])
    if not is_counting(filled(row[ledger.grid.is_frame :])):
        text = shown(" ".join(map(label_text, filled(row))), 60)
        ledger.notes.append(f"{ledger.grid.place(index, None)} is left out as a header: {text}")


def _is_pandas_header(row: Row, needed: list[int], roles: Roles) -> bool:
    """`,0,1,2,3` stands above an index."""
    fits = 0 not in needed and len(row) == len(roles) and is_blank(row[0])
    return fits and label_text(row[1]) == "0" and is_counting(row[1:])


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
