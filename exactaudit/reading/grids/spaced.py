"""Text whose cells stand between spaces. A hole must never let its neighbours slide into it.

In a table copied from a PDF, one space parts both cells and the words within a cell. The header
then says how many numbers a row has, and all that stands before them is its name.
"""

import math
import re
from collections import Counter

from ...errors import shown
from ..cells import Row, is_counting, looks_numeric
from ..vocabulary import NAME, Request, Vocabulary
from .grid import HEAD, CutError, Grid, begin_with_quotes, position

MOST_WORDS = 6  # of a heading
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_WORD = re.compile(r'"([^"]*)"(?!\S)|([^ \t]+)')


def at_wide_gaps(lines: list[str]) -> Grid | None:
    if any(re.search(r"  -?[0-9.]+ -?[0-9]", line) for line in lines[:HEAD]):
        return None  # some numbers have only one space between them
    rows = [[cell.strip('"') for cell in _WIDE_GAP.split(line.strip())] for line in lines]
    return Grid(rows, separator=" ")


def _words(line: str, index: int) -> list[str]:
    label, *rest = _WIDE_GAP.split(line.strip())
    parts = label.split()
    if len(rest) > 1 and len(parts) > 1 and looks_numeric(parts[-1]) > looks_numeric(parts[0]):
        raise CutError(f"{position(index, None)}: {_name_or_cell(parts[-1])}")
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _name_or_cell(word: str) -> str:
    return f"{shown(word)} may be a cell or the end of the name; quote the name, or use commas"


def at_spaces(lines: list[str]) -> Grid:
    """A line that is a comment stays whole, unless it is the header that numpy.savetxt writes."""
    rows = [[line] if line[:2] == "# " else _words(line, i) for i, line in enumerate(lines)]
    first = next((i for i, line in enumerate(lines) if line[:2] != "# "), 0)
    if first and "=" not in lines[first - 1] and any(map(looks_numeric, rows[first][-1:])):
        rows[first - 1] = _words(lines[first - 1][2:], first - 1)
    is_loose = not any('"' in line for line in lines)
    return Grid(rows, separator=" ", loose=is_loose, has_quoted_labels=begin_with_quotes(lines))


def with_long_labels(lines: list[str]) -> Grid:
    """All words before a line's first number are one label, as in "Defender covered 4 0"."""
    grid, rows = at_spaces(lines), []
    for row in grid.rows:
        first = next((i for i, cell in enumerate(row) if looks_numeric(cell)), 0)
        rows.append([" ".join(map(str, row[:first])), *row[first:]] if first else row)
    return grid._replace(rows=rows)


def _doubt(index: int, cause: str) -> CutError:
    """This fault outranks those of the other ways to cut, as it tells the user the most."""
    return CutError(f"{position(index, None)}: {cause}", reach=math.inf)


def by_last_numbers(lines: list[str], request: Request) -> Grid | None:
    """A row's last words are its numbers, and the rest is its name."""
    rows: list[Row] = [[line.strip()] for line in lines]
    under = range(0)  # the characters that the first heading of numbers spans
    if request.columns is None:
        if not (found := _header(lines, request.words)):
            return None
        start, header, under = found
        rows[start - len(header) : start] = header
        width = len(header[-1]) - 1
    elif request.columns[0] == NAME:
        start, width = 0, len(request.columns) - 1
    else:
        return None  # the first column holds no names
    names: dict[int, list[str]] = {}
    unaligned: dict[int, list[str]] = {}  # the names whose end only the other rows can confirm
    for index in range(start, len(lines)):
        line, words = lines[index].rstrip(), lines[index].split()
        if len(words) > width and all(map(looks_numeric, words[-width:])):
            name, first = line.rsplit(None, width)[:2]
            if re.match("0[0-9]{2}", first) and looks_numeric(words[-width - 1]):
                raise _doubt(index, "remove the spaces within numbers")
            at = line.index(first, len(name))
            if not _WIDE_GAP.search(line.strip()):
                unaligned[index] = name.split()
            elif re.search(r"\S(\s\s|\t)", name.lstrip("0123456789 ")):
                return None  # more than a name stands before the numbers
            elif not (at < under.stop and under.start < at + len(first)):
                return None  # the columns are not aligned, so a hole would not show
            names[index] = name.split()
            rows[index] = ["", *words[-width:]]
        elif sum(map(looks_numeric, words[-2:])) == 2:
            rows[index] = words  # a row with a hole, which is no remark
    firsts = [name[0] for name in names.values() if len(name) > 1]
    is_numbered = len(firsts) == len(names) and is_counting(firsts) and lines[start - 1][:1] == " "
    for index, parts in names.items():  # pandas and R print the number of each row before it
        rows[index] = [" ".join(parts[is_numbered:]), *rows[index][1:]]
    return Grid(rows, notes=_checked_endings(unaligned, width), separator=" ")


