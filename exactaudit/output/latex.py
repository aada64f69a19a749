"""Blocks as LaTeX that needs only amsmath and booktabs. It uses tex_definitions.py to fit."""

import hashlib
import re
from collections.abc import Iterator, Sequence

from ..errors import InputError, shown
from .blocks import Block, Command, Display, Facts, Heading, Notation, Proposition, Table
from .names import latex_name
from .plain import plain_text
from .tex_definitions import PREAMBLE, SETTINGS, definitions

# A tabular cannot break between pages, so a longer one is set in parts. These are lines of type.
_LINES_ON_A_PAGE, _LINES_PER_PART = 36, 30
_STACKED_EXTRA = 0.75  # lines that a stacked fraction adds to a row
_CHARACTERS_PER_ROW = 56  # in one of two columns; past this, words wrap
_SHORT_CELL, _CHARACTERS_PER_WRAPPED_LINE = 7, 14
_LONG_NUMBER = 25  # a number with so many digits may be split between lines
_PAPER = r"Blocki et al.\ (2013)"
_STACKED = re.compile(r"\\t?frac")
_SHORT_BRACKET = re.compile(r"(?<![\w{])\((?=[^()]* [-+] )[^()]{1,30}\)")


def latex_source(
    blocks: Sequence[Block], standalone: bool, label_prefix: str | None, cite: str | None = None
) -> str:
    """With the BibTeX key `cite`, the paper is cited by that and not by its year."""
    if label_prefix is None:  # two different examples then never share a label
        label_prefix = "audit-" + hashlib.sha256(ascii(blocks).encode()).hexdigest()[:6]
    check_label_prefix(label_prefix)
    body = ""
    for block, before in zip(blocks, [None, *blocks], strict=False):
        runs_on = isinstance(block, str | Display) and isinstance(before, str | Display)
        body += "\n" if runs_on else "\n\n\\noindent\n" if isinstance(block, str) else "\n\n"
        body += _block(block, label_prefix)
    if cite is not None:
        body = body.replace(_PAPER, rf"Blocki et al.~\cite{{{cite}}}")
    fragment = f"\\begingroup\n{SETTINGS}{definitions(body)}{body[1:]}\n\n\\endgroup\n"
    return f"{PREAMBLE}{fragment}\\end{{document}}\n" if standalone else fragment


def check_label_prefix(prefix: object) -> None:
    if not isinstance(prefix, str) or not re.fullmatch(r"[A-Za-z0-9:._-]+", prefix):
        cause = f"must be letters, digits and the signs : . _ -, not {shown(prefix)}"
        raise InputError(f"the label prefix {cause}")


def check_citation_key(key: object) -> None:
    if not isinstance(key, str) or not re.fullmatch(r"[A-Za-z0-9:._/+-]+", key):
        raise InputError(
            f"cite: must be letters, digits and the signs : . _ / + -, not {shown(key)}"
        )


def _block(block: Block, prefix: str) -> str:
    if isinstance(block, Display):
        return "\n".join(_display(block))
    if isinstance(block, Table):
        return "\n".join(_table(block, prefix))
    if isinstance(block, Proposition):
        return "\n".join(_proposition(block, prefix))
    if isinstance(block, Facts):
        return "\n".join(_facts(block))
    if isinstance(block, Command):
        return f"{inline(block.lead)} {_code(block.text)}"
    if isinstance(block, Heading):
        return rf"\subsection*{{\raggedright {inline(block.text)}}}"
    return inline(block)


def _proposition(block: Proposition, prefix: str) -> Iterator[str]:
    yield rf"\begin{{proposition}}\label{{{prefix}:{block.label}}}"
    yield inline(block.opening)
    if block.cases:
        yield r"\begin{enumerate}"
        for case in block.cases:
            yield r"\item " + "\n".join(_block(part, prefix) for part in case)
        yield r"\end{enumerate}"
    yield from filter(None, (inline(block.closing), r"\end{proposition}"))
    if block.proof:
        yield rf"\noindent\emph{{Proof.}} {inline(block.proof)}"
        yield r"\unskip\nobreak\hfill\rule{1ex}{1ex}\par\smallskip"


def _words(words: str) -> str:
    return words.replace("Blocki et al. ", r"Blocki et al.\ ").replace("\n", "\\newline\n")


def _code(text: str) -> str:
    return rf"\texttt{{{latex_name(text)}}}"


def _mathematics(formula: str) -> str:
    return f"${_breakable(formula)}$"


inline = Notation(_words, latex_name, _code, lambda n: _mathematics(n.latex), _mathematics).write


