"""Collecting the cells of a sheet. Only those with content take room, wherever they stand."""

from dataclasses import dataclass, field

from ...errors import InputError, shown
from ...model.limits import MAX_CELLS
from ..cells import Cell, Row, is_blank
from ..notes import numbered
from .grid import MAX_ROWS, Grid, position, too_many_targets

KEPT_COLUMNS = 64  # empty columns among these stay, as the user's list of columns counts them


@dataclass
class Allowance:
    """The cells that all sheets of a workbook may still have."""

    cells: int = MAX_CELLS

    def spend(self, cells: int) -> None:
        self.cells -= cells
        if self.cells < 0:
            raise InputError(f"the workbook is past the limit of {MAX_CELLS} cells")


@dataclass
class Sheet:
    title: str
    allowance: Allowance
    is_hidden: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def put(self, row: int, column: int, cell: Cell) -> None:
        if not is_blank(cell):
            self.allowance.spend(1)
            cells = self.rows.setdefault(row, {})
            if column in cells:
                raise ValueError(f"it has two cells {cell_name(row, column)}")
            cells[column] = cell
            if len(self.rows) > MAX_ROWS:
                raise too_many_targets()

    def grid(self) -> Grid:
        """A stretch of empty rows becomes one, and far empty columns go."""
        used = {column for cells in self.rows.values() for column in cells}
        columns = sorted(used.union(range(min(max(used, default=-1), KEPT_COLUMNS))))
        at = {column: index for index, column in enumerate(columns)}
        lines = sorted({*self.rows, *(row - 1 for row in self.rows if row)})
        notes = self._notes(used)
        gaps = sum(at[max(cells)] + 1 - len(cells) for cells in self.rows.values())
        self.allowance.spend(gaps // 16)  # an empty cell is a pointer, and costs far less
        rows = [_dense(self.rows.pop(line, {}), at) for line in lines]

        def place(row: int | None, column: int | None) -> str:
            line = None if row is None else lines[row]
            if column is not None:
                column = columns[min(column, len(columns) - 1)] + max(column + 1 - len(columns), 0)
            name = "" if line is None or column is None else f", cell {cell_name(line, column)}"
            return position(line, column) + name

        return Grid(rows, place, notes=notes, width=len(columns), title=self.title)

    def _notes(self, columns: set[int]) -> list[str]:
        notes = list(self.notes)
        if self.is_hidden:
            notes.append("the sheet is hidden, and is read all the same")
        if rows := self.hidden_rows & self.rows.keys():
            first = next(iter(self.rows[min(rows)].values()))
            which = numbered("row", (row + 1 for row in rows))
            notes.append(f"{which} hidden or filtered out, and read all the same: {shown(first)}")
        spans = self.hidden_columns[:1000]
        if hidden := [column + 1 for column in columns if any(column in span for span in spans)]:
            notes.append(f"{numbered('column', hidden)} hidden, and read all the same")
        return notes


def _dense(cells: dict[int, Cell], at: dict[int, int]) -> Row:
    row: list[Cell] = [""] * (at[max(cells)] + 1 if cells else 0)
    for column, cell in cells.items():
        row[at[column]] = cell
    return row


def cell_name(row: int, column: int) -> str:
    """Such as C2."""
    letters, rest = "", column + 1
    while rest > 0:
        rest, digit = divmod(rest - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return f"{letters}{row + 1}"
