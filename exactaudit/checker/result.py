"""The whole check of a result."""

from typing import NamedTuple

from .certificate import Certificate, Certificate1, Certificate2
from .errors import MalformedError, require, shown
from .feasibility import Usage, check_feasibility
from .game import Game
from .game_reading import read_game, read_general_game
from .leaves import ExactLeaf
from .mirrors import Swap
from .play import (
    Certificate3,
    GeneralRestriction,
    Play,
    check_play_statements,
    read_all_responses,
    read_general_restriction,
)
from .points import Value
from .polynomials import Polynomial
from .reading import Fields, fields, mapping
from .stated_numbers import NumberCheck, check_number, check_number_1
from .statements import check_office_statements, check_statements
from .steps import Decisions, TieListener, check_cover, check_no_fine
from .strategy import Restriction, Strategy, read_response, read_restriction
from .tree import Tree

FORMAT = "exactaudit-result/1"
FORMAT_2 = "exactaudit-result/2"
FORMAT_3 = "exactaudit-result/3"
FORMAT_4 = "exactaudit-result/4"
KEYS = "attacked punishment defender_utility attacker_utility probabilities idle lemmas certificate"
KEYS_2 = f"{KEYS} restriction assignment bottlenecks unspent"
KEYS_3 = (
    "restriction responses punishment defender_utility attacker_utilities probabilities lemmas "
    "idle unspent assignment bottlenecks certificate"
)


class Accepted(NamedTuple):
    """An accepted result of format 1 or 2, with all that the check has computed."""

    game: Game
    restriction: Restriction
    strategy: Strategy
    result: Fields
    usage: Usage
    decisions: Decisions
    tied_without_fine: list[int]


class AcceptedPlay(NamedTuple):
    """An accepted result of format 3 or 4, with all that the check has computed."""

    game: Game
    restriction: GeneralRestriction
    play: Play
    result: Fields
    certificate: Certificate3
    leaves: list[ExactLeaf]  # those that reach V, or touch the claimed x
    swaps: list[Swap]  # those of the rule `mirror`


def check_result(document: object) -> Game:
    """Raises unless all that a parsed result states is true. Returns the game it is about."""
    return accept(document).game


def accept(document: object) -> Accepted | AcceptedPlay:
    """(1.1), (2.5), (G2.1) Raises unless all that a parsed result states is true."""
    stated = mapping(document, "result").get("format")
    if stated == FORMAT:
        result = fields(document, "result", f"format game {KEYS}")
        game = read_game(result["game"], offices=False)
        return check_solution(Certificate1(game, result["certificate"]), result, check_number_1)
    if stated == FORMAT_2:
        result = fields(document, "result", f"format game {KEYS_2}")
        game = read_game(result["game"])
        return check_solution(Certificate2(game, result["certificate"]), result, check_number)
    if stated in (FORMAT_3, FORMAT_4):
        result = fields(document, "result", f"format game {KEYS_3}")
        game = read_general_game(result["game"])
        certificate = Certificate3(game, result["certificate"], is_format_4=stated == FORMAT_4)
        return check_play(certificate, result, check_number)
    known = f"this release reads {FORMAT!r} to {FORMAT_4!r}; a newer format needs an upgrade"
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

    _check_value_polynomial(certificate.value_polynomial, strategy.V)
    check_statements(strategy, usage, result, check)
    if isinstance(certificate, Certificate2):
        binding = [floor.inequality for floor in certificate.binding]
        check_office_statements(usage, certificate.rotas, binding, result, check)

    decisions = Decisions(certificate, strategy, on_tie)
    check_cover(certificate, restriction, decisions)
    tied = check_no_fine(certificate, restriction, strategy.V)
    return Accepted(game, restriction, strategy, result, usage, decisions, tied)


def check_play(certificate: Certificate3, result: Fields, check: NumberCheck) -> AcceptedPlay:
    """(G5.7) Raises unless the play is optimal, and `check` accepts each stated number."""
    game = certificate.game
    restriction = read_general_restriction(game, result["restriction"])
    play = Play(certificate, restriction, read_all_responses(game, result["responses"]))
    _check_value_polynomial(certificate.value_polynomial, play.V)
    check_play_statements(certificate, play, result, check)

    leaves = []

    def keep(leaf: ExactLeaf) -> None:
        if leaf.ties or play.point in (leaf.case.cell.a, leaf.case.cell.b):
            leaves.append(leaf)

    tree = Tree(certificate, play.V, keep)
    tree.check(restriction)
    return AcceptedPlay(game, restriction, play, result, certificate, leaves, [*tree.is_symmetry])


def _check_value_polynomial(shared: Polynomial | None, V: Value) -> None:
    """`value_polynomial` must vanish at V, since (5.8) proves ties by it."""
    vanishes = shared is None or V.is_root_of(shared)
    require(vanishes, "number", "certificate.value_polynomial", "the utility is no root of it")
