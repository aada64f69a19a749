"""Text whose cells stand between spaces. A hole must never let its neighbours slide into it.

In a table copied from a PDF, one space parts both cells and the words within a cell. The header
then says how many numbers a row has, and all that stands before them is its name.
"""

import math
import re
from collections import Counter
from itertools import chain, pairwise

from ...errors import shown
from ..cells import Row, is_counting, looks_numeric
from ..vocabulary import NAME, Request, Vocabulary
from .grid import HEAD, CutError, Grid, begin_with_quotes, position

MOST_WORDS = 6  # of a heading
LONGEST_LINE = 2000  # of aligned text
_GAP = re.compile(" +")
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_WORD = re.compile(r'"([^"]*)"(?!\S)|([^ \t]+)')


def at_wide_gaps(lines: list[str]) -> Grid | None:
    if any(re.search(r"  -?[0-9.]+ -?[0-9]", line) for line in lines[:HEAD]):
        return None  # some numbers have only one space between them
    rows = [[cell.strip('"') for cell in _WIDE_GAP.split(line.strip())] for line in lines]
    return Grid(rows, separator=" ")


def aligned(lines: list[str], words: Vocabulary) -> Grid | None:
    """Cut between each two headings where all rows are blank. A hole is then an empty cell."""
    found = _header(lines, words)
    if not found or len(found[1]) > 1 or not any(map(_WIDE_GAP.search, map(str.strip, lines))):
        return None
    top, least = found[0] - 1, min(len(words.values), 2)
    below = range(top + 1, len(lines))
    body = [i for i in below if sum(map(looks_numeric, lines[i].split())) >= least]
    if not body or max(len(lines[i]) for i in (top, *body)) > LONGEST_LINE:
        return None
    ink = [" "] * LONGEST_LINE
    for start, end in {word.span() for i in body for word in _WORD.finditer(lines[i])}:
        ink[start:end] = "x" * (end - start)
    pieces = _WIDE_GAP.split(lines[top])
    headings = [heading for piece in pieces for heading in _headings(piece.split(), words)]
    pattern = r"\s*" + r"\s+".join(f"({re.escape(heading)})" for heading in headings)
    if not (header := re.match(pattern, lines[top])):
        return None
    under, roles = "".join(ink), words.roles(headings)
    fronts = [lines[i][: header.start(1)].split()[:1] for i in body]
    has_labels = all(fronts) and (
        roles[0] in words.values
        or is_counting([*chain(*fronts)])
        or "  " in under[: header.start(1)].lstrip()
    )
    cuts = [0]
    for index in range(0 if has_labels else 1, len(headings)):
        first, (start, end) = header.end(index) if index else 0, header.span(index + 1)
        gaps = sorted((len(gap[0]), gap.start()) for gap in _GAP.finditer(under, first, start))
        if len(gaps) > 1 and gaps[-1][0] == gaps[-2][0] and roles[index] not in words.values:
            return None  # either may be a space within the cells
        has_own_cells = under[cuts[-1] : start].strip() and under[start:end].strip()
        if gaps and (roles[index] or start - first > 1 or has_own_cells):
            cuts.append(gaps[-1][1])  # otherwise the two are words of one heading
    rows: list[Row] = [[line.strip()] for line in lines]
    for i in (top, *body):
        rows[i] = cells = [lines[i][a:b].strip(' "') for a, b in pairwise([*cuts, LONGEST_LINE])]
        if any(map(_WIDE_GAP.search, cells)):
            return None  # the columns are not aligned
    is_whole = set(words.roles(rows[top])) >= set(roles) - {None}
    return Grid(rows, separator=" ") if is_whole else None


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
    if request.columns is None:
        if not (found := _header(lines, request.words)):
            return None
        start, header = found
        front = str(header[-1][0]).split()
        if len(front) > 1 and any(map(request.words.near, front)):
            return None  # more than the name stands before the numbers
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
            if _WIDE_GAP.search(lines[index].strip()):
                return None  # the gaps are of several widths, so one may be a hole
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
        if len(parts) > HEAD or all(map(looks_numeric, parts[-2:])):
            continue
        headings = _headings(parts, words)
        roles = words.roles(headings)
        if set(roles) >= set(words.values):
            first = min(map(roles.index, words.values))
            return index + 1, [[" ".join(headings[:first]), *headings[first:]]]
        above = lines[index - 1].split() if index else []
        if len(above) >= 2 and len(parts) >= 4:  # "Defender Attacker" over four states
            joined = (f"{above[i // 2 - 2]} {state}" for i, state in enumerate(parts[-4:]))
            if set(map(words.role, joined)) >= set(words.values):
                upper = [" ".join(above[:-2]), above[-2], "", above[-1], ""]
                return index + 1, [upper, [" ".join(parts[:-4]), *parts[-4:]]]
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
