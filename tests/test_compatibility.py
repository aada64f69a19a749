"""What a release has saved, and what programs call, must keep working. Never edit `saved/`."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import exactaudit
from exactaudit import Algebraic, Target, load, recheck, solve

from .running import run

SAVED = Path(__file__).parent / "saved"


def test_a_game_of_format_1_opens_whole():
    game = load(SAVED / "game-1.json")
    assert (len(game.targets), game.cost) == (5, (Fraction(1, 5),))
    assert game.targets[0] == Target(-4, -7, "3/5", "4/5", "Celebrity ward")
    result = recheck(SAVED / "result-1.json")
    assert (result.game, result.attacked) == (game, "Psychiatry")
    assert result.punishment == Algebraic.root([-38, 60, 75], [0, 1])


@pytest.mark.parametrize("path", sorted(SAVED.glob("result-*.json")), ids=lambda path: path.stem)
def test_a_saved_result_opens_whole(path):
    stated, result = json.loads(path.read_text()), recheck(path)
    assert result == solve(load(path))
    assert result.certificate == stated["certificate"]
    assert dict(result.cases) == stated["lemmas"]["cases"]
    for name, chance in stated["probabilities"].items():
        assert result.probabilities[name].decimal(12) == chance["decimal"]
    assert run("recheck", path).stdout.startswith("accepted")


def test_the_names_of_release_1_remain():
    functions = "approximate catalogue derive explain generate load plot recheck solve verify"
    classes = "Algebraic CheckError Game InputError Solution Target"
    assert all(callable(getattr(exactaudit, name)) for name in f"{functions} {classes}".split())


def test_a_saved_restricted_result_keeps_its_restriction():
    result = recheck(SAVED / "restricted-2.json")
    assert result.restriction == {"punishment": Fraction(1, 2), "attacked": "Pharmacy"}
    # The level is 109/270, so p = (1/2 - 109/270) / (7/10) = 26/189.
    assert result.defender_utility == -4 + 3 * Fraction(26, 189) - Fraction(1, 10)
