"""The graph of G(x): the most that the defender can get at x, before she pays a * x.

Here a is the coefficient of x in the cost. The rest of the cost is part of G.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...algebra.points import compare_points, derivative, function_at
from ...algebra.polynomials import RationalFunction, integers
from ...curve.arcs import Arc
from ...engine.arcs import value_arcs
from ...engine.arcs.ranges import OptimalRange, joined_ranges
from ...model.model import Model
from ...model.options import Response, attacker_utility, attackers_of, defender_payoff
from ...progress import Progress
from ..game import Game, game_of, model_of
from .hull import Hull, Phase, further_contact
from .spans import Span, spans_of

if TYPE_CHECKING:
    from ...engine.general.curves import ValueCurve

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


class OptimalInterval(NamedTuple):
    """Every x from `start` to `end` is optimal with this response."""

    start: Algebraic
    end: Algebraic
    response: Response


class Graph:
    """It is traced when it is first needed, so a saved sweep need not hold it."""

    def __init__(self, game: Game, progress: Progress | None = None) -> None:
        self.game, self._progress = game, progress
        self._own_arcs: dict[Response, list[Arc]] = {}

    @cached_property
    def arcs(self) -> list[Arc]:
        """The value curve, with no cut that only the tie-break between responses makes."""
        if not self._model.is_general:
            return value_arcs(self._model, self._progress)
        arcs: list[Arc] = []
        for arc in self._general_curve.arcs:
            while arcs and (whole := self._spanning(arcs[-1], arc)):
                arc = replace(whole, start=arcs.pop().start, end=arc.end)
            arcs.append(arc)
        return arcs

    @cached_property
    def _model(self) -> Model:
        return model_of(with_linear_cost(self.game, ZERO))

    @cached_property
    def _general_curve(self) -> "ValueCurve":
        from ...engine.general.curves import value_curve

        return value_curve(self._model, self._progress)

    def ties_along(self, arc: Arc) -> list[OptimalRange]:
        """In a general game, each longest range of the arc on which a response is as good."""
        return joined_ranges(self._general_curve.ties(arc))

    def _spanning(self, left: Arc, right: Arc) -> Arc | None:
        """An arc of any response that is as good along both."""
        if left.is_point or right.is_point or not _are_equal(left.utility, right.utility):
            return None
        for tie in self.ties_along(replace(left, end=right.end)):
            if tie.first.start is not left.start or tie.last.end is not right.end:
                continue
            for own in self._arcs_of(tie.response):
                spans_both = own.holds(left.start) and own.holds(right.end)
                if spans_both and _are_equal(own.utility, left.utility):
                    return own
        return None

    def _arcs_of(self, response: Response) -> list[Arc]:
        from ...engine.general.curves import response_arcs

        if response not in self._own_arcs:
            self._own_arcs[response] = response_arcs(self._model, response)
        return self._own_arcs[response]

    def tied_arc(self, arc: Arc, response: Response, x: Algebraic) -> Arc | None:
        """The arc through x on which another response is just as good, if there is one."""
        if _ties_under_the_same_audits(self._model, arc, response):
            return replace(arc, response=response)
        for own in self._arcs_of(response) if self._model.is_general else ():
            is_around = not own.is_point and number(own.start) <= x <= number(own.end)
            if is_around and _are_equal(own.utility, arc.utility):
                return own
        return None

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

    def optima_between(self, left: Span, jump: Jump) -> Iterator[OptimalInterval]:
        """What else is optimal at a jump that lands on the span `left`."""
        a, low, high = jump.a, jump.low, jump.high
        for span, arc in self.spans.items():
            if compare_points(span.start, left.end) < 0 or high < number(span.start):
                continue
            # The jump's own ends are known. To find one again, and prove it equal, is slow.
            end = span.best_end(a)
            is_new = number(span.end) <= high if end is None else low < number(end) < high
            if is_new and (x := further_contact(left, span, a)) is not None:
                yield OptimalInterval(x, x, arc.response)
        for arc in filter(_is_straight, self.arcs):
            line = function_at(derivative(arc.utility), ZERO), function_at(arc.utility, ZERO)
            if line == (a, jump.utility):
                yield OptimalInterval(number(arc.start), number(arc.end), arc.response)


def _are_equal(first: RationalFunction, second: RationalFunction) -> bool:
    return bool((first - second).top.is_zero())


def _ties_under_the_same_audits(model: Model, arc: Arc, response: Response) -> bool:
    """Whether the switch from the arc's response changes nobody's utility anywhere along it."""
    x = RationalFunction.variable(integers)
    zero = hers = x * 0
    if response == arc.response:
        return True
    for attacker, old, new in zip(attackers_of(model), arc.response, response, strict=True):
        his = zero
        for target in set(old) ^ set(new):
            option, p = attacker.options[target], arc.coverage.get(target, zero)
            sign = 1 if target in new else -1
            his += attacker_utility(option, x, p) * sign
            hers += defender_payoff(option, x, p) * (attacker.weight * sign)
        if not _are_equal(his, zero):
            return False
    return _are_equal(hers, zero)


def _is_straight(arc: Arc) -> bool:
    return not arc.is_point and arc.utility.top.degree() <= 1 and not arc.utility.bottom.degree()
