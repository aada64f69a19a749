import os
from unittest import mock

from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from exactaudit.output.screen import facts, rendered, table


def test_columns_line_up_with_wide_characters(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    screen = rendered([table(["target", "p"], [["急诊", "1"], ["[bold]x", "0"]])])
    assert screen == "target   p\n急诊     1\n[bold]x  0\n"


def test_a_value_wraps_beside_its_label_unless_it_must_stay_whole(monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    parts = [facts({"Label": "one two three four\n= " + "9" * 15})]
    lines = ["Label  one two three", "       four", "       =", "       " + "9" * 13, "       99"]
    assert rendered(parts).splitlines() == lines
    assert rendered(parts, unbroken=True).count("\n") == 2


@given(st.lists(st.tuples(*[st.text("ab 急", max_size=150)] * 3), min_size=1, max_size=3))
def test_a_table_fits_and_loses_nothing(rows):

    with mock.patch.dict(os.environ, COLUMNS="40"):
        screen = rendered([table(rows[0], rows[1:])])
    assert max(map(cell_len, screen.splitlines())) <= 40
    assert sorted("".join(screen.split())) == sorted("".join(map("".join, rows)).replace(" ", ""))
