"""The solution of a game."""

import copy
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ...algebra.number import Algebraic
from ...model.game import Document
from ...output.answer import Answer
from ...output.blocks import Block
from ...output.layout import Layout
from ...pickles import Reduced, saved_as
from ...results.certificate import FORMAT_3
from ...results.document import result_text
from ...results.facts import facts_of, take_verdict
from ...results.strategy import ByName, Strategy

if TYPE_CHECKING:
    import pandas

    from ...output.prose import Named
    from ...output.sheets import Sheet

__all__ = ["ByName", "Solution"]  # the pickles of release 1.0 look for both here


@dataclass(frozen=True, repr=False)
class Solution(Strategy, Answer):
    """The optimal commitment, accepted by the checker. Get one from `solve` or `recheck`."""

    __module__ = "exactaudit"

    @property
    def certificate(self) -> Document:
        """A copy of the proof of optimality, in the form of docs/methods/certificates.md."""
        return copy.deepcopy(self._certificate)

    @property
    def established(self) -> tuple[str, ...]:
        """Which of "irrational", "minimal", "unique" and "unique_strategy" the checker shows too.

        See docs/methods/certificates-facts.md. One that is missing may still be true.
        """
        return tuple(fact.name for fact in facts_of(self))

    @cached_property
    def worth_of_punishment(self) -> Algebraic | None:
        """The defender's gain over the same game with x = 0. None if the response was fixed."""
        from .findings import worth_of_punishment

        return worth_of_punishment(self)

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        """A row for each target: its `probability`, the `exact` one, and its `case`."""
        from .report import solution_frame

        return solution_frame(self, exact)

    def _json(self, layout: Layout) -> str:
        take_verdict(self)  # a large game needs the memory
        return result_text(self, layout.places, layout.polynomials)

    def _report(self, layout: Layout) -> list[Block]:
        from .report import solution_report

        return solution_report(self, layout)

    def _named(self) -> "Named":
        from .named import named_in_solution

        return named_in_solution(self)

    def _sheet(self) -> "Sheet":
        from .report import solution_sheet

        return solution_sheet(self)

    def __reduce__(self) -> Reduced:
        fixed = dict(self._restriction)
        is_general = self._certificate["format"] == FORMAT_3
        choice = dict(self.responses) if is_general else self.attacked
        return saved_as("solution", self.game, choice, fixed, self._certificate)

    def __repr__(self) -> str:
        parts = [
            f"punishment={self.punishment:.12g}",
            f"defender_utility={self.defender_utility:.12g}",
        ]
        key = "attacked" if hasattr(self, "attacked") else "responses"
        parts.append(f"{key}={getattr(self, key)!r}")
        if self._restriction:
            parts.append(f"with {' and '.join(self.restriction)} fixed")
        return f"<Solution {', '.join(parts)}>"
