"""The paper's Figure 1: the hyperbolas p_n (x + Delta_n) + delta = 0 in the plane of x and p_n.

Those on or below the optimum belong to tight constraints and are dashed. Those above it belong to
targets that are not audited, and are dotted.
"""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Affine2D

from ...model.responses import only_target
from ...output.figures import legend_above
from ...output.layout import counted
from .curves import Floats, SampledLevel
from .subject import PlotSubject
from .utility import draw_stars, draw_stretch, punishment_axis

_MOST_HYPERBOLAS, _MOST_BELOW_ZERO, _MOST_NAMED, _LONGEST_NAME = 6, 3, 2, 14
_LABEL_HEIGHT = 0.085  # as a share of the panel
_STRIP = 0.33  # the height of the strip for negative p_n, as a share of the height above it
_DASHES = {"tight": "--", "not audited": ":", "abstention": "-."}


class Hyperbola(NamedTuple):
    kind: str  # a key of _DASHES
    options: list[int | None]  # the options with this delta
    depth: float  # how far their U lies below the greatest U
    end: float  # its p_n at the largest x


def _level(subject: PlotSubject) -> SampledLevel:
    if subject.level is None:
        raise TypeError("only a basic game has the paper's Figure 1")
    return subject.level


def draw_regions(axes: Axes, subject: PlotSubject) -> None:
    curves, attacked = _level(subject), only_target(subject.response)
    n = int(curves.gaps.argmin()) if attacked is None else attacked
    path = curves.attained_probability(n)
    p_n = float(subject.solution.probabilities[subject.model.names[n]])
    xs = curves.xs if curves.limit else np.linspace(0, 1)  # the plane needs some width
    hyperbolas = _hyperbolas(subject, n, xs[-1])
    top = _top(float(np.nanmax([*path, p_n])), [each.end for each in hyperbolas])
    below = _spaced([each for each in hyperbolas if each.end < 0], _MOST_BELOW_ZERO)
    drawn = below + _spaced([each for each in hyperbolas if 0 <= each.end < top], _MOST_HYPERBOLAS)
    shrink = _set_vertical_axis(axes, top, below[0].end if below else 0)
    _draw_hyperbolas(axes, subject, n, xs, drawn, shrink)
    if curves.limit:
        axes.plot(curves.xs, path, color="black", lw=1.5, label="best $p_n$")
    _mark_optima(axes, subject, path, p_n)
    axes.set_ylabel(f"$p_n$ ({subject.name(n)})")
    punishment_axis(axes, xs[-1])
    notes = ["smaller scale below 0"] if shrink < 1 else []
    hidden = [option for each in hyperbolas if each not in drawn for option in each.options]
    if len(hidden) > _MOST_NAMED:
        notes.append(f"{counted(len(hyperbolas) - len(drawn), 'more hyperbola')} not shown")
    elif hidden:
        notes.append(
            f"not drawn: {', '.join(subject.name(each, _LONGEST_NAME) for each in hidden)}"
        )
    legend_above(axes, 2 if len(axes.get_legend_handles_labels()[1]) > 3 else 3, "\n".join(notes))


def _set_vertical_axis(axes: Axes, top: float, lowest: float) -> float:
    """Negative p_n gets only a strip. Returns the factor by which it is shrunk to fit."""
    room = (_STRIP if lowest else 0.04) * top
    shrink = min(1, 0.65 * room / -lowest) if lowest else 1
    axes.set_ylim(-room, top)
    ticks = {tick: f"{tick:g}" for tick in axes.get_yticks() if 0 <= tick <= min(top, 1)}
    if lowest * shrink < -0.4 * room:
        rounded = float(f"{lowest:.2g}")
        ticks[rounded * shrink] = f"${_number(rounded)}$"
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.axhline(0, color="0.6", lw=0.5, zorder=0)
    return shrink


def _mark_optima(axes: Axes, subject: PlotSubject, path: Floats, p_n: float) -> None:
    """Mark the optima with the solution's response. Any other has a different target as n."""
    xs, x = _level(subject).xs, float(subject.solution.punishment)
    draw_stars(axes, [x], [p_n], subject.star_label)
    for mark in subject.optima:
        inside = (mark.start <= xs) & (xs <= mark.end)
        if mark.response == subject.response and mark.start < mark.end:
            draw_stretch(axes, xs[inside], path[inside], "")
        elif mark.response == subject.response and mark.start != x:
            draw_stars(axes, [mark.start], path[inside], "_other optimum")


