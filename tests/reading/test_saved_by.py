"""What LibreOffice, R and Octave really wrote. `saved_by/make.py` has them write it again."""

import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

from exactaudit import Game, InputError, Target, load, solve
from exactaudit.reading.claims import read_claim
from exactaudit.tools.game import model_of
from exactaudit.tools.load import read_game

from .making import COLUMNS, HEADINGS, INPUTS, joined, reading

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SAVED = Path(__file__).parent / "saved_by"
KINDS = ("xlsx", "xls", "ods")
PAYOFFS = [(-1, -9, 0, 8), (0, -4.5, -1, 5.5), (-2, -5, 0, 3)]
NAMES = ["Accounts payable", "Accounts receivable", "Ward 3"]
ABC = Game([Target(0, -1, 0, 1, name) for name in "ABC"], cost=1)
P = {0: Fraction(3, 5), 1: Fraction(3, 10), 2: Fraction(1, 10)}


def payoffs(game):
    keys = ("defender_audited", "defender_unaudited", "attacker_audited", "attacker_unaudited")
    return [" ".join(str(getattr(target, key)) for key in keys) for target in game.targets]


def sheet(title, **options):
    """The game and the notes, on which all three formats must agree."""
    read = [read_game(SAVED / f"sheets.{kind}", cost=1, sheet=title, **options) for kind in KINDS]
    assert read[0] == read[1] == read[2]
    return read[0].game, " | ".join(read[0].notes)


def saved(pattern):
    paths = sorted(SAVED.glob(pattern))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


@pytest.mark.parametrize(
    ("title", "loss"),
    [
        *((title, "-3") for title in ("suffix", "dollars and suffix", "negative only", "prefix")),
        *((title, "-3") for title in ("percent sign", "kronor", "scientific", "zero")),
        *((title, "-3") for title in ("merged header", "comment", "hidden")),
        ("by size", "-3000"),
        ("two scales", "-3000"),
        ("percent", "-3/100"),
        ("fraction", "-10/3"),
    ],
)
def test_a_number_is_what_was_stored_in_every_format(title, loss):
    game = sheet(title)[0]
    assert (game.names, payoffs(game)[0]) == (("A", "B"), f"0 {loss} 0 2")


def test_formulas():
    assert payoffs(sheet("formulas")[0]) == ["0 -10/3 1/3 2", "0 -3/10 1/3 1"]


def test_days_and_hours_may_be_names():
    assert sheet("days")[0].names == ("2026-01-01", "06:00:00")


@pytest.mark.parametrize("title", ["merged auditor", "merged across"])
def test_a_merged_cell_counts_for_each_target(title):
    for kind in ("xlsx", "xls"):
        game = load(SAVED / f"sheets.{kind}", cost=1, sheet=title, auditors_column="who")
        assert game.auditors[0].targets == ("A", "B")
    with pytest.raises(InputError, match="the cell is empty"):  # its merges are not known
        load(SAVED / "sheets.ods", cost=1, sheet=title, auditors_column="who")


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_a_value_under_a_merged_cell_is_refused(kind):
    with pytest.raises(InputError, match=r"C3.*merged cell hides"):
        load(SAVED / f"sheets.{kind}", cost=1, sheet="merged over a value")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("title", "message"),
    [
        ("accounting", "C1.*states a scale"),
        ("date", "C2.*is a date"),
        ("time", "C2.*is a date"),
        ("error", "C2.*#DIV/0!"),
    ],
)
def test_a_sheet_is_refused_in_every_format(title, message, kind):
    with pytest.raises(InputError, match=message):
        load(SAVED / f"sheets.{kind}", cost=1, sheet=title)


def test_loading_workbooks_in_threads_leaves_the_process_as_it_was():
    code = """if True:
        import gc, sys, warnings
        from concurrent.futures import ThreadPoolExecutor
        from exactaudit import load
        sys.setswitchinterval(1e-5)
        before = list(warnings.filters)
        with ThreadPoolExecutor(6) as pool:
            list(pool.map(lambda path: load(path, cost=1, sheet="kronor"), sys.argv[1:] * 4))
        sys.exit(warnings.filters != before or not gc.isenabled())"""
    paths = [SAVED / f"sheets.{kind}" for kind in KINDS]
    subprocess.run([sys.executable, "-c", code, *paths], check=True)


