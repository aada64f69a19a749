"""Blocks as text for a terminal."""

import textwrap

from .blocks import Block, Display, Heading, Table
from .plain import broken, plain, plain_text

COLUMNS = 96


def block_text(block: Block) -> str:
    if isinstance(block, Display):
        return _display(block)
    if isinstance(block, Table):
        return f"{block_text(block.caption)}\n\n{_table(block)}"
    if isinstance(block, Heading):
        title = plain_text(block.text)
        return f"{title}\n{'-' * min(len(title), COLUMNS)}"
    return textwrap.fill(plain_text(block), COLUMNS, break_on_hyphens=False, break_long_words=False)


def _display(block: Display) -> str:
    margin, lines = max(len(plain(line.label)) for line in block.lines), []
    for line in block.lines:
        first, *more = broken(line, COLUMNS - margin - 4)
        lines.append(f"  {plain(line.label):>{margin}}  {plain(first)}")
        lines += [f"  {'':{margin}}      {plain(part)}" for part in more]
    return "\n".join(lines)


def _table(table: Table) -> str:
    rows = [[plain_text(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    forms = [
        f"{'<' if side == 'l' else '>'}{width}"
        for side, width in zip(table.alignment, widths, strict=True)
    ]
    return "\n".join(("  " + "  ".join(map(format, row, forms))).rstrip() for row in rows)
