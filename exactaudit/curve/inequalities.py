"""Every limit on auditing, as an inequality on the probabilities.

There are three sorts. In every game p <= 1, and abstention cannot be audited. Auditors give a whole
family of inequalities, which the package `coverage` searches. The resources and the budget are
*shared limits*, each a single sum over all targets. The solvers and tools learn of those only
through `shared_limits`.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat
from typing import Literal, NamedTuple

from gmpy2 import mpq

from ..model.model import Model
from ..model.rationals import balanced_sum

# "certainty" is p <= 1, and "abstention" says that abstaining cannot be audited.
Limit = Literal["certainty", "abstention", "resources", "auditors", "budget"]
ONE = mpq(1)


class Inequality(NamedTuple):
    """sum(alpha * p) <= beta, which holds for every coverage that the defender can realise."""

    limit: Limit
    targets: tuple[int, ...]  # those with alpha > 0
    beta: mpq
    weights: tuple[mpq, ...] = ()  # alpha for each of the targets, or none if all are 1
    together: tuple[int, ...] = ()  # the auditors whose joint schedules give beta

    def terms(self) -> Iterator[tuple[int, mpq]]:
        """Each target with its alpha."""
        return zip(self.targets, self.weights or repeat(ONE), strict=False)

    def remainder(self, p: Mapping[int, mpq]) -> mpq:
        """beta - sum(alpha * p). A target left out has p = 0."""
        terms = [alpha * p[target] for target, alpha in self.terms() if target in p]
        return self.beta - balanced_sum(terms, mpq(0))


class SharedLimit(NamedTuple):
    """sum(alpha * p) <= beta over all targets, where no alpha is negative."""

    name: Limit
    beta: mpq
    weights: tuple[mpq, ...]  # alpha for each target of the game, or none if all are 1
    total: str  # what reports call the sum
    exceeded: str  # how they say that the sum is above beta
    used_up: str  # how they say that it equals beta

    def alpha(self, target: int) -> mpq:
        return self.weights[target] if self.weights else ONE

    def over(self, targets: Iterable[int]) -> Inequality:
        """Its inequality for these targets alone, less any whose alpha is 0."""
        if not self.weights:
            return Inequality(self.name, tuple(targets), self.beta)
        members = tuple(target for target in targets if self.weights[target])
        return Inequality(self.name, members, self.beta, tuple(map(self.alpha, members)))


def shared_limits(model: Model) -> dict[Limit, SharedLimit]:
    """The game's shared limits, by name. Where two give equal floors, the earlier one is named."""
    limits = []
    if model.resources is not None:
        limits.append(
            SharedLimit(
                "resources",
                model.resources,
                weights=(),
                total="sum of probabilities",
                exceeded="the probabilities add up to more than the resources",
                used_up="The resources are used up",
            )
        )
    if model.budget is not None:
        limits.append(
            SharedLimit(
                "budget",
                model.budget,
                weights=model.efforts,
                total="expected effort",
                exceeded="the expected effort is above the budget",
                used_up="The budget is used up",
            )
        )
    return {limit.name: limit for limit in limits}
