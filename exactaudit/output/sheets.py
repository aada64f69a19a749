"""An answer as rows of data, for CSV and for pandas. Unlike a table, a sheet is never cut short."""

import re
from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from ..algebra.number import Algebraic
from ..errors import InputError, visible

if TYPE_CHECKING:
    import pandas


class Written(NamedTuple):
    """A number that is meant as it is written, and so is never rounded."""

    value: Algebraic
    text: str


Entry = Algebraic | Written | str | bool | tuple[str, ...] | Mapping[str, Algebraic] | None

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029]")  # all but the line feed
_NEEDS_QUOTES = re.compile(r'[",\n]').search


class Sheet(NamedTuple):
    header: Sequence[str]
    rows: Iterable[Sequence[Entry]]
    numeric: Sequence[str] = ()  # columns that hold numbers even if all their entries are None

    def with_column(self, title: str, entries: Iterable[Entry]) -> "Sheet":
        rows = ((*row, entry) for row, entry in zip(self.rows, entries, strict=True))
        return self._replace(header=[*self.header, title], rows=rows)

    def csv(self, places: int) -> str:
        known: dict[
            int, tuple[Algebraic, str]
        ] = {}  # each number is rounded once, not in every row

        def cell(entry: Entry) -> str:
            if type(entry) is not Algebraic:
                return _cell(entry, places)
            if id(entry) not in known:
                known[id(entry)] = entry, entry.decimal(places)
            return known[id(entry)][1]

        return "".join([csv_line(self.header), *(",".join(map(cell, r)) + "\n" for r in self.rows)])

    def frame(self, exact: bool) -> "pandas.DataFrame":
        pandas = required_pandas()
        rows = [[e.value if isinstance(e, Written) else e for e in row] for row in self.rows]
        if exact:
            return pandas.DataFrame(rows, columns=self.header, dtype=object)
        floats = [[as_float(e) if isinstance(e, Algebraic) else e for e in row] for row in rows]
        frame = pandas.DataFrame(floats, columns=self.header)
        return frame.astype(dict.fromkeys(self.numeric, float))


def required_pandas() -> ModuleType:
    try:
        return import_module("pandas")
    except ImportError:
        raise InputError("to_frame needs pandas: pip install pandas") from None


def as_float(value: Algebraic) -> float:
    try:
        return float(value)
    except OverflowError:
        raise InputError(f"{value:.3e} is too large for floating point") from None


def csv_cell(text: str) -> str:
    """Text that stays text, on a terminal and in a spreadsheet.

    The module `csv` would not do: it neither spells out control characters, nor guards text that a
    spreadsheet would take for a formula.
    """
    if text.isalnum():
        return text
    text = _CONTROL.sub(lambda found: visible(found[0]), text)
    if text.lstrip().startswith(("=", "+", "-", "@")):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES(text) else text


def csv_line(texts: Iterable[str]) -> str:
    return ",".join(map(csv_cell, texts)) + "\n"


def _cell(entry: Entry, places: int) -> str:
    if isinstance(entry, str):
        return csv_cell(entry)
    if entry is None:
        return ""
    if isinstance(entry, bool):
        return "true" if entry else "false"
    if isinstance(entry, Algebraic):
        return entry.decimal(places)
    if isinstance(entry, Written):
        return entry.text
    if isinstance(entry, Mapping):
        return csv_cell("; ".join(f"{key}: {entry[key].decimal(places)}" for key in entry))
    return csv_cell("; ".join(entry))
