"""The ways to cut a text into cells, within the limits. CSV and its kin come first."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...errors import InputError
from ...model.limits import MAX_CELLS, MAX_LINE
from ..vocabulary import Request
from . import spaced
from .grid import MAX_ROWS, CutError, Grid, begin_with_quotes, check_cells, check_rows, on_lines

DELIMITERS = ";\t|,"  # the comma comes last, as it may be a decimal mark


def delimited(lines: list[str], mark: str) -> Grid:
    text = "\n".join(lines)
    if '"' in text:
        grid = _quoted(text, mark)._replace(has_quoted_labels=begin_with_quotes(lines))
    elif re.search(rf"[^\S\n{mark}]", text):
        grid = Grid([list(map(str.strip, line.split(mark))) for line in lines])
    else:  # large files seldom have anything to strip
        grid = Grid([line.split(mark) for line in lines])
    return grid._replace(separator=mark, semicolons=mark == ";")


def _quoted(text: str, mark: str) -> Grid:
    reader = csv.reader(io.StringIO(text + "\n"), delimiter=mark, skipinitialspace=True)
    rows, starts, last = [], [0], ""
    try:
        for row in reader:
            rows.append(list(map(str.strip, row)))
            starts.append(reader.line_num)
            last = row[-1] if row else ""
    except csv.Error as error:
        cause = f"a quote is not closed, or {error}"
        raise CutError(f"row {starts[-1] + 1}: {cause}", reach=-1) from None
    if last.endswith("\n") and (not text.rstrip(" \t").endswith('"') or text.count('"') % 2):
        raise CutError(f"row {starts[-2] + 1}: a quote is never closed", reach=-1)

    return Grid(rows, on_lines(starts))


_PADDING = f" {DELIMITERS}"


class Way(NamedTuple):
    cut: Callable[[list[str]], Grid | None]  # None if this way does not suit the text

    is_sure: bool = False  # whether its header rules out other ways; tabs may only serve to align


def text_lines(text: str) -> list[str]:
    """Empty cells at the end of a line, which spreadsheets write in millions, do not count."""
    check_rows(text.count("\n"), most=3 * MAX_ROWS)
    lines = text.split("\n")
    if len(lines) > MAX_ROWS:
        check_rows(sum(1 for line in lines if line.strip(_PADDING)))
    if len(text) > MAX_LINE and max(map(len, lines)) > MAX_LINE:
        raise InputError(f"a row is past the limit of {MAX_LINE >> 20} MiB")
    if len(text) > MAX_CELLS and max(map(text.count, DELIMITERS)) > MAX_CELLS:
        mark = max(DELIMITERS, key=text.count)
        lines = [line.rstrip(mark) for line in lines]
        check_cells(sum(line.count(mark) for line in lines))
    return lines


def _check_words(text: str) -> None:
    """Before a text is cut at its spaces."""
    if len(text) > 2 * MAX_CELLS:
        step = 1 << 20
        pieces = (text[start : start + step] for start in range(0, len(text), step))
        check_cells(sum(len(piece.split()) - 1 for piece in pieces))


def ways(text: str, request: Request) -> Iterator[Way]:
    """The separators that the text holds, and then its white space."""
    for mark in DELIMITERS:
        if mark in text:
            yield Way(partial(delimited, mark=mark), is_sure=mark != "\t")
    _check_words(text)
    # Only the first of these two shows where a hole is. The second is several times faster.
    both = [Way(partial(spaced.aligned, words=request.words)), Way(spaced.at_wide_gaps)]
    yield from both if len(text) < 1 << 20 else reversed(both)
    yield Way(spaced.at_spaces)
    yield Way(partial(spaced.by_last_numbers, request=request))
    yield Way(spaced.with_long_labels)
