"""All that the panels show, found before anything is drawn."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...algebra.number import number
from ...engine.arcs import value_arcs
from ...engine.arcs.ranges import optimal_ranges
from ...errors import NeverAttackedError
from ...model.model import Model
from ...model.options import Response, option_of
from ...model.responses import by_name, only_target, single_response
from ...model.restriction import Restriction
from ...output.figures import LONGEST_LABEL, label
from ...output.responses import response_label
from ...results.strategy import response_of
from ..game import Game, model_of
from ..solve.solution import Solution, best_solution
from .curves import FloatCurves, Floats, check_drawable, points_along

_MOST_CURVES = 60


class Mark(NamedTuple):
    """A range of optimal x, which is a point if it starts where it ends."""

    response: Response
    start: float
    end: float


class Curve(NamedTuple):
    """The defender's utility under one response, with NaN at each gap."""

    response: Response
    xs: Floats
    ys: Floats


class Utilities(NamedTuple):
    curves: Sequence[Curve] = ()  # the solution's first, then those that tie, then by their peaks
    left_out: int = 0  # further curves
    breakpoints: Sequence[float] = ()


@dataclass(frozen=True)
class Subject:
    solution: Solution
    optima: Sequence[Mark]
    level: FloatCurves | None  # a general game has no one level of the attacker's utility
    utilities: Utilities

    @property
    def model(self) -> Model:
        return model_of(self.solution.game)

    @cached_property
    def response(self) -> Response:
        return response_of(self.solution)

    def name(self, option: int | None, longest: int = LONGEST_LABEL) -> str:
        return label(None if option is None else self.model.names[option], longest)

    def response_name(self, response: Response) -> str:
        return response_label(by_name(self.model, response))

    @property
    def star_label(self) -> str:
        """The best under a restriction is never called the optimum."""
        restriction = self.solution.restriction
        if "punishment" in restriction:
            return "best at this $x$" if len(restriction) == 1 else "as restricted"
        if "responses" in restriction:
            return "as restricted"
        return f"best for {self.response_name(self.response)}" if restriction else "optimum"


def subject_of(given: Game | Solution, with_utilities: bool) -> Subject:
    model = model_of(given.game if isinstance(given, Solution) else given)
    check_drawable(model)
    solution = given if isinstance(given, Solution) else best_solution(given)
    optima = [Mark(r.response, float(r.start), float(r.end)) for r in optimal_ranges(solution)]
    marks = [float(solution.punishment), *(x for mark in optima for x in (mark.start, mark.end))]
    level = None if model.is_general else FloatCurves(model, marks)
    if not with_utilities:
        return Subject(solution, optima, level, Utilities())
    first = list(dict.fromkeys([response_of(solution), *(mark.response for mark in optima)]))
    if level is None:
        found = _along_arcs(solution, first, marks)
    else:
        found = _along_the_level(solution, first, level)
    return Subject(solution, optima, level, found)


def _ranked(curves: Sequence[Curve], first: list[Response]) -> list[Curve]:
    def rank(curve: Curve) -> tuple[int, float]:
        is_first = curve.response in first
        return (first.index(curve.response), 0) if is_first else (len(first), -np.nanmax(curve.ys))

    return sorted(curves, key=rank)


def _along_arcs(solution: Solution, first: list[Response], marks: list[float]) -> Utilities:
    """The value curve, in one part for each response that is the best somewhere."""
    arcs, limit = value_arcs(solution.model), float(solution.game.max_punishment)
    curves = [
        Curve(response, *points_along([a for a in arcs if a.response == response], limit, marks))
        for response in dict.fromkeys(arc.response for arc in arcs)
    ]
    if not limit:  # each optimal response has its value, though the curve names only one
        value = np.array([float(solution.defender_utility)])
        others = [curve for curve in curves if curve.response not in first]
        curves = [*(Curve(response, np.zeros(1), value) for response in first), *others]
    ends = {float(number(arc.end)) for arc in arcs}
    return Utilities(_ranked(curves, first), 0, sorted(ends - {0, limit}))


def _along_the_level(solution: Solution, first: list[Response], level: FloatCurves) -> Utilities:
    """A curve for each option in reach. Arcs would be too dear with hundreds of targets."""
    options = dict.fromkeys([*(only_target(each) for each in first), *level.options_in_reach()])
    curves = []
    for option in options:
        response = single_response(option)
        if level.limit or option is None or level.model.payoffs[option].delta:
            curves.append(Curve(response, level.xs, level.utility(option)))
            continue
        # With no fine, audits do not deter him here, so it gets all the coverage that is spare.
        with suppress(NeverAttackedError):
            best = best_solution(solution.game, Restriction(option=option_of(level.model, option)))
            curves.append(Curve(response, level.xs, np.array([float(best.defender_utility)])))
    shown = _ranked(curves, first)[:_MOST_CURVES]
    return Utilities(shown, len(curves) - len(shown), level.breakpoints())
