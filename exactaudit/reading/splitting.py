"""From text to a table. Each way to split it is tried until one shows a usable header."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from ..errors import InputError
from ..model.limits import MAX_CELLS, MAX_LINE, MAX_TARGETS
from .cells import looks_numeric
from .grids import HEAD, Grid, NoHeaderError, RaggedError, Table, position

DELIMITERS = ";\t|,"  # the comma comes last, as it may be a decimal mark
MAX_ALIGNED = 4 << 20  # characters; a longer text is split at its spaces without regard to columns
_WIDE = re.compile(r"\s{2,}|\t")
_TOKEN = re.compile(r'"([^"]*)"(?!\S)|([^ \t]+)')


def split_table(text: str, find: Callable[[Grid], Table]) -> tuple[Table, bool]:
    """The table, and whether semicolons part its cells."""
    lines = _lines(text)
    filled = [line for line in lines[: 50 * HEAD] if line.strip(" ;\t|,")]
    faults: list[InputError] = []
    for split, delimiter in _ways(text):
        try:
            if len(filled) > 2 * HEAD:  # spare a long file the ways that find no header
                with suppress(RaggedError, _QuoteError):
                    find(split(filled[: 2 * HEAD]))
            return find(split(lines)), delimiter == ";"
        except (NoHeaderError, _QuoteError) as error:
            faults.append(error)
        except RaggedError as error:
            if delimiter not in " \t":  # tabs may have served only to align
                raise
            faults.append(error)
    raise max(
        faults, key=lambda fault: getattr(fault, "found", 9 if type(fault) is RaggedError else 8)
    )


class _QuoteError(InputError):
    pass


def _lines(text: str) -> list[str]:
    too_many = InputError(f"the table is past the limit of {MAX_TARGETS} targets")
    if text.count("\n") > 3 * MAX_TARGETS:
        raise too_many
    if max(map(text.count, DELIMITERS)) > MAX_CELLS:
        raise InputError(f"the table is past the limit of {MAX_CELLS} cells")
    lines = text.split("\n")
    if len(lines) - lines.count("") > MAX_TARGETS + 1:
        raise too_many
    if len(text) > MAX_LINE and max(map(len, lines)) > MAX_LINE:
        raise InputError(f"a row is past the limit of {MAX_LINE >> 20} MiB")
    return lines


def _ways(text: str) -> Iterator[tuple[Callable[[list[str]], Grid], str]]:
    for delimiter in DELIMITERS:
        if delimiter in text:
            yield (lambda lines, mark=delimiter: _delimited(lines, mark)), delimiter  # type: ignore[misc]
    if len(text) > MAX_CELLS and text.count(" ") - text.count("  ") * 2 > MAX_CELLS:
        raise InputError(f"the table is past the limit of {MAX_CELLS} cells")
    yield _at_wide_gaps, " "
    if len(text) <= MAX_ALIGNED:
        for title in range(4):
            yield (lambda lines, skip=title: _aligned(lines, skip)), " "  # type: ignore[misc]
    yield _at_spaces, " "
    yield _with_long_labels, " "


def _delimited(lines: list[str], mark: str) -> Grid:
    if not any('"' in line for line in lines):
        return Grid([[cell.strip() for cell in line.split(mark)] for line in lines])
    source = io.StringIO("\n".join(lines) + "\n")
    reader = csv.reader(source, delimiter=mark, skipinitialspace=True)
    rows, starts = [], [1]
    try:
        for row in reader:
            rows.append(row)
            starts.append(reader.line_num + 1)
    except csv.Error as error:
        raise _QuoteError(f"row {starts[-1]}: a quote is not closed, or {error}") from None
    if "".join(rows[-1][-1:]).endswith("\n") and not lines[-1].rstrip().endswith('"'):
        raise _QuoteError(f"row {starts[-2]}: a quote is never closed")
    return Grid(
        [[cell.strip() for cell in row] for row in rows], lambda r, c: position(starts[r] - 1, c)
    )


def _unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _at_wide_gaps(lines: list[str]) -> Grid:
    return Grid([list(map(_unquoted, _WIDE.split(line.strip()))) for line in lines], even=True)


def _aligned(lines: list[str], title: int) -> Grid:
    """Cut where all lines below the title are blank. Only this way shows which cell is empty."""
    lines = [line.expandtabs().rstrip() for line in lines]
    filled = [i for i, line in enumerate(lines) if line.strip(" -=")]
    block = filled[title:]
    if any(_ends_in_numbers(lines[i]) for i in filled[:title]):
        raise NoHeaderError("a row of numbers is no title", -1)
    if block and _ends_in_numbers(lines[block[0]]):
        _at_spaces(lines)  # with no headings to go by, refuse the names that it refuses
    width = max((len(lines[i]) for i in block), default=0)
    if width * len(block) > MAX_CELLS:
        raise NoHeaderError("the columns are not aligned", -1)
    padded = zip(*(lines[i].ljust(width) for i in block), strict=True)
    ink = "".join(" " if set(column) == {" "} else "x" for column in padded)
    spans = [match.span() for match in re.finditer("x+", ink)]
    rows = [[line.strip()] for line in lines]  # as one cell, a title cannot pass for the header
    for i in block:
        rows[i] = [_unquoted(lines[i][start:end].strip()) for start, end in spans]
        if any(map(_WIDE.search, rows[i])):
            raise NoHeaderError("the columns are not aligned", -1)
    for column in range(1, len(spans) if block else 0):
        if not rows[block[0]][column] and any(looks_numeric(rows[i][column]) for i in block):
            raise NoHeaderError("a column of numbers has no heading", -1)
    return Grid(rows, even=True)


def _ends_in_numbers(line: str) -> bool:
    return sum(map(looks_numeric, line.split()[-3:])) == 3


def _tokens(line: str, number: int) -> list[str]:
    label, *rest = _WIDE.split(line.strip())
    words = label.split()
    if (
        len(rest) > 1
        and len(words) > 1
        and looks_numeric(words[-1])
        and not looks_numeric(words[0])
    ):
        cause = f"{words[-1][:20]!r} may be a cell or the end of the name; align the columns"
        raise RaggedError(f"row {number}: {cause}, or quote the name")
    return [quoted or bare for quoted, bare in _TOKEN.findall(line)]


def _at_spaces(lines: list[str]) -> Grid:
    return Grid([_tokens(line, number) for number, line in enumerate(lines, 1)], even=True)


def _with_long_labels(lines: list[str]) -> Grid:
    """All words before a line's first number are one name."""
    rows = []
    for row in _at_spaces(lines).rows:
        words = next((i for i, cell in enumerate(row) if looks_numeric(cell)), 0)
        rows.append([" ".join(row[:words]), *row[words:]] if words else row)
    return Grid(rows, even=True)