def _hyperbolas(subject: PlotSubject, n: int, last_x: float) -> list[Hyperbola]:
    """One hyperbola for each different U among the other options, from the lowest curve up."""
    curves, model, cases = _level(subject), subject.model, subject.solution.cases
    sharing: dict[float, list[int | None]] = {}
    if model.dummy_target:
        sharing[curves.zero_depth] = [None]
    for target, depth in enumerate(curves.gaps.tolist()):
        if target != n:
            sharing.setdefault(depth, []).append(target)
    x_delta, found = last_x + float(model.payoffs[n].delta), []
    for depth, options in sorted(sharing.items()):
        if options[0] is None:
            kind = "abstention"
        else:
            kind = "not audited" if cases[model.names[options[0]]] == "slack" else "tight"
        found.append(Hyperbola(kind, options, depth, (depth - curves.gaps[n]) / x_delta))
    return found


def _top(highest: float, ends: list[float]) -> float:
    """The top of the view: above the best p_n, and the next hyperbolas if they are not too far."""
    top = 1.35 * highest or 1.0
    headroom = 8 if len(ends) <= _MOST_HYPERBOLAS else 2
    near = [end for end in ends if highest < end < min(1, headroom * top)]
    return min(1.05, max([top, *(1.3 * end for end in near[:3])]))


def _spaced(hyperbolas: list[Hyperbola], most: int) -> list[Hyperbola]:
    """An evenly spaced selection of at most `most` hyperbolas, so that each can have a label."""
    if len(hyperbolas) <= most:
        return hyperbolas
    places = np.linspace(0, len(hyperbolas) - 1, most).round().astype(int)
    return [hyperbolas[place] for place in places]


def _draw_hyperbolas(
    axes: Axes, subject: PlotSubject, n: int, xs: Floats, drawn: list[Hyperbola], shrink: float
) -> None:
    """Draw the hyperbolas, each with a label in the right margin."""
    bottom, top = axes.get_ylim()
    factors = [shrink if each.end < 0 else 1 for each in drawn]
    ends = [
        (each.end * f - bottom) / (top - bottom) for each, f in zip(drawn, factors, strict=True)
    ]
    named = set()
    for each, factor, end, place in zip(drawn, factors, ends, _moved_apart(ends), strict=True):
        axes.plot(
            xs,
            _level(subject).probability(n, each.depth, xs),
            ls=_DASHES[each.kind],
            color="0.2",
            lw=0.9,
            label="_" * (each.kind in named) + each.kind,
            transform=Affine2D().scale(1, factor) + axes.transData,
        )
        named.add(each.kind)
        name = subject.name(each.options[0], _LONGEST_NAME)
        more = f" +{len(each.options) - 1}" if len(each.options) > 1 else ""
        axes.annotate(
            rf"$\delta = {_number(_level(subject).gaps[n] - each.depth)}$  {name}{more}",
            (1, end),
            (1.05, place),
            xycoords="axes fraction",
            arrowprops={
                "arrowstyle": "-",
                "color": "0.6",
                "lw": 0.4,
                "relpos": (0, 0.5),
                "shrinkA": 0,
                "shrinkB": 1,
            },
            va="center",
            fontsize=7,
            annotation_clip=False,
        )


def _number(value: float) -> str:
    digits, _, power = f"{value:.3g}".partition("e")
    return rf"{digits} \cdot 10^{{{int(power)}}}" if power else digits


def _moved_apart(places: list[float]) -> list[float]:
    """Heights at which labels do not overlap: the mean of pushing them up and pushing them down."""
    up, down = list(places), list(places)
    for index in range(1, len(places)):
        up[index] = max(up[index], up[index - 1] + _LABEL_HEIGHT)
        down[-index - 1] = min(down[-index - 1], down[-index] - _LABEL_HEIGHT)
    return [(high + low) / 2 for high, low in zip(up, down, strict=True)]
