"""The targets of a table: their names, the rows that are totals, and the signs of losses."""

import re
from collections.abc import Mapping, Sequence

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.targets import PAYOFFS, Payoffs, composed
from ...output.layout import MOST_LISTED, listed
from ..cells import Cell, is_blank, label_text, looks_numeric
from ..grids.grid import HEAD, outermost
from ..notes import Notes, option
from ..tables.table import InputTable, Taken, label_column, labels
from ..vocabulary import (
    ATTACKER,
    GAME,
    NAME,
    TOTALS,
    column_option,
    heads_labels,
    squashed,
    words_of,
)

_LOSSES = {"loss", "losses", "lost", "cost", "costs", "damage", "damages", "harm", "fine"}
_PENALTIES = {"penalty", "penalties"}
_SUMMARY = r"(?i)\W*((grand|sub)[- ]?)?(totals?|sum|all|overall)\b"
_SUMMARIES = (*TOTALS, "subtotal", "average", "avg", "mean", "median")


def name_column(table: InputTable) -> int | None:
    if ATTACKER not in table.roles or NAME in table.request.words.chosen.values():
        return label_column(table)
    # The names repeat, so only a heading can show them. An "id" may number the rows.
    headed = [column for column in table.free_columns() if heads_labels(table.header[column])]
    if NAME in table.roles and (named := label_column(table)) is not None:
        others = [i for i, role in enumerate(table.roles) if role == NAME and i != named]
        if squashed(table.header[named]) != "id":
            headed, others = [], [i for i in others if "target" in squashed(table.header[i])]
        headed = [named, *others, *headed]
    remedy = f"give it, as in {column_option(NAME, 'HEADING')}"
    if not headed:
        raise InputError(f"no column names the targets; {remedy}")
    if len({len(set(map(label_text, table.peek(column)))) for column in headed}) > 1:
        headings = listed([shown(table.header[column]) for column in headed], "or", MOST_LISTED)
        raise InputError(f"the column that names the targets may be {headings}; {remedy}")
    return headed[0]


def target_names(
    table: InputTable, column: int | None, taken: Taken, notes: Notes
) -> list[str | None]:
    if column is None:
        return [None] * len(table.body)
    names = labels(table, column, taken.cells[NAME])
    is_headed = table.roles[column] == NAME or heads_labels(table.header[column])
    if not is_headed and looks_numeric(names[0]):
        place = table.ledger.grid.place(None, column)
        notes.append(f"the numbers in {place} are read as the names")
    if table.is_saved or all(map(str.isascii, filter(None, names))):
        return names
    return [name and composed(name) for name in names]


def refuse_empty_cells(
    table: InputTable, columns: Mapping[str, int], cells: Mapping[str, Sequence[Cell]]
) -> None:
    """In a sheet, a cell that stores nothing may still show something."""
    for role, column in cells.items() if table.ledger.grid.is_sheet else ():
        if (row := next((i for i, cell in enumerate(column) if is_blank(cell)), None)) is not None:
            cause = "it is missing; the cell may be merged, or hold a formula with no saved value"
            raise InputError(f"{table.place(row, columns[role])} ({role}): {cause}")


def check_signs(table: InputTable, columns: Mapping[str, int], payoffs: Sequence[Payoffs]) -> None:
    """A loss that is written as a positive number would count as a gain.

    "Penalty" is the field's word for a payoff of either sign. So it is doubted only in a table
    with no negative number at all, and so is a title that speaks of losses.
    """
    for cells, place, is_prose in table.ledger.left_out:
        speaks = any(re.search(r"(?i)\b(loss(es)?|penalt(y|ies))\b", str(cell)) for cell in cells)
        if speaks and not is_prose and min(map(min, payoffs)) >= 0:
            remedy = "write losses as negative numbers, or remove this if there are none"
            raise InputError(f"{place}: this speaks of losses, but no payoff is negative; {remedy}")
    for index, role in enumerate(PAYOFFS):
        heading = table.header[columns[role]]
        parts = set(words_of(heading))
        if not parts & (_LOSSES | _PENALTIES) or parts & {"net", "profit", "gain", "gains"}:
            continue
        row = next((row for row, each in enumerate(payoffs) if each[index] > 0), None)
        if row is not None and (parts & _LOSSES or min(map(min, payoffs)) >= 0):
            cause = f"a positive number under {shown(heading)} would count as a gain"
            remedy = f"write losses as negative numbers; if it is a gain, head the column {role}"
            raise InputError(f"{table.place(row, columns[role])}: {cause}; {remedy}")


def without_totals(
    names: Sequence[str | None], payoffs: Sequence[Payoffs], table: InputTable, notes: Notes
) -> int:
    """How many of the rows are targets: a last one that holds the sums is none."""
    count = len(names)
    if count < 2:
        return count
    is_labelled = bool(re.match(_SUMMARY, names[-1] or ""))
    if (is_labelled or (names[-1] is None and count > 2)) and _holds_the_sums(payoffs):
        is_left_out = is_labelled or names[0] is not None
        doubt = "is read as a target; if it is a total, remove it"
        fate = "is left out as a total" if is_left_out else doubt
        notes.append(f"{table.place(count - 1)} holds the sums of the columns and {fate}")
        count -= is_left_out
    for index in outermost(count):
        if squashed(names[index]) in _SUMMARIES:
            cause = "looks like a total or a mean of other rows; remove it or rename it"
            raise InputError(f"{table.place(index)}: {shown(names[index])} {cause}")
    if table.request.columns and set(map(GAME.role, names[:HEAD])) >= set(PAYOFFS):
        cause = "the rows are named as payoffs, so the targets are columns"
        raise InputError(f"{cause}; drop {option('columns')}")
    return count


def _holds_the_sums(rows: Sequence[Payoffs]) -> bool:
    columns = range(len(PAYOFFS))
    return all(_is_sum(rows[-1][i], [row[i] for row in rows[:-1]]) for i in columns)


def _is_sum(total: mpq, terms: list[mpq]) -> bool:
    """Rounded down first, as the exact sum of many unlike fractions takes quadratic time."""
    scale = 1 << 64
    low = sum(term.numerator * scale // term.denominator for term in terms)
    return bool(low <= total * scale <= low + len(terms) and sum(terms) == total)
