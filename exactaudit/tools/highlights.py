"""Which targets a report shows when it cannot show all."""

import heapq
from collections.abc import Mapping, Sequence
from typing import NamedTuple, SupportsFloat

from ..output.layout import MOST_ROWS, left_out
from ..results.strategy import unusual


class Highlights(NamedTuple):
    shown: list[str]
    more_audited: int  # of the targets that are not shown
    unaudited: int

    @property
    def note(self) -> str:
        return left_out({"more audited": self.more_audited, "unaudited": self.unaudited})

    def rows_of(self, names: Sequence[str]) -> list[int]:
        return [row for row, name in enumerate(self.shown) if name in names]


def highlighted_targets(
    probabilities: Mapping[str, SupportsFloat], attacked: Sequence[str], most: int | None
) -> Highlights:
    """All targets of a small game; otherwise the attacked ones and the most audited."""
    if most is None or len(probabilities) <= max(most, MOST_ROWS):
        return Highlights(list(probabilities), 0, 0)
    audited = {name: p for name, p in unusual(probabilities).items() if p}
    largest = heapq.nlargest(most, audited, key=lambda name: float(audited[name]))  # only an order
    shown = list(dict.fromkeys([*attacked, *largest]))[:most] or list(probabilities)[:most]
    more_audited = len(audited.keys() - set(shown))
    return Highlights(shown, more_audited, len(probabilities) - len(shown) - more_audited)
