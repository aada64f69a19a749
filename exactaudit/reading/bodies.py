"""Sorting the rows around a known header into targets, settings and remarks."""

import warnings
from collections.abc import Sequence
from typing import Any

from ..errors import InputError, shown
from .cells import is_blank, is_counting, looks_numeric
from .grids import HEAD, Grid, RaggedError, Table, is_empty, outermost, uneven
from .margins import Row, is_comment, is_remark, stray_settings, take_settings
from .vocabulary import NAME, REMARKS, Vocabulary, squashed


def filled_table(
    grid: Grid, table: Table, words: Vocabulary, before: list[int], last: int, targets: Any
) -> Table:
    """Sort every row after index `last` into a target, a setting or a remark."""
    _read_margins(grid, table, words, before)
    body, header, roles = grid.rows[last + 1 :], table.header, table.roles
    if NAME not in roles and _has_row_labels(body, len(header), words):
        header, roles = ["", *header], [None, *roles]
    needed, width = [roles.index(role) for role in words.values], len(header)
    kept: list[int] = []
    apart = False
    for index, row in enumerate(body, last + 1):
        complete = len(row) > max(needed) and not any(is_blank(row[column]) for column in needed)
        if is_empty(row) or (not kept and _is_index_heading(row, words)):
            apart = True
            continue
        if complete and words.role(row[needed[0]]) and list(row) == list(header):
            note(table.place(index, None), "the header repeats; the rows below join the same table")
            continue
        if not complete or len(needed) == 1:
            labelled = complete and NAME in roles[: len(row)]
            cells = [row[roles.index(NAME)], row[needed[0]]] if labelled else row
            label = next(cell for cell in cells if not is_blank(cell))
            if not (isinstance(label, str) and label in targets):
                if take_settings(cells, table.settings, words, table.place(index, None), complete):
                    continue
                if not complete and is_remark(row, apart and bool(kept)):
                    continue
        elif squashed(row[0]) in REMARKS and not any(map(looks_numeric, row)):
            continue
        elif is_comment(row[0]):
            cause = "may be a comment or a target; remove the row, or the mark before it"
            raise InputError(f"{table.place(index, None)}: {shown(row[0])} {cause}")
        if len(row) != width:
            if grid.even or not all(map(is_blank, row[width:])):
                raise RaggedError(f"{table.place(index, None)}: {uneven(len(row), width)}")
            row = [*row[:width], *[""] * (width - len(row))]
        table.rows.append(row)
        kept.append(index)
        apart = False
    # A target may be named as a setting is, so the cells of names and payoffs are not searched.
    used = {i for i, role in enumerate(roles) if role in (NAME, *words.values) or not i}
    rest = list(grid.rows)
    for index in kept[:HEAD] + kept[-HEAD:]:
        rest[index] = ["" if i in used else cell for i, cell in enumerate(rest[index])]
    table.strays.update(find_strays(Grid(rest, grid.place), words, last))
    place = table.place
    return table._replace(header=header, roles=roles, place=lambda r, c: place(kept[r], c))


def _read_margins(grid: Grid, table: Table, words: Vocabulary, before: list[int]) -> None:
    for row, place in grid.margin:
        take_settings(row, table.settings, words, place)
    for index in before:
        row, place = grid.rows[index], table.place(index, None)
        if take_settings(row, table.settings, words, place):
            continue
        if _has_payoffs(row, table.roles, words):
            cause = "has payoffs, but stands before the headings; move it after them, or remove it"
            raise InputError(f"{place} {cause}")


def find_strays(grid: Grid, words: Vocabulary, header: int = -1) -> dict[str, str]:
    """The places of whatever looks like a setting, near the top and the bottom of a grid."""
    rows, found = grid.rows, {}
    for index in outermost(len(rows)):
        below = rows[index + 1] if header != index < len(rows) - 1 else ()
        for role, column in stray_settings(rows[index], below, words):
            found[role] = grid.place(index, column)
    return found


def _is_index_heading(row: Row, words: Vocabulary) -> bool:
    """Pandas prints the name of its index on a line of its own."""
    return words.role(row[0]) == NAME and all(map(is_blank, row[1:]))


def is_numbering(row: Row) -> bool:
    filled = [str(cell) for cell in row[:1000] if isinstance(cell, str | int) and cell != ""]
    return len(filled) > 1 and is_counting(filled)


def _has_payoffs(row: Row, roles: Sequence[str | None], words: Vocabulary) -> bool:
    """Sorting a sheet can put targets above its header. Columns numbered 0, 1, … are no target."""
    cells = [cell for cell, role in zip(row, roles, strict=False) if role in words.values]
    return len(cells) > 1 and all(map(looks_numeric, cells)) and not is_numbering(row)


def _has_row_labels(body: Sequence[Row], width: int, words: Vocabulary) -> bool:
    """R and pandas write the labels of rows with no heading above them."""
    rows = [row for row in body[:HEAD] if not is_empty(row) and not _is_index_heading(row, words)]
    return bool(rows) and all(
        len(r) == width + 1 and r[0] and not looks_numeric(r[0]) for r in rows
    )


def note(place: str, text: str) -> None:
    warnings.warn(f"{place}: {text}", stacklevel=2)
