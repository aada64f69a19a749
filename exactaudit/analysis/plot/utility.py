"""The defender's utility, for each option that can be the attacker's best response."""

from contextlib import suppress

import numpy as np
from matplotlib.axes import Axes

from ... import solver
from ...model.options import option_of
from ...model.restriction import Restriction
from ...output.figures import DASHES, legend_above
from .curves import FloatCurves, Floats
from .subject import Subject, count_of, draw_stars, draw_stretch, punishment_axis

_MOST_CURVES, _MOST_VALUES = 60, 10


def draw_utility(axes: Axes, subject: Subject) -> None:
    axes.set_ylabel("defender's utility")
    if subject.model.max_punishment:
        _draw_curves(axes, subject)
    else:
        _draw_values(axes, subject)


def _ranked(subject: Subject) -> list[int | None]:
    """The solution's option, those that tie with it, and then the others by their peaks."""
    curves = subject.curves
    optimal = dict.fromkeys([subject.attacked, *(mark.option for mark in subject.optima)])
    others = [option for option in curves.options_in_reach() if option not in optimal]
    return [*optimal, *sorted(others, key=lambda option: -np.nanmax(curves.utility(option)))]


def _view(utilities: list[Floats], marked: float) -> tuple[float, float]:
    """Far losers would flatten the curves that matter, so the view ends a little below the best."""
    best = np.fmax.reduce([*utilities, np.full(len(utilities[0]), np.nan)])
    top, bottom = np.nanmax([*best, marked]), np.nanmin([*best, marked])
    depth = top - bottom
    named = [u[~np.isnan(u)] for u in utilities[: len(DASHES) + 1] if not np.isnan(u).all()]
    if depth <= 1e-9 * abs(top):
        return float(min([bottom, *(u.min() for u in named)])), float(top)
    near = [u.min() for u in named if u.max() >= bottom - 2 * depth]
    return float(max(min([bottom, *near]), bottom - 2.5 * depth)), float(top)


def _draw_curves(axes: Axes, subject: Subject) -> None:
    curves, ranked = subject.curves, _ranked(subject)
    utilities = [curves.utility(option) for option in ranked[:_MOST_CURVES]]
    value = float(subject.solution.defender_utility)
    bottom, top = _view(utilities, value)
    in_view = [
        (option, utility)
        for option, utility in zip(ranked, utilities, strict=False)
        if option == subject.attacked or (utility >= bottom).any()
    ]
    for place, (option, utility) in enumerate(in_view):
        if place == 0:
            axes.plot(curves.xs, utility, color="black", lw=1.5, label=subject.name(option))
        elif place <= len(DASHES):
            dashes = DASHES[place - 1]
            axes.plot(curves.xs, utility, color="0.25", lw=1, ls=dashes, label=subject.name(option))
        else:
            name = "others" if place == len(DASHES) + 1 else ""
            axes.plot(curves.xs, utility, color="0.7", lw=0.5, zorder=1, label=name)
    _mark_breakpoints(axes, curves)
    _mark_optima(axes, subject, value)
    margin = 0.1 * (top - bottom) or 0.5
    axes.set_ylim(bottom - margin, top + margin)
    punishment_axis(axes, curves.limit)
    hidden = len(ranked) - len(in_view)
    note = f"{count_of(hidden, 'more curve')} not shown" if hidden else ""
    longest = max(len(subject.name(option)) for option, _ in in_view[: len(DASHES) + 1])
    legend_above(axes, 3 if longest < 13 and len(subject.star_label) < 13 else 2, note)


def _mark_breakpoints(axes: Axes, curves: FloatCurves) -> None:
    if curves.breakpoints is not None:
        for index, x in enumerate(curves.breakpoints):
            axes.axvline(x, color="0.75", lw=0.6, zorder=0, label="" if index else "breakpoint")
        return
    # Too many for lines, so they are ticks along the axis.
    changes = [a is not b for a, b in zip(curves.floors, curves.floors[1:], strict=False)]
    ticks, edge = curves.xs[1:][changes], axes.get_xaxis_transform()
    heights = np.full(len(ticks), 0.02)
    axes.plot(ticks, heights, "|", color="0.4", ms=5, mew=0.5, transform=edge, label="breakpoint")


def _mark_optima(axes: Axes, subject: Subject, value: float) -> None:
    x = float(subject.solution.punishment)
    draw_stars(axes, [x], [value], subject.star_label)
    points = sorted({mark.start for mark in subject.optima if mark.start == mark.end} - {x})
    if points:
        draw_stars(axes, points, [value] * len(points), "_other optima")
    stretches = sorted({(mark.start, mark.end) for mark in subject.optima if mark.start < mark.end})
    for index, ends in enumerate(stretches):
        draw_stretch(axes, np.array(ends), np.full(2, value), "" if index else "as good")


def _values(subject: Subject) -> dict[int | None, float]:
    curves, model, values = subject.curves, subject.model, {}
    for option in curves.options_in_reach():
        if option is None or model.payoffs[option].delta:
            values[option] = float(curves.utility(option)[0])
        else:  # audits do not deter him here, so it gets all the coverage that is spare
            with suppress(solver.NeverAttackedError):
                restriction = Restriction(option=option_of(model, option))
                best = solver.solve(subject.solution.game, restriction)
                values[option] = float(best.defender_utility)
    return values | {subject.attacked: float(subject.solution.defender_utility)}


def _draw_values(axes: Axes, subject: Subject) -> None:
    """With no punishment each option has one value, and no curve."""
    values = _values(subject)
    ranked = sorted(values, key=lambda option: (option != subject.attacked, -values[option]))
    shown = ranked[:_MOST_VALUES]
    heights = [values[option] for option in shown]
    axes.plot(range(len(shown)), heights, "ko", markersize=3.5)
    optimal = {mark.option for mark in subject.optima}
    places = [place for place, option in enumerate(shown) if option in optimal]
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
    names = [subject.name(option) for option in shown]
    if len(names) * max(map(len, names)) > 40:
        axes.set_xticks(range(len(shown)), names, rotation=35, ha="right", rotation_mode="anchor")
    else:
        axes.set_xticks(range(len(shown)), names)
    axes.set_xlim(-0.6, len(shown) - 0.4)
    axes.margins(y=0.2)
    axes.set_xlabel("attacked target")
    notes = ["no punishment"]
    if lower := len(ranked) - len(shown):
        notes.append(f"{lower:,} more not shown")
    if never := len(subject.model.names) - sum(option is not None for option in ranked):
        notes.append(f"{count_of(never, 'target')} never attacked")
    legend_above(axes, 1, "; ".join(notes))
