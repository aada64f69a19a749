"""The auditors can realise the claimed coverage (6.7)."""

from collections import Counter
from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from .errors import RejectedError, require, shown
from .forms import Forms
from .game import ONE, ZERO, Game
from .witness_reading import Audit, Duty, Form, Rota


def check_witness(forms: Forms, rotas: Sequence[Rota]) -> None:
    game = forms.strategy.game
    for position, rota in enumerate(rotas):
        place = f"certificate.rotas[{position}]"
        for duty in rota:
            _check_duty(game, duty, place)
        _check_amounts(forms, rota, place)
    _check_coverage(forms, rotas)
    _check_joint_rotas(game, rotas)
    _check_loads(forms, rotas)


def total(duties: Iterable[Duty]) -> Form:
    """The sum of their amounts."""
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


def _check_amounts(forms: Forms, rota: Rota, place: str) -> None:
    """(6.7 b) The amounts of a rota are the probabilities of events that exclude each other."""
    for duty in rota:
        sign = forms.value(total([duty])).compare(ZERO)
        require(sign >= 0, "feasibility", place, "a duty has a negative amount")
    at_most_one = forms.value(total(rota)).compare(ONE) <= 0
    require(at_most_one, "feasibility", place, "its amounts sum to more than 1")


def _check_coverage(forms: Forms, rotas: Sequence[Rota]) -> None:
    """(6.7 c) Each target stands in at most one rota, and its duties there sum to its p."""
    game = forms.strategy.game
    rota_of: dict[int, int] = {}
    duties_of: dict[int, list[Duty]] = {target: [] for target in forms.strategy.p}
    for position, rota in enumerate(rotas):
        for duty in rota:
            for target in (target for audit in duty.audits for target in audit.targets):
                if rota_of.setdefault(target, position) != position:
                    raise RejectedError("feasibility", game.label(target), "it is in two rotas")
                duties_of.setdefault(target, []).append(duty)
    for target, duties in duties_of.items():
        excess = total(duties)._replace(probabilities=[(target, -ONE)])
        if forms.value(excess).compare(ZERO) != 0:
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


def _check_loads(forms: Forms, rotas: Sequence[Rota]) -> None:
    """(6.7 e) In the other rotas, each auditor's load is at most her count."""
    game = forms.strategy.game
    duties_of: dict[int, list[Duty]] = {}
    for rota in rotas:
        for duty in () if _is_joint(rota) else rota:
            duties_of.setdefault(duty.audits[0].auditor, []).append(duty)
    for auditor, duties in duties_of.items():
        bearable = forms.value(total(duties)).compare(mpq(game.auditors[auditor].copies)) <= 0
        require(bearable, "feasibility", _label(game, auditor), "her load exceeds her count")


def _label(game: Game, auditor: int) -> str:
    return f"auditor {shown(game.auditors[auditor].name)}"
