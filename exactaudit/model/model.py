"""A validated game in gmpy2's numbers, which is how the engine reads it."""

from typing import NamedTuple

from gmpy2 import mpq

from .auditors import IndexedAuditor
from .payoffs import Payoffs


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
