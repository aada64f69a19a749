"""What a table does not use is named in a note, or refused if it could change the answer."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import InputError, shown
from ..cells import Cell, Row, filled, looks_numeric
from ..foreign import refuse_cut_short
from ..grids.grid import HEAD, Aside, Grid, outermost
from ..notes import Notes, option
from ..units import NO_UNIT, read_unit, states_a_scale
from ..vocabulary import (
    ATTACKER,
    ATTACKS,
    AUDITORS,
    BUDGET,
    EFFORT,
    SKIP,
    WEIGHT,
    Request,
    column_option,
    squashed,
)
from .ledger import Ledger, stray_settings

MOST_NOTES = 6  # about rows, and as many about columns; the last stands for all that follow

_OPTIONAL_COLUMNS = {  # what each says, and the headings that suggest it
    AUDITORS: (
        "who may audit each target",
        r"auditors?$|inspectors?$|mayaudit|canaudit|auditedby|assignedto|teams?$",
    ),
    EFFORT: (
        "the effort of each audit",
        r"effort|hours|workload|duration|audit(time|cost|days)|(time|cost|days)peraudit",
    ),
    "audit_cost": ("what each audit costs the defender", r"auditcost|costperaudit"),
    "fine_rate": ("the fine as a multiple of the punishment", r"finerate"),
    "revenue": ("the defender's share of each fine", r"^revenues?$"),
    ATTACKS: ("how many targets are attacked at once", r"^attacks$"),
    ATTACKER: ("whose payoffs each row holds", r"^(attacker|offender)s?(type|kind|name)?$"),
    WEIGHT: ("the weight of each attacker", r"^(attacker)?weights?$"),
}
_POWER_OF_TEN = re.compile(r"10*(\.0*)?|0\.0*1|1[eE][-+]?[0-9]+").fullmatch
_SCALE_HEADINGS = ("scale", "multiplier", "scalefactor")


class LeftColumn(NamedTuple):
    number: int
    heading: Cell
    cells: dict[int, Cell]  # those that are not empty, by the grid's row


def setting_remedy(role: str) -> str:
    remedy = "put it in a row of its own below the table"
    return remedy if role == "attacked" else f"{remedy}, or give {option(role)}"


def _budget_remedy() -> str:
    return f"if it limits the audits, give it with {option(BUDGET)}"


def opt_in_hint(heading: Cell, request: Request) -> str | None:
    """For a column that the user may have forgotten to opt in to."""
    if not request.is_for_a_game or not isinstance(heading, str):
        return None
    if request.words.role(heading) == BUDGET and BUDGET not in request.given:
        return _budget_remedy()
    hints = [
        f"if it says {what}, give {column_option(role, heading)}"
        for role, (what, pattern) in _OPTIONAL_COLUMNS.items()
        if role not in request.words.chosen.values() and re.search(pattern, squashed(heading))
    ]
    return "; ".join(hints) or None


@dataclass
class Leftovers:
    ledger: Ledger
    request: Request
    settings: Container[str]  # those that were read
    cells_show_percent: bool

    def notes(
        self, columns: list[LeftColumn], body: Sequence[int], sheets: Sequence[Grid]
    ) -> Notes:
        grid, rows = self.ledger.grid, dict(self.ledger.unused_rows())
        asides = self.ledger.unused_asides
        lines = asides + [Aside(row, grid.place(index, None)) for index, row in rows.items()]
        for line in lines:
            self._check_line(line.place, _text(line.cells))
        for column in columns:
            self._check_column(column)
        notes = _worded([line for line in lines if not line.is_noted])
        notes += self._about_columns(columns)
        strays = self._strays(grid, rows | _beside_the_table(columns, body))
        for row, place, _ in asides:
            strays |= {role: place for role, _ in stray_settings(row, (), self.request.words)}
        for sheet in sheets:
            near_an_end = {index: sheet.rows[index] for index in outermost(len(sheet.rows))}
            strays |= self._strays(sheet, near_an_end)
        return notes + list(self._about_strays(strays)) + _about_sheets(sheets)

    def _check_line(self, place: str, text: str) -> None:
        if states_a_scale(text, percent=not self.cells_show_percent):
            example = "R_d (thousands)" if self.request.is_for_a_game else "probability (%)"
            remedy = f"remove it, and put the scale in the headings, as in {example!r}"
            raise InputError(f"{place}: {shown(text, 60)} seems to scale the numbers; {remedy}")
        refuse_cut_short(text, place)

    def _check_column(self, column: LeftColumn) -> None:
        """Refuse a column that gives each target its own scale or currency."""
        if column.heading == SKIP or not column.cells:
            return
        texts = list(dict.fromkeys(map(str, column.cells.values())))
        if squashed(column.heading) in _SCALE_HEADINGS and all(map(_POWER_OF_TEN, texts)):
            scales = set(texts) - {"1", "1.0"}
        else:
            units = {read_unit(text[:80]) for text in texts[:HEAD]}
            named = all(
                not looks_numeric(text) and text not in ("M", "m", "K") for text in texts[:HEAD]
            )
            known = named and not any(unit.unknown or unit == NO_UNIT for unit in units)
            scales = set(texts) if known and (len(units) > 1 or units.pop().scale != 1) else set()
        if scales:
            place = self.ledger.grid.place(None, column.number)
            cause = f"{shown(min(scales))} seems to be the unit of the numbers beside it"
            raise InputError(f"{place}: {cause}; bring them to one unit, and remove this")

    def _about_columns(self, columns: list[LeftColumn]) -> Notes:
        plain, hinted = [], []
        for index, heading, cells in columns:
            if self.request.columns is not None and heading == SKIP:
                continue  # the user's own word
            place = self.ledger.grid.place(None, index)
            text = _text([heading]) or _text(list(cells.values())[:5])
            if hint := opt_in_hint(heading, self.request):
                hinted.append(f"{place} is left out: {shown(text)}; {hint}")
            else:
                plain.append(Aside([text], place))
        return _worded(plain) + hinted

    def _strays(self, grid: Grid, rows: dict[int, Row]) -> dict[str, str]:
        """The places of whatever looks like a setting. Headings stand at the index -1."""
        found = {}
        for index in sorted(rows)[:HEAD] + sorted(rows)[HEAD:][-HEAD:]:
            below = rows.get(index + 1, ()) if index >= 0 else ()
            for role, column in stray_settings(rows[index], below, self.request.words):
                found[role] = grid.place(index if index >= 0 else self.ledger.header_row, column)
        return found

    def _about_strays(self, strays: dict[str, str]) -> Iterator[str]:
        for role, place in strays.items():
            if role in self.settings or role in self.request.given:
                continue
            if role == BUDGET and not self.request.words.is_for_an_office:
                yield f"{place} is not read as the budget; {_budget_remedy()}"
            else:
                cause = (
                    f"this looks like the setting {role}, but stands where settings are not read"
                )
                raise InputError(f"{place}: {cause}; {setting_remedy(role)}")


def _beside_the_table(columns: list[LeftColumn], body: Sequence[int]) -> dict[int, Row]:
    """The unused cells of the header and of the rows near the two ends."""
    rows: dict[int, Row] = {}
    for index in (-1, *(body[i] for i in outermost(len(body)))) if columns else ():
        row: list[Cell] = [""] * (columns[-1].number + 1)
        for column in columns:
            row[column.number] = column.heading if index < 0 else column.cells.get(index, "")
        rows[index] = row
    return rows


def _text(row: Row) -> str:
    return " ".join(cell if isinstance(cell, str) else shown(cell) for cell in filled(row))


def _worded(leftovers: list[Aside]) -> Notes:
    cut = MOST_NOTES if len(leftovers) <= MOST_NOTES else MOST_NOTES - 1
    notes = [f"{place} is left out: {shown(_text(row), 60)}" for row, place, _ in leftovers[:cut]]
    if rest := leftovers[cut:]:
        notes.append(f"{len(rest)} more are left out, from {rest[0].place} to {rest[-1].place}")
    return notes


def _about_sheets(sheets: Sequence[Grid]) -> Notes:
    leftovers, hinted = [], []
    for sheet in sheets:
        if texts := [text for row in sheet.rows[:HEAD] if (text := _text(row[:HEAD]))]:
            place = sheet.place(None, None)
            if re.match(r"(?i)auditors? ", texts[0]):
                advice = "auditors are read from a column of the table, or from a JSON file"
                hinted.append(f"{place} is left out: {shown(texts[0])}; {advice}")
            else:
                leftovers.append(Aside([next(filter(states_a_scale, texts), texts[0])], place))
    return _worded(leftovers) + hinted
