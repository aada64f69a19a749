"""`sweep`: how the optimum moves as one number of the game changes, or two."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, overload

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...curve.coverage import sharing_programs
from ...engine.parametric.statics import Illegal, Trend
from ...errors import InputError, shown
from ...model.limits import MAX_DIGITS
from ...model.quantities import Quantity
from ...model.rationals import to_rational, whole_number
from ...output.answer import Answer, layout_of
from ...output.blocks import Block
from ...output.document import Document
from ...output.figure_files import check_figure_path, save_figure
from ...output.files import FilePath
from ...output.layout import USUAL_PLACES, Layout
from ...output.prose import Named, named_in
from ...output.sheets import Sheet
from ...progress import Progress, checked_progress
from ..game import Game, model_of, without_parameters
from . import figure, grid_report, records, report, typeset
from .cost_regimes import Tie, cost_regimes, cost_trends, ties_at_jumps
from .grid import (
    Change,
    GridPoint,
    SolvedGrid,
    grid_points,
    read_axes,
    refined_changes,
    shown_points,
)
from .map import Map, exact_map
from .parameter_regimes import parameter_regimes
from .phase_diagram import phase_diagram
from .regime import Regime, SolvedRange
from .varied import game_family, game_quantities

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Trends = Mapping[str, Sequence[Trend]]


@dataclass(frozen=True, repr=False)
class Sweep(Answer):
    """The exact `regimes` of one number, or the `points` of a grid `over` one number or two.

    Get one from `sweep`. Of `regimes` and `points`, one is empty. `changes` is None unless the
    grid was refined. `illegal` lists the stretches between the regimes on which there is no game.
    """

    __module__ = "exactaudit"

    game: Game
    over: str | tuple[str, ...]
    regimes: tuple[Regime, ...] = ()
    points: tuple[GridPoint, ...] = ()
    changes: tuple[Change, ...] | None = None
    illegal: tuple[Illegal, ...] = ()
    _trends: Trends | None = field(
        default=None, compare=False
    )  # the cost's follow from its regimes
    _solves: int | None = field(default=None, compare=False)  # the cost's has one for each regime

    @property
    def trends(self) -> Trends:
        """Where the "punishment" and the "defender_utility" rise, fall, stay constant and jump."""
        return self._range.trends

    @property
    def jumps(self) -> tuple[Algebraic, ...]:
        """The values at which the optimal x jumps."""
        starts = [regime.start for regime in self._range.regimes if regime.follows_jump]
        return tuple(t for t, before in zip(starts, [None, *starts], strict=False) if t != before)

    @property
    def punishment_pays_below(self) -> Algebraic:
        """The least cost a from which x = 0 is optimal."""
        return self._of_all_costs("punishment_pays_below")[-1].start

    @property
    def ties(self) -> tuple[tuple[Tie, ...], ...]:
        """For each of the cost's `jumps`, every x that is optimal there, each with a response."""
        return tuple(ties for _, ties in ties_at_jumps(self._of_all_costs("ties")))

    def regime_at(self, a: object) -> Regime:
        """The regime of this value. An irrational threshold goes with the one that starts there."""
        found, value = self._range, Algebraic(a)
        symbol, stretches = found.quantity.symbol, found.stretches
        low, high = stretches[0].start, stretches[-1].end
        if value < low or (high is not None and value > high):
            extent = "upward" if high is None else f"to {high}"
            raise InputError(f"{symbol}: the sweep covers the values from {low} {extent}")
        near = [s for s in stretches if s.start <= value and (s.end is None or value <= s.end)]
        held = [s for s in near if s.holds_start or s.start != value]
        held = [s for s in held if s.holds_end or s.end != value]
        legal = [s for s in held or near[::-1] if isinstance(s, Regime)]
        if not legal:
            reason = next(s.reason for s in held or near if isinstance(s, Illegal))
            raise InputError(f"{symbol}: the game is illegal at {value}: {reason}")
        return legal[0]

    def table(self, *, digits: int | None = None) -> Document:
        """A table for a paper, which has `.latex()` and `.markdown()`."""
        layout = layout_of(digits)
        if self.regimes:
            return Document([typeset.regimes_table(self._range, layout)])
        return Document(self._for_a_paper(layout))

    def proposition(self, *, digits: int | None = None, full: bool = False) -> Document:
        """The trends and the regimes with their formulas, as a paper states them."""
        return Document(typeset.proposition_blocks(self._range, layout_of(digits, full)))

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
            drawn = figure.regimes_figure(self._range, ax)
        elif not any(point.solution for point in self.points):
            raise InputError("the game is illegal at every point, so there is nothing to draw")
        else:
            grid = self._grid
            drawn = (phase_diagram if grid.is_map else figure.grid_figure)(grid, ax)
        if path is not None:
            save_figure(drawn, path)
        return drawn

    @property
    def _grid(self) -> SolvedGrid:
        quantities = game_quantities(self.game, self.over)
        return SolvedGrid(self.game, quantities, shown_points(self.points), self.changes)

    @property
    def _range(self) -> SolvedRange:
        if not self.regimes:
            raise InputError(
                "a grid has no exact regimes; give sweep `between` in place of `values`"
            )
        (quantity,), regimes = game_quantities(self.game, self.over), self.regimes
        trends, solves = self._trends or cost_trends(regimes), self._solves or len(regimes)
        return SolvedRange(self.game, quantity, regimes, self.illegal, trends, solves)

    def _of_all_costs(self, name: str) -> tuple[Regime, ...]:
        if not self._range.covers_all_costs:
            raise InputError(f"{name}: only the sweep of all costs has it; call sweep(game)")
        return self.regimes

    def _report(self, layout: Layout) -> list[Block]:
        if self.regimes:
            return report.regimes_report(self._range, layout)
        return grid_report.grid_report(self._grid, layout)

    def _for_a_paper(self, layout: Layout) -> list[Block]:
        if not self.regimes:
            return grid_report.grid_for_a_paper(self._grid, layout)
        found = self._range
        return [*typeset.proposition_blocks(found, layout), typeset.regimes_table(found, layout)]

    def _sheet(self) -> Sheet:
        return records.regime_sheet(self._range) if self.regimes else records.grid_sheet(self._grid)

    def _named(self) -> Named:
        """An empty cell defines no macro, so that LaTeX stops where the text relies on one."""
        is_illegal = {f"[{row}]" for row, point in enumerate(self.points, 1) if not point.solution}
        named = {
            key: entry
            for key, entry in named_in(self._sheet()).items()
            if not key.startswith(("equation", "punishment_formula", "utility_formula"))
            and (
                entry is not None
                or (key.startswith("attacked") and key[key.rfind("[") :] not in is_illegal)
            )
        }
        return named | (typeset.named_formulas(self._range) if self.regimes else {})

    def _json(self, layout: Layout) -> str:
        if self.regimes:
            return records.regimes_json(self._range, layout)
        return records.grid_json(self._grid, layout)

    def __repr__(self) -> str:
        size = f"regimes={len(self.regimes)}" if self.regimes else f"points={len(self.points)}"
        return f"<Sweep over={self.over!r}, {size}>"

    def _repr_markdown_(self) -> str:
        return self.table().markdown()


