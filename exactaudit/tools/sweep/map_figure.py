"""An exact map as a phase diagram. Dots mark the exact points, and curves join them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from math import atan2, degrees, dist, nan
from typing import TYPE_CHECKING

from ...algebra.number import Algebraic
from ...model.quantities import symbol_latex
from ...output.figures import GivenAxes
from ...output.sheets import as_float
from .map_outline import Outline, Stroke
from .map_parts import SolvedMap
from .map_report import written_border
from .phase_diagram import GREYS, Place, Tile, diagram_on, places_of_letters, shade

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

TILES = 48  # each way, among which the letters find their places
LONGEST_LABEL = 24  # characters
CHARACTER, LINE = 0.017, 0.044  # about the width and the height of a label's, in the frame's
HEIGHT = 3.85  # inches, so that the frame is about square
_AROUND = [(dt * LINE / 2, du * LINE / 2) for dt, du in ((1, 0), (-1, 0), (0, 1), (0, -1))]
NOTE = "Exact at the dots; nothing is claimed between their lines."


def map_figure(found: SolvedMap, outline: Outline, ax: GivenAxes) -> "Figure":
    limits = [(as_float(Algebraic(a)), as_float(Algebraic(b))) for a, b in found.between]

    def placed(place: Place) -> Place:
        t, u = (low + (high - low) * s for s, (low, high) in zip(place, limits, strict=True))
        return t, u

    kinds = {region.letter: region.kind for region in found.regions}
    shapes: dict[str, list[list[Place]]] = defaultdict(list)
    for letter, is_tied, left, right in outline.patches:
        for kind in [kinds[letter] if letter else "illegal"] + ["tie"] * is_tied:
            shapes[kind].append(list(map(placed, [*left[::-1], *right])))
    key = {region.letter: (region.responses, region.audited) for region in found.regions}
    with diagram_on(ax, found.quantities, limits, key, HEIGHT, NOTE) as (figure, axes):
        _draw_borders(axes, found, [(pair, list(map(placed, c))) for pair, c in outline.strokes])
        shade(axes, shapes)
        tiles = _tiles(outline)

        def write(place: Place, text: str, size: int, angle: float = 0) -> None:
            """The dots of a tie are cleared from behind it."""
            letter, is_tied = tiles.get((int(place[0] * TILES), int(place[1] * TILES)), ("", False))
            ground = (
                {"fc": GREYS[kinds[letter]], "lw": 0, "pad": 0.5} if letter and is_tied else None
            )
            look = {
                "ha": "center",
                "va": "center",
                "fontsize": size,
                "transform_rotates_text": True,
            }
            axes.text(*place, text, look, transform=axes.transAxes, rotation=angle, bbox=ground)

        letters = list(_letters(outline, {tile: letter for tile, (letter, _) in tiles.items()}))
        for place, letter in letters:
            write(place, letter, 8)
        for place, text, angle in _labels(found, outline, [place for place, _ in letters]):
            write(place, text, 7, angle)
    return figure


def _draw_borders(axes: "Axes", found: SolvedMap, strokes: Sequence[Stroke]) -> None:
    jumps = [set(border.regions) for border in found.borders if border.punishment_jumps]
    for width, name in ((0.6, None), (1.4, "jumps")):
        curves = (curve for pair, curve in strokes if (set(pair) in jumps) == bool(name))
        if places := [place for curve in curves for place in [*curve, (nan, nan)]]:
            axes.plot(*zip(*places, strict=True), "k", lw=width, label=name, solid_capstyle="round")
    points = [list(map(as_float, point)) for border in found.borders for point in border.points]
    axes.plot([t for t, _ in points], [u for _, u in points], "k.", markersize=3.5)


def _across(side: Sequence[Place], height: float) -> float:
    return min(side, key=lambda place: abs(place[1] - height))[0]


def _tiles(outline: Outline) -> dict[Tile, tuple[str | None, bool]]:
    """The letter at the middle of each, and whether there is a tie."""
    tiles: dict[Tile, tuple[str | None, bool]] = {}
    middles = list(enumerate((k + 0.5) / TILES for k in range(TILES)))
    for letter, is_tied, left, right in outline.patches:
        for j, height in middles:
            if left[0][1] <= height <= left[-1][1]:
                start, end = _across(left, height), _across(right, height)
                tiles |= {(i, j): (letter, is_tied) for i, t in middles if start <= t < end}
    return tiles


def _letters(outline: Outline, tiles: Mapping[Tile, str | None]) -> Iterator[tuple[Place, str]]:
    """In each roomy part of a region, or else in its best part, or else where it is widest."""
    places: dict[str, list[tuple[int, float, Place]]] = defaultdict(list)
    for letter, _, left, right in outline.patches:
        (start, height), (end, _) = left[len(left) // 2], right[len(right) // 2]
        if letter:
            places[letter].append((0, end - start, ((start + end) / 2, height)))
    for (i, j), letter in places_of_letters(tiles):
        room = sum(
            tiles.get((i + di, j + dj)) == letter for di, dj in product((-1, 0, 1), repeat=2)
        )
        places[letter].append((room, 0, ((i + 0.5) / TILES, (j + 0.5) / TILES)))
    for letter, own in places.items():
        for _, _, (t, u) in [each for each in own if each[0] == 9] or [max(own)]:
            yield (min(max(t, 0.02), 0.98), min(max(u, 0.02), 0.98)), letter


def _labels(
    found: SolvedMap, outline: Outline, taken: list[Place]
) -> Iterator[tuple[Place, str, float]]:
    """Each short equation once, beside its curve, wherever it keeps clear of all else."""
    curves: dict[str, list[Place]] = defaultdict(list)
    lengths = {}
    for border in found.borders:
        is_alone = sum(set(b.regions) == set(border.regions) for b in found.borders) == 1
        if is_alone and (written := written_border(border)) and len(written.plain) <= LONGEST_LABEL:
            text = _on_one_line(written.plain)
            lengths[text] = len(written.plain) * CHARACTER
            for pair, curve in outline.strokes:
                curves[text] += curve if set(pair) == set(border.regions) else []
    taken = [(t + dt, u + du) for t, u in taken for dt, du in _AROUND]
    taken += [place for _, curve in outline.strokes for place in _filled(curve)]
    for text, curve in curves.items():
        spots = [
            (places, angle)
            for ends in list(pairwise(curve))[:: len(curve) // 40 + 1]
            for places, angle in _spots(*ends, lengths[text])
            if all(min(dist(places[k], each) for each in curve) < 2 * LINE for k in (0, -1))
        ]
        room, (places, angle) = max(
            ((_room(spot[0], taken), spot) for spot in spots), default=(0, ([], 0.0))
        )
        if room > LINE * 0.55:
            taken += [(t + dt, u + du) for t, u in places for dt, du in _AROUND]
            yield places[len(places) // 2], text, angle


def _on_one_line(plain: str) -> str:
    """As mathematics. A stacked fraction would be too small to read."""
    with_symbols = re.sub(r"[^\W\d]\w*", lambda found: symbol_latex(found[0]) + " ", plain)
    return "$" + re.sub(r"\^(\d+)", r"^{\1}", with_symbols) + "$"


def _filled(curve: Sequence[Place]) -> Iterator[Place]:
    for (t, u), (next_t, next_u) in pairwise(curve):
        steps = int(dist((t, u), (next_t, next_u)) * 100) + 1
        yield from (
            (t + (next_t - t) * k / steps, u + (next_u - u) * k / steps) for k in range(steps)
        )


def _spots(start: Place, end: Place, length: float) -> Iterator[tuple[list[Place], float]]:
    """Where a label would lie on either side of this step of a curve, and at what angle."""
    if not 1e-3 < (step := dist(start, end)) < 0.2:
        return
    (t, u), (next_t, next_u) = sorted([start, end])
    across, up = (next_t - t) / step, (next_u - u) / step
    for side in (LINE * 0.75, -LINE * 0.75):
        offsets = (length * k / 16 for k in range(-8, 9))
        places = [(t + across * s - up * side, u + up * s + across * side) for s in offsets]
        yield places, degrees(atan2(up, across))


def _room(places: Sequence[Place], taken: Sequence[Place]) -> float:
    """The distance to the nearest thing, with a slight preference for the middle of the frame."""
    to_frame = min(min(t, u, 1 - t, 1 - u) for t, u in places)
    return min(to_frame, LINE * 0.65, *(dist(a, b) for a in places for b in taken)) + to_frame / 100
