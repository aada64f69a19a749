"""The arcs of one response, and those of the value curve: the best over all responses."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import enclosure
from ...algebra.points import compare_points
from ...algebra.polynomials import RationalFunction, integers
from ...curve.arcs import Arc, Stretch
from ...curve.partition import Neighbourhood, partition
from ...memory import without_collection
from ...model.model import Model
from ...model.options import Response, cost_at
from ...model.restriction import UNRESTRICTED, Restriction
from ...progress import Progress, checked_progress
from ...results.checking import check_pruning
from .certificate import pruning_of
from .falling import shortened
from .germs import rational_at
from .optimum import OptimalArcs, programs_within_limits
from .pieces import Piece, joined, pieces_of
from .programs import Case, Program, Programs
from .search import Search
from .simplex import ZERO
from .symmetry import Symmetry

CELLS = 8  # the value curve is found on each of so many cells by itself


def response_pieces(model: Model, response: Response) -> list[Piece]:
    """Points and open intervals in turn, from 0 to the greatest punishment, each with its proof."""
    restriction = Restriction(responses=tuple(enumerate(response)))
    program = Program(*programs_within_limits(model, restriction))
    return pieces_of(program, mpq(0), model.max_punishment)


def response_arcs(model: Model, response: Response) -> list[Arc]:
    """The best that she can get with this response, from left to right, where it is possible."""
    return joined([piece.arc for piece in response_pieces(model, response) if piece.arc])


class ValueCurve(NamedTuple):
    """The `contenders` hold every play that reaches the curve, or its image under `symmetry`."""

    arcs: list[Arc]
    contenders: list[Arc]
    symmetry: Symmetry

    def ties(self, arc: Arc) -> Iterator[Stretch]:
        """Each stretch of an arc of the curve on which a response is as good. They may overlap."""
        tied: dict[Response, list[Arc]] = {}
        for own in self.contenders:
            start = own.start if compare_points(own.start, arc.start) > 0 else arc.start
            end = own.end if compare_points(own.end, arc.end) < 0 else arc.end
            if compare_points(start, end) < 0 and (own.utility - arc.utility).top.is_zero():
                tied.setdefault(own.response, []).append(replace(own, start=start, end=end))
        for parts in tied.values():
            for image in OptimalArcs(parts[:1], self.symmetry):
                yield from (Stretch(image.response, part.start, part.end) for part in parts)


def value_curve(model: Model, progress: Progress | None = None) -> ValueCurve:
    """Where responses tie along a stretch, its arc has the first of them."""
    programs, case = programs_within_limits(model, UNRESTRICTED)
    report, arcs, contenders = checked_progress(progress), [], []
    cells = CELLS if model.max_punishment else 1
    ends = [model.max_punishment * index / cells for index in range(cells + 1)]
    # The cost of the punishment is the same for all responses. So on each cell it may be replaced
    # by the linear one that makes both ends equally high, where one level prunes the best.
    free = programs.with_linear_cost(ZERO)
    values = {x: Search(free, case, (x, x), report).threshold or ZERO for x in ends}
    x = RationalFunction.variable(integers)
    for part, (low, high) in enumerate(pairwise(ends), 1):
        report(f"tracing the value curve: part {part} of {cells}")
        rise = values[high] - values[low]
        slope = shortened(rise / (high - low)) if rise else ZERO
        level = min(values[end] - slope * end for end in (low, high))
        step = abs(rise) / 32 or (abs(level) + 1) / 1024
        highest, found = _highest_on(
            programs.with_linear_cost(slope), case, (low, high), level, step, report
        )
        change = x * slope - cost_at(model, x)
        arcs += [replace(arc, utility=(arc.utility + change).reduced()) for arc in highest]
        contenders += [replace(arc, utility=arc.utility + change) for arc in found]
    return ValueCurve(joined(arcs), contenders, Symmetry(programs, case))


def _highest_on(
    programs: Programs,
    case: Case,
    cell: tuple[mpq, mpq],
    level: mpq,
    step: mpq,
    progress: Progress,
) -> tuple[list[Arc], list[Arc]]:
    """Guess a level that the curve stays above, find all that reaches it, and test the guess.

    Returns the arcs of the curve, and all that were found.
    """
    level -= step
    while True:
        search = Search(programs, case, cell, progress, level)
        found = search.arcs()
        arcs = _upper_envelope(found, *cell)
        if arcs is None:
            level, step = level - step, 4 * step
            continue
        least = min(arc.utility_at(end) for arc in arcs for end in (arc.start, arc.end))
        if least >= level:
            with without_collection():
                check_pruning(programs.model, cell, level, pruning_of(search))
            return arcs, found
        level = enclosure(least).ends()[0]


def _upper_envelope(arcs: list[Arc], low: mpq, high: mpq) -> list[Arc] | None:
    """Of monotone arcs. None if they leave a gap."""
    arcs = sorted(arcs, key=lambda arc: arc.response)
    stretches = [arc for arc in arcs if not arc.is_point]

    def highest(around: Neighbourhood) -> Arc | None:
        for end in (end for arc in stretches for end in (arc.start, arc.end)):
            around.stop_at(end)
        present = [arc for arc in stretches if arc.holds(around.x)]
        best = max(present, key=lambda arc: rational_at(arc.utility, around.x), default=None)
        for arc in present:
            if best and not (lead := best.utility - arc.utility).top.is_zero():
                around.keep_sign(lead.reduced().top)
        return best

    found = []
    for start, end, arc in partition(low, high, highest):
        if arc is None:
            return None
        found.append(replace(arc, start=start, end=end))
    for arc in (arc for arc in arcs if arc.is_point):
        value = arc.utility_at(arc.start)
        if all(each.utility_at(arc.start) < value for each in found if each.holds(arc.start)):
            found = _with_peak(found, arc)
    return found


def _with_peak(arcs: list[Arc], peak: Arc) -> list[Arc]:
    """An arc of one point above the others, which then end at it."""
    x = peak.start
    left = [arc for arc in arcs if compare_points(arc.start, x) < 0]
    right = [arc for arc in arcs if compare_points(arc.end, x) > 0]
    left[-1:] = [replace(arc, end=x) for arc in left[-1:]]
    right[:1] = [replace(arc, start=x) for arc in right[:1]]
    return [*left, peak, *right]
