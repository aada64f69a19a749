"""Which subproblems of one P_n have a feasible point.

Candidates do not settle this: a region with an open boundary can be feasible and hold none.
"""

from collections.abc import Iterator
from itertools import pairwise

from gmpy2 import mpq

from ..algebra.isolation import rational_between
from ..algebra.number import number
from .problems import Problem
from .regions import Region, regions_in_range
from .roots import ROOTS, identity, may_vanish


def feasible_regions(problem: Problem) -> list[Region]:
    """By falling i, which is the order in which a growing x meets them."""
    return [region for region in regions_in_range(problem) if is_feasible(region)]


def is_feasible(region: Region) -> bool:
    if any(not candidate.broken for candidate in region.candidates_in_closure):
        return True
    return any(not region.candidate(x, []).broken for x in _one_x_between_boundaries(region))


def _one_x_between_boundaries(region: Region) -> Iterator[mpq]:
    """Within the window, no constraint changes its sign between two neighbouring roots."""
    window, limit = region.window, region.model.max_punishment
    slacks = [each.slack.top for each in region.boundaries if may_vanish(each.slack.top, *window)]
    roots = [root for slack in slacks for root in ROOTS(slack, None, limit)]
    cuts = {identity(point): point for point in (*window, *roots)}
    for low, high in pairwise(sorted(map(number, cuts.values()))):
        yield rational_between(low, high)
