"""Which targets of a solution to show, and what to say of each."""

import heapq
from typing import NamedTuple

from ...results.by_name import unusual
from ...results.solution import Solution

SMALL_GAME = 12  # targets
# Each case of Lemma 2, as what the target is to the attacker.
APPEAL = {"attacked": "his choice", "tight": "as good", "boundary": "as good", "slack": "worse"}


class Highlights(NamedTuple):
    shown: list[str]
    more_audited: int  # of the targets that are not shown
    unaudited: int


def highlighted_targets(solution: Solution, most: int) -> Highlights:
    """All targets of a small game; otherwise the attacked one and the most audited."""
    names = solution.game.names
    if len(names) <= max(most, SMALL_GAME):
        return Highlights(list(names), 0, 0)
    audited = {name: p for name, p in unusual(solution.probabilities).items() if p}
    largest = heapq.nlargest(most, audited, key=lambda name: float(audited[name]))  # only an order
    first = [] if solution.attacked is None else [solution.attacked]
    shown = list(dict.fromkeys(first + largest))[:most] or list(names[:most])
    more_audited = len(audited.keys() - set(shown))
    return Highlights(shown, more_audited, len(names) - len(shown) - more_audited)
