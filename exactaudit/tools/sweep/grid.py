"""Certified optima at chosen values of one number or two. Nothing is claimed between them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import count, islice, pairwise, product
from math import prod
from string import ascii_uppercase
from typing import Any, NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...errors import InputError, shown
from ...model.family import Family
from ...model.limits import MAX_GRID_POINTS
from ...model.quantities import Quantity
from ...model.rationals import to_fraction, to_rational
from ...model.responses import Responses, by_name
from ...model.restriction import read_restriction
from ...pickles import Reduced, saved_as
from ...progress import Progress
from ...results.strategy import audited, response_of
from ..game import Game, game_of
from ..solve.findings import kind_of_optimum
from ..solve.solution import Solution, best_solution
from .ties import OptimalResponses, lasting_responses, optimal_responses, with_response

USUAL_STEPS = 20


class OptimumForm(NamedTuple):
    """What counts as a change of the optimum. A punishment that is fixed is of no kind."""

    response: tuple[tuple[str, ...], ...]
    audited: tuple[str, ...]
    kind: str | None


def form_of(solution: Solution) -> OptimumForm:
    kind = None if "punishment" in solution.restriction else kind_of_optimum(solution)
    return OptimumForm(tuple(solution.responses.values()), tuple(audited(solution)), kind)


@dataclass(frozen=True)
class GridPoint:
    """The certified `solution` at one `value`, or else the `reason` why the game is illegal.

    On a map, the value is a pair. `tied` says that another response is optimal too.
    """

    value: Fraction | tuple[Fraction, ...]
    solution: Solution | None
    reason: str | None = None

    @property
    def coordinates(self) -> tuple[Fraction, ...]:
        return self.value if isinstance(self.value, tuple) else (self.value,)

    @property
    def audited(self) -> tuple[str, ...]:
        return () if self.solution is None else tuple(audited(self.solution))

    @property
    def tied(self) -> bool:
        return sum(map(len, self._optimal)) > 1

    @cached_property
    def _optimal(self) -> OptimalResponses:
        return optimal_responses(self.solution) if self.solution else OptimalResponses([], [])

    def __reduce__(self) -> Reduced:
        return saved_as("grid-point", self.value, self.solution, self.reason)


@dataclass(frozen=True, repr=False)
class Change:
    """The optimum has one form at the value `below`, and another at `above`.

    `before` and `after` are the certified solutions there. `what` names how they differ: in the
    "response", the "audited" targets, or the "kind" of optimum.
    """

    below: Fraction
    above: Fraction
    before: Solution
    after: Solution
    what: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Change of {', '.join(self.what)} between {self.below} and {self.above}>"

    def __reduce__(self) -> Reduced:
        return saved_as("change", vars(self))


def saved_change(saved: Mapping[str, Any]) -> Change:
    return Change(**saved)


class ShownPoint(NamedTuple):
    """A point as it is reported: its optimum with the lasting response, and the others that tie."""

    point: GridPoint
    solution: Solution | None
    ties: tuple[Responses, ...] = ()


def shown_point(point: GridPoint, solution: Solution) -> ShownPoint:
    others = point._optimal.other_than(response_of(solution))
    return ShownPoint(point, solution, tuple(by_name(solution.model, each) for each in others))


def shown_points(points: Sequence[GridPoint]) -> list[ShownPoint]:
    """The values may have been given in any order."""
    axes = [sorted(set(axis)) for axis in zip(*(each.coordinates for each in points), strict=True)]
    ranks = [{value: rank for rank, value in enumerate(axis)} for axis in axes]
    tiles = [tuple(map(dict.__getitem__, ranks, point.coordinates)) for point in points]
    indices: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for index, tile in enumerate(tiles):
        indices[tile].append(index)

    def neighbours(index: int) -> Iterator[int]:
        tile = tiles[index]
        for axis, step in product(range(len(tile)), (-1, 1)):
            yield from indices.get((*tile[:axis], tile[axis] + step, *tile[axis + 1 :]), ())

    chosen = lasting_responses([point._optimal.at_least_x for point in points], neighbours)
    return [
        shown_point(point, with_response(point.solution, response))
        if point.solution and response
        else ShownPoint(point, None)
        for point, response in zip(points, chosen, strict=True)
    ]


class SolvedGrid(NamedTuple):
    """All that the forms of a grid are made from."""

    game: Game
    quantities: tuple[Quantity, ...]
    points: Sequence[ShownPoint]
    changes: tuple[Change, ...] | None

    @property
    def is_map(self) -> bool:
        return len(self.quantities) > 1


def read_axes(values: object, count: int) -> list[list[Fraction]]:
    """A list of numbers for one quantity, or two such lists for two."""
    if count == 1:
        return [_read_values(values)]
    if not isinstance(values, list | tuple) or len(values) != count:
        raise InputError("values: a map needs two lists of numbers, one for each of `over`")
    axes = list(map(_read_values, values))
    if prod(map(len, axes)) > MAX_GRID_POINTS:
        raise InputError(f"values: the map is past the limit of {MAX_GRID_POINTS:,} points")
    return axes


def _read_values(values: object) -> list[Fraction]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"values: must be a list of numbers, not {shown(values)}")
    listed = list(islice(values, MAX_GRID_POINTS + 1))
    if not 1 <= len(listed) <= MAX_GRID_POINTS:
        raise InputError(f"values: needs from 1 to the limit of {MAX_GRID_POINTS:,} numbers")
    return [to_fraction(to_rational(value, "values")) for value in listed]


def evenly_spaced(
    quantity: Quantity, start: Fraction, end: Fraction, steps: int | None
) -> list[Fraction]:
    """Both ends, and the points between. By default a whole number goes in steps of one."""
    if start == end:
        return [start]
    if steps is None:
        counts = quantity.is_whole and start.denominator == end.denominator == 1
        steps = int(abs(end - start)) if counts else USUAL_STEPS
    if steps >= MAX_GRID_POINTS:
        raise InputError(f"the grid is past the limit of {MAX_GRID_POINTS:,} points; lower --steps")
    return [start + (end - start) * step / steps for step in range(steps + 1)]


def grid_points(
    family: Family, axes: list[list[Fraction]], progress: Progress
) -> tuple[GridPoint, ...]:
    """On a map, the second quantity runs through its values at each value of the first."""
    points, size = [], prod(map(len, axes))
    for index, values in enumerate(product(*axes), 1):
        progress(f"solving point {index} of {size}")
        value = values if len(values) > 1 else values[0]
        try:
            points.append(GridPoint(value, _solved(family, *values)))
        except InputError as error:
            points.append(GridPoint(value, None, str(error)))
    return tuple(points)


def _solved(family: Family, *values: Fraction) -> Solution:
    rationals = [mpq(value) for value in values]
    model = family.at(*rationals)
    restriction = read_restriction(model, family.punishment_at(*rationals), None)
    return best_solution(game_of(model), restriction)


def region_letters() -> Iterator[str]:
    return ("".join(each) for size in count(1) for each in product(ascii_uppercase, repeat=size))


def regions_of(points: Sequence[ShownPoint]) -> list[tuple[str, OptimumForm] | None]:
    """For each legal point of a map, its form with the letters that name it: A, B, and so on."""
    letters = region_letters()
    names: dict[OptimumForm, str] = defaultdict(lambda: next(letters))
    forms = (form_of(point.solution) if point.solution else None for point in points)
    return [None if form is None else (names[form], form) for form in forms]


class _Probe(NamedTuple):
    value: Fraction
    solution: Solution
    form: OptimumForm


def refined_changes(
    family: Family, points: Sequence[GridPoint], unit: Fraction, progress: Progress
) -> tuple[Change, ...]:
    """Bisect between each two neighbours that differ in form, until they are one `unit` apart.

    A middle that is like neither shows two changes, and both are followed.
    """
    shown = shown_points(points)
    solved = {point.coordinates[0]: solution for point, solution, _ in shown if solution}
    probes = [_Probe(value, solved[value], form_of(solved[value])) for value in sorted(solved)]
    changes: list[Change] = []
    waiting = list(pairwise(probes))[::-1]
    while waiting:
        low, high = waiting.pop()
        if low.form == high.form:
            continue
        if high.value - low.value <= unit:
            pairs = zip(OptimumForm._fields, low.form, high.form, strict=True)
            what = tuple(key for key, before, after in pairs if before != after)
            changes.append(Change(low.value, high.value, low.solution, high.solution, what))
            continue
        value = round((low.value + high.value) / 2 / unit) * unit
        progress(f"narrowing change {len(changes) + 1}, near {Algebraic(value):.6g}")
        try:
            solution = _solved(family, value)
        except InputError as error:  # a polynomial can make it illegal between two legal values
            raise InputError(f"refine: at {value}, {error}; try --exact") from None
        optimal = optimal_responses(solution).at_least_x
        kept = (each for end in (low, high) if (each := response_of(end.solution)) in optimal)
        solution = with_response(solution, next(kept, optimal[0]))
        middle = _Probe(value, solution, form_of(solution))
        waiting += [(middle, high), (low, middle)]
    return tuple(changes)
