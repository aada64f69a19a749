"""The punishment and the defender's utility along a sweep, with the regimes marked."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, cycle, groupby, pairwise, product
from math import ceil
from typing import TYPE_CHECKING, Any

from ...algebra.number import Algebraic
from ...engine.parametric.statics import Trend
from ...errors import InputError
from ...model.responses import Responses
from ...output.figures import DASHES, GivenAxes, label, legend_above, panels_on
from ...output.responses import TIE_MARK, response_label, response_title
from ...output.sheets import as_float
from ...results.strategy import audited
from .courses import USUAL_STEPS, PathPoint
from .grid import SolvedGrid
from .regime import Regime, SolvedRange, is_one_value

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

HEIGHTS = {"punishment": 2.0, "defender_utility": 1.7}  # inches
SHADE = "0.92"
ILLEGAL_LOOK: dict[str, Any] = {"facecolor": "1", "edgecolor": "0.5", "lw": 0, "hatch": "/////"}
TIE_LOOK: dict[str, Any] = {"facecolor": "none", "edgecolor": "0.68", "lw": 0, "hatch": "..."}
WIDEST_LINEAR_RANGE = 100  # the last threshold of the cost over the first
ROOM_OF_A_NUMBER = 0.062  # of the axis
LEGEND_WIDTH = 54  # characters
MARKERS = "os^Dv<>"


def regimes_figure(found: SolvedRange, ax: GivenAxes) -> "Figure":
    regimes, (left, right, is_wide) = found.regimes, _axis(found)
    spans = [
        (max(as_float(each.start), left), right if each.end is None else as_float(each.end))
        for each in regimes
    ]
    responses = [tuple(regime.responses.values()) for regime in regimes]
    styles = dict(zip(dict.fromkeys(responses), cycle(["solid", *DASHES]), strict=False))
    with panels_on(ax, HEIGHTS, share_x=True) as (figure, panels):
        for axes in panels:
            axes.set(xscale="log" if is_wide else "linear", xlim=(left, right))
        for index, (regime, response) in enumerate(zip(regimes, responses, strict=True)):
            t, x, utility = zip(*_path(regime, right, found.covers_all_costs), strict=True)
            name = "_" * (response in responses[:index]) + response_label(regime.responses)
            look: dict[str, Any] = {"color": "black", "linewidth": 1.1, "ls": styles[response]}
            if is_one_value(regime):
                look |= {"marker": "o", "markersize": 2.5, "clip_on": False}
            for axes, heights in zip(panels, (x, utility), strict=False):
                axes.plot(t, heights, label=name, **look)
        for axes, key in zip(panels, HEIGHTS, strict=False):
            for jump in filter(is_one_value, found.trends[key]):
                _mark_jump(axes, jump, regimes)
        _shade(panels, spans[1::2])
        tied = [
            (max(float(start), left), right if end is None else float(end))
            for regime in regimes
            for start, end in _tied_parts(regime)
        ]
        _hatch(panels, tied, "tie", TIE_LOOK)
        illegal = [(as_float(each.start), as_float(each.end)) for each in found.illegal]
        _hatch(panels, illegal, "illegal", ILLEGAL_LOOK)
        _number(panels[0], spans)
        _name_axes(panels, found.quantity.in_words(label), regimes[0].responses)
    return figure


def _axis(found: SolvedRange) -> tuple[float, float, bool]:
    """Its two ends, and whether it is logarithmic."""
    stretches = found.stretches
    if (end := stretches[-1].end) is not None:
        return as_float(stretches[0].start), as_float(end), False
    thresholds = [as_float(regime.start) for regime in found.regimes[1:]]
    if not all(thresholds):
        raise InputError("a threshold is too small for a figure")
    if thresholds and thresholds[-1] > WIDEST_LINEAR_RANGE * thresholds[0]:
        return thresholds[0] / 2, 2 * thresholds[-1], True
    return 0, 1.15 * (thresholds[-1] if thresholds else 1), False


def _path(regime: Regime, right_edge: float, is_of_cost: bool) -> list[PathPoint]:
    """Where x is constant, the utility is straight in the cost. A logarithmic axis bends it."""
    ends = (regime.punishment_at_start, regime.punishment_at_end)
    for value in (*ends, regime.utility_at_start, regime.utility_at_end):
        as_float(value)
    path = regime.path(USUAL_STEPS)
    if regime.punishment is None or not is_of_cost:
        return path
    start, x, utility = path[0]
    width = (right_edge if regime.end is None else path[-1][0]) - start
    steps = (width * (step / USUAL_STEPS) ** 2 for step in range(USUAL_STEPS + 1))
    return [(start + step, x, utility - step * x) for step in steps]


def _tied_parts(regime: Regime) -> list[tuple[Algebraic, Algebraic | None]]:
    parts = []
    for start, end, responses, _ in regime.also_optimal:
        if responses != regime.responses and (start, end) not in parts:
            parts.append((start, end))
    return parts


def _mark_jump(axes: "Axes", jump: Trend, regimes: Sequence[Regime]) -> None:
    """The dot is filled on the side to which the threshold itself belongs."""
    at, first, last = float(jump.start), float(jump.first), float(jump.last)
    axes.plot([at, at], [first, last], color="0.5", linewidth=0.6, linestyle=":")
    extended = [each for each in regimes if not is_one_value(each)]
    holds_first = any(each.holds_end and each.end == jump.start for each in extended)
    holds_last = any(each.holds_start and each.start == jump.start for each in extended)
    for height, is_held in ((first, holds_first), (last, holds_last)):
        face = "black" if is_held else "white"
        # A regime of one value draws its own dot, which lies above these.
        axes.plot(at, height, "o", color="black", mfc=face, markersize=3, mew=0.6, zorder=1.9)


def _hatch(
    panels: Sequence["Axes"], spans: Sequence[tuple[float, float]], name: str, look: dict[str, Any]
) -> None:
    for axes in panels:
        for index, span in enumerate(spans):
            axes.axvspan(*span, label="_" * bool(index) + name, zorder=0.5, **look)


def _shade(panels: Iterable["Axes"], spans: Sequence[tuple[float, float]]) -> None:
    for axes in panels:
        for start, end in spans:
            axes.axvspan(start, end, color=SHADE, linewidth=0, zorder=0)


def _number(axes: "Axes", spans: Sequence[tuple[float, float]]) -> None:
    """In circles above the panel, each with a line to its regime, however narrow that is.

    If they are too many for one row, only every second or third is drawn, and so on.
    """
    to_axis = axes.transScale + axes.transLimits
    ends = [[to_axis.transform((edge, 0))[0] for edge in span] for span in spans]
    middles = list(enumerate(((start + end) / 2 for start, end in ends), 1))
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
    """Only the points are drawn, and hollow at a tie.

    The shading changes where the response or the audits do.
    """
    solved = [
        (as_float(Algebraic(point.value)), solution, bool(ties))
        for point, solution, ties in sorted(grid.points, key=lambda each: each.point.coordinates)
        if solution is not None
    ]
    responses = {tuple(each.responses.values()): each.responses for _, each, _ in solved}
    with panels_on(ax, HEIGHTS, share_x=True) as (figure, panels):
        markers = zip(responses.values(), cycle(MARKERS), strict=False)
        for (response, marker), tied in product(markers, (False, True)):
            own = [
                (v, each) for v, each, tie in solved if (each.responses, tie) == (response, tied)
            ]
            values, name = [value for value, _ in own], response_label(response) + TIE_MARK * tied
            x = [as_float(solution.punishment) for _, solution in own]
            utility = [as_float(solution.defender_utility) for _, solution in own]
            look: dict[str, Any] = {"mfc": "white", "mew": 0.6} if tied else {}
            for axes, heights in zip(panels if own else (), (x, utility), strict=False):
                axes.plot(values, heights, marker, label=name, color="black", ms=2.5, **look)
        alike = groupby(solved, key=lambda each: (each[1].responses, list(audited(each[1]))))
        runs = [[value for value, _, _ in run] for _, run in alike]
        between = [(before[-1] + after[0]) / 2 for before, after in pairwise(runs)]
        if grid.changes is not None:
            between = [float(change.below + change.above) / 2 for change in grid.changes]
        left, right = panels[0].get_xlim()
        _shade(panels, list(pairwise([left, *between, right]))[1::2])
        for axes in panels:
            axes.set_xlim(left, right)
        _name_axes(panels, grid.quantities[0].in_words(label), solved[0][1].responses)
    return figure