@saved("r-game-*")
def test_a_game_from_r(path):
    targets = [Target(*row, name) for row, name in zip(PAYOFFS, NAMES, strict=True)]
    assert load(path, cost=1) == Game(targets, cost=1)


@saved("*-bare-*")
def test_a_bare_matrix(path):
    game = load(path, cost=1, columns=COLUMNS)
    assert payoffs(game) == payoffs(Game([Target(*row) for row in PAYOFFS], cost=1))


@saved("*-p-*")
def test_probabilities_alone(path):
    assert read_claim(model_of(ABC), path, punishment=0).probabilities == P


@saved("*-claim-*")
def test_a_whole_claim(path):
    assert read_claim(model_of(ABC), path)[:2] == (Fraction(1, 2), P)


@saved("*-printout-*")
@pytest.mark.parametrize("columns", [None, COLUMNS, f"name,{COLUMNS}"])
def test_a_rounded_or_wrapped_printout_is_refused(path, columns):
    with pytest.raises(InputError):
        load(path, cost=1, columns=columns)


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("currency-prefix.xlsx", "2 -3 1/4 3/2"),
        ("third.xls", "2 -3 0 1/3"),
        ("no-xl-folder.xlsx", "0 -3 0 29/50"),
    ],
)
def test_a_workbook_that_was_once_misread(name, first):
    game, notes, _ = read_game(INPUTS / name, cost=1)
    assert (game.names, payoffs(game)[0], notes) == (("A", "B"), first, ())


def test_a_merged_auditor_is_worth_her_targets():
    game = load(INPUTS / "merged-auditor.xlsx", auditors_column="who", cost=0, max_punishment=0)
    assert solve(game).defender_utility == Fraction(-3, 2)


def defenders_gain(cell):
    return reading(joined([HEADINGS, ["A", cell, -9999, 0, 1]], ";")).game.targets[0]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1 1/2", "3/2"),
        ("-2  3/16", "-35/16"),
        ("- 1/2", "-1/2"),
        ("-3\u00a0000,50 kr", "-6001/2"),
        ("kr. 1.234,50", "2469/2"),
        ("12,5 z\u0142", "25/2"),
        ("1 200 K\u010d", "1200"),
        ("Fr. 1'200.50", "2401/2"),
        ("\u20b17", "7"),
    ],
)
def test_a_number_as_a_spreadsheet_exports_it(cell, value):
    assert defenders_gain(cell).defender_audited == Fraction(value)


@pytest.mark.parametrize("cell", ["02/01", "02/10", "12/01", "01/2026", "2.1.", "3 tkr", "1 3/2"])
def test_a_date_or_a_scaled_currency_is_no_number(cell):
    with pytest.raises(InputError, match=r"row 2, column 2"):
        defenders_gain(cell)


def test_advice_guesses_no_role_and_says_that_losses_are_negative():
    text = "Unit,Loss if caught,Loss if missed,Gain if caught,Gain if missed,Days,Rate\n"
    text += "Grants,8000,90000,0,30000,4,0.7\nTravel,1000,15000,0,8000,1,0.9\n"
    with pytest.raises(InputError, match=r"give columns= with.*negative numbers"):
        reading(text)
    with pytest.raises(InputError, match="write losses as negative numbers"):
        reading(text, columns=f"name,{COLUMNS},skip,skip")


def test_a_default_fine_beside_thousands_is_noted():
    text = joined([HEADINGS, ["A", 0, -9000, 0, 3000]])
    assert "the largest fine is the default of 1" in reading(text).notes[0]
    assert not reading(text, max_punishment=1).notes
    assert not reading(text + "max_punishment,5000\n").notes
    assert not reading(solve(reading(text).game).to_json()).notes


@pytest.mark.parametrize("names", [["Gate 1001"], ["Ward 12", "North gate"], ["A", "Lab 3 east"]])
def test_names_of_several_words_as_pandas_aligns_them(names):
    rows = [[name, 3.0, -11.0, 0.0, 24.0] for name in names]
    frame = pd.DataFrame(rows, columns=HEADINGS)
    indexed = frame.set_index("name")
    for text in (frame.to_string(), frame.to_string(index=False), str(indexed), str(indexed.T)):
        assert reading(text).game == Game([Target(3, -11, 0, 24, name) for name in names], cost=1)
