"""Text whose cells stand between spaces. A hole must never let its neighbours slide into it.

In a table copied from a PDF, one space parts both cells and the words within a cell. The header
then says how many numbers a row has, and all that stands before them is its name.
"""

import math
import re
from collections import Counter

from ...errors import shown
from ...model.limits import MAX_CELLS
from ..cells import Row, filled, looks_numeric
from ..vocabulary import GAME, NAME, Request, Vocabulary, heads_labels
from .grid import HEAD, CutError, Grid, begin_with_quotes, position

WIDE_GAP = re.compile(r"\s{2,}|\t")
Span = tuple[int, int]
_TOKEN = re.compile(r'"([^"]*)"(?!\S)|([^ \t]+)')
_MATLAB_TEXT = re.compile(r"\{'([^'\n]*)' *\}")


def _unquoted(cell: str) -> str:
    if text := _MATLAB_TEXT.fullmatch(cell):
        return text[1]
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _closed_up(line: str) -> str:
    """MATLAB pads its texts inside their braces."""
    return _MATLAB_TEXT.sub(lambda text: f"{{'{text[1]}'}}".ljust(len(text[0])), line)


def at_wide_gaps(lines: list[str]) -> Grid | None:
    if any(re.search(r"  -?[0-9.]+ -[0-9]", line) for line in lines[:HEAD]):
        return None  # pandas lets a minus sign take up one of its two spaces
    rows = [list(map(_unquoted, WIDE_GAP.split(_closed_up(line).strip()))) for line in lines]
    return Grid(rows, separator=" ")


def aligned(lines: list[str], titles: int) -> Grid | None:
    """Cut where all lines below the titles are blank. Only this way shows which cell is empty."""
    lines = [_closed_up(line).expandtabs().rstrip() for line in lines]
    written = [i for i, line in enumerate(lines) if line.strip(" -=")]
    block = written[titles:]
    if not block or any(_ends_in_numbers(lines[i]) for i in written[:titles]):
        return None  # a row of numbers is no title
    if _ends_in_numbers(lines[block[0]]):
        at_spaces(lines)  # with no headings to go by, refuse the names that it refuses
    width = max(len(lines[i]) for i in block)
    if width * len(block) > MAX_CELLS:
        return None  # the columns are not aligned
    padded = zip(*(lines[i].ljust(width) for i in block), strict=True)
    ink = "".join(" " if set(column) == {" "} else "x" for column in padded)
    spans = [match.span() for match in re.finditer("x+", ink)]
    if not _ends_in_numbers(lines[block[0]]):
        spans = _joined_words(spans, lines[block[0]], [lines[i] for i in block[1:]])
    rows = [[line.strip()] for line in lines]  # as one cell, a title cannot pass for the header
    for i in block:
        rows[i] = [_unquoted(lines[i][start:end].strip()) for start, end in spans]
        if any(map(WIDE_GAP.search, rows[i])):
            return None  # the columns are not aligned
    for column in range(1, len(spans)):
        if not rows[block[0]][column] and any(looks_numeric(rows[i][column]) for i in block):
            return None  # a column of numbers has no heading
    return Grid(
        rows, separator=" ", loose=not any(map(WIDE_GAP.search, lines)) and _is_loose(lines)
    )


def _joined_words(spans: list[Span], header: str, body: list[str]) -> list[Span]:
    """A space within names or headings may happen to be blank in all lines."""
    joined = spans[:1]
    for start, end in spans[1:]:
        first, last = joined[-1]
        if start == last + 1 and _are_one_column(
            slice(first, last), slice(start, end), header, body
        ):
            joined[-1] = first, end
        else:
            joined.append((start, end))
    return joined


