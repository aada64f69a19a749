"""A solution in pandas and in notebooks."""

import json
from fractions import Fraction

import pandas as pd
import pytest

from exactaudit import Game, Target, load, solve
from exactaudit.results import document

from ..known import game_from


def test_pandas_takes_the_values_and_not_the_names():
    solution = solve(load("hospital"))
    frame = pd.DataFrame({"p": solution.probabilities, "case": solution.cases})
    assert list(frame.index) == list(solution.game.names)
    assert frame.loc["Psychiatry", "p"] == solution.probabilities["Psychiatry"]
    assert frame.loc["Psychiatry", "case"] == "attacked"
    assert sum(pd.Series(solution.probabilities)) == 1


def test_a_frame_has_floats_and_exact_numbers():
    frame = solve(game_from("1 -2 0 1", "1 -2 0 1", "1 -2 -9 -8", cost=1)).to_frame()
    assert frame["probability"].tolist() == [0.5, 0.5, 0.0]
    assert frame["exact"].tolist() == [Fraction(1, 2), Fraction(1, 2), 0]
    assert frame["case"].tolist() == ["attacked", "tight", "slack"]


@pytest.mark.parametrize(
    "change",
    [
        lambda p: p.__setitem__("t1", 0),
        lambda p: p.__delitem__("t1"),
        lambda p: p.update(t1=0),
        lambda p: p.pop("t1"),
        lambda p: p.clear(),
    ],
)
def test_the_mappings_are_read_only(change):
    with pytest.raises(TypeError, match="read-only"):
        change(solve(game_from("1 -2 0 1", cost=1)).probabilities)


def test_the_notebook_table_keeps_names_as_text_and_states_a_restriction():
    game = Game([Target(1, -2, 0, 1, "<b>R&D</b>")], cost=1)
    html = solve(game, punishment="1/2")._repr_html_()
    assert ">&lt;b&gt;R&amp;D&lt;/b&gt;</td><td>1</td>" in html
    assert "(fixed beforehand)" in html and "need not be the optimum" in html


def test_format_2_does_not_write_out_a_very_long_probability():
    targets = [Target(0, -1, Fraction(-1, 10**9 + 7 * k), 1) for k in range(1, 400)]
    solution = solve(Game(targets, cost=1), punishment="1/3")
    stated = json.loads(solution.to_json())["probabilities"]["t1"]
    exact = solution.probabilities["t1"].rational
    assert stated["rational"] is None and exact.denominator.bit_length() > 8192
    assert Fraction(stated["interval"][0]) <= exact <= Fraction(stated["interval"][1])


def test_the_game_is_written_whole_whatever_its_size_and_names(monkeypatch):
    monkeypatch.setattr(document, "TARGETS_AT_ONCE", 2)
    names = ['say "%s"', "back\\slash", "Zürich\n", "100%", "t"]
    game = Game([Target(1, "-1/3", 0, 1, name, effort=2) for name in names], cost=1, budget=3)
    assert json.loads(solve(game).to_json())["game"] == json.loads(game.to_json())
