"""The columns beside names and payoffs: auditors, efforts, rates, and attackers.

With a column of attackers, a table has a row for each attacker and each target open to him.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.attackers import Attacker, attacker_position, read_attacks
from ...model.auditors import Auditor
from ...model.model import RATES, Settings
from ...model.rationals import truth
from ...model.targets import PAYOFFS, Payoffs, composed, disorder
from ..cells import Cell, Unreadable, filled, is_blank, label_text, looks_numeric, loosely, truth_in
from ..grids.objects import is_list
from ..notes import Notes, option, what_there_is
from ..numbers import Numbers
from ..tables.table import InputTable, labels
from ..vocabulary import (
    ATTACKER,
    ATTACKS,
    AUDITORS,
    BUDGET,
    EFFORT,
    FURTHER_ROLES,
    GAME,
    GENERAL_SETTINGS,
    NAME,
    TOTALS,
    WEIGHT,
    column_option,
    skip_advice,
    squashed,
)

Value = TypeVar("Value")
Reader = Callable[[str, Sequence[int]], Sequence[Value]]  # from a role and rows to their values
_NOBODY = ("", "none", "nobody", "noone")  # a dash, too, is squashed to nothing
_NO_NAMES = ("na", "nan", "null", "tbd", "unknown", "yes", "no", "true", "false")
_EVERYBODY = ("all", "any", "anyone", "anybody", "everyone", "everybody")
_AND = r"\s*(?:\b(?:and|or)\b|[&/+])\s*"


def further_columns(table: InputTable) -> dict[str, int]:
    """By role. A flag overrides a column, unless the user has named that too."""
    words, given = table.request.words, table.request.given
    for wanted, role in words.chosen.items():
        if role not in table.roles:
            hint = what_there_is(wanted, [label_text(each) for each in filled(table.header)])
            raise InputError(f"{column_option(role)}: no column has this heading; {hint}")
    columns = {role: table.roles.index(role) for role in FURTHER_ROLES if role in table.roles}
    if WEIGHT in columns and ATTACKER not in columns:
        heading, place = (
            table.header[columns[WEIGHT]],
            table.ledger.grid.place(None, columns[WEIGHT]),
        )
        cause = f"weights are those of attackers, and {shown(heading)} has none beside it"
        remedy = f"name their column, as in {column_option(ATTACKER, 'HEADING')}"
        raise InputError(f"{place}: {cause}; {remedy}; {skip_advice(heading, words)}")
    if ATTACKER in columns and "dummy_target" in table.roles:
        columns["dummy_target"] = table.roles.index("dummy_target")
    overridden = {AUDITORS, *GENERAL_SETTINGS, "dummy_target"} & set(given)
    return {r: i for r, i in columns.items() if r not in overridden or r in words.chosen.values()}


@dataclass
class FurtherColumns:
    table: InputTable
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
            text = composed(text)
            usual = text if text in rows else spellings.setdefault(loosely(text).rstrip(". "), text)
            if usual != text:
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

    def _fault(self, role: str, row: int, cause: str) -> InputError:
        return InputError(f"{self._place(role, row)}: {cause}")

    def _shared(self, role: str, rows: Sequence[int], read: Reader[Value]) -> Value:
        """The one value of these rows, which some may leave out. The odd one out is blamed."""
        stating = [row for row in rows if not is_blank(self.cells[role][row])] or rows[:1]
        values = read(role, stating)
        usual = stating[values.index(Counter(values).most_common(1)[0][0])]
        for row, value in zip(stating, values, strict=True):
            if value != values[stating.index(usual)]:
                cell = shown(self.cells[role][usual])
                raise self._fault(
                    role, row, f"must be the same as at {self.table.place(usual)}, {cell}"
                )
        return values[0]

    def _by_target(self, role: str, read: Reader[Value]) -> Sequence[Value]:
        groups = self._rows_of_targets.values()
        return [self._shared(role, rows, read) for rows in groups] or read(role, self._first_rows)

    def _amounts(self, role: str, rows: Sequence[int]) -> list[mpq]:
        cells, unit = [self.cells[role][row] for row in rows], self.table.units[self.columns[role]]
        values = self.numbers.column(role, cells, lambda i: self._place(role, rows[i]), unit)
        for row, value in zip(rows, values, strict=True):
            if value < 0 and role != "revenue":
                raise self._fault(role, row, "must not be negative")
        return values

    def _attacks(self, role: str, rows: Sequence[int]) -> list[int]:
        counts = zip(self._amounts(role, rows), rows, strict=True)
        return [read_attacks(count, self._place(role, row)) for count, row in counts]

    def _truths(self, role: str, rows: Sequence[int]) -> list[bool]:
        return [truth(truth_in(self.cells[role][row]), self._place(role, row)) for row in rows]

    def with_general_settings(self, settings: Settings) -> Settings:
        changes: dict[str, Any] = {}
        names = list(map(self._name, self._first_rows)) if RATES.keys() & self.columns else []
        for role in (role for role in RATES if role in self.columns):
            changes[role] = dict(zip(names, self._by_target(role, self._amounts), strict=True))
        if ATTACKS in self.columns and ATTACKER not in self.columns:
            try:
                changes[ATTACKS] = self._shared(ATTACKS, self._first_rows, self._attacks)
            except InputError as error:  # it may count past attacks on each target
                heading = self.table.header[self.columns[ATTACKS]]
                raise InputError(f"{error}; {skip_advice(heading, GAME)}") from None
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
            readers: dict[str, Reader[object]] = {
                WEIGHT: self._amounts,
                ATTACKS: self._attacks,
                "dummy_target": self._truths,
            }
            stated: dict[str, Any] = {
                role: self._shared(role, rows, read)
                for role, read in readers.items()
                if role in self.columns
            }
            found.append(Attacker(name, targets=targets.values(), **stated))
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
        if not has_budget and not any(map(looks_numeric, self.cells[EFFORT])):  # such as "high"
            self.notes.append("the efforts are left out, as they are no numbers and limit nothing")
            return []
        efforts = list(self._by_target(EFFORT, self._amounts))
        if not has_budget and set(efforts) != {1}:
            remedy = f"give one with {option(BUDGET)}"
            self.notes.append(f"the efforts limit nothing, as there is no budget; {remedy}")
        return efforts

    def _teams(self, role: str, rows: Sequence[int]) -> list[tuple[str, ...]]:
        teams = []
        for row in rows:
            try:
                teams.append(tuple(_listed(self.cells[role][row])))
            except InputError as error:
                raise self._fault(role, row, str(error)) from None
        return teams

    def auditors(self) -> list[Auditor]:
        """One for each name in the column, in the order in which they first stand."""
        if AUDITORS not in self.columns:
            return []
        teams = zip(self._first_rows, self._by_target(AUDITORS, self._teams), strict=True)
        rows_of = self._rows_by_label(
            AUDITORS, ((row, name) for row, team in teams for name in team)
        )
        words, heading = self.table.request.words, self.table.header[self.columns[AUDITORS]]
        place = self.table.ledger.grid.place(None, self.columns[AUDITORS])
        if not rows_of:
            raise InputError(f"{place} names no auditor; {skip_advice(heading, words)}")
        for auditor, rows in rows_of.items():
            parts = re.split(_AND, auditor)
            who = f"{self._place(AUDITORS, rows[0])}: {shown(auditor)}"
            pieces = auditor.split()
            joins_another = len(parts) > 1 and rows_of.keys() & parts
            if joins_another or (len(pieces) > 1 and rows_of.keys() >= set(pieces)):
                remedy = "part their names with commas or semicolons"
                raise InputError(f"{who} seems to be several auditors; {remedy}")
            if len(parts) > 1:
                self.notes.append(f"{who} is read as one auditor; a comma parts two")
        if all(map(looks_numeric, rows_of)) and AUDITORS not in words.chosen.values():
            cause = f"{shown(list(rows_of), 60)} may name auditors, or count them"
            remedy = f"if they are names, give {column_option(AUDITORS, str(heading))}"
            raise InputError(f"{place}: {cause}; {remedy}; {skip_advice(heading, words)}")
        return [Auditor(name, targets=map(self._name, rows)) for name, rows in rows_of.items()]


def _is_everybody(name: str) -> bool:
    return name == "*" or squashed(name) in _EVERYBODY


def _listed(cell: Cell) -> list[str]:
    if isinstance(cell, Unreadable):
        raise InputError(cell.reason)
    if is_blank(cell):  # it may lie under a merged cell
        raise InputError("the cell is empty; write none if nobody may audit this target")
    if isinstance(cell, Mapping | bool):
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
    names = [composed(item.strip()) for item in items if not is_blank(item.strip())]
    if any(map(_is_everybody, names)):
        raise InputError(f"{shown(cell)} would be one more auditor; list the auditors by name")
    if any(squashed(name) in _NO_NAMES for name in names):
        raise InputError(f"{shown(cell)} names nobody; list the auditors by name, or write none")
    if len(names) == 1 and squashed(names[0]) in _NOBODY and len(names[0]) < 10:
        return []
    if len(set(names)) < len(names):
        twice = next(name for index, name in enumerate(names) if name in names[:index])
        raise InputError(f"{shown(twice)} stands twice")
    return names
