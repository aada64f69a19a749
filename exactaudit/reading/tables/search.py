"""Choosing the table: among the ways to cut a text, or among sheets. Else, saying what is amiss."""

from collections.abc import Sequence
from contextlib import suppress

from ...errors import InputError, shown
from ..cells import filled, looks_numeric
from ..foreign import bimatrix, holds_two_squares, refuse_by_last_guess
from ..grids.grid import HEAD, Grid, RaggedError
from ..grids.spaced import DoubtError, UnsuitedError
from ..grids.text import QuoteError, text_lines, ways
from ..notes import option
from ..vocabulary import NAME, SKIP, Request, Roles
from .header import NoHeaderError, by_columns, by_header, unheaded_claim
from .table import Table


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


WIDEST_EXAMPLE = 20  # columns


def advice(misses: list[NoHeaderError], request: Request) -> InputError:
    """From the attempt that came closest."""
    words = request.words
    if request.columns is not None:
        named = f"{len(request.columns)} columns that {option('columns')} names"
        return InputError(f"no row has numbers in the {named}")
    miss = max(misses, key=lambda each: (each.found(words), len(_numeric_rows(each.grid, request))))
    rows = _numeric_rows(miss.grid, request)
    lacking = [role for role in words.values if role not in miss.roles]
    is_partial = 0 < len(lacking) < len(words.values)
    cause = f"the header lacks {', '.join(lacking)}" if is_partial else str(miss)
    if not is_partial and request.is_for_a_game and holds_two_squares(miss.grid.rows[:HEAD]):
        return bimatrix()
    headings = ", ".join(words.values)
    if not rows:
        need = f"we need a row for each target, with numbers under {headings}"
        return InputError(f"{cause if is_partial else 'no table was found'}; {need}")
    if len(rows) == len(words.values) > 1 and sum(rows[-1]) > len(rows) + 1 and not is_partial:
        return InputError(f"{cause}; if the targets are columns, begin the rows with {headings}")
    remedy = "mend it" if is_partial else f"add one with {headings}"
    if (miss.is_turned and is_partial) or len(rows[-1]) > WIDEST_EXAMPLE:
        return InputError(f"{cause}; {remedy}")
    roles = _example(rows[-1], miss.roles if is_partial else [], words.values)
    if not set(roles) >= set(words.values):
        return InputError(f"{cause}; add the missing numbers")
    example = option("columns", ",".join(roles[miss.grid.is_frame :]))
    return InputError(f"{cause}; {remedy}, or name the columns in their order, as in {example}")


def _numeric_rows(grid: Grid, request: Request) -> list[list[bool]]:
    """For each row with enough numbers to be a target, which of its cells are numbers."""
    rows = (row[:HEAD] for row in grid.rows[grid.is_frame : HEAD] if filled(row))
    kinds = ([looks_numeric(cell) for cell in row] for row in rows)
    return [row for row in kinds if sum(row[grid.is_frame :]) >= len(request.words.values)]


def _example(are_numbers: list[bool], known: Roles, values: Sequence[str]) -> list[str]:
    """Roles that fit a row: those that the header shows, then the last numbers, then a name."""
    fits = len(known) == len(are_numbers)
    roles = [role if role in values else SKIP for role in map(str, known)] if fits else []
    roles = roles or [SKIP] * len(are_numbers)
    lacking = [role for role in values if role not in roles]
    free = [i for i, is_number in enumerate(are_numbers) if is_number and roles[i] == SKIP]
    if fits and 0 in free and values[0] not in lacking:
        free.remove(0)  # numeric labels
    for column, role in zip(free[-len(lacking) :], lacking, strict=False):
        roles[column] = role
    if False in are_numbers and roles[are_numbers.index(False)] == SKIP:
        roles[are_numbers.index(False)] = NAME
    return roles
