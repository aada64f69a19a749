"""Sorting the rows around a known header into targets, settings, units and remarks."""

import re
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple, cast

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.model import RATES
from ..cells import Cell, Row, filled, is_blank, is_counting, is_empty, label_text, looks_numeric
from ..grids.grid import HEAD, Grid, ragged
from ..notes import option
from ..units import NO_UNIT, Unit, has_scale_word, read_unit
from ..vocabulary import (
    FURTHER_NUMBERS,
    NAME,
    PROBABILITIES,
    REMARKS,
    SKIP,
    WEIGHT,
    Request,
    Roles,
    Vocabulary,
    heads_labels,
    second_table,
    squashed,
)
from .ledger import WIDEST, Ledger, is_comment, is_like_a_setting, take_settings
from .leftovers import is_a_header, text_of
from .table import InputTable


class Header(NamedTuple):
    headings: list[Cell]
    roles: Roles
    units: list[Unit]

    def numeric_columns(self, words: Vocabulary) -> list[int]:
        numeric = (*words.values, *FURTHER_NUMBERS)
        return [column for column, role in enumerate(self.roles) if role in numeric]


def is_index_heading(row: Row, words: Vocabulary, grid: Grid) -> bool:
    """Pandas prints the name of its index on a line of its own."""
    is_label = words.role(row[0]) == NAME or (grid.is_even and heads_labels(row[0]))
    return is_label and not filled(row[1:])


def has_row_labels(grid: Grid, start: int, header: Header, request: Request) -> bool:
    """Whether each row has one cell more than the header, and that is its label."""
    words, roles, width = request.words, header.roles, len(header.roles)
    rows = [row for row in grid.rows[start : start + HEAD] if len(row) >= width]
    rows = [row for row in rows if not is_empty(row) and not is_index_heading(row, words, grid)]
    if not rows or any(len(row) != width + 1 or is_blank(row[0]) for row in rows):
        return False
    if roles[-1] in words.values and all(is_blank(row[-1]) for row in rows):
        return False  # each line ends in a separator
    labels = [label_text(row[0]) for row in rows]
    are_distinct = len(set(labels)) == len(labels)
    if any(map(looks_numeric, labels)):
        if grid.has_quoted_labels and are_distinct and all(map(str.isdecimal, labels)):
            return True
        if request.columns is not None:
            return False  # the user may have missed any one column
        values = [column + 1 for column, role in enumerate(roles) if role in words.values]
        if not all(looks_numeric(row[column]) for row in rows for column in values):
            return False
        if grid.separator in (",", ""):
            return len(rows) > 2 and is_counting(labels)  # else it may be a decimal comma
        are_whole = are_distinct and all(map(str.isdecimal, labels))
        if NAME in roles:
            return are_whole and not any(looks_numeric(row[roles.index(NAME) + 1]) for row in rows)
        return are_whole and (roles[0] in words.values or not grid.loose or is_counting(labels))
    if NAME in roles:  # the rows may have labels besides, which R quotes or takes from the names
        names = [row[roles.index(NAME) + 1] for row in rows]
        return names == labels or (grid.has_quoted_labels and not any(map(looks_numeric, names)))
    if grid.loose and roles[0] not in words.values:  # "Main gate" is one name under one heading
        two_cells = are_distinct and all(looks_numeric(row[1]) for row in rows)
        return two_cells and not heads_labels(header.headings[0])
    return True


_FOOTNOTE = re.compile(r"(?i)(notes?|sources?|name|dtype)\b.*:|table [0-9IVX]+[.:] ").match
MOST_HEADER_ROWS = 4  # below the headings: rules, units, the name of an index
_DIGITS = frozenset("0123456789")


def sorted_table(
    ledger: Ledger, request: Request, header: Header, before: Sequence[int], start: int
) -> InputTable:
    """`before` are the rows above the header, and `start` is the first below it."""
    grid, words = ledger.grid, request.words
    _read_above(ledger, words, header.roles, before)
    if has_row_labels(grid, start, header, request):
        header = Header(["", *header.headings], [None, *header.roles], [NO_UNIT, *header.units])
    sorter = _Sorter(ledger, request, header)
    doubtful = sorter.doubtful_rows(start)
    no_targets = {index for index in doubtful if not sorter.is_target(index, start)}
    body: Sequence[int] = range(start, len(grid.rows))
    while body and body[-1] in no_targets:
        body = body[:-1]
    if body and any(index < body[-1] for index in no_targets):
        body = [index for index in body if index not in no_targets]
    rows = list(map(grid.rows.__getitem__, body))
    units = checked_units(ledger, words, header)
    return InputTable(ledger, request, header.headings, header.roles, units, body, rows)


