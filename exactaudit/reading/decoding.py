"""From bytes to text."""

import codecs
import re

from ..errors import InputError, shown
from .notes import Notes
from .remedies import option

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western words have few accents in a row, and no C1 bytes that Windows-1252 leaves undefined.
_NOT_WESTERN = rb"[\x80-\x9f\xa1-\xff]{4}|[\xc0-\xff]{3}|[\x81\x8d\x8f\x90\x9d]"
_UTF8_LETTER = rb"[\xc2-\xdf][\x80-\xbf](?![\x80-\xbf])|\xe2\x80"
_NO_TEXT = "this is neither text nor a workbook; save the table as CSV or xlsx"


def decode(data: bytes | str, encoding: str | None, notes: Notes) -> str:
    """The text, with no byte-order mark and with every line end as a line feed."""
    text = data if isinstance(data, str) else _decoded(data, encoding or _marked(data), notes)
    if "\0" in text:
        raise InputError(_NO_TEXT)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not re.search(r"\S", text):
        raise InputError("the file is empty")
    if text[:100].lstrip().startswith("```"):  # pasted from Markdown; the rows keep their numbers
        text = re.sub(r"(?m)^ *```\w* *$", "", text)
    return text


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decoded(data: bytes, encoding: str | None, notes: Notes) -> str:
    ask = f"name its encoding, as in {option('encoding', 'cp1251')}"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeError as error:
        if not encoding and b"\0" in data:
            raise InputError(_NO_TEXT) from None
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if encoding or re.search(_NOT_WESTERN, data) or re.search(_UTF8_LETTER, data):
            raise InputError(f"row {line}: the file is not {encoding or 'UTF-8'}; {ask}") from None
    except (LookupError, ValueError):
        cause = f"{shown(encoding)} is not a text encoding"
        raise InputError(f"{option('encoding')}: {cause}") from None
    # Digits, signs and separators are alike in all Windows code pages: only a name can be at stake.
    notes.append(
        f"row {line} is not UTF-8 and is read as Windows-1252; if a name looks wrong, {ask}"
    )
    return data.decode("cp1252")
