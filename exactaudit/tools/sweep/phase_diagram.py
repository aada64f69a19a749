"""A grid over two numbers as a figure that can be read in grey.

Each certified point stands for the tile around it. Lines part the tiles whose optima differ in
form, a letter names each region, and its grey says what kind of optimum it has. Dots mark
the tiles at which another response is optimal too.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import dist
from statistics import fmean
from typing import TYPE_CHECKING, Any

from ...algebra.number import Algebraic
from ...model.quantities import Quantity
from ...model.responses import Responses
from ...output.figures import GivenAxes, label, legend_above, panels_on
from ...output.layout import counted
from ...output.responses import response_label, response_title
from ...output.sheets import as_float
from .figure import ILLEGAL_LOOK, TIE_LOOK
from .grid import SolvedGrid, regions_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Tile = tuple[int, int]  # by the ranks of its two values
Place = tuple[float, float]

GREYS = {
    "no punishment": "1",
    "stationary": "0.9",
    "breakpoint": "0.76",
    "largest punishment": "0.6",
    "fixed": "0.9",
}
HEIGHT, LINE_OF_THE_KEY = 3.1, 0.15  # inches
MOST_TICKS = 12
MOST_IN_THE_KEY, LONGEST_KEY_LINE = 16, 56  # regions, and characters


def phase_diagram(grid: SolvedGrid, ax: GivenAxes) -> "Figure":
    across, up = (sorted({each.point.coordinates[k] for each in grid.points}) for k in (0, 1))
    columns, rows = ({value: rank for rank, value in enumerate(own)} for own in (across, up))
    xs, ys = _edges(across), _edges(up)
    letters: dict[Tile, str | None] = {}
    shapes: dict[str, list[list[Place]]] = defaultdict(list)
    key = {}
    for (point, solution, ties), region in zip(grid.points, regions_of(grid.points), strict=True):
        i, j = columns[point.coordinates[0]], rows[point.coordinates[1]]
        letters[i, j], kind = region and region[0], "illegal"
        if region and solution:
            key[region[0]], kind = (
                (solution.responses, region[1].audited),
                region[1].kind or "fixed",
            )
        tile = [(xs[i], ys[j]), (xs[i + 1], ys[j]), (xs[i + 1], ys[j + 1]), (xs[i], ys[j + 1])]
        for look in [kind] + ["tie"] * bool(ties):
            shapes[look].append(tile)
    limits = [(xs[0], xs[-1]), (ys[0], ys[-1])]
    with diagram_on(ax, grid.quantities, limits, key) as (figure, axes):
        shade(axes, shapes)
        _outline(axes, xs, ys, letters)
        for (i, j), letter in places_of_letters(letters):
            middle = (xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2
            axes.text(*middle, letter, ha="center", va="center_baseline", fontsize=8)
        for axis, quantity, values in zip(
            (axes.xaxis, axes.yaxis), grid.quantities, (across, up), strict=True
        ):
            if quantity.is_whole and len(values) <= MOST_TICKS:
                axis.set_ticks([float(value) for value in values])
    return figure


@contextmanager
def diagram_on(
    ax: GivenAxes,
    quantities: Sequence[Quantity],
    limits: Sequence[tuple[float, float]],
    regions: Mapping[str, tuple[Responses, tuple[str, ...]]],
    height: float = HEIGHT,
    *notes: str,
) -> Iterator[tuple["Figure", "Axes"]]:
    """A frame with a key under it, to each letter's response and audited targets."""
    key: dict[tuple[str, tuple[str, ...]], set[str]] = defaultdict(set)
    for letter, (responses, audited) in regions.items():
        key[response_label(responses), audited].add(letter)
    lines = [f"{response_title(responses)}; audited"]
    lines += [_key_line(own, *described) for described, own in key.items()]
    lines = [*(lines if len(regions) <= MOST_IN_THE_KEY else []), *notes]
    with panels_on(ax, {"map": height + LINE_OF_THE_KEY * len(lines)}) as (figure, (axes,)):
        yield figure, axes
        axes.spines[:].set_visible(True)
        axes.set(xlim=limits[0], ylim=limits[1])
        axes.set(xlabel=quantities[0].in_words(label), ylabel=quantities[1].in_words(label))
        axes.annotate(
            "\n".join(lines),
            (0, 0),
            (-12, -4),
            xycoords=("axes fraction", axes.xaxis.label),
            textcoords="offset points",
            va="top",
            fontsize=8,
        )


