import csv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from hypothesis import given, settings
from matplotlib.figure import Figure

from benchmarks.families import spread
from exactaudit import Auditor, Game, InputError, Target, load, plot, solve

from ..general.oracle import random_game, values_at
from ..known import game_from, known, plain_catalogue, whole_model
from ..running import run
from ..tex import ONE_COLUMN, compiled, needs, paper, text_of


def lines_named(axes, *labels):
    return [line for line in axes.lines if line.get_label() in labels]


def stars(axes):
    return sorted(
        tuple(point)
        for line in axes.lines
        if line.get_marker() == "*"
        for point in line.get_xydata()
    )


@pytest.mark.parametrize(
    ("suffix", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml"), ("png", b"\x89PNG")]
)
def test_each_format_with_names_that_look_like_mathematics(suffix, start, tmp_path):
    game = Game([Target(6, -2, 1, 2, r"$\nope$"), Target(1, -1, 1, 3, "_a $5")], cost="1/2")
    figure = plot(game, tmp_path / f"figure.{suffix}")
    assert (tmp_path / f"figure.{suffix}").read_bytes().startswith(start)
    assert figure.axes[0].get_legend().get_texts()[0].get_text() == r"\$\nope\$"


@given(whole_model())
@settings(max_examples=20)
def test_the_mark_is_on_the_optimum_and_no_curve_is_above_it(game):
    solution, axes = solve(game), plot(game).axes[0]
    value = float(solution.defender_utility)
    assert (float(solution.punishment), value) in stars(axes)
    curves = [line for line in axes.lines if "breakpoint" not in line.get_label()]
    assert all(not (line.get_ydata() > np.float64(value + 1e-4)).any() for line in curves)


def test_the_breakpoint_is_marked_where_it_is():
    (mark,) = lines_named(plot(load("breakpoint"), figure="utility").axes[0], "breakpoint")
    assert mark.get_xdata()[0] == pytest.approx(3**0.5 - 1)


def test_every_optimum_is_marked():
    assert [x for x, _ in stars(plot(load("tie"), figure="utility").axes[0])] == [0, 0.75]
    # With one target and free punishment, every x is as good.
    axes = plot(game_from("1 0 0 1", cost=0), figure="utility").axes[0]
    assert lines_named(axes, "equally good $x$")[0].get_xydata().tolist() == [[0, 1], [1, 1]]


@pytest.mark.parametrize("name", plain_catalogue())
def test_regions_are_mostly_probabilities_and_each_hyperbola_is_labelled(name):
    axes = plot(load(name), figure="regions").axes[0]
    bottom, top = axes.get_ylim()
    assert -bottom < 0.3 * (top - bottom) and axes.get_xlabel() == "punishment $x$"
    hyperbolas = [line for line in axes.lines if line.get_linestyle() in ("--", ":", "-.")]
    assert len(hyperbolas) == sum(r"\delta =" in text.get_text() for text in axes.texts)


def test_hyperbolas_are_the_papers_and_are_dashed_up_to_the_optimum():
    axes = plot(load("hospital"), figure="regions").axes[0]
    drawn = [line for line in axes.lines if line.get_linestyle() in ("--", ":")]
    assert [line.get_linestyle() for line in drawn] == ["--", "--", ":", ":"]
    for line, delta in zip(drawn, (0.1, -0.2, -0.3, -0.5), strict=True):
        x, p_n = line.get_xydata().T
        assert p_n * (x + 0.5) + delta == pytest.approx(0, abs=1e-9)


def test_with_no_punishment_each_target_shows_its_value():
    game = load("hospital", max_punishment=0)
    utility, _ = plot(game).axes
    assert [text.get_text() for text in utility.get_xticklabels()] == [
        "Psychiatry",
        "Celebrity ward",
    ]
    assert utility.lines[0].get_ydata() == pytest.approx([-24 / 7, -31 / 7])


def test_a_target_that_audits_do_not_deter_shows_its_spare_coverage():
    game = known("only-the-fine-deters-zero").replace(max_punishment=0)
    axes = plot(game, figure="utility").axes[0]
    for text, value in zip(axes.get_xticklabels(), axes.lines[0].get_ydata(), strict=True):
        assert value == pytest.approx(float(solve(game, attacked=text.get_text()).defender_utility))


def test_an_offices_curve_is_that_of_certified_solves():
    auditors = [Auditor("Ann", ["t1", "t2"]), Auditor("Bob", ["t2", "t3"])]
    rows = "4 -4 0 3", "0 -9 0 2", "0 -9 1 3", "0 -1 0 1/2"
    game = game_from(*rows, cost=1, auditors=auditors, budget="8/5")
    utility, _, probabilities = plot(game).axes
    attacked = solve(game).attacked
    for x, value in utility.lines[0].get_xydata()[::60]:
        best = solve(game, punishment=float(x), attacked=attacked)
        assert value == pytest.approx(float(best.defender_utility))
    assert [text.get_text() for text in probabilities.get_legend().get_texts()] == ["Ann", "Bob"]


def test_a_restricted_solution_is_not_called_the_optimum():
    axes = plot(solve(load("hospital"), punishment="0.1"), figure="utility").axes[0]
    assert not lines_named(axes, "optimum") and stars(axes)[0][0] == 0.1


def test_drawing_on_the_callers_axes():
    figure = Figure()
    first, *others = figure.subplots(1, 4)
    assert plot(load("rational"), ax=first) is plot(load("rational"), ax=others) is figure
    assert [axes.get_xlabel() for axes in figure.axes] == [
        *["punishment $x$"] * 3,
        "audit probability",
    ]
    with pytest.raises(InputError, match="one for each"):
        plot(load("rational"), ax=others[:2])


def test_a_thousand_targets_draw_few_lines_and_keep_notes_out_of_the_axis_labels():
    panels = plot(load(spread(1000, 2))).axes
    assert all(len(axes.lines) < 70 and "shown" not in axes.get_xlabel() for axes in panels)


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match="svg"):
        plot(load("hospital"), tmp_path / "figure.gif")
    assert not list(tmp_path.iterdir())


