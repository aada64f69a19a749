"""A table with its header found and its rows sorted, and the one way to get its content."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple, cast

from ...errors import InputError, shown
from ..cells import (
    Cell,
    Covered,
    Row,
    Unreadable,
    filled,
    is_blank,
    is_counting,
    is_value,
    label_text,
    looks_numeric,
)
from ..grids.grid import HEAD, Aside, Grid, outermost
from ..notes import Notes
from ..units import Unit
from ..vocabulary import (
    NAME,
    REMARKS,
    SKIP,
    Request,
    Roles,
    column_option,
    heads_amounts,
    heads_labels,
    heads_row_numbers,
    skip_advice,
    squashed,
)
from .ledger import Ledger, Stated
from .left_columns import LeftColumn, check_columns, check_heading
from .leftovers import check_rows, row_notes, setting_remedy, sheet_notes, worded


class Taken(NamedTuple):
    cells: dict[str, list[Cell]]  # by role, one for each target
    settings: dict[str, Stated]  # but for those that the user overrides
    notes: Notes


@dataclass
class InputTable:
    ledger: Ledger
    request: Request
    header: Row
    roles: Roles
    units: list[Unit]
    body: Sequence[int]  # the targets, as indices of the grid's rows
    rows: Sequence[Row]  # the same rows. None has content beyond the header, but they may be short
    other_sheets: Sequence[Grid] = ()
    is_listed: bool = False  # whether it was a list of objects, which holds nothing but targets
    is_saved: bool = False  # whether it is the game of a result or a policy, whose names must stay
    names_need_their_key: bool = False  # in a game file; elsewhere any labels may serve as names

    def place(self, target: int, column: int | None = None) -> str:
        return self.ledger.grid.place(self.body[target], column)

    def peek(self, column: int) -> list[Cell]:
        """For choosing among columns. It does not count as using one."""
        try:
            cells = list(map(itemgetter(column), self.rows))
        except IndexError:
            cells = [row[column] if column < len(row) else "" for row in self.rows]
        if self.ledger.grid.is_sheet:
            return [cell.merged if isinstance(cell, Covered) else cell for cell in cells]
        return cells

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
        used = {*columns.values(), *self._setting_columns(settings, columns)}
        used.update(i for i in self.free_columns()[:2] if self.numbers_the_rows(i))
        used.update(i for i in self.free_columns()[:1] if self.peek(i) == cells.get(NAME))
        own = {key: each for key, each in settings.items() if key not in self.request.given}
        for key in settings.keys() - own.keys():
            stated = settings[key].value
            values = stated if isinstance(stated, list) else [stated]
            if settings[key].place and not all(map(is_value, values)):
                self.ledger.left_out.append(Aside(values, settings[key].place))
        if self.ledger.grid.is_sheet:
            self._refuse_scales(columns.values(), own)
        self.ledger.use_rows(self.body)
        read = {*columns, *settings, *self.request.given}
        values = [cell for role in self.request.words.values for cell in cells[role][:HEAD]]
        in_percent = any(isinstance(cell, str) and cell.endswith("%") for cell in values)
        notes = row_notes(self.ledger, self.request, self.body, read, in_percent)
        if NAME in columns and self.roles[columns[NAME]] != NAME:
            check_heading(self._column(columns[NAME]), (), self.request)
        notes += self._column_notes(used, cells, read) + sheet_notes(self.other_sheets)
        self.rows = ()
        self.ledger.close()
        return Taken(cells, own, [*self.ledger.notes, *notes])

    def _setting_columns(self, settings: dict[str, Stated], taken: Collection[str]) -> set[int]:
        """A column may repeat one setting for each target."""
        columns, words = set(), self.request.words
        for column, role in enumerate(self.roles):
            if role is None or role not in words.settings or role in taken:
                continue
            heading, unit = self.header[column], self.units[column]
            cells = [each for each in enumerate(self.peek(column)) if not is_blank(each[1])]
            are_one = all(cell == cells[0][1] for _, cell in cells)
            if role in self.request.given and (are_one or role != "cost"):
                continue
            for target, cell in cells:
                columns.add(column)
                if role not in settings:
                    settings[role] = Stated(cell, self.place(target, column), unit, heading)
                elif settings[role].value != cell or settings[role].unit.scale != unit.scale:
                    cause = f"{role} is one setting for all targets, but it differs here"
                    remedy = setting_remedy(role)
                    if role == "cost":
                        remedy = f"for audits, give {column_option('audit_cost', str(heading))}"
                    skip = skip_advice(heading, words)
                    raise InputError(f"{self.place(target, column)}: {cause}; {remedy}; {skip}")
        return columns

    def _refuse_scales(self, columns: Collection[int], settings: Mapping[str, Stated]) -> None:
        """A sheet may store 3000 or 3 where it shows 3 under "(thousands)"."""
        grid, row = self.ledger.grid, self.ledger.header_row
        units = [(grid.place(row, column), self.units[column]) for column in columns]
        units += [(each.place, each.unit) for key, each in settings.items() if key != "resources"]
        for place, unit in units:
            if unit.scale != 1:
                cause = "the heading states a scale, which the cells' format may already apply"
                remedy = "write the numbers out and remove it, or save as CSV if all digits show"
                raise InputError(f"{place}: {cause}; {remedy}")

    def _column(self, index: int) -> LeftColumn:
        return LeftColumn(self.header[index], self.peek(index), self.ledger.grid.place(None, index))

    def _column_notes(
        self, used: set[int], cells: Mapping[str, list[Cell]], read: Collection[str]
    ) -> Notes:
        unused = (i for i in range(len(self.header)) if i not in used)
        left = {i: self._column(i) for i in unused if not self._is_marked_to_skip(i)}
        left = {i: each for i, each in left.items() if filled([each.heading]) or filled(each.cells)}
        doubtful = {i: c for i, c in left.items() if not self.request.words.is_skipped(c.heading)}
        if doubtful and not self.is_listed:
            self._check_beside(doubtful)
        check_columns(list(doubtful.values()), cells, read, self.request)
        return worded([Aside(filled([h]) or filled(c)[:5], place) for h, c, place in left.values()])

    def _is_marked_to_skip(self, column: int) -> bool:
        return self.request.columns is not None and self.header[column] == SKIP

    def _check_beside(self, left: Mapping[int, LeftColumn]) -> None:
        """Settings may stand beside the table, in its header or near one of its ends."""
        grid, span = self.ledger.grid, range(max(left) + 1)
        header = [left[i].heading if i in left else "" for i in span]
        row = self.ledger.header_row
        check_rows({0: header}, lambda _, i: grid.place(row, i), self.request, exactly=True)
        rows = {
            self.body[target]: [left[i].cells[target] if i in left else "" for i in span]
            for target in outermost(len(self.body))
        }
        check_rows(rows, grid.place, self.request, exactly=True)


def label_column(table: InputTable) -> int | None:
    """The one headed as names; else one of texts; else one of numbers that seem to be labels."""
    named = [column for column, role in enumerate(table.roles) if role == NAME]
    if named:
        return min(named, key=lambda column: _rank_of_names(table, column))
    if table.names_need_their_key:
        return None
    free = [i for i in table.free_columns() if squashed(table.header[i]) not in (*REMARKS, SKIP)]
    free = [i for i in free if not table.request.words.is_skipped(table.header[i])]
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


def _rank_of_names(table: InputTable, column: int) -> tuple[bool, bool, bool]:
    """An "id" may only number the rows, and so hide that a target has several."""
    heading = squashed(table.header[column])
    is_numeric = all(map(looks_numeric, table.peek(column)[:HEAD]))
    return "name" not in heading, is_numeric, "target" not in heading


def _are_numbers(table: InputTable, column: int) -> bool:
    return all(map(looks_numeric, table.peek(column)))


def _are_numeric_labels(table: InputTable, column: int, cells: list[Cell]) -> bool:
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


def labels(table: InputTable, column: int, cells: list[Cell]) -> list[str | None]:
    """The taken cells as text, or None where one is empty."""
    if set(map(type, cells)) == {str} and "" not in cells:
        return cast("list[str | None]", cells)
    for target, cell in enumerate(cells):
        if isinstance(cell, Unreadable):
            raise InputError(f"{table.place(target, column)} (name): {cell.reason}")
        if isinstance(cell, list | dict):
            cause = f"the name must be text, not {shown(cell)}"
            raise InputError(f"{table.place(target, column)}: {cause}")
    return [label_text(cell) or None for cell in cells]
