"""Which subproblems of one P_n have a feasible point.

Candidates do not settle this: a region with an open boundary can be feasible and hold none.
"""

from collections.abc import Iterator
from itertools import pairwise

from gmpy2 import mpq

from ..algebra.number import enclosure, number
from ..curve.points import Point
from .problems import Problem, end_programs
from .regions import Region, identity
from .roots import ROOTS


def feasible_regions(problem: Problem) -> list[Region]:
    """By falling i, which is the order in which a growing x meets them."""
    model, U = problem.model, problem.attacked.U
    first, last = end_programs(model)
    kinds = ["cap", "budget"] if model.k > 1 else ["budget"]
    if model.dummy_target:
        kinds.append("zero")
    # Along any feasible region the attacker gets between last.level and first.level.
    regions = (
        Region(problem, i, kind)
        for i in range(problem.n, 0, -1)
        if i == problem.n or U + problem.delta(i) >= last.level
        if i == 1 or U + problem.delta(i - 1) <= first.level
        for kind in kinds
    )
    return [region for region in regions if is_feasible(region)]


def is_feasible(region: Region) -> bool:
    if any(not candidate.broken for candidate in region.candidates):
        return True
    return any(not region.candidate(x, []).broken for x in _one_x_between_boundaries(region))


def _one_x_between_boundaries(region: Region) -> Iterator[mpq]:
    """No constraint changes its sign between two neighbouring roots."""
    limit = region.model.max_punishment
    roots = (root for each in region.boundaries for root in ROOTS(each.slack.top, None, limit))
    cuts = {identity(point): point for point in (mpq(0), *roots, limit)}
    for low, high in pairwise(sorted(cuts.values(), key=number)):
        yield _rational_between(low, high)


def _rational_between(low: Point, high: Point) -> mpq:
    bits = 72
    while True:
        _, start = enclosure(number(low), bits).ends()
        end, _ = enclosure(number(high), bits).ends()
        if start < end:
            return (start + end) / 2
        bits *= 2
