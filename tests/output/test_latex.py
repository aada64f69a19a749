"""No table runs off its page."""

import pytest

from exactaudit.output.blocks import Heading, Table, mention
from exactaudit.output.latex import latex_source

from ..tex import ONE_COLUMN, TWO_COLUMNS, compiled, needs, paper, text_of

CAPTION = "A caption that is long enough to take several lines of a column. " * 3
WORDS = mention("Celebrity ward and Psychiatry")
ROWS = {
    "fractions": ["$\\frac{12}{7}$", "$\\frac{5\\sqrt{6} - 6}{15}$"],
    "numbers": ["1", "2"],
    "words": [WORDS] * 4,
}


@needs("pdflatex", "pdftotext")
@pytest.mark.parametrize(
    "layout",
    [
        r"\documentclass[12pt]{article}",
        TWO_COLUMNS,
        ONE_COLUMN + r"\setlength\textheight{14cm}",
    ],
    ids=["large type", "narrow", "short"],
)
def test_a_table_of_any_length_fits_and_keeps_every_row(layout, tmp_path):
    blocks, count = [], 0
    for name, row in ROWS.items():
        for length in (12, 24, 36, 42):
            rows = [["row", *row]] * length
            header = ["", *["title"] * len(row)]
            blocks += [
                Heading(name),
                Table(f"{name}{length}", CAPTION, "l" * len(header), header, rows),
            ]
            count += length
    compiled(paper(layout, latex_source(blocks, False, "a")), tmp_path)
    assert text_of(tmp_path).split().count("row") == count