def _header(lines: list[str], words: Vocabulary) -> tuple[int, list[Row], range] | None:
    """The line below the header, its one or two rows, and where its first heading of numbers is."""
    for index, line in enumerate(lines[:HEAD]):
        parts = line.split()
        if len(parts) > HEAD or all(map(looks_numeric, parts[-2:])):
            continue
        headings = _headings(parts, words)
        roles = words.roles(headings)
        above = lines[index - 1].split() if index else []
        if set(roles) >= set(words.values):
            first = min(map(roles.index, words.values))
            if len(headings[:first]) > 1 and any(map(words.near, headings[:first])):
                return None  # more than the name stands before the numbers
            header: list[Row] = [[" ".join(headings[:first]), *headings[first:]]]
        elif len(above) >= 2 and len(parts) >= 4:  # "Defender Attacker" over four states
            upper = [" ".join(above[:-2]), above[-2], "", above[-1], ""]
            joined = (f"{above[i // 2 - 2]} {state}" for i, state in enumerate(parts[-4:]))
            if not set(map(words.role, joined)) >= set(words.values):
                continue
            header = [upper, [" ".join(parts[:-4]), *parts[-4:]]]
        else:
            continue
        spans = [word.span() for word in re.finditer(r"\S+", line)]
        start = spans[len(str(header[-1][0]).split())][0]
        return index + 1, header, range(start, start + len(str(header[-1][1])))
    return None


def _headings(parts: list[str], words: Vocabulary) -> list[str]:
    """Join the words that make one heading, as "Defender covered ($)" does."""
    headings, start = [], 0
    while start < len(parts):
        texts = [" ".join(parts[start : start + count]) for count in range(MOST_WORDS, 0, -1)]
        whole = (text for text in texts if text.count("(") == text.count(")") and words.role(text))
        headings.append(next(whole, parts[start]))
        start += len(headings[-1].split())
    return headings


def _checked_endings(names: dict[int, list[str]], width: int) -> list[str]:
    """In "Gate 1 0 -3", the 1 may be a payoff or the end of a name. The other rows must tell."""
    numbered = {i: name for i, name in names.items() if len(name) > 1 and looks_numeric(name[-1])}
    if not numbered:
        return []
    stems = Counter(tuple(name[:-1]) for name in numbered.values())
    confirmed = len(numbered) < len(names) or max(stems.values()) > 1
    for index, name in names.items():
        if tuple(name) in stems:
            others = f"others are named {shown(' '.join(name))} and a number"
            raise _doubt(index, f"{others}, so a cell seems missing; or else quote the names")
        if index in numbered and not (confirmed and name[-1].isdecimal()):
            raise _doubt(index, _name_or_cell(name[-1]))
    index, name = next(iter(numbered.items()))
    rule = f"a row's last {width} numbers are its cells"
    return [f"{position(index, None)}: {rule}, so {shown(' '.join(name))} is read as a name"]
