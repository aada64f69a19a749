"""The numbers of one file. A comma or point is read only where the file settles its meaning."""

import datetime
import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from ..errors import InputError, shown
from ..model.rationals import to_rational

_MONTH = (
    r"(jan|feb|f\u00e9v|m[a\u00e4]?r|apr|avr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
)
_DATE = re.compile(
    rf"\d{{1,2}}[-./ ]+{_MONTH}([-./ ]+\d+)?|{_MONTH}[-./ ]+\d+(,? \d+)?|\d+\u6708\d+\u65e5"
    r"|(\d{1,2}[-./]\d{1,2}[-./](\d\d){1,2}|\d{4}[-./]\d{1,2}[-./]\d{1,2})([ T][0-9:.]+)?",
    re.IGNORECASE,
).fullmatch
_SIGN, _TAIL = r"[-+\u2212\u2013]?", r"\s*%?"
_EITHER = re.compile(rf"{_SIGN}[1-9][0-9]{{0,2}}([.,])[0-9]{{3}}{_TAIL}").fullmatch
_ONE_MARK = re.compile(rf"{_SIGN}[0-9]*([.,])[0-9]+([eE][-+]?[0-9]+)?{_TAIL}").fullmatch
_GROUPED = re.compile(
    rf"{_SIGN}[1-9][0-9]{{0,2}}([.,'\u2019\u00a0\u202f\u2009])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    rf"(?:(?!\1)([.,])[0-9]+)?{_TAIL}"
).fullmatch
_NUMERIC = re.compile(rf"{_SIGN}[.,]?[0-9][-+0-9.,/eE%]*").fullmatch
_TEXT_GUARD = re.compile(r"'(.*)|=\"(.*)\"").fullmatch  # how spreadsheets keep 1/2 from a date
MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


class Unreadable(str):
    """A cell that holds no number, as the reason why."""


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell)


def looks_numeric(cell: Any) -> bool:
    return bool(_NUMERIC(cell)) if isinstance(cell, str) else cell is not None


def is_counting(texts: list[Any]) -> bool:
    """Whether they run 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(texts == [str(i + first) for i in range(len(texts))] for first in (0, 1))


class Numbers:
    def __init__(
        self, cells: Callable[[], Iterable[Any]], decimal: str | None, semicolons: bool = False
    ) -> None:
        """`cells` gives all the numbers of the file, which are consulted only in case of doubt."""
        if decimal not in (None, *MARKS):
            raise InputError(f"decimal: must be 'point' or 'comma', not {shown(decimal)}")
        self._cells, self._given = cells, MARKS[decimal] if decimal else None
        self._semicolons = semicolons

    @cached_property
    def _evidence(self) -> tuple[set[str], set[str]]:
        """The marks that are seen to begin decimals, and those seen to group thousands."""
        decimal, grouping = set(), set()
        for cell in self._cells():
            if isinstance(cell, str) and not _EITHER(cell):
                if grouped := _GROUPED(cell):
                    grouping.add(grouped[1])
                    decimal.add(grouped[2])
                elif single := _ONE_MARK(cell):
                    decimal.add(single[1])
        return decimal - {None}, grouping

    def read(self, cell: Any, place: str) -> mpq:
        if not isinstance(cell, str):
            if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
                raise InputError(f"{place}: {_date_fault(str(cell))}")
            return to_rational(cell, place)
        if isinstance(cell, Unreadable):
            raise InputError(f"{place}: {cell}")
        if cell[-4:-3] != "." and cell[-1:] != "%" and "," not in cell and self._given != ",":
            try:
                return to_rational(cell, place)
            except InputError:
                pass  # it may still be grouped, guarded or a date
        text = cell.strip()
        if guarded := _TEXT_GUARD(text):
            text = guarded[1] or guarded[2] or ""
        if len(text) < 40 and _DATE(text):
            raise InputError(f"{place}: {_date_fault(text)}")
        return to_rational(self._plain(text, place), place)

    def _plain(self, text: str, place: str) -> str:
        """The same number with a decimal point and no grouping."""
        if either := _EITHER(text):
            return text.replace(either[1], "." if self._is_decimal(either[1], text, place) else "")
        grouped, single = _GROUPED(text), _ONE_MARK(text)
        mark = grouped[2] if grouped else single[1] if single else None
        if self._given and (
            mark not in (None, self._given) or (grouped and grouped[1] == self._given)
        ):
            raise InputError(f"{place}: {shown(text)} does not fit the decimal mark of --decimal")
        if grouped:
            text = text.replace(grouped[1], "")
        return text.replace(",", ".") if mark else text

    def _is_decimal(self, mark: str, text: str, place: str) -> bool:
        if self._given:
            return mark == self._given
        decimal, grouping = self._evidence
        if mark in grouping:
            if mark not in decimal:
                return False
        elif decimal == {mark} or (mark == "." and not decimal and not self._semicolons):
            return True
        readings = f"{text.replace(mark, '')} or {text.replace(mark, '.')}"
        cause = f"{shown(text)} is ambiguous: it may be {readings}"
        raise InputError(f"{place}: {cause}; settle it with --decimal point or --decimal comma")


def _date_fault(text: str) -> str:
    cause = "a spreadsheet may have turned a fraction such as 1/2 into it"
    return f"{shown(text)} is a date: {cause}; format the cell as text and type the number again"
