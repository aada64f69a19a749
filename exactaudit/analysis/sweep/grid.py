"""Certified optima at chosen values of one number. Nothing is claimed between them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from ... import solver
from ...errors import InputError, shown
from ...model.game import model_of
from ...model.limits import MAX_GRID_POINTS
from ...model.rationals import to_fraction, to_rational
from ...model.restriction import read_restriction
from ...pickles import Reduced, saved_as
from ...progress import Progress
from ...results.solution import Solution
from .parameters import Parameter
from .regime import audited_targets

USUAL_STEPS = 20


@dataclass(frozen=True)
class GridPoint:
    """The certified `solution` at one `value`, or else the `reason` why the game is illegal."""

    value: Fraction
    solution: Solution | None
    reason: str | None = None

    @property
    def audited(self) -> tuple[str, ...]:
        return () if self.solution is None else audited_targets(self.solution)

    def __reduce__(self) -> Reduced:
        return saved_as("grid-point", self.value, self.solution, self.reason)


def read_values(values: object) -> list[Fraction]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"values: must be a list of numbers, not {shown(values)}")
    listed = list(islice(values, MAX_GRID_POINTS + 1))
    if not 1 <= len(listed) <= MAX_GRID_POINTS:
        raise InputError(f"values: needs from 1 to the limit of {MAX_GRID_POINTS:,} numbers")
    return [to_fraction(to_rational(value, "values")) for value in listed]


def evenly_spaced(
    parameter: Parameter, start: Fraction, end: Fraction, steps: int | None
) -> list[Fraction]:
    """Both ends, and the points between. By default a whole number goes in steps of one."""
    if start == end:
        return [start]
    if steps is None:
        counts = parameter.is_whole and start.denominator == end.denominator == 1
        steps = int(abs(end - start)) if counts else USUAL_STEPS
    if steps >= MAX_GRID_POINTS:
        raise InputError(f"the grid is past the limit of {MAX_GRID_POINTS:,} points; lower --steps")
    return [start + (end - start) * step / steps for step in range(steps + 1)]


def grid_points(
    parameter: Parameter, values: list[Fraction], progress: Progress
) -> tuple[GridPoint, ...]:
    points = []
    for index, value in enumerate(values, 1):
        progress(f"solving point {index} of {len(values)}")
        try:
            points.append(GridPoint(value, _solved(parameter, value)))
        except InputError as error:
            points.append(GridPoint(value, None, str(error)))
    return tuple(points)


def _solved(parameter: Parameter, value: Fraction) -> Solution:
    game = parameter.changed(value)
    if parameter.fixes_punishment:
        return solver.solve(game, read_restriction(model_of(game), value, None))
    return solver.solve(game)
