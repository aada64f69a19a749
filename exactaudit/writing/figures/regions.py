"""The paper's Figure 1: the hyperbolas p_n (x + Delta_n) + delta = 0 in the plane of x and p_n.

Those on or below the optimum belong to tight constraints and are dashed. Those above it belong to
targets that are not audited, and are dotted.
"""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from .style import legend_above
from .subject import Subject, count_of, draw_stars, draw_stretch, punishment_axis

_MOST_HYPERBOLAS, _LONGEST_NAME = 8, 14
_LABEL_HEIGHT = 0.085  # as a share of the panel
_MOST_BELOW_ZERO = 0.4  # as a share of the height above it
_DASHES = {"tight": "--", "not audited": ":", "abstention": "-."}


class Hyperbola(NamedTuple):
    kind: str  # a key of _DASHES
    options: list[int | None]  # those that share it
    depth: float  # of their U
    end: float  # its p_n at the largest x


def draw_regions(axes: Axes, subject: Subject) -> None:
    curves, solution = subject.curves, subject.solution
    n = int(curves.gaps.argmin()) if subject.attacked is None else subject.attacked
    path = curves.attained_probability(n)
    p_n = float(solution.probabilities[subject.model.names[n]])
    xs = curves.xs if curves.limit else np.linspace(0, 1)  # the plane needs some width
    hyperbolas = _hyperbolas(subject, n, xs[-1])
    bottom, top = _view(float(np.nanmax([*path, p_n])), hyperbolas)
    drawn = _spaced([each for each in hyperbolas if bottom < each.end < top])
    named: set[str] = set()
    for each in drawn:
        name = "" if each.kind in named else each.kind
        heights = curves.probability(n, each.depth, xs)
        axes.plot(xs, heights, ls=_DASHES[each.kind], color="0.2", lw=0.9, label=name)
        named.add(each.kind)
    axes.set_ylim(bottom, top)
    _label_hyperbolas(axes, subject, n, drawn)
    if curves.limit:
        axes.plot(curves.xs, path, color="black", lw=1.5, label="best $p_n$")
    draw_stars(axes, [float(solution.punishment)], [p_n], subject.star_label)
    for mark in subject.optima:
        inside = (mark.start <= curves.xs) & (curves.xs <= mark.end)
        if mark.option == subject.attacked and mark.start < mark.end:
            draw_stretch(axes, curves.xs[inside], path[inside], "")
        elif mark.option == subject.attacked and mark.start != float(solution.punishment):
            draw_stars(axes, [mark.start], path[inside], "_other optimum")
    axes.axhline(0, color="0.6", lw=0.5, zorder=0)
    axes.set_yticks([tick for tick in axes.get_yticks() if 0 <= tick <= min(top, 1)])
    axes.set_ylabel(f"$p_n$ ({subject.name(n)})")
    punishment_axis(axes, xs[-1])
    hidden = len(hyperbolas) - len(drawn)
    legend_above(axes, 2, f"{count_of(hidden, 'more hyperbola')} not shown" if hidden else "")


def _hyperbolas(subject: Subject, n: int, last_x: float) -> list[Hyperbola]:
    """From the lowest up."""
    curves, model, cases = subject.curves, subject.model, subject.solution.cases
    sharing: dict[float, list[int | None]] = {}
    if model.dummy_target:
        sharing[curves.zero_depth] = [None]
    for target, depth in enumerate(curves.gaps.tolist()):
        if target != n:
            sharing.setdefault(depth, []).append(target)
    reach, found = last_x + float(model.payoffs[n].delta), []
    for depth, options in sorted(sharing.items()):
        if options[0] is None:
            kind = "abstention"
        else:
            kind = "not audited" if cases[model.names[options[0]]] == "slack" else "tight"
        found.append(Hyperbola(kind, options, depth, (depth - curves.gaps[n]) / reach))
    return found


def _view(highest: float, hyperbolas: list[Hyperbola]) -> tuple[float, float]:
    """The best p_n with the hyperbolas near it, and only a strip of what is negative."""
    ends = [each.end for each in hyperbolas]
    above, below = [end for end in ends if highest < end < 1], [end for end in ends if end < 0]
    top = 1.3 * highest or 1.0
    if len(ends) <= _MOST_HYPERBOLAS:  # then show all that fit the unit square
        needs = [-1.15 * end / _MOST_BELOW_ZERO for end in below]
        top = max([top, *(1.2 * end for end in above), *(need for need in needs if need <= 1.05)])
    elif above and above[0] < 3 * top:
        top = max(top, 1.2 * above[0])
    top = min(top, 1.05)
    room = _MOST_BELOW_ZERO * top
    depths = [-1.15 * end for end in below if -1.1 * end < room]
    return -min(room, max([0.04 * top, *(depth + 0.04 * top for depth in depths)])), top


def _spaced(hyperbolas: list[Hyperbola]) -> list[Hyperbola]:
    """At most as many as can be labelled."""
    if len(hyperbolas) <= _MOST_HYPERBOLAS:
        return hyperbolas
    places = np.linspace(0, len(hyperbolas) - 1, _MOST_HYPERBOLAS).round().astype(int)
    return [hyperbolas[place] for place in places]


def _label_hyperbolas(axes: Axes, subject: Subject, n: int, drawn: list[Hyperbola]) -> None:
    """In the right margin, moved apart where they would overlap."""
    bottom, top = axes.get_ylim()
    ends = [(each.end - bottom) / (top - bottom) for each in drawn]
    for each, end, place in zip(drawn, ends, _moved_apart(ends), strict=True):
        name = subject.name(each.options[0], _LONGEST_NAME)
        more = f" +{len(each.options) - 1}" if len(each.options) > 1 else ""
        axes.annotate(
            rf"$\delta = {_number(subject.curves.gaps[n] - each.depth)}$  {name}{more}",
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
    """Midway between pushing the labels up and pushing them down."""
    up, down = list(places), list(places)
    for index in range(1, len(places)):
        up[index] = max(up[index], up[index - 1] + _LABEL_HEIGHT)
        down[-index - 1] = min(down[-index - 1], down[-index] - _LABEL_HEIGHT)
    return [(high + low) / 2 for high, low in zip(up, down, strict=True)]
