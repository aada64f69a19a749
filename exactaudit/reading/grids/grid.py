"""Rows of cells, with the way back to their places in the source."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...errors import InputError
from ...model.limits import MAX_CELLS, MAX_TARGETS
from ..cells import Row

HEAD = 200  # the header is among this many rows that are not empty; settings, as near to an end
MAX_ROWS = MAX_TARGETS + 2 * HEAD  # that are not empty

Place = Callable[[int | None, int | None], str]  # from a row, a column or both, counted from 0


class CutError(InputError):
    """A fault in the cells as they were told apart. Another way to cut the text may have none."""

    def __init__(self, message: str, reach: float = 0) -> None:
        super().__init__(message)
        self.reach = reach  # the row that this way reached; the farthest fault is reported


def position(row: int | None, column: int | None) -> str:
    parts = (("row", row), ("column", column))
    return ", ".join(f"{noun} {index + 1}" for noun, index in parts if index is not None)


def on_lines(lines: Sequence[int]) -> Place:
    """For rows that begin on these lines of a text."""
    return lambda row, column: position(None if row is None else lines[row], column)


class Aside(NamedTuple):
    """A line that is known to be no row of the table. It may still be a setting."""

    cells: Row
    place: str
    is_noted: bool = False  # whether one of the grid's notes names it already


class Grid(NamedTuple):
    rows: Sequence[Row]
    place: Place = position
    asides: Sequence[Aside] = ()
    notes: Sequence[str] = ()
    separator: str = ""  # of a text; a space stands for any gap
    semicolons: bool = False  # whether they part the cells, which is a sign of decimal commas
    loose: bool = False  # whether a space may also part the words of a name
    has_quoted_labels: bool = False  # whether each line begins with a quote, as R writes them
    is_frame: bool = False  # whether its first row and column are a DataFrame's labels
    width: int = 0  # of a sheet, whose rows end with their last cell that is not empty
    is_sheet: bool = False  # whether it comes from a workbook, where a cell may be `Covered`
    title: str | None = None  # of a sheet, or of one of several tables

    @property
    def is_even(self) -> bool:
        """Whether a short row means that the cells were told apart wrongly."""
        return self.separator in (" ", "&")


def begin_with_quotes(lines: Sequence[str]) -> bool:
    return all(line.startswith('"') for line in lines[:HEAD] if line)


def outermost(count: int) -> list[int]:
    """The indices near the top and the bottom, where settings and totals stand."""
    return sorted({*range(count)[:HEAD], *range(count)[-HEAD:]})


def ragged(place: str, found: int, width: int, row: int = 0) -> CutError:
    hint = "a cell is missing" if found < width else "is there a stray separator or decimal comma?"
    cells = "1 cell" if found == 1 else f"{found} cells"
    return CutError(f"{place}: {cells}, where the table has {width}; {hint}", row)


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"the table is past the limit of {MAX_CELLS} cells")


def check_rows(count: int, most: int = MAX_ROWS) -> None:
    if count > most:
        raise InputError(f"the table is past the limit of {MAX_TARGETS} targets")
