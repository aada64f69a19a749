"""Every non-empty cell or line is used, or named in a note, or the file is refused.

This is judged from outside. A cell is used if the game changes when the cell does.
"""

import csv
import io
import json
import re
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactaudit import InputError, load
from exactaudit.reading.claims import read_claim
from exactaudit.tools.game import model_of

from .making import FOUR, HEADINGS, ROWS, as_file, as_ods, by_xlwt, reading

STRAYS = (
    "remark",
    "7",
    "0.5",
    "see the appendix below",
    "# old",
    "cost",
    "12%",
    "Note: draft",
)


def _delimited(mark):
    def write(rows):
        text = io.StringIO()
        csv.writer(text, delimiter=mark, lineterminator="\n").writerows(rows)
        return text.getvalue()

    return write


def _aligned(rows):
    return "".join("".join(cell.ljust(25) for cell in row) + "\n" for row in rows)


def _latex(rows):
    lines = "".join(" & ".join(row).replace("%", r"\%") + " \\\\\n" for row in rows)
    return f"\\begin{{tabular}}{{l}}{lines}\\end{{tabular}}"


WRITERS = [*map(_delimited, ",;\t|"), _aligned, _latex, as_ods, by_xlwt, json.dumps]


@st.composite
def cluttered(draw, table):
    """The table, perhaps turned, with blank and stray cells around it and within it."""
    rows = [list(map(str, row)) for row in table]
    if draw(st.booleans()):
        rows = [list(row) for row in zip(*rows, strict=True)]
    for _ in range(draw(st.integers(0, 2))):
        at = draw(st.sampled_from((0, 1, len(rows[0]), len(rows[0]))))
        rows = [[*row[:at], "", *row[at:]] for row in rows]
    for _ in range(draw(st.integers(0, 3))):
        rows.insert(draw(st.sampled_from((0, 0, 1, len(rows)))), [""] * len(rows[0]))
    blanks = [(r, c) for r, row in enumerate(rows) for c, cell in enumerate(row) if not cell]
    strays = draw(st.lists(st.sampled_from(blanks), unique=True, max_size=4)) if blanks else []
    for r, c in strays:
        rows[r][c] = draw(st.sampled_from(STRAYS))
    return rows, strays


def _is_named(rows, r, c, notes, by_position):
    """By its row or its column. Aligned text has no columns to count, so there by its words."""
    for note in notes:
        if re.search(rf"\b(row {r + 1}|column {c + 1})\b.* left out", note):
            return True
        line = [*rows[r], *(row[c] for row in rows)]
        if not by_position and "left out" in note and any(cell and cell in note for cell in line):
            return True
    return False


def _check_account(read, rows, strays, write):
    try:
        found, notes = read(write(rows))
    except InputError:
        return
    for r, c in strays:
        if _is_named(rows, r, c, notes, by_position=write is not _aligned):
            continue
        changed = [list(row) for row in rows]
        changed[r][c] = "other words" if re.search("[a-z]", rows[r][c]) else "3"
        try:
            other, other_notes = read(write(changed))
        except InputError:
            continue
        assert other != found or other_notes != notes, (r, c, notes)


@given(cluttered([HEADINGS, *ROWS[:3]]), st.sampled_from(WRITERS))
@settings(max_examples=500)
def test_no_cell_of_a_game_is_lost(table, write):
    _check_account(lambda content: reading(content)[:2], *table, write)


@given(
    cluttered([["target", "p"], ["Store", "0.25"], ["Lab", "0.75"]]),
    st.sampled_from(WRITERS),
)
@settings(max_examples=300)
def test_no_cell_of_a_claim_is_lost(table, write):
    def read(content):
        with warnings.catch_warnings(record=True, action="always") as caught:
            claim = read_claim(model_of(FOUR), as_file(content), punishment=0)
        return claim, [str(each.message) for each in caught]

    _check_account(read, *table, write)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("// draft\n" + FOUR.to_json(), "comment above the JSON is left out"),
        (FOUR.to_json().replace('"Lab",', '"Lab", "floor": 2,'), "'floor' is left out"),
        (FOUR.to_json().replace('"Lab",', '"Lab", "id": 2,'), "'id' is left out"),
        (FOUR.to_json().replace("{", '{"notes": "in thousands",', 1), "speaks of a scale"),
        ("line\n" * 9 + _delimited(",")([HEADINGS, *ROWS]), "4 more .* from row 6 to row 9"),
        ("A word.\n" + _latex([HEADINGS, *(list(map(str, r)) for r in ROWS)]), "text around"),
    ],
)
def test_what_is_left_out_elsewhere_is_noted(content, note):
    found = reading(content)
    assert found.game == FOUR
    assert re.search(note, "\n".join(found.notes))


def test_a_clean_file_has_no_notes():
    for write in WRITERS:
        assert reading(write([HEADINGS, *(list(map(str, row)) for row in ROWS)])).notes == ()


def test_notes_reach_python_as_warnings_at_the_callers_line():
    with pytest.warns(UserWarning, match="input: row 1 is left out: 'Draft'") as caught:
        load(as_file("Draft\n" + _delimited(",")([HEADINGS, *ROWS])), cost=1)
    assert [each.filename for each in caught] == [__file__]
