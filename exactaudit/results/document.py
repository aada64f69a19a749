"""Result files: writing one, and opening one."""

import json
from typing import Any

from gmpy2 import mpz

from .. import checker
from ..algebra.number import (
    Algebraic,
    floor_of,
    isolating_places,
    plain_value,
    rational_value,
    rounded,
)
from ..algebra.roots import is_tall
from ..checker.errors import MalformedError, RejectedError
from ..curve.floors import Floors
from ..errors import CheckError, InputError
from ..model.document import game_document
from ..model.game import game_of, model_of
from ..model.limits import MAX_DIGITS
from ..model.rationals import decimal_text, whole_number
from .assembly import assemble, statements
from .certificate import coefficient_texts, read_punishment
from .checking import check_document
from .solution import Solution, unusual

MAX_AUDITED_FOR_POLYNOMIAL = 200
SMALL_AUDITED, SMALL_DEGREE = 12, 8  # up to here every number gets its minimal polynomial


def number_document(
    value: Algebraic, places: int, decide: bool = True, polynomial: bool = False
) -> dict[str, Any]:
    """One number. Unless told to `decide`, it is called rational only if that is already plain."""
    exact = rational_value(value) if decide or polynomial else plain_value(value)
    value = value if exact is None else Algebraic(0) + exact
    if exact is not None and max(abs(exact.numerator), exact.denominator) < mpz(10) ** 40:
        interval = [str(exact)] * 2
    else:
        finer = isolating_places(value, places) if polynomial and exact is None else places
        low = floor_of(value, mpz(10) ** finer)[0]
        interval = [decimal_text(end, finer) for end in (low, low + 1)]
    return {
        "decimal": decimal_text(rounded(value, mpz(10) ** places), places),
        "interval": interval,
        "rational": None if exact is None else str(exact),
        "minimal_polynomial": coefficient_texts(value.minimal_polynomial) if polynomial else None,
    }


def result_document(solution: Solution, digits: int, minimal_polynomial: bool) -> dict[str, Any]:
    places, x = whole_number(digits, "digits", 0, MAX_DIGITS), solution.punishment
    audited = len(unusual(solution.probabilities))
    wanted = minimal_polynomial or audited <= MAX_AUDITED_FOR_POLYNOMIAL
    degree = len(x.minimal_polynomial) - 1 if wanted or rational_value(x) is not None else None
    small = degree is not None and 1 < degree <= SMALL_DEGREE and audited <= SMALL_AUDITED
    small = small and not is_tall(x.minimal_polynomial)

    def state(value: Algebraic, key: str) -> dict[str, Any]:
        decide = degree == 1 or key not in ("probability", "idle")
        return number_document(
            value, places, decide, small or (key == "punishment" and bool(degree))
        )

    game = game_document(model_of(solution.game))
    document = {"format": checker.FORMAT, "game": game, **statements(solution, state)}
    try:
        checker.check_result(document)
    except (RejectedError, MalformedError) as error:
        raise CheckError(f"the result failed its own check: {error}") from None
    return document


def result_text(document: dict[str, Any]) -> str:
    """One line for each field, so that the top of a large file is still readable."""
    order = sorted(document, key=lambda key: key in ("game", "lemmas", "certificate"))
    return "{\n" + ",\n".join(f' "{key}": {json.dumps(document[key])}' for key in order) + "\n}\n"


def open_result(document: Any) -> Solution:
    """The solution in a parsed result, once the checker has accepted all of it."""
    try:
        model = check_document(document)
    except MalformedError as error:
        raise InputError(str(error)) from None
    except RejectedError as error:
        raise CheckError(str(error)) from None
    certificate, attacked = document["certificate"], document["attacked"]
    floors = Floors(model, certificate["ranking"])
    point = read_punishment(model, floors, certificate)
    index = None if attacked is None else model.names.index(attacked)
    return assemble(game_of(model), point, floors[certificate["floor"]], index, certificate)