def _read_above(ledger: Ledger, words: Vocabulary, roles: Roles, before: Sequence[int]) -> None:
    grid = ledger.grid
    for aside in grid.asides:
        if not take_settings(aside.cells, ledger, words, aside.place):
            ledger.left_out.append(aside)
    for index in before:
        row, place = grid.rows[index], grid.place(index, None)
        if take_settings(row, ledger, words, place):
            ledger.use_rows([index])
        elif _has_payoffs(row, roles, words) and not grid.is_frame:
            cause = "has payoffs, but stands before the headings; move it after them, or remove it"
            raise InputError(f"{place} {cause}")


class _Sorter:
    def __init__(self, ledger: Ledger, request: Request, header: Header) -> None:
        self.ledger, self.grid, self.words = ledger, ledger.grid, request.words
        self.targets, self.header = request.targets, header
        self.needed = [header.roles.index(role) for role in self.words.values]
        self._others = 0  # how many rows were no targets
        self._last_empty = -2  # the latest empty row with nothing but remarks and settings after it

    def doubtful_rows(self, start: int) -> list[int]:
        """All but those that are plainly targets, which a large table consists of."""
        rows = cast("Sequence[Sequence[str]]", self.grid.rows[start:])  # if it has a separator
        width = len(self.header.roles)
        if len(self.needed) == 1 or not self.grid.separator:
            return list(range(start, start + len(rows)))
        values, first = itemgetter(*self.needed), self.needed[0]
        return [
            index
            for index, row in enumerate(rows, start)
            if len(row) != width
            or index < start + MOST_HEADER_ROWS
            or row[first][-1:] not in _DIGITS
            or row[0][:1] in ("#", "/")
            or "" in values(row)
        ]

    def is_target(self, index: int, start: int) -> bool:
        """For rows in rising order. Settings and units are entered in the ledger."""
        row, is_first = self.grid.rows[index], index - start == self._others
        is_apart = self._last_empty == index - 1
        if is_empty(row):
            self._last_empty = index
        elif (
            self._is_a_second_header(index, is_first)
            or (is_first and self._belongs_to_the_header(index))
            or self._is_no_target(index, is_apart and not is_first)
        ):
            self._last_empty = index if is_apart else self._last_empty
        else:
            width = len(self.header.roles)
            if len(row) != width and (self.grid.is_even or filled(row[width:])):
                raise ragged(self.grid.place(index, None), len(row), width, index)
            return True
        self._others += 1
        return False

    def _belongs_to_the_header(self, index: int) -> bool:
        row = self.grid.rows[index]
        has_a_corner = is_blank(self.header.headings[0])
        if is_index_heading(row, self.words, self.grid):
            if has_a_corner:
                self.header.headings[0] = row[0]
                self.ledger.use_rows([index])
            return True
        is_a_word = re.fullmatch(r"[^\W\d]+", label_text(row[0])) and not filled(row[1:])
        if has_a_corner and self.grid.is_even and is_a_word:
            return True  # most likely that too, but it is left to a note
        return self._gives_units(index)

    def _gives_units(self, index: int) -> bool:
        """Whether the row gives the units of the columns. They are then entered."""
        row, units = self.grid.rows[index], self.header.units
        stated = {
            column: read_unit(str(row[column])[:80].strip("()[]"))
            for column in self.header.numeric_columns(self.words)
            if column < len(row) and not is_blank(row[column])
        }
        deciding = [column for column in self.needed if column in stated]
        if not deciding or any(_is_a_number(row[column]) for column in deciding):
            return False
        if any(stated[column].unknown or stated[column] == NO_UNIT for column in deciding):
            return False
        is_named = not is_blank(row[0]) and (0 not in stated or bool(stated[0].unknown))
        if is_named and not re.match("(?i)unit|scale|curr", str(row[0])):
            return False  # a target whose numbers are missing
        for column, unit in stated.items():
            headed = units[column]
            if unit.scale != 1 and headed.scale not in (1, unit.scale):
                place = self.grid.place(index, column)
                raise InputError(f"{place}: its heading states another scale")
            scale = unit.scale if unit.scale != 1 else headed.scale
            currency, unknown = unit.currency or headed.currency, unit.unknown or headed.unknown
            units[column] = Unit(scale, currency, unknown)
            if not unit.unknown:
                self.ledger.use_cell(index, column)
        return True

    def _is_no_target(self, index: int, is_apart: bool) -> bool:
        row, roles, needed = self.grid.rows[index], self.header.roles, self.needed
        is_complete = len(row) > max(needed) and not any(is_blank(row[i]) for i in needed)
        if is_complete and len(needed) > 1:
            if squashed(row[0]) in REMARKS and not any(map(looks_numeric, row)):
                return True
            if is_comment(row[0]):
                cause = "may be a comment or a target; remove the row, or the mark before it"
                raise InputError(f"{self.grid.place(index, None)}: {shown(row[0])} {cause}")
            return False
        columns: Sequence[int] = range(len(row))
        if is_complete and NAME in roles[: len(row)] and not is_blank(row[roles.index(NAME)]):
            columns = [roles.index(NAME), needed[0]]
        cells = [row[column] for column in columns]
        label = filled(cells)[0]
        has_a_number = is_complete and looks_numeric(row[needed[0]])
        others = [label, *(cell for i, cell in enumerate(row) if has_a_number and i not in needed)]
        if looks_numeric(label) or any(label_text(cell) in self.targets for cell in others):
            return False
        place = self.grid.place(index, None)
        if take_settings(cells, self.ledger, self.words, place):
            for column in columns:
                self.ledger.use_cell(index, column)
            return True
        return not is_complete and (_is_remark(row, is_apart) or is_like_a_setting(row, self.words))

    def _is_a_second_header(self, index: int, is_first: bool) -> bool:
        """Refused, unless it repeats the first and no target precedes it, or the user skips it."""
        row, words = self.grid.rows[index], self.words
        first = row[self.needed[0]] if self.needed[0] < len(row) else 0
        if not is_blank(first) and looks_numeric(first):
            return False
        repeats = filled(row) == filled(self.header.headings)
        if repeats and (is_first or words.is_skipped("header")):
            self.ledger.use_rows([index])
            return True
        if not repeats and not is_a_header(row, words):
            return False
        place, cause = self.grid.place(index, None), f"{shown(text_of(row))} is a second header"
        if not words.is_for_a_game:
            raise InputError(f"{place}: {cause}; remove it")
        remedy = f"give {option(SKIP, 'header')}" if repeats else "join the two tables"
        raise second_table(place, cause, f"if the rows below it are further targets, {remedy}")


