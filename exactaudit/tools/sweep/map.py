"""An exact map: the regions of two numbers of a game, and the borders between them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import TYPE_CHECKING

from gmpy2 import mpq

from ...engine.parametric.charts import Chart
from ...errors import InputError
from ...model.quantities import Quantity
from ...model.rationals import to_fraction, whole_number
from ...output.answer import Answer, layout_of
from ...output.blocks import Block
from ...output.document import Document
from ...output.figure_files import check_figure_path, save_figure
from ...output.files import FilePath
from ...output.layout import Layout
from ...output.sheets import Sheet
from ...pickles import Reduced, saved_as
from ...progress import Progress
from ..game import Game
from . import map_report
from .map_figure import map_figure
from .map_outline import Outline, outline_of
from .map_parts import (
    MapBorder,
    MapRegion,
    MapStretch,
    SolvedMap,
    map_borders,
    map_regions,
    map_stretches,
)
from .varied import game_family, game_quantities

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_LINES = 1_000
USUAL_LINES = (2, 4)  # on which the first number is held, and on which the second is


@dataclass(frozen=True, repr=False)
class Map(Answer):
    """The `regions` and `borders` that some lines cross, each of which was swept exactly.

    Get one from `sweep`. The `stretches` are those of all lines, and so many certified `solves`
    agreed with them. Nothing is claimed between the lines.
    """

    game: Game
    over: tuple[str, ...]
    between: tuple[tuple[Fraction, Fraction], ...]
    regions: tuple[MapRegion, ...]
    borders: tuple[MapBorder, ...]
    stretches: tuple[MapStretch, ...]
    solves: int
    _outline: Outline = field(compare=False)

    @property
    def _solved(self) -> SolvedMap:
        parts = (self.between, self.regions, self.borders, self.stretches, self.solves)
        return SolvedMap(self.game, game_quantities(self.game, self.over), *parts)

    def table(self, *, digits: int | None = None) -> Document:
        """The regions and the borders for a paper, with `.latex()` and `.markdown()`."""
        return Document(self._for_a_paper(layout_of(digits)))

    def plot(
        self, path: FilePath | None = None, *, ax: "Axes | Iterable[Axes] | None" = None
    ) -> "Figure":
        """The phase diagram, with its borders as curves. The path is as for `plot`."""
        if path is not None:
            check_figure_path(path)
        drawn = map_figure(self._solved, self._outline, ax)
        if path is not None:
            save_figure(drawn, path)
        return drawn

    def _report(self, layout: Layout) -> list[Block]:
        return map_report.map_report(self._solved, layout)

    def _for_a_paper(self, layout: Layout) -> list[Block]:
        return map_report.map_tables(self._solved, layout, narrow=True)

    def _sheet(self) -> Sheet:
        return map_report.map_sheet(self._solved)

    def _json(self, layout: Layout) -> str:
        return map_report.map_json(self._solved, layout)

    def __repr__(self) -> str:
        return f"<Map over={self.over!r}, regions={len(self.regions)}, borders={len(self.borders)}>"

    def __reduce__(self) -> Reduced:
        return saved_as("map", *(getattr(self, each.name) for each in fields(self)))


def exact_map(
    game: Game,
    quantities: Sequence[Quantity],
    between: Sequence[tuple[mpq, mpq]],
    progress: Progress,
    lines: Sequence[int] | None = None,
) -> Map:
    """`lines` says at how many values of each number it is held while the other is swept."""
    counts = [whole_number(count, "lines", 1, MOST_LINES) for count in lines or USUAL_LINES]
    family = game_family(game, quantities)
    chart = Chart(family, between, counts, progress)
    stretches = map_stretches(chart, quantities)
    if not chart.plays:
        raise InputError(f"the game is illegal on every line of the map: {stretches[0].reason}")
    progress("tracing the borders")
    return Map(
        game,
        tuple(quantity.name for quantity in quantities),
        tuple((to_fraction(low), to_fraction(high)) for low, high in between),
        tuple(map_regions(chart, family.shape, quantities)),
        tuple(map_borders(chart, quantities)),
        tuple(stretches),
        sum(line.solves for line in chart.lines),
        outline_of(chart, between),
    )
