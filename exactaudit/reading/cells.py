"""What a cell may hold, and first impressions of it. `numbers.py` reads it in earnest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gmpy2 import mpq

Cell = object  # stripped text, a number or other value from Python, or one of the classes below
Row = Sequence[Cell]

CURRENCY_SIGNS = "$\u20ac\u00a3\u00a5\u20b9\u20a9\u20bd\u20aa\u20ba"
MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_SIGN, _CURRENCY = r"[-+\u2212\u2013]?", f"[{CURRENCY_SIGNS}]"
_NUMERIC = re.compile(
    rf"{_SIGN}(?:{_CURRENCY} ?{_SIGN})?[.,]?[0-9][-+0-9.,/eE%]*(?:\s?{_CURRENCY})?"
).fullmatch
_RULE = re.compile(r"[-=:+_ ]*|>{1,3}").fullmatch


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell of a workbook whose value is not known. Using it is an error."""

    reason: str

    def __repr__(self) -> str:
        return "a cell with no value"


@dataclass(frozen=True, slots=True)
class Scaled:
    """A number that a workbook shows in a unit of its own, as it shows 0.61 as 61%."""

    value: mpq
    scale: mpq

    def __repr__(self) -> str:
        return str(self.value)


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell)


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row if not is_blank(cell)]


def is_empty(row: Row) -> bool:
    """A rule such as `----`, or a prompt such as `>>>`, says nothing."""
    return all(cell is None or (isinstance(cell, str) and _RULE(cell)) for cell in row)


def looks_numeric(cell: Cell) -> bool:
    return bool(_NUMERIC(cell)) if isinstance(cell, str) else cell is not None


def is_value(cell: Cell) -> bool:
    """Whether it could be the value of a setting."""
    return looks_numeric(cell) or (isinstance(cell, str) and cell.lower() in TRUTHS)


def label_text(cell: Cell) -> str:
    """A label as text, also where a spreadsheet or an array holds it as a number."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def is_counting(cells: Sequence[Cell]) -> bool:
    """Whether they run 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(
        all(label_text(cell) == str(number) for number, cell in enumerate(cells, first))
        for first in (0, 1)
    )
