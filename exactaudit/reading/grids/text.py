"""The ways to cut a text into cells, within the limits."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...errors import InputError
from ...model.limits import MAX_CELLS, MAX_LINE
from ..request import Request
from . import spaced
from .delimited import DELIMITERS, delimited
from .grid import MAX_ROWS, Grid, check_cells, too_many_targets
from .pasted import cell_by_cell, pasted

MAX_ALIGNED = 4 << 20  # characters; a longer text is split at its spaces without regard to columns
MOST_TITLES = 3  # lines above aligned text
_PADDING = f" {DELIMITERS}"


class Way(NamedTuple):
    cut: Callable[[list[str]], Grid]
    is_sure: bool = False  # whether its header rules out other ways; tabs may only serve to align


def text_lines(text: str) -> list[str]:
    """Empty cells at the end of a line, which spreadsheets write in millions, do not count."""
    if text.count("\n") > 3 * MAX_ROWS:
        raise too_many_targets()
    lines = text.split("\n")
    if len(lines) > MAX_ROWS and sum(1 for line in lines if line.strip(_PADDING)) > MAX_ROWS:
        raise too_many_targets()
    if len(text) > MAX_LINE and max(map(len, lines)) > MAX_LINE:
        raise InputError(f"a row is past the limit of {MAX_LINE >> 20} MiB")
    if len(text) > MAX_CELLS and max(map(text.count, DELIMITERS)) > MAX_CELLS:
        mark = max(DELIMITERS, key=text.count)
        lines = [line.rstrip(mark) for line in lines]
        check_cells(sum(line.count(mark) for line in lines))
    return lines


def check_words(text: str) -> None:
    """Before a text is cut at its spaces."""
    if len(text) > 2 * MAX_CELLS:
        step = 1 << 20
        pieces = (text[start : start + step] for start in range(0, len(text), step))
        check_cells(sum(len(piece.split()) - 1 for piece in pieces))


def ways(text: str, request: Request) -> Iterator[Way]:
    """From the surest to the boldest."""
    yield Way(partial(cell_by_cell, request=request), is_sure=True)
    for mark in DELIMITERS:
        if mark in text:
            yield Way(partial(delimited, mark=mark), is_sure=mark != "\t")
    check_words(text)
    if re.match(r"\s*[#%]", text[:1000]):
        yield Way(spaced.under_commented_header)
    yield Way(spaced.at_wide_gaps)
    if len(text) <= MAX_ALIGNED:
        for titles in range(MOST_TITLES + 1):
            yield Way(partial(spaced.aligned, titles=titles))
    yield Way(spaced.at_spaces)
    yield Way(spaced.with_long_labels)
    yield Way(partial(pasted, request=request))
