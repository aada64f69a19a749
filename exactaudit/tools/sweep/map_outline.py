"""The shapes of a map's picture, in floats from 0 to 1 across its frame.

Each border is continued from an exact point along its equation, as far as the next corner.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import number
from ...engine.parametric.charts import Band, Chart
from ...engine.parametric.statics import ExactRegime
from ...engine.parametric.tracing import Range, share_of, steps_towards, traced
from ...pickles import Reduced, saved_as
from .map_parts import lettered
from .phase_diagram import Place

STEPS = 12  # of a border that is level


Patch = tuple[
    str | None, bool, list[Place], list[Place]
]  # a letter, a tie, a left and a right side
Stroke = tuple[tuple[str | None, str | None], list[Place]]  # the letters on both sides, and a curve


class Outline(NamedTuple):
    patches: list[Patch]
    strokes: list[Stroke]

    def __reduce__(self) -> Reduced:
        return saved_as("map-outline", *self)


def outline_of(chart: Chart, ranges: Sequence[Range]) -> Outline:
    outline, bands = Outline([], []), list(chart.bands())
    by_position = dict(
        zip((line.position for line in chart.lines), lettered(chart)[0], strict=True)
    )
    for index, band in enumerate(bands):
        line, letters = band.line, by_position[band.line.position]
        sides = _sides(band, bands[max(index - 1, 0) : index + 2], ranges)
        tied = [isinstance(each, ExactRegime) and each.tied for each in line.stretches]
        outline.patches.extend(zip(letters, tied, sides, sides[1:], strict=False))
        borders = zip(pairwise(letters), sides[1:], strict=False)
        outline.strokes.extend((pair, _within_frame(side)) for pair, side in borders if any(pair))
        if index and band.low in chart.level_borders():
            below, height = bands[index - 1].line, sides[0][0][1]
            for start, end, lower, upper in chart.misfits(below, line, band.low):
                curve = [(start + (end - start) * k / STEPS, height) for k in range(STEPS + 1)]
                outline.strokes.append(
                    ((by_position[below.position][lower], letters[upper]), curve)
                )
    return outline


def _within_frame(curve: list[Place]) -> list[Place]:
    """Less what has left the frame, and so been pressed against its side."""
    inner = [index for index, (t, _) in enumerate(curve) if 0 < t < 1] or [0]
    return curve[max(inner[0] - 1, 0) : inner[-1] + 2]


def _sides(band: Band, neighbours: Sequence[Band], ranges: Sequence[Range]) -> list[list[Place]]:
    """The frame's left side, each border, and the right side. Each runs upward."""
    line = band.line
    down, up = (steps_towards(line.position.value, u) for u in (band.low, band.high))
    us = [*down[::-1], *up[1:]]
    curves = [[0.0] * len(us)]
    for index, equation in enumerate(line.equations):
        start = share_of(line.stretches[index + 1].start, ranges[0])
        if equation:
            lower, upper = (traced(equation, start, each, ranges[0]) for each in (down, up))
            curve = [*lower[::-1], *upper[1:]]
        else:
            known = [
                (
                    each.line.position.value,
                    share_of(each.line.stretches[index + 1].start, ranges[0]),
                )
                for each in neighbours
                if each.line.is_like(line)
            ]
            curve = [_interpolated(known, u) for u in us]
        curves.append([min(max(t, left), 1.0) for t, left in zip(curve, curves[-1], strict=True)])
    heights = [share_of(number(u), ranges[1]) for u in us]
    return [list(zip(curve, heights, strict=True)) for curve in [*curves, [1.0] * len(us)]]


def _interpolated(known: Sequence[tuple[mpq, float]], u: mpq) -> float:
    """On the straight line through two neighbouring points, if there are two."""
    if len(known) == 1:
        return known[0][1]
    (low, first), (high, last) = known[:2] if u < known[1][0] else known[-2:]
    return first + (last - first) * float((u - low) / (high - low))
