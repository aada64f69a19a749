import numpy as np
import pytest
from hypothesis import given, settings

from benchmarks.families import spread
from exactaudit import Game, InputError, Target, load, plot, solve

from ..known import whole_model


@pytest.mark.parametrize(
    ("suffix", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml"), ("png", b"\x89PNG")]
)
def test_each_format_with_names_that_look_like_mathematics(suffix, start, tmp_path):
    game = Game([Target(6, -2, 1, 2, r"$\nope$"), Target(1, -1, 1, 3, "_a $5")], cost="1/2")
    figure = plot(game, tmp_path / f"figure.{suffix}")
    assert (tmp_path / f"figure.{suffix}").read_bytes().startswith(start)
    assert figure.axes[0].get_legend().get_texts()[0].get_text() == r"\$\nope\$"


@given(whole_model())
@settings(max_examples=25)
def test_the_mark_is_on_the_optimum_and_no_curve_is_above_it(game):
    solution, lines = solve(game), plot(game).axes[0].lines
    (star,) = (line for line in lines if line.get_label() == "optimum")
    assert star.get_xydata().tolist() == [
        [float(solution.punishment), float(solution.defender_utility)]
    ]
    assert np.nanmax(lines[0].get_ydata()) <= float(solution.defender_utility) + 1e-3


def test_the_breakpoint_is_marked_where_it_is():
    lines = plot(load("breakpoint"), figure="utility").axes[0].lines
    (mark,) = (line for line in lines if line.get_label() == "breakpoint")
    assert mark.get_xdata()[0] == pytest.approx(3**0.5 - 1)


@pytest.mark.parametrize("name", ["several-peaks", "hospital", "two-auditors"])
def test_a_small_game_shows_every_hyperbola(name):
    assert "shown" not in plot(load(name), figure="regions").axes[0].get_xlabel()


def test_a_thousand_targets_draw_few_lines():
    assert all(len(axes.lines) < 70 for axes in plot(load(spread(1000, 2))).axes)


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match="svg"):
        plot(load("hospital"), tmp_path / "figure.gif")
    assert not list(tmp_path.iterdir())
