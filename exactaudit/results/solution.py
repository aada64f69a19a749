"""The solution of a game."""

import copy
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..model.game import Document
from ..pickles import Reduced, saved_as
from .by_name import ByName
from .document import result_text
from .strategy import Strategy
from .tables import data_frame, html_table

if TYPE_CHECKING:
    import pandas

__all__ = ["ByName", "Solution"]  # the pickles of release 1.0 look for both here


@dataclass(frozen=True, repr=False)
class Solution(Strategy):
    """The optimal commitment, accepted by the checker. Get one from `solve` or `recheck`."""

    __module__ = "exactaudit"

    @property
    def certificate(self) -> Document:
        """A copy of the proof of optimality, in the form of docs/certificates.md."""
        return copy.deepcopy(self._certificate)

    def to_json(self, *, digits: int = 12, minimal_polynomial: bool = False) -> str:
        """The text of a result file, itself checked.

        The punishment's minimal polynomial is included when at most 200 targets are audited,
        and beyond that if asked for.
        """
        return result_text(self, digits, minimal_polynomial)

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each target: its `probability` as a float, the `exact` one, and its `case`."""
        return data_frame(self)

    def _repr_html_(self) -> str:
        return html_table(self)

    def __reduce__(self) -> Reduced:
        fixed = dict(self._restriction)
        return saved_as("solution", self.game, self.attacked, fixed, self._certificate)

    def __repr__(self) -> str:
        parts = [
            f"punishment={self.punishment:.12g}",
            f"defender_utility={self.defender_utility:.12g}",
            f"attacked={self.attacked!r}",
        ]
        if self._restriction:
            parts.append(f"with {' and '.join(self.restriction)} fixed")
        return f"<Solution {', '.join(parts)}>"
