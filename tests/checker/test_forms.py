"""Linear forms in the probabilities: their values, and what is decided without algebra."""

import random
from fractions import Fraction

import pytest
from gmpy2 import mpq

from exactaudit.checker.certificate import Certificate2
from exactaudit.checker.feasibility import FormEvaluator, check_feasibility, remainder
from exactaudit.checker.game_reading import read_game
from exactaudit.checker.points import Root
from exactaudit.checker.strategy import Strategy, read_response, read_restriction
from exactaudit.checker.witness import Form

from .forging import changed, game_of, root_of, step, verdict
from .offices import GENUINE, floor, lists, office, one_each, with_efforts


def strategy_of(result, certificate=None):
    certificate = certificate or Certificate2(read_game(result["game"]), result["certificate"])
    game = certificate.game
    attacked = read_response(game, result["attacked"], "attacked")
    restriction = read_restriction(game, result["restriction"])
    return Strategy(certificate, restriction, attacked)


def random_form(source, targets, earlier):
    def terms(size):
        count = source.randint(0, 3) if size else 0
        return [(source.randrange(size), mpq(source.randint(-2, 2), 2)) for _ in range(count)]

    return Form(mpq(source.randint(-3, 3), 3), terms(targets), terms(earlier))


@pytest.mark.parametrize("name", ["lists", "change of bottleneck", "no fine", "fixed punishment"])
def test_a_form_has_the_value_of_its_terms(name):
    source, result = random.Random(name), GENUINE[name]
    strategy, stated = strategy_of(result), result["probabilities"]
    p = [mpq(stated.get(each, {"decimal": "0"})["decimal"]) for each in strategy.game.names]
    amounts, values, near = [], [], mpq(1, 10**8)
    for _ in range(25):
        form = random_form(source, len(p), len(amounts))
        value = form.constant + sum(c * p[target] for target, c in form.probabilities)
        values.append(value + sum(c * values[earlier] for earlier, c in form.amounts))
        amounts.append(form)
    forms = FormEvaluator(strategy, amounts)
    for form, value in zip(amounts, values, strict=True):
        found = forms.value(form)
        assert found.compare(value - near) == 1 and found.compare(value + near) == -1
        assert found.rational is not None or not strategy.point.is_rational
        assert found.rational is None or abs(found.rational - value) < near
        by_formula = found.formula(strategy.point.enclosed[256])
        assert value - near < by_formula.lower <= by_formula.upper < value + near


@pytest.mark.parametrize("name", ["lists", "change of bottleneck", "abstention"])
def test_limits_that_bind_at_a_root_need_no_exact_test(monkeypatch, name):
    strategy = strategy_of(GENUINE[name])
    monkeypatch.setattr(Root, "is_root_of", None)
    forms = FormEvaluator(strategy, [])
    assert forms.value(Form(mpq(2), [(0, mpq(3)), (1, mpq(3))])).compare(mpq(5)) == 0
    if name == "change of bottleneck":
        assert forms.value(Form(mpq(0), [(t, mpq(1)) for t in range(5)])).compare(mpq(2)) == 0
        assert forms.value(Form(mpq(0), [(3, mpq(1)), (4, mpq(-1))])).compare(mpq(0)) == 0


def test_a_bottleneck_that_only_the_exact_test_shows_is_then_known(monkeypatch):
    """The claimed floor is a line, so each p is 1/2. Its equation gives only their weighted sum."""
    rows = "0 -1 -1 1", "0 -1 -2 2", "0 -1 -3 3", "0 -1 -4 4"
    game = game_of(*rows, cost=["-1", "0", "1"], budget="5", auditors=lists("t1 t2", "t3 t4"))
    floors = [floor("budget", 0, 1, 2, 3), floor("auditors", 0, 1)]
    points = [{"interval": ["0.5", "0.6"], "floor": 0, "stationary": 0}]
    steps = step("monotone", "0", 0, 0, 0, 1, 2, 3), step("monotone", 0, "1", 0, 0, 1, 2, 3)
    more = {"points": points, "punishment": 0, "binding": [1], **one_each({0: 0, 1: 0, 2: 1, 3: 1})}
    game = with_efforts(game, "3", "3", "2", "2")
    result = office(game, root_of("1/3"), floors, 0, *steps, **more)
    assert verdict(result) == "accepted"
    certificate = Certificate2(read_game(game), result["certificate"])
    strategy = strategy_of(result, certificate)
    others = Form(mpq(0), [(2, mpq(1)), (3, mpq(1))])
    unknown = FormEvaluator(strategy, []).value(others)
    assert unknown.rational is None and unknown.compare(mpq(1)) == 0
    assert unknown.compare(1 + mpq(Fraction(1, 10**200))) == -1
    assert check_feasibility(certificate, strategy).coverage.value(others).rational == 1


def test_a_floor_of_the_point_gives_no_equation_unless_it_has_the_claimed_level():
    """Here the claimed level is L - x, where the two targets need more than the budget."""
    result = changed(GENUINE["abstention"], "certificate.floors.0", floor("certainty", 0))
    result = changed(changed(result, "attacked", "t1"), "game.dummy_target", False)
    strategy = strategy_of(result)
    [budget] = strategy.point.meeting_floors()
    assert FormEvaluator(strategy, []).value(remainder(budget.inequality)).rational is None


def test_a_member_at_the_level_does_not_spoil_the_equation():
    """The claimed floor is the budget's, with a third member whose U is the level, 0."""
    result = GENUINE["abstention"]
    targets = result["game"]["targets"] + game_of("0 0 -1 0")["targets"]
    result = changed(result, "game.targets", targets)
    strategy = strategy_of(changed(result, "certificate.floors.1", floor("budget", 0, 1, 2)))
    assert FormEvaluator(strategy, []).value(Form(mpq(0), [(0, mpq(1)), (1, mpq(1))])).rational == 1


def test_only_the_attacked_target_has_the_spare_probability():
    result = GENUINE["no fine"]
    targets = result["game"]["targets"] + game_of("1 0 1 1")["targets"]
    forms = FormEvaluator(strategy_of(changed(result, "game.targets", targets)), [])
    p = [forms.value(Form(mpq(0), [(target, mpq(1))])).rational for target in range(3)]
    assert p == [mpq(1, 2), mpq(1, 2), 0]
