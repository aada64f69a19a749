"""The account of a grid. Whatever is not entered here as used will be named in a note."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..cells import Cell, Row, is_empty
from ..grids.grid import Aside, Grid
from ..notes import Notes
from ..units import NO_UNIT, Unit


class Stated(NamedTuple):
    """A setting as the source states it."""

    value: Cell
    place: str
    unit: Unit = NO_UNIT


class Ledger:
    def __init__(self, grid: Grid, header_row: int | None = None) -> None:
        self.grid, self.header_row = grid, header_row
        self.settings: dict[str, Stated] = {}
        self.notes: Notes = list(grid.notes)
        self._used_rows = bytearray(len(grid.rows))
        self._used_cells: set[tuple[int, int]] = set()
        self._used_asides: set[int] = set()

    def use_rows(self, rows: Iterable[int]) -> None:
        if isinstance(rows, range):
            self._used_rows[rows.start : rows.stop] = b"\1" * len(rows)
        else:
            for row in rows:
                self._used_rows[row] = True

    def use_cell(self, row: int, column: int) -> None:
        self._used_cells.add((row, column))

    def use_aside(self, index: int) -> None:
        self._used_asides.add(index)

    def unused_rows(self) -> Iterator[tuple[int, Row]]:
        """Each with its used cells blank."""
        index = -1
        while (index := self._used_rows.find(0, index + 1)) >= 0:
            cells = enumerate(self.grid.rows[index])
            row = ["" if (index, column) in self._used_cells else cell for column, cell in cells]
            if not is_empty(row):
                yield index, row

    def close(self) -> None:
        """Let go of the cells. Their places are still known."""
        self.grid = self.grid._replace(rows=())

    def unused_asides(self) -> list[Aside]:
        return [each for i, each in enumerate(self.grid.asides) if i not in self._used_asides]
