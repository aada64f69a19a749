"""What a cell may hold, and quick tests of its kind. `numbers.py` reads its exact value."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import visible

Cell = object  # stripped text, a number or other value from Python, or one of the classes below
Row = Sequence[Cell]

CURRENCY_SIGNS = "$\u00a3\u00a5\u20a0-\u20c0\u0e3f\uffe5"  # for use within [ ]
CURRENCY_CODES = "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|RMB|INR|SEK|NOK|DKK|PLN|BRL|SGD|HKD|ZAR|KRW"
# What spreadsheets write beside an amount in their various locales.
CURRENCY_IN_CELLS = (
    rf"(?:US|NZ|HK|[ACRS])?\$|[{CURRENCY_SIGNS}]|{CURRENCY_CODES}|(?<![^\W\d])"
    r"(?:[kK]r|Fr|z\u0142|K\u010d|Ft|lei|RM|Rp|Rs|TL|\u043b\u0432|\u0440\u0443\u0431|\u0433\u0440\u043d"
    r"|\u5186|\u5143)(?![^\W\d])(?:\.(?![0-9]))?"
)
MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_SIGN, _CURRENCY = r"[-+\u2212\u2013]?", f"[{CURRENCY_SIGNS}]"
_NUMERIC = re.compile(
    rf"{_SIGN}(?:{_CURRENCY} ?{_SIGN})?[.,]?[0-9][-+0-9.,/eE%]*(?:\s?{_CURRENCY})?"
).fullmatch
_RULE = re.compile(r"[-=:+_ ]*").fullmatch


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell of a workbook whose value is not known. Using it is an error."""

    reason: str

    def __repr__(self) -> str:
        return "a cell with no value"


class Covered(str):
    """A cell under a merged one. It is blank, but for a target it stands for the merged cell."""

    merged: Cell

    def __new__(cls, merged: Cell) -> "Covered":
        covered = super().__new__(cls, "")
        covered.merged = merged
        return covered


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell)


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row if not is_blank(cell)]


def is_empty(row: Row) -> bool:
    """A rule such as `----` says nothing."""
    return all(cell is None or (isinstance(cell, str) and _RULE(cell)) for cell in row)


def looks_numeric(cell: Cell) -> bool:
    return bool(_NUMERIC(cell)) if isinstance(cell, str) else cell is not None


def is_value(cell: Cell) -> bool:
    """Whether it could be the value of a setting."""
    return looks_numeric(cell) or (isinstance(cell, str) and cell.lower() in TRUTHS)


def truth_in(cell: Cell) -> Cell:
    """True or False for "yes", 0 and their like. Anything else stays as it is."""
    return TRUTHS.get(label_text(cell).strip().lower(), cell)


def label_text(cell: Cell) -> str:
    """A label as text, also where a spreadsheet or an array holds it as a number."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def loosely(name: str) -> str:
    """Without the differences of case, spacing and composed accents that saving a file brings."""
    text = visible(" ".join(unicodedata.normalize("NFKC", name).split())).casefold()
    text = re.sub(r"\A' ?(?=[-=+@\\])", "", text)  # our CSV guards names, and spells out controls
    text = " ".join(re.sub(r"\\[rt]", " ", text).split())
    return re.sub(r"\A([0-9]+)\.0+\Z", r"\1", text)  # pandas turns 2 into 2.0


def is_counting(cells: Sequence[Cell]) -> bool:
    """Whether they run 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(
        all(label_text(cell) == str(number) for number, cell in enumerate(cells, first))
        for first in (0, 1)
    )
