"""CSV and its kin: cells between commas, semicolons, tabs or the bars of Markdown."""

import csv
import io
import re

from ...errors import InputError
from .grid import Grid, begin_with_quotes, position

DELIMITERS = ";\t|,"  # the comma comes last, as it may be a decimal mark


class QuoteError(InputError):
    pass


def delimited(lines: list[str], mark: str) -> Grid:
    text = "\n".join(lines)
    if '"' in text:
        return _quoted(text, mark)._replace(has_quoted_labels=begin_with_quotes(lines))
    if not re.search(rf"[^\S\n{mark}]", text):  # large files seldom have anything to strip
        return Grid([line.split(mark) for line in lines], separator=mark, semicolons=mark == ";")
    return Grid(
        [list(map(str.strip, line.split(mark))) for line in lines],
        separator=mark,
        semicolons=mark == ";",
    )


def _quoted(text: str, mark: str) -> Grid:
    reader = csv.reader(io.StringIO(text + "\n"), delimiter=mark, skipinitialspace=True)
    rows, starts, last = [], [0], ""
    try:
        for row in reader:
            rows.append(list(map(str.strip, row)))
            starts.append(reader.line_num)
            last = row[-1] if row else ""
    except csv.Error as error:
        raise QuoteError(f"row {starts[-1] + 1}: a quote is not closed, or {error}") from None
    if last.endswith("\n") and (not text.rstrip(" \t").endswith('"') or text.count('"') % 2):
        raise QuoteError(f"row {starts[-2] + 1}: a quote is never closed")

    def place(row: int | None, column: int | None) -> str:
        return position(None if row is None else starts[row], column)

    return Grid(rows, place, separator=mark, semicolons=mark == ";")
