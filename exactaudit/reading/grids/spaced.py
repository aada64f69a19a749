"""Text whose cells stand between spaces. A hole must never let its neighbours slide into it."""

import re

from ...errors import InputError
from ...model.limits import MAX_CELLS
from ..cells import Row, looks_numeric
from .grid import Grid, RaggedError, begin_with_quotes

WIDE_GAP = re.compile(r"\s{2,}|\t")
_TOKEN = re.compile(r'"([^"]*)"(?!\S)|([^ \t]+)')
_MATLAB_TEXT = re.compile(r"\{'([^'\n]*)' *\}")


class UnsuitedError(InputError):
    """This way of cutting does not suit the text."""


def _unquoted(cell: str) -> str:
    if text := _MATLAB_TEXT.fullmatch(cell):
        return text[1]
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _closed_up(line: str) -> str:
    """MATLAB pads its texts inside their braces."""
    return _MATLAB_TEXT.sub(lambda text: f"{{'{text[1]}'}}".ljust(len(text[0])), line)


def at_wide_gaps(lines: list[str]) -> Grid:
    rows = [list(map(_unquoted, WIDE_GAP.split(_closed_up(line).strip()))) for line in lines]
    return Grid(rows, separator=" ")


def aligned(lines: list[str], titles: int) -> Grid:
    """Cut where all lines below the titles are blank. Only this way shows which cell is empty."""
    lines = [_closed_up(line).expandtabs().rstrip() for line in lines]
    written = [i for i, line in enumerate(lines) if line.strip(" -=")]
    block = written[titles:]
    if not block or any(_ends_in_numbers(lines[i]) for i in written[:titles]):
        raise UnsuitedError("a row of numbers is no title")
    if _ends_in_numbers(lines[block[0]]):
        at_spaces(lines)  # with no headings to go by, refuse the names that it refuses
    width = max(len(lines[i]) for i in block)
    if width * len(block) > MAX_CELLS:
        raise UnsuitedError("the columns are not aligned")
    padded = zip(*(lines[i].ljust(width) for i in block), strict=True)
    ink = "".join(" " if set(column) == {" "} else "x" for column in padded)
    spans = [match.span() for match in re.finditer("x+", ink)]
    rows = [[line.strip()] for line in lines]  # as one cell, a title cannot pass for the header
    for i in block:
        rows[i] = [_unquoted(lines[i][start:end].strip()) for start, end in spans]
        if any(map(WIDE_GAP.search, rows[i])):
            raise UnsuitedError("the columns are not aligned")
    for column in range(1, len(spans)):
        if not rows[block[0]][column] and any(looks_numeric(rows[i][column]) for i in block):
            raise UnsuitedError("a column of numbers has no heading")
    return Grid(
        rows, separator=" ", loose=not any(map(WIDE_GAP.search, lines)) and _is_loose(lines)
    )


def _ends_in_numbers(line: str) -> bool:
    return sum(map(looks_numeric, line.split()[-3:])) == 3


def _is_loose(lines: list[str]) -> bool:
    return not any('"' in line for line in lines)


def words(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _TOKEN.findall(line)]


def _cells(line: str, number: int) -> list[str]:
    label, *rest = WIDE_GAP.split(line.strip())
    parts = label.split()
    if (
        len(rest) > 1
        and len(parts) > 1
        and looks_numeric(parts[-1])
        and not looks_numeric(parts[0])
    ):
        cause = f"{parts[-1][:20]!r} may be a cell or the end of the name; align the columns"
        raise RaggedError(f"row {number}: {cause}, or quote the name")
    return words(line)


def at_spaces(lines: list[str]) -> Grid:
    rows = [_cells(line, number) for number, line in enumerate(lines, 1)]
    is_quoted = begin_with_quotes(lines)
    return Grid(rows, separator=" ", loose=_is_loose(lines), has_quoted_labels=is_quoted)


def under_commented_header(lines: list[str]) -> Grid:
    """numpy.savetxt writes its header as the last comment above the numbers."""
    for index, line in enumerate(lines):
        if line.lstrip()[:1] not in ("#", "%", ""):
            if index and _ends_in_numbers(line) and lines[index - 1][:2] in ("# ", "% "):
                return at_spaces([*lines[: index - 1], lines[index - 1][2:], *lines[index:]])
            break
    raise UnsuitedError("no header stands in a comment")


def with_long_labels(lines: list[str]) -> Grid:
    """All words before a line's first number are one name."""
    rows: list[Row] = []
    for number, line in enumerate(lines, 1):
        row = _cells(line, number)
        first = next((i for i, cell in enumerate(row) if looks_numeric(cell)), 0)
        rows.append([" ".join(row[:first]), *row[first:]] if first else row)
    return Grid(rows, separator=" ", loose=_is_loose(lines))
