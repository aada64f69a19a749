"""All that a result states about the defender's commitment."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.number import Algebraic
from ..model.game import Document, Game
from ..model.rationals import to_fraction
from ..pickles import Reduced, saved_as
from .by_name import ByName, unusual


class Bottleneck(NamedTuple):
    """A limit that is used up, and the targets whose audits use it up."""

    limit: str  # "resources", "auditors" or "budget"
    auditors: tuple[str, ...]  # for "auditors": those who may audit these targets; perhaps nobody
    targets: tuple[str, ...]

    def __reduce__(self) -> Reduced:
        return saved_as("bottleneck", *self)


@dataclass(frozen=True, repr=False)
class Strategy:
    game: Game
    punishment: Algebraic
    attacked: str | None
    defender_utility: Algebraic = field(compare=False)
    attacker_utility: Algebraic = field(compare=False)
    probabilities: Mapping[str, Algebraic] = field(compare=False)
    idle: Algebraic = field(compare=False)
    cases: Mapping[str, str] = field(compare=False)
    hypotheses: Mapping[str, bool] = field(compare=False)
    _certificate: Document = field(compare=False)
    # Format 1 states none of these, and the pickles of release 1.0 hold none.
    unspent: Algebraic | None = field(default=None, compare=False)
    _restriction: tuple[tuple[str, str | None], ...] = ()
    _assignment: Mapping[str, Mapping[str, Algebraic]] | None = field(default=None, compare=False)
    _bottlenecks: tuple[Bottleneck, ...] | None = field(default=None, compare=False)

    @property
    def restriction(self) -> dict[str, Fraction | str | None]:
        """What was fixed beforehand: "punishment", "attacked", or for a global optimum nothing."""
        fixed: dict[str, Fraction | str | None] = dict(self._restriction)
        if isinstance(x := fixed.get("punishment"), str):
            fixed["punishment"] = to_fraction(mpq(x))
        return fixed

    @property
    def assignment(self) -> Mapping[str, Mapping[str, Algebraic]]:
        """For each auditor with work, the probability that she audits each of her targets.

        Other assignments may give the same probabilities. It is empty in a game without auditors.
        """
        return self._assignment or ByName((), {}, {})

    @property
    def bottlenecks(self) -> tuple[Bottleneck, ...]:
        """The resources, groups of auditors and budget that are used up."""
        if self._bottlenecks is not None:
            return self._bottlenecks
        audited = tuple(unusual(self.probabilities))
        return () if self.idle else (Bottleneck("resources", (), audited),)
