"""Text whose cells stand between spaces. A hole must never let its neighbours slide into it.

In a table copied from a PDF, one space parts both cells and the words within a cell. The header
then says how many numbers a row has, and all that stands before them is its name.
"""

import re
from collections import Counter

from ...errors import InputError, shown
from ...model.limits import MAX_CELLS
from ..cells import Row, looks_numeric
from ..vocabulary import NAME, Request, Vocabulary
from .grid import HEAD, Grid, RaggedError, begin_with_quotes, position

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


LONGEST_HEADING = 6  # words
MOST_HEADER_LINES, LONGEST_PIECE = 5, 20  # of a header that is broken up; characters


class DoubtError(RaggedError):
    """A number may belong to a name or be a cell."""


def pasted(lines: list[str], request: Request) -> Grid:
    rows: list[Row] = [[line.strip()] for line in lines]
    if request.columns is None:
        start, header = _header(lines, request.words)
        rows[start - len(header) : start] = header
        width = len(header[-1]) - 1
    elif request.columns[0] == NAME:
        start, width = 0, len(request.columns) - 1
    else:
        raise UnsuitedError("the first column holds no names")
    names: dict[int, list[str]] = {}
    for index in range(start, len(lines)):
        words = lines[index].split()
        if len(words) > width and all(map(looks_numeric, words[-width:])):
            if WIDE_GAP.search(lines[index].strip()):
                raise UnsuitedError("the gaps are of several widths")
            if re.match("0[0-9]{2}", words[-width]) and looks_numeric(words[-width - 1]):
                raise DoubtError(f"{position(index, None)}: remove the spaces within numbers")
            names[index] = words[:-width]
            rows[index] = [" ".join(words[:-width]), *words[-width:]]
        elif sum(map(looks_numeric, words[-2:])) == 2:
            rows[index] = words  # a row with a hole, which is no remark
    return Grid(rows, notes=_checked_endings(names, width), separator=" ")


def _header(lines: list[str], words: Vocabulary) -> tuple[int, list[Row]]:
    """The index of the line below the header, and its one or two rows, the names' column first."""
    for index, line in enumerate(lines[:HEAD]):
        parts = line.split()
        if len(parts) > HEAD or (parts and all(map(looks_numeric, parts[-2:]))):
            continue
        for count in range(1, min(index + 1, MOST_HEADER_LINES) + 1):  # a subscript ends a line
            headings = _headings(" ".join(lines[index + 1 - count : index + 1]).split(), words)
            roles = [words.role(each) for each in headings]
            if set(roles) >= set(words.values):
                first = min(map(roles.index, words.values))
                header = [" ".join(headings[:first]), *headings[first:]]
                return index + 1, [*[()] * (count - 1), header]
            if len(lines[index - count]) > LONGEST_PIECE or not 0 < len(parts) < LONGEST_HEADING:
                break
        above = lines[index - 1].split() if index else []
        if len(above) >= 2 and len(parts) >= 4:  # "Defender Attacker" over four states
            players = [above[-2], above[-2], above[-1], above[-1]]
            joined = {words.role(f"{a} {b}") for a, b in zip(players, parts[-4:], strict=True)}
            if joined >= set(words.values):
                upper = [" ".join(above[:-2]), above[-2], "", above[-1], ""]
                return index + 1, [upper, [" ".join(parts[:-4]), *parts[-4:]]]
    raise UnsuitedError("no line holds the headings")


def _headings(parts: list[str], words: Vocabulary) -> list[str]:
    """Join the words that make one heading, as "Defender covered ($)" does."""
    headings, start = [], 0
    while start < len(parts):
        ends = range(min(start + LONGEST_HEADING, len(parts)), start, -1)
        whole = (end for end in ends if _is_heading(parts[start:end], words))
        end = next(whole, start + 1)
        headings.append(" ".join(parts[start:end]))
        start = end
    return headings


def _is_heading(parts: list[str], words: Vocabulary) -> bool:
    text = " ".join(parts)
    return text.count("(") == text.count(")") and words.role(text) is not None


def _checked_endings(names: dict[int, list[str]], width: int) -> list[str]:
    """In "Gate 1 0 -3", the 1 may be a payoff or the end of a name. The other rows must tell."""
    numbered = {i: name for i, name in names.items() if len(name) > 1 and looks_numeric(name[-1])}
    if not numbered:
        return []
    stems = Counter(tuple(name[:-1]) for name in numbered.values())
    confirmed = len(numbered) < len(names) or max(stems.values()) > 1
    for index, name in names.items():
        if tuple(name) in stems:
            cause = (
                f"others are named {shown(' '.join(name))} and a number, so a cell seems missing"
            )
            raise DoubtError(f"{position(index, None)}: {cause}; or else quote the names")
        if index in numbered and not (confirmed and name[-1].isdecimal()):
            cause = f"{shown(name[-1])} may be a cell or the end of the name"
            raise DoubtError(f"{position(index, None)}: {cause}; quote the name, or use commas")
    index, name = next(iter(numbered.items()))
    rule = f"a row's last {width} numbers are its cells"
    return [f"{position(index, None)}: {rule}, so {shown(' '.join(name))} is read as a name"]


def cell_by_cell(lines: list[str], request: Request) -> Grid:
    """Some viewers copy each cell as a line of its own, row after row."""
    words = request.words
    head = [line for line in lines[:20] if line.strip()]
    at = [i for i, line in enumerate(head) if words.role(line.strip()) in words.values]
    width = len(words.values) + 1
    if (
        request.columns
        or not request.is_for_a_game
        or not at
        or not at[0]
        or at != list(range(at[0], at[0] + width - 1))
    ):
        raise UnsuitedError("the headings have no lines of their own")
    written = [index for index, line in enumerate(lines) if line.strip()]
    cells = [lines[index].strip() for index in written]
    titles = [[i] for i in range(at[0] - 1)]
    body = [list(range(i, min(i + width, len(cells)))) for i in range(at[0] - 1, len(cells), width)]
    layout = titles + body
    if any(looks_numeric(cells[row[0]]) for row in body):
        raise UnsuitedError("only names that are no numbers show where a row begins")

    def place(row: int | None, column: int | None) -> str:
        if row is None:
            return position(None, column)
        return position(written[layout[row][min(column or 0, len(layout[row]) - 1)]], None)

    return Grid([[cells[i] for i in row] for row in layout], place, separator=" ")
