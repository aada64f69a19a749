"""Excel's xlsx workbooks.

The libraries hide what matters here: openpyxl fills in the empty rows and cannot tell a formula
that was never calculated, and calamine shows neither formulas nor hidden rows. So we walk the XML.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from gmpy2 import mpq
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ..cells import Cell, Unreadable
from ..grids.grid import check_cells
from .sheets import UNCALCULATED, Allowance, Sheet, calculated, error_value, formatted, literal
from .xml_tags import Tag, tags, unprefixed

TRUE = ("1", "true")


class Format(NamedTuple):
    code: str = "General"
    is_date: bool = False


@dataclass
class Common:
    """What the sheets of a workbook share."""

    epoch: datetime = WINDOWS_EPOCH
    awaits_calculation: bool = False  # its writer left the formulas to the next program
    strings: list[str] = field(default_factory=list)
    formats: list[Format] = field(default_factory=list)


def rich_text(stream: Iterator[Tag], end: str) -> str:
    """The runs of a text, without their phonetic guides."""
    runs, phonetic = [], False
    for name, _, text in stream:
        if name == end:
            break
        if name in ("rPh", "/rPh"):
            phonetic = name == "rPh"
        elif name == "/t" and not phonetic:
            runs.append(text)
    return unescaped("".join(runs))


def unescaped(text: str) -> str:
    """Excel writes a carriage return as _x000D_."""
    if "_x" in text:
        text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.strip()


@dataclass
class SheetReader:
    book: Common
    sheet: Sheet
    row: int = -1
    column: int = -1
    shared: dict[str, str] = field(default_factory=dict)  # formulas that are filled down
    arrays: dict[int, tuple[int, str]] = field(default_factory=dict)  # by column: last row, formula
    results: set[bool] = field(default_factory=set)  # whether formulas gave zero, and whether not

    def read(self, stream: Iterator[Tag]) -> Sheet:
        for name, attributes, _ in stream:
            if name == "c":
                self._cell(attributes, stream)
            elif name == "row":
                self.row, self.column = int(float(attributes.get("r", self.row + 2))) - 1, -1
                if attributes.get("hidden") in TRUE or attributes.get("ht") == "0":
                    self.sheet.hidden_rows.add(self.row)
            elif name == "col" and attributes.get("hidden") in TRUE:
                first, last = int(attributes["min"]), int(attributes["max"])
                self.sheet.hidden_columns.append(range(first - 1, last))
        if self.results == {True}:
            self.sheet.notes.append("every formula has the saved value 0; was it ever calculated?")
        elif self.results and self.book.awaits_calculation:
            self.sheet.notes.append(
                "formulas count as saved, though the file asks to be recalculated"
            )
        return self.sheet

    def _cell(self, attributes: dict[str, str], stream: Iterator[Tag]) -> None:
        if "r" in attributes:
            self.row, self.column = _coordinates(attributes["r"])
        else:
            self.column += 1
        last_row, array = self.arrays.get(self.column, (-1, ""))
        formula = array if self.row <= last_row else None
        kind, saved, details = attributes.get("t", "n"), None, {}
        for name, inner, text in stream:
            if name == "/c":
                break
            if name == "/v":
                saved = text
            elif name == "is":
                saved = rich_text(stream, "/is")
            elif name == "f":
                details = inner
            elif name == "/f":
                formula = self._formula(details, text)
        value = self._saved(kind, saved) if formula is None else self._result(formula, kind, saved)
        if isinstance(value, int | float | mpq) and not isinstance(value, bool):
            value = self._presented(value, int(attributes.get("s") or 0))
        self.sheet.put(self.row, self.column, value)

    def _formula(self, details: dict[str, str], text: str) -> str:
        """Only the first cell of a shared formula or an array holds the text."""
        if details.get("t") == "shared":
            return self.shared.setdefault(details.get("si", ""), text)
        if "ref" in details:
            first, _, last, last_row = range_boundaries(details["ref"])
            columns = range((first or 1) - 1, last or 0)
            self.sheet.allowance.spend(len(columns) - 1 if columns else 0)
            self.arrays |= dict.fromkeys(columns, ((last_row or 0) - 1, text))
        return text

    def _saved(self, kind: str, text: str | None) -> Cell:
        if not text or kind == "inlineStr":
            return text
        if kind == "n":
            return int(text) if text.lstrip("-").isdecimal() else float(text)
        if kind == "s":
            return self.book.strings[_index(text)]
        if kind == "b":
            return text in TRUE
        return error_value(text) if kind == "e" else unescaped(text)

    def _result(self, formula: str, kind: str, text: str | None) -> Cell:
        if (number := literal(formula)) is not None:
            return number
        value = self._saved(kind, text)
        is_zero = (
            kind == "n" and value == 0
        )  # what XlsxWriter, and so pandas, saves for any formula
        if (
            text is None
            or (not text and kind != "str")
            or (is_zero and self.book.awaits_calculation)
        ):
            return UNCALCULATED
        if kind == "n":
            self.results.add(is_zero)
        return calculated(value) if isinstance(value, float) else value

    def _presented(self, number: int | float | mpq, style: int) -> Cell:
        formats = self.book.formats
        code, is_date = formats[style] if 0 <= style < len(formats) else Format()
        if is_date and isinstance(number, int | float):
            try:
                return from_excel(number, self.book.epoch)
            except (OverflowError, ValueError):
                return Unreadable("the cell is formatted as a date; format it as a number")
        return number if code == "General" else formatted(number, code)


def _index(text: str) -> int:
    if int(text) < 0:
        raise ValueError("an index is negative")
    return int(text)


def _coordinates(name: str) -> tuple[int, int]:
    found = re.fullmatch(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,9})", name)
    if not found:
        raise ValueError(f"{name[:20]!r} is not the name of a cell")
    column = 0
    for letter in found[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(found[2]) - 1, column - 1


_EASTERN_DATES = (*range(27, 37), *range(50, 59))  # built-in formats that openpyxl does not list


class Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive, self.allowance = archive, Allowance()
        self.common = common = Common()
        self._sheets: dict[str, tuple[str, bool]] = {}
        main = next(part for kind, part in self._links("").values() if kind == "officeDocument")
        links = self._links(main)
        for name, attributes, _ in tags(archive, main):
            if name == "sheet":
                kind, part = links.pop(unprefixed(attributes)["id"])
                if kind == "worksheet":
                    hidden = attributes.get("state", "visible") != "visible"
                    self._sheets[attributes["name"]] = part, hidden
            elif name == "workbookPr" and attributes.get("date1904") in TRUE:
                common.epoch = MAC_EPOCH
            elif name == "calcPr":
                on_load = attributes.get("fullCalcOnLoad") in TRUE
                common.awaits_calculation = on_load or attributes.get("calcOnSave", "1") not in TRUE
        parts = dict(links.values())
        if "sharedStrings" in parts:
            stream = tags(archive, parts["sharedStrings"])
            for _ in (tag for tag in stream if tag.name == "si"):
                common.strings.append(rich_text(stream, "/si"))
                check_cells(len(common.strings))
        if "styles" in parts:
            common.formats = list(_formats(tags(archive, parts["styles"])))
        if len({part for part, _ in self._sheets.values()}) < len(self._sheets):
            raise ValueError("two sheets share one part")

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        links = {}
        for tag in tags(self.archive, posixpath.join(folder, "_rels", f"{name}.rels")):
            if tag.name == "Relationship":
                path = posixpath.normpath(posixpath.join("/", folder, tag.attributes["Target"]))
                kind = tag.attributes["Type"].rpartition("/")[2]
                links[tag.attributes["Id"]] = kind, path.lstrip("/")
        return links

    @property
    def titles(self) -> list[str]:
        return list(self._sheets)

    def sheet(self, title: str) -> Sheet:
        part, hidden = self._sheets[title]
        return SheetReader(self.common, Sheet(title, self.allowance, hidden)).read(
            tags(self.archive, part)
        )


def _formats(stream: Iterator[Tag]) -> Iterator[Format]:
    codes = dict(BUILTIN_FORMATS) | dict.fromkeys(_EASTERN_DATES, "yyyy-mm-dd")
    for name, attributes, _ in stream:
        if name == "numFmt":
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")[:255]
        elif name == "cellXfs":
            break
    known = {number: Format(code, is_date_format(code)) for number, code in codes.items()}
    for name, attributes, _ in stream:
        if name == "xf":
            yield known.get(int(attributes.get("numFmtId", 0)), Format())
        elif name == "/cellXfs":
            return
