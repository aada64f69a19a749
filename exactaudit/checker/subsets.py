"""The best of an attacker's responses under one side condition, with no list of them (G7.3).

This is a knapsack problem with a fixed number of items, and branch and bound solves it.
"""

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from . import limits
from .game import ZERO


def best_subset(
    values: Sequence[mpq],
    weights: Sequence[mpq],
    sizes: range,
    fits: Callable[[mpq], bool],
    work: limits.Tally,
) -> list[int] | None:
    """The indices with the greatest sum of values, among the sets whose sum of weights fits.

    A set must have one of the `sizes`. If a sum fits, then so must every smaller one.
    """
    order = sorted(range(len(values)), key=values.__getitem__, reverse=True)
    values, weights = [values[i] for i in order], [weights[i] for i in order]
    work.add(limits.SIZE_OF_A_STEP * sum(size * (len(order) - size + 1) for size in sizes))
    best: tuple[mpq, tuple[int, ...]] | None = None
    for size in sizes:
        lightest = _lightest_completions(weights, size)
        # A case has taken some of the first items and skipped the others. Its bound is the value
        # of the set that goes on to take all the next ones.
        waiting: list[tuple[tuple[int, ...], int, mpq, mpq]] = []
        waiting.append(((), 0, ZERO, sum(values[:size], ZERO)))
        while waiting:
            taken, skipped, weight, bound = waiting.pop()
            if (best and bound <= best[0]) or not fits(weight + lightest[len(taken)][skipped]):
                continue
            if len(taken) == size:
                best = bound, taken
                continue
            work.add(limits.SIZE_OF_A_STEP)
            item = len(taken) + skipped
            if skipped + size < len(order):
                lower = bound - values[item] + values[skipped + size]
                waiting.append((taken, skipped + 1, weight, lower))
            waiting.append(((*taken, item), skipped, weight + weights[item], bound))
    return None if best is None else [order[item] for item in best[1]]


def _lightest_completions(weights: Sequence[mpq], size: int) -> list[list[mpq]]:
    """The least weight that fills a set up, by how many items it has taken and has skipped."""
    rows = [[ZERO] * (len(weights) - size + 1)]
    for taken in reversed(range(size)):
        row = [weights[taken + skipped] + rest for skipped, rest in enumerate(rows[-1])]
        for skipped in reversed(range(len(row) - 1)):
            row[skipped] = min(row[skipped], row[skipped + 1])
        rows.append(row)
    return rows[::-1]
