"""Reading xlsx workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from ..errors import InputError, shown
from ..model.limits import MAX_CELLS, MAX_FILE_BYTES
from ..model.rationals import simplest_between
from .bodies import find_strays
from .cells import Unreadable
from .grids import Grid, NoHeaderError, Table
from .vocabulary import Vocabulary

_LITERAL = re.compile(r"=\s*([-+]?[0-9.]+(?:\s*/\s*[0-9.]+)?)\s*").fullmatch
_NO_VALUE = Unreadable("the formula has no saved value; open the workbook and save it again")


def is_workbook(data: bytes | str) -> bool:
    if isinstance(data, bytes) and data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or password-protected Excel file; save it as plain xlsx")
    return isinstance(data, bytes) and data.startswith(b"PK\x03\x04")


def workbook_table(
    data: Any, sheet: str | None, find: Callable[[Grid], Table], words: Vocabulary
) -> Table:
    """The one sheet that holds a table, or the one asked for."""
    tables: dict[str, Table] = {}
    faults: list[NoHeaderError] = []
    grids = _grids(data, sheet)
    for title, grid in grids.items():
        try:
            tables[title] = find(grid)
        except NoHeaderError as error:
            faults.append(error)
        except InputError as error:
            raise InputError(f"sheet {shown(title)}, {error}") from None
    if len(tables) > 1:
        titles = ", ".join(map(shown, tables))
        raise InputError(f"the sheets {titles} each hold a table; choose one with --sheet")
    if not tables:
        raise max(faults, key=lambda fault: fault.found, default=InputError("it has no sheet"))
    ((title, table),) = tables.items()
    strays = {
        role: f"sheet {shown(name)}, {place}"
        for name, grid in grids.items()
        for role, place in (table.strays if name == title else find_strays(grid, words)).items()
    }
    return table._replace(
        place=lambda r, c: f"sheet {shown(title)}, {table.place(r, c)}", strays=strays
    )


def _grids(data: bytes, sheet: str | None) -> dict[str, Grid]:
    import openpyxl

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > MAX_FILE_BYTES
        ):
            raise InputError(f"unpacked, the file is past the limit of {MAX_FILE_BYTES >> 20} MiB")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            typed, saved = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only)
                for only in (False, True)
            )
            titles = [each.title for each in typed.worksheets]
            if sheet is not None and sheet not in titles:
                raise InputError(f"--sheet: {shown(sheet)} is not one of {shown(titles, 200)}")
            return {t: _grid(typed[t], saved[t]) for t in titles if sheet in (None, t)}
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile, XML or openpyxl
        raise InputError(f"not a readable xlsx workbook ({shown(str(error), 80)})") from None


def _grid(typed: Any, saved: Any) -> Grid:
    typed.reset_dimensions()  # the stated size of a sheet can be wrong
    saved.reset_dimensions()
    rows, cells, values = [], 0, None
    for index, row in enumerate(typed.iter_rows()):
        cells += len(row) + 1
        if cells > MAX_CELLS:
            raise InputError(f"the sheet is past the limit of {MAX_CELLS} cells")
        if values is None and any(cell.data_type == "f" for cell in row):
            values = list(saved.iter_rows(values_only=True))
        rows.append([_value(c, values and values[index][i]) for i, c in enumerate(row)])
    width = max(map(len, rows), default=0)
    if width * len(rows) > MAX_CELLS:
        raise InputError(f"the sheet is past the limit of {MAX_CELLS} cells")
    return Grid([row + [""] * (width - len(row)) for row in rows])


def _value(cell: Any, saved: Any) -> Any:
    value = cell.value
    if cell.data_type == "f":
        if isinstance(value, str) and (literal := _LITERAL(value)):
            return literal[1] + "e0"  # exactly 1/3 for =1/3, and never a grouped number
        if saved is None:
            return _NO_VALUE
        value = float(f"{saved:.15g}") if isinstance(saved, float) else saved  # as it is shown
    if isinstance(value, float) and "?/" in cell.number_format:
        size = abs(mpq(value))
        fraction = simplest_between(size - size / 10**14, size + size / 10**14)
        return (-fraction if value < 0 else fraction) if fraction.denominator < 10**5 else value
    return "" if value is None else value.strip() if isinstance(value, str) else value
