"""A strategy as it is written, before its numbers are read; and getting one from a table."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError
from ...results.solution import Solution
from ..cells import Cell, label_text, looks_numeric
from ..notes import Notes
from ..tables.labels import label_column, labels
from ..tables.ledger import Stated
from ..tables.table import Table
from ..units import NO_UNIT, Unit
from ..vocabulary import NAME, PROBABILITIES, SKIP, TOTALS, squashed


class WrittenStrategy(NamedTuple):
    labels: Sequence[Cell] | None  # None if the probabilities are in the game's order
    cells: Sequence[Cell]
    place: Callable[[int], str]
    settings: Mapping[str, Stated]
    unit: Unit = NO_UNIT
    semicolons: bool = False
    is_indexed: bool = False  # whether the labels are an index, which may only count the rows
    solution: Solution | None = None


def strategy_of_table(table: Table, notes: Notes) -> WrittenStrategy:
    if not table.rows:
        raise InputError("probabilities: the table has none")
    column, named = table.roles.index(PROBABILITIES), _label_column(table, table.request.targets)
    last = label_text(table.peek(named)[-1]) if named is not None else ""
    if squashed(last) in TOTALS and last not in table.request.targets:
        table = replace(table, body=table.body[:-1], rows=table.rows[:-1])  # and so it is noted
    is_indexed = named is not None and table.numbers_the_rows(named)
    taken = table.take({PROBABILITIES: column} | ({} if named is None else {NAME: named}))
    notes += taken.notes
    cells = taken.cells[PROBABILITIES]
    names = None if named is None else labels(table, named, taken.cells[NAME])
    if names and not any(names):
        names = None
    return WrittenStrategy(
        names,
        cells,
        lambda row: table.place(row, column),
        taken.settings,
        table.units[column],
        table.ledger.grid.semicolons,
        is_indexed,
    )


def _label_column(table: Table, known: Collection[str]) -> int | None:
    """The game's own names show which column holds the labels, whatever its heading."""
    likeliest = label_column(table)
    if NAME in table.roles:
        return likeliest
    free = [i for i, role in enumerate(table.roles) if not role and table.header[i] != SKIP]
    free.sort(key=lambda column: (column != likeliest, table.numbers_the_rows(column)))
    columns = {column: list(map(label_text, table.peek(column))) for column in free[:100]}
    for column, texts in columns.items():
        are_names = all(text in known for text in texts) and len(set(texts)) == len(texts)
        if are_names and (likeliest is None or not table.numbers_the_rows(column)):
            return column
    for column, texts in columns.items():
        if any(text in known and not looks_numeric(text) for text in texts):
            return column
    is_in_front = bool(free) and free[0] < table.roles.index(PROBABILITIES)
    if likeliest is None and is_in_front and all(map(str.isdecimal, columns[free[0]])):
        return free[0]  # numbers that repeat, or count the rows
    return likeliest
