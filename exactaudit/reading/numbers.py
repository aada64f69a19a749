"""The numbers of one file. A comma or point is read only where the file settles its meaning."""

import datetime
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import cast

from gmpy2 import mpq

from ..errors import InputError, shown
from ..model.rationals import plain_rationals, to_rational
from ..model.targets import PAYOFFS
from .cells import CURRENCY_IN_CELLS, MARKS, Cell, Unreadable
from .notes import option
from .units import NO_UNIT, Unit, currency_sign

# These stay uncompiled until a file needs them, which the files that we write never do.
_MONTH = (
    r"(jan|feb|f\u00e9v|m[a\u00e4]?r|apr|avr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
)
_DATE = (
    rf"(?i)\d{{1,2}}[-./ ]+{_MONTH}([-./ ]+\d+)?|{_MONTH}[-./ ]+\d+(,? \d+)?|\d+\u6708\d+\u65e5"
    r"|(\d{1,2}[-./]\d{1,2}[-./](\d\d){1,2}|\d{4}[-./]\d{1,2}[-./]\d{1,2})([ T][0-9:.]+)?"
    r"|\d{1,2}\.\d{1,2}\.|0\d/\d{1,4}|\d{1,2}/0\d"
)
_SIGN, _TAIL = r"[-+\u2212\u2013]?", r"\s*%?"
_EITHER = rf"{_SIGN}[1-9][0-9]{{0,2}}([.,])[0-9]{{3}}{_TAIL}"
_ONE_MARK = rf"{_SIGN}[0-9]*([.,])[0-9]+([eE][-+]?[0-9]+)?{_TAIL}"
_GROUPED = (
    rf"{_SIGN}[1-9][0-9]{{0,2}}([.,'\u2019\u00a0\u202f\u2009])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    rf"(?:(?!\1)([.,])[0-9]+)?{_TAIL}"
)
_TEXT_GUARD = r"'(.*)|=\"(.*)\"|\*\*(.*)\*\*"  # against 1/2 turning into a date; Markdown's bold
_MIXED = rf"({_SIGN}) *(?:([0-9]{{1,15}}) +)?([1-9][0-9]?)/([1-9][0-9]{{0,2}})"  # - 1/2 and 1 1/2
_PADDED = re.compile(r"\n0[0-9]/").search  # as the date 02/10 is, and no fraction
_THREE_DECIMALS = re.compile(r"\.[0-9]{3}$", re.MULTILINE)
_OWNERS = {role: role.partition("_")[0] for role in PAYOFFS} | {"audit_cost": "defender"}


def _unwrapped(cell: str) -> tuple[str, str | None]:
    """The number without guard, mathematics mode or currency; and its currency."""
    text = cell.strip()
    if guarded := re.fullmatch(_TEXT_GUARD, text):
        text = guarded[guarded.lastindex or 0]
    if len(text) > 2 and text[0] == text[-1] == "$":
        from .grids.latex import cell_text

        text = cell_text(text)
    found = re.search(CURRENCY_IN_CELLS, text)
    if not found or (
        re.search("[0-9]", text[: found.start()]) and re.search("[0-9]", text[found.end() :])
    ):
        return text, None
    amount = text[: found.start()].strip() + text[found.end() :].strip()
    amount = re.sub(r"(?<=[0-9]) (?=[0-9]{3}(?![0-9/]))", "\u00a0", amount)  # 1 234,50 EUR
    if amount == "-":  # accountants write this for zero, and brackets for a loss
        amount = "0"
    amount = re.sub(r"\A\(\s*([0-9.][^()]*)\)\Z", r"-\1", amount)
    return (amount, currency_sign(found[0])) if re.search("[0-9]", amount) else (text, None)


