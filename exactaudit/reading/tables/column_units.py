"""The unit of each column of numbers, from its heading or from a row of units below that."""

import re

from gmpy2 import mpq

from ...errors import InputError, shown
from ..cells import Cell, filled, is_blank, looks_numeric
from ..units import NO_UNIT, Unit, has_scale_word, read_unit
from ..vocabulary import EFFORT, PROBABILITIES, Vocabulary
from .headings import Header
from .ledger import Ledger


def unit_row(ledger: Ledger, index: int, needed: list[int], units: list[Unit]) -> bool:
    """Whether the row gives the units, or R's types, of the columns. They are then entered."""
    row = ledger.grid.rows[index]
    if all(isinstance(cell, str) and re.fullmatch(r"<\w+>", cell) for cell in filled(row)):
        ledger.use_rows([index])
        return True
    cells = {i: row[i] for i in needed if i < len(row) and not is_blank(row[i])}
    if not cells or any(_is_a_number(cell) for cell in cells.values()):
        return False
    stated = {column: read_unit(str(cell)[:80].strip("()[]")) for column, cell in cells.items()}
    if any(unit.unknown or unit == NO_UNIT for unit in stated.values()):
        return False
    if (
        not is_blank(row[0])
        and 0 not in needed
        and not re.match("(?i)unit|scale|curr", str(row[0]))
    ):
        return False  # a target whose numbers are missing
    for column, unit in stated.items():
        if unit.scale != 1 and units[column].scale not in (1, unit.scale):
            raise InputError(
                f"{ledger.grid.place(index, column)}: its heading states another scale"
            )
        scale = unit.scale if unit.scale != 1 else units[column].scale
        units[column] = Unit(scale, unit.currency or units[column].currency)
        ledger.use_cell(index, column)
    return True


def _is_a_number(cell: Cell) -> bool:
    return looks_numeric(cell) and not re.fullmatch(r"\W000", str(cell))  # $000 is a unit


def checked_units(ledger: Ledger, words: Vocabulary, header: Header) -> list[Unit]:
    """A scale is applied, and said to be; one that is not understood is refused."""
    units = list(header.units)
    scaled: dict[mpq, list[str]] = {}
    unknown = []
    for column, (heading, role, unit) in enumerate(zip(*header, strict=True)):
        if role not in (*words.values, EFFORT) or not isinstance(heading, str):
            continue
        place = ledger.grid.place(ledger.header_row, column)
        if role == PROBABILITIES and heading.startswith("%"):
            unit = units[column] = Unit(mpq(1, 100))
        if re.match(r"\$?[-\u2212\u2013]\w", heading) or re.search(
            r"(?i)negat|\blog", unit.unknown
        ):
            cause = "seems to hold other numbers than the payoffs themselves; write those"
            raise InputError(f"{place}: {shown(heading)} {cause}")
        if has_scale_word(unit.unknown):
            remedy = "write it as (thousands), (millions) or (%), or write the numbers out"
            raise InputError(f"{place}: the scale {shown(unit.unknown)} is not known; {remedy}")
        if unit.scale != 1:
            scaled.setdefault(unit.scale, []).append(shown(heading))
        if unit.unknown and role != EFFORT and words.role(unit.unknown) != role:
            unknown.append(shown(heading))
    for scale, headings in scaled.items():
        ledger.notes.append(f"the numbers under {', '.join(headings)} are in units of {scale}")
    if unknown:
        ledger.notes.append(f"the brackets in {', '.join(unknown)} do not change the numbers")
    return units
