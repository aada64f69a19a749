"""Excel's older xls workbooks, through xlrd."""

import io
import struct
from collections.abc import Iterator

import xlrd
import xlrd.compdoc

from ...errors import InputError
from ..cells import Cell, Unreadable
from .sheets import UNCALCULATED, Allowance, Sheet, calculated, error_value, formatted

_BEGIN, _END, _SHEET, _FORMULA = 0x0809, 0x000A, 0x0085, 0x0006  # kinds of record
_WORKSHEET = 0


def xls_sheets(data: bytes) -> Iterator[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("the workbook has a password; save it without one")
    if "WordDocument".encode("utf-16-le") in data:
        raise InputError("this seems to be a Word document; copy the table into a text file")
    log, allowance = io.StringIO(), Allowance()
    book = xlrd.open_workbook(
        file_contents=data, logfile=log, formatting_info=True, ragged_rows=True, on_demand=True
    )
    document = xlrd.compdoc.CompDoc(data, logfile=log)
    stream = document.get_named_stream("Workbook") or document.get_named_stream("Book") or b""
    for index, start in enumerate(_sheet_starts(stream)):
        source = book.sheet_by_index(index)
        formulas = set(_formula_cells(stream, start))
        values = {place: source.cell_value(*place) for place in formulas}
        never_calculated = not any(values.values())  # libraries save 0 or "" for every formula
        sheet = Sheet(source.name, allowance, bool(source.visibility))
        for row in range(source.nrows):
            for column in range(source.row_len(row)):
                is_formula = (row, column) in formulas
                cell = _value(book, source.cell(row, column), is_formula)
                sheet.put(row, column, UNCALCULATED if is_formula and never_calculated else cell)
        sheet.hidden_rows = {row for row, info in source.rowinfo_map.items() if info.hidden}
        columns = (column for column, info in source.colinfo_map.items() if info.hidden)
        sheet.hidden_columns = [range(column, column + 1) for column in columns]
        book.unload_sheet(index)
        yield sheet


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Those of one part of the stream. xlrd does not say which cells hold formulas."""
    depth = 0
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        depth += {_BEGIN: 1, _END: -1}.get(kind, 0)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size


def _sheet_starts(stream: bytes) -> list[int]:
    sheets = (body for kind, body in _records(stream, 0) if kind == _SHEET)
    starts = [int.from_bytes(body[:4], "little") for body in sheets if body[5] == _WORKSHEET]
    if len(set(starts)) < len(starts):
        raise ValueError("two sheets share one part")
    return starts


def _formula_cells(stream: bytes, start: int) -> Iterator[tuple[int, int]]:
    for kind, body in _records(stream, start):
        if kind == _FORMULA:
            row, column = struct.unpack_from("<HH", body)
            yield row, column


def _value(book: xlrd.Book, cell: xlrd.sheet.Cell, is_formula: bool) -> Cell:
    value = cell.value
    if isinstance(value, str):
        return value.strip()
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_value(xlrd.error_text_from_code.get(int(value), ""))
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            return xlrd.xldate_as_datetime(value, book.datemode)
        except (OverflowError, ValueError):
            return Unreadable("the cell is formatted as a date; format it as a number")
    style = book.format_map.get(book.xf_list[cell.xf_index or 0].format_key)
    number = calculated(value) if is_formula else value
    return formatted(number, (style.format_str or "") if style else "")
