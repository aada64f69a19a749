"""Rows are matched by label wherever there are labels, and never slide into a hole."""

import json
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactaudit import InputError, load, policy, solve, verify
from exactaudit.reading.claims import read_claim
from exactaudit.tools.game import model_of

from .making import (
    FOUR,
    HEADINGS,
    NAMELESS,
    ROWS,
    as_file,
    by_openpyxl,
    by_xlwt,
    four,
    joined,
    reading,
)

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SHARES = [Fraction(n, 10) for n in (1, 2, 3, 4)]
SERIES = pd.Series([0.4, 0.3, 0.2, 0.1], index=FOUR.names[::-1])
FRAME = SERIES.rename_axis("ward").to_frame("p")


def labelled(heading, labels):
    return [[heading, *HEADINGS[1:]], *([a, *row[1:]] for a, row in zip(labels, ROWS, strict=True))]


def shares(game, claim):
    source = as_file(claim) if isinstance(claim, str | bytes) else claim
    found = read_claim(model_of(game), source, punishment=0).probabilities
    return [found[index] for index in range(4)]


@pytest.mark.parametrize(
    ("heading", "labels", "are_names"),
    [
        ("Gate", [1, 2, 3, 4], True),
        ("Room no.", [1.1, 1.2, 2.1, 2.2], True),
        ("", [101, 205, 7, 8], True),
        ("Clinic", [101, "ICU", 7, 8], True),
        ("", [0, 1, 2, 3], False),
        ("No.", [1, 2, 3, 4], False),
        ("Size", [500, 300, 20, 10], False),
    ],
)
@pytest.mark.parametrize("write", [joined, by_xlwt, lambda rows: joined(zip(*rows, strict=True))])
def test_which_numbers_are_names(heading, labels, are_names, write):
    expected = four(list(map(str, labels))) if are_names else NAMELESS
    assert reading(write(labelled(heading, labels))).game == expected


@given(st.lists(st.integers(0, 6), min_size=4, max_size=4, unique=True), st.permutations(range(4)))
def test_a_claim_in_any_order_goes_by_its_numeric_labels(labels, order):
    game = reading(joined(labelled("Gate", labels))).game
    rows = [[labels[i], SHARES[i]] for i in order]
    series = pd.Series(dict(rows))
    numbered = [["", "Gate", "p"], *([i, *row] for i, row in enumerate(rows))]
    for claim in (
        joined([["Gate", "p"], *rows]),
        joined(rows),
        joined(numbered),
        series,
        dict(rows),
    ):
        assert shares(game, claim) == SHARES


@pytest.mark.parametrize(
    "claim",
    [
        *(SERIES.to_json(orient=orient) for orient in ("index", "split")),
        *(FRAME.to_json(orient=orient) for orient in ("index", "columns", "split", "table")),
        *(FRAME.reset_index().to_json(orient=orient) for orient in ("index", "columns", "records")),
        SERIES.to_csv(),
        SERIES.reset_index(drop=True)[::-1].reset_index(drop=True).to_csv(),
        SERIES.to_string(dtype=True),
        FRAME.to_latex(),
        (100 * FRAME).round().rename(columns={"p": "% coverage"}).to_csv(),
        (100 * FRAME).round().rename(columns={"p": "share (%)"}).to_csv(),
        "status,who,p\nw,Office,0.4\nx,Store,0.3\ny,lab,0.2\nz,Main gate,0.1\n",
        "0,1\n0,2\n0,3\n0,4\n",
        json.dumps({"p (%)": [10, 20, 30, 40]}),
        SERIES,
        FRAME,
    ],
    ids=lambda claim: ascii(claim)[:30],
)
def test_forms_of_one_claim(claim):
    assert shares(FOUR, claim) == SHARES


def test_numbers_count_the_targets_only_where_they_can_be_no_names():
    assert shares(NAMELESS, "gate,p\n3,0.3\n1,0.1\n2,0.2\n4,0.4\n") == SHARES
    with pytest.warns(UserWarning, match="taken to count them"):
        assert shares(FOUR, "gate,p\n1,0.1\n2,0.2\n3,0.3\n4,0.4\n") == SHARES
    for game in (FOUR, four(["1", "2", "3", "5"])):
        with pytest.raises(InputError, match="no target '4'"):
            shares(game, "gate,p\n4,0.1\n2,0.2\n3,0.3\n1,0.4\n")


