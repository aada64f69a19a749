"""Finding the header of a grid, or else where the numbers begin that the user has named.

A grid whose targets are columns is turned first.
"""

import re
from collections.abc import Iterator
from itertools import islice, zip_longest
from typing import NamedTuple

from ...errors import InputError, shown
from ...model.limits import MAX_TARGETS
from ..cells import (
    CURRENCY_IN_CELLS,
    Cell,
    Row,
    filled,
    is_blank,
    is_counting,
    is_empty,
    label_text,
    looks_numeric,
)
from ..grids.grid import HEAD, Aside, Grid, check_cells, check_rows, ragged
from ..units import NO_UNIT, Unit, has_scale_word, split_unit, states_a_scale
from ..vocabulary import (
    FURTHER_ROLES,
    LONGEST_HEADING,
    NAME,
    PROBABILITIES,
    SKIP,
    Request,
    Roles,
    Vocabulary,
    second_table,
    skip_advice,
)
from .body import Header, is_numbering, sorted_table
from .ledger import WIDEST, Ledger, is_like_a_setting, statements
from .table import InputTable


class Miss(NamedTuple):
    """A grid without a header. Another way to cut the text, or another sheet, may show one."""

    grid: Grid
    found: frozenset[str] = frozenset()  # the roles that its likeliest row does have


def by_header(grid: Grid, request: Request) -> InputTable | Miss:
    upright = _upright(grid, request)
    if isinstance(upright, InputTable) or sum(1 for _ in first_rows(grid)) == HEAD:
        return upright
    other = _upright(turned(grid, request.words), request)
    return (
        other if isinstance(other, InputTable) or len(other.found) > len(upright.found) else upright
    )


def first_rows(grid: Grid) -> Iterator[int]:
    return islice((index for index, row in enumerate(grid.rows) if not is_empty(row)), HEAD)


def _upright(grid: Grid, request: Request) -> InputTable | Miss:
    words, closest = request.words, Miss(grid)
    before: list[int] = []
    for index in first_rows(grid):
        row = grid.rows[index]
        above = grid.rows[before[-1]] if before else ()
        headers = [(row, set[int]()), _under(above, row, words)]
        if _completes(above, row, words):
            headers.reverse()
        for headings, spans in headers:
            roles = words.roles(headings[:WIDEST])
            if set(roles) >= set(words.values) and not _labels_a_row(headings, roles, words):
                check_roles(headings, roles, words, grid.place(index, None))
                ledger = Ledger(grid, index)
                ledger.use_rows([index])
                for column in spans:
                    ledger.use_cell(before[-1], column)
                headings = [*headings, *[""] * (grid.width - len(headings))]
                units = [words.meaning(cell)[1] for cell in headings[: len(roles)]]
                beyond = len(headings) - len(roles)
                header = Header(headings, roles + [None] * beyond, units + [NO_UNIT] * beyond)
                return sorted_table(ledger, request, header, before, index + 1)
            if len(found := frozenset(words.values).intersection(roles)) > len(closest.found):
                closest = Miss(grid, found)
        before.append(index)
    return closest


def _completes(above: Row, row: Row, words: Vocabulary) -> bool:
    """Whether a heading such as "effort" stands above an empty one, as when it spans both rows."""
    pairs = islice(zip_longest(above, row, fillvalue=""), WIDEST)
    is_headed = any(
        is_blank(lower) and words.role(upper) in FURTHER_ROLES for upper, lower in pairs
    )
    return is_headed and not any(map(looks_numeric, filled(above[:WIDEST])))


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
        if span is not None and lower and words.role(both) in words.values:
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
            cause, skip = f"duplicate {role}, as {both}", skip_advice(headings[index], words)
            if headings[index] == headings[roles.index(role)]:
                skip = "if one is no part of the game, remove it"
            if words.is_for_a_game and role in words.values:
                raise second_table(place, cause, skip)
            raise InputError(f"{place}: {cause}; {skip}")


def turned(grid: Grid, words: Vocabulary) -> Grid:
    """Titles and settings are not turned: they become asides."""
    if grid.is_frame and is_blank(grid.rows[0][0]) and is_counting([r[0] for r in grid.rows[1:]]):
        grid = _without_index(grid)
    written = [index for index, row in enumerate(grid.rows) if not is_empty(row)]
    left = min((_first_column(grid.rows[index]) for index in written[-HEAD:]), default=0)
    aside = [index for index in written[:HEAD] if _stands_aside(grid.rows[index], left, words)]
    kept = sorted(set(written) - set(aside))
    rows = [grid.rows[index] for index in kept]
    width = max(map(len, rows), default=0)
    check_rows(width, most=MAX_TARGETS + 1)
    check_cells(width * len(rows))
    shifted = set()
    fronts = (" ".join(map(label_text, row[:count])) for row in rows for count in (1, 2))
    is_even = grid.is_even and any(words.role(front) in words.values for front in fronts)
    for index, row in enumerate(rows):
        if words.role(row[0]) in (NAME, *words.values):
            if is_even and len(row) != width:
                raise ragged(grid.place(kept[index], None), len(row), width)
        elif 1 < len(row) == width - 1 and not (
            grid.width or is_blank(row[0]) or words.role(row[0])
        ):
            rows[index] = ["", *row]  # the names, with nothing in the corner
            shifted.add(index)

    def place(row: int | None, column: int | None) -> str:
        if row is not None and column in shifted:
            row = max(row - 1, 0)
        return grid.place(None if column is None else kept[column], row)

    asides = [*grid.asides, *(Aside(grid.rows[index], grid.place(index, None)) for index in aside)]
    columns = list(zip_longest(*rows, fillvalue=""))
    return Grid(
        columns, place, asides, grid.notes, semicolons=grid.semicolons, is_sheet=grid.is_sheet
    )


