"""What a document is made of: paragraphs, headings, displayed formulas and tables.

Text is the package's own, with $mathematics$ in LaTeX. A name from the user enters only through
`mention`, so that each format escapes it in its own way.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

_OPEN, _CLOSE = "\ue000", "\ue001"  # private-use characters, around a name in hexadecimal
_PIECES = re.compile(rf"(\$[^$]*\$|{_OPEN}[0-9a-f]*{_CLOSE})")


class Heading(NamedTuple):
    text: str


class Line(NamedTuple):
    """Formulas that share a line, with a label to their left that may be empty."""

    label: str
    formulas: Sequence[str]


class Display(NamedTuple):
    lines: Sequence[Line]


class Table(NamedTuple):
    label: str  # for \ref, after the document's prefix; no two tables of a document share one
    caption: str
    alignment: str  # for each column "l" (words, which may wrap) or "r" (numbers)
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    comments: Sequence[str] = ()  # lines for the LaTeX source alone


Block = str | Heading | Display | Table


def display(*formulas: str) -> Display:
    return Display([Line("", [formula]) for formula in formulas])


def mention(name: str) -> str:
    return _OPEN + name.encode(errors="surrogatepass").hex() + _CLOSE


def expanded(text: str, name: Callable[[str], str], mathematics: Callable[[str], str]) -> str:
    """The text, with each name and each formula (less its dollar signs) in a format's own way."""

    def piece(match: re.Match[str]) -> str:
        inside = match[0][1:-1]
        if match[0].startswith("$"):
            return mathematics(inside)
        return name(bytes.fromhex(inside).decode(errors="surrogatepass"))

    return _PIECES.sub(piece, text)
