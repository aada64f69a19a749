"""Which column holds the labels of the rows."""

from typing import cast

from ...errors import InputError, shown
from ..cells import Cell, Unreadable, filled, is_blank, label_text, looks_numeric
from ..vocabulary import (
    NAME,
    REMARKS,
    SKIP,
    heads_amounts,
    heads_labels,
    heads_row_numbers,
    squashed,
)
from .table import Table


def label_column(table: Table) -> int | None:
    """The one headed as names; else one of texts; else one of numbers that seem to be labels."""
    named = [column for column, role in enumerate(table.roles) if role == NAME]
    if named:
        return min(named, key=lambda column: "name" not in squashed(table.header[column]))
    if table.names_need_their_key:
        return None
    free = [i for i in table.free_columns() if squashed(table.header[i]) not in (*REMARKS, SKIP)]
    first = int(table.ledger.grid.is_frame and not table.header[0] and _are_numbers(table, 0))
    weaker, repeating = [], False
    for column in free:
        cells = table.peek(column)
        if isinstance(cells[0], list | dict):
            continue
        if any(map(is_blank, cells[:-1])):  # the last may be a total, which needs no label
            texts = list(map(label_text, filled(cells)))
            if (
                heads_labels(table.header[column])
                and len(set(texts)) == len(texts) > len(cells) / 2
            ):
                weaker.append(column)
            continue
        are_distinct = len(set(map(label_text, cells))) == len(cells)
        if any(isinstance(cell, Unreadable) for cell in cells):
            if column == 0 or not table.header[column] or heads_labels(table.header[column]):
                return column  # to be refused
        elif any(isinstance(cell, str) and not looks_numeric(cell) for cell in filled(cells)):
            if are_distinct:
                return column
            repeating = repeating or (column == first and not table.is_listed)
        elif are_distinct and _are_numeric_labels(table, column, cells):
            weaker.append(column)
    if repeating:
        return first  # names that repeat, which will be refused
    return min(weaker, key=lambda column: not table.header[column], default=None)


def _are_numbers(table: Table, column: int) -> bool:
    return all(map(looks_numeric, table.peek(column)))


def _are_numeric_labels(table: Table, column: int, cells: list[Cell]) -> bool:
    heading = table.header[column]
    if table.numbers_the_rows(column):
        return False
    if heads_labels(heading):
        return True
    texts = [label_text(cell) for cell in cells if not is_blank(cell)]
    is_in_front = not any(table.roles[:column]) and all(
        map(heads_row_numbers, table.header[:column])
    )
    is_a_noun = len(label_text(heading).split()) < 3 and not heads_amounts(heading)
    return is_in_front and is_a_noun and all(text.removesuffix(".0").isdecimal() for text in texts)


def labels(table: Table, column: int, cells: list[Cell]) -> list[str | None]:
    """The taken cells as text, or None where one is empty."""
    if set(map(type, cells)) == {str} and "" not in cells:
        return cast("list[str | None]", cells)
    for target, cell in enumerate(cells):
        if isinstance(cell, Unreadable):
            raise InputError(f"{table.place(target, column)} (name): {cell.reason}")
        if isinstance(cell, list | dict):
            raise InputError(
                f"{table.place(target, column)}: the name must be text, not {shown(cell)}"
            )
    return [label_text(cell) or None for cell in cells]
