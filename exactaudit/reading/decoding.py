"""From bytes to text."""

import codecs
import re
import warnings

from ..errors import InputError, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western words have few accents in a row, and no C1 bytes that Windows-1252 leaves undefined.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}|[\xc0-\xff]{3}|[\x81\x8d\x8f\x90\x9d]")
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf](?![\x80-\xbf])|\xe2\x80")
_ASK = "name its encoding with --encoding, such as cp1250, cp1251 or shift_jis"


def decode(data: bytes | str, encoding: str | None) -> str:
    """The text, with no byte-order mark and with every line end as a line feed."""
    text = data if isinstance(data, str) else _decoded(data, encoding or _marked(data))
    if "\0" in text:
        raise InputError("this is no text file; save it as CSV, JSON or xlsx, or give --encoding")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a")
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


def _decoded(data: bytes, encoding: str | None) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"--encoding: {shown(encoding)} is not a text encoding") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if encoding or _NOT_WESTERN.search(data) or _UTF8_LETTER.search(data):
            raise InputError(f"row {line}: the file is not {encoding or 'UTF-8'}; {_ASK}") from None
    # Digits, signs and separators are alike in all Windows code pages: only a name can be at stake.
    note = f"row {line} is not UTF-8 and is read as Windows-1252; if a name looks wrong, {_ASK}"
    warnings.warn(note, stacklevel=2)
    return data.decode("cp1252")
