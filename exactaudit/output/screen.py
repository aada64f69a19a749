"""The layout that screens share: labelled facts, tables and paragraphs, wrapped to the terminal.

Rich's own tables would add a sixth to the time of a small `solve`, so only its widths are used.
"""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from rich.cells import cell_len, chop_cells

from ..errors import visible

_LONGEST_NAME, _NARROWEST_COLUMN, _GAP = 32, 8, "  "
_CHECKED = "Checked exactly:"


class Grid(NamedTuple):
    rows: Sequence[Sequence[str]]
    bold_rows: frozenset[int | None] = frozenset()
    has_labels: bool = False  # the first column is then bold, and never wrapped


class Checked(NamedTuple):
    """What the checker has confirmed, and nothing else."""

    claim: str


Part: TypeAlias = str | Grid | Checked


def short_name(name: str, whole: bool = False) -> str:
    fits = whole or len(name) <= _LONGEST_NAME
    return visible(name if fits else name[: _LONGEST_NAME - 3] + "...")


def facts(values: Mapping[str, str]) -> Grid:
    return Grid(list(values.items()), has_labels=True)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], bold: int | None = None) -> Grid:
    """`bold` is the index of a row to stress."""
    return Grid([header, *rows], frozenset({0, None if bold is None else bold + 1}))


def rendered(parts: Iterable[Part], unbroken: bool = False) -> str:
    """With `unbroken`, output that goes to a file keeps each line whole, however long."""
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() or not unbroken else 10**9
    lines: list[str] = []
    for part in parts:
        if isinstance(part, Grid):
            lines += _grid_lines(part, width)
        elif isinstance(part, Checked):
            first, *more = _wrapped(f"{_CHECKED} {part.claim}", width)
            lines += [first.replace(_CHECKED, _bold(_CHECKED), 1), *more]
        else:
            lines += _wrapped(part, width)
    return "".join(line.rstrip() + "\n" for line in lines)


def _bold(text: str) -> str:
    is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM", "dumb") == "dumb"
    return text if is_plain or not text or not sys.stdout.isatty() else f"\x1b[1m{text}\x1b[0m"


def _wrapped(text: str, width: int) -> list[str]:
    """A word is cut only if no line could hold it."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        lines.append("")
        fits = cell_len(paragraph) <= width
        for word in [paragraph] if fits else re.findall(r" *[^ ]+", paragraph):
            if cell_len(lines[-1] + word) <= width:
                lines[-1] += word
            else:
                lines[-1:] = filter(None, [lines[-1], *chop_cells(word.lstrip(" "), width)])
    return lines


def _column_widths(grid: Grid, room: int) -> list[int]:
    """The widest columns give way first."""
    columns = zip_longest(*grid.rows, fillvalue="")
    widths = [
        max(cell_len(line) for cell in column for line in cell.split("\n")) for column in columns
    ]
    labels, others = (widths[:1], widths[1:]) if grid.has_labels else ([], widths)
    room -= sum(labels) + len(_GAP) * (len(widths) - 1)
    limit = min(max(others, default=0), room)
    while limit > _NARROWEST_COLUMN and sum(min(width, limit) for width in others) > room:
        limit -= 1
    return labels + [min(width, max(limit, _NARROWEST_COLUMN)) for width in others]


def _grid_lines(grid: Grid, room: int) -> Iterator[str]:
    widths = _column_widths(grid, room)
    for index, row in enumerate(grid.rows):
        for texts in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
            cells = []
            for column, (text, width) in enumerate(zip(texts, widths, strict=False)):
                is_bold = index in grid.bold_rows or (grid.has_labels and column == 0)
                cells.append((_bold(text) if is_bold else text) + " " * (width - cell_len(text)))
            yield _GAP.join(cells)
