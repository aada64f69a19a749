"""A claim needs no header where the game's names, or their number, tell what each cell is."""

from ..cells import filled, is_blank, is_counting, label_text, looks_numeric
from ..grids.grid import HEAD, Grid
from ..request import Request
from ..vocabulary import NAME, PROBABILITIES
from .header import first_rows
from .named_columns import by_columns
from .table import Table
from .turning import turned


def unheaded_claim(grid: Grid, request: Request) -> Table | None:
    for columns, fits in (([NAME, PROBABILITIES], _has_pairs), ([PROBABILITIES], _is_a_vector)):
        if fits(grid, request):
            return by_columns(grid, request._replace(columns=list(columns)))
        if len(grid.rows) < HEAD and fits(other := turned(grid, request.words), request):
            return by_columns(other, request._replace(columns=list(columns)))
    return None


def _has_pairs(grid: Grid, request: Request) -> bool:
    rows = [grid.rows[index] for index in first_rows(grid)]
    pairs = [row for row in rows if len(row) > 1 and looks_numeric(row[1])]
    if any(len(filled(row)) > 2 and looks_numeric(row[0]) for row in pairs):
        return False
    labels = [label_text(row[0]) for row in pairs]
    is_a_series = len(labels) > 1 and is_blank(pairs[0][0]) and is_counting(labels[1:])
    named = [label for label in labels if label]
    enough = all if all(map(looks_numeric, named)) else any  # a probability may be 0 or 1 too
    return is_a_series or (bool(named) and enough(label in request.targets for label in named))


def _is_a_vector(grid: Grid, request: Request) -> bool:
    rows = [row for row in grid.rows if row and looks_numeric(row[0])]
    is_long_enough = len(rows) >= min(len(request.targets), HEAD)  # the grid may be only a sample
    return is_long_enough and not any(filled(row[1:]) for row in rows)
