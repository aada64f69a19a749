"""What a cell of a workbook stands for, given its saved value, its formula and its format."""

import math
import re
from functools import lru_cache

from gmpy2 import mpq

from ...errors import InputError
from ...model.rationals import simplest_between, to_rational
from ..cells import Cell, Scaled, Unreadable
from ..units import read_unit

UNCALCULATED = Unreadable(
    "the formula has no saved value; open the workbook in a spreadsheet program, recalculate it "
    "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it, or write numbers instead"
)
_LITERAL = re.compile(r"(?:\w+:)?=?\s*([-+]?[0-9.]+(?:\s*/\s*[0-9.]+)?)\s*").fullmatch
_FORMAT_TEXT = r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]'


def error_value(text: str) -> Unreadable:
    return Unreadable(f"the cell holds the error {text[:20]}; mend its formula")


def literal(formula: str) -> mpq | None:
    """=1/3 is exactly that, whether it was calculated or not."""
    if found := _LITERAL(formula):
        try:
            return to_rational(found[1], "")
        except InputError:
            return None
    return None


def calculated(value: float) -> float:
    """A formula's result counts to the 15 digits that a spreadsheet keeps: 3 * 0.1 is 0.3."""
    return float(f"{value:.15g}")


@lru_cache(maxsize=1024)
def _scales(number_format: str) -> tuple[mpq, mpq]:
    """The unit in which a format shows a number, and the one that its fixed text claims."""
    section = number_format.split(";")[0][:200]
    code = re.sub(_FORMAT_TEXT, "", section)
    text = "".join(quoted or escaped for quoted, escaped in re.findall(_FORMAT_TEXT, section))
    thousands = re.search(r"[0#](,+)(?![,0#])", code)
    shown_in = mpq(1000) ** len(thousands[1]) if thousands else mpq(1, 100) ** code.count("%")
    return shown_in, read_unit(text).scale


def formatted(number: int | float | mpq, number_format: str) -> Cell:
    """The number as its cell presents it: as a fraction, in percent, in thousands."""
    if not number_format or (isinstance(number, float) and not math.isfinite(number)):
        return number
    if isinstance(number, float) and "?/" in number_format:
        size = abs(mpq(number))
        fraction = simplest_between(size - size / 10**14, size + size / 10**14)
        if fraction.denominator < 10**5:
            return -fraction if number < 0 else fraction
    shown_in, claimed = _scales(number_format)
    if shown_in != 1:
        return Scaled(to_rational(number, "a cell"), shown_in)
    if claimed != 1:  # 61 under the format 0"%"
        return Scaled(to_rational(number, "a cell") * claimed, claimed)
    return number
