"""Blocks as Markdown, with formulas for MathJax or KaTeX."""

import re
from collections.abc import Sequence

from .blocks import Block, Command, Display, Facts, Heading, Notation, Numeral, Proposition, Table
from .html import without_mathematics
from .names import subscripted
from .plain import broken

_CHARACTERS = 80  # a notebook does not break a formula by itself


def markdown_text(blocks: Sequence[Block]) -> str:
    return "\n\n".join(map(_block, blocks)) + "\n"


def _name(name: str) -> str:
    text = re.sub(r"&(?=#?\w+;)", "&amp;", name).replace("<", "&lt;").replace(">", "&gt;")
    text = re.sub(r"([`*_\[\]#|~!])|[\\$]", lambda m: "\\" + m[0] if m[1] else _sign(m[0]), text)
    return subscripted(name) or text


def _sign(sign: str) -> str:
    return without_mathematics(sign).replace(sign, "\\" + sign)


def _code(text: str) -> str:
    return f"`{text}`"


def _numeral(numeral: Numeral) -> str:
    return numeral.plain if numeral.plain == numeral.latex else f"${numeral.latex}$"


def _words(words: str) -> str:
    return words.replace("\n", "<br>")


_inline = Notation(_words, _name, _code, _numeral, lambda formula: f"${formula}$").write


def _block(block: Block) -> str:
    if isinstance(block, Proposition):
        return "\n\n".join(map(_block, block.parts()))
    if isinstance(block, Display):
        return f"$$\n\\begin{{aligned}}\n{_aligned(block)}\n\\end{{aligned}}\n$$"
    if isinstance(block, Table):
        rule = [":--" if side == "l" else "--:" for side in block.alignment]
        rows = [f"| {' | '.join(map(_inline, row))} |" for row in (block.header, rule, *block.rows)]
        parts = _inline(block.caption), "\n".join(rows), _inline(block.note)
        return "\n\n".join(filter(None, parts))
    if isinstance(block, Facts):
        return "\n".join(f"- **{_inline(k)}:** {_inline(v)}" for k, v in block.values.items())
    if isinstance(block, Command):
        return f"{_inline(block.lead)}\n\n    {block.text}"
    if isinstance(block, Heading):
        return "### " + _inline(block.text)
    return _inline(block)


def _aligned(block: Display) -> str:
    rows = []
    for line in block.lines:
        first, *more = broken(line, _CHARACTERS)
        rows.append(rf"{line.label} \quad & {first}" if line.label else f"& {first}")
        rows += [rf"& \qquad {{}} {part}" for part in more]
    return " \\\\\n".join(rows)
