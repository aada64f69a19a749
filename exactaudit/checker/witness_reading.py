"""Reading the witness that auditors can realise a coverage (6.7)."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from .game import Game
from .reading import distinct_indices, index, rational, records, sequence, two

Terms = Sequence[tuple[int, mpq]]  # indices with their coefficients


class Form(NamedTuple):
    """(6.8) A constant, plus multiples of the targets' p, plus multiples of amounts."""

    constant: mpq
    probabilities: Terms = ()
    amounts: Terms = ()


class Audit(NamedTuple):
    auditor: int
    targets: list[int]


class Duty(NamedTuple):
    """These audits take place together, with this amount as their probability."""

    amount: int
    audits: list[Audit]


Rota = list[Duty]  # at most one of its duties takes place in a round


def read_amounts(game: Game, value: object) -> list[Form]:
    amounts: list[Form] = []
    for item in records(value, "certificate.amounts", "constant probabilities amounts"):
        place = f"certificate.amounts[{len(amounts)}]"
        probabilities = _terms(item["probabilities"], place, len(game.names))
        earlier = _terms(item["amounts"], place, len(amounts))
        amounts.append(Form(rational(item["constant"], place), probabilities, earlier))
    return amounts


def _terms(value: object, place: str, size: int) -> Terms:
    pairs = [two(item, place) for item in sequence(value, place)]
    return [(index(which, place, size), rational(times, place)) for which, times in pairs]


def read_rotas(game: Game, value: object, amounts: int) -> list[Rota]:
    rotas = enumerate(sequence(value, "certificate.rotas"))
    return [_rota(game, rota, f"certificate.rotas[{i}]", amounts) for i, rota in rotas]


def _rota(game: Game, value: object, place: str, amounts: int) -> Rota:
    rota = []
    for duty in records(value, place, "amount audits"):
        audits = [_audit(game, audit, place) for audit in sequence(duty["audits"], place, 1)]
        rota.append(Duty(index(duty["amount"], f"{place}, amount", amounts), audits))
    return rota


def _audit(game: Game, value: object, place: str) -> Audit:
    auditor, targets = two(value, place)
    return Audit(
        index(auditor, f"{place}, auditor", len(game.auditors)),
        distinct_indices(targets, f"{place}, targets", len(game.names), least=1),
    )
