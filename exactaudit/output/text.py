"""Blocks as text that fits the terminal.

Rich's own tables would add a sixth to the time of a small `solve`, so only its widths are used.
"""

import re
import shutil
import sys
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len, chop_cells

from ..errors import visible
from .blocks import Block, Command, Display, Facts, Heading, Proposition, Table
from .plain import broken, plain, plain_text

UNLIMITED = 10**9
_GAP = "  "
_NARROWEST = 8  # columns that a wrapped cell keeps, however narrow the terminal is
_WIDEST_ALIGNED = 60  # in unwrapped text, a longer cell sticks out and does not widen its column


def terminal_text(
    blocks: Sequence[Block], *, captions: bool = True, unbroken: bool = False, bold: bool = False
) -> str:
    """With `unbroken`, text that goes to a file or a pipe keeps each line whole, however long.

    With `bold`, labels and headers are stressed.
    """
    width = UNLIMITED if unbroken and not _is_terminal() else shutil.get_terminal_size().columns
    page, lines = _Page(max(width, 2 * _NARROWEST), captions, bold), list[str]()
    for block in blocks:
        if lines:
            lines.append("")
        lines += page.lines(block)
    return "".join(line.rstrip() + "\n" for line in lines)


def _is_terminal() -> bool:
    return sys.stdout is not None and sys.stdout.isatty()


class _Page:
    def __init__(self, width: int, captions: bool, bold: bool) -> None:
        self._width, self._captions, self._bold = width, captions, bold

    def lines(self, block: Block) -> list[str]:
        if isinstance(block, Proposition):
            return [line for part in block.parts() for line in ("", *self.lines(part))][1:]
        if isinstance(block, Table):
            return self._table(block)
        if isinstance(block, Facts):
            return list(self._facts(block))
        if isinstance(block, Display):
            return list(self._display(block))
        if isinstance(block, Command):
            return [f"{plain_text(block.lead)} {visible(block.text)}"]
        if isinstance(block, Heading):
            title = self.lines(block.text)
            return [*title, "-" * max(map(cell_len, title))]
        return _wrapped(plain_text(block), self._width)

    def _stressed(self, text: str) -> str:
        return f"\x1b[1m{text}\x1b[0m" if self._bold and text.strip() else text

    def _facts(self, facts: Facts) -> Iterator[str]:
        labels = list(map(plain_text, facts.values))
        margin = max(map(cell_len, labels))
        if self._width - margin < 2 * _NARROWEST:  # each value then goes under its label
            margin = 0
        for label, value in zip(labels, facts.values.values(), strict=True):
            if not margin:
                yield from map(self._stressed, _wrapped(label, self._width))
                label = ""
            for line in _wrapped(plain_text(value), self._width - margin - len(_GAP)):
                yield self._stressed(_padded(label, margin)) + _GAP + line
                label = ""

    def _display(self, block: Display) -> Iterator[str]:
        margin = max(len(plain(line.label)) for line in block.lines)
        room = max(self._width - margin - 4, 2 * _NARROWEST)
        for line in block.lines:
            start = f"  {plain(line.label):>{margin}}  "
            for part in broken(line, room):
                for text in _wrapped(plain(part), max(self._width - len(start), _NARROWEST)):
                    yield start + text
                    start = " " * (margin + 8)

    def _table(self, table: Table) -> list[str]:
        rows = [[plain_text(cell) for cell in row] for row in (table.header, *table.rows)]
        height = max(title.count("\n") for title in rows[0])  # titles stand at the bottom
        rows[0] = ["\n" * (height - title.count("\n")) + title for title in rows[0]]
        lines = [*self.lines(table.caption), ""] if self._captions else []
        stressed = {0, *(row + 1 for row in table.stressed)}
        for count, widths in enumerate(_fitted_columns(rows, self._width)):
            lines += [""] if count else []
            for index, row in enumerate(rows):
                texts = _row_lines(row, widths, table.alignment, self._width < UNLIMITED)
                lines += map(self._stressed, texts) if index in stressed else texts
        return lines + (self.lines(table.note) if table.note else [])


def _padded(text: str, width: int, side: str = "l") -> str:
    padding = " " * (width - cell_len(text))
    return padding + text if side == "r" else text + padding


def _wrapped(text: str, width: int) -> list[str]:
    """A word is cut only if no line could hold it. An indented line stays indented."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        if cell_len(paragraph) <= width:
            lines.append(paragraph)
            continue
        indent = _GAP if paragraph.startswith(_GAP) and width > 2 * _NARROWEST else ""
        lines.append("")
        for word in re.findall(r" *[^ ]+", paragraph):
            if cell_len(lines[-1] + word) <= width:
                lines[-1] += word
            else:
                pieces = chop_cells(word.lstrip(" "), width - len(indent))
                lines[-1:] = filter(None, [lines[-1], *(indent + piece for piece in pieces)])
    return lines


def _row_lines(row: list[str], widths: dict[int, int], alignment: str, wraps: bool) -> list[str]:
    cells = [_wrapped(row[c], width if wraps else UNLIMITED) for c, width in widths.items()]
    return [
        _GAP.join(map(_padded, texts, widths.values(), [alignment[c] for c in widths])).rstrip()
        for texts in zip_longest(*cells, fillvalue="")
    ]


def _fitted_columns(rows: list[list[str]], room: int) -> list[dict[int, int]]:
    """The width of each column, in groups that fit side by side.

    Words wrap first. If that is not enough, the later columns go underneath beside a repeat of the
    first, so that no number is cut in two.
    """
    columns = ["\n".join(column) for column in zip(*rows, strict=True)]
    sizes = [set(map(cell_len, column.split("\n"))) for column in columns]
    if room == UNLIMITED:
        aligned = ([size for size in each if size <= _WIDEST_ALIGNED] for each in sizes)
        return [{column: max(each, default=0) for column, each in enumerate(aligned)}]
    longest = list(map(max, sizes))
    if _span(longest) <= room:
        return [dict(enumerate(longest))]
    least = [max(map(cell_len, column.split()), default=0) for column in columns]
    least[0] = min(least[0], room // 2 if len(columns) > 1 else room)
    least[1:] = [min(size, room - least[0] - len(_GAP)) for size in least[1:]]
    groups = [[0]]
    for column in range(1, len(columns)):
        if _span([least[each] for each in (*groups[-1], column)]) > room:
            groups.append([0])
        groups[-1].append(column)
    return [_narrowed(group, least, longest, room) for group in groups]


def _narrowed(group: list[int], least: list[int], longest: list[int], room: int) -> dict[int, int]:
    """The widest columns give way first."""
    widths: dict[int, int] = {}
    for limit in range(room, -1, -1):
        widths = {column: max(least[column], min(longest[column], limit)) for column in group}
        if _span(list(widths.values())) <= room:
            break
    return widths


def _span(widths: list[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)
