"""Writing a strategy as a result file, which the checker must accept before anyone sees it."""

import json
from collections.abc import Callable, Iterator
from json.encoder import encode_basestring_ascii as quoted
from operator import itemgetter

from gmpy2 import mpq, mpz

from ..algebra.number import (
    Algebraic,
    floor_of,
    isolating_places,
    nearest_of_halves,
    number,
    rational_value,
    stored_rational,
)
from ..algebra.polynomials import Coefficients
from ..algebra.roots import has_large_height
from ..checker.result import FORMAT, check_result
from ..model.documents import Document, game_document
from ..model.limits import MAX_DIGITS
from ..model.rationals import decimal_text, whole_number
from .certificate import GENERAL_FORMATS, coefficient_texts
from .checking import checking_our_own
from .strategy import Strategy, unusual

MAX_AUDITED_FOR_POLYNOMIAL = 200
SHARES = ("probability", "idle", "unspent")  # the numbers that can be very many or very long
LONG_BITS = 8192  # format 2 does not write out a share that is a longer fraction
SHORT = 10**40  # a fraction with smaller terms is written as both ends of its interval
TARGETS_AT_ONCE = 10_000
SMALL_AUDITED, SMALL_DEGREE = 12, 8  # within both, every number gets its minimal polynomial


def number_document(
    value: Algebraic, places: int, decide: bool = True, polynomial: bool = False
) -> Document:
    """One number as in (7.1). Without `decide`, only a stored rational is called rational."""
    exact = rational_value(value) if decide or polynomial else stored_rational(value)
    value = value if exact is None else number(exact)
    document = _rounded_document(value, places)
    if exact is not None:
        document["rational"] = str(exact)
        if max(abs(exact.numerator), exact.denominator) < SHORT:
            document["interval"] = [str(exact)] * 2
    if polynomial:
        document["minimal_polynomial"] = coefficient_texts(value.minimal_polynomial)
        if exact is None:
            finer = isolating_places(value, places)
            document["interval"] = _rounded_document(value, finer)["interval"]
    return document


