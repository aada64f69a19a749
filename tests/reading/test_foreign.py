"""A file that holds no table is refused with what we need, and is never read as a game."""

import gzip
import io
import pickle

import numpy as np
import pandas as pd
import pytest

from exactaudit import InputError
from exactaudit.reading.claims import read_claim
from exactaudit.reading.notes import naming_flags
from exactaudit.tools.game import model_of

from .making import COLUMNS, FOUR, HEADINGS, ROWS, as_file, joined, reading, zipped

SQUARE = "0 -1 -1\n-2 0 -2\n-3 -3 0\n"
BODY = joined(ROWS)


def saved(save):
    data = io.BytesIO()
    save(data, np.zeros((2, 4)))
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        b"%PDF-1.5\n%\xd0\xd4\xc5\xd8\n",
        b"\x89PNG\r\n\x1a\n\0",
        b"MATLAB 5.0 MAT-file",
        saved(np.save),
        saved(np.savez),
        pickle.dumps(ROWS),
        gzip.compress(BODY.encode()),
        zipped({"word/document.xml": ""}),
        zipped({"xl/workbook.bin": ""}),
        zipped({"game.csv": BODY}),
        "<!DOCTYPE html><table></table>",
        'EFG 2 R "Audit" { "D" "A" }',
        "Rd <- c(0, 0.5, 1, 0)\nPd <- c(-3, -1, -12, -2)\n",
        "cost: 0.1\ntargets:\n  - name: ICU\n",
        f"3 3\n\n{SQUARE}\n{SQUARE}",
        f"Defender\n{BODY}Attacker\n{BODY}",
        "     ICU      Lab\nICU  (0, 0)  (-1, 1/2)\nLab  (-3, 1)  (0, 0)\n",
        ',ICU,Lab\nICU,"0,0","-1,1"\nLab,"-3,1","0,0"\n',
        "Dear Ann,\nsee you at 4.\n",
        b"\x01\x02\0\xff\xfe\xfd" * 9,
    ],
    ids=lambda each: ascii(each[:10]) if isinstance(each, str) else "bytes",
)
def test_a_file_with_no_table_is_told_what_we_need(content):
    with pytest.raises(InputError, match=r"we need a row for each target|save the table as"):
        reading(content)


@pytest.mark.parametrize(
    "content",
    [
        BODY,
        joined(row[1:] for row in ROWS),
        joined([i, *row] for i, row in enumerate(ROWS)),
        joined([["who", "R_d", "P_d", "P_a", "gain"], *ROWS]),
    ],
)
def test_the_advice_names_a_remedy_and_guesses_no_role(content):
    with pytest.raises(InputError, match=r'(columns= with|"HEADING")') as refusal:
        reading(content)
    assert 'columns="' not in str(refusal.value)


def test_a_remedy_is_a_flag_or_an_argument():
    game, claim = joined([HEADINGS, ["a", '"1,234"', 0, 0, 1]]), 'target,p\nLab,"1,234"\n'
    with pytest.raises(InputError, match='decimal="comma"'):
        reading(game)
    with naming_flags(), pytest.raises(InputError, match="with --decimal point"):
        reading(game)
    with naming_flags(), pytest.raises(InputError, match="with --claim-decimal point"):
        read_claim(model_of(FOUR), as_file(claim), punishment=0)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (str(np.ones((2000, 4))), "row"),
        (repr(pd.DataFrame(np.ones((99, 4)))), "row"),
        ("Columns 1 through 4\n1  0  0  1\n\nColumns 5 through 8\n\n1  0  0  1\n", "row 4"),
        ("A =\n1 0 0 1\nB =\n1 0 0 1\n", "row 3"),
        ("1.0e+03 *\n1 0 0 1\n", "seems to scale"),
        ("U = [1 0 0 1; 1 0 0 1] * 1000;", "row 1|no row"),
        ("[[1, 0, , 0, 1], [1, 0, 0, 1]]", "not valid JSON"),
        ("\\begin{tabular}{l} 1\\frac32 & 0 & 0 & 1 \\end{tabular}", "space inside"),
        ("\\begin{tabular}{l} \\double{1} & 0 & 0 & 1 \\end{tabular}", "not a number"),
        ("\\begin{tabular}{l} 1$^2$ & 0 & 0 & 0.33\\ldots \\end{tabular}", "not a number"),
        ("\\begin{tabular}{l} 1 & 0 & 0 & 1 \\end{tabular}\n" * 2, 'choose one.*sheet="1"'),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_printout_that_is_not_whole_or_plain_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        reading(content, columns=COLUMNS)
