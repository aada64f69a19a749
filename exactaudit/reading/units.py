"""Units and scales, as headings and titles state them: "R_d ($000)", "payoffs in millions"."""

import re
from typing import NamedTuple

from gmpy2 import mpq

from .cells import CURRENCY_CODES, CURRENCY_SIGNS

_NAMED = {"USD": "$", "DOLLAR": "$", "EUR": "\u20ac", "EURO": "\u20ac", "GBP": "\u00a3"}
_NAMED |= {"POUND": "\u00a3", "JPY": "\u00a5", "YEN": "\u00a5", "INR": "\u20b9", "US$": "$"}
_NAMED |= {"Z\u0141": "PLN", "R$": "BRL", "FR": "CHF"}
_CURRENCY = rf"US\$|[{CURRENCY_SIGNS}]|(?:{CURRENCY_CODES}|dollars?|euros?|pounds?|yen)(?![a-z])"
_THOUSAND = "[,.' ]?000"
_POWERS_OF_TEN = {
    r"%|per ?cent(?:ages?)?|pct": -2,
    r"cents?|pence": -2,
    r"\u2030|per ?mille": -3,
    r"bps|basis points": -4,
    r"hundreds?|100s": 2,
    rf"thousands?|tsd|k|'?000'?s?|1{_THOUSAND}s?": 3,
    r"lakhs?": 5,
    rf"millions?|mio|mln|mil|mn|mm|m|1{_THOUSAND * 2}s?": 6,
    r"crores?": 7,
    r"billions?|bn|mrd": 9,
    r"trillions?": 12,
}
_WRITTEN_POWER = r"(?:1e|10 ?(?:\^|\*\*) ?)\{?([-+]?[0-9]{1,2})\}?|[x\u00d7*] ?1(0+)"
_SUPERSCRIPTS = str.maketrans(
    "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079\u207b", "0123456789-"
)
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_BRACKETS = r"[(\[]([^()\[\]]*)[)\]]"
_SCALE_WORD = r"hundreds|thousands?|millions?|billions?|trillions?|lakhs?|crores?"
_SCALES_IN_PROSE = (
    rf"\b(?:in|units?(?: of)?)\W+(?:(?:{_CURRENCY}) ?)?(?:{_SCALE_WORD}|cents|k|1?'?,?000s?)\b",
    rf"\b(?:{_SCALE_WORD}) (?:of (?:{_CURRENCY})|[{CURRENCY_SIGNS}]|(?:{CURRENCY_CODES})\b)",
    rf"(?:{_CURRENCY}) ?(?:{_SCALE_WORD}|'?000s?|k|m|bn)\b|(?<![\w.])[km](?:{_CURRENCY})",  # $000
    rf"\((?:{_SCALE_WORD}|'?000s?)\)",
    r"(?<![\w.\u2026])(?<![0-9\u2026] )[x\u00d7*] ?(?:1,?00|10 ?\^|10[\u00b2\u00b3\u2076]|1e)",
    r"[0-9]e[-+]?[0-9]+[\s,;]*\*|^\S*[0-9\u00b2\u00b3\u2070-\u2079] ?[\u00d7*]$",  # a common factor
    r"^(?:1(?:\.0*)?e|10 ?\^)[-+]?[0-9]+$",
    r"\b(?:multipl(?:y|ied)|divided?|scaled)(?: \w+){0,3} by\W+(?:[0-9]|a )",
    r"\b(?:scale|multiplier|scale factor)\W+(?:10+|1e[-+]?[0-9]+|0\.0*1)(?![-\w.])",
    r"\bunits?\W+(?:10{3,}|1e[-+]?[0-9]+)(?![-\w.])",
)
_PERCENT_IN_PROSE = r"\b(?:in|as|are|units?)\W+(?:per ?cent(?:ages?)?\b|(?<=\W)%)|[(\[]%[)\]]"


class Unit(NamedTuple):
    scale: mpq = mpq(1)
    currency: str | None = None
    unknown: str = ""  # what else stands in its brackets


NO_UNIT = Unit()


def currency_sign(text: str) -> str:
    """One spelling for "$", "USD" and "dollars"."""
    text = text.upper().removesuffix(".")
    return _NAMED.get(text.removesuffix("S"), text)


def read_unit(text: str) -> Unit:
    """From the unit alone, such as "$000", "in millions of euros" or "x10^3"."""
    rest = re.sub(r"(?<=10)(?=[\u00b9\u00b2\u00b3\u2070-\u207b])", "^", text)
    rest = rest.translate(_SUPERSCRIPTS)
    currency = re.search(_CURRENCY, rest, re.IGNORECASE)
    rest = re.sub(_CURRENCY, " ", rest, flags=re.IGNORECASE).casefold()
    rest = " ".join(re.sub(r"\b(?:in|of|units?)\b|^\s*[x\u00d7*](?! ?10+$)", " ", rest).split())
    sign = currency_sign(currency[0]) if currency else None
    if written := re.fullmatch(_WRITTEN_POWER, rest):
        return Unit(mpq(10) ** (int(written[1]) if written[1] else len(written[2])), sign)
    if sign and rest == "b":  # with no currency, (B) is more likely a symbol
        return Unit(mpq(10) ** 9, sign)
    for spellings, power in _POWERS_OF_TEN.items():
        if re.fullmatch(spellings, rest.strip(" ,.")):
            return Unit(mpq(10) ** power, sign)
    return Unit(mpq(1), sign, text.strip() if rest.strip(" ,.") else "")


def split_unit(heading: str) -> tuple[str, Unit]:
    """The heading without its unit, and the unit. Brackets as in "Defender (covered)" stay."""
    heading = heading.translate(_FULL_WIDTH)
    heading = re.sub(r"\A\$([^$]+)\$", r" \1 ", heading)  # mathematics, and no dollars
    parts = [*re.finditer(_BRACKETS, heading), *re.finditer(r"(?=[,_ /]([^()\[\]]+)$)", heading)]
    parts += re.finditer(r"(?<=.)(%)", heading)
    for part in parts:
        unit = read_unit(part[1].replace("_", " "))
        bare_letter = part[0] == "" and re.fullmatch(r"[a-z] ?", part[1])  # the index of R_k
        if unit != NO_UNIT and not unit.unknown and not bare_letter:
            return heading[: part.start()] + (heading[part.end() :] if part[0] else ""), unit
    return heading, NO_UNIT


def states_a_scale(text: str, *, percent: bool = True) -> bool:
    """Whether running text, such as a title, says that the numbers are not what they seem."""
    pattern = "|".join((*_SCALES_IN_PROSE, _PERCENT_IN_PROSE) if percent else _SCALES_IN_PROSE)
    return bool(
        re.search(pattern, " ".join(text[:10_000].translate(_FULL_WIDTH).split()), re.IGNORECASE)
    )


def has_scale_word(text: str) -> bool:
    """For a bracket that `read_unit` cannot make out, as in "(thousand hours)"."""
    power = r"(?<![0-9])1?000|10 ?\^|[0-9]e[-+]?[0-9]|(?:per|[/\u00f7\u00d7*]) ?[0-9]"
    return bool(re.search(rf"(?i)\b(?:{_SCALE_WORD}|per ?cent)\b|%|^[km][^ -~]|{power}", text))
