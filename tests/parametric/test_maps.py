"""Exact maps: their borders against hand derivations, and their pictures against solves."""

import json
import pickle
from pathlib import Path

import pytest
import sympy
from gmpy2 import mpq

from exactaudit import Game, InputError, Target, load
from exactaudit.engine.best import best_strategy
from exactaudit.engine.parametric.borders import BorderEquations
from exactaudit.tools.sweep.map import exact_map
from exactaudit.tools.sweep.varied import game_quantities

from .families import family_in, tax_game

a, r, s, t = sympy.symbols("a r s t")


def mapped(game, names, *between, lines=(1, 1)):
    ranges = [tuple(map(mpq, ends)) for ends in between]
    return exact_map(game, game_quantities(game, names), ranges, lambda stage: None, lines)


def equations(found):
    """Each made monic, so that it can be compared."""
    return {
        sympy.Poly(border.equation.to_sympy(), a, r, s, t).monic().as_expr()
        for border in found.borders
    }


def one_target(**settings):
    """It is always audited, so a fine of x brings her (r - a) x."""
    return Game([Target(0, -1, 0, 1)], **{"cost": 1} | settings)


@pytest.fixture(scope="module")
def diagonal():
    return mapped(one_target(), ["cost", "revenue"], (0, 1), (0, 2))


def test_a_straight_border_with_a_jump(diagonal):
    (border,) = diagonal.borders
    assert (equations(diagonal), border.punishment_jumps) == ({a - r}, True)
    assert border.points and all(first == second for first, second in border.points)
    assert {region.kind for region in diagonal.regions} == {"no punishment", "largest punishment"}
    assert "a = r" in str(diagonal)


def test_the_forms_of_a_map(diagonal):
    document = json.loads(diagonal.to_json())
    assert sympy.sympify(document["borders"][0]["equation"]) in (a - r, r - a)
    stretches = [stretch for line in document["lines"] for stretch in line["stretches"]]
    assert [each["region"] for each in stretches] == list(diagonal.to_frame()["region"])
    assert "a = r" in diagonal.to_latex() and "a = r" in diagonal.to_markdown(full=True)


def test_a_saved_map_opens_whole(diagonal):
    old = pickle.loads((Path(__file__).parents[1] / "saved/pickles-4/map.pickle").read_bytes())
    assert equations(old) == equations(diagonal) and old.to_json() and old.plot()
    assert pickle.loads(pickle.dumps(diagonal)) == diagonal


def test_a_curved_border_is_drawn_on_its_equation():
    game = one_target(parameters={"s": 1, "t": 1}, cost="s^2 + t^2", revenue="1/2")
    found = mapped(game, ["s", "t"], (-1, 1), (-1, 1))
    assert equations(found) == {s**2 + t**2 - sympy.Rational(1, 2)}
    curve = found.plot().axes[0].lines[0].get_xydata()
    drawn = [(first, second) for first, second in curve if first == first]
    assert all(abs(first**2 + second**2 - 0.5) < 1e-3 for first, second in drawn)
    for values in zip(*drawn, strict=True):
        assert min(values) < -0.7 and max(values) > 0.7


def test_a_level_border_and_one_without_an_equation(monkeypatch):
    game = one_target(parameters={"s": 1, "t": 1}, cost="t", revenue="1/3", audit_cost="s/10")
    assert equations(mapped(game, ["s", "t"], (0, 1), (0, 1))) == {t - sympy.Rational(1, 3)}
    monkeypatch.setattr(BorderEquations, "equation", lambda *sides: None)
    found = mapped(one_target(), ["cost", "revenue"], (0, 1), (0, 1))
    drawn = found.plot().axes[0].lines[0].get_xydata()
    assert [border.equation for border in found.borders] == [None] and str(found)
    assert all(abs(first - second) < 1e-3 for first, second in drawn if first == first)


def test_a_tie_break_draws_no_border():
    """She gets 0 at both. The first can be made a best response only for s + t >= 0."""
    first = {"defender_audited": 0, "defender_unaudited": 0}
    first |= {"attacker_audited": "s + t", "attacker_unaudited": "s + t"}
    game = Game([first, Target(0, 0, 0, 1)], parameters={"s": 0, "t": 0}, cost=1)
    found = mapped(game, ["s", "t"], (-1, "1/4"), (-1, "1/4"))
    (region,) = found.regions
    assert (found.borders, region.responses["attacker"], region.tied) == ((), ("t2",), True)


def test_where_a_map_is_illegal():
    game = one_target(parameters={"s": 1, "t": 1}, max_punishment="1 - s*t")
    (border,) = mapped(game, ["s", "t"], (0, 2), (0, 2)).borders
    assert (border.regions, abs(border.equation.to_sympy())) == (("A", None), abs(s * t - 1))
    with pytest.raises(InputError, match="illegal"):
        mapped(game, ["s", "t"], (2, 3), (2, 3))


@pytest.mark.slow
def test_the_borders_of_the_tax_game():
    found = mapped(tax_game(), ["cost", "revenue"], (0, "3/2"), (0, 1), lines=None)
    assert {a - (1 + r) / 2, a - (41 * r + 8) / 49, r - sympy.Rational(1, 6)} <= equations(found)
    assert [region.kind for region in found.regions if region.tied] == ["no punishment"]
    assert "$a  = (r  + 1)/2$" in [text.get_text() for text in found.plot().axes[0].texts]


@pytest.mark.slow
def test_the_picture_agrees_with_solves_between_the_lines():
    from matplotlib.path import Path as Polygon

    game, names = load("hospital"), ["cost", "Psychiatry.defender_unaudited"]
    found, family = mapped(game, names, (0, 1), (-7, 0), lines=None), family_in(game, *names)
    regions = {region.letter: region for region in found.regions}
    patches = [(Polygon([*left[::-1], *right]), k) for k, _, left, right in found._outline.patches]
    for across, up in ((mpq(i, 17), mpq(j, 19)) for i in range(1, 17) for j in range(1, 19)):
        strategy = best_strategy(family.at(across, 7 * up - 7))
        (letter,) = (k for shape, k in patches if shape.contains_point((float(across), float(up))))
        assert regions[letter].responses == strategy.responses
        values = (strategy.punishment, across, 7 * up - 7)
        terms = regions[letter].equation.terms
        assert not sum(
            c * values[0] ** i * (values[1] ** j * values[2] ** k) for (i, j, k), c in terms
        )
