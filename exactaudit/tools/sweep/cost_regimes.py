"""The regimes of the cost a from 0 upward, read off the concave hull of the graph."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, cast

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...algebra.points import compare_points, function_at, rational_between, roots_between
from ...curve.arcs import Arc, Stretch
from ...engine.parametric.statics import Direction, Trend
from ...errors import CheckError
from ...model.options import Response
from ...model.responses import Responses, by_name
from ...progress import Progress
from ...results.strategy import audited, response_of
from ..game import Game, model_of
from ..solve.solution import Solution, best_solution
from .courses import CostCourse
from .graph import Graph, Jump, with_linear_cost
from .hull import Phase, Touch
from .regime import Regime, TiedResponse, course_of
from .ties import lasting_responses, optimal_responses, with_response

EXAMPLES_TRIED = 4

Extent = tuple[Algebraic, Algebraic | None]  # of the cost


class _Optimal(NamedTuple):
    """The responses that are optimal in a phase, with their extents. One may have several.

    Those that are optimal `throughout` have one formula of the coverage for all of the phase.
    """

    extents: list[tuple[Response, Extent]]
    throughout: list[Response]


def cost_regimes(game: Game, progress: Progress) -> tuple[Regime, ...]:
    """From a = 0 upward. Each is held against a certified solve inside it."""
    graph = Graph(game, progress)
    phases, examples, optimal = graph.phases(), [], []
    for index, phase in enumerate(phases, 1):
        progress(f"certifying a solve in regime {index} of {len(phases)}")
        examples.append(_example(graph, phase))
        optimal.append(_optimal(graph, phase, examples[-1]))
    chosen = cast(list[Response], lasting_responses([each.throughout for each in optimal]))
    parts = zip(phases, examples, chosen, optimal, strict=True)
    return tuple(_regime(graph, *each) for each in parts)


def _regime(
    graph: Graph, phase: Phase, example: Solution, response: Response, optimal: _Optimal
) -> Regime:
    first, last, moves = phase.first, phase.last or phase.first, phase.corner is None
    # A target that enters just at a constant x has p = 0, so it is the arc before that counts.
    arc = graph.spans[phase.span] if moves else graph.arc_around(first.x)
    model, shown = example.model, with_response(example, response)
    if moves:
        arc = graph.tied_arc(arc, response, example.punishment) or arc
    limited = arc.limit.targets if arc.limit else ()
    return Regime(
        start=first.a,
        end=None if phase.last is None else last.a,
        holds_start=True,
        holds_end=False,
        responses=by_name(model, response),
        also_optimal=tuple(
            TiedResponse(*extent, by_name(model, other))
            for other, extent in optimal.extents
            if other != response
        ),
        audited=_audited_along(arc, model.names) if moves else tuple(audited(shown)),
        punishment=None if moves else first.x,
        punishment_at_start=first.x,
        punishment_at_end=last.x,
        utility_at_start=first.value,
        utility_at_end=last.value,
        follows_jump=phase.follows_jump,
        limit=arc.limit.limit if arc.limit else None,
        limited=tuple(model.names[target] for target in sorted(limited)),
        example=example,
        _course=CostCourse(graph, phase.span, shown, moves),
    )


def _example(graph: Graph, phase: Phase) -> Solution:
    """A certified solve at a simple cost inside the phase, which must agree with it exactly."""
    span, start = phase.span, phase.first.a
    end = start * 2 + 2 if phase.last is None else phase.last.a
    for _ in range(EXAMPLES_TRIED):
        a = rational_between(start, end)
        solution = best_solution(with_linear_cost(graph.game, a))
        x = phase.corner
        if x is None:
            x = roots_between((span.slope - a).top, span.start, span.end)[0]
        utility = function_at(span.g, x) - number(x) * a
        if number(x) - solution.punishment or utility - solution.defender_utility:
            break
        if phase.corner is not None or _follows(solution, graph.spans[span]):
            return solution
        end = number(a)  # where x moves, an earlier option may tie at single values of a
    raise CheckError(f"the sweep and the certified optimum disagree at the cost {a}")


def _follows(solution: Solution, arc: Arc) -> bool:
    """In a general game, another response or other audits may do just as well."""
    if solution.model.is_general:
        return arc.response in optimal_responses(solution).at_least_x
    audits_alike = tuple(audited(solution)) == _audited_along(arc, solution.model.names)
    return response_of(solution) == arc.response and audits_alike


def _audited_along(arc: Arc, names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(names[target] for target in sorted(arc.coverage))


def _optimal(graph: Graph, phase: Phase, example: Solution) -> _Optimal:
    """Where x is constant, the cost changes no comparison of responses, so a tie lasts.

    In a basic game it also lasts where x moves, as the same options are in reach on a whole arc.
    """
    whole = phase.first.a, phase.last and phase.last.a
    responses = optimal_responses(example).at_least_x
    if phase.corner is None:
        span, arc = phase.span, graph.spans[phase.span]
        tied = (graph.tied_arc(arc, response, example.punishment) for response in responses)
        responses = [own.response for own in tied if own and _costs(phase, own, own) == whole]
        if example.model.is_general:
            ranges = graph.ties_along(replace(arc, start=span.start, end=span.end))
            found = ((each.response, _costs(phase, each.first, each.last)) for each in ranges)
            return _Optimal(sorted((own, costs) for own, costs in found if costs), responses)
    return _Optimal([(response, whole) for response in responses], responses)


def _costs(phase: Phase, left: Arc | Stretch, right: Arc | Stretch) -> Extent | None:
    """The costs at which the moving x lies from the start of `left` to the end of `right`."""
    span, first, last = phase.span, phase.first, cast(Touch, phase.last)
    if number(right.end) <= last.x or first.x <= number(left.start):
        return None
    # x falls as the cost rises. The span's ends are compared first, because that is cheap.
    reaches_first = compare_points(right.end, span.end) >= 0 or first.x <= number(right.end)
    reaches_last = compare_points(left.start, span.start) <= 0 or number(left.start) <= last.x
    return (
        first.a if reaches_first else function_at(span.slope, right.end),
        last.a if reaches_last else function_at(span.slope, left.start),
    )


def cost_trends(regimes: Sequence[Regime]) -> dict[str, tuple[Trend, ...]]:
    """x never rises with the cost. The utility has the slope -x, so it falls until x is 0."""
    trends: list[Trend] = []
    for regime in regimes:
        start, first, last = regime.start, regime.punishment_at_start, regime.punishment_at_end
        direction: Direction = "falls" if regime.punishment is None else "constant"
        if regime.follows_jump:
            trends.append(Trend(start, start, "falls", trends[-1].last, first))
        elif trends and trends[-1].direction == direction:
            start, _, _, first, _ = trends.pop()
        trends.append(Trend(start, cast(Algebraic, regime.end), direction, first, last))
    final, value = trends[-1], regimes[-1].utility_at_start
    utility = [Trend(number(mpq(0)), final.start, "falls", regimes[0].utility_at_start, value)]
    utility = [*utility[: len(regimes) > 1], final._replace(first=value, last=value)]
    return {"punishment": tuple(trends), "defender_utility": tuple(utility)}


class Tie(NamedTuple):
    """At a jump, every x from `start` to `end` is optimal with these `responses`."""

    start: Algebraic
    end: Algebraic
    responses: Responses


def ties_at_jumps(regimes: Sequence[Regime]) -> Iterator[tuple[Regime, tuple[Tie, ...]]]:
    """Each regime that follows a jump, with every x that is optimal at its start."""
    for before, after in pairwise(regimes):
        if after.follows_jump and isinstance(course := course_of(after), CostCourse):
            yield after, _ties_between(before, after, course)


def _ties_between(before: Regime, after: Regime, course: CostCourse) -> tuple[Tie, ...]:
    low, high, graph = after.punishment_at_start, before.punishment_at_end, course.graph
    others = graph.optima_between(course.span, Jump(after.start, after.utility_at_start, low, high))
    model = model_of(graph.game)
    found = [Tie(start, end, by_name(model, response)) for start, end, response in others]
    found = [Tie(low, low, after.responses), *found, Tie(high, high, before.responses)]
    ties: list[Tie] = []
    for tie in sorted(found, key=lambda each: each.start):
        alike = [index for index, each in enumerate(ties) if each.responses == tie.responses]
        if alike and tie.start <= (earlier := ties[alike[-1]]).end:
            ties[alike[-1]] = earlier._replace(end=max(earlier.end, tie.end))
        else:
            ties.append(tie)
    return tuple(ties)
