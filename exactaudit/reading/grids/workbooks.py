"""The sheets of a workbook, which python-calamine reads. A cell is the value that was stored.

Two things cannot be learnt from the library, so we search the XML of xlsx and ods for them: which
formulas were never calculated, and how large a sheet is before the memory for it is spent.
"""

import io
import math
import posixpath
import re
import zipfile
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, CellError

from ...errors import InputError, shown
from ...model.limits import MAX_CELLS, MAX_FILE_BYTES
from ...model.targets import composed
from ..cells import Cell, Covered, Unreadable
from .grid import Grid, position

Area = tuple[range, range]  # rows and columns, counted from 0

KEPT_COLUMNS = 64  # the most empty columns before a table that the user's list of columns counts
_UNCALCULATED = (
    "the formula has no saved value; open the workbook in a spreadsheet program, recalculate it "
    "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it, or write numbers instead"
)
_XLSX_CELL = rb'<(?:\w+:)?c\s(?=[^>]*?\br="([A-Z]+)[0-9]+")[^>]*+(?<!/)>'
_XLSX_FORMULA = rb"<(?:\w+:)?c(\s[^>]*+)>\s*+<(?:\w+:)?f\b([^>]*+)>"
_XLSX_RANGE = rb'\br(?:ef)?="([A-Z]+)([0-9]+)(?::([A-Z]+)([0-9]+))?"'
_ODS_TAG = rb"<table:(?:covered-)?table(-row|-cell|)(?![-\w])([^>]*+)>"


def workbook_grids(data: bytes, wanted: str | None) -> list[Grid]:
    """If one sheet is wanted, the others are left empty."""
    try:
        return list(_grids(data, wanted))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can fail in zipfile, in expat or in calamine
        cause = f"not a readable xlsx, xls or ods workbook ({shown(str(error), 80)})"
        raise InputError(f"{cause}; save the table as xlsx or CSV") from None


def _grids(data: bytes, wanted: str | None) -> Iterator[Grid]:
    formulas: dict[str, list[Area]] = {}
    is_ods = awaits_calculation = False
    if data.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > MAX_FILE_BYTES:
            raise InputError(f"unpacked, the file is past the limit of {MAX_FILE_BYTES >> 20} MiB")
        if is_ods := "content.xml" in archive.namelist():
            _check_ods(archive.read("content.xml"))
        else:
            formulas, awaits_calculation = _survey_xlsx(archive, wanted)
    book, cells = CalamineWorkbook.from_filelike(io.BytesIO(data)), 0
    for title in book.sheet_names:
        if not _is_wanted(title, wanted):
            yield Grid([], title=composed(title))
            continue
        sheet = book.get_sheet_by_name(title, load_merged_cells=not is_ods)
        _check_span(cells := cells + sheet.height * sheet.width)
        merged = [] if is_ods else sheet.merged_cell_ranges
        merges = [(range(a, c + 1), range(b, d + 1)) for (a, b), (c, d) in merged]
        placeholders = ("", 0) if awaits_calculation else ("",)  # XlsxWriter saves 0
        yield _grid(sheet, merges, formulas.get(title, []), placeholders)


def _is_wanted(title: str, wanted: str | None) -> bool:
    return wanted in (None, composed(title))