def _is_remark(row: Row, is_apart: bool) -> bool:
    """A lone name is a target without its payoffs, so a remark must look like one."""
    first, *others = filled(row)
    if not isinstance(first, str) or looks_numeric(first):
        return False
    if is_comment(first) or _FOOTNOTE(first):
        return sum(map(looks_numeric, others)) < 2
    return is_apart and not others and len(first.split()) > 2


def is_numbering(row: Row) -> bool:
    cells = [cell for cell in filled(row[:WIDEST]) if isinstance(cell, str | int)]
    return len(cells) > 1 and is_counting(cells)


def _has_payoffs(row: Row, roles: Roles, words: Vocabulary) -> bool:
    """Sorting a sheet can put targets above its header. Columns numbered 0, 1, … are no target."""
    cells = [cell for cell, role in zip(row, roles, strict=False) if role in words.values]
    return len(cells) > 1 and all(map(looks_numeric, cells)) and not is_numbering(row)


def _is_a_number(cell: Cell) -> bool:
    return looks_numeric(cell) and not re.fullmatch(r"\W000", str(cell))  # $000 is a unit


def checked_units(ledger: Ledger, words: Vocabulary, header: Header) -> list[Unit]:
    """A scale is applied, and said to be; one that is not understood is refused."""
    units = list(header.units)
    scaled: dict[mpq, list[str]] = {}
    unknown = []
    for column, (heading, role, unit) in enumerate(zip(*header, strict=True)):
        if role not in (*words.values, *FURTHER_NUMBERS) or not isinstance(heading, str):
            continue
        place = ledger.grid.place(ledger.header_row, column)
        if role in (PROBABILITIES, WEIGHT, *RATES) and heading.startswith("%"):
            unit = units[column] = Unit(mpq(1, 100))
        if re.match(r"\$?[-\u2212\u2013]\w", heading) or re.search(
            r"(?i)negat|\blog", unit.unknown
        ):
            cause = "seems to hold other numbers than the payoffs themselves; write those"
            raise InputError(f"{place}: {shown(heading)} {cause}")
        if has_scale_word(unit.unknown):
            remedy = "write it as (thousands), (millions) or (%), or write the numbers out"
            raise InputError(f"{place}: the scale {shown(unit.unknown)} is not known; {remedy}")
        if unit.scale != 1:
            scaled.setdefault(unit.scale, []).append(shown(heading))
        if unit.unknown and role in words.values and words.role(unit.unknown) != role:
            unknown.append(shown(heading))
    for scale, headings in scaled.items():
        ledger.notes.append(f"the numbers under {', '.join(headings)} are in units of {scale}")
    if unknown:
        ledger.notes.append(f"the brackets in {', '.join(unknown)} do not change the numbers")
    return units
