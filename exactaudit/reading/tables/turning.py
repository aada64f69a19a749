"""Turning a grid whose targets are columns, so that they become rows."""

from itertools import zip_longest

from ...model.limits import MAX_TARGETS
from ..cells import Row, filled, is_blank, is_counting, is_empty, label_text, looks_numeric
from ..grids.grid import HEAD, Aside, Grid, check_cells, ragged, too_many_targets
from ..units import states_a_scale
from ..vocabulary import NAME, Vocabulary
from .statements import misspelt, statements


def turned(grid: Grid, words: Vocabulary) -> Grid:
    """Titles and settings are not turned: they become asides."""
    if grid.is_frame and is_blank(grid.rows[0][0]) and is_counting([r[0] for r in grid.rows[1:]]):
        grid = _without_index(grid)
    written = [index for index, row in enumerate(grid.rows) if not is_empty(row)]
    left = min((_first_column(grid.rows[index]) for index in written[-HEAD:]), default=0)
    aside = [index for index in written[:HEAD] if _stands_aside(grid.rows[index], left, words)]
    kept = sorted(set(written) - set(aside))
    rows = [grid.rows[index] for index in kept]
    width = max(map(len, rows), default=0)
    if width > MAX_TARGETS + 1:
        raise too_many_targets()
    check_cells(width * len(rows))
    shifted = set()
    fronts = (" ".join(map(label_text, row[:count])) for row in rows for count in (1, 2))
    is_even = grid.is_even and any(words.role(front) in words.values for front in fronts)
    for index, row in enumerate(rows):
        if words.role(row[0]) in (NAME, *words.values):
            if is_even and len(row) != width:
                raise ragged(grid.place(kept[index], None), len(row), width)
        elif 1 < len(row) == width - 1 and not (
            grid.width or is_blank(row[0]) or words.role(row[0])
        ):
            rows[index] = ["", *row]  # the names, with nothing in the corner
            shifted.add(index)

    def place(row: int | None, column: int | None) -> str:
        if row is not None and column in shifted:
            row = max(row - 1, 0)
        return grid.place(None if column is None else kept[column], row)

    asides = [*grid.asides, *(Aside(grid.rows[index], grid.place(index, None)) for index in aside)]
    columns = list(zip_longest(*rows, fillvalue=""))
    return Grid(columns, place, asides, grid.notes, semicolons=grid.semicolons)


def _without_index(grid: Grid) -> Grid:
    def place(row: int | None, column: int | None) -> str:
        return grid.place(row, None if column is None else column + 1)

    return grid._replace(rows=[row[1:] for row in grid.rows], place=place)


def _first_column(row: Row) -> int:
    return next(column for column, cell in enumerate(row) if not is_blank(cell))


def _stands_aside(row: Row, left: int, words: Vocabulary) -> bool:
    """Whether a row is a title, or a setting with one value rather than one for each column."""
    first, *others = filled(row)
    if not words.role(first):
        if not others and _first_column(row) == left:
            return True
        is_wordy = len(others) < 20 and not any(map(looks_numeric, others))
        if is_wordy and states_a_scale(" ".join(map(label_text, filled(row))), percent=not others):
            return True
    for each in statements(row, words)[:1]:
        alone = bool(each.mark) or len(each.values) == 1
        named = words.setting(each.key) or (not words.role(each.key) and misspelt(each, words))
        return alone and bool(named) and words.role(each.key) not in words.chosen.values()
    return False
