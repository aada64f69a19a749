"""Choosing the table: among the ways to cut a text, or among sheets. Else, saying what is amiss."""

from collections.abc import Sequence
from contextlib import suppress

from ...errors import InputError, shown
from ..foreign import refuse_by_last_guess
from ..grids.delimited import QuoteError
from ..grids.grid import HEAD, Grid, RaggedError
from ..grids.pasted import DoubtError
from ..grids.spaced import UnsuitedError
from ..grids.text import text_lines, ways
from ..remedies import option
from ..request import Request
from .advice import advice
from .header import NoHeaderError, by_header
from .named_columns import by_columns
from .table import Table
from .unheaded import unheaded_claim


def _headed(grid: Grid, request: Request) -> Table:
    return by_header(grid, request) if request.columns is None else by_columns(grid, request)


def _find(grid: Grid, request: Request) -> Table:
    try:
        return _headed(grid, request)
    except NoHeaderError:
        if _needs_no_header(request) and (table := unheaded_claim(grid, request)):
            return table
        raise


def _needs_no_header(request: Request) -> bool:
    return not request.is_for_a_game and request.columns is None


def table_in_grid(grid: Grid, request: Request) -> Table:
    try:
        return _find(grid, request)
    except NoHeaderError as fault:
        raise advice([fault], request) from None


def table_in_text(text: str, request: Request) -> Table:
    """The first way to cut it that shows a header."""
    lines = text_lines(text)
    sample = [line for line in lines[: 50 * HEAD] if line.strip(" ;\t|,")]
    misses: list[NoHeaderError] = []
    faults: list[InputError] = []
    finders = (_headed, _find) if _needs_no_header(request) else (_headed,)  # a header comes first
    for find, way in ((find, way) for find in finders for way in ways(text, request)):
        try:
            if len(sample) > 2 * HEAD:  # spare a long file the ways that find no header
                with suppress(RaggedError, QuoteError):
                    find(way.cut(sample[: 2 * HEAD]), request)
            return find(way.cut(lines), request)
        except UnsuitedError:
            continue
        except NoHeaderError as miss:
            misses.append(miss)
        except QuoteError as fault:
            faults.append(fault)
        except RaggedError as fault:
            if way.is_sure:
                raise
            faults.append(fault)
    if not faults or request.columns is not None:  # else a header was seen
        refuse_by_last_guess(text)
    if faults:
        raise max(faults, key=_how_telling)
    raise advice(misses, request)


def _how_telling(fault: InputError) -> tuple[bool, int]:
    """The way that got farthest knows best what is wrong."""
    return isinstance(fault, DoubtError), fault.row if isinstance(fault, RaggedError) else -1


def table_in_sheets(grids: Sequence[Grid], request: Request) -> Table:
    """The one sheet that holds a table, or the one that the user asks for."""
    titles = [grid.title for grid in grids]
    is_chosen = request.sheet is not None and any(titles)
    if is_chosen and request.sheet not in titles:
        cause = f"{shown(request.sheet)} is not one of {shown(titles, 200)}"
        raise InputError(f"{option('sheet')}: {cause}")
    sheets = [_with_its_title(grid) for grid in grids]
    tables: dict[int, Table] = {}
    misses = []
    for index, sheet in enumerate(sheets):
        if not is_chosen or sheet.title == request.sheet:
            try:
                tables[index] = _find(sheet, request)
            except NoHeaderError as miss:
                misses.append(miss)
    if not tables:
        raise advice(misses, request) if misses else InputError("the workbook has no sheet")
    if len(tables) > 1:
        places = ", ".join(sheets[index].place(None, None) for index in list(tables)[:20])
        remedy = option("sheet", titles[min(tables)])
        raise InputError(f"{places} each hold a table; choose one, as with {remedy}")
    ((index, table),) = tables.items()
    others = sheets[:index] + sheets[index + 1 :]
    if not is_chosen:  # else the user has left them out himself
        table.other_sheets = others
    return table


def _with_its_title(grid: Grid) -> Grid:
    if grid.title is None:
        return grid
    name = f"tabular {grid.title}" if grid.separator == "&" else f"sheet {shown(grid.title)}"

    def place(row: int | None, column: int | None) -> str:
        return f"{name}, {grid.place(row, column)}".removesuffix(", ")

    return grid._replace(place=place, notes=[f"{name}: {note}" for note in grid.notes])
