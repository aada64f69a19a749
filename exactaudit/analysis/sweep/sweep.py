"""`sweep`: how the optimum moves as one number of the game changes."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...algebra.number import Algebraic
from ...errors import InputError
from ...model.game import Game, model_of
from ...output.answer import Answer, layout_of
from ...output.blocks import Block
from ...output.document import Document
from ...output.figures import check_figure_path, save_figure
from ...output.files import FilePath
from ...output.layout import Layout
from ...output.sheets import Sheet
from ...progress import Progress, checked_progress
from . import figure, records, report
from .grid import GridPoint, grid_points, read_values
from .parameters import parameter_of
from .regime import Regime, exact_regimes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class Sweep(Answer):
    """The exact `regimes` in the cost a, or the `points` of a grid `over` one number.

    Get one from `sweep`. Of `regimes` and `points`, one is empty.
    """

    __module__ = "exactaudit"

    game: Game
    over: str
    regimes: tuple[Regime, ...] = ()
    points: tuple[GridPoint, ...] = ()

    @property
    def punishment_pays_below(self) -> Algebraic:
        """The least cost a from which x = 0 is optimal."""
        return self._exact_regimes()[-1].start

    @property
    def jumps(self) -> tuple[Algebraic, ...]:
        """The costs a at which the optimal x drops."""
        return tuple(regime.start for regime in self._exact_regimes() if regime.follows_jump)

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
        """The punishment and the defender's utility. A path ends in .pdf, .svg or .png.

        With `ax` they are drawn on your two axes; on a single one, only the punishment is.
        """
        if path is not None:
            check_figure_path(path)
        if self.regimes:
            drawn = figure.regimes_figure(self.regimes, ax)
        else:
            drawn = figure.grid_figure(self.over, self.points, ax)
        if path is not None:
            save_figure(drawn, path)
        return drawn

    def _exact_regimes(self) -> tuple[Regime, ...]:
        if not self.regimes:
            raise InputError("a grid has no exact regimes; call sweep(game) without values")
        return self.regimes

    def _report(self, layout: Layout) -> list[Block]:
        if self.regimes:
            return report.regimes_report(model_of(self.game), self.regimes, layout)
        return report.grid_report(model_of(self.game), self.over, self.points, layout)

    def _for_a_paper(self, layout: Layout) -> list[Block]:
        if self.regimes:
            return [report.regimes_table(model_of(self.game), self.regimes, layout)]
        return [report.grid_table(self.over, self.points, layout)]

    def _sheet(self) -> Sheet:
        if self.regimes:
            return records.regime_sheet(self.regimes)
        return records.grid_sheet(self.game, self.over, self.points)

    def _json(self, layout: Layout) -> str:
        if self.regimes:
            return records.regimes_json(self.game, self.regimes, layout.places, layout.polynomials)
        return records.grid_json(
            self.game, self.over, self.points, layout.places, layout.polynomials
        )

    def __repr__(self) -> str:
        size = f"regimes={len(self.regimes)}" if self.regimes else f"points={len(self.points)}"
        return f"<Sweep over={self.over!r}, {size}>"

    def _repr_markdown_(self) -> str:
        return self.table().markdown()


def sweep(
    game: Game,
    *,
    over: str | None = None,
    values: Iterable[object] | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """The optimum as an exact function of the cost a, or certified optima at some `values`.

    Here a is the coefficient of x in the cost; higher terms stay as the game has them. `over` is
    a setting, "punishment", "cost.2", "TARGET.defender_unaudited" and its kin, or "AUDITOR.count".
    `progress`, such as `print`, is called with a line of text at each stage.
    """
    model_of(game)
    announce = checked_progress(progress)
    parameter = parameter_of(game, "cost" if over is None else over)
    if values is not None:
        points = grid_points(parameter, read_values(values), announce)
        return Sweep(game, parameter.name, points=points)
    if parameter.name != "cost":
        raise InputError("values: only the cost has exact regimes; give the values for a grid")
    return Sweep(game, "cost", regimes=exact_regimes(game, announce))