def _facts(block: Facts) -> Iterator[str]:
    yield r"\begin{description}\raggedright\itemsep0pt \parskip0pt"
    for label, value in block.values.items():
        yield rf"\item[{{{inline(label)}:}}] {inline(value)}"
    yield r"\end{description}"


def _breakable(formula: str) -> str:
    """Short brackets are kept whole. Only a number that no line could hold is ever split."""
    formula = _held_together(_SHORT_BRACKET.sub(r"{\g<0>}", formula))
    formula = re.sub(r"\)(\}?)([ /])(\{?\()", r")\1\2\\allowbreak \3", formula)
    digits = f"[0-9]{{{_LONG_NUMBER},}}"
    return re.sub(digits, lambda m: r"\penalty5000{}".join(_in_tens(m[0])), formula)


def _held_together(formula: str) -> str:
    """A line breaks inside a bracket only if it must, so a quotient breaks at its slash first."""
    words, brackets, braces = [], 0, 0
    for word in formula.split(" "):
        is_inner_sign = word in ("+", "-") and brackets > 0 and not braces
        words.append(word + r"\penalty2000\relax" * is_inner_sign)
        brackets += word.count("(") - word.count(")")
        braces += word.count("{") - word.count("}")
    return " ".join(words)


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
    caption = rf"\caption{{{inline(table.caption)}}}\label{{{prefix}:{table.label}}}"
    yield from (f"% {comment}" for comment in table.comments)
    *earlier, last = _parts(table)
    for rows in earlier:
        yield from _part(table, caption, rows, "Continued in the next part.")
        caption = r"\centerline{\tablename~\thetable, continued.}\smallskip"
    yield from _part(table, caption, last, table.note)


def _part(table: Table, caption: str, rows: Sequence[Sequence[str]], note: str) -> Iterator[str]:
    yield from (r"\begin{exactaudittable}", caption, r"\exactauditfit{")
    yield rf"\begin{{tabular}}{{@{{}}{_sides(table)}@{{}}}}"
    yield from (r"\toprule", _header(table), r"\midrule")
    lines = [_row(table, row) for row in rows]
    yield ("\n\\addlinespace[3pt]\n" if any(map(_STACKED.search, lines)) else "\n").join(lines)
    yield from (r"\bottomrule", r"\end{tabular}", "}")
    if note:
        yield rf"\smallskip{{\small\raggedright\lineskiplimit2pt\lineskip3pt {inline(note)}\par}}"
    yield r"\end{exactaudittable}"


def _header(table: Table) -> str:
    return " & ".join(map(_title, table.header, _sides(table))) + r" \\"


def _title(title: str, side: str) -> str:
    """One of several words may wrap, which TeX tries before it makes the type much smaller."""
    if "\n" in title:
        lines = r"\\".join(rf"\strut {inline(line)}" for line in title.split("\n"))
        return rf"\shortstack[{side}]{{{lines}}}"
    return rf"\textnormal{{{inline(title)}}}" if " " in title else inline(title)


def _sides(table: Table) -> str:
    return table.alignment.replace("d", "r")


def _row(table: Table, row: Sequence[str]) -> str:
    cells = []
    for cell, side in zip(row, table.alignment, strict=True):
        text = inline(cell.replace("\n", " "))
        wraps = _length(cell) > (_SHORT_CELL if side == "l" else _LONG_NUMBER)
        cells.append(rf"\textnormal{{{text}}}" if wraps else text)
    return " & ".join(cells) + r" \\"


def _length(cell: str) -> int:
    """A character that the font may lack counts as eight, the length of [U+XXXX]."""
    return sum(8 if ord(character) > 0x3FF else 1 for character in plain_text(cell))


def _lines(row: Sequence[str]) -> float:
    """An estimate of the lines that a row takes, if the table is set in a narrow column."""
    lengths = list(map(_length, row))
    wraps = sum(lengths) > _CHARACTERS_PER_ROW
    further = max(lengths) // _CHARACTERS_PER_WRAPPED_LINE if wraps else 0
    return 1 + further + _STACKED_EXTRA * any(map(_STACKED.search, row))


def _parts(table: Table) -> list[Sequence[Sequence[str]]]:
    """The rows in parts that each fit on a page. A table that fits stays in one part."""
    if sum(map(_lines, table.rows)) <= _LINES_ON_A_PAGE:
        return [table.rows]
    parts: list[list[Sequence[str]]] = [[]]
    used = 0.0
    for row in table.rows:
        if used and used + _lines(row) > _LINES_PER_PART:
            parts.append([])
            used = 0
        parts[-1].append(row)
        used += _lines(row)
    return list(parts)
