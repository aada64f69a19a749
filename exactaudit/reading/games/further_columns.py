"""The columns that a user opts in to: auditors, efforts, rates, and attackers.

With a column of attackers, a table has a row for each attacker and each target open to him.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.attackers import Attacker, attacker_position, read_attacks
from ...model.auditors import Auditor
from ...model.model import RATES, Settings
from ...model.targets import PAYOFFS, Payoffs, disorder
from ..cells import Cell, Unreadable, filled, is_blank, label_text, loosely
from ..grids.objects import is_list
from ..notes import Notes, option, what_there_is
from ..numbers import Numbers
from ..tables.table import Table, labels
from ..vocabulary import (
    ATTACKER,
    ATTACKS,
    AUDITORS,
    BUDGET,
    EFFORT,
    NAME,
    OPTIONAL_ROLES,
    TOTALS,
    WEIGHT,
    column_option,
    squashed,
)

Value = TypeVar("Value")
_NOBODY = ("", "none", "nobody", "noone")  # a dash, too, is squashed to nothing
_EVERYBODY = ("all", "any", "anyone", "anybody", "everyone", "everybody")
_AND = r"\s*(?:\band\b|[&/+])\s*"


def chosen_columns(table: Table) -> dict[str, int]:
    """In a list of objects, "effort" needs no opting in."""
    for heading, role in table.request.words.chosen.items():
        if role not in table.roles:
            hint = what_there_is(heading, [label_text(each) for each in filled(table.header)])
            raise InputError(f"{column_option(role)}: no column has this heading; {hint}")
    if WEIGHT in table.roles and ATTACKER not in table.roles:
        remedy = f"name their column too, as in {column_option(ATTACKER, 'HEADING')}"
        raise InputError(f"weights are those of attackers; {remedy}")
    return {role: table.roles.index(role) for role in OPTIONAL_ROLES if role in table.roles}


@dataclass
class FurtherColumns:
    table: Table
    columns: Mapping[str, int]
    cells: Mapping[str, list[Cell]]
    names: list[str | None]  # of the target in each row
    numbers: Numbers
    notes: Notes

    def __post_init__(self) -> None:
        self._rows_of_attackers: dict[str, list[int]] = {}
        self._rows_of_targets: dict[str, list[int]] = {}  # empty if each has one row
        if ATTACKER in self.columns:
            attackers = labels(self.table, self.columns[ATTACKER], self.cells[ATTACKER])
            self._rows_of_attackers = self._rows_by_label(
                ATTACKER, enumerate(attackers[: len(self.names)])
            )
            self._rows_of_targets = self._rows_by_label(NAME, enumerate(self.names))

    def _rows_by_label(
        self, role: str, texts: Iterable[tuple[int, str | None]]
    ) -> dict[str, list[int]]:
        """Two spellings are refused: a slip of the hand would add a person or a target."""
        rows: dict[str, list[int]] = {}
        spellings: dict[str, str] = {}
        for row, text in texts:
            if text is None:
                raise InputError(f"{self._place(role, row)}: it is missing; fill in each row")
            if (usual := spellings.setdefault(loosely(text).rstrip(". "), text)) != text:
                cause = (
                    f"{shown(text)} is spelt {shown(usual)} at {self.table.place(rows[usual][0])}"
                )
                raise InputError(f"{self._place(role, row)}: {cause}")
            rows.setdefault(text, []).append(row)
        return rows

    def _place(self, role: str, row: int) -> str:
        return f"{self.table.place(row, self.columns[role])} ({role})"

    @cached_property
    def _first_rows(self) -> Sequence[int]:
        return [rows[0] for rows in self._rows_of_targets.values()] or range(len(self.names))

    def of_targets(self, by_row: list[Value]) -> list[Value]:
        """What the first row of each target holds."""
        return [by_row[row] for row in self._first_rows] if self._rows_of_targets else by_row

    def target_place(self, target: int) -> str:
        return self.table.place(self._first_rows[target])

    def attacker_place(self, attacker: int) -> str:
        rows = list(self._rows_of_attackers.values())
        return self.table.place(rows[attacker][0]) if rows else attacker_position(attacker)

    def _stating_row(self, role: str, rows: Sequence[int]) -> int:
        """Of rows that share one value, which some of them may leave out."""
        cells = self.cells[role]
        first, *others = [row for row in rows if not is_blank(cells[row])] or rows[:1]
        for row in others:
            if cells[row] != cells[first]:
                cause = f"must be the same as at {self.table.place(first)}, {shown(cells[first])}"
                raise InputError(f"{self._place(role, row)}: {cause}")
        return first

    def _row_for_each_target(self, role: str) -> Sequence[int]:
        groups = self._rows_of_targets.values()
        return [self._stating_row(role, rows) for rows in groups] or self._first_rows

    def _read(self, role: str, rows: Sequence[int], default: str | None = None) -> list[mpq]:
        """The default serves an object that lacks the key, and never an empty cell."""
        cells = [default if (cell := self.cells[role][row]) is None else cell for row in rows]
        unit = self.table.units[self.columns[role]]
        return self.numbers.column(role, cells, lambda i: self._place(role, rows[i]), unit)

    def _not_negative(self, role: str, rows: Sequence[int], values: list[mpq]) -> list[mpq]:
        for row, value in zip(rows, values, strict=True):
            if value < 0 and role != "revenue":
                raise InputError(f"{self._place(role, row)}: must not be negative")
        return values

    def _attacks(self, rows: Sequence[int]) -> int:
        row = self._stating_row(ATTACKS, rows)
        return read_attacks(self._read(ATTACKS, [row])[0], self._place(ATTACKS, row))

    def with_general_settings(self, settings: Settings) -> Settings:
        changes: dict[str, Any] = {}
        for role in RATES.keys() & self.columns.keys():
            rows = self._row_for_each_target(role)
            rates = self._not_negative(role, rows, self._read(role, rows, str(RATES[role])))
            changes[role] = dict(zip(map(self._name, rows), rates, strict=True))
        if ATTACKS in self.columns and ATTACKER not in self.columns:
            changes[ATTACKS] = self._attacks(self._first_rows)
        return settings._replace(**changes)

    def _name(self, row: int) -> str:
        return self.names[row] or f"t{row + 1}"

    def attackers(self, payoffs: list[Payoffs]) -> list[Attacker]:
        """A target's first row gives the game its payoffs, which the later ones may override."""
        found = []
        for name, rows in self._rows_of_attackers.items():
            self._check_one_attacker(name, rows[0])
            targets: dict[str, dict[str, object]] = {}
            for row in rows:
                target, own = self._name(row), payoffs[row]
                twice = f"{shown(name)} has a row for {shown(target)} already"
                if fault := twice if target in targets else disorder(own, payoffs):
                    raise InputError(f"{self.table.place(row)}: {fault}")
                usual = payoffs[self._rows_of_targets[target][0]]
                pairs = zip(PAYOFFS, own, usual, strict=True)
                targets[target] = {NAME: target} | {key: a for key, a, b in pairs if a != b}
            weight = mpq(1)
            if WEIGHT in self.columns:
                stating = [self._stating_row(WEIGHT, rows)]
                (weight,) = self._not_negative(WEIGHT, stating, self._read(WEIGHT, stating))
            attacks = self._attacks(rows) if ATTACKS in self.columns else None
            found.append(Attacker(name, weight, attacks, targets=targets.values()))
        return found

    def _check_one_attacker(self, name: str, row: int) -> None:
        """A row that is meant for several would add one more, with a weight of his own."""
        known, parts = self._rows_of_attackers, re.split(rf"{_AND}|\s*[,;|]\s*", name)
        is_a_group = _is_everybody(name) or squashed(name) in (*TOTALS, "both")
        if (is_a_group and len(known) > 1) or (len(parts) > 1 and known.keys() & parts):
            cause = "seems to be several attackers; give each his own rows, or rename it"
            raise InputError(f"{self._place(ATTACKER, row)}: {shown(name)} {cause}")

    def efforts(self, has_budget: bool) -> list[mpq]:
        if EFFORT not in self.columns:
            return []
        rows = self._row_for_each_target(EFFORT)
        is_opted_in = EFFORT in self.table.request.words.chosen.values()
        try:
            efforts = self._read(EFFORT, rows, None if is_opted_in else "1")
        except InputError as error:
            if is_opted_in or has_budget:
                raise
            cause = f"there is no budget and they are no numbers: {error}"
            self.notes.append(f"the efforts are left out, as {cause}")
            return []
        if not has_budget and (is_opted_in or set(efforts) != {1}):
            remedy = f"give one with {option(BUDGET)}"
            self.notes.append(f"the efforts limit nothing, as there is no budget; {remedy}")
        return self._not_negative(EFFORT, rows, efforts)

    def auditors(self) -> list[Auditor]:
        """One for each name in the column, in the order in which they first stand."""
        if AUDITORS not in self.columns:
            return []
        audits: list[tuple[int, str]] = []
        for row in self._row_for_each_target(AUDITORS):
            try:
                audits += [(row, auditor) for auditor in _listed(self.cells[AUDITORS][row])]
            except InputError as error:
                raise InputError(f"{self._place(AUDITORS, row)}: {error}") from None
        rows_of = self._rows_by_label(AUDITORS, audits)
        if not rows_of:
            place = self.table.ledger.grid.place(None, self.columns[AUDITORS])
            raise InputError(f"{place} names no auditor")
        for auditor, rows in rows_of.items():
            parts = re.split(_AND, auditor)
            who = f"{self._place(AUDITORS, rows[0])}: {shown(auditor)}"
            if any(
                len(each) > 1 and set(each) <= rows_of.keys() for each in (parts, auditor.split())
            ):
                remedy = "part their names with commas or semicolons"
                raise InputError(f"{who} seems to be several auditors; {remedy}")
            if len(parts) > 1:
                self.notes.append(f"{who} is read as one auditor; a comma parts two")
        if all(map(str.isdecimal, rows_of)):
            numbers = shown(list(rows_of), 60)
            self.notes.append(f"{numbers} are read as names of auditors, not as numbers of them")
        return [Auditor(name, targets=map(self._name, rows)) for name, rows in rows_of.items()]


def _is_everybody(name: str) -> bool:
    return name == "*" or squashed(name) in _EVERYBODY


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
    if any(map(_is_everybody, names)):
        raise InputError(f"{shown(cell)} would be one more auditor; list the auditors by name")
    if len(names) == 1 and squashed(names[0]) in _NOBODY and len(names[0]) < 10:
        return []
    if len(set(names)) < len(names):
        twice = next(name for index, name in enumerate(names) if name in names[:index])
        raise InputError(f"{shown(twice)} stands twice")
    return names