@overload
def sweep(
    game: Game,
    *,
    over: list[str] | tuple[str, str],
    between: Sequence[Sequence[object]],
    lines: int | Sequence[int] | None = None,
    progress: Progress | None = None,
) -> Map: ...


@overload
def sweep(
    game: Game,
    *,
    over: Any = None,
    between: Sequence[object] | None = None,
    values: Iterable[object] | None = None,
    refine: bool | int = False,
    progress: Progress | None = None,
) -> Sweep: ...


@sharing_programs()
def sweep(
    game: Game,
    *,
    over: Any = None,
    between: Any = None,
    lines: int | Sequence[int] | None = None,
    values: Iterable[object] | None = None,
    refine: bool | int = False,
    progress: Progress | None = None,
) -> Sweep | Map:
    """The optimum as an exact function of one number, or certified optima at some `values`.

    With no arguments, the number is the coefficient a of x in the cost, from 0 upward. Any other
    needs `between`, a pair of ends. `over` is a parameter of the game, a setting, "punishment",
    "cost.2", "TARGET.defender_unaudited" and its kin, "AUDITOR.count", "ATTACKER.weight", or
    "ATTACKER.TARGET.attacker_unaudited" and its kin. Two of them with two lists of values make a
    grid. With two pairs of ends they make an exact `Map`, for which each is held at so many values
    as `lines` says while the other is swept.

    `refine` narrows each change between two points of a grid to so many decimal places, or if True
    to 12. `progress`, such as `print`, is told of each stage.
    """
    model_of(game)
    announce = checked_progress(progress)
    if over is None:
        game, over = without_parameters(game), "cost"
    if all(quantity.key for quantity in game_quantities(game, over)):
        game = without_parameters(game)
    quantities = game_quantities(game, over)
    names = tuple(quantity.name for quantity in quantities)
    places = _places_to_refine(refine, is_one_grid=values is not None and len(names) == 1)
    if lines is not None and (between is None or len(names) == 1):
        raise InputError("lines: is for an exact map of two numbers")
    if values is not None:
        if between is not None:
            raise InputError("between: is for exact regimes, and values for a grid; give just one")
        return _grid(game, quantities, values, places, announce)
    if between is None:
        if len(names) > 1 or not quantities[0].is_linear_cost:
            raise InputError("give `between` for exact regimes, or `values` for a grid")
        return Sweep(game, "cost", regimes=cost_regimes(game, announce))
    ranges = _read_ranges(between, quantities)
    if len(names) > 1:
        counts = lines if lines is None or _is_pair(lines) else [lines] * 2
        return exact_map(game, quantities, ranges, announce, counts)  # type: ignore[arg-type]
    found = parameter_regimes(game, quantities[0], *ranges[0], announce)
    regimes, illegal = tuple(found.regimes), tuple(found.illegal)
    return Sweep(game, names[0], regimes, (), None, illegal, found.trends, found.solves)


