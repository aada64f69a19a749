import csv
import json
from fractions import Fraction
from itertools import pairwise

import pytest

from exactaudit import Attacker, Game, InputError, Target, load, optima, solve, sweep
from tests.known import game_from
from tests.tools.small_games import ONE_ARC, TWO_ARCS

PEAKS = sweep(load("several-peaks"))


def test_the_typeset_table_has_closed_forms_and_stars_the_jump():
    latex = PEAKS.to_latex()
    assert r"\tfrac{3 + 3\sqrt{3}}{5} = 1.6392\ldots\,{}^{*}" in latex
    assert latex.count("^{*}") == 1


def test_close_thresholds_are_told_apart():
    # t2 comes into reach at x = 1/4 and t3 at x = 1/2, and the gains are nearly in line.
    game = game_from(
        "0 0 1/2 1", "1.12345671 1.12345671 0 1/4", "2.2469134 2.2469134 -1 0", cost=0, resources=3
    )
    found = sweep(game)
    assert found.jumps == (Fraction("4.49382676"), Fraction("4.49382684"))
    assert "4.4938267" in found.to_latex() and "4.4938268" in found.to_latex()
    assert "raise --digits" in found.to_text(digits=4)
    assert "raise --digits" not in found.to_text()


@pytest.mark.parametrize("game", [ONE_ARC, TWO_ARCS], ids=["one arc", "two arcs"])
def test_each_polynomial_changes_sign_on_its_interval(game):
    for regime in json.loads(sweep(game).to_json(minimal_polynomial=True))["regimes"]:
        terms = list(enumerate(map(int, regime["from"]["minimal_polynomial"])))
        low, high = (
            sum(c * Fraction(x) ** k for k, c in terms) for x in regime["from"]["interval"]
        )
        assert low * high <= 0


def test_the_frame_has_floats_or_exact_numbers():
    pytest.importorskip("pandas")
    frame = PEAKS.to_frame()
    assert frame["from"].tolist() == pytest.approx(
        [0, 224 / 1089, 14 * 3**0.5 - 24, 1.639230484541]
    )
    assert frame["punishment"].isna().tolist() == [False, True, False, False]
    assert PEAKS.to_frame(exact=True)["from"][1] == Fraction(224, 1089)


def test_names_stay_text():
    game = Game([Target(1, 0, 0, 1, name="=1+1\x1b[2J_$")], cost=1)
    for found in (sweep(game), sweep(game, values=[0])):
        (row,) = csv.DictReader(found.to_csv().splitlines())
        assert row["attacked"].startswith("'=")
        assert "\x1b" not in found.to_text() + found.to_latex()


def test_the_drawn_curves_are_the_certified_optima():
    pytest.importorskip("matplotlib")
    game = load("hospital")
    punishments, utilities = sweep(game).plot().axes
    assert len(utilities.lines) == 5
    for upper, lower in zip(punishments.lines, utilities.lines, strict=True):
        (a, x), (_, utility) = upper.get_xydata()[17], lower.get_xydata()[17]
        solution = solve(game.replace(cost=float(a)))
        assert (x, utility) == pytest.approx(
            (float(solution.punishment), float(solution.defender_utility))
        )


def test_a_grid_is_drawn_without_its_illegal_points(here):
    pytest.importorskip("matplotlib")
    figure = sweep(load("hospital"), over="resources", values=[0, 1, 2]).plot("grid.svg")
    assert list(figure.axes[0].lines[0].get_xdata()) == [1, 2]
    assert "<svg" in (here / "grid.svg").read_text()


def test_numbers_past_floating_point_are_refused_in_a_figure():
    pytest.importorskip("matplotlib")
    with pytest.raises(InputError, match="too large for floating point"):
        sweep(game_from("0 -1e400 1/2 1", "1e400 1e400 0 0", cost=0, resources=2)).plot()


MAP = sweep(
    load("hospital"),
    over=["cost", "Psychiatry.defender_unaudited"],
    values=[["1/10", 5], [-9, -4, 1]],
)


def test_a_map_has_a_point_for_each_pair_in_every_form():
    points = json.loads(MAP.to_json())["points"]
    assert [point["value"] for point in points[2:4]] == [["1/10", "1"], ["5", "-9"]]
    assert [point.get("region") for point in points] == ["A", "B", None, "C", "D", None]
    rows = list(csv.DictReader(MAP.to_csv().splitlines()))
    assert [row["kind"] for row in rows[1::3]] == ["breakpoint", "no punishment"]
    assert "unaudited payoff $t$ at Psychiatry" in MAP.to_latex()


def test_the_phase_diagram_has_each_letter_on_its_tile():
    pytest.importorskip("matplotlib")
    (axes,) = MAP.plot().axes
    *letters, key = axes.texts
    assert {text.get_text(): text.get_position()[1] for text in letters} == pytest.approx(
        {"A": -9, "B": -4, "C": -9, "D": -4}
    )
    assert "D: Psychiatry; Celebrity ward, Psychiatry" in key.get_text()
    assert "Psychiatry" in axes.get_ylabel()


def test_even_a_narrow_regime_has_its_number_and_none_collide():
    pytest.importorskip("matplotlib")
    numbers = PEAKS.plot().axes[0].texts
    assert [text.get_text() for text in numbers] == ["1", "2", "3", "4"]
    assert all(b.xyann[0] - a.xyann[0] > 0.06 for a, b in pairwise(numbers))


@pytest.mark.parametrize("name", ["hospital", "tax-office"])
def test_the_regimes_are_one_table(name):
    assert sweep(load(name)).to_latex().count(r"\toprule") == 1


def test_several_attackers_have_a_column_each():
    game = load("hospital").replace(attackers=[Attacker("A"), Attacker("B", targets=["Billing"])])
    for found in (sweep(game), sweep(game, values=[1], refine=1), optima(game)):
        assert next(csv.DictReader(found.to_csv().splitlines()))["attacked(B)"] == "Billing"
        assert '"B": [' in found.to_json() and "Billing" in found.to_markdown()