def _grid(
    sheet: CalamineSheet, merges: list[Area], formulas: list[Area], placeholders: tuple[Cell, ...]
) -> Grid:
    top, first = sheet.start or (0, 0)
    margin = [""] * min(first, KEPT_COLUMNS)
    left, width = first - len(margin), len(margin) + sheet.width
    rows: list[list[Cell]] = [
        [*margin, *(row if row.count("") == len(row) else map(_cell, row))]
        for row in sheet.to_python(preserve_errors=True)
    ]
    visited = 0

    def within(area: Area) -> Iterator[tuple[int, int]]:
        nonlocal visited
        lines = range(max(area[0].start - top, 0), min(area[0].stop - top, len(rows)))
        columns = range(max(area[1].start - left, 0), min(area[1].stop - left, width))
        _check_span(visited := visited + len(lines) * len(columns) // 2)
        return product(lines, columns)

    for row, column in (cell for area in formulas for cell in within(area)):
        if rows[row][column] in placeholders:
            rows[row][column] = Unreadable(_UNCALCULATED)
    for area in merges:
        merged = None
        for row, column in within(area):
            if merged is None:
                merged = rows[row][column]
            elif rows[row][column] in ("", merged):
                rows[row][column] = Covered(merged)
            else:
                rows[row][column] = Unreadable("a merged cell hides another value; unmerge it")

    def place(row: int | None, column: int | None) -> str:
        row, column = (
            None if row is None else row + top,
            None if column is None else column + left,
        )
        if row is None or column is None:
            return position(row, column)
        return f"{position(row, column)}, cell {_column_letters(column)}{row + 1}"

    written = [row if row.count("") < width else [] for row in rows]
    return Grid(written, place, width=width, is_sheet=True, title=composed(sheet.name))


def _cell(value: Cell) -> Cell:
    if isinstance(value, float):
        return stored_number(value)
    if isinstance(value, CellError):
        return Unreadable(f"the cell holds the error {value.value[:20]}; mend its formula")
    return value.strip() if isinstance(value, str) else value


def stored_number(value: float) -> int | float | Fraction:
    """The short decimal or fraction that agrees with it to the 15 digits of a spreadsheet.

    So 3 * 0.1 is 0.3, and 0.333333333333333 is 1/3. Any other float stays as it is.
    """
    if value.is_integer():
        return int(value) if abs(value) < 2**53 else value
    if len(repr(value)) < 15 or not math.isfinite(value):
        return value
    digits = f"{value:.15g}"
    if float(digits) == float(f"{value:.11g}"):
        return float(digits)
    # Few floats lie this close to so short a fraction by chance: about one in 100,000.
    fraction = Fraction(value).limit_denominator(99_999)
    is_short = abs(fraction.numerator) * fraction.denominator < 10**9
    return fraction if is_short and f"{float(fraction):.15g}" == digits else value


def _column_letters(column: int) -> str:
    return "" if column < 0 else _column_letters(column // 26 - 1) + chr(ord("A") + column % 26)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(letters[:-5:-1])) - 1


def _check_span(cells: int) -> None:
    if cells > MAX_CELLS:
        remedy = "empty cells between written ones count, so delete any that stand far off"
        raise InputError(f"the workbook is past the limit of {MAX_CELLS} cells; {remedy}")


def _links(archive: zipfile.ZipFile, part: str) -> Iterator[tuple[str, str, str]]:
    """The identifier, the kind and the name of each part to which this one refers."""
    folder, name = posixpath.split(part)
    for link in ElementTree.parse(
        archive.open(posixpath.join(folder, f"_rels/{name}.rels"))
    ).iter():
        path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))
        yield link.get("Id", ""), link.get("Type", "").rpartition("/")[2], path.lstrip("/")


def _survey_xlsx(
    archive: zipfile.ZipFile, wanted: str | None
) -> tuple[dict[str, list[Area]], bool]:
    """Where each sheet has formulas, and whether their writer left them to the next program."""
    (main,) = (path for _, kind, path in _links(archive, "") if kind == "officeDocument")
    parts = {key: path for key, kind, path in _links(archive, main) if kind == "worksheet"}
    book, formulas = ElementTree.parse(archive.open(main)), {}
    for sheet in book.iterfind(".//{*}sheet"):
        key = next(value for name, value in sheet.items() if name.endswith("}id"))
        if key in parts and _is_wanted(sheet.attrib["name"], wanted):
            xml = archive.read(parts[key])
            _check_span(xml.count(b"</c>"))
            columns = list(map(_column_number, set(re.findall(_XLSX_CELL, xml))))
            for last in deque(re.finditer(_XLSX_CELL, xml), maxlen=1):
                _check_span(_area(last[0])[0].stop * (max(columns) - min(columns) + 1))
            formulas[sheet.attrib["name"]] = [
                _area(formula if b'"array"' in formula else cell)
                for cell, formula in re.findall(_XLSX_FORMULA, xml)
                if b't="str"' not in cell  # a calculated text, which may be empty
            ]
    stated = {item for each in book.iterfind(".//{*}calcPr") for item in each.items()}
    signs = [*product(["fullCalcOnLoad"], ["1", "true"]), *product(["calcOnSave"], ["0", "false"])]
    return formulas, not stated.isdisjoint(signs)


def _area(attributes: bytes) -> Area:
    """From r="C2" or ref="C2:D5"."""
    if not (found := re.search(_XLSX_RANGE, attributes)):
        raise ValueError("a formula does not say which cell it is in")
    left, right = _column_number(found[1]), _column_number(found[3] or found[1])
    return range(int(found[2]) - 1, int(found[4] or found[2])), range(left, right + 1)


def _check_ods(xml: bytes) -> None:
    """A few bytes of ods can repeat a cell a billion times, and calamine loads all its sheets."""
    spent = row = column = width = span = 0
    for tag in re.finditer(_ODS_TAG, xml):
        kind, attributes = tag.groups()
        repeated = b"-repeated" in attributes and re.search(rb'-repeated="([0-9]+)"', attributes)
        count = int(repeated[1]) if repeated else 1
        if not kind:
            spent, row, width, span = spent + span, 0, 0, 0
        elif kind == b"-row":
            row, column = row + count, 0
        else:
            column += count
            if b"table:formula" in attributes and re.search(rb'value="0"[^>]*/$', attributes):
                raise InputError(f"{position(row - 1, column - 1)}: {_UNCALCULATED}")
            if b"value" in attributes or b"table:formula" in attributes:
                width = max(width, column)
                span = row * width
                if row > 2**20 or width > 2**14:  # calamine would drop the rest in silence
                    raise InputError("a sheet is past the limit of 1048576 rows or 16384 columns")
    _check_span(spent + span)
