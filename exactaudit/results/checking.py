"""The engine's games and claims in the terms of the checker, which stands alone.

All that is checked here raises the checker's errors: `RejectedError`, `MalformedError`, and its
subclass `TooLargeError` for a size limit.
"""

from gmpy2 import mpq

from ..checker.certificate import FORMAT_2, Certificate, Certificate1, Certificate2
from ..checker.comparison import check_same_game
from ..checker.errors import expect
from ..checker.game import Auditor, Game
from ..checker.reading import fields, mapping
from ..checker.result import KEYS, KEYS_2, check_result, check_solution
from ..checker.stated_numbers import check_interval
from ..model.auditors import IndexedAuditor
from ..model.model import Model, require_plain
from ..model.targets import Payoffs

Stakes = tuple[mpq, mpq, mpq, mpq]  # U, delta, B and delta_D
Tie = tuple[int | mpq, Stakes]  # with an index into the certificate's points, or a rational x


def check_claims(model: Model, claims: dict[str, object]) -> list[Tie]:
    """Check a result without "format" and "game", whose numbers are brackets [low, high].

    Returns where, at the ends of steps, the bound of an option equals the claimed utility.
    They come as a list, since a set would take the point with index 1 for x = 1.
    """
    game, stated = checked_game(model), mapping(claims.get("certificate"), "certificate")
    certificate: Certificate
    if stated.get("format") == FORMAT_2:
        fields(claims, "result", KEYS_2)
        certificate = Certificate2(game, stated)
    else:
        fields(claims, "result", KEYS)
        expect(not model.is_office, "certificate.format", "an office needs format 2")
        certificate = Certificate1(game, stated)
    ties: list[Tie] = []
    check_solution(
        certificate, claims, check_interval, lambda point, option: ties.append((point.name, option))
    )
    return ties


def check_document(document: object, meant: Model | None = None) -> Model:
    """Check a whole parsed result. Returns its game, which must be the one `meant`, if any."""
    game = check_result(document)
    if meant is not None:
        check_same_game(game, checked_game(meant))
    return model_of_checked(game)


def fingerprint(model: Model) -> str:
    return checked_game(model).fingerprint()


def checked_game(model: Model) -> Game:
    """The game in the checker's terms."""
    require_plain(model, "the checker")
    return Game(
        names=model.names,
        defender_audited=[each.defender_audited for each in model.payoffs],
        defender_unaudited=[each.defender_unaudited for each in model.payoffs],
        attacker_audited=[each.attacker_audited for each in model.payoffs],
        attacker_unaudited=[each.attacker_unaudited for each in model.payoffs],
        cost=model.cost,
        dummy_target=model.dummy_target,
        resources=model.resources,
        max_punishment=model.max_punishment,
        auditors=[Auditor(*auditor) for auditor in model.auditors],
        budget=model.budget,
        efforts=model.efforts,
    )


def model_of_checked(game: Game) -> Model:
    """The checker reads only valid games, so nothing that it accepts is refused here."""
    return Model(
        names=tuple(game.names),
        payoffs=tuple(map(Payoffs._make, game.payoffs())),
        cost=tuple(game.cost),
        dummy_target=game.dummy_target,
        resources=game.resources,
        max_punishment=game.max_punishment,
        auditors=tuple(IndexedAuditor(*auditor) for auditor in game.auditors),
        budget=game.budget,
        efforts=tuple(game.efforts),
    )