def _rounded_document(value: Algebraic, places: int) -> Document:
    halves, on_grid = floor_of(value, 2 * mpz(10) ** places)
    return {
        "decimal": decimal_text(nearest_of_halves(halves, on_grid), places),
        "interval": [decimal_text(end, places) for end in (halves // 2, halves // 2 + 1)],
        "rational": None,
        "minimal_polynomial": None,
    }


def is_long(value: Algebraic) -> bool:
    rational = stored_rational(value)
    return rational is not None and rational.denominator.bit_length() > LONG_BITS


def statements(strategy: Strategy, state: Callable[[Algebraic, str], object]) -> Document:
    """All that a result says beside its game. `state(number, key)` writes one number."""
    stated: dict[int, object] = {}  # equal targets share one p, as does a sole auditor's share

    def probability(p: Algebraic) -> object:
        if id(p) not in stated:
            stated[id(p)] = state(p, "probability")
        return stated[id(p)]

    fixed = dict(strategy._restriction)
    lemmas: Document = {"cases": dict(strategy.cases)}
    choice: Document
    if strategy._certificate["format"] in GENERAL_FORMATS:
        if "responses" in fixed:
            fixed["responses"] = {name: list(own) for name, own in fixed["responses"]}
        choice = {"responses": {name: list(own) for name, own in strategy.responses.items()}}
        theirs = {n: state(u, "attacker_utility") for n, u in strategy.attacker_utilities.items()}
        utilities: Document = {"attacker_utilities": theirs}
    else:
        choice = {"attacked": strategy.attacked}
        utilities = {"attacker_utility": state(strategy.attacker_utility, "attacker_utility")}
        lemmas = {"hypotheses": dict(strategy.hypotheses), **lemmas}
    document: Document = {
        **choice,
        "punishment": state(strategy.punishment, "punishment"),
        "defender_utility": state(strategy.defender_utility, "defender_utility"),
        **utilities,
        "idle": state(strategy.idle, "idle"),
        "probabilities": {n: probability(p) for n, p in unusual(strategy.probabilities).items()},
        "lemmas": lemmas,
        "certificate": strategy._certificate,
    }
    if _format_of(strategy) == FORMAT:
        return document
    return {
        "restriction": fixed,
        **document,
        "unspent": None if strategy.unspent is None else state(strategy.unspent, "unspent"),
        "bottlenecks": [
            {"limit": limit, "auditors": list(auditors), "targets": list(targets)}
            for limit, auditors, targets in strategy._bottlenecks or ()
        ],
        "assignment": {
            auditor: {name: probability(share) for name, share in own.items()}
            for auditor, own in strategy.assignment.items()
        },
    }


def _format_of(strategy: Strategy) -> str:
    """A result has the format of its certificate."""
    return str(strategy._certificate["format"]).replace("certificate", "result")


def result_document(strategy: Strategy, digits: int, minimal_polynomial: bool) -> Document:
    """A result as parsed JSON, which the checker has accepted."""
    return _checked_document(strategy, digits, minimal_polynomial, written=str)


def has_cheap_polynomial(strategy: Strategy) -> bool:
    """Whether so few targets are audited that the result states x's minimal polynomial unasked."""
    return len(unusual(strategy.probabilities)) <= MAX_AUDITED_FOR_POLYNOMIAL


def stated_polynomial(strategy: Strategy, is_asked_for: bool = False) -> Coefficients | None:
    """The minimal polynomial of x, if the result file has it."""
    x = strategy.punishment
    is_stated = is_asked_for or has_cheap_polynomial(strategy) or rational_value(x) is not None
    return x.minimal_polynomial if is_stated else None


def unchecked_result(
    strategy: Strategy, digits: int, minimal_polynomial: bool, written: Callable[[mpq], object]
) -> Document:
    """For a file that holds the result, and that the checker must then accept as a whole."""
    places, x = whole_number(digits, "digits", 0, MAX_DIGITS), strategy.punishment
    audited = len(unusual(strategy.probabilities))
    stated = stated_polynomial(strategy, minimal_polynomial)
    degree = None if stated is None else len(stated) - 1
    small = degree is not None and 1 < degree <= SMALL_DEGREE and audited <= SMALL_AUDITED
    small = small and not has_large_height(x.minimal_polynomial)

    def state(value: Algebraic, key: str) -> Document:
        if key in SHARES and _format_of(strategy) != FORMAT and is_long(value):
            return _rounded_document(value, places)
        decide = degree == 1 or key not in SHARES
        polynomial = small or (key == "punishment" and degree is not None)
        return number_document(value, places, decide, polynomial)

    return {
        "format": _format_of(strategy),
        "game": game_document(strategy.model, written),
        **statements(strategy, state),
    }


def _checked_document(
    strategy: Strategy, digits: int, minimal_polynomial: bool, written: Callable[[mpq], object]
) -> Document:
    document = unchecked_result(strategy, digits, minimal_polynomial, written)
    with checking_our_own("result"):
        check_result(document)
    return document


def result_text(strategy: Strategy, digits: int, minimal_polynomial: bool) -> str:
    """One line for each field, so that the top of a large file is still readable."""
    # The payoffs become text only as they are written. Otherwise a large game would be in memory
    # three times: as the model, as text, and as the checker reads that text.
    document = _checked_document(strategy, digits, minimal_polynomial, written=mpq)
    pieces: list[str] = []
    for key in sorted(document, key=lambda key: key in ("game", "lemmas", "certificate")):
        pieces.append(f'{"," if pieces else "{"}\n "{key}": ')
        value = document.pop(key)
        pieces += _game_pieces(value) if key == "game" else [json.dumps(value)]
    return "".join([*pieces, "\n}\n"])


def _game_pieces(game: Document) -> Iterator[str]:
    """The game's JSON in pieces. `json.dumps` gives the same, but converts mpq half as fast."""
    targets = game.pop("targets")
    _, *number_keys = targets[0]
    template = '{"name": %s' + "".join(f', "{key}": "%s"' for key in number_keys) + "}"
    numbers = itemgetter(*number_keys)
    for first in range(0, len(targets), TARGETS_AT_ONCE):
        yield ", " if first else '{"targets": ['
        block = targets[first : first + TARGETS_AT_ONCE]
        yield ", ".join([template % (quoted(each["name"]), *numbers(each)) for each in block])
    yield "], " + json.dumps(game)[1:]
