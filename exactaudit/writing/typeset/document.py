"""A document of headings, sentences, formulas and tables.

Text is the package's own, with $mathematics$ in LaTeX. A target's name enters only through
`mention`, so that each format escapes it in its own way.
"""

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import visible
from .lines import broken, plain, width
from .names import latex_name, markdown_name

LINE = 32.0  # em; a line of LaTeX's article class has 34.5
COLUMNS = 96  # characters on a terminal
_PROSE_CELL, _LINES_PER_TABLE = 9.0, 28
_PARTS = re.compile(r"(\$[^$]*\$|\ue000[0-9]+\ue001)")
_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath}
\usepackage{booktabs}
\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\begin{document}
"""


class Heading(NamedTuple):
    text: str


class Display(NamedTuple):
    """Rows of formulas, each with a label to its left that may be empty."""

    rows: Sequence[tuple[str, str]]


class Table(NamedTuple):
    alignment: str  # "l" or "r" for each column
    rows: Sequence[Sequence[str]]  # the first is the header


Block = str | Heading | Display | Table


def mention(target: int) -> str:
    return f"\ue000{target}\ue001"


def display(*formulas: str) -> Display:
    return Display([("", formula) for formula in formulas])


def aligned(block: Display, paged: bool = False) -> str:
    """The inside of an `aligned` or, if `paged`, an `align*` environment."""
    room = LINE - max(width(label) + bool(label) for label, _ in block.rows)
    lines = []
    for label, formula in block.rows:
        first, *more = broken(formula, room)
        parts = [label + r" \quad " * bool(label) + f"& {first}"]
        parts += [rf"& \qquad {{}} {line}" for line in more]
        lines.append((" \\\\*\n" if paged and len(parts) < 8 else " \\\\\n").join(parts))
    return " \\\\\n".join(lines)


@dataclass(frozen=True, repr=False)
class Document:
    """Displays itself in a notebook, and prints as plain text."""

    _blocks: Sequence[Block]
    _names: Sequence[str]

    def latex(self, *, standalone: bool = False) -> str:
        """A fragment that needs amsmath and booktabs, or a whole document."""
        body = ""
        for block, before in zip(self._blocks, [None, *self._blocks], strict=False):
            runs_on = isinstance(block, str | Display) and isinstance(before, str | Display)
            body += "\n" if runs_on else "\n\n\\noindent\n" if isinstance(block, str) else "\n\n"
            body += self._latex(block)
        text = f"\\begingroup\n\\allowdisplaybreaks\\sloppy{body}\n\n\\endgroup\n"
        return f"{_PREAMBLE}{text}\\end{{document}}\n" if standalone else text

    def markdown(self) -> str:
        return "\n\n".join(map(self._markdown, self._blocks)) + "\n"

    _repr_markdown_ = markdown

    def __str__(self) -> str:
        return "\n\n".join(map(self._text, self._blocks)) + "\n"

    def __repr__(self) -> str:
        return f"<Document of {len(self._blocks)} blocks: print it, or use .latex() or .markdown()>"

    def _inline(self, text: str, name: Callable[[str], str], math: Callable[[str], str]) -> str:
        def part(piece: str) -> str:
            if piece.startswith("\ue000"):
                given = self._names[int(piece[1:-1])]
                usual = re.fullmatch("t([0-9]{1,7})", given) and name is not visible
                return f"$t_{{{given[1:]}}}$" if usual else name(given)
            return math(piece) if piece.startswith("$") else piece

        return "".join(map(part, _PARTS.split(text)))

    def _plain(self, text: str) -> str:
        return self._inline(text, visible, lambda formula: plain(formula[1:-1]))

    def _latex(self, block: Block) -> str:
        if isinstance(block, Display):
            return f"\\begin{{align*}}\n{aligned(block, paged=True)}\n\\end{{align*}}"
        if isinstance(block, Table):
            return "\n".join(self._tabulars(block))
        if isinstance(block, Heading):
            return rf"\subsection*{{{self._inline(block.text, latex_name, str)}}}"
        return self._inline(block, latex_name, str)

    def _ems(self, cell: str) -> float:
        formulas = re.findall(r"\$([^$]*)\$", cell)
        words = self._plain(re.sub(r"\$[^$]*\$", "", cell))
        sizes = (
            4.5 if ord(c) > 0x3FF else 1.05 if c in "MWmw@%&" else 0.8 if c.isupper() else 0.5
            for c in words
        )
        return sum(map(width, formulas)) + sum(sizes)

    def _tabulars(self, table: Table) -> Iterator[str]:
        """Prose wraps, a wide table shrinks its type, and a long one is cut between pages."""
        sizes = [[self._ems(cell) for cell in row] for row in table.rows]
        widths = [max(column) for column in zip(*sizes, strict=True)]
        prose = [i for i, side in enumerate(table.alignment) if side == "l"]
        fixed = sum(w for i, w in enumerate(widths) if i not in prose) + 1.2 * len(widths)
        share = max(_PROSE_CELL, (LINE - fixed) / max(len(prose), 1))
        total = fixed + sum(min(widths[i], share) for i in prose)
        size = "" if total <= LINE + 2 else r"\footnotesize" if total <= 40 else r"\tiny"
        chunks: list[list[str]] = []
        used = float(_LINES_PER_TABLE)
        for row, ems in zip(table.rows, sizes, strict=True):
            cells = [self._inline(cell, latex_name, str) for cell in row]
            for i in prose:
                if ems[i] > share:
                    cells[i] = rf"\parbox[t]{{{share:.1f}em}}{{\raggedright {cells[i]}\strut}}"
            if used >= _LINES_PER_TABLE:
                chunks, used = [*chunks, chunks[0][:1] if chunks else []], 0
            chunks[-1].append(" & ".join(cells) + r" \\")
            used += max((ems[i] // share + 1 for i in prose), default=1)
        for header, *rows in chunks:
            tight = r"\setlength{\tabcolsep}{4pt}" * bool(size)
            keep = r"\nopagebreak" * (rows == chunks[0][1:])  # with the sentence that leads to it
            yield rf"{keep}\medskip{{\centering{size}{tight}"
            yield from (
                rf"\begin{{tabular}}{{{table.alignment}}}",
                r"\toprule",
                header,
                r"\midrule",
            )
            yield from (*rows, r"\bottomrule", r"\end{tabular}", r"\par}\medskip")

    def _markdown(self, block: Block) -> str:
        if isinstance(block, Display):
            return f"$$\n\\begin{{aligned}}\n{aligned(block)}\n\\end{{aligned}}\n$$"
        if isinstance(block, Table):
            rows = [[self._inline(cell, markdown_name, str) for cell in row] for row in block.rows]
            rows.insert(1, [":--" if side == "l" else "--:" for side in block.alignment])
            return "\n".join(f"| {' | '.join(row)} |" for row in rows)
        if isinstance(block, Heading):
            return "### " + self._inline(block.text, markdown_name, str)
        return self._inline(block, markdown_name, str)

    def _text(self, block: Block) -> str:
        if isinstance(block, Display):
            margin, lines = max(len(plain(label)) for label, _ in block.rows), []
            for label, formula in block.rows:
                first, *more = broken(formula, COLUMNS - margin - 8, lambda part: len(plain(part)))
                lines.append(f"  {plain(label):>{margin}}  {plain(first)}")
                lines += [f"  {'':{margin}}      {plain(line)}" for line in more]
            return "\n".join(lines)
        if isinstance(block, Table):
            rows = [[self._plain(cell) for cell in row] for row in block.rows]
            sizes = [max(map(len, column)) for column in zip(*rows, strict=True)]
            forms = [
                f"{'<' if s == 'l' else '>'}{n}"
                for s, n in zip(block.alignment, sizes, strict=True)
            ]
            return "\n".join(("  " + "  ".join(map(format, row, forms))).rstrip() for row in rows)
        if isinstance(block, Heading):
            title = self._plain(block.text)
            return f"{title}\n{'-' * min(len(title), COLUMNS)}"
        return textwrap.fill(self._plain(block), COLUMNS, break_on_hyphens=False)
