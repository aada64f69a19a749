"""A table with its header found and its rows sorted, and the one way to get its content."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from ...errors import InputError, shown
from ..cells import Cell, Row, Scaled, is_blank, is_counting, is_value
from ..grids.grid import HEAD, Grid
from ..notes import Notes
from ..request import Request, Roles
from ..units import Unit
from ..vocabulary import heads_row_numbers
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
        self.ledger.use_rows(self.body)
        values = (cell for role in self.request.words.values for cell in cells[role][:HEAD])
        leftovers = Leftovers(self.ledger, self.request, settings, any(map(_shows_percent, values)))
        notes = leftovers.notes(self._left_columns(used), self.body, self.other_sheets)
        own = {key: each for key, each in settings.items() if key not in self.request.given}
        for key in settings.keys() - own.keys():
            value, place, _ = settings[key]
            if place and not all(map(is_value, value if isinstance(value, list) else [value])):
                notes.append(f"{place} is left out, as {key} is given: {shown(value)}")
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
    return isinstance(cell, Scaled) or (isinstance(cell, str) and cell.endswith("%"))