def _grid(
    game: Game, quantities: Sequence[Quantity], values: object, places: int | None, told: Progress
) -> Sweep:
    names, family = tuple(each.name for each in quantities), game_family(game, quantities)
    points = grid_points(family, read_axes(values, len(names)), told)
    if places is None:
        return Sweep(game, names if len(names) > 1 else names[0], points=points)
    unit = Fraction(1) if quantities[0].is_whole else Fraction(1, 10**places)
    return Sweep(game, names[0], points=points, changes=refined_changes(family, points, unit, told))


def _read_ranges(between: object, quantities: Sequence[Quantity]) -> list[tuple[mpq, mpq]]:
    """The lower and the upper end of each quantity. They may be given in either order."""
    pairs = [between] if len(quantities) == 1 else between
    if not _is_pair(between) or not all(map(_is_pair, pairs)):  # type: ignore[call-overload]
        wanted = "a pair of ends, such as (0, 1)" + ", for each of `over`" * (len(quantities) > 1)
        raise InputError(f"between: must be {wanted}, not {shown(between)}")
    ranges = []
    for quantity, pair in zip(quantities, pairs, strict=True):  # type: ignore[call-overload]
        if quantity.is_whole:
            cause = f"{shown(quantity.name)} is a count, which has no exact regimes"
            raise InputError(f"over: {cause}; use a grid")
        low, high = sorted(to_rational(end, "between") for end in pair)
        if low == high:
            raise InputError(f"the two ends of {shown(quantity.name)} must differ")
        ranges.append((low, high))
    return ranges


def _is_pair(value: object) -> bool:
    return isinstance(value, list | tuple) and len(value) == 2


def _places_to_refine(refine: object, is_one_grid: bool) -> int | None:
    if refine is False:
        return None
    if not is_one_grid:
        raise InputError("refine: is for a grid over one number, not for a map or exact regimes")
    return USUAL_PLACES if refine is True else whole_number(refine, "refine", 0, MAX_DIGITS)
