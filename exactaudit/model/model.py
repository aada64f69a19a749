"""A validated game in gmpy2's numbers, which is how the engine reads it, and its settings."""

from collections.abc import Callable, Container, Mapping, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import InputError, did_you_mean, shown
from .attackers import Attacker, attacker_position, check_attacks, read_attackers, read_attacks
from .auditors import IndexedAuditor, auditor_position, read_auditors
from .limits import MAX_COST_DEGREE, MAX_RESOURCES
from .rationals import not_negative, to_rational, truth, whole_number
from .targets import (
    Payoffs,
    Place,
    as_spelt_among,
    checked_names,
    checked_targets,
    composed,
    index_of,
    target_position,
)

# The settings that may differ by target, with their defaults.
RATES = {"fine_rate": mpq(1), "revenue": mpq(0), "audit_cost": mpq(0)}


class Model(NamedTuple):
    """Targets are known by their index. At most one of `resources` and `auditors` is set."""

    names: tuple[str, ...]
    payoffs: tuple[Payoffs, ...]
    cost: tuple[mpq, ...]  # c1, c2, ...; only a cost of zero ends in 0
    dummy_target: bool
    resources: mpq | None  # None with auditors, or where only a budget limits the audits
    max_punishment: mpq
    auditors: tuple[IndexedAuditor, ...] = ()
    budget: mpq | None = None
    efforts: tuple[mpq, ...] = ()  # one for each target, or none if all are 1
    fine_rates: tuple[mpq, ...] = ()  # one for each target, or none if all are 1
    revenues: tuple[mpq, ...] = ()  # one for each target, or none if all are 0
    audit_costs: tuple[mpq, ...] = ()  # one for each target, or none if all are 0
    attacks: int = 1
    attackers: tuple[Attacker, ...] = ()  # as written; `attackers_of` fills in what they leave out

    @property
    def general_settings(self) -> list[str]:
        """The settings that make this a general game. One at its default does not."""
        stated = {key: bool(self.rates(key)) for key in RATES}
        stated |= {"attacks": self.attacks != 1, "attackers": bool(self.attackers)}
        return [key for key in stated if stated[key]]

    @property
    def is_general(self) -> bool:
        return bool(self.general_settings)

    @property
    def has_one_attack(self) -> bool:
        """Whether there is one attacker, who attacks one target."""
        attacks = [attacker.attacks or self.attacks for attacker in self.attackers]
        return (attacks or [self.attacks]) == [1]

    @property
    def is_office(self) -> bool:
        """Whether audits are limited by more than k interchangeable resources."""
        return bool(self.auditors) or self.budget is not None

    @property
    def is_plain(self) -> bool:
        """Whether this is neither an office nor general. Plain games and offices are *basic*."""
        return not (self.is_office or self.is_general)

    @property
    def k(self) -> mpq:
        """A bound on the sum of all p: the resources, or else the number of targets."""
        return mpq(len(self.names)) if self.resources is None else self.resources

    def effort(self, target: int) -> mpq:
        return self.efforts[target] if self.efforts else mpq(1)

    def fine_rate(self, target: int) -> mpq:
        return self.fine_rates[target] if self.fine_rates else RATES["fine_rate"]

    def revenue(self, target: int) -> mpq:
        return self.revenues[target] if self.revenues else RATES["revenue"]

    def audit_cost(self, target: int) -> mpq:
        return self.audit_costs[target] if self.audit_costs else RATES["audit_cost"]

    def rates(self, key: str) -> tuple[mpq, ...]:
        """One of `RATES` for each target, or none if all are at the default."""
        rates: tuple[mpq, ...] = getattr(self, f"{key}s")
        return rates

    def rate_setting(self, key: str) -> mpq | dict[str, mpq]:
        """One of `RATES` as one number, or else by name where it is not the default."""
        rates = self.rates(key) or (RATES[key],)
        if len(set(rates)) == 1:
            return rates[0]
        return {name: n for name, n in zip(self.names, rates, strict=True) if n != RATES[key]}

    def unauditable(self) -> list[int]:
        """The targets that no auditor may audit, or that a budget of zero cannot pay for."""
        if not self.auditors and self.budget != 0:
            return []
        allowed = {t for auditor in self.auditors for tasks in auditor.schedules for t in tasks}
        return [
            target
            for target in range(len(self.names))
            if (self.auditors and target not in allowed)
            or (self.budget == 0 and self.effort(target) > 0)
        ]


def require_basic(model: Model, what: str) -> None:
    """Raise InputError if the game is general. `what` names the feature that needs a basic one."""
    if model.is_general:
        raise InputError(
            f"{what} is for one attacker with one attack, a fine that is the same everywhere and "
            f"brings nothing in, and audits that cost nothing; this game sets "
            f"{' and '.join(model.general_settings)}"
        )


def check_unicode_forms(model: Model, lists: Container[str]) -> None:
    """Names that differ only in their Unicode form are one name, which no list may have twice."""
    for key, names, place in (
        ("targets", model.names, target_position),
        ("auditors", [each.name for each in model.auditors], auditor_position),
        ("attackers", [each.name for each in model.attackers], attacker_position),
    ):
        if key in lists and not all(map(str.isascii, names)):
            checked_names(list(map(composed, names)), place)


def target_index(model: Model, name: object, place: str) -> int:
    if isinstance(name, str) and (own := as_spelt_among(name, model.names)) in model.names:
        return model.names.index(own)
    hint = did_you_mean(name, model.names)
    raise InputError(f"{place}: {shown(name)} is no target of the game{hint}")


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
    """The model's settings, as the keyword arguments of `read_settings`."""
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
    """The rate of each target, or an empty tuple if all are at the default."""
    default = RATES[key]
    if not isinstance(rate, Mapping):
        return () if rate == default else (rate,) * len(names)
    indices, rates = {name: index for index, name in enumerate(names)}, [default] * len(names)
    if len({index_of(name, indices, key) for name in rate}) < len(rate):
        raise InputError(f"{key}: a target stands twice, in two Unicode forms")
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
    """Validate the parts of a game and build its model. No effort may be negative."""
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
