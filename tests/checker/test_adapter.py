"""The engine's way to the checker."""

import json
from fractions import Fraction

import pytest
from gmpy2 import mpq

from exactaudit import Game
from exactaudit.checker.errors import MalformedError, RejectedError
from exactaudit.model.documents import game_document
from exactaudit.results.checking import check_claims, check_document, fingerprint
from exactaudit.tools.game import model_of

from .forging import changed, forged, game_of, step
from .offices import GENUINE


def model_in(result):
    game = dict(result["game"])
    return model_of(Game(game.pop("targets"), **game))


def claims_in(result):
    """Its numbers as brackets."""

    def bracket(value):
        return [mpq(Fraction(end)) for end in value["interval"]] if "decimal" in value else value

    claims = json.loads(json.dumps(result), object_hook=bracket)
    return {key: claims[key] for key in claims if key not in ("format", "game")}


@pytest.mark.parametrize("name", GENUINE)
def test_the_checker_reads_the_same_game_as_the_model(name):
    result = GENUINE[name]
    assert check_document(result, model_in(result)) == model_in(result)
    _, ties = check_claims(model_in(result), claims_in(result))
    assert bool(ties) == (result["certificate"]["spare"] is None)  # the claim ties with itself


def test_efforts_of_one_are_no_efforts():
    result = changed(GENUINE["abstention"], "game.targets.0.effort", "1")
    assert check_document(result) == model_in(GENUINE["abstention"])


def test_another_game_than_the_one_meant():
    other = model_in(GENUINE["budget and resources"])
    assert fingerprint(other) != fingerprint(model_in(GENUINE["budget"]))
    with pytest.raises(RejectedError, match="resources"):
        check_document(GENUINE["budget"], other)


def test_a_bracket_that_misses_its_number():
    claims = claims_in(GENUINE["lists"])
    claims["assignment"]["a2"]["t3"] = [mpq(0), mpq(1, 100)]
    with pytest.raises(RejectedError, match="assignment"):
        check_claims(model_in(GENUINE["lists"]), claims)


FLAT = forged(
    game_of("0 0 0 1"),
    0,
    1,
    0,
    step("chord", "0", 0, 1, 0),
    step("chord", 0, "1", 1, 0),
    points=[{"interval": ["0.7", "0.8"], "polynomial": ["-1", "0", "2"]}],
)


def test_a_tie_at_the_first_root_is_not_taken_for_one_at_zero():
    _, ties = check_claims(model_in(FLAT), claims_in(FLAT))
    assert {repr(at) for at, _ in ties} == {"mpq(0,1)", "0", "mpq(1,1)"}
    assert {stakes for _, stakes in ties} == {(1, 1, 0, 0)}


def test_format_1_cannot_speak_for_an_office():
    with pytest.raises(MalformedError, match="format 2"):
        check_claims(model_in(FLAT)._replace(budget=mpq(0)), claims_in(FLAT))


def test_payoffs_may_be_handed_over_as_numbers():
    result = GENUINE["budget"]
    model = model_in(result)
    assert check_document(result | {"game": game_document(model, written=mpq)}) == model
