"""OpenDocument spreadsheets. One element may stand for a million rows, so it is counted first."""

import datetime
import zipfile
from collections.abc import Iterator

from ...model.limits import MAX_LINE
from ..cells import Cell, Unreadable, is_blank
from ..grids.grid import MAX_ROWS, too_many_targets
from .sheets import UNCALCULATED, Allowance, Sheet, calculated, error_value, formatted, literal
from .xml_tags import Tag, tags, unprefixed

_CELLS = ("table-cell", "covered-table-cell")
_SPACES = {"tab": "\t", "line-break": "\n"}


def ods_sheets(archive: zipfile.ZipFile) -> Iterator[Sheet]:
    allowance, styles = Allowance(), _Styles()
    if "styles.xml" in archive.namelist():
        for tag in tags(archive, "styles.xml"):
            styles.see(tag)
    stream = tags(archive, "content.xml")
    for tag in stream:
        styles.see(tag)
        if tag.name == "table":
            attributes = unprefixed(tag.attributes)
            hidden = attributes.get("style-name") in styles.hidden_sheets
            yield _filled(Sheet(attributes.get("name", ""), allowance, hidden), stream, styles)


class _Styles:
    """Which styles show a number as a fraction or in thousands, and which hide a sheet."""

    def __init__(self) -> None:
        self.hidden_sheets: set[str] = set()
        self._formats: dict[str, str] = {}  # as Excel would write them
        self._data_styles: dict[str, str] = {}
        self._open = ""

    def see(self, tag: Tag) -> None:
        attributes = unprefixed(tag.attributes)
        if tag.name.endswith("style") and "name" in attributes:
            self._open = attributes["name"]
            self._data_styles[self._open] = attributes.get("data-style-name", "")
        elif tag.name == "fraction":
            self._formats[self._open] = "?/?"
        elif tag.name == "number" and attributes.get("display-factor") in ("1000", "1000000"):
            self._formats[self._open] = "0" + "," * (len(attributes["display-factor"]) // 3)
        elif tag.name == "table-properties" and attributes.get("display") == "false":
            self.hidden_sheets.add(self._open)

    def number_format(self, style: str) -> str:
        return self._formats.get(self._data_styles.get(style, ""), "")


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
        if cells := _row(stream, styles, column_styles, sheet.allowance, span.stop - span.start):
            if len(sheet.rows) + span.stop - span.start > MAX_ROWS:
                raise too_many_targets()
            sheet.rows |= dict.fromkeys(span, cells)
            if hidden:
                sheet.hidden_rows.update(span)
    return sheet


def _row(
    stream: Iterator[Tag],
    styles: _Styles,
    defaults: dict[int, str],
    allowance: Allowance,
    rows: int,
) -> dict[int, Cell]:
    cells: dict[int, Cell] = {}
    column = 0
    for tag in stream:
        if tag.name == "/table-row":
            break
        if tag.name in _CELLS:
            attributes = unprefixed(tag.attributes)
            style = attributes.get("style-name") or defaults.get(column, "")
            text = _text(stream, f"/{tag.name}", allowance)
            if "error" in (value for key, value in tag.attributes.items() if key.endswith("-type")):
                attributes["value-type"] = "error"  # LibreOffice states a second type
            cell = _value(attributes, text, styles.number_format(style))
            count = _repeats(attributes, "columns")
            if not is_blank(cell):
                allowance.spend(count * rows)
                cells |= dict.fromkeys(range(column, column + count), cell)
            column += count
    return cells


def _text(stream: Iterator[Tag], end: str, allowance: Allowance) -> str | None:
    """The paragraphs of a cell, without any comment on it; None if it has none."""
    pieces: list[str] = []
    inside, in_comment = False, False
    for name, attributes, text in stream:
        if name == end:
            break
        if name in ("annotation", "/annotation"):
            in_comment = name == "annotation"
        elif not in_comment:
            if inside:
                pieces.append(text)
            if name == "s":
                count = min(abs(int(unprefixed(attributes).get("c", 1))), MAX_LINE)
                allowance.spend(count // 8)
                pieces.append(" " * count)
            elif name in ("p", "/p"):
                inside = name == "p"
                pieces.append("" if inside else "\n")
            else:
                pieces.append(_SPACES.get(name, ""))
    return "".join(pieces).strip() if pieces else None


def _value(attributes: dict[str, str], text: str | None, number_format: str) -> Cell:
    kind, formula = attributes.get("value-type"), attributes.get("formula")
    number_format = "0%" if kind == "percentage" else number_format
    if formula is not None and (exact := literal(formula)) is not None:
        return formatted(exact, number_format)
    if kind in ("float", "currency", "percentage") and "value" in attributes:
        number = float(attributes["value"])
        if formula is None:
            return formatted(number, number_format)
        if number == 0 and not text:  # a placeholder: a program that calculates also shows it
            return UNCALCULATED
        return formatted(calculated(number), number_format)
    if kind == "error":
        return error_value(text or "")
    if kind == "boolean":
        return attributes.get("boolean-value") == "true"
    if kind == "date":
        return datetime.datetime.fromisoformat(attributes["date-value"])
    if kind == "time":
        return Unreadable("the cell holds a time of day; format it as a number")
    saved = attributes.get("string-value") or text
    if formula is not None and saved is None and "string-value" not in attributes:
        return UNCALCULATED
    if formula is not None and (saved or "").startswith("="):  # pandas shows the formula itself
        return UNCALCULATED
    return (saved or "").strip()