class Numbers:
    def __init__(
        self, columns: Iterable[Iterable[Cell]], decimal: str | None, semicolons: bool = False
    ) -> None:
        """`columns` hold all the numbers of the file, which are consulted only in case of doubt."""
        self._columns, self._given = list(columns), MARKS[decimal] if decimal else None
        self._semicolons = semicolons
        self._currencies: dict[str, dict[str, str]] = {}  # by owner: where each first stands
        self._plain_columns: list[str] = []  # those that were read at once, each as one text

    @cached_property
    def _evidence(self) -> tuple[set[str], set[str]]:
        """The marks that are seen to begin decimals, and those seen to group thousands."""
        decimal, grouping = set(), set()
        for cell in chain(*self._columns, *map(str.split, self._plain_columns)):
            if not isinstance(cell, str) or ("," not in cell and "." not in cell):
                continue
            text = _unwrapped(cell)[0]
            if re.fullmatch(_EITHER, text):
                continue
            if grouped := re.fullmatch(_GROUPED, text):
                grouping.add(grouped[1])
                decimal.add(grouped[2])
            elif single := re.fullmatch(_ONE_MARK, text):
                decimal.add(single[1])
        return decimal - {None}, grouping

    def column(
        self, role: str, cells: list[Cell], place: Callable[[int], str], unit: Unit
    ) -> list[mpq]:
        """Columns that are added up must be in one currency.

        The list of cells may be emptied: in a large game they take as much room as the numbers.
        """
        currencies = self._currencies.setdefault(_OWNERS.get(role, role), {})
        if unit.currency:
            currencies.setdefault(unit.currency, f"the heading of {role}")
        if self._given != "," and (plain := self._at_once(cells)) is not None:
            _refuse_several(currencies)
            return plain if unit.scale == 1 else [each * unit.scale for each in plain]
        numbers: list[mpq] = []
        for index, cell in enumerate(cells):
            try:
                number, currency = self._read(cell, unit, "")
            except InputError as error:  # writing the place of each cell would be slow
                raise InputError(f"{place(index)}{error}") from None
            numbers.append(number)
            if currency and currency not in currencies:
                currencies[currency] = place(index)
        _refuse_several(currencies)
        return numbers

    def _at_once(self, cells: list[Cell]) -> list[mpq] | None:
        """The whole column, if every cell is plain and a point can only be a decimal one."""
        texts = cast("Sequence[str]", cells)
        try:
            joined = "\n".join(texts)
        except TypeError:  # not all are texts
            return None
        if "/" in joined and _PADDED(f"\n{joined}"):
            return None
        if not self._given and _THREE_DECIMALS.search(joined) and self._has_doubts:
            return None
        if (numbers := plain_rationals(texts, joined)) is not None:
            self._plain_columns.append(joined)
            cells.clear()
        return numbers

    @cached_property
    def _has_doubts(self) -> bool:
        """Whether 1.234 could be a thousand and more: only commas or a second point suggest it."""
        for column in self._columns:
            text = "\n".join([cell for cell in column if type(cell) is str])
            if "," in text or re.search(r"\.[0-9]{3}\.", text):
                return True
        return self._semicolons

    def read(self, cell: Cell, place: str, unit: Unit = NO_UNIT) -> mpq:
        return self._read(cell, unit, place)[0]

    def _read(self, cell: Cell, unit: Unit, place: str) -> tuple[mpq, str | None]:
        if isinstance(cell, Unreadable):
            raise InputError(f"{place}: {cell.reason}")
        if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
            raise InputError(f"{place}: {_date_fault(str(cell))}")
        if not isinstance(cell, str):
            return to_rational(cell, place) * unit.scale, None
        is_in_doubt = self._given == "," or cell[-4:-3] == "." or _PADDED(f"\n{cell}")
        if not is_in_doubt and (plain := plain_rationals([cell], cell)):
            return plain[0] * unit.scale, None
        text, currency = _unwrapped(cell)
        if len(text) < 40 and re.fullmatch(_DATE, text):
            raise InputError(f"{place}: {_date_fault(text)}")
        number = to_rational(self._plain(text, currency, place), place)
        if not text.endswith("%"):
            return number * unit.scale, currency
        if unit.scale not in (1, mpq(1, 100)):  # 61% under "p (%)" is divided by 100 once
            cause = f"the cell is a percentage, and its heading says units of {unit.scale}"
            raise InputError(f"{place}: {cause}; remove one of the two")
        return number, currency

    def _plain(self, text: str, currency: str | None, place: str) -> str:
        """The same number with a decimal point and no grouping."""
        if " " in text and (mixed := re.fullmatch(_MIXED, text)):
            whole, top, bottom = (int(part or 0) for part in mixed.groups()[1:])
            return f"{mixed[1]}{whole * bottom + top}/{bottom}" if top < bottom else text
        if either := re.fullmatch(_EITHER, text):
            is_decimal = self._is_decimal(either[1], text, currency, place)
            return text.replace(either[1], "." if is_decimal else "")
        grouped, single = re.fullmatch(_GROUPED, text), re.fullmatch(_ONE_MARK, text)
        mark = grouped[2] if grouped else single[1] if single else None
        if self._given and (
            mark not in (None, self._given) or (grouped and grouped[1] == self._given)
        ):
            cause = f"does not fit the decimal mark of {option('decimal')}"
            raise InputError(f"{place}: {shown(text)} {cause}")
        if grouped:
            text = text.replace(grouped[1], "")
        return text.replace(",", ".") if mark else text

    def _is_decimal(self, mark: str, text: str, currency: str | None, place: str) -> bool:
        if self._given:
            return mark == self._given
        decimal, grouping = self._evidence
        if mark in grouping:
            if mark not in decimal:
                return False
        elif decimal == {mark}:
            return True
        elif currency and len(decimal) == 1:  # sums of money are often grouped
            return False
        elif not decimal and not self._semicolons:
            if currency in ("$", "\u00a3"):
                return mark == "."
            if mark == "." and not currency:
                return True
        readings = f"{text.replace(mark, '')} or {text.replace(mark, '.')}"
        remedy = f"settle it with {option('decimal', 'point')} or {option('decimal', 'comma')}"
        raise InputError(f"{place}: {shown(text)} is ambiguous: it may be {readings}; {remedy}")


def _refuse_several(currencies: dict[str, str]) -> None:
    if currencies.keys() & {"SEK", "NOK", "DKK"}:
        currencies.pop("KR", None)
    if len(currencies) > 1:
        (one, here), (other, there), *_ = currencies.items()
        raise InputError(f"{there}: this is in {other}, but {here} is in {one}; convert them")


def _date_fault(text: str) -> str:
    cause = "a spreadsheet may have turned a fraction such as 1/2 into it"
    return f"{shown(text)} is a date: {cause}; format the cell as text and type the number again"
