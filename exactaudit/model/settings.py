"""The settings of a game, and how they join its targets in a `Model`."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import InputError, shown
from .attackers import Attacker, attacker_position, check_attacks, read_attackers, read_attacks
from .auditors import auditor_position, read_auditors
from .limits import MAX_COST_DEGREE, MAX_RESOURCES
from .model import RATES, Model
from .payoffs import Payoffs
from .rationals import not_negative, to_rational, truth, whole_number
from .targets import Place, checked_targets, index_of, target_position

Rate = mpq | Mapping[str, mpq]  # for all targets, or by name


class Settings(NamedTuple):
    cost: tuple[mpq, ...]
    dummy_target: bool
    resources: mpq | None  # None if it is not stated
    max_punishment: mpq
    budget: mpq | None
    fine_rate: Rate
    revenue: Rate
    audit_cost: Rate
    attacks: int


SETTINGS: tuple[str, ...] = Settings._fields


def read_settings(
    cost: object = None,
    dummy_target: object = False,
    resources: object = None,
    max_punishment: object = 1,
    budget: object = None,
    fine_rate: object = 1,
    revenue: object = 0,
    audit_cost: object = 0,
    attacks: object = 1,
) -> Settings:
    return Settings(
        _read_cost(cost),
        truth(dummy_target, "dummy_target"),
        None if resources is None else mpq(whole_number(resources, "resources", 1, MAX_RESOURCES)),
        not_negative(max_punishment, "max_punishment"),
        None if budget is None else not_negative(budget, "budget"),
        _read_rate(fine_rate, "fine_rate", not_negative),
        _read_rate(revenue, "revenue", to_rational),
        _read_rate(audit_cost, "audit_cost", not_negative),
        read_attacks(attacks, "attacks"),
    )


def settings_of(model: Model) -> dict[str, object]:
    """What `read_settings` takes."""
    return {
        key: model.rate_setting(key) if key in RATES else getattr(model, key) for key in SETTINGS
    }


def _read_rate(value: object, key: str, read: Callable[[object, str], mpq]) -> Rate:
    if isinstance(value, list | tuple):
        raise InputError(f"{key}: must be one number, or numbers by the name of their target")
    if not isinstance(value, Mapping):
        return read(value, key)
    return {name: read(number, f"{key} of {shown(name)}") for name, number in value.items()}


def _for_each_target(rate: Rate, key: str, names: Sequence[str]) -> tuple[mpq, ...]:
    """None if all are at the default."""
    default = RATES[key]
    if not isinstance(rate, Mapping):
        return () if rate == default else (rate,) * len(names)
    indices, rates = {name: index for index, name in enumerate(names)}, [default] * len(names)
    for name, number in rate.items():
        rates[index_of(name, indices, key)] = number
    return tuple(rates) if any(number != default for number in rates) else ()


def _read_cost(cost: object) -> tuple[mpq, ...]:
    if cost is None:
        raise InputError("cost: the cost of punishment is missing; give it as --cost or cost=")
    listed = isinstance(cost, list | tuple) or getattr(cost, "ndim", 0) == 1
    terms = list(cost) if listed else [cost]  # type: ignore[call-overload]
    if not 1 <= len(terms) <= MAX_COST_DEGREE:
        raise InputError(f"cost: needs from 1 to the limit of {MAX_COST_DEGREE} coefficients")
    coefficients = [to_rational(term, "cost") for term in terms]
    while len(coefficients) > 1 and not coefficients[-1]:
        coefficients.pop()
    return tuple(coefficients)


def checked_model(
    names: Sequence[object],
    payoffs: Sequence[Payoffs],
    settings: Settings,
    *,
    efforts: Sequence[mpq] = (),
    auditors: object = None,
    attackers: object = None,
    target_place: Place = target_position,
    auditor_place: Place = auditor_position,
    attacker_place: Place = attacker_position,
) -> Model:
    """The one way from read input to a model. `efforts` come from `read_effort`."""
    own_names, own_payoffs = checked_targets(names, payoffs, target_place)
    resources = settings.resources
    if auditors is not None and resources is not None:
        cause = "cannot be given together with auditors, which take its place"
        raise InputError(f"resources: {cause}; give an auditor a count instead")
    if auditors is None and resources is None and settings.budget is None:
        resources = mpq(1)
    own_attackers: tuple[Attacker, ...] = ()
    if attackers is not None:
        by_name = dict(zip(own_names, own_payoffs, strict=True))
        own_attackers = read_attackers(attackers, by_name, attacker_place)
    check_attacks(
        own_attackers, settings.attacks, settings.dummy_target, len(own_names), attacker_place
    )
    return Model(
        own_names,
        own_payoffs,
        settings.cost,
        settings.dummy_target,
        resources,
        settings.max_punishment,
        () if auditors is None else read_auditors(auditors, own_names, auditor_place),
        settings.budget,
        tuple(efforts) if any(effort != 1 for effort in efforts) else (),
        _for_each_target(settings.fine_rate, "fine_rate", own_names),
        _for_each_target(settings.revenue, "revenue", own_names),
        _for_each_target(settings.audit_cost, "audit_cost", own_names),
        settings.attacks,
        own_attackers,
    )
