"""Blocks as LaTeX that needs only amsmath and booktabs. macros.py has the TeX that fits it."""

import hashlib
import re
from collections.abc import Iterator, Sequence

from ..errors import InputError, shown
from .blocks import Block, Command, Display, Facts, Heading, Notation, Table
from .macros import PREAMBLE, SETTINGS, definitions
from .names import latex_name
from .plain import plain_text

_LINES_PER_TABLE = 30  # a tabular cannot break across pages, so a long one is continued
_CHARACTERS_PER_ROW = 56  # nor across a line, so further columns of numbers go underneath
_FEWEST_DIGITS = 40  # what a row holds beside any words, in the smallest type
_SHORT_CELL, _CHARACTERS_PER_WRAPPED_LINE = 7, 14
_SHORT_BRACKET = re.compile(r"(?<![\w{])\((?=[^()]* [-+] )[^()]{1,30}\)")


def latex_source(blocks: Sequence[Block], standalone: bool, label_prefix: str | None) -> str:
    if label_prefix is None:  # two different examples then never share a label
        label_prefix = "audit-" + hashlib.sha256(ascii(blocks).encode()).hexdigest()[:6]
    check_label_prefix(label_prefix)
    body = ""
    for block, before in zip(blocks, [None, *blocks], strict=False):
        runs_on = isinstance(block, str | Display) and isinstance(before, str | Display)
        body += "\n" if runs_on else "\n\n\\noindent\n" if isinstance(block, str) else "\n\n"
        body += _block(block, label_prefix)
    fragment = f"\\begingroup\n{SETTINGS}{definitions(body)}{body[1:]}\n\n\\endgroup\n"
    return f"{PREAMBLE}{fragment}\\end{{document}}\n" if standalone else fragment


def check_label_prefix(prefix: object) -> None:
    if not isinstance(prefix, str) or not re.fullmatch(r"[A-Za-z0-9:._-]+", prefix):
        cause = f"must be letters, digits and the signs : . _ -, not {shown(prefix)}"
        raise InputError(f"the label prefix {cause}")


def _block(block: Block, prefix: str) -> str:
    if isinstance(block, Display):
        return "\n".join(_display(block))
    if isinstance(block, Table):
        return "\n".join(_table(block, prefix))
    if isinstance(block, Facts):
        return "\n".join(_facts(block))
    if isinstance(block, Command):
        return rf"\noindent {_code(block.text)}"
    if isinstance(block, Heading):
        return rf"\subsection*{{\raggedright {_inline(block.text)}}}"
    return _inline(block)


def _words(words: str) -> str:
    return words.replace("Blocki et al. ", r"Blocki et al.\ ").replace("\n", "\\newline\n")


def _code(text: str) -> str:
    return rf"\texttt{{{latex_name(text)}}}"


def _mathematics(formula: str) -> str:
    return f"${_breakable(formula)}$"


_inline = Notation(_words, latex_name, _code, lambda n: _mathematics(n.latex), _mathematics).write


def _facts(block: Facts) -> Iterator[str]:
    yield r"\begin{description}\raggedright\itemsep0pt \parskip0pt"
    for label, value in block.values.items():
        yield rf"\item[{{{_inline(label)}:}}] {_inline(value)}"
    yield r"\end{description}"


def _breakable(formula: str) -> str:
    """Short brackets are kept whole. Only a number that no line could hold is ever split."""
    formula = formula.replace(") (", r") \allowbreak (").replace(")/(", r")/ \allowbreak (")
    formula = _SHORT_BRACKET.sub(r"{\g<0>}", formula)
    return re.sub(r"[0-9]{25,}", lambda m: r"\penalty5000{}".join(_in_tens(m[0])), formula)


def _in_tens(digits: str) -> list[str]:
    return [digits[start : start + 10] for start in range(0, len(digits), 10)]


def _display(block: Display) -> Iterator[str]:
    yield r"\begin{exactauditmath}"
    for line in block.lines:
        formulas = (rf"$\displaystyle {_breakable(formula)}$" for formula in line.formulas)
        label = f"[${line.label}$]" if line.label else ""
        yield rf"\item{label} " + ",\\quad\n  ".join(formulas)
    yield r"\end{exactauditmath}"


def _table(table: Table, prefix: str) -> Iterator[str]:
    caption = [rf"\caption{{{_inline(table.caption)}}}\label{{{prefix}:{table.label}}}"]
    yield from (f"% {comment}" for comment in table.comments)
    for columns in _column_groups(table):
        for rows in _row_groups(table):
            yield from (r"\begin{exactaudittable}", *caption, r"\exactauditfit{")
            sides = "".join(table.alignment[column] for column in columns).replace("d", "r")
            yield from (rf"\begin{{tabular}}{{@{{}}{sides}@{{}}}}", r"\toprule")
            yield from (_row(table, table.header, columns), r"\midrule")
            yield from (_row(table, row, columns) for row in rows)
            yield from (r"\bottomrule", r"\end{tabular}", "}", r"\end{exactaudittable}")
            caption = []
    if table.note:
        yield rf"\noindent {_inline(table.note)}"


def _row(table: Table, row: Sequence[str], columns: Sequence[int]) -> str:
    cells = []
    for column in columns:
        text = _inline(row[column].replace("\n", " "))
        wraps = table.alignment[column] == "l" and _length(row[column]) > _SHORT_CELL
        cells.append(rf"\textnormal{{{text}}}" if wraps else text)
    return " & ".join(cells) + r" \\"


def _length(cell: str) -> int:
    """A character may come out as its code point, which takes eight."""
    return sum(8 if ord(character) > 0x3FF else 1 for character in plain_text(cell))


def _column_groups(table: Table) -> list[list[int]]:
    """Each group repeats the first column, which says what the row is about."""
    words = (column for column, side in enumerate(table.alignment) if side == "l")
    longest = (max((_length(row[column]) for row in table.rows), default=0) for column in words)
    room = _CHARACTERS_PER_ROW - sum(min(each, _CHARACTERS_PER_WRAPPED_LINE) for each in longest)
    groups, used = [[0]], 0
    for column in range(1, len(table.alignment)):
        numbers = table.rows if table.alignment[column] != "l" else []
        digits = max((_length(row[column]) for row in numbers), default=0)
        if used and used + digits > max(room, _FEWEST_DIGITS):
            groups.append([0])
            used = 0
        groups[-1].append(column)
        used += digits
    return groups


def _row_groups(table: Table) -> list[list[Sequence[str]]]:
    groups: list[list[Sequence[str]]] = [[]]
    used = 0
    for row in table.rows:
        words = (cell for cell, side in zip(row, table.alignment, strict=True) if side == "l")
        lines = 1 + max(map(_length, words), default=0) // _CHARACTERS_PER_WRAPPED_LINE
        if used and used + lines > _LINES_PER_TABLE:
            groups.append([])
            used = 0
        groups[-1].append(row)
        used += lines
    return groups