@pytest.mark.parametrize("p", [SHARES, np.array(SHARES), SERIES, SERIES.to_dict()])
def test_a_pair_is_a_claim(p):
    for pair in ((0.5, p), (p, 0.5)):
        found = verify(FOUR, pair)
        assert (found.punishment, list(found.probabilities.values())) == (0.5, SHARES)
    with pytest.raises(InputError, match=r"the pair \(x, p\)"):
        verify(FOUR, (0.5, p, "Lab"))


def test_a_policy_is_a_game_and_a_claim():
    played = policy(FOUR, digits=2)
    assert load(as_file(played.to_json())) == FOUR
    for claim in (played, as_file(played.to_json())):
        found = read_claim(model_of(FOUR), claim)
        assert (found.punishment, found.responses) == (played.punishment, {})
        assert list(found.probabilities.values()) == list(played.probabilities.values())


def test_a_restricted_result_is_not_taken_for_the_optimum():
    result = solve(FOUR, punishment="1/100").to_json()
    assert verify(FOUR, as_file(result)).verdict == "suboptimal"
    found = reading(result)
    assert found.game == FOUR
    assert "restriction is left out" in found.notes[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Gate 1 0 -1 0 1\nGate 2 0 0 1\nGate 3 0 -1 0 1\n", "row 3.*a cell seems missing"),
        ("ICU 5 0 -1 0 1\nLab 7 0 -1 0 1\n", "row 2.*may be a cell or the end of the name"),
        ("ICU 0 -1 0 1\nLab 0.5 0 -1 0 1\n", "row 3.*may be a cell or the end of the name"),
        ("ICU 1 000 -1 0 1\nLab 0 -1 0 1\n", "row 2: remove the spaces"),
        ("Gate 1 0 -1 0 1\nGate 2 0 -1 0 1\n7\n", "row 4: 1 cell"),
        ("Main gate 0 -1 0 1\nSide gate 0 -1 1\n", "row"),
    ],
)
def test_a_pasted_row_with_a_cell_too_few_or_too_many_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        reading("Target Rd Pd Pa Ra\n" + rows)


def test_labels_outlast_a_missing_one_and_pandas_floats():
    assert reading(joined(labelled("Ward", ["a", "", "c", "d"]))).game.names == (
        "a",
        "t2",
        "c",
        "d",
    )
    game = reading(joined(labelled("Gate", [4.0, 3.0, 2.0, 1.0]))).game
    assert shares(game, "Gate,p\n1,0.4\n2,0.3\n3,0.2\n4,0.1\n") == SHARES


def test_a_header_outranks_a_reading_without_one():
    game = four(["2", "1", "3", "4"])
    assert shares(game, "p who\n0.1 2\n0.2 1\n0.3 3\n0.4 4\n") == SHARES
    claim = read_claim(
        model_of(game), as_file("p,utility\n0.1,0\n0.2,0\n0.3,0\n0.4,0\nattacked,3\nx,1\n")
    )
    assert (claim.responses, claim.punishment) == ({0: (2,)}, 1)


@pytest.mark.parametrize(
    "claim",
    [
        "# atacked = Lab\nname,p\nLab,1\n",
        "name,p,atacked\nLab,1,Lab\nStore,0,Lab\n",
        by_openpyxl([["name", "p"], ["Lab", 1]], [["attacked", "Lab"]]),
    ],
    ids=["comment", "column", "sheet"],
)
def test_a_claims_attacked_target_is_not_left_out(claim):
    with pytest.raises(InputError, match="attacked"):
        read_claim(model_of(FOUR), as_file(claim), punishment=0)


def test_a_long_bare_vector():
    game = load([[1, 0, 0, 1]] * 900, cost=1, columns=HEADINGS[1:])
    assert (
        len(read_claim(model_of(game), as_file("0.001\n" * 900), punishment=0).probabilities) == 900
    )
    with pytest.raises(InputError, match="the claim has 899"):
        read_claim(model_of(game), as_file("0.001\n" * 899), punishment=0)
