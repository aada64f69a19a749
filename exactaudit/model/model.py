"""A validated game in gmpy2's numbers, which is how the engine reads it."""

from typing import NamedTuple

from gmpy2 import mpq

from ..errors import InputError
from .attackers import Attacker
from .auditors import IndexedAuditor
from .payoffs import Payoffs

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
    fine_rates: tuple[mpq, ...] = ()  # likewise
    revenues: tuple[mpq, ...] = ()  # none if all are 0
    audit_costs: tuple[mpq, ...] = ()  # likewise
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
    def is_office(self) -> bool:
        """Whether audits are limited by more than k interchangeable resources."""
        return bool(self.auditors) or self.budget is not None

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


def require_plain(model: Model, what: str) -> None:
    """Refuse a general game where only the one attacker and the one fine are known."""
    if model.is_general:
        raise InputError(
            f"{what} is for one attacker with one attack, a fine that is the same everywhere and "
            f"brings nothing in, and audits that cost nothing; this game sets "
            f"{' and '.join(model.general_settings)}"
        )
