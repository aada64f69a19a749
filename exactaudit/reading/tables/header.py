"""Finding the header in a grid whose targets are rows or columns."""

from collections.abc import Iterator
from itertools import islice, zip_longest

from ...errors import InputError, shown
from ..cells import Cell, Row, filled, is_blank, is_empty, looks_numeric
from ..grids.grid import HEAD, Grid
from ..request import Request, Roles
from ..units import NO_UNIT
from ..vocabulary import NAME, Vocabulary
from .body import sorted_table
from .headings import Header
from .ledger import Ledger
from .statements import WIDEST
from .table import Table
from .turning import turned


class NoHeaderError(InputError):
    """Another way to cut the text, or another sheet, may still show a header."""

    def __init__(self, grid: Grid, roles: Roles | None = None) -> None:
        super().__init__("the table has no usable header")
        self.grid, self.roles = grid, roles or []
        self.is_turned = False

    def found(self, words: Vocabulary) -> int:
        return len(set(self.roles) & set(words.values))


def by_header(grid: Grid, request: Request) -> Table:
    try:
        return _upright(grid, request)
    except NoHeaderError as error:
        if sum(1 for _ in first_rows(grid)) == HEAD:
            raise
        try:
            return _upright(turned(grid, request.words), request)
        except NoHeaderError as other:
            other.is_turned = True
            raise max(error, other, key=lambda each: each.found(request.words)) from None


def first_rows(grid: Grid) -> Iterator[int]:
    return islice((index for index, row in enumerate(grid.rows) if not is_empty(row)), HEAD)


def _upright(grid: Grid, request: Request) -> Table:
    words, closest = request.words, NoHeaderError(grid)
    before: list[int] = []
    for index in first_rows(grid):
        row = grid.rows[index]
        above = grid.rows[before[-1]] if before else ()
        for headings, spans in ((row, set()), _under(above, row, words)):
            roles = [words.column_role(cell) for cell in headings[:WIDEST]]
            if set(roles) >= set(words.values) and not _labels_a_row(headings, roles, words):
                check_roles(headings, roles, words, grid.place(index, None))
                ledger = Ledger(grid, index)
                ledger.use_rows([index])
                for column in spans:
                    ledger.use_cell(before[-1], column)
                width = max(len(headings), grid.width)
                header = Header(
                    [*headings, *[""] * (width - len(headings))],
                    roles + [None] * (width - len(roles)),
                    [words.meaning(cell)[1] for cell in headings[: len(roles)]]
                    + [NO_UNIT] * (width - len(roles)),
                )
                return sorted_table(ledger, request, header, before, index + 1)
            attempt = NoHeaderError(grid, roles)
            closest = max(closest, attempt, key=lambda each: each.found(words))
        before.append(index)
    raise closest


def _labels_a_row(row: Row, roles: Roles, words: Vocabulary) -> bool:
    """A heading with only numbers beside it belongs to a table whose targets are columns."""
    first = next(column for column, role in enumerate(roles) if role in words.values)
    others = filled(row[first + 1 :])
    is_in_front = first == 0 or (len(words.values) == 1 and not any(roles[:first]))
    return is_in_front and bool(others) and all(map(looks_numeric, others))


def _under(above: Row, row: Row, words: Vocabulary) -> tuple[Row, set[int]]:
    """A header of two rows, where a cell such as "Defender" spans those to its right.

    Also gives the columns of the upper cells that went into it.
    """
    joined: list[Cell] = []
    used, span = set(), None
    for column, (upper, lower) in enumerate(islice(zip_longest(above, row, fillvalue=""), WIDEST)):
        span = column if isinstance(upper, str) and upper else span
        both = f"{above[span]} {lower}" if span is not None and isinstance(lower, str) else ""
        if span is not None and words.role(both):
            joined.append(both.strip())
            used.add(span)
        elif is_blank(lower):
            joined.append(upper)
            used.add(column)
        else:
            joined.append(lower)
    return [*joined, *row[WIDEST:]], used


def check_roles(headings: Row, roles: Roles, words: Vocabulary, place: str) -> None:
    for index, role in enumerate(roles):
        if role and role != NAME and role in roles[:index]:
            both = f"{shown(headings[roles.index(role)])} and {shown(headings[index])}"
            raise InputError(f"{place}: duplicate {role}, as {both}; remove or rename one")
        if not role and index < WIDEST and (meant := words.near_miss(headings[index], 0.9)):
            cause = f"{shown(headings[index])} looks like a misspelt setting"
            raise InputError(f"{place}: {cause}; did you mean {meant!r}?")
