"""The bridge to the checker, which shares no classes with the rest of the package.

The checks here raise the checker's errors: `RejectedError`, `MalformedError`, and its subclass
`TooLargeError` for a size limit.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from gmpy2 import mpq

from ..checker.cases import Case
from ..checker.cells import Quotient
from ..checker.certificate import FORMAT_2, Certificate, Certificate1, Certificate2
from ..checker.comparison import check_same_game
from ..checker.errors import MalformedError, RejectedError, expect, require
from ..checker.game import Attacker, Auditor, Game, Option
from ..checker.play import FORMAT_3, FORMAT_4, Certificate3, GeneralRestriction
from ..checker.reading import Fields, fields, mapping
from ..checker.result import (
    KEYS,
    KEYS_2,
    KEYS_3,
    Accepted,
    AcceptedPlay,
    check_play,
    check_result,
    check_solution,
)
from ..checker.stated_numbers import check_interval
from ..checker.tree import Tree
from ..errors import CheckError, InputError
from ..model import attackers
from ..model.auditors import IndexedAuditor
from ..model.documents import Document
from ..model.model import RATES, Model
from ..model.options import attackers_of
from ..model.rationals import to_fraction
from ..model.targets import Payoffs

Verdict = Accepted | AcceptedPlay
Stakes = tuple[mpq, mpq, mpq, mpq]  # U, delta, B and delta_D
Tie = tuple[int | mpq, Stakes]  # with an index into the certificate's points, or a rational x


@contextmanager
def malformed_as_bad_input() -> Iterator[None]:
    try:
        yield
    except MalformedError as error:
        raise InputError(str(error)) from None


@contextmanager
def checking_a_file() -> Iterator[None]:
    """Within this, the checker's errors become those that users catch."""
    try:
        with malformed_as_bad_input():
            yield
    except RejectedError as error:
        raise CheckError(str(error)) from None


@contextmanager
def checking_our_own(what: str) -> Iterator[None]:
    """Within this, any error of the checker is a CheckError, since we wrote what it reads."""
    try:
        yield
    except (RejectedError, MalformedError) as error:
        raise CheckError(f"the {what} failed its own check: {error}") from None


def check_claims(model: Model, claims: dict[str, object]) -> tuple[Verdict, list[Tie]]:
    """Check a result without "format" and "game", whose numbers are brackets [low, high].

    It also returns the ties: the ends of steps at which an option's bound equals the claimed
    utility. They come as a list, since a set would confuse the point of index 1 with x = 1.
    """
    game, stated = checked_game(model), mapping(claims.get("certificate"), "certificate")
    certificate: Certificate
    if stated.get("format") in (FORMAT_3, FORMAT_4):
        fields(claims, "result", KEYS_3)
        return check_play(
            Certificate3(game, stated, stated["format"] == FORMAT_4), claims, check_interval
        ), []
    expect(not model.is_general, "certificate.format", "a general game needs format 3")
    if stated.get("format") == FORMAT_2:
        fields(claims, "result", KEYS_2)
        certificate = Certificate2(game, stated)
    else:
        fields(claims, "result", KEYS)
        expect(not model.is_office, "certificate.format", "an office needs format 2")
        certificate = Certificate1(game, stated)
    ties: list[Tie] = []
    accepted = check_solution(
        certificate, claims, check_interval, lambda point, option: ties.append((point.name, option))
    )
    return accepted, ties


def check_pruning(model: Model, cell: tuple[mpq, mpq], threshold: mpq, stated: Document) -> None:
    """Check a tree that has one more kind of leaf, `kept`, for a response that has been solved.

    It shows that each play in the cell that gives her more than the threshold is in the case of
    such a leaf, or has its image under a `mirror` there.
    """
    with checking_our_own("search"):
        certificate = Certificate3(checked_game(model), stated, is_format_4=True)
        limit = Quotient(certificate.punishment, [threshold], [mpq(1)])
        tree = Tree(certificate, limit, on_exact=lambda leaf: None)

        def kept(node: Fields, case: Case, place: str) -> None:
            is_response = case.goal is tree.goal and all(each.is_fixed() for each in case.choices)
            require(is_response, "cover", place, "only a whole response can have been solved")

        tree.rules["kept"] = kept, ""
        tree.check(GeneralRestriction(*cell, responses={}))


def check_document(document: object, meant: Model | None = None) -> Model:
    """Check a whole parsed result. Returns its game, which must be the one `meant`, if any."""
    game = check_result(document)
    if meant is not None:
        check_same_game(game, checked_game(meant))
    model = model_of_checked(game)
    if not model.attackers:
        return model
    # The checker has filled in each attacker's defaults. We read them again as the file has them,
    # so that what they leave out still follows the game if the user changes it.
    written = cast(Document, document)["game"]["attackers"]
    payoffs = dict(zip(model.names, model.payoffs, strict=True))
    model = model._replace(attackers=attackers.read_attackers(written, payoffs))
    check_same_game(game, checked_game(model))
    return model


def fingerprint(model: Model) -> str:
    return checked_game(model).fingerprint()


def checked_game(model: Model) -> Game:
    """The game in the checker's terms."""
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
        rates={key: model.rates(key) for key in RATES if model.rates(key)},
        attacks=model.attacks,
        listed_attackers=[
            Attacker(*each[:-1], {t: Option(*option.stakes) for t, option in each.options.items()})
            for each in (attackers_of(model) if model.attackers else ())
        ],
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
        fine_rates=tuple(game.rates.get("fine_rate", ())),
        revenues=tuple(game.rates.get("revenue", ())),
        audit_costs=tuple(game.rates.get("audit_cost", ())),
        attacks=game.attacks,
        attackers=tuple(_written_out(each, game) for each in game.listed_attackers),
    )


def _written_out(attacker: Attacker, game: Game) -> attackers.Attacker:
    name, weight, attacks, may_abstain, options = attacker
    targets = [
        attackers.OpenTarget(game.names[target], *map(to_fraction, option.payoffs()))
        for target, option in options.items()
    ]
    return attackers.Attacker(name, weight, attacks, may_abstain, targets)
