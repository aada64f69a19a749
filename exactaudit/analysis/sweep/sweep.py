"""`sweep`: how the optimum moves as one number of the game changes."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...algebra.number import Algebraic
from ...errors import InputError
from ...model.game import Game, model_of
from ...model.limits import MAX_DIGITS
from ...model.rationals import whole_number
from ...output.document import Document
from ...output.figures import FilePath, check_figure_path, save_figure
from ...progress import Progress, checked_progress
from . import figure, records, sheet, typeset
from . import report as screen
from .grid import GridPoint, grid_points, read_values
from .parameters import parameter_of
from .regime import Regime, exact_regimes

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class Sweep:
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

    def to_json(self, *, digits: int = 12, minimal_polynomial: bool = False) -> str:
        """The text of `sweep --json`. Minimal polynomials of thresholds come only if asked for."""
        if self.regimes:
            return records.regimes_json(
                self.game, self.regimes, _places(digits), minimal_polynomial
            )
        return records.grid_json(
            self.game, self.over, self.points, _places(digits), minimal_polynomial
        )

    def to_csv(self, *, digits: int = 12) -> str:
        """A row for each regime or point, correctly rounded to so many places."""
        return self._sheet().csv(_places(digits))

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        """The same rows for pandas: floats, or with `exact` the algebraic numbers themselves."""
        return self._sheet().frame(exact)

    def table(self) -> Document:
        """A table for a paper, which has `.latex()` and `.markdown()`."""
        if self.regimes:
            return typeset.regimes_document(self.game, self.regimes)
        return typeset.grid_document(self.over, self.points)

    def to_latex(self, *, standalone: bool = False) -> str:
        """That table as a fragment that needs amsmath and booktabs, or as a whole document."""
        return self.table().latex(standalone=standalone)

    def to_text(self, *, digits: int = 12) -> str:
        """What the command prints."""
        if self.regimes:
            return screen.regimes_screen(self.game, self.regimes, _places(digits))
        return screen.grid_screen(self.game, self.over, self.points, _places(digits))

    def plot(self, path: FilePath | None = None) -> "Figure":
        """The punishment and the defender's utility. A path ends in .pdf, .svg or .png."""
        if path is not None:
            check_figure_path(path)
        if self.regimes:
            drawn = figure.regimes_figure(self.regimes)
        else:
            drawn = figure.grid_figure(self.over, self.points)
        if path is not None:
            save_figure(drawn, path)
        return drawn

    def _exact_regimes(self) -> tuple[Regime, ...]:
        if not self.regimes:
            raise InputError("a grid has no exact regimes; call sweep(game) without values")
        return self.regimes

    def _sheet(self) -> sheet.Sheet:
        if self.regimes:
            return sheet.regime_sheet(self.regimes)
        return sheet.grid_sheet(self.game, self.over, self.points)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        size = f"regimes={len(self.regimes)}" if self.regimes else f"points={len(self.points)}"
        return f"<Sweep over={self.over!r}, {size}>"

    def _repr_markdown_(self) -> str:
        return self.table().markdown()


def _places(digits: object) -> int:
    return whole_number(digits, "digits", 0, MAX_DIGITS)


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
    report = checked_progress(progress)
    parameter = parameter_of(game, "cost" if over is None else over)
    if values is not None:
        points = grid_points(parameter, read_values(values), report)
        return Sweep(game, parameter.name, points=points)
    if parameter.name != "cost":
        raise InputError("values: only the cost has exact regimes; give the values for a grid")
    return Sweep(game, "cost", regimes=exact_regimes(game, report))
