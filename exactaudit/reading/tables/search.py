"""Choosing the table: among the ways to cut a text, or among sheets. Else, saying what is amiss."""

from collections.abc import Callable, Sequence

from ...errors import InputError, shown
from ..cells import filled, looks_numeric
from ..grids.grid import HEAD, CutError, Grid
from ..grids.latex import is_latex, latex_grids
from ..grids.text import Way, text_lines, ways
from ..notes import option
from ..vocabulary import FURTHER_ROLES, LONG_TABLE, NAME, SKIP, Request, column_option, second_table
from .header import Miss, by_columns, by_header, unheaded_claim
from .leftovers import check_sheet
from .table import InputTable

Finder = Callable[[Grid, Request], InputTable | Miss]


def _finders(request: Request) -> list[Finder]:
    """A header counts for more than what a claim's cells look like."""
    if request.columns is not None:
        return [by_columns]
    return [by_header] if request.words.is_for_a_game else [by_header, unheaded_claim]


def table_in_text(text: str, request: Request) -> InputTable:
    """From the first way to cut it that shows a table."""
    if is_latex(text):
        return table_in_grids(latex_grids(text), request)
    lines = text_lines(text)
    written = [line for line in lines[: 50 * HEAD] if line.strip(" ;\t|,")]
    sample = written[: 2 * HEAD] if len(written) > 2 * HEAD else None
    misses: list[Miss] = []
    faults: list[CutError] = []
    for find in _finders(request):
        for way in ways(text, request):
            found = _attempt(way, find, sample or lines, request)
            if sample and isinstance(
                found, InputTable | CutError
            ):  # a long file is spared the misses
                found = _attempt(way, find, lines, request)
            if isinstance(found, InputTable):
                return found
            if isinstance(found, Miss):
                misses.append(found)
            elif found and way.is_sure and found.reach >= 0:
                raise found
            elif found:
                faults.append(found)
    raise max(faults, key=lambda fault: fault.reach) if faults else _advice(misses, request)


def _attempt(
    way: Way, find: Finder, lines: list[str], request: Request
) -> InputTable | Miss | CutError | None:
    """None if the way does not suit the text."""
    try:
        grid = way.cut(lines)
        return None if grid is None else find(grid, request)
    except CutError as fault:
        return fault


def table_in_grids(grids: Sequence[Grid], request: Request) -> InputTable:
    """From the one grid or sheet that holds a table, or the one that the user asks for."""
    titles = [grid.title for grid in grids]
    is_chosen = request.sheet is not None and any(titles)
    if is_chosen and request.sheet not in titles:
        cause = f"{shown(request.sheet)} is not one of {shown(titles, 200)}"
        raise InputError(f"{option('sheet')}: {cause}")
    sheets = [_with_its_title(grid) for grid in grids]
    tables: dict[int, InputTable] = {}
    misses = []
    for index, sheet in enumerate(sheets):
        if sheet.title != request.sheet and (is_chosen or request.words.is_skipped(sheet.title)):
            continue
        for find in _finders(request):
            if isinstance(found := find(sheet, request), InputTable):
                tables[index] = found
                break
            misses.append(found)
    if not tables:
        raise _advice(misses, request) if misses else InputError("the workbook has no sheet")
    for index, sheet in enumerate(sheets):
        if not is_chosen and index not in tables:  # before the user is advised to choose one
            check_sheet(sheet, request)
    if len(tables) > 1:
        places = ", ".join(sheets[index].place(None, None) for index in list(tables)[:20])
        remedy = f"choose one, as with {option('sheet', titles[min(tables)])}"
        if request.words.is_for_a_game:
            raise second_table(places, "each holds a table", f"if each is a game, {remedy}")
        raise InputError(f"{places}: each holds a table; {remedy}")
    ((index, table),) = tables.items()
    if not is_chosen:  # else the user has left them out himself
        table.other_sheets = sheets[:index] + sheets[index + 1 :]
    return table


def _with_its_title(grid: Grid) -> Grid:
    if grid.title is None:
        return grid
    name = f"tabular {grid.title}" if grid.separator == "&" else f"sheet {shown(grid.title)}"

    def place(row: int | None, column: int | None) -> str:
        return f"{name}, {grid.place(row, column)}".removesuffix(", ")

    asides = [each._replace(place=f"{name}, {each.place}") for each in grid.asides]
    notes = [f"{name}: {note}" for note in grid.notes]
    return grid._replace(place=place, asides=asides, notes=notes)


def _advice(misses: list[Miss], request: Request) -> InputError:
    """From the attempt that came closest. No role is guessed: a wrong one gives another game."""
    values = request.words.values
    if request.columns is not None:
        named = f"{len(request.columns)} columns that {option('columns')} names"
        return InputError(f"no row has numbers in the {named}")
    miss = max(misses, key=lambda each: (len(each.found), len(_numeric_rows(each.grid, request))))
    rows = _numeric_rows(miss.grid, request)
    lacking = [role for role in values if role not in miss.found]
    is_partial = 0 < len(lacking) < len(values)
    headings = ", ".join(values)
    cause = (
        f"the header lacks {', '.join(lacking)}" if is_partial else "the table has no usable header"
    )
    if not rows:
        need = f"we need a row for each target, with numbers under {headings}"
        forms = "as CSV, xlsx, xls, ods, JSON, a LaTeX tabular or aligned text"
        return InputError(f"{cause if is_partial else 'no table was found'}; {need}, {forms}")
    if is_partial:
        remedy = f"mend it, or name the heading, as in {column_option(lacking[0], 'HEADING')}"
        return InputError(f"{cause}; {remedy}")
    if len(rows) == len(values) > 1 and sum(rows[-1]) > len(rows) + 1:
        return InputError(f"{cause}; if the targets are columns, begin the rows with {headings}")
    is_a_game = request.words.is_for_a_game
    if is_a_game and sum(request.words.near(cell) in values for cell in miss.grid.rows[0]) > 4:
        return InputError(f"{cause}, and has the payoffs more than once; {LONG_TABLE}")
    others = ", ".join((NAME, *(FURTHER_ROLES if is_a_game else ())))
    remedy = (
        f"we need a row for each target, under the headings {headings}. Add those, or give "
        f"{option('columns')} with a word for each column: one of those, {others} or {SKIP}"
    )
    signs = ". Losses and penalties are negative numbers" if is_a_game else ""
    return InputError(f"{cause}; {remedy}{signs}")


def _numeric_rows(grid: Grid, request: Request) -> list[list[bool]]:
    """For each row with enough numbers to be a target, which of its cells are numbers."""
    rows = (row[:HEAD] for row in grid.rows[grid.is_frame : HEAD] if filled(row))
    kinds = ([looks_numeric(cell) for cell in row] for row in rows)
    return [row for row in kinds if sum(row[grid.is_frame :]) >= len(request.words.values)]
