"""Excel's xlsx workbooks.

The libraries hide what matters here: openpyxl fills in the empty rows and cannot tell a formula
that was never calculated, and calamine shows neither formulas nor hidden rows. So we walk the XML.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..cells import Cell
from ..grids.grid import check_cells
from .sheets import DAY_ZERO_OF_MACS, Book, RawCell, Sheet, built_in_format, error_value
from .xml_tags import Tag, tags, unprefixed

_TRUE = ("1", "true")


def xlsx_sheets(archive: zipfile.ZipFile, wanted: str | None) -> Iterator[Sheet]:
    """If one sheet is wanted, the others are left empty."""
    book, sheets = Book(), {}
    main = dict(_links(archive, "").values())["officeDocument"]
    links = _links(archive, main)
    for name, attributes, _ in tags(archive, main):
        if name == "sheet":
            kind, part = links.pop(unprefixed(attributes)["id"])
            if part in sheets:
                raise ValueError("two sheets share one part")
            if kind == "worksheet":
                is_hidden = attributes.get("state", "visible") != "visible"
                sheets[part] = Sheet(attributes["name"], book, is_hidden)
        elif name == "workbookPr" and attributes.get("date1904") in _TRUE:
            book.day_zero = DAY_ZERO_OF_MACS
        elif name == "calcPr":
            on_load = attributes.get("fullCalcOnLoad") in _TRUE
            book.awaits_calculation = on_load or attributes.get("calcOnSave", "1") not in _TRUE
    parts = dict(links.values())
    strings = _texts(archive, parts["sharedStrings"], "si") if "sharedStrings" in parts else []
    formats = list(_formats(tags(archive, parts["styles"]))) if "styles" in parts else []
    for part, sheet in sheets.items():
        if wanted in (None, sheet.title):
            _SheetReader(sheet, strings, formats).read(tags(archive, part))
            linked = dict(_links(archive, part).values())
            if "drawing" in linked:
                sheet.drawings = _texts(archive, linked["drawing"], "p")
            if "comments" in linked:
                sheet.comments = _texts(archive, linked["comments"], "comment")
        yield sheet


def _links(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that this one refers to."""
    folder, name = posixpath.split(part)
    links, listing = {}, posixpath.join(folder, "_rels", f"{name}.rels")
    for tag in tags(archive, listing) if listing in archive.NameToInfo else ():
        if tag.name == "Relationship":
            path = posixpath.normpath(posixpath.join("/", folder, tag.attributes["Target"]))
            kind = tag.attributes["Type"].rpartition("/")[2]
            links[tag.attributes["Id"]] = kind, path.lstrip("/")
    return links


def _formats(stream: Iterator[Tag]) -> Iterator[str]:
    codes = {}
    for name, attributes, _ in stream:
        if name == "numFmt":
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif name == "cellXfs":
            break
    for name, attributes, _ in stream:
        if name == "xf":
            number = int(attributes.get("numFmtId", 0))
            yield codes.get(number, built_in_format(number))
        elif name == "/cellXfs":
            return


def _texts(archive: zipfile.ZipFile, part: str, element: str) -> list[str]:
    """That of each such element. A part that is linked to may be missing."""
    stream, texts = tags(archive, part), []
    for tag in stream if part in archive.NameToInfo else ():
        if tag.name == element:
            texts.append(_rich_text(stream, f"/{element}"))
            check_cells(len(texts))
    return texts


def _rich_text(stream: Iterator[Tag], end: str) -> str:
    """The runs of a text, without their phonetic guides."""
    runs, phonetic = [], False
    for name, _, text in stream:
        if name == end:
            break
        if name in ("rPh", "/rPh"):
            phonetic = name == "rPh"
        elif name in ("/t", "br") and not phonetic:
            runs.append(text if name == "/t" else " ")
    return _unescaped("".join(runs))


def _unescaped(text: str) -> str:
    """Excel writes a carriage return as _x000D_."""
    if "_x" in text:
        text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text


@dataclass
class _SheetReader:
    sheet: Sheet
    strings: list[str]
    formats: list[str]
    row: int = -1
    column: int = -1
    shared: dict[str, str] = field(default_factory=dict)  # formulas that are filled down
    arrays: dict[int, tuple[range, str]] = field(default_factory=dict)  # by column: rows, formula

    def read(self, stream: Iterator[Tag]) -> None:
        for name, attributes, _ in stream:
            if name == "c":
                self._cell(attributes, stream)
            elif name == "row":
                self.row, self.column = int(float(attributes.get("r", self.row + 2))) - 1, -1
                if attributes.get("hidden") in _TRUE or attributes.get("ht") == "0":
                    self.sheet.hidden_rows.add(self.row)
            elif name == "col" and attributes.get("hidden") in _TRUE:
                first, last = int(attributes["min"]), int(attributes["max"])
                self.sheet.hidden_columns.append(range(first - 1, last))
            elif name == "mergeCell":
                self.sheet.merges.append(_area(attributes["ref"]))

    def _cell(self, attributes: dict[str, str], stream: Iterator[Tag]) -> None:
        if "r" in attributes:
            self.row, self.column = _coordinates(attributes["r"])
        else:
            self.column += 1
        rows, array = self.arrays.get(self.column, ((), ""))
        formula = array if self.row in rows else None
        saved, details = None, {}
        for name, inner, text in stream:
            if name == "/c":
                break
            if name == "/v":
                saved = text
            elif name == "is":
                saved = _rich_text(stream, "/is")
            elif name == "f":
                details = inner
            elif name == "/f":
                formula = self._formula(details, text)
        style = int(attributes.get("s") or 0)
        number_format = self.formats[style] if 0 <= style < len(self.formats) else ""
        value = self._saved(attributes.get("t", "n"), saved)
        self.sheet.put(self.row, self.column, RawCell(value, number_format, formula))

    def _formula(self, details: dict[str, str], text: str) -> str:
        """Only the first cell of a shared formula or an array holds the text."""
        if details.get("t") == "shared":
            return self.shared.setdefault(details.get("si", ""), text)
        if "ref" in details:
            rows, columns = _area(details["ref"])
            self.sheet.book.spend(len(columns))
            self.arrays |= dict.fromkeys(columns, (rows, text))
        return text

    def _saved(self, kind: str, text: str | None) -> Cell:
        if not text:
            return text if kind == "str" else None
        if kind == "n":
            return int(text) if text.lstrip("-").isdecimal() else float(text)
        if kind == "s":
            if int(text) < 0:
                raise ValueError("an index is negative")
            return self.strings[int(text)]
        if kind == "b":
            return text in _TRUE
        if kind == "e":
            return error_value(text)
        return text if kind == "inlineStr" else _unescaped(text)


def _area(name: str) -> tuple[range, range]:
    """The rows and the columns of one such as B2:C5."""
    corners = name.split(":")
    (top, left), (bottom, right) = _coordinates(corners[0]), _coordinates(corners[-1])
    return range(top, bottom + 1), range(left, right + 1)


def _coordinates(name: str) -> tuple[int, int]:
    found = re.fullmatch(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,9})", name)
    if not found:
        raise ValueError(f"{name[:20]!r} is not the name of a cell")
    column = 0
    for letter in found[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(found[2]) - 1, column - 1
