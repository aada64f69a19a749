"""The three figures. They are black and grey, and tell curves apart by dashes and labels."""

from typing import Any

import numpy as np

from ...errors import visible
from ...results.by_name import unusual
from ...results.solution import Solution
from .sketch import Sketch

Axes = Any
DASHES: list[Any] = ["--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1))]
STAR = {"marker": "*", "markersize": 10, "color": "black", "markerfacecolor": "white", "ls": ""}
STAR |= {"zorder": 5, "clip_on": False, "label": "optimum"}
MOST_CURVES, MOST_MARKS, MOST_BARS, FEW_TARGETS = 60, 12, 24, 6


def text(name: str | None) -> str:
    """Matplotlib would read $...$ as mathematics, and hide a label that begins with _."""
    shown = "no attack" if name is None else visible(name)
    shown = shown if len(shown) <= 20 else shown[:19] + "\u2026"
    return (" " if shown.startswith("_") else "") + shown.replace("$", r"\$")


def _legend(axes: Axes, columns: int = 3) -> None:
    place = {"loc": "lower left", "bbox_to_anchor": (-0.02, 1), "borderaxespad": 0.1}
    axes.legend(ncols=columns, frameon=False, columnspacing=1, handletextpad=0.5, **place)


def _grid(sketch: Sketch, solution: Solution, marks: list[float]) -> tuple[Any, Any]:
    xs = np.unique([*np.linspace(0, sketch.limit, 301), *marks, float(solution.punishment)])
    return xs, np.array([sketch.floor(x)[0] for x in xs])


def _x_axis(axes: Axes, sketch: Sketch) -> None:
    axes.set_xlabel("punishment $x$")
    if sketch.limit:
        axes.set_xlim(0, sketch.limit)
    else:
        axes.set_xticks([0])


def utility(axes: Axes, sketch: Sketch, solution: Solution) -> None:
    """The defender's utility against x, for each choice that can be a best response."""
    names, marks = solution.game.names, sketch.breakpoints(MOST_MARKS)
    xs, levels = _grid(sketch, solution, marks or [])
    choices: list[int | None] = [int(t) for t in np.flatnonzero(sketch.lure >= levels[-1] - 1e-12)]
    choices += [None] * bool(solution.game.dummy_target and levels[-1] <= 1e-12)
    winner = None if solution.attacked is None else names.index(solution.attacked)
    peaks = {t: np.nanmax(sketch.utility(t, xs, levels)) for t in choices}
    ranked = [winner, *sorted(set(choices) - {winner}, key=lambda t: (-peaks[t], t or 0))]
    curves = [sketch.utility(t, xs, levels) for t in ranked[:MOST_CURVES]]
    best = float(solution.defender_utility)
    envelope = np.fmax.reduce(curves)
    bottom, depth = np.nanmin(envelope), best - np.nanmin(envelope)
    # Far losers would flatten the curves that matter, so the view ends a little below the best.
    near = [np.nanmin(c) for c in curves[: len(DASHES) + 1] if np.nanmax(c) >= bottom - 2 * depth]
    bottom = max(min([bottom, *near]), bottom - 2.5 * depth) if depth > 1e-9 else np.nanmin(curves)
    in_view = [
        (t, c)
        for t, c in zip(ranked, curves, strict=False)
        if t == winner or np.nanmax(c) >= bottom
    ]
    for place, (target, curve) in enumerate(in_view):
        style: dict[str, Any] = {"color": "0.75", "lw": 0.5, "zorder": 1}
        if place <= len(DASHES):
            style = (
                {"color": "0.3", "lw": 1, "ls": DASHES[place - 1]}
                if place
                else {"color": "k", "lw": 1.5}
            )
            style["label"] = text(None if target is None else names[target])
        elif place == len(DASHES) + 1:
            style["label"] = "others"
        axes.plot(xs, curve, marker="o" if len(xs) == 1 else "", markersize=3, **style)
    for index, mark in enumerate(marks or []):
        axes.axvline(mark, color="0.7", lw=0.6, zorder=0, label="" if index else "breakpoint")
    if marks is None:  # too many for lines, so ticks along the axis
        pieces = np.array([sketch.floor(x)[1] for x in xs])
        ticks = xs[1:][pieces[1:] != pieces[:-1]]
        edge = {"transform": axes.get_xaxis_transform(), "color": "0.4", "markeredgewidth": 0.5}
        axes.plot(ticks, np.full(len(ticks), 0.02), "|", markersize=5, label="breakpoint", **edge)
    axes.plot([float(solution.punishment)], [best], **STAR)
    margin = 0.1 * (best - bottom) or 0.5
    axes.set_ylim(bottom - margin, best + margin)
    axes.set_ylabel("defender's utility")
    _x_axis(axes, sketch)
    if hidden := len(ranked) - len(in_view):
        axes.set_xlabel(f"punishment $x$ ({hidden} lower curve{'s' * (hidden > 1)} not shown)")
    _legend(axes, 3 if max(len(line.get_label()) for line in axes.lines[:5]) < 13 else 2)


def _spaced(values: Any, most: int) -> Any:
    return (
        values[np.unique(np.linspace(0, len(values) - 1, most).round().astype(int))]
        if len(values)
        else values
    )


def _view(highest: float, heights: Any) -> tuple[float, float]:
    """The range of p_n: the attained curve with the hyperbolas near it, or all of a small game."""
    top = min(1.05, 1.5 * highest) or 1.0
    above, below = heights[(heights > top / 1.2) & (heights < 1)], heights[heights < 0]
    few = len(heights) <= FEW_TARGETS
    if len(above) and (few or above.min() < 4 * top):
        top = min(1.05, 1.3 * (above.max() if few else above.min()))
    if not len(below):
        return -0.15 * top, top
    nearest = 1.4 * below.max()
    return min(-0.3 * top, nearest, max(1.3 * below.min(), -1.0) if few else 0), top


def regions(axes: Axes, sketch: Sketch, solution: Solution) -> None:
    """The paper's Figure 1: the hyperbolas p_n (x + Delta_n) + delta = 0, and the curves K_i."""
    names, count = solution.game.names, len(solution.game.names)
    n = int(sketch.order[0]) if solution.attacked is None else names.index(solution.attacked)
    xs, levels = _grid(sketch, solution, sketch.breakpoints(MOST_MARKS) or [])
    path = sketch.chance(n, xs, levels)
    optimum = float(solution.probabilities[names[n]])
    heights = sketch.chance(n, max(xs[-1], 1e-3), sketch.lure)
    bottom, top = _view(max(np.nanmax(path), optimum), heights)
    audited = np.array([case in ("tight", "boundary") for case in solution.cases.values()])
    others = np.arange(count) != n
    drawn = 0
    for chosen, dashes, label in ((audited, "--", "tight"), (~audited, ":", "unaudited")):
        lures = np.unique(sketch.lure[chosen & others])
        start = sketch.chance(n, xs[-1], lures)
        for index, lure in enumerate(_spaced(lures[(start < top) & (start > bottom)], 10)):
            axes.plot(
                xs,
                sketch.chance(n, xs, lure),
                ls=dashes,
                color="0.25",
                lw=0.8,
                label="" if index else label,
            )
            drawn += 1
    if solution.game.dummy_target:
        axes.plot(xs, sketch.chance(n, xs, 0), ls="-.", color="0.25", lw=0.8, label="dummy")
    sizes = sorted({size for x in xs[::10] if (size := sketch.floor(x)[1]) > 0})
    sizes = [size for size in sizes if n in sketch.order[:size]]
    ends: list[float] = []
    for index, size in enumerate(_spaced(np.array(sizes), 4)):
        curve = sketch.chance(n, xs, sketch.budget(size, xs))
        axes.plot(xs, curve, color="0.6", lw=0.8, label="" if index else "$K_i$")
        if bottom < curve[-1] < top and all(
            abs(curve[-1] - end) > (top - bottom) / 12 for end in ends
        ):
            name = f"$K_{{{count - size + 1}}}$"
            axes.annotate(
                name,
                (xs[-1], curve[-1]),
                (6, 0),  # clear of a star at the largest x
                textcoords="offset points",
                va="center",
                annotation_clip=False,
            )
            ends.append(curve[-1])
    axes.plot(xs, np.where(path >= -1e-12, path, np.nan), color="black", lw=1.5, label="attained")
    axes.plot([float(solution.punishment)], [optimum], **STAR)
    axes.axhspan(bottom, 0, color="0.93", lw=0, zorder=0)
    axes.set_ylim(bottom, top)
    axes.set_ylabel(f"$p_n$ ({text(names[n])})")
    _x_axis(axes, sketch)
    if drawn < len(np.unique(sketch.lure[others])):
        axes.set_xlabel(f"punishment $x$ ({drawn} of {count - 1} hyperbolas shown)")
    _legend(axes)


def probabilities(axes: Axes, sketch: Sketch, solution: Solution) -> None:
    names, chances = (
        solution.game.names,
        {n: float(p) for n, p in unusual(solution.probabilities).items()},
    )
    if len(names) <= MOST_BARS:
        shades = ["black" if name == solution.attacked else "0.65" for name in names]
        bars = axes.barh(range(len(names)), [chances.get(name, 0) for name in names], color=shades)
        labels = [
            f"{chances.get(n, 0):.3g}" + " (attacked)" * (n == solution.attacked) for n in names
        ]
        axes.bar_label(bars, labels, padding=2, fontsize=7)
        axes.set_yticks(range(len(names)), [text(name) for name in names])
        axes.set_xlim(0, 1.55 * max(chances.values(), default=1))
        axes.set_xticks([tick for tick in axes.get_xticks() if tick <= min(1, axes.get_xlim()[1])])
        axes.set_ylim(len(names) - 0.4, -0.6)
        axes.set_xlabel("audit probability")
        return
    falling = sorted(chances, key=lambda name: -chances[name])
    axes.stairs(
        [chances[n] for n in falling] or [0],
        np.arange(max(len(falling), 1) + 1) + 0.5,
        fill=True,
        color="0.65",
    )
    if solution.attacked in chances:
        label = f"attacked: {text(solution.attacked)}"
        axes.plot(
            [falling.index(solution.attacked) + 1],
            [chances[solution.attacked]],
            **STAR | {"label": label},
        )
        _legend(axes)
    axes.set_xlabel(f"the {len(falling)} audited targets of {len(names)}, by rank")
    axes.set_ylabel("audit probability")
