"""The defender's utility against x under each response, and the marks that other panels share."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ...output.figures import DASHES, legend_above
from ...output.layout import counted, listed
from ...output.responses import response_title
from .curves import MOST_BREAKPOINTS, Floats
from .subject import PlotSubject, UtilityCurve

_MOST_VALUES, _MOST_NAMED_BELOW = 10, 2
_NAMED = len(DASHES) + 1  # curves with a style of their own
_MOST_FLATTENING = 12  # the view may grow to so many times its height to take in a low curve
_LEGEND_WIDTH = 56  # characters


def draw_stars(axes: Axes, xs: Sequence[float], ys: Sequence[float] | Floats, name: str) -> None:
    axes.plot(
        xs,
        ys,
        "k*",
        markersize=10,
        markerfacecolor="white",
        markeredgewidth=0.8,
        zorder=5,
        clip_on=False,
        label=name,
    )


def draw_stretch(axes: Axes, xs: Floats, ys: Floats, name: str) -> None:
    """Mark a whole range of optimal x with a thick line."""
    axes.plot(xs, ys, color="0.7", lw=5, solid_capstyle="butt", zorder=1.5, label=name)


def punishment_axis(axes: Axes, limit: float) -> None:
    axes.set_xlabel("punishment $x$")
    axes.set_xlim(0, limit)


def draw_utility(axes: Axes, subject: PlotSubject) -> None:
    axes.set_ylabel("defender's utility")
    if subject.model.max_punishment:
        _draw_curves(axes, subject)
    else:
        _draw_values(axes, subject)


def _view(subject: PlotSubject) -> tuple[float, float]:
    """The lowest and the highest utility to show.

    Curves far below the best would flatten those that matter, so the view ends a little below the
    best. If there are few curves, it grows to show a part of each, unless that one is very low.
    """
    curves, marked = subject.utilities.curves, float(subject.solution.defender_utility)
    heights = [curve.ys for curve in curves]
    if subject.level is None:  # in a general game each curve is a part of the value curve
        best = np.concatenate(heights)
    else:
        best = np.fmax.reduce([*heights, np.full(len(heights[0]), np.nan)])
    top, bottom = np.nanmax([*best, marked]), np.nanmin([*best, marked])
    depth = top - bottom
    named = [u[~np.isnan(u)] for u in heights[:_NAMED] if not np.isnan(u).all()]
    if depth <= 1e-9 * abs(top):
        return float(min([bottom, *(u.min() for u in named)])), float(top)
    near = [u.min() for u in named if u.max() >= bottom - 2 * depth]
    bottom = max(min([bottom, *near]), bottom - 2.5 * depth)
    if len(curves) <= _NAMED:
        middles = (np.median(u) for u in named if u.max() < bottom)
        bottom = min(
            [bottom, *(m for m in middles if top - m <= _MOST_FLATTENING * (top - bottom))]
        )
    return float(bottom), float(top)


def _draw_curves(axes: Axes, subject: PlotSubject) -> None:
    bottom, top = _view(subject)
    in_view: list[UtilityCurve] = []
    below: list[UtilityCurve] = []
    for curve in subject.utilities.curves:
        is_seen = curve.response == subject.response or (curve.ys >= bottom).any()
        (in_view if is_seen else below).append(curve)
    for place, curve in enumerate(in_view):
        _draw_curve(axes, curve, subject.response_name(curve.response), place)
    if len(in_view) > _NAMED:
        axes.plot([], [], color="0.7", lw=0.5, label="others")
    _mark_breakpoints(axes, subject.utilities.breakpoints)
    _mark_optima(axes, subject, float(subject.solution.defender_utility))
    margin = 0.1 * (top - bottom) or 0.5
    axes.set_ylim(bottom - margin, top + margin)
    punishment_axis(axes, float(subject.model.max_punishment))
    longest = max(map(len, axes.get_legend_handles_labels()[1]))
    columns = min(3, max(1, _LEGEND_WIDTH // (longest + 6)))
    legend_above(axes, columns, _note(subject, below))


def _draw_curve(axes: Axes, curve: UtilityCurve, name: str, place: int) -> None:
    if place == 0:
        (line,) = axes.plot(curve.xs, curve.ys, color="black", lw=1.5, label=name)
    elif place < _NAMED:
        dashes = DASHES[place - 1]
        (line,) = axes.plot(curve.xs, curve.ys, color="0.25", lw=1, ls=dashes, label=name)
    else:
        (line,) = axes.plot(curve.xs, curve.ys, color="0.7", lw=0.5, zorder=1, label=f"_{name}")
    is_gap = np.isnan([np.nan, *curve.ys, np.nan])
    if (is_alone := ~is_gap[1:-1] & is_gap[:-2] & is_gap[2:]).any():  # a line would not show it
        line.set(marker="o", markersize=3, markevery=is_alone.tolist())


def _note(subject: PlotSubject, below: Sequence[UtilityCurve]) -> str:
    if subject.level is None:
        return response_title(subject.solution.responses)
    hidden = len(below) + subject.utilities.left_out
    if hidden > _MOST_NAMED_BELOW or subject.utilities.left_out:
        return f"{counted(hidden, 'lower curve')} not shown"
    names = [subject.response_name(curve.response) for curve in below]
    return f"below the frame: {listed(names)}" if names else ""


def _mark_breakpoints(axes: Axes, xs: Sequence[float]) -> None:
    if len(xs) <= MOST_BREAKPOINTS + 1:
        for index, x in enumerate(xs):
            axes.axvline(x, color="0.75", lw=0.6, zorder=0, label="_" * bool(index) + "breakpoint")
        return
    # Too many for lines, so they are ticks along the axis.
    heights, edge = np.full(len(xs), 0.02), axes.get_xaxis_transform()
    axes.plot(xs, heights, "|", color="0.4", ms=5, mew=0.5, transform=edge, label="breakpoint")


def _mark_optima(axes: Axes, subject: PlotSubject, value: float) -> None:
    x = float(subject.solution.punishment)
    draw_stars(axes, [x], [value], subject.star_label)
    points = sorted({mark.start for mark in subject.optima if mark.start == mark.end} - {x})
    if points:
        draw_stars(axes, points, [value] * len(points), "_other optima")
    stretches = sorted({(mark.start, mark.end) for mark in subject.optima if mark.start < mark.end})
    for index, ends in enumerate(stretches):
        draw_stretch(
            axes, np.array(ends), np.full(2, value), "_" * bool(index) + "equally good $x$"
        )


def _draw_values(axes: Axes, subject: PlotSubject) -> None:
    """With no punishment each response has one value, and no curve."""
    curves = subject.utilities.curves
    shown = [curve.response for curve in curves[:_MOST_VALUES]]
    heights = [float(curve.ys[0]) for curve in curves[:_MOST_VALUES]]
    heights[0] = float(subject.solution.defender_utility)
    axes.plot(range(len(shown)), heights, "ko", markersize=3.5)
    optimal = {mark.response for mark in subject.optima}
    places = [place for place, response in enumerate(shown) if response in optimal]
    draw_stars(axes, places, [heights[place] for place in places], subject.star_label)
    for place, height in enumerate(heights):
        axes.annotate(
            f"{height:.3g}".replace("-", "\u2212"),
            (place, height),
            (0, 6),
            textcoords="offset points",
            ha="center",
            fontsize=7,
        )
    names = list(map(subject.response_name, shown))
    if len(names) * max(map(len, names)) > 40:
        axes.set_xticks(range(len(shown)), names, rotation=35, ha="right", rotation_mode="anchor")
    else:
        axes.set_xticks(range(len(shown)), names)
    axes.set_xlim(-0.6, len(shown) - 0.4)
    axes.margins(y=0.2)
    is_basic, notes = subject.level is not None, ["no punishment"]
    axes.set_xlabel("attacked target" if is_basic else response_title(subject.solution.responses))
    possible = len(curves) + subject.utilities.left_out
    if possible > len(shown):
        notes.append(f"{possible - len(shown):,} more not shown")
    elif is_basic and (never := len(subject.model.names) - sum(len(own) for (own,) in shown)):
        notes.append(f"{counted(never, 'target')} never attacked")
    legend_above(axes, 1, "; ".join(notes))
