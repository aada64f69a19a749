"""All that a checked policy file states, as exact numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, cast

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...model.documents import Document
from ...model.options import attacker_names
from ...model.rationals import to_fraction
from ...model.responses import response_named
from ...results.assembly import open_result
from ...results.strategy import ByName
from ..game import Game, model_of
from ..play import AnyOutcome, outcome_of
from ..solve.solution import Solution, solution_of


class Entry(NamedTuple):
    """One assignment of auditors to targets, and how often it is played."""

    probability: Fraction
    audits: Mapping[str, tuple[str, ...]]


Entry.__module__ = "exactaudit"  # so that a pickle names no private module


@dataclass(frozen=True, repr=False, eq=False)
class PolicyStatements:
    game: Game
    _document: Document
    _optimum: Solution | None = None  # if it is at hand

    @property
    def digits(self) -> int:
        """The decimal places of the probabilities, and of the punishment unless it was fixed."""
        return int(self._document["digits"])

    @property
    def margin(self) -> Fraction:
        """The guarantee holds for any option that is within this much of the attacker's best."""
        return _fraction(self._document["margin"])

    @property
    def punishment(self) -> Fraction:
        return _fraction(self._document["punishment"])

    @cached_property
    def probabilities(self) -> Mapping[str, Fraction]:
        """For every target, in input order."""
        stated = self._document["probabilities"]
        audited = {name: _fraction(text) for name, text in stated.items() if mpq(text)}
        return ByName(self.game.names, audited, Fraction(0))

    @property
    def attacked(self) -> str | None:
        """The worst option for the defender within the margin. None is abstention."""
        return self._worst.attacked

    @property
    def responses(self) -> Mapping[str, tuple[str, ...]]:
        """For each attacker, the targets of his worst response for her within the margin."""
        return self._worst.responses

    @cached_property
    def _worst(self) -> AnyOutcome:
        model, stated = model_of(self.game), self._document
        if "responses" in stated:
            named = [stated["responses"][attacker] for attacker in attacker_names(model)]
        else:
            named = [[] if stated["attacked"] is None else [stated["attacked"]]]
        return outcome_of(model, response_named(model, named), mpq(self.guaranteed))

    @property
    def guaranteed(self) -> Fraction:
        """What the defender gets from those responses."""
        return _fraction(self._document["guaranteed"])

    @property
    def attacker_margin(self) -> Fraction | None:
        """What he must give up to leave her less than is guaranteed. None if no option does."""
        stated = self._document["attacker_margin"]
        return None if stated is None else _fraction(stated)

    @cached_property
    def optimum(self) -> Solution:
        """The exact optimum; at the policy's punishment, if that was fixed."""
        if self._optimum is not None:
            return self._optimum
        result = {**self._document["optimum"], "game": self._document["game"]}
        return solution_of(open_result(result))

    @cached_property
    def loss(self) -> Algebraic:
        """The optimum's utility minus the guaranteed one."""
        return self.optimum.defender_utility - self.guaranteed

    @cached_property
    def lottery(self) -> tuple[Entry, ...]:
        """Assignments whose marginals are exactly the probabilities."""
        return tuple(map(_entry, self._document["lottery"]))

    @property
    def complete(self) -> bool:
        """Whether the search ruled out every other strategy. The checker does not repeat that."""
        return bool(self._document["search"]["complete"])

    @property
    def obstacle(self) -> str | None:
        """Why no number of places approaches the optimum, if none does. This too is unchecked.

        It is not decided for a general game, and is then None.
        """
        return cast(str | None, self._document["search"]["obstacle"])


def _entry(stated: Document) -> Entry:
    audits = {auditor: tuple(targets) for auditor, targets in stated["audits"].items()}
    return Entry(_fraction(stated["probability"]), ByName(tuple(audits), audits, ()))


def _fraction(text: str) -> Fraction:
    return to_fraction(mpq(text))
