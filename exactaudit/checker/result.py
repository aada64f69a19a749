"""The whole check of a result."""

from typing import NamedTuple

from .certificate import Certificate, Certificate1, Certificate2
from .errors import MalformedError, require, shown
from .feasibility import check_feasibility
from .game import Game
from .game_reading import read_game
from .reading import Fields, fields, mapping
from .stated_numbers import NumberCheck, check_number, check_number_1
from .statements import check_office_statements, check_statements
from .steps import Decisions, TieListener, check_cover, check_no_fine
from .strategy import Restriction, Strategy, read_response, read_restriction

FORMAT = "exactaudit-result/1"
FORMAT_2 = "exactaudit-result/2"
KEYS = "attacked punishment defender_utility attacker_utility probabilities idle lemmas certificate"
KEYS_2 = f"{KEYS} restriction assignment bottlenecks unspent"


class Accepted(NamedTuple):
    """The strategy is the best of those in the game that meet the restriction."""

    game: Game
    restriction: Restriction
    strategy: Strategy


def check_result(document: object) -> Game:
    """Raises unless all that a parsed result states is true. Returns the game it is about."""
    return accept(document).game


def accept(document: object) -> Accepted:
    """(1.1), (2.5) Raises unless all that a parsed result states is true."""
    stated = mapping(document, "result").get("format")
    if stated == FORMAT:
        result = fields(document, "result", f"format game {KEYS}")
        game = read_game(result["game"], offices=False)
        return check_solution(Certificate1(game, result["certificate"]), result, check_number_1)
    if stated == FORMAT_2:
        result = fields(document, "result", f"format game {KEYS_2}")
        game = read_game(result["game"])
        return check_solution(Certificate2(game, result["certificate"]), result, check_number)
    known = f"this release reads {FORMAT!r} and {FORMAT_2!r}; a newer format needs an upgrade"
    raise MalformedError("format", f"is {shown(stated)}, and {known}")


def check_solution(
    certificate: Certificate,
    result: Fields,
    check: NumberCheck,
    on_tie: TieListener = lambda point, option: None,
) -> Accepted:
    """(9.4) Raises unless the strategy is optimal, and `check` accepts each stated number."""
    game = certificate.game
    restriction = read_restriction(game, result.get("restriction", {}))
    attacked = read_response(game, result["attacked"], "attacked")

    strategy = Strategy(certificate, restriction, attacked)
    usage = check_feasibility(certificate, strategy)

    shared = certificate.value_polynomial
    vanishes = shared is None or strategy.V.is_root_of(shared)  # (5.8) relies on this
    require(vanishes, "number", "certificate.value_polynomial", "the utility is no root of it")
    check_statements(strategy, usage, result, check)
    if isinstance(certificate, Certificate2):
        binding = [floor.inequality for floor in certificate.binding]
        check_office_statements(usage, certificate.rotas, binding, result, check)

    check_cover(certificate, restriction, Decisions(certificate, strategy, on_tie))
    check_no_fine(certificate, restriction, strategy.V)
    return Accepted(game, restriction, strategy)
