"""Excel's older xls workbooks, through xlrd."""

import io
import re
import struct
from collections.abc import Iterable, Iterator

import xlrd
import xlrd.compdoc
import xlrd.formula

from ...errors import InputError
from ..cells import Cell
from .sheets import DAY_ZERO, DAY_ZERO_OF_MACS, Book, RawCell, Sheet, built_in_format, error_value

# Kinds of record, and of the tokens in a formula, as [MS-XLS] numbers them.
_BEGIN, _END, _SHEET, _FORMULA, _SHARED_FORMULA = 0x0809, 0x000A, 0x0085, 0x0006, 0x04BC
_OBJECT, _TEXT_OF_OBJECT, _CONTINUE = 0x005D, 0x01B6, 0x003C
_WORKSHEET, _COMMENT = 0, 0x19
_SHARED = b"\x01"
_OF_NUMBERS_ALONE = rb"(?s)(?:\x1e..|\x1f.{8}|\x19\x40..|[\x06\x12\x13\x15]){1,12}"


def xls_sheets(data: bytes) -> Iterator[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("the workbook has a password; save it without one")
    if "WordDocument".encode("utf-16-le") in data:
        raise InputError("this seems to be a Word document; copy the table into a text file")
    log = io.StringIO()
    opened = xlrd.open_workbook(
        file_contents=data, logfile=log, formatting_info=True, ragged_rows=True, on_demand=True
    )
    document = xlrd.compdoc.CompDoc(data, logfile=log)
    stream = document.get_named_stream("Workbook") or document.get_named_stream("Book") or b""
    book = Book(DAY_ZERO_OF_MACS if opened.datemode else DAY_ZERO)
    codes = {key: each.format_str for key, each in opened.format_map.items()}
    formats = [codes.get(xf.format_key) or built_in_format(xf.format_key) for xf in opened.xf_list]
    for index, start in enumerate(_sheet_starts(stream)):
        source = opened.sheet_by_index(index)
        sheet = Sheet(source.name, book, bool(source.visibility))
        formulas = _formulas(opened, _records(stream, start))
        # xlwt saves an empty text for every formula.
        is_calculated = any(source.cell_value(*place) != "" for place in formulas)
        for row in range(source.nrows):
            for column, cell in enumerate(source.row(row)):
                formula = formulas.get((row, column))
                value = _saved(cell) if formula is None or is_calculated else None
                sheet.put(row, column, RawCell(value, formats[cell.xf_index or 0], formula))
        sheet.hidden_rows = {row for row, info in source.rowinfo_map.items() if info.hidden}
        columns = (column for column, info in source.colinfo_map.items() if info.hidden)
        sheet.hidden_columns = [range(column, column + 1) for column in columns]
        sheet.merges = [(range(*area[:2]), range(*area[2:])) for area in source.merged_cells]
        _read_drawings(sheet, _records(stream, start))
        opened.unload_sheet(index)
        yield sheet


def _saved(cell: xlrd.sheet.Cell) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_value(xlrd.error_text_from_code.get(int(cell.value), ""))
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Those of one part of the stream. xlrd shows neither formulas nor drawings."""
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


def _formulas(
    opened: xlrd.Book, records: Iterable[tuple[int, bytes]]
) -> dict[tuple[int, int], str]:
    """By row and column. Only one that holds nothing but numbers needs its text."""
    tokens: dict[tuple[int, int], bytes] = {}
    place = 0, 0
    for kind, body in records:
        if kind == _FORMULA:
            place, own = struct.unpack_from("<HH", body), body[22:]
            is_shared = own.startswith(_SHARED)  # and it names the first cell that has it
            tokens[place] = tokens.get(struct.unpack_from("<HH", own, 1), b"") if is_shared else own
        elif kind == _SHARED_FORMULA:  # it follows that first cell
            tokens[place] = body[10:]
    texts = {
        each: xlrd.formula.decompile_formula(opened, each, len(each), xlrd.formula.FMLA_TYPE_CELL)
        for each in set(tokens.values())
        if re.fullmatch(_OF_NUMBERS_ALONE, each)
    }
    return {place: texts.get(each) or "" for place, each in tokens.items()}


def _read_drawings(sheet: Sheet, records: Iterable[tuple[int, bytes]]) -> None:
    is_comment, text_follows = False, False
    for kind, body in records:
        if kind == _OBJECT:
            is_comment = body[4:5] == bytes([_COMMENT])
        elif kind == _CONTINUE and text_follows:
            text = body[1:].decode("utf-16-le" if body[0] else "latin-1", "replace")
            (sheet.comments if is_comment else sheet.drawings).extend(text.splitlines())
        text_follows = kind == _TEXT_OF_OBJECT and any(body[10:12])
