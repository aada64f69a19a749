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

from .making import COLUMNS, HEADINGS, INPUTS, as_file, joined, reading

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
    ("title", "loss", "note"),
    [
        ("suffix", "-3000", "'k' of its format multiplies it by 1000"),
        ("dollars and suffix", "-3000000", "multiplies it by 1000000"),
        ("negative only", "-3000", "multiplies it by 1000"),
        ("percent sign", "-3/100", "multiplies it by 1/100"),
        ("accounting", "-3000", "shows it in units of 1000"),
        ("by size", "-3000", "shows it in units of 1000"),
        ("percent", "-3/100", "shows it in units of 1/100"),
        ("prefix", "-3", ""),
        ("kronor", "-3", ""),
        ("scientific", "-3", ""),
        ("fraction", "-10/3", ""),
        ("zero", "-3", "every formula has the saved value 0"),
        ("merged header", "-3", "left out: 'Survey of March'"),
        ("drawing", "-3", "a drawing is left out: 'DRAFT \u2713'"),
        ("comment", "-3", "a comment speaks of a scale"),
        ("hidden", "-3", "row 3 is hidden"),
    ],
)
def test_a_sheet_is_one_game_in_every_format(title, loss, note):
    game, notes = sheet(title)
    assert (game.names, payoffs(game)[0]) == (("A", "B"), f"0 {loss} 0 2")
    assert note in notes if note else not notes


def test_formulas():
    assert payoffs(sheet("formulas")[0]) == ["0 -10/3 1/3 2", "0 -3/10 1/3 1"]


def test_days_and_hours_may_be_names():
    assert sheet("days")[0].names == ("2026-01-01 00:00:00", "06:00:00")


@pytest.mark.parametrize("title", ["merged auditor", "merged across"])
def test_a_merged_cell_counts_for_each_target(title):
    game, notes = sheet(title, auditors_column="who")
    assert game.auditors[0].targets == ("A", "B")
    assert "merged" in notes


def test_a_value_under_a_merged_cell_is_left_out():
    game, notes = sheet("merged over a value")
    assert payoffs(game) == ["0 -3 0 2", "0 -3 0 1"]
    assert "C3 lies under a merged cell, and is left out: -1" in notes


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("title", "message"),
    [
        ("two scales", "leaves the scale open"),
        ("date", "C2.*is a date"),
        ("time", "C2.*is a date"),
        ("error", "C2.*#DIV/0!"),
        ("drawn scale", "a drawing: 'All amounts in thousands' seems to scale"),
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


def test_a_tibble_is_said_to_be_rounded():
    assert "'-100.'" in read_game(SAVED / "r-rounded-tibble.txt", cost=1).notes[0]
    assert "rounds" not in str(read_game(SAVED / "r-game-tibble.txt", cost=1).notes)


def test_a_printout_with_a_row_missing_is_refused():
    lines = (SAVED / "r-game-frame-wrapped.txt").read_text().splitlines(keepends=True)
    for faulty in (lines[:-1], [*lines[:-2], lines[-1], lines[-2]]):
        with pytest.raises(InputError):
            reading("".join(faulty))
    text = (SAVED / "octave-p-saved.txt").read_text().replace("columns: 3", "columns: 4")
    with pytest.raises(InputError, match="no whole matrix"):
        read_claim(model_of(ABC), as_file(text), punishment=0)


@pytest.mark.parametrize(
    ("name", "first", "note"),
    [
        ("thousands-accounting.ods", "0 -3000 0 2000", "units of 1000"),
        ("currency-prefix.xlsx", "2 -3 1/4 3/2", ""),
        ("textbox-name.ods", "0 -3 0 29/50", "'DRAFT'"),
        ("third.xls", "2 -3 0 1/3", ""),
        ("no-xl-folder.xlsx", "0 -3 0 29/50", ""),
    ],
)
def test_a_workbook_that_was_once_misread(name, first, note):
    game, notes, _ = read_game(INPUTS / name, cost=1)
    assert (game.names, payoffs(game)[0]) == (("A", "B"), first)
    assert note in notes[0] if note else not notes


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
    with pytest.raises(InputError, match=r"defender; if these are losses.*negative numbers$"):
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