def _without_index(grid: Grid) -> Grid:
    def place(row: int | None, column: int | None) -> str:
        return grid.place(row, None if column is None else column + 1)

    return grid._replace(rows=[row[1:] for row in grid.rows], place=place)


def _first_column(row: Row) -> int:
    return next(column for column, cell in enumerate(row) if not is_blank(cell))


def _stands_aside(row: Row, left: int, words: Vocabulary) -> bool:
    """Whether a row is a title, or a setting with one value rather than one for each column."""
    first, *others = filled(row)
    if not words.role(first):
        if not others and _first_column(row) == left:
            return True
        is_wordy = len(others) < 20 and not any(map(looks_numeric, others))
        if is_wordy and states_a_scale(" ".join(map(label_text, filled(row))), percent=not others):
            return True
    for each in statements(row, words)[:1]:
        alone = bool(each.mark) or len(each.values) == 1
        named = words.setting(each.key) or (
            not words.role(each.key) and is_like_a_setting(row, words)
        )
        return alone and bool(named) and words.role(each.key) not in words.chosen.values()
    return False


def by_columns(grid: Grid, request: Request) -> InputTable | Miss:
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
            _replace_header(ledger, before.pop(), header, words)
        return sorted_table(ledger, request, header, before, index)
    return Miss(grid)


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


def _replace_header(ledger: Ledger, index: int, header: Header, words: Vocabulary) -> None:
    """The user's names take its place, but the units that it states still hold."""
    grid, row, width = ledger.grid, ledger.grid.rows[index], len(header.roles)
    if grid.is_even and len(row) == width - 1 and header.roles[0] not in words.values:
        row = ["", *row]  # spaces do not show the empty corner
    is_in_line = (
        len(row) == width or bool(grid.width) or (len(row) > width and not filled(row[width:]))
    )
    if not is_in_line and any(
        split_unit(label_text(c)[:LONGEST_HEADING])[1].scale != 1 for c in row[:HEAD]
    ):
        cause = "states a scale, but it is not clear for which column"
        raise InputError(f"{grid.place(index, None)} {cause}; give each column one heading")
    for column in header.numeric_columns(words):
        heading = label_text(row[column]) if column < len(row) else ""
        text, unit = split_unit(heading[:LONGEST_HEADING])
        if is_in_line and not looks_numeric(heading):
            header.headings[column] = heading
        if unit != NO_UNIT or has_scale_word(text):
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
    wordless = rf"(?:{CURRENCY_IN_CELLS})?[\W_]*+\d[\W\d_eE]*(?:{CURRENCY_IN_CELLS})?"
    return bool(re.fullmatch(wordless, cell))


def unheaded_claim(grid: Grid, request: Request) -> InputTable | Miss:
    """A claim needs no header where the game's names, or their number, tell what each cell is."""
    for columns, fits in (([NAME, PROBABILITIES], _has_pairs), ([PROBABILITIES], _is_a_vector)):
        if fits(grid, request):
            return by_columns(grid, request._replace(columns=list(columns)))
        if len(grid.rows) < HEAD and fits(other := turned(grid, request.words), request):
            return by_columns(other, request._replace(columns=list(columns)))
    return Miss(grid)


def _has_pairs(grid: Grid, request: Request) -> bool:
    rows = [grid.rows[index] for index in first_rows(grid)]
    pairs = [row for row in rows if len(row) > 1 and looks_numeric(row[1])]
    if any(len(filled(row)) > 2 and looks_numeric(row[0]) for row in pairs):
        return False
    labels = [label_text(row[0]) for row in pairs]
    is_a_series = len(labels) > 1 and is_blank(pairs[0][0]) and is_counting(labels[1:])
    named = [label for label in labels if label]
    enough = all if all(map(looks_numeric, named)) else any  # a probability may be 0 or 1 too
    return is_a_series or (bool(named) and enough(label in request.targets for label in named))


def _is_a_vector(grid: Grid, request: Request) -> bool:
    rows = [row for row in grid.rows if row and looks_numeric(row[0])]
    is_long_enough = len(rows) >= min(len(request.targets), HEAD)  # the grid may be only a sample
    return is_long_enough and not any(filled(row[1:]) for row in rows)
