"""Blocks as HTML for a notebook. Formulas are plain text, so MathJax has nothing to do here."""

import re
from collections.abc import Sequence
from html import escape

from .blocks import Block, Command, Display, Facts, Heading, Proposition, Table
from .plain import plain, plain_text

_LEFT = ' style="text-align: left"'


def html_text(blocks: Sequence[Block]) -> str:
    body = "\n".join(map(_block, blocks))
    return f'<div class="tex2jax_ignore mathjax_ignore">\n{body}\n</div>\n'


def without_mathematics(text: str) -> str:
    """MathJax looks for $ and backslashes in the finished page, but never across an element."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", text)


def _escaped(text: str) -> str:
    return without_mathematics(escape(text, quote=False)).replace("\n", "<br>")


def _inline(text: str) -> str:
    return _escaped(plain_text(text))


def _block(block: Block) -> str:
    if isinstance(block, Proposition):
        return "\n".join(map(_block, block.parts()))
    if isinstance(block, Table):
        rows = [_row(block.header, block.alignment, "th")]
        rows += [_row(row, block.alignment, "td") for row in block.rows]
        note = _block(block.note) if block.note else ""
        return f"<table><caption>{_inline(block.caption)}</caption>{''.join(rows)}</table>{note}"
    if isinstance(block, Facts):
        rows = [
            f"<tr><th{_LEFT}>{_inline(label)}</th><td{_LEFT}>{_inline(value)}</td></tr>"
            for label, value in block.values.items()
        ]
        return f"<table>{''.join(rows)}</table>"
    if isinstance(block, Display):
        lines = (f"{plain(e.label)} {', '.join(map(plain, e.formulas))}" for e in block.lines)
        return f"<blockquote>{'<br>'.join(map(_escaped, lines))}</blockquote>"
    if isinstance(block, Command):
        return f"<p>{_inline(block.lead)}</p><pre>{_escaped(block.text)}</pre>"
    if isinstance(block, Heading):
        return f"<h3>{_inline(block.text)}</h3>"
    return f"<p>{_inline(block)}</p>"


def _row(cells: Sequence[str], alignment: str, tag: str) -> str:
    written = (
        f"<{tag}{_LEFT if side == 'l' else ''}>{_inline(cell)}</{tag}>"
        for cell, side in zip(cells, alignment, strict=True)
    )
    return f"<tr>{''.join(written)}</tr>"
