"""The graph of G(x): the most that the defender can get at x, before she pays a * x.

Here a is the coefficient of x in the cost. The rest of the cost is part of G.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...algebra.points import compare_points, derivative, function_at
from ...curve.arcs import Arc
from ...engine.arcs import value_arcs
from ...model.options import Response
from ...progress import Progress
from ..game import Game, game_of, model_of
from .hull import Hull, Phase, further_contact
from .spans import Span, spans_of

ZERO = mpq(0)


def with_linear_cost(game: Game, a: mpq) -> Game:
    model = model_of(game)
    return game_of(model._replace(cost=(a, *model.cost[1:])))


class Jump(NamedTuple):
    """At the cost a, x drops from `high` to `low`. Both give the defender this utility."""

    a: Algebraic
    utility: Algebraic
    low: Algebraic
    high: Algebraic


class Tied(NamedTuple):
    start: Algebraic
    end: Algebraic
    response: Response


class Graph:
    """It is traced when it is first needed, so a saved sweep need not hold it."""

    def __init__(self, game: Game, progress: Progress | None = None) -> None:
        self.game, self._progress = game, progress

    @cached_property
    def arcs(self) -> list[Arc]:
        return value_arcs(model_of(with_linear_cost(self.game, ZERO)), self._progress)

    @cached_property
    def spans(self) -> dict[Span, Arc]:
        """From left to right, each with its arc. The first is the highest point at x = 0."""
        at_zero = [arc for arc in self.arcs if arc.start == ZERO]
        highest = max(at_zero, key=lambda arc: arc.utility_at(ZERO))
        spans = {Span(highest.utility, ZERO, ZERO): highest}
        for arc in self.arcs:
            spans |= dict.fromkeys(spans_of(arc.utility, arc.start, arc.end), arc)
        return spans

    def phases(self) -> list[Phase]:
        leftmost, *others = self.spans
        hull = Hull(leftmost)
        hull.extend(others)
        return list(hull.phases())

    def arc_around(self, x: Algebraic) -> Arc:
        """The first that holds x."""
        return next(arc for arc in self.arcs if x <= number(arc.end))

    def optima_between(self, left: Span, jump: Jump) -> Iterator[Tied]:
        """What else is optimal at a jump that lands on the span `left`."""
        a, low, high = jump.a, jump.low, jump.high
        for span, arc in self.spans.items():
            if compare_points(span.start, left.end) < 0 or high < number(span.start):
                continue
            # The jump's own ends are known. To find one again, and prove it equal, would be dear.
            end = span.best_end(a)
            is_new = number(span.end) <= high if end is None else low < number(end) < high
            if is_new and (x := further_contact(left, span, a)) is not None:
                yield Tied(x, x, arc.response)
        for arc in filter(_is_straight, self.arcs):
            line = function_at(derivative(arc.utility), ZERO), function_at(arc.utility, ZERO)
            if line == (a, jump.utility):
                yield Tied(number(arc.start), number(arc.end), arc.response)


def _is_straight(arc: Arc) -> bool:
    return not arc.is_point and arc.utility.top.degree() <= 1 and not arc.utility.bottom.degree()
