"""The claimed probabilities keep within every limit on auditing."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from .certificate import Certificate, Certificate2
from .errors import RejectedError, expect, require
from .floors import Floor
from .forms import Forms, remainder
from .game import ONE, ZERO
from .strategy import Strategy
from .values import Value
from .witness import check_witness
from .witness_reading import Form, Rota


class Usage(NamedTuple):
    """What a feasible strategy leaves over, and the values of any other forms."""

    idle: Value
    unspent: Value | None
    forms: Forms


def check_feasibility(certificate: Certificate, strategy: Strategy) -> Usage:
    """(6.6) With (6.2), this shows that the strategy is feasible."""
    game = strategy.game
    rotas: Sequence[Rota] = ()
    if isinstance(certificate, Certificate2):
        forms, rotas = Forms(strategy, certificate.amounts), certificate.rotas
        _check_binding(forms, certificate.binding)
    else:
        _check_membership(strategy)
        forms = Forms(strategy, ())
    idle = forms.value(_idle(strategy, rotas))
    if game.resources is not None:
        require(idle.compare(ZERO) >= 0, "feasibility", "idle", "too few resources")
    unspent = None
    if game.budget is not None:
        unspent = forms.value(Form(game.budget, [(t, -game.effort(t)) for t in strategy.p]))
        require(unspent.compare(ZERO) >= 0, "feasibility", "unspent", "the budget is too small")
    if game.auditors:
        check_witness(forms, rotas)
    return Usage(idle, unspent, forms)


def _check_membership(strategy: Strategy) -> None:
    """(6.4) In format 1, the members of a claimed integer floor use up the resources."""
    game, inequality = strategy.game, strategy.floor.inequality
    if inequality.limit != "resources":
        return
    for target in inequality.alpha:
        if strategy.sides[target] < 0 or strategy.point.is_pole(game.options[target].delta):
            cause = "it is a member of the claimed floor, but its p there is negative or 0 / 0"
            raise RejectedError("feasibility", game.label(target), cause)
    if outside := strategy.tight.keys() - inequality.alpha.keys():
        cause = "it needs audits, but the members of the claimed floor use up all the resources"
        raise RejectedError("feasibility", game.label(min(outside)), cause)


def _check_binding(forms: Forms, binding: Sequence[Floor]) -> None:
    """(7.6) Each of these inequalities holds with equality, which later forms may then use."""
    for position, floor in enumerate(binding):
        place, form = f"certificate.binding[{position}]", remainder(floor.inequality)
        is_shared = floor.inequality.limit in ("resources", "budget", "auditors")
        expect(is_shared, place, "only the resources, the budget or auditors can be a bottleneck")
        require(forms.value(form).compare(ZERO) == 0, "bottleneck", place, "it does not bind")
        forms.add_equation(form)


def _idle(strategy: Strategy, rotas: Sequence[Rota]) -> Form:
    """(7.4) The expected number of resources or auditors with nothing to do."""
    game = strategy.game
    if game.resources is not None:
        return Form(game.resources, [(target, -ONE) for target in strategy.p])
    busy = [(duty.amount, mpq(-len(duty.audits))) for rota in rotas for duty in rota]
    return Form(mpq(sum(auditor.copies for auditor in game.auditors)), amounts=busy)
