"""What stands in and around a table is read, noted or refused, but never lost in silence."""

import io
import json
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from exactaudit import Game, InputError, Target, load, plot, recheck, solve, verify

from ..running import HEADER
from .making import by_openpyxl
from .test_tables import BODY, FRAME, GAME, NAMELESS, ROWS, read

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
UPRIGHT = HEADER + BODY
TURNED = FRAME.set_index("name").rename_axis(None).T.to_csv()
COLUMNS = "name,R_d,P_d,P_a,R_a"
GATES = Game([Target(6, -2, 1, 2, "101"), Target(1, -1, 1, 3, "102")], cost="1/2")


@pytest.mark.parametrize("table", [UPRIGHT, TURNED], ids=["upright", "turned"])
@pytest.mark.parametrize(
    ("line", "settings"),
    [
        ("dummy_target = true", {"dummy_target": True}),
        ("max_punishment: 1/10", {"max_punishment": "1/10"}),
        ("- resources: 2", {"resources": 2}),
        ("resources,2", {"resources": 2}),
        ("# cost = 1/10, resources = 2", {"resources": 2}),
        ("cost,0.1,resources,2", {"resources": 2}),
    ],
)
def test_a_setting_is_read_above_and_below(table, line, settings):
    assert read(f"{line}\n{table}") == read(f"{table}{line}\n") == GAME.replace(**settings)


@pytest.mark.parametrize("table", [UPRIGHT, TURNED], ids=["upright", "turned"])
def test_a_cost_in_brackets_is_a_polynomial(table):
    assert read(f"# cost = [0, 1]\n{table}", cost=None).cost == (0, 1)


@pytest.mark.parametrize("table", [UPRIGHT, TURNED], ids=["upright", "turned"])
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("# cost = 0,1", "row 1.*ambiguous"),
        ("dummy,yes", "did you mean 'dummy_target'"),
        ("# dummy_taget = yes", "did you mean 'dummy_target'"),
        ("Resources 2024", "title or a setting"),
    ],
)
def test_a_doubtful_setting_is_refused(table, line, message):
    with pytest.raises(InputError, match=message):
        read(f"{line}\n{table}")


@pytest.mark.parametrize(
    "text",
    [
        HEADER.replace("\n", ",,,\n") + BODY.replace("0.1\n", "0.1,,resources,2\n"),
        HEADER.replace("\n", ",,resources,2\n") + BODY,
        "cost,resources\n0.1,2\n" + UPRIGHT,
        by_openpyxl([HEADER.split(","), *ROWS], [["resources", 2]]),
    ],
    ids=["beside a row", "beside the header", "as a table", "on another sheet"],
)
def test_a_setting_out_of_place_needs_its_flag(text):
    with pytest.raises(InputError, match=r"row \d, column \d.*resources="):
        read(text)
    assert read(text, resources=2) == GAME.replace(resources=2)


def test_a_column_of_remarks_is_no_target():
    assert read(TURNED.replace("\n", ",seen\n").replace("seen", "Remarks", 1)) == GAME


def test_a_target_may_be_named_as_a_setting_is():
    assert read(UPRIGHT.replace("Ward 3", "Resources")).names == ("Resources", "Pédiatrie")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (UPRIGHT + "# Old,1,0,0,5\n", "row 4.*comment or a target"),
        (UPRIGHT + "Average,502,-1.6,-0.25,0.425\n", "row 4.*mean"),
        (HEADER + "Total,1004,-3.2,-0.5,0.85\n" + BODY, "row 2.*total"),
    ],
)
def test_a_row_that_may_be_no_target_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("label", ["All", "Total (all wards)"])
def test_sums_are_left_out_with_a_note(label):
    with pytest.warns(UserWarning, match="row 4.*left out"):
        assert read(f"{UPRIGHT}{label},1004,-3.2,-0.5,0.85\n") == GAME


def test_under_columns_a_first_row_is_read_refused_or_noted():
    first = read("a;50 %;'1/4;10 %;40 %\nb;1;0;0;5\n", columns=COLUMNS).targets[0]
    assert first == Target("1/2", "1/4", "1/10", "2/5", "a")
    with pytest.raises(InputError, match="row 1, column 2"):
        read("a,~1,~0,~0,~1\n" + BODY, columns=COLUMNS)
    with pytest.warns(UserWarning, match="row 1.*left out"):
        read("a,,,,\n" + BODY, columns=COLUMNS)
    with pytest.warns(UserWarning, match="row 1.*numbers the columns"):
        read("0,1,2,3\n0,1,0,1\n", columns="P_d,R_d,P_a,R_a")
    with pytest.raises(InputError, match="drop columns="):
        read("".join(f"{role},1,0,0,1\n" for role in COLUMNS.split(",")[1:]), columns=COLUMNS)


def test_names_stay_with_their_columns_between_single_spaces():
    rows = "Defender covered 4 1000\nDefender uncovered -0.2 -3\n"
    rows += "Attacker covered -0.5 0\nAttacker uncovered 0.1 0.75\n"
    assert read("Target t1 t2\n" + rows) == NAMELESS


def test_what_pandas_writes_by_default():
    indexed = FRAME.set_index("name")
    for text in (indexed.to_string(), indexed.to_json(), FRAME.to_json()):
        assert read(text) == GAME
    assert load(FRAME.to_dict(), cost=1) == load({"targets": FRAME, "cost": 1}) == GAME


@pytest.mark.parametrize(
    "claim",
    [
        "gate,p\n102,5/8\n101,3/8\n",
        "p,gate\n5/8,102\n3/8,101\n",
        ",102,101\np,5/8,3/8\n",
        ",p\n0,3/8\n1,5/8\n",
        pd.Series({102: 0.625, 101: 0.375}),
        pd.Series([0.375, 0.625]),
        pd.DataFrame({"p": [0.625, 0.375]}, index=[102, 101]),
        pd.DataFrame({"p": [0.625, 0.375]}, index=[102, 101]).T,
        pd.DataFrame({"p": [0.375, 0.625]}),
        np.array([0.375, 0.625]),
        {"targets": ["102", "101"], "p": [0.625, 0.375]},
    ],
    ids=lambda claim: type(claim).__name__,
)
def test_a_claims_numbers_go_to_the_targets_that_it_names(claim):
    found = verify(GATES, io.StringIO(claim) if isinstance(claim, str) else claim, punishment=0.5)
    assert dict(found.probabilities) == {"101": Fraction(3, 8), "102": Fraction(5, 8)}


def test_a_claims_wrong_or_attacked_target_is_not_dropped():
    with pytest.raises(InputError, match="no target '999'"):
        verify(GATES, io.StringIO("gate,p\n999,3/8\n888,5/8\n"), punishment=0.5)
    with pytest.raises(InputError, match="did you mean 'attacked'"):
        verify(GATES, {"x": 0.5, "p": [0.375, 0.625], "target": "102"})
    text = "Attacked target,102\nx = 1/2\nname,101,102\np,3/8,5/8\n"
    assert verify(GATES, io.StringIO(text)).judged.attacked == "102"


def test_verify_says_when_a_result_fails_its_recheck():
    result = json.loads(solve(GATES).to_json())
    result["punishment"]["decimal"] = "0.100000000000"
    with pytest.warns(UserWarning, match="fails its recheck"):
        verify(GATES, result)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot(GATES, io.BytesIO()), "path"),
        (lambda: read(UPRIGHT, encoding=5), "encoding"),
        (lambda: read(UPRIGHT, decimal=[]), "decimal"),
        (lambda: recheck({}), "no result"),
        (lambda: recheck(solve(GATES).to_json()), "StringIO"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
