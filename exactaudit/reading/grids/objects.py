"""Grids from Python's objects and parsed JSON: DataFrames, arrays, rows, and pandas' JSON forms."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol, TypeGuard

from ...errors import InputError, shown
from ..cells import Cell, Row, label_text
from ..vocabulary import GAME
from .grid import Grid, check_cells, position


class Index(Iterable[Cell], Protocol):
    names: Sequence[object]


class Series(Protocol):
    """What is used of pandas, which is never imported."""

    name: object
    index: Index
    array: Iterable[Cell]

    def isna(self) -> Iterable[bool]: ...


class Frame(Protocol):
    index: Index

    def items(self) -> Iterable[tuple[object, Series]]: ...

    def reset_index(self, *, allow_duplicates: bool) -> "Frame": ...


def is_frame(source: object) -> TypeGuard[Frame]:
    return hasattr(source, "iloc") and hasattr(source, "columns")


def is_series(source: object) -> TypeGuard[Series]:
    return hasattr(source, "iloc") and getattr(source, "ndim", None) == 1


def is_list(value: object) -> TypeGuard[Iterable[object]]:
    """Whether it has items in an order: a list, a tuple, an array, a generator."""
    if isinstance(value, str | bytes | Mapping | set | frozenset):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0


def field_names(array: object) -> Sequence[str] | None:
    return getattr(getattr(array, "dtype", None), "names", None)


def _stripped(cell: Cell) -> Cell:
    return cell.strip() if isinstance(cell, str) else cell


def _heading(label: object) -> str:
    """The levels of a MultiIndex are joined."""
    parts = label if isinstance(label, tuple | list) else [label]
    return " ".join(map(label_text, parts)).strip()


def _below_a_header(row: int | None, column: int | None) -> str:
    return "the header" if row == 0 else position(None if row is None else row - 1, column)


def _labelled(index_name: str, labels: Row, headings: Row, rows: Iterable[Row]) -> Grid:
    header = [_heading(each) for each in headings]
    body = ([_heading(label), *row] for label, row in zip(labels, rows, strict=True))

    def place(row: int | None, column: int | None) -> str:
        if column == 0:
            return "the index" if not row else f"{position(row - 1, None)}, the index"
        return _below_a_header(row, None if column is None else column - 1)

    return Grid([[index_name, *header], *body], place, is_frame=True)


def _cells(series: Series) -> list[Cell]:
    pairs = zip(series.array, series.isna(), strict=True)
    return ["" if missing else _stripped(cell) for cell, missing in pairs]


def frame_grid(frame: Frame) -> Grid:
    """Column by column, so that each number keeps its own type."""
    if len(frame.index.names) > 1 and any(map(GAME.role, frame.index.names)):
        frame = frame.reset_index(allow_duplicates=True)  # such as attacker and target
    columns, labels = list(frame.items()), list(frame.index)
    rows = zip(*(_cells(series) for _, series in columns), strict=True)
    index_name = _heading([name for name in frame.index.names if name is not None])
    headings = [heading for heading, _ in columns]
    return _labelled(index_name, labels if columns else [], headings, rows)


def rows_grid(rows: Iterable[object]) -> Grid:
    """A list of rows, or a NumPy array."""
    fields = field_names(rows)
    grid: list[Row] = [list(fields)] if fields else []
    for number, row in enumerate(rows, 1):
        cells = [row[field] for field in fields] if fields else row  # type: ignore[index]
        if not is_list(cells):
            raise InputError(f"row {number}: must be a list of cells, not {shown(row)}")
        grid.append([_stripped(cell) for cell in cells])
    return Grid(grid)


def records_grid(records: Sequence[object]) -> Grid:
    """A list of objects, each with some of the headings as its keys."""
    mappings = []
    for number, record in enumerate(records, 1):
        if not isinstance(record, Mapping):
            raise InputError(f"row {number}: must be an object as the others, not {shown(record)}")
        mappings.append(record)
    keys = list(dict.fromkeys(key for record in mappings for key in record))
    check_cells(len(keys) * len(mappings))
    rows = ([_stripped(record.get(key)) for key in keys] for record in mappings)
    return Grid([keys, *rows], _below_a_header)


def columns_grid(columns: Mapping[object, object]) -> Grid:
    """A list, or an object by label, under each heading: a table whose targets are columns."""
    labels = next((list(each) for each in columns.values() if isinstance(each, Mapping)), None)
    rows: list[Row] = [] if labels is None else [["", *map(_heading, labels)]]
    for key, cells in columns.items():
        if isinstance(cells, Mapping):
            if cells.keys() != set(labels or ()):
                raise InputError(f"{shown(key)}: must have the same targets as the other columns")
            cells = [cells[label] for label in labels or ()]
        rows.append([key, *(map(_stripped, cells) if is_list(cells) else [cells])])
    keys = ["the labels"] * (len(rows) - len(columns)) + [f"key {shown(key)}" for key in columns]

    def place(row: int | None, column: int | None) -> str:
        item = [] if not column else [f"item {column}"]
        return ", ".join(([] if row is None else [keys[row]]) + item)

    return Grid(rows, place)


def pandas_grid(document: Mapping[object, object]) -> Grid | None:
    """What `to_json` writes for orient="split" or "table"; None for anything else."""
    data, keys = document.get("data"), set(document)
    if not isinstance(data, list):
        return None
    if keys == {"schema", "data"}:
        return records_grid(data)
    if keys - {"index"} == {"name", "data"}:  # a Series
        headings, rows = [document["name"] or ""], rows_grid([[cell] for cell in data]).rows
    elif keys - {"index"} == {"columns", "data"} and isinstance(document["columns"], list):
        headings, rows = document["columns"], rows_grid(data).rows
    else:
        return None
    labels = document.get("index", list(range(len(rows))))
    if not isinstance(labels, list) or len(labels) != len(rows):
        raise InputError("index: must list one label for each row of the data")
    return _labelled("", labels, headings, rows)
