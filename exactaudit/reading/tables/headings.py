"""A header once it is found, and the labels that R and pandas write with no heading above them."""

from typing import NamedTuple

from ..cells import Cell, Row, filled, is_blank, is_counting, is_empty, label_text, looks_numeric
from ..grids.grid import HEAD, Grid
from ..request import Request, Roles
from ..units import Unit
from ..vocabulary import NAME, Vocabulary, heads_labels


class Header(NamedTuple):
    headings: list[Cell]
    roles: Roles
    units: list[Unit]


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
    if grid.loose and roles[0] not in words.values:  # "Main gate" is one name under one heading
        two_cells = are_distinct and all(looks_numeric(row[1]) for row in rows)
        return two_cells and NAME not in roles and not heads_labels(header.headings[0])
    return NAME not in roles
