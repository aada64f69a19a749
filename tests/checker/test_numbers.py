"""Each field of each stated number is held against the number itself."""

from fractions import Fraction

import pytest

from .forging import changed, forged, game_of, number, rejected, root_of, step, stored, verdict

NUMBERS = ["punishment", "defender_utility", "attacker_utility", "idle", "probabilities.t2"]
GAMES = ["quadratic-interior", "rational-interior"]
UNIT = Fraction(1, 10**12)


def at(result, path):
    for key in path.split("."):
        result = result[key]
    return result


def rule_for(path):
    return "lemma-1" if "." in path else "number"


@pytest.mark.parametrize("shift", [-UNIT, UNIT])
@pytest.mark.parametrize("path", NUMBERS)
@pytest.mark.parametrize("name", GAMES)
def test_a_number_that_is_off_in_the_last_place(name, path, shift):
    result, rule = stored(name), rule_for(path)
    stated = at(result, path)
    decimal = number(Fraction(stated["decimal"]) + shift)["decimal"]
    rejected(changed(result, f"{path}.decimal", decimal), rule, "not correctly rounded")
    moved = [str(Fraction(end) + shift) for end in stated["interval"]]
    rejected(changed(result, f"{path}.interval", moved), rule, "does not hold")
    near = Fraction(stated["rational"] or stated["decimal"]) + shift / 10**30
    rejected(changed(result, f"{path}.rational", str(near)), rule, "rational is not")


@pytest.mark.parametrize("name", GAMES)
def test_an_interval_that_is_too_wide_or_reversed(name):
    result = stored(name)
    low = Fraction(result["punishment"]["interval"][0])
    rejected(changed(result, "punishment.interval.1", str(low + UNIT * 11 / 10)), "number", "wider")
    rejected(changed(result, "punishment.interval", [str(low + UNIT), str(low)]), "number", "hold")


@pytest.mark.parametrize(
    ("value", "right", "wrong"),
    [
        ("1/8", "0.12", "0.13"),
        ("3/8", "0.38", "0.37"),
        ("-1/8", "-0.12", "-0.13"),
        ("5/2", "2", "3"),
    ],
)
def test_a_tie_rounds_to_even(value, right, wrong):
    game = game_of(f"{value} {value} 0 1")
    result = forged(game, 0, 1, 0, step("chord", "0", "1", 1, 0))
    assert verdict(changed(result, "defender_utility.decimal", right)) == "accepted"
    rejected(changed(result, "defender_utility.decimal", wrong), "number", "rounded")


@pytest.mark.parametrize("interval", [[1 - UNIT, 1], [1, 1 + UNIT]])
def test_an_interval_holds_its_ends(interval):
    result = forged(game_of("1 0 0 1"), 0, 1, 0, step("chord", "0", "1", 1, 0))
    assert (
        verdict(changed(result, "defender_utility.interval", [*map(str, interval)])) == "accepted"
    )


def test_a_rational_that_is_plain_must_be_stated():
    result = forged(game_of("1 0 0 1"), 0, 1, 0, step("chord", "0", "1", 1, 0))
    rejected(changed(result, "punishment.rational", None), "number", "missing")
    rejected(changed(stored(GAMES[0]), "idle.rational", None), "number", "missing")


@pytest.mark.parametrize(
    ("name", "path", "polynomial", "cause"),
    [
        (GAMES[0], "punishment", "-810 520 401", "no root"),
        (GAMES[0], "defender_utility", "140283 -167600 40000", "no root"),
        (GAMES[0], "punishment", "-1622 1040 800", "content"),
        (GAMES[0], "punishment", "811 -520 -400", "sign"),
        (GAMES[0], "punishment", "-10 11", "degree"),
        (GAMES[0], "idle", "0 1 1", "degree"),
        (GAMES[0], "idle", "1 1", "no root"),
        (GAMES[1], "punishment", "-3 7", "no root"),
        (GAMES[1], "defender_utility", "-3 7", "no root"),
    ],
)
def test_a_wrong_polynomial(name, path, polynomial, cause):
    wrong = changed(stored(name), f"{path}.minimal_polynomial", polynomial.split())
    rejected(wrong, "number", cause)


def test_an_interval_that_holds_two_roots_of_the_polynomial():
    result = stored(GAMES[0], 0)
    assert result["probabilities"]["t1"]["minimal_polynomial"] == ["19", "-80", "80"]
    rejected(changed(result, "probabilities.t1.interval", ["0.3", "0.7"]), "lemma-1", "two roots")


@pytest.mark.parametrize("name", [*GAMES, "tie-irrational-value"])
def test_the_value_polynomial_is_checked_even_if_no_tie_needs_it(name):
    wrong = changed(stored(name), "certificate.value_polynomial", ["-3", "1", "1"])
    rejected(wrong, "number", "value_polynomial")


def test_a_rational_that_differs_only_past_the_exact_test():
    points = [{"interval": ["0.7", "0.8"], "polynomial": ["-1", "0", "2"]}]
    result = forged(
        game_of("1 0 0 1"),
        root_of("1/2"),
        1,
        0,
        step("chord", "0", "1", 1, 0),
        points=points,
        punishment=0,
    )
    assert verdict(changed(result, "defender_utility.rational", "1")) == "accepted"
    near = str(1 + Fraction(1, 10**600))
    rejected(changed(result, "defender_utility.rational", near), "number", "rational is not")
