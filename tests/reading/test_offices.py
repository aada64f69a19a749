"""Auditors, efforts and budgets, in tables and in JSON."""

import json

import pandas as pd
import pytest

from exactaudit import Auditor, InputError, load, solve

from .making import COLUMNS, FOUR, HEADINGS, ROWS, as_file, by_xlwt, joined, reading

WHO, HOURS = ["Ann; Bob", "Bob", "none", "Ann"], [1, 2, 0.5, 1]
TABLE = [
    [*HEADINGS, "Auditors", "Hours"],
    *([*r, *c] for r, *c in zip(ROWS, WHO, HOURS, strict=True)),
]
TEXT = joined(TABLE)
OPTED = {"auditors_column": "Auditors", "effort_column": "hours"}
OFFICE = (
    FOUR.replace(auditors=[Auditor("Ann", ["Main gate", "Office"]), Auditor("Bob", FOUR.names[:2])])
    .replace(budget="3/2")
    .replace_target("Lab", effort=2)
    .replace_target("Store", effort="1/2")
)


@pytest.mark.parametrize(
    "content",
    [
        TEXT + "budget,3/2\n",
        "# budget = 1.5\n" + TEXT,
        joined(zip(*TABLE, strict=True)) + "budget,3/2\n",
        joined([*row, "budget" if row is TABLE[0] else 1.5] for row in TABLE),
        by_xlwt([*TABLE, ["Total", 1.5, -18.5, -2.25, 4], ["budget", 1.5]]),
    ],
    ids=["below", "comment", "turned", "column", "xls with a total"],
)
def test_an_office_as_a_table(content):
    assert reading(content, **OPTED).game == OFFICE


def test_an_office_from_python():
    frame = pd.DataFrame(TABLE[1:], columns=TABLE[0])
    frame["Auditors"] = [["Ann", "Bob"], ["Bob"], [], ["Ann"]]
    for source in (frame, as_file(frame.to_csv()), frame.to_dict("records")):
        assert load(source, cost=1, budget=1.5, **OPTED) == OFFICE
    columns = f"name,{COLUMNS},auditors,effort"
    assert load(TABLE[1:], cost=1, budget=1.5, columns=columns) == OFFICE
    assert load(OFFICE.replace(auditors=None), auditors=OFFICE.auditors) == OFFICE


def test_a_game_file_and_a_result_of_an_office():
    for text in (OFFICE.to_json(), solve(OFFICE).to_json()):
        assert reading(text)[:2] == (OFFICE, ())
    game = json.loads(OFFICE.to_json())
    del game["targets"][0]["effort"]
    assert load(game) == OFFICE


def test_a_budget_below_the_table_needs_no_column():
    assert reading(joined([HEADINGS, *ROWS, ["budget", 2]])).game == FOUR.replace(budget=2)


def test_efforts_without_a_budget_are_pointed_out():
    assert "efforts limit nothing" in reading(TEXT, **OPTED).notes[0]


def test_the_column_of_efforts_may_be_headed_cost():
    text = TEXT.replace("Hours", "cost") + "cost,1\nbudget,1.5\n"
    assert reading(text, **OPTED | {"effort_column": "cost"}).game == OFFICE


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Bob,2", "Bob,-2", r"row 3, column 7 \(effort\): must not be negative"),
        ("Bob,2", "Bob,", r"row 3, column 7 \(effort\): the number is missing"),
        ("Bob,2", ",2", "row 3, column 6.*write none"),
        ("Bob,2", "n/a,2", "row 3, column 6.*write none"),
        ("Bob,2", "Bob;Bob,2", r"row 3, column 6 \(auditors\): 'Bob' stands twice"),
        ("Bob,2", "bob,2", "row 3, column 6.*is spelt 'Bob' at row 2"),
        ("Bob,2", "Ann and Bob,2", "row 3, column 6.*several auditors"),
        ("Bob,2", "Ann or Bob,2", "row 3, column 6.*several auditors"),
        ("Bob,2", "Ann/Zoe,2", "row 3, column 6.*several auditors"),
        ("Bob,2", "all,2", "row 3, column 6.*list the auditors by name"),
        ("Ann,1\n", "Ann,1\nresources,2\n", "row 6: resources cannot be given together"),
        ("Ann,1\n", "Ann,1\nbudget,-1\n", "row 6: budget: must not be negative"),
        ("Hours", "Hour", "effort_column=: no column has this heading; did you mean 'Hour'"),
    ],
)
def test_a_fault_is_refused_with_its_place(old, new, message):
    with pytest.raises(InputError, match=message):
        reading(TEXT.replace(old, new), **OPTED)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"Office"]', '"Ofice"]', "auditor 1.*'Ofice', which is no target; did you mean 'Office'"),
        ('"Bob"', '"Ann"', "auditor 2: duplicate name 'Ann'"),
        ('"effort": "2"', '"effort": -2', r"target 2 \(effort\): must not be negative"),
        ('"budget"', '"resources": 2, "budget"', "resources: cannot be given together"),
    ],
)
def test_a_fault_in_a_game_file(old, new, message):
    with pytest.raises(InputError, match=message):
        reading(OFFICE.to_json().replace(old, new))
