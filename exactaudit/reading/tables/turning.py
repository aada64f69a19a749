"""Turning a grid whose targets are columns, so that they become rows."""

from itertools import zip_longest

from ...model.limits import MAX_TARGETS
from ..cells import Row, filled, is_blank, is_empty
from ..grids.grid import HEAD, Aside, Grid, check_cells, ragged, too_many_targets
from ..vocabulary import NAME, Vocabulary
from .statements import misspelt, statements


def turned(grid: Grid, words: Vocabulary) -> Grid:
    """Titles and settings are not turned: they become asides."""
    written = [index for index, row in enumerate(grid.rows) if not is_empty(row)]
    width = max((len(grid.rows[index]) for index in written), default=0)
    aside = [index for index in written[:HEAD] if _stands_aside(grid.rows[index], width, words)]
    kept = sorted(set(written) - set(aside))
    rows = [grid.rows[index] for index in kept]
    width = max(map(len, rows), default=0)
    if width > MAX_TARGETS + 1:
        raise too_many_targets()
    check_cells(width * len(rows))
    shifted = set()
    for index, row in enumerate(rows):
        if words.role(row[0]) in (NAME, *words.values):
            if grid.is_even and len(row) != width:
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


def _stands_aside(row: Row, width: int, words: Vocabulary) -> bool:
    """Whether a row is a title, or a setting with one value rather than one for each column."""
    cells = filled(row)
    if len(cells) == 1 and not words.role(row[0]) and (width > 2 or not is_blank(row[0])):
        return True
    for each in statements(row, words)[:1]:
        alone = bool(each.mark) or len(each.values) == 1
        named = words.setting(each.key) or (not words.role(each.key) and misspelt(each, words))
        return alone and bool(named) and words.role(each.key) not in words.chosen.values()
    return False
