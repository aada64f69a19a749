"""The punishment and the defender's utility along a sweep, with the regimes marked."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, cycle, groupby, pairwise
from math import ceil
from typing import TYPE_CHECKING

from ...algebra.number import Algebraic
from ...errors import InputError
from ...model.responses import Responses
from ...output.figures import DASHES, GivenAxes, label, legend_above, panels_on
from ...output.responses import response_label, response_title
from ...output.sheets import as_float
from .grid import SolvedGrid
from .regime import Regime

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

HEIGHTS = {"punishment": 2.0, "utility": 1.7}  # inches
SHADE = "0.92"
STEPS = 40  # of a regime in which x moves
WIDEST_LINEAR_RANGE = 100  # the last threshold over the first
ROOM_OF_A_NUMBER = 0.062  # of the axis
LEGEND_WIDTH = 54  # characters
MARKERS = "os^Dv<>"


def regimes_figure(regimes: Sequence[Regime], ax: GivenAxes) -> "Figure":
    thresholds = [as_float(regime.start) for regime in regimes[1:]]
    if not all(thresholds):
        raise InputError("a threshold is too small for a figure")
    is_wide = bool(thresholds) and thresholds[-1] > WIDEST_LINEAR_RANGE * thresholds[0]
    last = thresholds[-1] if thresholds else 1.0
    edges = [thresholds[0] / 2, *thresholds, 2 * last] if is_wide else [0, *thresholds, 1.15 * last]
    responses = [tuple(regime.responses.values()) for regime in regimes]
    styles = dict(zip(dict.fromkeys(responses), cycle(["solid", *DASHES]), strict=False))
    with panels_on(ax, HEIGHTS, share_x=True) as (figure, panels):
        for axes in panels:
            axes.set(xscale="log" if is_wide else "linear", xlim=(edges[0], edges[-1]))
        for index, (regime, response) in enumerate(zip(regimes, responses, strict=True)):
            a, x, utility = zip(*_path(regime, edges[-1]), strict=True)
            name = "_" * (response in responses[:index]) + response_label(regime.responses)
            style = styles[response]
            for axes, heights in zip(panels, (x, utility), strict=False):
                axes.plot(a, heights, label=name, color="black", linewidth=1.1, linestyle=style)
        for before, regime in pairwise(regimes):
            if regime.follows_jump:
                _mark_jump(
                    panels[0], regime.start, before.punishment_at_end, regime.punishment_at_start
                )
        _shade(panels, edges)
        _number(panels[0], edges)
        _name_axes(panels, "cost $a$", regimes[0].responses)
    return figure


def _path(regime: Regime, right_edge: float) -> list[tuple[float, float, float]]:
    """Where x is fixed the utility is straight, which a logarithmic axis bends."""
    for value in (regime.punishment_at_start, regime.utility_at_start, regime.utility_at_end):
        as_float(value)
    path = regime.path(STEPS)
    if regime.punishment is None:
        return path
    start, x, utility = path[0]
    width = (right_edge if regime.end is None else path[-1][0]) - start
    steps = (width * (step / STEPS) ** 2 for step in range(STEPS + 1))
    return [(start + step, x, utility - step * x) for step in steps]


def _mark_jump(axes: "Axes", a: Algebraic, high: Algebraic, low: Algebraic) -> None:
    """At the threshold itself the smaller x is the answer, so its dot is filled."""
    at = float(a)
    axes.plot([at, at], [float(low), float(high)], color="0.5", linewidth=0.6, linestyle=":")
    for x, face in ((high, "white"), (low, "black")):
        axes.plot(at, float(x), "o", color="black", markerfacecolor=face, markersize=3, mew=0.6)


def _shade(panels: Iterable["Axes"], edges: Sequence[float]) -> None:
    for axes in panels:
        for start, end in list(pairwise(edges))[1::2]:
            axes.axvspan(start, end, color=SHADE, linewidth=0, zorder=0)


def _number(axes: "Axes", edges: Sequence[float]) -> None:
    """In circles above the panel, each with a line to its regime, however narrow that is.

    If they are too many for one row, only every second or third is drawn, and so on.
    """
    to_axis = axes.transScale + axes.transLimits
    ends = [to_axis.transform((edge, 0))[0] for edge in edges]
    middles = list(enumerate(((start + end) / 2 for start, end in pairwise(ends)), 1))
    middles = middles[:: ceil(len(middles) * ROOM_OF_A_NUMBER)]
    places = _spread([middle for _, middle in middles])
    for (index, middle), place in zip(middles, places, strict=True):
        axes.annotate(
            str(index),
            (middle, 1),
            (place, 1.13),
            xycoords="axes fraction",
            ha="center",
            va="center",
            fontsize=7,
            bbox={"boxstyle": "circle,pad=0.2", "facecolor": "white", "linewidth": 0.5},
            arrowprops={"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0},
        )


def _spread(places: list[float]) -> list[float]:
    """Push them apart to the right, and then back from the right edge."""
    spread = list(accumulate(places, lambda left, own: max(own, left + ROOM_OF_A_NUMBER)))
    spread[-1] = min(spread[-1], 1)
    back = accumulate(reversed(spread), lambda right, own: min(own, right - ROOM_OF_A_NUMBER))
    return list(back)[::-1]


def _name_axes(panels: Sequence["Axes"], parameter: str, responses: Responses) -> None:
    """The legend goes between the panels, as the numbers of the regimes stand on top."""
    for axes, quantity in zip(panels, ("punishment $x$", "defender's utility"), strict=False):
        axes.set_ylabel(quantity)
    panels[-1].set_xlabel(parameter)
    longest = max(map(len, panels[-1].get_legend_handles_labels()[1]))
    columns = max(1, min(3, LEGEND_WIDTH // (longest + 6)))
    if len(panels) > 1:
        legend_above(panels[-1], columns, response_title(responses))
    else:
        panels[0].legend(title=response_title(responses), frameon=False)


def grid_figure(grid: SolvedGrid, ax: GivenAxes) -> "Figure":
    """Only the points are drawn. The shading changes where the response or the audits do."""
    solved = [
        (as_float(Algebraic(point.value)), point.solution, point.audited)
        for point in sorted(grid.points, key=lambda point: point.coordinates)
        if point.solution is not None
    ]
    responses = {tuple(each.responses.values()): each.responses for _, each, _ in solved}
    with panels_on(ax, HEIGHTS, share_x=True) as (figure, panels):
        for response, marker in zip(responses.values(), cycle(MARKERS), strict=False):
            own = [(value, each) for value, each, _ in solved if each.responses == response]
            values, name = [value for value, _ in own], response_label(response)
            x = [as_float(solution.punishment) for _, solution in own]
            utility = [as_float(solution.defender_utility) for _, solution in own]
            for axes, heights in zip(panels, (x, utility), strict=False):
                axes.plot(values, heights, marker, label=name, color="black", markersize=2.5)
        alike = groupby(solved, key=lambda each: (each[1].responses, each[2]))
        runs = [[value for value, _, _ in run] for _, run in alike]
        between = [(before[-1] + after[0]) / 2 for before, after in pairwise(runs)]
        if grid.changes is not None:
            between = [float(change.below + change.above) / 2 for change in grid.changes]
        left, right = panels[0].get_xlim()
        _shade(panels, [left, *between, right])
        for axes in panels:
            axes.set_xlim(left, right)
        _name_axes(panels, grid.parameters[0].in_words(label), solved[0][1].responses)
    return figure