def _are_one_column(left: slice, right: slice, header: str, body: list[str]) -> bool:
    lefts, rights = ([line[side].strip() for line in body] for side in (left, right))
    if any(WIDE_GAP.search(line[left.start : right.stop].strip()) for line in (header, *body)):
        return False
    if header[left].strip() and header[right].strip():  # two words of a heading, over one column
        is_turned = any(GAME.role(line.split()[0]) in GAME.values for line in body[:1])
        has_a_corner = left.start > 0 and (header.startswith(" ") or is_turned)
        return (has_a_corner and not any(lefts)) or (header[right][0] in "([" and not any(rights))
    are_words = not all(looks_numeric(text.strip("[],")) or not text for text in lefts)
    if not are_words or lefts == rights or '"' in "".join(lefts):
        return False
    if header[right].strip():  # names that are flush right
        heads_names = GAME.role(header[right].strip()) == NAME or heads_labels(header[right])
        return (heads_names and any(rights)) or not all(map(looks_numeric, filled(rights)))
    return all(text.isdecimal() or not looks_numeric(text) for text in rights)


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
        raise CutError(f"row {number}: {cause}, or quote the name")
    return words(line)


def at_spaces(lines: list[str]) -> Grid:
    rows = [_cells(line, number) for number, line in enumerate(lines, 1)]
    is_quoted = begin_with_quotes(lines)
    return Grid(rows, separator=" ", loose=_is_loose(lines), has_quoted_labels=is_quoted)


def under_commented_header(lines: list[str]) -> Grid | None:
    """numpy.savetxt writes its header as the last comment above the numbers."""
    for index, line in enumerate(lines):
        if line.lstrip()[:1] not in ("#", "%", ""):
            if index and _ends_in_numbers(line) and lines[index - 1][:2] in ("# ", "% "):
                return at_spaces([*lines[: index - 1], lines[index - 1][2:], *lines[index:]])
            break
    return None  # no header stands in a comment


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


def _doubt(index: int, cause: str) -> CutError:
    """A number may belong to a name or be a cell. No other fault tells as much."""
    return CutError(f"{position(index, None)}: {cause}", reach=math.inf)


def pasted(lines: list[str], request: Request) -> Grid | None:
    rows: list[Row] = [[line.strip()] for line in lines]
    if request.columns is None:
        if not (found := _header(lines, request.words)):
            return None
        start, header = found
        rows[start - len(header) : start] = header
        width = len(header[-1]) - 1
    elif request.columns[0] == NAME:
        start, width = 0, len(request.columns) - 1
    else:
        return None  # the first column holds no names
    names: dict[int, list[str]] = {}
    for index in range(start, len(lines)):
        words = lines[index].split()
        if len(words) > width and all(map(looks_numeric, words[-width:])):
            if WIDE_GAP.search(lines[index].strip()):
                return None  # the gaps are of several widths
            if re.match("0[0-9]{2}", words[-width]) and looks_numeric(words[-width - 1]):
                raise _doubt(index, "remove the spaces within numbers")
            names[index] = words[:-width]
            rows[index] = [" ".join(words[:-width]), *words[-width:]]
        elif sum(map(looks_numeric, words[-2:])) == 2:
            rows[index] = words  # a row with a hole, which is no remark
    return Grid(rows, notes=_checked_endings(names, width), separator=" ")


def _header(lines: list[str], words: Vocabulary) -> tuple[int, list[Row]] | None:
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
    return None  # no line holds the headings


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
            raise _doubt(index, f"{cause}; or else quote the names")
        if index in numbered and not (confirmed and name[-1].isdecimal()):
            cause = f"{shown(name[-1])} may be a cell or the end of the name"
            raise _doubt(index, f"{cause}; quote the name, or use commas")
    index, name = next(iter(numbered.items()))
    rule = f"a row's last {width} numbers are its cells"
    return [f"{position(index, None)}: {rule}, so {shown(' '.join(name))} is read as a name"]


def cell_by_cell(lines: list[str], request: Request) -> Grid | None:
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
        return None  # the headings have no lines of their own
    written = [index for index, line in enumerate(lines) if line.strip()]
    cells = [lines[index].strip() for index in written]
    titles = [[i] for i in range(at[0] - 1)]
    body = [list(range(i, min(i + width, len(cells)))) for i in range(at[0] - 1, len(cells), width)]
    layout = titles + body
    if any(looks_numeric(cells[row[0]]) for row in body):
        return None  # only names that are no numbers show where a row begins

    def place(row: int | None, column: int | None) -> str:
        if row is None:
            return position(None, column)
        return position(written[layout[row][min(column or 0, len(layout[row]) - 1)]], None)

    return Grid([[cells[i] for i in row] for row in layout], place, separator=" ")
