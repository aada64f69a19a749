"""The cells of a sheet. xlsx, xls and ods all give the same `RawCell`, which is interpreted here.

Only cells with content take room, wherever they stand.
"""

import math
import operator
import re
from bisect import bisect_left
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.limits import MAX_CELLS
from ...model.rationals import simplest_between, to_rational
from ..cells import Cell, Covered, Scaled, Unreadable, is_blank
from ..grids.grid import Aside, Grid, check_rows, position
from ..notes import numbered
from ..units import has_scale_word, read_unit, states_a_scale

DAY_ZERO, DAY_ZERO_OF_MACS = datetime(1899, 12, 30), datetime(1904, 1, 1)
UNCALCULATED = Unreadable(
    "the formula has no saved value; open the workbook in a spreadsheet program, recalculate it "
    "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it, or write numbers instead"
)
_FIXED_TEXT = r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]'  # in a format; also spacers, colours, currencies
_CONDITION = r"\[(<>|[<>]?=|[<>])(-?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)\]"
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class RawCell(NamedTuple):
    value: Cell  # as it is saved; None if it is not
    number_format: str = ""  # as Excel writes it, such as #,##0.00;(#,##0.00)
    formula: str | None = None


class Presentation(NamedTuple):
    """What one section of a format does to a number."""

    is_date: bool
    is_fraction: bool
    shown_in: mpq  # 1000 for `0,`, which shows 3000 as 3
    label: str  # the fixed text, such as the k of `0"k"`
    labelled_in: mpq | None  # the scale that this text states; None if it is not understood


def built_in_format(number: int) -> str:
    """Excel does not save these. The others among them change nothing."""
    if any(first <= number <= last for first, last in ((14, 22), (27, 36), (45, 47), (50, 58))):
        return "yyyy-mm-dd"
    return {9: "0%", 10: "0%", 12: "?/?", 13: "?/?"}.get(number, "")


def error_value(text: str) -> Unreadable:
    return Unreadable(f"the cell holds the error {text[:20]}; mend its formula")


def literal(formula: str) -> mpq | None:
    """=1/3 is exactly that, whether it was calculated or not."""
    bare = re.sub(r"[\s()]", "", formula)
    found = re.fullmatch(r"(?:\w+:)?=?([-+]?[0-9.]+(?:/-?[0-9.]+)?)", bare)
    try:
        return to_rational(found[1], "") if found else None
    except InputError:
        return None


def _interpreted(value: Cell, number_format: str, day_zero: datetime) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        if not math.isfinite(value):
            return value
        value = int(value) if value.is_integer() and abs(value) < 1e15 else value
    elif isinstance(value, bool) or not isinstance(value, (int, mpq)):
        return value
    if number_format in ("", "General"):
        return value
    return _presented(value, _presentation(_section(number_format, value)), day_zero)


def _presented(number: int | float | mpq, form: Presentation, day_zero: datetime) -> Cell:
    if form.is_date and isinstance(number, int | float):
        try:
            moment = day_zero + timedelta(seconds=round(number * 86400))
        except OverflowError:
            return Unreadable("the cell is formatted as a date; format it as a number")
        return moment.time() if 0 <= number < 1 else moment
    if form.is_fraction and isinstance(number, float):
        size = abs(mpq(number))
        fraction = simplest_between(size - size / 10**14, size + size / 10**14)
        if fraction.denominator < 10**5:
            number = -fraction if number < 0 else fraction
    label = shown(form.label)
    if form.shown_in != 1 and form.labelled_in in (None, 1, form.shown_in):
        remark = f"its format shows it in units of {form.shown_in}, and its whole value counts"
        return Scaled(to_rational(number, "a cell"), form.shown_in, remark)
    if form.labelled_in is None or form.shown_in != 1:
        return Unreadable(f"the {label} of its format leaves the scale open; write the number out")
    if form.labelled_in != 1:  # 3 under the format 0"k"
        remark = f"the {label} of its format multiplies it by {form.labelled_in}"
        return Scaled(to_rational(number, "a cell") * form.labelled_in, form.labelled_in, remark)
    return number


def _section(number_format: str, number: int | float | mpq) -> str:
    """A format has up to three for numbers, chosen by their sign or by a condition."""
    *conditional, last = _sections(number_format)
    by_sign = (">", "<") if len(conditional) > 1 else (">=",)
    for section, sign in zip(conditional, by_sign, strict=False):
        stated = re.search(_CONDITION, section)
        if _COMPARISONS[stated[1] if stated else sign](number, float(stated[2]) if stated else 0):
            return section
    return last


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[str]:
    sections = re.findall(r'((?:"[^"]*"|[\\_*].|[^;])*+);', number_format[:255] + ";")
    return [each for each in sections[:3] if "@" not in re.sub(_FIXED_TEXT, "", each)] or [""]


@lru_cache(maxsize=1024)
def _presentation(section: str) -> Presentation:
    section = re.sub(r'(?i)("[^"]*")|General', lambda found: found[1] or "0", section)
    code = re.sub(_FIXED_TEXT, "", section)
    thousands = re.search(r"[0#?](,+)(?![,0#?])", code)
    shown_in = mpq(1000) ** len(thousands[1]) if thousands else mpq(1, 100) ** code.count("%")
    texts = [""]  # those before, between and after the digits
    for part in re.finditer(f"{_FIXED_TEXT}|([0#?])|([^.,%/])", section):
        if part[3]:
            texts.append("")
        texts[-1] += part[1] or part[2] or part[4] or ""
    before, after = texts[0].strip(" ()+-"), texts[-1].strip(" ()+-")
    if len(texts) == 1:  # such as the dash for zero
        before = after = ""
    if before.isalpha() and len(before) < 3:  # in front, K and M are currencies
        before = ""
    label = f"{before} {after}".strip()
    unit = read_unit(label)
    return Presentation(
        is_date=bool(re.search(r"(?i)[dmyhs]", code) and not re.search(r"#|(?<![.0])0", code)),
        is_fraction=bool(re.search(r"[?#0]/[?#0-9]", code)),
        shown_in=shown_in,
        label=label,
        labelled_in=None if has_scale_word(unit.unknown) else unit.scale,
    )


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
        value = raw.value if raw.formula is None else self._result(raw.formula, raw.value)
        return _interpreted(value, raw.number_format, self.book.day_zero)

    def _result(self, formula: str, saved: Cell) -> Cell:
        if (exact := literal(formula)) is not None:
            return exact
        if type(saved) in (int, float):
            if saved == 0 and self.book.awaits_calculation:  # as XlsxWriter saves any formula
                return UNCALCULATED
            self.results_are_zero.add(saved == 0)
        if isinstance(saved, float):
            return float(f"{saved:.15g}")  # the digits that a spreadsheet keeps: 3 * 0.1 is 0.3
        return UNCALCULATED if saved is None else saved

    def put(self, row: int, column: int, raw: RawCell) -> None:
        if not is_blank(cell := self.value_of(raw)):
            self.book.spend(1)
            cells = self.rows.setdefault(row, {})
            if column in cells:
                raise ValueError(f"it has two cells {cell_name(row, column)}")
            cells[column] = cell
            check_rows(len(self.rows))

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
