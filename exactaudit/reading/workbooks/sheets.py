"""Collecting the cells of a sheet. Only those with content take room, wherever they stand."""

from bisect import bisect_left
from dataclasses import dataclass, field
from datetime import datetime
from itertools import product

from ...errors import InputError, shown
from ...model.limits import MAX_CELLS
from ..cells import Cell, Covered, is_blank
from ..grids.grid import MAX_ROWS, Aside, Grid, position, too_many_targets
from ..notes import numbered
from ..units import states_a_scale
from .cell_values import DAY_ZERO, UNCALCULATED, RawCell, interpreted, literal

KEPT_COLUMNS = 64  # empty columns among these stay, as the user's list of columns counts them


@dataclass
class Book:
    """What the sheets of a workbook share."""

    day_zero: datetime = DAY_ZERO
    awaits_calculation: bool = False  # its writer left the formulas to the next program
    cells_left: int = MAX_CELLS

    def spend(self, cells: int) -> None:
        self.cells_left -= cells
        if self.cells_left < 0:
            raise InputError(f"the workbook is past the limit of {MAX_CELLS} cells")


@dataclass
class Sheet:
    title: str
    book: Book
    is_hidden: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    merges: list[tuple[range, range]] = field(default_factory=list)  # the rows and columns of each
    drawings: list[str] = field(default_factory=list)  # the lines of text in them
    comments: list[str] = field(default_factory=list)
    results_are_zero: set[bool] = field(default_factory=set)  # for the formulas that give numbers

    def value_of(self, raw: RawCell) -> Cell:
        is_number = type(raw.value) in (int, float)
        if raw.formula is not None and is_number and literal(raw.formula) is None:
            if raw.value == 0 and self.book.awaits_calculation:  # as XlsxWriter saves any formula
                return UNCALCULATED
            self.results_are_zero.add(raw.value == 0)
        return interpreted(raw, self.book.day_zero)

    def put(self, row: int, column: int, raw: RawCell) -> None:
        if not is_blank(cell := self.value_of(raw)):
            self.book.spend(1)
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
        notes = self._notes(used) + self._merge(columns)
        lines = sorted({*self.rows, *(row - 1 for row in self.rows if row)})
        gaps = sum(at[max(cells)] + 1 - len(cells) for cells in self.rows.values())
        self.book.spend(gaps // 16)  # an empty cell is a pointer, and costs far less
        rows = [_dense(self.rows.pop(line, {}), at) for line in lines]

        def place(row: int | None, column: int | None) -> str:
            line = None if row is None else lines[row]
            if column is not None:
                column = columns[min(column, len(columns) - 1)] + max(column + 1 - len(columns), 0)
            name = "" if line is None or column is None else f", cell {cell_name(line, column)}"
            return position(line, column) + name

        asides = [Aside([line], "a drawing") for line in map(str.strip, self.drawings) if line]
        merged = bool(self.merges)
        return Grid(rows, place, asides, notes, width=len(at), title=self.title, has_merges=merged)

    def _merge(self, columns: list[int]) -> list[str]:
        """Cover the cells that a merged one spans. The notes name the values that lay there."""
        lines, notes = sorted(self.rows), []
        for merged_rows, merged_columns in self.merges:
            first = merged_rows.start, merged_columns.start
            cover = Covered(self.rows.get(first[0], {}).get(first[1], ""))
            spanned = _within(lines, merged_rows), _within(columns, merged_columns)
            self.book.spend(len(spanned[0]) * (len(spanned[1]) + 1) + len(spanned[1]))
            for row in spanned[0]:
                self.rows[row] = dict(self.rows[row])  # the repeated rows of ods share their cells
            for row, column in product(*spanned):
                if (row, column) != first:
                    if not is_blank(hidden := self.rows[row].get(column)):
                        what = f"cell {cell_name(row, column)} lies under a merged cell"
                        notes.append(f"{what}, and is left out: {shown(hidden)}")
                    self.rows[row][column] = cover
        return notes if len(notes) < 5 else [f"{notes[0]}, as are {len(notes) - 1} more"]

    def _notes(self, columns: set[int]) -> list[str]:
        notes = []
        if self.results_are_zero == {True}:
            notes.append("every formula has the saved value 0; was it ever calculated?")
        elif self.results_are_zero and self.book.awaits_calculation:
            notes.append("formulas count as saved, though the file asks to be recalculated")
        if self.is_hidden:
            notes.append("the sheet is hidden, and is read all the same")
        if rows := self.hidden_rows & self.rows.keys():
            first = next(iter(self.rows[min(rows)].values()))
            which = numbered("row", (row + 1 for row in rows))
            notes.append(f"{which} hidden or filtered out, and read all the same: {shown(first)}")
        spans = self.hidden_columns[:1000]
        if hidden := [column + 1 for column in columns if any(column in span for span in spans)]:
            notes.append(f"{numbered('column', hidden)} hidden, and read all the same")
        if comment := next(filter(states_a_scale, self.comments), None):
            notes.append(f"a comment speaks of a scale, and is left out: {shown(comment, 60)}")
        return notes


def _within(numbers: list[int], span: range) -> list[int]:
    return numbers[bisect_left(numbers, span.start) : bisect_left(numbers, span.stop)]


def _dense(cells: dict[int, Cell], at: dict[int, int]) -> list[Cell]:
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
