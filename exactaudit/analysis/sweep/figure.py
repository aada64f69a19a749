"""The punishment and the defender's utility along a sweep, with the regimes marked."""

from collections.abc import Iterable, Sequence
from itertools import cycle, groupby, pairwise
from typing import TYPE_CHECKING

from ...algebra.number import Algebraic
from ...errors import InputError, visible
from ...output.figures import DASHES, GivenAxes, label, legend_above, panels_on
from ...output.sheets import as_float
from .grid import GridPoint
from .regime import Regime

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

HEIGHTS = {"punishment": 2.0, "utility": 1.7}  # inches
SHADE = "0.92"
STEPS = 40  # of a regime in which x moves
WIDEST_LINEAR_RANGE = 100  # the last threshold over the first
LEAST_NUMBERED_WIDTH = 0.028  # of the axis
MARKERS = "os^Dv<>"


def regimes_figure(regimes: Sequence[Regime], ax: GivenAxes) -> "Figure":
    thresholds = [as_float(regime.start) for regime in regimes[1:]]
    if not all(thresholds):
        raise InputError("a threshold is too small for a figure")
    is_wide = bool(thresholds) and thresholds[-1] > WIDEST_LINEAR_RANGE * thresholds[0]
    last = thresholds[-1] if thresholds else 1.0
    edges = [thresholds[0] / 2, *thresholds, 2 * last] if is_wide else [0, *thresholds, 1.15 * last]
    attacked = list(dict.fromkeys(regime.attacked for regime in regimes))
    styles = dict(zip(attacked, cycle(["solid", *DASHES]), strict=False))
    with panels_on(ax, HEIGHTS, share_x=True) as (figure, panels):
        for axes in panels:
            axes.set(xscale="log" if is_wide else "linear", xlim=(edges[0], edges[-1]))
        for regime in regimes:
            a, x, utility = zip(*_path(regime, edges[-1]), strict=True)
            name = label(regime.attacked) if regime.attacked in attacked else None
            attacked = [each for each in attacked if each != regime.attacked]  # named once
            style = styles[regime.attacked]
            for axes, heights in zip(panels, (x, utility), strict=False):
                axes.plot(a, heights, label=name, color="black", linewidth=1.1, linestyle=style)
        for before, regime in pairwise(regimes):
            if regime.follows_jump:
                _mark_jump(
                    panels[0], regime.start, before.punishment_at_end, regime.punishment_at_start
                )
        _shade(panels, edges)
        _number(panels[-1], edges)
        _name_axes(panels, "cost $a$")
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
    to_axis = axes.transScale + axes.transLimits
    places = [to_axis.transform((edge, 0))[0] for edge in edges]
    for index, (start, end) in enumerate(pairwise(places), 1):
        if end - start >= LEAST_NUMBERED_WIDTH:
            middle = (start + end) / 2
            axes.text(middle, 1.02, str(index), transform=axes.transAxes, ha="center", fontsize=7)


def _name_axes(panels: Sequence["Axes"], parameter: str) -> None:
    for axes, quantity in zip(panels, ("punishment $x$", "defender's utility"), strict=False):
        axes.set_ylabel(quantity)
    panels[-1].set_xlabel(parameter)
    legend_above(panels[0], note="attacked")


def grid_figure(over: str, points: Sequence[GridPoint], ax: GivenAxes) -> "Figure":
    """Only the points are drawn. The shading changes where the attacked or audited targets do."""
    solved = [
        (as_float(Algebraic(point.value)), point.solution, point.audited)
        for point in sorted(points, key=lambda point: point.value)
        if point.solution is not None
    ]
    if not solved:
        raise InputError("the game is illegal at every point, so there is nothing to draw")
    attacked = dict.fromkeys(solution.attacked for _, solution, _ in solved)
    with panels_on(ax, HEIGHTS, share_x=True) as (figure, panels):
        for name, marker in zip(attacked, cycle(MARKERS), strict=False):
            own = [(value, solution) for value, solution, _ in solved if solution.attacked == name]
            values = [value for value, _ in own]
            x = [as_float(solution.punishment) for _, solution in own]
            utility = [as_float(solution.defender_utility) for _, solution in own]
            for axes, heights in zip(panels, (x, utility), strict=False):
                axes.plot(values, heights, marker, label=label(name), color="black", markersize=2.5)
        alike = groupby(solved, key=lambda each: (each[1].attacked, each[2]))
        runs = [[value for value, _, _ in run] for _, run in alike]
        left, right = panels[0].get_xlim()
        between = [(before[-1] + after[0]) / 2 for before, after in pairwise(runs)]
        _shade(panels, [left, *between, right])
        for axes in panels:
            axes.set_xlim(left, right)
        _name_axes(panels, visible(over).replace("$", r"\$"))
    return figure
