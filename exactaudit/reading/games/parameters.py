"""Formulas in a file: each is replaced by its value before any number is read."""

import re
from collections.abc import Mapping

from ...errors import InputError, shown
from ...model.expressions import NAME, expression_text
from ...model.model import RATES
from ...model.parameters import Substitution, read_values
from ...model.slots import Slot
from ...model.targets import PAYOFFS
from ..cells import Cell
from ..documents import unboxed
from ..numbers import Numbers
from ..tables.table import InputTable, Taken
from ..vocabulary import ATTACKER, ATTACKERS, AUDITORS, EFFORT, FURTHER_NUMBERS

PARAMETERS = "parameters"
_DATE = r"[0-9][-./][0-9]+[-./][0-9]"


def put_in_values(
    table: InputTable, columns: Mapping[str, int], taken: Taken, numbers: Numbers, given: object
) -> Substitution | None:
    """Changes what was `taken`, if the file or the user has `given` any parameters."""
    stated = taken.settings.pop(PARAMETERS, None)
    values = read_values({} if stated is None or stated.value is None else stated.value)
    if not (values := values | read_values({} if given is None else given)):
        return None
    substitution = Substitution(values)

    def is_formula(cell: Cell) -> bool:
        """A number as a spreadsheet writes it, such as "(5 EUR)", is none, and nor is a date."""
        if (text := expression_text(cell)) is None:
            return False
        if values.keys() & re.findall(rf"\b{NAME}", text):
            return True
        try:
            numbers.read(cell, "")
        except InputError:
            return not re.search(_DATE, text)
        return False

    for role in (role for role in (*PAYOFFS, *FURTHER_NUMBERS) if role in columns):
        cells = taken.cells[role]
        for row in [row for row, cell in enumerate(cells) if is_formula(cell)]:
            place = f"{table.place(row, columns[role])} ({role})"
            value = substitution.number(cells[row], Slot(role, row), place)
            if value is cells[row]:
                continue
            if ATTACKER in columns or role not in (*PAYOFFS, EFFORT, *RATES):
                cause = "a table with a row for each attacker and target can hold no formula"
                raise InputError(f"{place}: {cause}; write this game as JSON")
            _refuse_a_scale(table.units[columns[role]].scale != 1, cells[row], place)
            cells[row] = value
    for key, each in list(taken.settings.items()):
        value = each.value if key in (ATTACKERS, AUDITORS) else unboxed(each.value)
        if expression_text(value) is None or is_formula(value):
            changed = substitution.settings({key: value})[key]
            _refuse_a_scale(each.unit.scale != 1 and changed != value, value, each.place or key)
            taken.settings[key] = each._replace(value=changed)
    return substitution


def _refuse_a_scale(is_scaled: bool, formula: Cell, place: str) -> None:
    if is_scaled:
        cause = "stands under a scale; take that out of the heading, and into the formula"
        raise InputError(f"{place}: {shown(formula)} {cause}")
