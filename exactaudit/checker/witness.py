"""The witness that the auditors can realise a coverage (6.7): its reading and its check."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, Protocol

from gmpy2 import mpq

from .errors import RejectedError, require, shown
from .game import ONE, ZERO, Game
from .points import Value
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


class Coverage(Protocol):
    """What the checks of the limits and of the witness need of a strategy, in any format."""

    @property
    def game(self) -> Game: ...

    @property
    def audited(self) -> Collection[int]:
        """The targets with p > 0."""

    def value(self, form: Form) -> Value: ...


def check_witness(coverage: Coverage, rotas: Sequence[Rota]) -> None:
    """(6.7) The rotas meet conditions (a) to (e), so the auditors can realise the coverage."""
    game = coverage.game
    for position, rota in enumerate(rotas):
        place = f"certificate.rotas[{position}]"
        for duty in rota:
            _check_duty(game, duty, place)
        _check_amounts(coverage, rota, place)
    _check_coverage(coverage, rotas)
    _check_joint_rotas(game, rotas)
    _check_loads(coverage, rotas)


def total(duties: Iterable[Duty]) -> Form:
    """The sum of the duties' amounts."""
    return Form(ZERO, amounts=[(duty.amount, ONE) for duty in duties])


def _check_duty(game: Game, duty: Duty, place: str) -> None:
    """(6.7 a) The audits of a duty can take place in one round, and share no target."""
    for audit in duty.audits:
        if not _is_allowed(game, audit):
            names = ", ".join(shown(game.names[target]) for target in audit.targets[:3])
            cause = f"{_label(game, audit.auditor)} has no schedule with all of {names}"
            raise RejectedError(
                "feasibility", place, cause + (", ..." if audit.targets[3:] else "")
            )
    if len(duty.audits) > 1:
        targets = [target for audit in duty.audits for target in audit.targets]
        require(len(set(targets)) == len(targets), "feasibility", place, "a target counts twice")
        for auditor, uses in Counter(audit.auditor for audit in duty.audits).items():
            if uses > game.auditors[auditor].copies:
                cause = f"{_label(game, auditor)} has more audits at once than her count"
                raise RejectedError("feasibility", place, cause)


def _is_allowed(game: Game, audit: Audit) -> bool:
    """(6.7 a) Whether the targets lie within one schedule of the auditor."""
    targets, schedules = set(audit.targets), game.auditors[audit.auditor].schedules
    return any(
        auditor == audit.auditor and targets.issubset(schedules[position])
        for auditor, position in game.holders.get(audit.targets[0], ())
    )


def _check_amounts(coverage: Coverage, rota: Rota, place: str) -> None:
    """(6.7 b) The amounts of a rota are the probabilities of events that exclude each other."""
    for duty in rota:
        sign = coverage.value(total([duty])).compare(ZERO)
        require(sign >= 0, "feasibility", place, "a duty has a negative amount")
    at_most_one = coverage.value(total(rota)).compare(ONE) <= 0
    require(at_most_one, "feasibility", place, "its amounts sum to more than 1")


def _check_coverage(coverage: Coverage, rotas: Sequence[Rota]) -> None:
    """(6.7 c) Each target stands in at most one rota, and its duties there sum to its p."""
    game = coverage.game
    rota_of: dict[int, int] = {}
    duties_of: dict[int, list[Duty]] = {target: [] for target in coverage.audited}
    for position, rota in enumerate(rotas):
        for duty in rota:
            for target in (target for audit in duty.audits for target in audit.targets):
                if rota_of.setdefault(target, position) != position:
                    raise RejectedError("feasibility", game.label(target), "it is in two rotas")
                duties_of.setdefault(target, []).append(duty)
    for target, duties in duties_of.items():
        excess = total(duties)._replace(probabilities=[(target, -ONE)])
        if coverage.value(excess).compare(ZERO) != 0:
            raise RejectedError("feasibility", game.label(target), "its duties do not sum to its p")


def _is_joint(rota: Rota) -> bool:
    return any(len(duty.audits) > 1 for duty in rota)


def _check_joint_rotas(game: Game, rotas: Sequence[Rota]) -> None:
    """(6.7 d) The auditors of a joint rota stand in no other."""
    staffs = [{audit.auditor for duty in rota for audit in duty.audits} for rota in rotas]
    rotas_served = Counter(auditor for staff in staffs for auditor in staff)
    for rota, staff in zip(rotas, staffs, strict=True):
        for auditor in staff if _is_joint(rota) else ():
            alone = rotas_served[auditor] == 1
            require(alone, "feasibility", _label(game, auditor), "she has a joint rota and another")


def _check_loads(coverage: Coverage, rotas: Sequence[Rota]) -> None:
    """(6.7 e) In the other rotas, each auditor's load is at most her count."""
    game = coverage.game
    duties_of: dict[int, list[Duty]] = {}
    for rota in rotas:
        for duty in () if _is_joint(rota) else rota:
            duties_of.setdefault(duty.audits[0].auditor, []).append(duty)
    for auditor, duties in duties_of.items():
        bearable = coverage.value(total(duties)).compare(mpq(game.auditors[auditor].copies)) <= 0
        require(bearable, "feasibility", _label(game, auditor), "her load exceeds her count")


def _label(game: Game, auditor: int) -> str:
    return f"auditor {shown(game.auditors[auditor].name)}"
