"""The solution of a game."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from ..algebra.number import Algebraic
from ..model.game import Game

V = TypeVar("V")


class ByName(Mapping[str, V], Generic[V]):
    """A read-only value for each target, in input order. Most targets share the usual one."""

    def __init__(self, names: tuple[str, ...], special: dict[str, V], usual: V) -> None:
        self._names, self._special, self._usual = names, special, usual

    @cached_property
    def _known(self) -> frozenset[str]:
        return frozenset(self._names)

    def __getitem__(self, name: str) -> V:
        if name not in self._known:
            raise KeyError(name)
        return self._special.get(name, self._usual)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return repr(dict(self))


def unusual(values: Mapping[str, V]) -> dict[str, V]:
    """The entries that differ from the usual one, without a pass over all targets."""
    return dict(values._special) if isinstance(values, ByName) else dict(values)


@dataclass(frozen=True, repr=False)
class Solution:
    """The optimal commitment, accepted by the checker. Get one from `solve` or `recheck`."""

    game: Game
    punishment: Algebraic
    attacked: str | None
    defender_utility: Algebraic = field(compare=False)
    attacker_utility: Algebraic = field(compare=False)
    probabilities: Mapping[str, Algebraic] = field(compare=False)
    idle: Algebraic = field(compare=False)
    cases: Mapping[str, str] = field(compare=False)
    hypotheses: Mapping[str, bool] = field(compare=False)
    _certificate: dict[str, Any] = field(compare=False)

    @property
    def certificate(self) -> dict[str, Any]:
        """A copy of the proof of optimality, in the form of docs/certificates.md."""
        return copy.deepcopy(self._certificate)

    def to_json(self, *, digits: int = 12, minimal_polynomial: bool = False) -> str:
        """The text of a result file, itself checked.

        The punishment's minimal polynomial is included when at most 200 targets are audited,
        and beyond that if asked for.
        """
        from .document import result_document, result_text

        return result_text(result_document(self, digits, minimal_polynomial))

    def __repr__(self) -> str:
        numbers = (
            f"punishment={self.punishment:.12g}, defender_utility={self.defender_utility:.12g}"
        )
        return f"<Solution {numbers}, attacked={self.attacked!r}>"
