"""A grid over two numbers as a figure that can be read in grey.

Each certified point stands for the tile around it. Lines part the tiles whose optima differ in
form, a letter names each region, and its grey says what kind of optimum it has. Dots mark
the tiles at which another response is optimal too.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import dist
from statistics import fmean
from typing import TYPE_CHECKING

from ...algebra.number import Algebraic
from ...model.quantities import Quantity
from ...output.figures import GivenAxes, label, legend_above, panels_on
from ...output.layout import counted
from ...output.responses import response_label, response_title
from ...output.sheets import as_float
from .figure import ILLEGAL_LOOK, TIE_LOOK
from .grid import SolvedGrid, regions_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

Tile = tuple[int, int]  # by the ranks of its two values

GREYS = {
    "no punishment": "1",
    "stationary": "0.9",
    "breakpoint": "0.76",
    "largest punishment": "0.6",
    None: "0.9",
}
HEIGHT, LINE_OF_THE_KEY = 3.1, 0.15  # inches
MOST_TICKS = 12
MOST_IN_THE_KEY, LONGEST_KEY_LINE = 16, 56  # regions, and characters


def phase_diagram(grid: SolvedGrid, ax: GivenAxes) -> "Figure":
    across, up = (sorted({each.point.coordinates[k] for each in grid.points}) for k in (0, 1))
    columns, rows = ({value: rank for rank, value in enumerate(own)} for own in (across, up))
    letters: dict[Tile, str | None] = {}
    kinds: dict[str | None, str | None] = {}
    key: dict[tuple[str, tuple[str, ...]], set[str]] = defaultdict(set)
    for (point, solution, _), region in zip(grid.points, regions_of(grid.points), strict=True):
        first, second = point.coordinates
        letters[columns[first], rows[second]] = region and region[0]
        if region and solution:
            (letter, form), responses = region, solution.responses
            kinds[letter], title = form.kind, f"{response_title(responses)}; audited"
            key[response_label(responses), form.audited].add(letter)
    lines = [_key_line(own, *described) for described, own in key.items()]
    lines = [title, *lines] if len(kinds) <= MOST_IN_THE_KEY else []
    with panels_on(ax, {"map": HEIGHT + LINE_OF_THE_KEY * len(lines)}) as (figure, (axes,)):
        xs, ys = _edges(across), _edges(up)
        tied = [each.point.coordinates for each in grid.points if each.ties]
        _fill(axes, xs, ys, letters, kinds, [(columns[a], rows[b]) for a, b in tied])
        _outline(axes, xs, ys, letters)
        for (i, j), letter in _places_of_letters(letters):
            middle = (xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2
            axes.text(*middle, letter, ha="center", va="center_baseline", fontsize=8)
        axes.spines[:].set_visible(True)
        axes.set(xlim=(xs[0], xs[-1]), ylim=(ys[0], ys[-1]))
        _name_axis(axes.xaxis, grid.quantities[0], across)
        _name_axis(axes.yaxis, grid.quantities[1], up)
        axes.annotate(
            "\n".join(lines),
            (0, 0),
            (-12, -4),
            xycoords=("axes fraction", axes.xaxis.label),
            textcoords="offset points",
            va="top",
            fontsize=8,
        )
    return figure


def _key_line(letters: set[str], attacked: str, audited: tuple[str, ...]) -> str:
    start = f"{', '.join(sorted(letters))}: {attacked}"
    line = f"{start}; {', '.join(map(label, audited)) or 'nothing'}"
    counts = f"{start}; {counted(len(audited), 'target')}"
    return line if len(line) <= LONGEST_KEY_LINE else counts


def _name_axis(axis: "Axis", quantity: Quantity, values: list[Fraction]) -> None:
    axis.set_label_text(quantity.in_words(label))
    if quantity.is_whole and len(values) <= MOST_TICKS:
        axis.set_ticks([float(value) for value in values])


def _edges(values: list[Fraction]) -> list[float]:
    """Halfway between neighbours, and as far beyond the two ends."""
    middles = [as_float(Algebraic(value)) for value in values]
    inner = [(low + high) / 2 for low, high in pairwise(middles)]
    if not inner:
        return [middles[0] - 0.5, middles[0] + 0.5]
    return [2 * middles[0] - inner[0], *inner, 2 * middles[-1] - inner[-1]]


def _fill(
    axes: "Axes",
    xs: list[float],
    ys: list[float],
    letters: Mapping[Tile, str | None],
    kinds: Mapping[str | None, str | None],
    tied: Iterable[Tile],
) -> None:
    """One shape for all the tiles of a grey, so that no seams show between them."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    def shape(tile: Tile) -> Path:
        i, j = tile
        corners = [(xs[i], ys[j]), (xs[i + 1], ys[j]), (xs[i + 1], ys[j + 1]), (xs[i], ys[j + 1])]
        return Path([*corners, corners[0]], closed=True)

    tiles: dict[str | None, list[Tile]] = {kind: [] for kind in (*GREYS, "illegal")}
    for tile, letter in letters.items():
        tiles[kinds.get(letter, "illegal")].append(tile)
    tiles["tie"] = list(tied)
    for kind, own in tiles.items():
        if own:
            look = {"illegal": ILLEGAL_LOOK, "tie": TIE_LOOK}.get(kind or "")
            look = look or {"facecolor": GREYS[kind], "edgecolor": "0.5", "linewidth": 0}
            axes.add_patch(PathPatch(Path.make_compound_path(*map(shape, own)), label=kind, **look))
    if any(own for kind, own in tiles.items() if kind):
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


def _places_of_letters(letters: Mapping[Tile, str | None]) -> Iterator[tuple[Tile, str]]:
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
