"""A table with its header found and its rows sorted, and the one way to get its content."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple, cast

from ...errors import InputError, shown
from ..cells import (
    Cell,
    Covered,
    Row,
    Scaled,
    Unreadable,
    filled,
    is_blank,
    is_counting,
    is_value,
    label_text,
    looks_numeric,
)
from ..grids.grid import HEAD, Grid
from ..notes import Notes
from ..units import Unit
from ..vocabulary import (
    NAME,
    REMARKS,
    SKIP,
    Request,
    Roles,
    heads_amounts,
    heads_labels,
    heads_row_numbers,
    squashed,
)
from .ledger import Ledger, Stated
from .leftovers import LeftColumn, Leftovers, setting_remedy


class Taken(NamedTuple):
    cells: dict[str, list[Cell]]  # by role, one for each target
    settings: dict[str, Stated]  # but for those that the user overrides
    notes: Notes


@dataclass
class Table:
    ledger: Ledger
    request: Request
    header: Row
    roles: Roles
    units: list[Unit]
    body: Sequence[int]  # the targets, as indices of the grid's rows
    rows: Sequence[Row]  # the same rows. None has content beyond the header, but they may be short
    other_sheets: Sequence[Grid] = ()
    is_listed: bool = False  # whether it was a list of objects, which holds nothing but targets
    names_need_their_key: bool = False  # in a game file; elsewhere any labels may serve as names

    def place(self, target: int, column: int | None = None) -> str:
        return self.ledger.grid.place(self.body[target], column)

    def peek(self, column: int) -> list[Cell]:
        """For choosing among columns. It does not count as using one."""
        cells = self._as_written(column)
        if self.ledger.grid.has_merges:
            return [cell.merged if isinstance(cell, Covered) else cell for cell in cells]
        return cells

    def _as_written(self, column: int) -> list[Cell]:
        try:
            return list(map(itemgetter(column), self.rows))
        except IndexError:
            return [row[column] if column < len(row) else "" for row in self.rows]

    def free_columns(self) -> list[int]:
        """Those with no role that have a cell in the first row."""
        first = self.rows[0] if self.rows else ()
        roles = zip(self.roles, first, strict=False)
        return [i for i, (role, cell) in enumerate(roles) if not role and not is_blank(cell)]

    def numbers_the_rows(self, column: int) -> bool:
        return heads_row_numbers(self.header[column]) and is_counting(self.peek(column))

    def take(self, columns: Mapping[str, int]) -> Taken:
        """The cells of these columns and the settings; all the rest is noted, or refused.

        The table is empty afterwards, so nothing can be used that the notes say was left out.
        """
        cells = {role: self.peek(column) for role, column in columns.items()}
        settings = dict(self.ledger.settings)
        used = {*columns.values(), *self._setting_columns(settings)}
        used.update(i for i in self.free_columns()[:2] if self.numbers_the_rows(i))
        used.update(i for i in self.free_columns()[:1] if self.peek(i) == cells.get(NAME))
        self.ledger.use_rows(self.body)
        values = (cell for role in self.request.words.values for cell in cells[role][:HEAD])
        leftovers = Leftovers(self.ledger, self.request, settings, any(map(_shows_percent, values)))
        notes = leftovers.notes(self._left_columns(used), self.body, self.other_sheets)
        own = {key: each for key, each in settings.items() if key not in self.request.given}
        for key in settings.keys() - own.keys():
            value, place, _ = settings[key]
            if place and not all(map(is_value, value if isinstance(value, list) else [value])):
                notes.append(f"{place} is left out, as {key} is given: {shown(value)}")
        for column in columns.values() if self.ledger.grid.has_merges else ():
            covered = (
                i for i, c in enumerate(self._as_written(column)) if getattr(c, "merged", "") != ""
            )
            if (first := next(covered, None)) is not None:
                notes.append(f"{self.place(first, column)}: a merged cell counts wherever it spans")
        self.rows = ()
        self.ledger.close()
        return Taken(cells, own, [*self.ledger.notes, *notes])

    def _setting_columns(self, settings: dict[str, Stated]) -> set[int]:
        """A column may repeat one setting for each target."""
        columns = set()
        for column, role in enumerate(self.roles):
            if (
                role is None
                or role not in self.request.words.settings
                or role in self.request.given
            ):
                continue
            unit = self.units[column]
            for target, cell in enumerate(self.peek(column)):
                if is_blank(cell):
                    continue
                columns.add(column)
                if role not in settings:
                    settings[role] = Stated(cell, self.place(target, column), unit)
                elif settings[role].value != cell or settings[role].unit.scale != unit.scale:
                    cause = f"{role} is one setting for all targets, but it differs here"
                    raise InputError(
                        f"{self.place(target, column)}: {cause}; {setting_remedy(role)}"
                    )
        return columns

    def _left_columns(self, used: set[int]) -> list[LeftColumn]:
        if len(used) == len(self.header):
            return []
        left: dict[int, dict[int, Cell]] = {
            column: {} for column, heading in enumerate(self.header) if not is_blank(heading)
        }
        for index, row in zip(self.body, self.rows, strict=True):
            for column, cell in enumerate(row):
                if column not in used and not is_blank(cell):
                    left.setdefault(column, {})[index] = cell
        return [LeftColumn(i, self.header[i], left[i]) for i in sorted(left.keys() - used)]


def _shows_percent(cell: Cell) -> bool:
    return (isinstance(cell, Scaled) and cell.scale < 1) or (
        isinstance(cell, str) and cell.endswith("%")
    )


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
