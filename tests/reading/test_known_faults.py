"""Files that were once misread, or refused for the wrong reason. Each stands for a kind."""

import tracemalloc
from fractions import Fraction

import pandas as pd
import pytest

from exactaudit import InputError, load, solve, verify
from exactaudit.tools.load import read_game

from .making import COLUMNS, INPUTS, by_xlsxwriter, reading

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def read(name, **options):
    return read_game(INPUTS / name, cost="1/10", **options)


def utility(name, **options):
    return solve(read(name, **options).game).defender_utility


@pytest.mark.parametrize(
    ("name", "cell"), [("uncalculated.xlsx", "C2"), ("uncalculated-name.xlsx", "A3")]
)
def test_an_uncalculated_formula_is_refused(name, cell):
    with pytest.raises(InputError, match=f"cell {cell}.*no saved value.*recalculate"):
        read(name)


def test_the_same_formulas_once_calculated():
    def calculate(book, sheet):
        for row, U in enumerate((4, 2, 1), 2):
            sheet.write_formula(f"C{row}", f"=-2*E{row}", None, -2 * U)

    rows = [["name", *COLUMNS.split(",")], *([f"t{U}", 0, 0, 0, U] for U in (4, 2, 1))]
    game = reading(by_xlsxwriter(rows, calculate), cost="1/10").game
    assert solve(game).defender_utility == Fraction(-631, 310)


def test_the_cells_of_an_array_formula_are_equal():
    targets = read("array-formula.xlsx").game.targets
    assert [target.attacker_unaudited for target in targets] == [Fraction(3, 10)] * 3


def test_an_escaped_name_is_decoded():
    assert read("escaped-name.xlsx").game.names == ("ICU", "Lab\r\nEast", "Old")


def test_a_hidden_row_is_read():
    assert read("filtered.xlsx").game.names[-1] == "Old wing"


def test_numeric_labels_are_names():
    game = read("gates.csv").game
    assert solve(game).attacked == "1"
    found = verify(game, INPUTS / "gates-claim.csv", punishment="0.368034")
    assert found.verdict == "within_tolerance"


def test_a_numeric_index_is_names():
    frame = pd.read_csv(INPUTS / "wards.csv").drop(columns="name").set_axis([101, 205])
    game = load(frame, cost="1/10")
    claim = pd.DataFrame({"p": [0.3881966, 0.6118034]}, index=[205, 101])
    assert solve(game).attacked == "205"
    assert verify(game, claim, punishment="0.368034").verdict == "within_tolerance"


@pytest.mark.parametrize("claim", ["wards-percent-claim.csv", "wards-series-claim.csv"])
def test_a_claim_in_percent_or_from_a_series(claim):
    found = verify(read("wards.csv").game, INPUTS / claim, punishment="0.368034")
    assert found.verdict == "within_tolerance"


@pytest.mark.parametrize("name", sorted(path.name for path in INPUTS.glob("four-*")))
def test_an_ordinary_form_gives_the_game_of_the_csv(name):
    assert utility(name) == utility("four.csv")
    assert f"{utility('four.csv'):.12f}" == "-0.705019387598"


def test_ods():
    assert utility("three.ods") == Fraction(-631, 310)


@pytest.mark.parametrize("name", ["far-coloured-cell.xlsx", "many-wide-sheets.xlsx"])
def test_empty_cells_take_no_room(name):
    read("filtered.xlsx")  # the imports are not what is measured
    tracemalloc.start()
    try:
        assert read(name).game.names == ("ICU", "Lab", "Old")
        assert tracemalloc.get_traced_memory()[1] < 5 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("columns", [None, COLUMNS])
@pytest.mark.parametrize("name", ["normal-form.nfg", "vectors.m", "matlab-scaled.txt"])
def test_a_file_that_is_no_table_is_refused(name, columns):
    with pytest.raises(InputError):
        read(name, columns=columns)
