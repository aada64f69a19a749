"""The settings of a game, and how they join its targets in a `Model`."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import InputError, shown
from .auditors import auditor_position, read_auditors
from .limits import MAX_COST_DEGREE, MAX_RESOURCES
from .model import Model
from .payoffs import Payoffs
from .rationals import to_rational, whole_number
from .targets import Place, checked_targets, target_position


class Settings(NamedTuple):
    cost: tuple[mpq, ...]
    dummy_target: bool
    resources: mpq | None  # None if it is not stated
    max_punishment: mpq
    budget: mpq | None


SETTINGS: tuple[str, ...] = Settings._fields


def read_settings(
    cost: object = None,
    dummy_target: object = False,
    resources: object = None,
    max_punishment: object = 1,
    budget: object = None,
) -> Settings:
    coefficients = _read_cost(cost)
    if type(dummy_target).__name__ not in ("bool", "bool_"):
        raise InputError(f"dummy_target: must be true or false, not {shown(dummy_target)}")
    return Settings(
        coefficients,
        bool(dummy_target),
        None if resources is None else mpq(whole_number(resources, "resources", 1, MAX_RESOURCES)),
        _not_negative(max_punishment, "max_punishment"),
        None if budget is None else _not_negative(budget, "budget"),
    )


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


def _not_negative(value: object, place: str) -> mpq:
    number = to_rational(value, place)
    if number < 0:
        raise InputError(f"{place}: must not be negative")
    return number


def checked_model(
    names: Sequence[object],
    payoffs: Sequence[Payoffs],
    settings: Settings,
    *,
    efforts: Sequence[mpq] = (),
    auditors: object = None,
    target_place: Place = target_position,
    auditor_place: Place = auditor_position,
) -> Model:
    """The one way from read input to a model. `efforts` come from `read_effort`."""
    own_names, own_payoffs = checked_targets(names, payoffs, target_place)
    resources = settings.resources
    if auditors is not None and resources is not None:
        cause = "cannot be given together with auditors, which take its place"
        raise InputError(f"resources: {cause}; give an auditor a count instead")
    if auditors is None and resources is None and settings.budget is None:
        resources = mpq(1)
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
    )
