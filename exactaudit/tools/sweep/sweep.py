"""`sweep`: how the optimum moves as one number of the game changes, or two."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

from ...algebra.number import Algebraic
from ...curve.coverage import sharing_programs
from ...errors import InputError
from ...model.limits import MAX_DIGITS
from ...model.rationals import whole_number
from ...output.answer import Answer, layout_of
from ...output.blocks import Block
from ...output.document import Document
from ...output.figure_files import check_figure_path, save_figure
from ...output.files import FilePath
from ...output.layout import USUAL_PLACES, Layout
from ...output.sheets import Sheet
from ...progress import Progress, checked_progress
from ..game import Game, model_of
from . import figure, grid_report, records, report
from .grid import Change, GridPoint, SolvedGrid, grid_points, read_axes, refined_changes
from .parameters import parameters_of
from .phase_diagram import phase_diagram
from .regime import Regime, Tie, exact_regimes, ties_between

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class Sweep(Answer):
    """The exact `regimes` in the cost a, or the `points` of a grid `over` one number or two.

    Get one from `sweep`. Of `regimes` and `points`, one is empty. `changes` is None unless the
    grid was refined.
    """

    __module__ = "exactaudit"

    game: Game
    over: str | tuple[str, ...]
    regimes: tuple[Regime, ...] = ()
    points: tuple[GridPoint, ...] = ()
    changes: tuple[Change, ...] | None = None

    @property
    def punishment_pays_below(self) -> Algebraic:
        """The least cost a from which x = 0 is optimal."""
        return self._exact_regimes()[-1].start

    @property
    def jumps(self) -> tuple[Algebraic, ...]:
        """The costs a at which the optimal x drops."""
        return tuple(regime.start for regime in self._exact_regimes() if regime.follows_jump)

    @property
    def ties(self) -> tuple[tuple[Tie, ...], ...]:
        """For each of the `jumps`, every x that is optimal at that cost, each with a response."""
        pairs = pairwise(self._exact_regimes())
        return tuple(ties_between(before, after) for before, after in pairs if after.follows_jump)

    def regime_at(self, a: object) -> Regime:
        """The regime of this cost. A threshold belongs to the regime that starts there."""
        regimes, cost = self._exact_regimes(), Algebraic(a)
        if cost < 0:
            raise InputError("a: a sweep covers the costs from 0 upward")
        return regimes[bisect_right(regimes, cost, key=lambda regime: regime.start) - 1]

    def table(self, *, digits: int | None = None) -> Document:
        """A table for a paper, which has `.latex()` and `.markdown()`. It is all of `to_latex`."""
        return Document(self._for_a_paper(layout_of(digits)))

    def plot(
        self, path: FilePath | None = None, *, ax: "Axes | Iterable[Axes] | None" = None
    ) -> "Figure":
        """The punishment and the defender's utility. The path is as for `plot`.

        With `ax` they are drawn on your two axes; on a single one, only the punishment is.
        A map is a phase diagram, on one axes.
        """
        if path is not None:
            check_figure_path(path)
        if self.regimes:
            drawn = figure.regimes_figure(self.regimes, ax)
        elif not any(point.solution for point in self.points):
            raise InputError("the game is illegal at every point, so there is nothing to draw")
        else:
            drawn = (phase_diagram if self._grid.is_map else figure.grid_figure)(self._grid, ax)
        if path is not None:
            save_figure(drawn, path)
        return drawn

    @property
    def _grid(self) -> SolvedGrid:
        return SolvedGrid(self.game, parameters_of(self.game, self.over), self.points, self.changes)

    def _exact_regimes(self) -> tuple[Regime, ...]:
        if not self.regimes:
            raise InputError("a grid has no exact regimes; call sweep(game) without values")
        return self.regimes

    def _report(self, layout: Layout) -> list[Block]:
        if self.regimes:
            return report.regimes_report(model_of(self.game), self.regimes, layout)
        return grid_report.grid_report(self._grid, layout)

    def _for_a_paper(self, layout: Layout) -> list[Block]:
        if self.regimes:
            return [report.regimes_table(model_of(self.game), self.regimes, layout)]
        return grid_report.grid_for_a_paper(self._grid, layout)

    def _sheet(self) -> Sheet:
        if self.regimes:
            return records.regime_sheet(self.regimes)
        return records.grid_sheet(self._grid)

    def _json(self, layout: Layout) -> str:
        if self.regimes:
            return records.regimes_json(self.game, self.regimes, layout)
        return records.grid_json(self._grid, layout)

    def __repr__(self) -> str:
        size = f"regimes={len(self.regimes)}" if self.regimes else f"points={len(self.points)}"
        return f"<Sweep over={self.over!r}, {size}>"

    def _repr_markdown_(self) -> str:
        return self.table().markdown()


@sharing_programs()
def sweep(
    game: Game,
    *,
    over: str | Sequence[str] | None = None,
    values: Iterable[object] | None = None,
    refine: bool | int = False,
    progress: Progress | None = None,
) -> Sweep:
    """The optimum as an exact function of the cost a, or certified optima at some `values`.

    Here a is the coefficient of x in the cost; higher terms stay as the game has them. `over` is
    a setting, "punishment", "cost.2", "TARGET.defender_unaudited" and its kin, "AUDITOR.count",
    "ATTACKER.weight", or "ATTACKER.TARGET.attacker_unaudited" and its kin. Two of them, with two
    lists of values, make a map. `refine` narrows each change between two points to so many
    decimal places, or if True to 12. `progress`, such as `print`, is told of each stage.
    """
    model_of(game)
    announce = checked_progress(progress)
    parameters = parameters_of(game, "cost" if over is None else over)
    names = tuple(parameter.name for parameter in parameters)
    places = _places_to_refine(refine, is_one_grid=values is not None and len(names) == 1)
    if values is None:
        if names != ("cost",):
            raise InputError("values: only the cost has exact regimes; give the values for a grid")
        return Sweep(game, "cost", regimes=exact_regimes(game, announce))
    points = grid_points(game, parameters, read_axes(values, len(names)), announce)
    if len(names) > 1:
        return Sweep(game, names, points=points)
    if places is None:
        return Sweep(game, names[0], points=points)
    changes = refined_changes(game, parameters[0], points, places, announce)
    return Sweep(game, names[0], points=points, changes=changes)


def _places_to_refine(refine: object, is_one_grid: bool) -> int | None:
    if refine is False:
        return None
    if not is_one_grid:
        raise InputError("refine: is for a grid over one number, not for a map or exact regimes")
    return USUAL_PLACES if refine is True else whole_number(refine, "refine", 0, MAX_DIGITS)
