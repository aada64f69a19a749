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
from .curves import Floats, SampledLevel, check_drawable, points_along

_MOST_CURVES = 60


class Mark(NamedTuple):
    """A range of optimal x, which is a point if it starts where it ends."""

    response: Response
    start: float
    end: float


class UtilityCurve(NamedTuple):
    """The defender's utility under one response, with NaN at each gap."""

    response: Response
    xs: Floats
    ys: Floats


class UtilityCurves(NamedTuple):
    curves: Sequence[
        UtilityCurve
    ] = ()  # the solution's first, then those that tie, then by their peaks
    left_out: int = 0  # further curves
    breakpoints: Sequence[float] = ()


@dataclass(frozen=True)
class PlotSubject:
    solution: Solution
    optima: Sequence[Mark]
    level: SampledLevel | None  # a general game has no one level of the attacker's utility
    utilities: UtilityCurves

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
        """The legend of the solution's star. The best under a restriction is not "the optimum"."""
        restriction = self.solution.restriction
        if "punishment" in restriction:
            return "best at this $x$" if len(restriction) == 1 else "as restricted"
        if "responses" in restriction:
            return "as restricted"
        return f"best for {self.response_name(self.response)}" if restriction else "optimum"


def plot_subject(given: Game | Solution, with_utilities: bool) -> PlotSubject:
    model = model_of(given.game if isinstance(given, Solution) else given)
    check_drawable(model)
    solution = given if isinstance(given, Solution) else best_solution(given)
    optima = [Mark(r.response, float(r.start), float(r.end)) for r in optimal_ranges(solution)]
    marks = [float(solution.punishment), *(x for mark in optima for x in (mark.start, mark.end))]
    level = None if model.is_general else SampledLevel(model, marks)
    if not with_utilities:
        return PlotSubject(solution, optima, level, UtilityCurves())
    first = list(dict.fromkeys([response_of(solution), *(mark.response for mark in optima)]))
    if level is None:
        found = _along_arcs(solution, first, marks)
    else:
        found = _along_the_level(solution, first, level)
    return PlotSubject(solution, optima, level, found)


def _ranked(curves: Sequence[UtilityCurve], first: list[Response]) -> list[UtilityCurve]:
    def rank(curve: UtilityCurve) -> tuple[int, float]:
        is_first = curve.response in first
        return (first.index(curve.response), 0) if is_first else (len(first), -np.nanmax(curve.ys))

    return sorted(curves, key=rank)


def _along_arcs(solution: Solution, first: list[Response], marks: list[float]) -> UtilityCurves:
    """The value curve, in one part for each response that is the best somewhere."""
    arcs, limit = value_arcs(solution.model), float(solution.game.max_punishment)
    curves = [
        UtilityCurve(
            response, *points_along([a for a in arcs if a.response == response], limit, marks)
        )
        for response in dict.fromkeys(arc.response for arc in arcs)
    ]
    if not limit:  # each optimal response has its value, though the curve names only one
        value = np.array([float(solution.defender_utility)])
        others = [curve for curve in curves if curve.response not in first]
        curves = [*(UtilityCurve(response, np.zeros(1), value) for response in first), *others]
    ends = {float(number(arc.end)) for arc in arcs}
    return UtilityCurves(_ranked(curves, first), 0, sorted(ends - {0, limit}))


def _along_the_level(
    solution: Solution, first: list[Response], level: SampledLevel
) -> UtilityCurves:
    """A curve for each option in reach, in floats. Exact arcs are slow at hundreds of targets."""
    options = dict.fromkeys([*(only_target(each) for each in first), *level.options_in_reach()])
    curves = []
    for option in options:
        response = single_response(option)
        if level.limit or option is None or level.model.payoffs[option].delta:
            curves.append(UtilityCurve(response, level.xs, level.utility(option)))
            continue
        # With x + delta = 0, audits do not deter an attack here. The level then does not determine
        # this target's p, so its value takes a solve.
        with suppress(NeverAttackedError):
            best = best_solution(solution.game, Restriction(option=option_of(level.model, option)))
            curves.append(
                UtilityCurve(response, level.xs, np.array([float(best.defender_utility)]))
            )
    shown = _ranked(curves, first)[:_MOST_CURVES]
    return UtilityCurves(shown, len(curves) - len(shown), level.breakpoints())
