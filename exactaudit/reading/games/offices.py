"""The columns of an office: who may audit each target, and the effort of an audit."""

import re
from collections.abc import Mapping, Sequence

from gmpy2 import mpq

from ...errors import InputError, close_match, shown
from ...model.auditors import Auditor
from ...model.model import Settings
from ..cells import Cell, Unreadable, filled, is_blank, label_text
from ..grids.objects import is_list
from ..notes import Notes, option
from ..numbers import Numbers
from ..tables.table import Table
from ..vocabulary import AUDITORS, BUDGET, EFFORT, squashed

_NOBODY = ("", "none", "nobody", "noone")  # a dash, too, is squashed to nothing
_EVERYBODY = ("all", "any", "anyone", "anybody", "everyone", "everybody")


def office_columns(table: Table) -> dict[str, int]:
    """Those that the user has opted in to. In a list of objects, "effort" needs no opting in."""
    for heading, role in table.request.words.chosen.items():
        if role not in table.roles:
            headings = [label_text(each) for each in filled(table.header)]
            close = close_match(heading, headings)
            hint = f"did you mean {shown(close)}?" if close else f"there are {shown(headings, 200)}"
            raise InputError(f"{option(f'{role}_column')}: no column has this heading; {hint}")
    return {role: table.roles.index(role) for role in (AUDITORS, EFFORT) if role in table.roles}


def read_efforts(
    table: Table, column: int, cells: list[Cell], numbers: Numbers, settings: Settings, notes: Notes
) -> list[mpq]:
    def place(target: int) -> str:
        return f"{table.place(target, column)} ({EFFORT})"

    is_opted_in = EFFORT in table.request.words.chosen.values()
    if not is_opted_in:
        cells = ["1" if cell is None else cell for cell in cells]
    try:
        efforts, _ = numbers.column(cells, place, table.units[column])
    except InputError as error:
        if is_opted_in or settings.budget is not None:
            raise
        notes.append(
            f"the efforts are left out, as there is no budget and they are no numbers: {error}"
        )
        return []
    for target, effort in enumerate(efforts):
        if effort < 0:
            raise InputError(f"{place(target)}: must not be negative")
    if settings.budget is None and (is_opted_in or set(efforts) != {1}):
        notes.append(
            f"the efforts limit nothing, as there is no budget; give one with {option(BUDGET)}"
        )
    return efforts


def read_auditors(
    table: Table, column: int, cells: list[Cell], names: Sequence[str | None], notes: Notes
) -> list[Auditor]:
    """One auditor for each name in the column, in the order in which they first stand."""
    targets: dict[str, list[str]] = {}
    first_at: dict[str, int] = {}
    spellings: dict[str, str] = {}
    for index, (name, cell) in enumerate(zip(names, cells, strict=False)):
        try:
            for auditor in _listed(cell):
                usual = spellings.setdefault(" ".join(auditor.casefold().split()), auditor)
                if usual != auditor:  # a slip of the hand would add an auditor
                    earlier = table.place(first_at[usual])
                    raise InputError(f"{shown(auditor)} is spelt {shown(usual)} at {earlier}")
                first_at.setdefault(auditor, index)
                targets.setdefault(auditor, []).append(name or f"t{index + 1}")
        except InputError as error:
            raise InputError(f"{table.place(index, column)} ({AUDITORS}): {error}") from None
    if not targets:
        raise InputError(f"{table.ledger.grid.place(None, column)} names no auditor")
    for auditor, index in first_at.items():
        parts = re.split(r"\s*(?:\band\b|[&/+])\s*", auditor)
        place = f"{table.place(index, column)} ({AUDITORS})"
        if any(len(each) > 1 and set(each) <= targets.keys() for each in (parts, auditor.split())):
            cause = "seems to be several auditors; part their names with commas or semicolons"
            raise InputError(f"{place}: {shown(auditor)} {cause}")
        if len(parts) > 1:
            notes.append(f"{place}: {shown(auditor)} is read as one auditor; a comma parts two")
    if all(map(str.isdecimal, targets)):
        notes.append(
            f"{shown(list(targets), 60)} are read as names of auditors, not as numbers of them"
        )
    return [Auditor(auditor, targets=own) for auditor, own in targets.items()]


def _listed(cell: Cell) -> list[str]:
    if isinstance(cell, Unreadable):
        raise InputError(cell.reason)
    if isinstance(cell, Mapping):
        raise InputError(f"must list names, not {shown(cell)}")
    if isinstance(cell, set | frozenset) or is_list(cell):
        items = [label_text(item) for item in cell]
        items = sorted(items) if isinstance(cell, set | frozenset) else items
    else:
        text = label_text(cell)
        if text.startswith("[") and text.endswith("]"):  # a list, as pandas saves one
            items = [item.strip(" '\"") for item in text[1:-1].split(",")]
        else:
            items = re.split(r"[;,|\n]", text)
    names = [item.strip() for item in items if not is_blank(item.strip())]
    if any(name == "*" or squashed(name) in _EVERYBODY for name in names):
        raise InputError(f"{shown(cell)} would be one more auditor; list the auditors by name")
    if len(names) == 1 and squashed(names[0]) in _NOBODY and len(names[0]) < 10:
        return []
    if len(set(names)) < len(names):
        twice = next(name for index, name in enumerate(names) if name in names[:index])
        raise InputError(f"{shown(twice)} stands twice")
    return names