GENERAL = Path(__file__).parents[1] / "general" / "games"


def curves_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("seed", range(12))
def test_a_general_games_curve_is_the_oracles_best(seed, tmp_path):
    document = random_game(seed)
    plot(load(document), tmp_path / "curves.csv", figure="utility")
    rows = [row for row in curves_of(tmp_path / "curves.csv") if "ptim" not in row["label"]]
    for x in {"0.125", "0.375"} & {row["x"] for row in rows}:
        drawn = max(float(row["y"]) for row in rows if row["x"] == x)
        assert drawn == pytest.approx(float(max(values_at(document, x).values())))
    assert document.get("max_punishment") == "0" or any(row["x"] == "0.375" for row in rows)


def test_a_response_that_is_possible_at_one_x_is_a_dot():
    game = load(GENERAL / "a-response-possible-at-one-x.json")
    utility, _ = plot(game).axes
    assert utility.lines[0].get_marker() == "o"
    assert [tuple(each) for each in utility.lines[0].get_xydata()] == stars(utility)
    with pytest.raises(InputError, match=r"Figure 1.*one attacker"):
        plot(game, figure="regions")


@pytest.mark.parametrize("name", ["hospital", "several-peaks", "sextic", "tie"])
def test_a_small_game_counts_no_missing_curves(name):
    titles = [axes.get_legend().get_title().get_text() for axes in plot(load(name)).axes[:2]]
    assert "not shown" not in "".join(titles)


@needs("pdflatex", "pdftotext")
def test_a_pgf_figure_compiles_with_names_as_typed(tmp_path, caplog):
    names = "R&D_#1 50%", r"\input{x} $y$ 急"
    game = Game([Target(6, -2, 1, 2, names[0]), Target(1, -1, 1, 3, names[1])], cost="1/2")
    plot(game, tmp_path / "figure.pgf")
    assert "unknown font" not in caplog.text  # as matplotlib 3.8 would say of every text
    preamble = ONE_COLUMN + r"\usepackage[T1]{fontenc}\usepackage{lmodern,pgf}"
    compiled(paper(preamble, r"\noindent\input{figure.pgf}"), tmp_path)
    assert names[0] in text_of(tmp_path) and r"\input{x} $y$ [U+6025]" in text_of(tmp_path)


def test_a_character_that_the_font_lacks_is_warned_of_once_and_the_figure_is_unchanged(tmp_path):
    game = Game([Target(6, -2, 1, 2, "急"), Target(1, -1, 1, 3, "b")], cost="1/2")
    with pytest.warns(UserWarning) as caught:
        figure = plot(game, tmp_path / "figure.svg")
    # An old matplotlib gets warnings of deprecation from its parser.
    said = {str(each.message) for each in caught if each.category is UserWarning}
    assert said == {"the font lacks some characters of the names"}
    assert "[U+6025]" in (tmp_path / "figure.svg").read_text()
    assert figure.axes[2].get_yticklabels()[0].get_text() == "急"


def test_threads_draw_alike_and_leave_the_settings_as_they_were(tmp_path):
    solution, before = solve(load("rational")), dict(matplotlib.rcParams)
    paths = [tmp_path / f"{index}.svg" for index in range(3)]
    with ThreadPoolExecutor(3) as threads:
        list(threads.map(lambda path: plot(solution, path, figure="probabilities"), paths))
    assert len({path.read_bytes() for path in paths}) == 1
    assert all(matplotlib.rcParams[key] == before[key] for key in ("font.family", "font.size"))


def test_a_sweeps_curves_are_its_optima(tmp_path):
    run("sweep", "hospital", "--curves", "-o", str(tmp_path / "curves.csv"))
    rows = [row for row in curves_of(tmp_path / "curves.csv") if "utility" in row["panel"]]
    assert len(rows) > 100
    for row in rows[::40]:
        best = solve(load("hospital", cost=row["x"]))
        assert float(row["y"]) == pytest.approx(float(best.defender_utility))
