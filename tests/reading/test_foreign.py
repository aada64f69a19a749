"""A file that we do not read is named for what it seems to be, with a remedy that can work."""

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
    ("content", "kind"),
    [
        (b"%PDF-1.5\n%\xd0\xd4\xc5\xd8\n", "a PDF"),
        (b"\x89PNG\r\n\x1a\n\0", "a picture"),
        (b"MATLAB 5.0 MAT-file", "a MATLAB data file"),
        (saved(np.save), "a NumPy array"),
        (saved(np.savez), "a NumPy archive"),
        (pickle.dumps(ROWS), "a Python pickle"),
        (gzip.compress(BODY.encode()), "a gzip archive"),
        (zipped({"word/document.xml": ""}), "a Word document"),
        (zipped({"xl/workbook.bin": ""}), "a binary Excel workbook"),
        (zipped({"game.csv": BODY}), "a zip archive"),
        ("<!DOCTYPE html><table></table>", "a web page"),
        ('EFG 2 R "Audit" { "D" "A" }', "a Gambit game"),
        ("Rd <- c(0, 0.5, 1, 0)\nPd <- c(-3, -1, -12, -2)\n", "R code"),
        ("cost: 0.1\ntargets:\n  - name: ICU\n", "YAML"),
        (f"3 3\n\n{SQUARE}\n{SQUARE}", "a bimatrix"),
        (f"Defender\n{BODY}Attacker\n{BODY}", "a bimatrix"),
        ("     ICU      Lab\nICU  (0, 0)  (-1, 1/2)\nLab  (-3, 1)  (0, 0)\n", "a bimatrix"),
        (',ICU,Lab\nICU,"0,0","-1,1"\nLab,"-3,1","0,0"\n', "a bimatrix"),
        ('{"A": [[0, -1], [-3, 0]], "B": [[0, 1], [1, 0]]}', "a bimatrix"),
        ("[[[0, -1], [-3, 0]], [[0, 1], [1, 0]]]", "a bimatrix"),
    ],
    ids=lambda each: each if isinstance(each, str) and len(each) < 25 else "",
)
def test_a_file_is_named_and_no_flag_is_offered(content, kind):
    with naming_flags(), pytest.raises(InputError, match=f"seems to be {kind}") as refusal:
        reading(content)
    assert "--" not in str(refusal.value)


@pytest.mark.parametrize("content", ["Dear Ann,\nsee you at 4.\n", b"\x01\x02\0\xff\xfe\xfd" * 9])
def test_no_flag_is_offered_where_there_is_no_table(content):
    with naming_flags(), pytest.raises(InputError, match="table") as refusal:
        reading(content)
    assert "--" not in str(refusal.value)


@pytest.mark.parametrize(
    "content",
    [
        BODY,
        joined(row[1:] for row in ROWS),
        joined([i, *row] for i, row in enumerate(ROWS)),
        joined([["who", "R_d", "P_d", "P_a", "gain"], *ROWS]),
        str(np.array([row[1:] for row in ROWS])),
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
        (str(np.ones((2000, 4))), "row 4: the dots show"),
        (repr(pd.DataFrame(np.ones((99, 4)))), "row 7: the dots show"),
        ("[1,] 0 -1 0 1\n[3,] 0 -1 0 1\n", "row 2.*number 2 is due"),
        ("Columns 1 through 3\n1 0 0\n1 0 0\nColumn 4\n1\n", "lacks a row"),
        ("A =\n1 0 0 1\nB =\n1 0 0 1\n", "second variable"),
        ("1.0e+03 *\n1 0 0 1\nICU 1 0 0 1\n", "common factor"),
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
