"""What to tell the user when no header is found. Only a remedy that can work is offered."""

from collections.abc import Sequence

from ...errors import InputError
from ..cells import filled, looks_numeric
from ..foreign import bimatrix, holds_two_squares
from ..grids.grid import HEAD, Grid
from ..remedies import option
from ..request import Request, Roles
from ..vocabulary import NAME, SKIP
from .header import NoHeaderError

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
