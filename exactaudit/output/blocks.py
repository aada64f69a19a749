"""What a report is made of: paragraphs, headings, facts, formulas, tables and propositions.

Their text is the package's own words, with $mathematics$ in LaTeX. Everything else is wrapped in
marker characters, so that each renderer can escape it in its own way: a user's name by `mention`,
a number by `Numeral`, and what is typed at a terminal by `code`.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..errors import visible

# The markers are private-use characters. `visible` spells those out, so no name can hold one.
_NAME, _CODE, _NUMERAL, _OR, _END = "\ue000\ue001\ue002\ue003\ue004"
_PIECE = re.compile(rf"(\$[^$]*\$|[{_NAME}{_CODE}{_NUMERAL}][^{_END}]*{_END})")


def mention(name: str) -> str:
    """Text from the user. It stays text in every form, whatever it holds."""
    return _NAME + visible(name) + _END


def code(text: str) -> str:
    return _CODE + visible(text) + _END


class Numeral(NamedTuple):
    """One number, as plain text and in LaTeX. `str(numeral)` puts it into a sentence or a cell."""

    plain: str
    latex: str

    def __str__(self) -> str:
        return f"{_NUMERAL}{self.plain}{_OR}{self.latex}{_END}"


class Notation(NamedTuple):
    """How one form writes each kind of piece."""

    words: Callable[[str], str]
    name: Callable[[str], str]
    code: Callable[[str], str]
    numeral: Callable[[Numeral], str]
    mathematics: Callable[[str], str]

    def write(self, text: str) -> str:
        parts = _PIECE.split(text)
        parts[::2] = map(self.words, parts[::2])
        parts[1::2] = map(self._piece, parts[1::2])
        return "".join(parts)

    def _piece(self, piece: str) -> str:
        mark, inside = piece[0], piece[1:-1]
        if mark == _NUMERAL:
            return self.numeral(Numeral(*inside.split(_OR)))
        if mark == _NAME:
            return self.name(inside)
        return self.code(inside) if mark == _CODE else self.mathematics(inside)


class Heading(NamedTuple):
    text: str


class Facts(NamedTuple):
    """Values beside their labels. Here, as in a paragraph, a line feed begins a new line."""

    values: Mapping[str, str]


class Command(NamedTuple):
    """A command to be copied, on one line with the words that introduce it. It is never wrapped."""

    lead: str
    text: str


class Line(NamedTuple):
    """Formulas that share a line, with a label to their left that may be empty."""

    label: str
    formulas: Sequence[str]


class Display(NamedTuple):
    lines: Sequence[Line]


class Table(NamedTuple):
    """`alignment` has a letter for each column.

    "l" is for words, and "r" for numbers. "d" is for decimals of equal places, which on a terminal
    line up from the left.
    """

    label: str  # for \ref, after the document's prefix; no two tables of a document share one
    caption: str
    alignment: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    comments: Sequence[str] = ()  # written as % comments in LaTeX, and nowhere else
    note: str = ""  # under the table; it says what was left out
    stressed: Sequence[int] = ()  # the indices of the rows that a terminal shows in bold


class Proposition(NamedTuple):
    """A statement with numbered cases, each of which is some paragraphs and formulas.

    LaTeX sets it in a theorem environment, and every other form as its `parts`.
    """

    label: str  # as that of a table
    opening: str
    cases: Sequence[Sequence[str | Display]] = ()
    closing: str = ""
    proof: str = ""

    def parts(self) -> list[str | Heading | Display]:
        parts: list[str | Heading | Display] = [Heading("Proposition"), self.opening]
        for number, (first, *others) in enumerate(self.cases, 1):
            parts += [f"({number}) {first}", *others]
        return [*parts, *filter(None, (self.closing, self.proof and f"Proof. {self.proof}"))]


Block = str | Heading | Facts | Command | Display | Table | Proposition


def display(*formulas: str) -> Display:
    return Display([Line("", [formula]) for formula in formulas])
