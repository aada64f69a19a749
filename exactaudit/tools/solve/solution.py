"""The solution of a game, as users hold it."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ...algebra.number import Algebraic
from ...checker.facts import Fact
from ...engine.best import best_strategy
from ...model.documents import Document
from ...model.restriction import UNRESTRICTED, Restriction
from ...output.answer import Answer
from ...output.blocks import Block
from ...output.layout import Layout
from ...output.prose import Named
from ...output.sheets import Sheet
from ...pickles import Reduced, saved_as
from ...progress import Progress
from ...results.assembly import saved_strategy
from ...results.certificate import GENERAL_FORMATS
from ...results.document import result_text
from ...results.facts import facts_of
from ...results.strategy import Strategy
from ..game import Game, game_of, model_of, without_parameters
from .findings import worth_of_punishment
from .named import named_in_solution
from .report import solution_frame, solution_report, solution_sheet

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, repr=False, kw_only=True)
class Solution(Strategy, Answer):
    """The optimal commitment, accepted by the checker. Get one from `solve` or `recheck`."""

    __module__ = "exactaudit"

    game: Game = field(compare=False)  # that of the model, which is compared

    @property
    def certificate(self) -> Document:
        """A copy of the proof of optimality, in the form of docs/methods/certificates.md."""
        return copy.deepcopy(self._certificate)

    @cached_property
    def _facts(self) -> tuple[Fact, ...]:
        return facts_of(self)

    @property
    def established(self) -> tuple[str, ...]:
        """Which of "irrational", "minimal", "unique" and "unique_strategy" the checker shows too.

        See docs/methods/certificates-facts.md. One that is missing may still be true.
        """
        return tuple(fact.name for fact in self._facts)

    @cached_property
    def worth_of_punishment(self) -> Algebraic | None:
        """The defender's gain over the same game with x = 0. None if the response was fixed."""
        return worth_of_punishment(self)

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        """A row for each target: its `probability`, the `exact` one, and its `case`."""
        return solution_frame(self, exact)

    def _json(self, layout: Layout) -> str:
        return result_text(self, layout.places, layout.polynomials)

    def _report(self, layout: Layout) -> list[Block]:
        return solution_report(self, self._facts, self.worth_of_punishment, layout)

    def _named(self) -> Named:
        return named_in_solution(self, self.worth_of_punishment)

    def _sheet(self) -> Sheet:
        return solution_sheet(self)

    def __reduce__(self) -> Reduced:
        fixed = dict(self._restriction)
        is_general = self._certificate["format"] in GENERAL_FORMATS
        choice = dict(self.responses) if is_general else self.attacked
        return saved_as("solution", self.game, choice, fixed, self._certificate)

    def __repr__(self) -> str:
        parts = [
            f"punishment={self.punishment:.12g}",
            f"defender_utility={self.defender_utility:.12g}",
        ]
        key = "attacked" if self.model.has_one_attack else "responses"
        parts.append(f"{key}={getattr(self, key)!r}")
        if self._restriction:
            parts.append(f"with {' and '.join(self.restriction)} fixed")
        return f"<Solution {', '.join(parts)}>"


def solution_of(strategy: Strategy, game: Game | None = None) -> Solution:
    """`game` is the one whose model was solved, where the caller holds it."""
    parts = {each.name: getattr(strategy, each.name) for each in fields(Strategy)}
    return Solution(**parts, game=without_parameters(game) if game else game_of(strategy.model))


def best_solution(
    game: Game, restriction: Restriction = UNRESTRICTED, progress: Progress | None = None
) -> Solution:
    return solution_of(best_strategy(model_of(game), restriction, progress), game)


def saved_solution(
    game: Game, choice: Any, restriction: Mapping[str, Any], certificate: Document
) -> Solution:
    return solution_of(saved_strategy(model_of(game), choice, restriction, certificate), game)
