"""Every limit on auditing, as an inequality on the probabilities."""

from collections.abc import Iterator, Mapping
from itertools import repeat
from typing import Literal, NamedTuple

from gmpy2 import mpq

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
        return self.beta - sum(alpha * p[target] for target, alpha in self.terms() if target in p)
