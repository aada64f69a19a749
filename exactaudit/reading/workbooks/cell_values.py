"""What a cell of a workbook stands for. xlsx, xls and ods all give the same `RawCell`."""

import math
import operator
import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.rationals import simplest_between, to_rational
from ..cells import Cell, Scaled, Unreadable
from ..units import has_scale_word, read_unit

DAY_ZERO, DAY_ZERO_OF_MACS = datetime(1899, 12, 30), datetime(1904, 1, 1)
UNCALCULATED = Unreadable(
    "the formula has no saved value; open the workbook in a spreadsheet program, recalculate it "
    "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it, or write numbers instead"
)
_FIXED_TEXT = r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]'  # in a format; also spacers, colours, currencies
_CONDITION = r"\[(<>|[<>]?=|[<>])(-?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)\]"
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class RawCell(NamedTuple):
    value: Cell  # as it is saved; None if it is not
    number_format: str = ""  # as Excel writes it, such as #,##0.00;(#,##0.00)
    formula: str | None = None


class Presentation(NamedTuple):
    """What one section of a format does to a number."""

    is_date: bool
    is_fraction: bool
    shown_in: mpq  # 1000 for `0,`, which shows 3000 as 3
    label: str  # the fixed text, such as the k of `0"k"`
    labelled_in: mpq | None  # the scale that this text states; None if it is not understood


def built_in_format(number: int) -> str:
    """Excel does not save these. The others among them change nothing."""
    if any(first <= number <= last for first, last in ((14, 22), (27, 36), (45, 47), (50, 58))):
        return "yyyy-mm-dd"
    return {9: "0%", 10: "0%", 12: "?/?", 13: "?/?"}.get(number, "")


def error_value(text: str) -> Unreadable:
    return Unreadable(f"the cell holds the error {text[:20]}; mend its formula")


def literal(formula: str) -> mpq | None:
    """=1/3 is exactly that, whether it was calculated or not."""
    bare = re.sub(r"[\s()]", "", formula)
    found = re.fullmatch(r"(?:\w+:)?=?([-+]?[0-9.]+(?:/-?[0-9.]+)?)", bare)
    try:
        return to_rational(found[1], "") if found else None
    except InputError:
        return None


def interpreted(raw: RawCell, day_zero: datetime) -> Cell:
    value, number_format, formula = raw
    if formula is not None:
        if (exact := literal(formula)) is not None:
            value = exact
        elif value is None:
            return UNCALCULATED
        elif isinstance(value, float):
            value = float(f"{value:.15g}")  # the digits that a spreadsheet keeps: 3 * 0.1 is 0.3
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool) or not isinstance(value, int | float | mpq):
        return value
    if isinstance(value, float) and not math.isfinite(value):
        return value
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    if number_format in ("", "General"):
        return value
    return _presented(value, _presentation(_section(number_format, value)), day_zero)


def _presented(number: int | float | mpq, form: Presentation, day_zero: datetime) -> Cell:
    if form.is_date and isinstance(number, int | float):
        try:
            moment = day_zero + timedelta(seconds=round(number * 86400))
        except OverflowError:
            return Unreadable("the cell is formatted as a date; format it as a number")
        return moment.time() if 0 <= number < 1 else moment
    if form.is_fraction and isinstance(number, float):
        size = abs(mpq(number))
        fraction = simplest_between(size - size / 10**14, size + size / 10**14)
        if fraction.denominator < 10**5:
            number = -fraction if number < 0 else fraction
    label = shown(form.label)
    if form.shown_in != 1 and form.labelled_in in (None, 1, form.shown_in):
        remark = f"its format shows it in units of {form.shown_in}, and its whole value counts"
        return Scaled(to_rational(number, "a cell"), form.shown_in, remark)
    if form.labelled_in is None or form.shown_in != 1:
        return Unreadable(f"the {label} of its format leaves the scale open; write the number out")
    if form.labelled_in != 1:  # 3 under the format 0"k"
        remark = f"the {label} of its format multiplies it by {form.labelled_in}"
        return Scaled(to_rational(number, "a cell") * form.labelled_in, form.labelled_in, remark)
    return number


def _section(number_format: str, number: int | float | mpq) -> str:
    """A format has up to three for numbers, chosen by their sign or by a condition."""
    *conditional, last = _sections(number_format)
    by_sign = (">", "<") if len(conditional) > 1 else (">=",)
    for section, sign in zip(conditional, by_sign, strict=False):
        stated = re.search(_CONDITION, section)
        if _COMPARISONS[stated[1] if stated else sign](number, float(stated[2]) if stated else 0):
            return section
    return last


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[str]:
    sections = re.findall(r'((?:"[^"]*"|[\\_*].|[^;])*+);', number_format[:255] + ";")
    return [each for each in sections[:3] if "@" not in re.sub(_FIXED_TEXT, "", each)] or [""]


@lru_cache(maxsize=1024)
def _presentation(section: str) -> Presentation:
    section = re.sub(r'(?i)("[^"]*")|General', lambda found: found[1] or "0", section)
    code = re.sub(_FIXED_TEXT, "", section)
    thousands = re.search(r"[0#?](,+)(?![,0#?])", code)
    shown_in = mpq(1000) ** len(thousands[1]) if thousands else mpq(1, 100) ** code.count("%")
    texts = [""]  # those before, between and after the digits
    for part in re.finditer(f"{_FIXED_TEXT}|([0#?])|([^.,%/])", section):
        if part[3]:
            texts.append("")
        texts[-1] += part[1] or part[2] or part[4] or ""
    before, after = texts[0].strip(" ()+-"), texts[-1].strip(" ()+-")
    if len(texts) == 1:  # such as the dash for zero
        before = after = ""
    if before.isalpha() and len(before) < 3:  # in front, K and M are currencies
        before = ""
    label = f"{before} {after}".strip()
    unit = read_unit(label)
    return Presentation(
        is_date=bool(re.search(r"(?i)[dmyhs]", code) and not re.search(r"#|(?<![.0])0", code)),
        is_fraction=bool(re.search(r"[?#0]/[?#0-9]", code)),
        shown_in=shown_in,
        label=label,
        labelled_in=None if has_scale_word(unit.unknown) else unit.scale,
    )
