import os
from unittest import mock

from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from exactaudit.output.blocks import Facts, Table, mention
from exactaudit.output.text import terminal_text


def shown(block, columns, **options):
    with mock.patch.dict(os.environ, COLUMNS=str(columns)):
        return terminal_text([block], captions=False, **options)


def table(header, *rows):
    return Table("", "", "l" * len(header), header, rows)


def test_columns_line_up_with_wide_characters():
    screen = shown(table(["target", "p"], ["急诊", "1"], ["[bold]x", "0"]), 80)
    assert screen == "target   p\n急诊     1\n[bold]x  0\n"


def test_a_value_wraps_beside_its_label_unless_it_must_stay_whole():
    facts = Facts({"Label": "one two three four five\n= " + "9" * 20})
    lines = ["Label  one two three four", "five", "=", "9" * 18, "99"]
    assert shown(facts, 25).split("\n       ") == [*lines[:-1], "99\n"]
    assert shown(facts, 25, unbroken=True).count("\n") == 2


def test_columns_go_underneath_before_a_number_is_cut():
    screen = shown(table(["", "a", "b"], ["x", "0.123456789012", "0.987654321098"]), 25)
    assert screen == "   a\nx  0.123456789012\n\n   b\nx  0.987654321098\n"


@given(st.lists(st.tuples(*[st.text("ab$\\ 急", max_size=150)] * 2), min_size=1, max_size=3))
def test_a_table_fits_and_loses_nothing(rows):
    screen = shown(table(*([mention(cell) for cell in row] for row in rows)), 40)
    assert max(map(cell_len, screen.splitlines())) <= 40
    assert sorted("".join(screen.split())) == sorted("".join(map("".join, rows)).replace(" ", ""))
