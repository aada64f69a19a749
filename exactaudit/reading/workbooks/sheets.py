"""What the cells of a sheet stand for. Only those with content take room, wherever they stand."""

import math
import re
from dataclasses import dataclass, field
from functools import lru_cache

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.limits import MAX_CELLS
from ...model.rationals import simplest_between, to_rational
from ..cells import Cell, Row, Scaled, Unreadable, is_blank
from ..grids.grid import MAX_ROWS, Grid, position, too_many_targets
from ..notes import numbered
from ..units import read_unit

UNCALCULATED = Unreadable(
    "the formula has no saved value; open the workbook in a spreadsheet program, recalculate it "
    "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it, or write numbers instead"
)
_LITERAL = re.compile(r"(?:\w+:)?=?\s*([-+]?[0-9.]+(?:\s*/\s*[0-9.]+)?)\s*").fullmatch
_FORMAT_TEXT = r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]'


def error_value(text: str) -> Unreadable:
    return Unreadable(f"the cell holds the error {text[:20]}; mend its formula")


def literal(formula: str) -> mpq | None:
    """=1/3 is exactly that, whether it was calculated or not."""
    if found := _LITERAL(formula):
        try:
            return to_rational(found[1], "")
        except InputError:
            return None
    return None


def calculated(value: float) -> float:
    """A formula's result counts to the 15 digits that a spreadsheet keeps: 3 * 0.1 is 0.3."""
    return float(f"{value:.15g}")


@lru_cache(maxsize=1024)
def _scales(number_format: str) -> tuple[mpq, mpq]:
    """The unit in which a format shows a number, and the one that its fixed text claims."""
    section = number_format.split(";")[0][:200]
    code = re.sub(_FORMAT_TEXT, "", section)
    text = "".join(quoted or escaped for quoted, escaped in re.findall(_FORMAT_TEXT, section))
    thousands = re.search(r"[0#](,+)(?![,0#])", code)
    shown_in = mpq(1000) ** len(thousands[1]) if thousands else mpq(1, 100) ** code.count("%")
    return shown_in, read_unit(text).scale


def formatted(number: int | float | mpq, number_format: str) -> Cell:
    """The number as its cell presents it: as a fraction, in percent, in thousands."""
    if not number_format or (isinstance(number, float) and not math.isfinite(number)):
        return number
    if isinstance(number, float) and "?/" in number_format:
        size = abs(mpq(number))
        fraction = simplest_between(size - size / 10**14, size + size / 10**14)
        if fraction.denominator < 10**5:
            return -fraction if number < 0 else fraction
    shown_in, claimed = _scales(number_format)
    if shown_in != 1:
        return Scaled(to_rational(number, "a cell"), shown_in)
    if claimed != 1:  # 61 under the format 0"%"
        return Scaled(to_rational(number, "a cell") * claimed, claimed)
    return number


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
