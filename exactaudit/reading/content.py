"""What a source holds: a table, or a JSON value."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from ..errors import InputError, shown
from ..model.limits import MAX_FILE_BYTES
from .cells import is_blank, looks_numeric
from .decoding import decode
from .grids import Grid, Table, position
from .json_text import looks_like_json, parse_json
from .sources import is_file, read_bytes
from .splitting import split_table
from .vocabulary import NAME, REMARKS, SKIP, Vocabulary, squashed
from .workbooks import is_workbook, workbook_table


class Content(NamedTuple):
    value: Any  # a Table, or parsed JSON or its like
    semicolons: bool = False


def read_content(
    source: Any,
    find: Callable[[Grid], Table],
    words: Vocabulary,
    encoding: str | None,
    sheet: str | None,
) -> Content:
    for option, text in (("encoding", encoding), ("sheet", sheet)):
        if not isinstance(text, str | None):
            raise InputError(f"{option}: must be a name, not {shown(text)}")
    if is_frame(source):
        return Content(find(frame_grid(source)))
    if not is_file(source):
        return Content(source)
    data = read_bytes(source, MAX_FILE_BYTES)
    if is_workbook(data):
        return Content(workbook_table(data, sheet, find, words))
    text = decode(data, encoding)
    del data  # a large file need not be held twice
    return Content(parse_json(text)) if looks_like_json(text) else Content(*split_table(text, find))


def _heading(label: Any) -> str:
    return " ".join(map(str, label)) if isinstance(label, tuple) else str(label).strip()


def is_frame(source: Any) -> bool:
    return hasattr(source, "iloc") and hasattr(source, "columns")


def frame_grid(frame: Any) -> Grid:
    """Column by column, so that each number keeps its own type."""
    columns = []
    for index, label in enumerate(frame.columns):
        series = frame.iloc[:, index]
        cells = zip(series.array, series.isna(), strict=True)
        heading = "" if isinstance(label, int) else _heading(label)
        columns.append([heading, *("" if gone else _stripped(cell) for cell, gone in cells)])
    if frame.index.name is not None or not all(map(looks_numeric, frame.index)):
        labels = (_heading(label) for label in frame.index)
        columns.insert(0, [str(frame.index.name or ""), *labels])
    return Grid(
        list(zip(*columns, strict=True)),
        lambda row, column: position(row - 1, column) if row else "the header",
    )


def _stripped(cell: Any) -> Any:
    return cell.strip() if isinstance(cell, str) else cell


def rows_grid(rows: Any) -> Grid:
    """A list of rows, or a NumPy array."""
    fields = getattr(getattr(rows, "dtype", None), "names", None)
    grid = [list(fields)] if fields else []
    for number, row in enumerate(rows, 1):
        if isinstance(row, str | bytes | Mapping) or not (fields or isinstance(row, Iterable)):
            raise InputError(f"row {number}: must be a list of cells, not {shown(row)}")
        grid.append([_stripped(cell) for cell in row])
    return Grid(grid)


def name_text(cell: Any) -> Any:
    """A name that a spreadsheet or an array holds as a number."""
    if is_blank(cell):
        return None
    if isinstance(cell, list | dict):
        return cell
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def table_names(table: Table) -> list[Any] | None:
    """The column headed as names, or else the first that has a different text for each target."""
    named = [i for i, role in enumerate(table.roles) if role == NAME]
    if named:
        best = min(named, key=lambda i: "name" not in squashed(table.header[i]))
        return [name_text(row[best]) for row in table.rows]
    for column, role in enumerate(table.roles):
        cells = [row[column] for row in table.rows]
        ignored = squashed(table.header[column]) in (*REMARKS, SKIP)
        if role or ignored or any(map(is_blank, cells[:-1])):
            continue
        texts = all(isinstance(cell, str) for cell in cells) and not all(map(looks_numeric, cells))
        if texts and cells[0] and (column == 0 or len(set(cells)) == len(cells)):
            return [name_text(cell) for cell in cells]
    return None


def table_settings(table: Table, words: Vocabulary, overridden: Any) -> dict[str, Any]:
    """Those beside the table, and those that a column repeats for each target."""
    found = dict(table.settings)
    for column, role in enumerate(table.roles):
        if role is None or role not in words.settings or role in overridden:
            continue
        for index, row in enumerate(table.rows):
            if not is_blank(row[column]) and found.setdefault(role, row[column]) != row[column]:
                cause = f"{role} is one setting for all targets, but it differs here"
                raise InputError(f"{table.place(index, column)}: {cause}; {_remedy(role)}")
    for role, place in table.strays.items():
        if role not in found and role not in overridden:
            cause = f"this looks like the setting {role}, but stands where settings are not read"
            raise InputError(f"{place}: {cause}; {_remedy(role)}")
    return found


def _remedy(role: str) -> str:
    flag = f", or give --{role.replace('_', '-')}" * (role != "attacked")
    return f"put it in a row of its own below the table{flag}"
