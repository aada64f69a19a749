"""OpenDocument spreadsheets. One element may stand for a million rows, so it is counted first."""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime

from ...model.limits import MAX_LINE
from ..cells import Cell, is_blank
from ..grids.grid import check_rows
from .sheets import Book, RawCell, Sheet, error_value
from .xml_tags import Tag, tags, unprefixed

_CELLS = ("table-cell", "covered-table-cell")
_SPACES = {"tab": "\t", "line-break": "\n", "/p": "\n"}
_CODES = {"scientific-number": "0", "fraction": "?/?", "text-content": "@"}


def ods_sheets(archive: zipfile.ZipFile) -> Iterator[Sheet]:
    book, styles = Book(), _Styles()
    if "styles.xml" in archive.namelist():
        for tag in tags(archive, "styles.xml"):
            styles.see(tag)
    stream = tags(archive, "content.xml")
    for tag in stream:
        styles.see(tag)
        if tag.name == "table":
            attributes = unprefixed(tag.attributes)
            hidden = attributes.get("style-name") in styles.hidden_sheets
            yield _filled(Sheet(attributes.get("name", ""), book, hidden), stream, styles)


class _Styles:
    """The number format of each style, as Excel would write it, and which styles hide a sheet."""

    def __init__(self) -> None:
        self.hidden_sheets: set[str] = set()
        self._codes: dict[str, str] = {}  # of the data styles
        self._data_styles: dict[str, str] = {}
        self._sections: dict[str, str] = {}  # those that hold under a condition, and come first
        self._open = self._kind = ""

    def see(self, tag: Tag) -> None:
        attributes, code = unprefixed(tag.attributes), _CODES.get(tag.name, "")
        if tag.name.endswith("style") and "name" in attributes:
            self._open, self._kind = attributes["name"], tag.name
            inherited = self._data_styles.get(attributes.get("parent-style-name", ""), "")
            self._data_styles[self._open] = attributes.get("data-style-name", inherited)
        elif tag.name == "number":
            code = "0" + "," * (attributes.get("display-factor", "").count("0") // 3)
        elif tag.name == "/text" and self._kind != "style":
            code = '"' + tag.text_before.replace('"', "") + '"'
            code = code.replace("%", '"%"') if self._kind == "percentage-style" else code
        elif tag.name == "map":
            condition = attributes.get("condition", "").removeprefix("value()").replace("!=", "<>")
            section = f"[{condition}]{self._codes.get(attributes.get('apply-style-name', ''), '')};"
            self._sections[self._open] = self._sections.get(self._open, "")[:255] + section
        elif tag.name == "table-properties" and attributes.get("display") == "false":
            self.hidden_sheets.add(self._open)
        elif tag.name.endswith("style"):
            self._open = self._kind = ""
        if code and self._open:
            self._codes[self._open] = self._codes.get(self._open, "")[:255] + code

    def number_format(self, style: str) -> str:
        data_style = self._data_styles.get(style, "")
        return self._sections.get(data_style, "") + self._codes.get(data_style, "")


def _repeats(attributes: dict[str, str], what: str) -> int:
    count = int(attributes.get(f"number-{what}-repeated", 1))
    if count < 1:
        raise ValueError(f"it repeats {what} {count} times")
    return count


def _filled(sheet: Sheet, stream: Iterator[Tag], styles: _Styles) -> Sheet:
    row = column = 0
    column_styles: dict[int, str] = {}
    for tag in stream:
        if tag.name == "/table":
            break
        if tag.name == "shapes":
            sheet.drawings += _paragraphs(stream, sheet.book).split("\n")
        if tag.name not in ("table-column", "table-row"):
            continue
        attributes = unprefixed(tag.attributes)
        hidden = attributes.get("visibility", "visible") != "visible"
        if tag.name == "table-column":
            span = range(column, column := column + _repeats(attributes, "columns"))
            if span.start < 1024:
                default = attributes.get("default-cell-style-name", "")
                column_styles |= dict.fromkeys(span[:1024], default)
            if hidden:
                sheet.hidden_columns.append(span)
            continue
        span = range(row, row := row + _repeats(attributes, "rows"))
        if cells := _row(sheet, span, stream, styles, column_styles):
            check_rows(len(sheet.rows) + span.stop - span.start)
            sheet.rows |= dict.fromkeys(span, cells)
            if hidden:
                sheet.hidden_rows.update(span)
    return sheet


def _row(
    sheet: Sheet, rows: range, stream: Iterator[Tag], styles: _Styles, defaults: dict[int, str]
) -> dict[int, Cell]:
    cells: dict[int, Cell] = {}
    column = 0
    for tag in stream:
        if tag.name == "/table-row":
            break
        if tag.name in _CELLS:
            attributes = unprefixed(tag.attributes)
            if "error" in (value for key, value in tag.attributes.items() if key.endswith("-type")):
                attributes["value-type"] = "error"  # LibreOffice states a second type
            style = attributes.get("style-name") or defaults.get(column, "")
            raw = _raw_cell(attributes, _text(sheet, stream), styles.number_format(style))
            height = int(attributes.get("number-rows-spanned", 1))
            width = int(attributes.get("number-columns-spanned", 1))
            if height * width > 1:
                merged_rows = range(rows.start, rows.start + height)
                sheet.merges.append((merged_rows, range(column, column + width)))
            count = _repeats(attributes, "columns")
            if not is_blank(cell := sheet.value_of(raw)):
                sheet.book.spend(count * (rows.stop - rows.start))
                cells |= dict.fromkeys(range(column, column + count), cell)
            column += count
    return cells


def _text(sheet: Sheet, stream: Iterator[Tag]) -> str | None:
    """A cell's own paragraphs; None if it has none. Anything else in it is anchored there."""
    own = []
    for tag in stream:
        if tag.name.startswith("/"):
            break
        text = _paragraphs(stream, sheet.book, is_inside=tag.name in ("p", "h"))
        if tag.name in ("p", "h"):
            own.append(text)
        else:
            (sheet.comments if tag.name == "annotation" else sheet.drawings).extend(
                text.split("\n")
            )
    return "".join(own).strip() if own else None


def _paragraphs(stream: Iterator[Tag], book: Book, is_inside: bool = False) -> str:
    """The text up to the end of the element that has just begun."""
    pieces, depth = [], 1
    for name, attributes, text in stream:
        pieces += [text if is_inside else "", _SPACES.get(name, "")]
        if name == "s":
            count = min(abs(int(unprefixed(attributes).get("c", 1))), MAX_LINE)
            book.spend(count // 8)
            pieces.append(" " * count)
        elif name in ("p", "/p"):
            is_inside = name == "p"
        depth += -1 if name.startswith("/") else 1
        if not depth:
            break
    return "".join(pieces)


def _raw_cell(attributes: dict[str, str], text: str | None, number_format: str) -> RawCell:
    kind, formula = attributes.get("value-type"), attributes.get("formula")
    value: Cell = text or attributes.get("string-value", text)
    if kind in ("float", "currency", "percentage") and "value" in attributes:
        value = float(attributes["value"])
        if formula is not None and value == 0 and not text:
            value = None  # a placeholder: a program that calculates also shows the result
        if kind == "percentage":
            number_format = number_format or "0%"
    elif kind == "error":
        value = error_value(text or "")
    elif kind == "boolean":
        value = attributes.get("boolean-value") == "true"
    elif kind == "date":
        value = datetime.fromisoformat(attributes["date-value"])
    elif kind == "time":
        parts = re.findall(r"([0-9.]+)([HMS])", attributes["time-value"])
        value = sum(float(n) / {"H": 24, "M": 1440, "S": 86400}[unit] for n, unit in parts)
        number_format = "hh:mm"
    elif formula is not None and str(value).startswith("="):  # pandas shows the formula itself
        value = None
    return RawCell(value, number_format, formula)
