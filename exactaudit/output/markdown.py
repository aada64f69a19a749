"""Blocks as Markdown, with formulas for MathJax or KaTeX."""

from .blocks import Block, Display, Heading, Table, expanded
from .names import markdown_name
from .plain import broken

_CHARACTERS = 80  # a notebook does not break a formula by itself


def _inline(text: str) -> str:
    return expanded(text, markdown_name, lambda formula: f"${formula}$")


def block_markdown(block: Block) -> str:
    if isinstance(block, Display):
        return f"$$\n\\begin{{aligned}}\n{_aligned(block)}\n\\end{{aligned}}\n$$"
    if isinstance(block, Table):
        rule = [":--" if side == "l" else "--:" for side in block.alignment]
        rows = [f"| {' | '.join(map(_inline, row))} |" for row in (block.header, rule, *block.rows)]
        return "\n".join([_inline(block.caption), "", *rows])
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