def _key_line(letters: set[str], attacked: str, audited: tuple[str, ...]) -> str:
    start = f"{', '.join(sorted(letters))}: {attacked}"
    line = f"{start}; {', '.join(map(label, audited)) or 'nothing'}"
    counts = f"{start}; {counted(len(audited), 'target')}"
    return line if len(line) <= LONGEST_KEY_LINE else counts


def _edges(values: list[Fraction]) -> list[float]:
    """Halfway between neighbours, and as far beyond the two ends."""
    middles = [as_float(Algebraic(value)) for value in values]
    inner = [(low + high) / 2 for low, high in pairwise(middles)]
    if not inner:
        return [middles[0] - 0.5, middles[0] + 0.5]
    return [2 * middles[0] - inner[0], *inner, 2 * middles[-1] - inner[-1]]


def shade(axes: "Axes", shapes: Mapping[str, Sequence[Sequence[Place]]]) -> None:
    """Polygons, by their kind of optimum. Those of a grey are one shape, so no seams show."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    looks: dict[str, dict[str, Any]] = {
        kind: {"facecolor": grey, "edgecolor": "0.5", "lw": 0} for kind, grey in GREYS.items()
    }
    for kind, look in (looks | {"illegal": ILLEGAL_LOOK, "tie": TIE_LOOK}).items():
        if paths := [Path([*each, each[0]], closed=True) for each in shapes.get(kind, ())]:
            name = None if kind == "fixed" else kind
            axes.add_patch(PathPatch(Path.make_compound_path(*paths), label=name, **look))
    if shapes.keys() - {"fixed"}:
        legend_above(axes, columns=2, note="the optimal $x$")
    if legend := axes.get_legend():
        for swatch in legend.get_patches():
            swatch.set_linewidth(0.5)


def _outline(
    axes: "Axes", xs: list[float], ys: list[float], letters: Mapping[Tile, str | None]
) -> None:
    from matplotlib.collections import LineCollection

    lines = []
    for (i, j), letter in letters.items():
        if letters.get((i + 1, j), letter) != letter:
            lines.append([(xs[i + 1], ys[j]), (xs[i + 1], ys[j + 1])])
        if letters.get((i, j + 1), letter) != letter:
            lines.append([(xs[i], ys[j + 1]), (xs[i + 1], ys[j + 1])])
    borders = LineCollection(lines, colors="black", linewidths=0.6, capstyle="projecting")
    axes.add_collection(borders)


def places_of_letters(letters: Mapping[Tile, str | None]) -> Iterator[tuple[Tile, str]]:
    """For each connected patch, a tile deep inside it."""
    seen: set[Tile] = set()
    for start, letter in letters.items():
        if letter is None or start in seen:
            continue
        patch = [start]
        seen.add(start)
        for tile in patch:
            found = [t for t in _around(tile) if t not in seen and letters.get(t) == letter]
            seen.update(found)
            patch += found
        core = set(patch)
        while inner := {tile for tile in core if core.issuperset(_around(tile))}:
            core = inner
        centre = [fmean(ranks) for ranks in zip(*core, strict=True)]
        yield min(sorted(core), key=partial(dist, centre)), letter


def _around(tile: Tile) -> list[Tile]:
    i, j = tile
    return [(i + di, j + dj) for di in (-1, 0, 1) for dj in (-1, 0, 1) if di or dj]
