"""Certified optima at chosen values of one number or two. Nothing is claimed between them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice, pairwise, product
from math import prod
from string import ascii_uppercase
from typing import Any, NamedTuple

from ...algebra.number import Algebraic
from ...errors import InputError, shown
from ...model.limits import MAX_GRID_POINTS
from ...model.rationals import to_fraction, to_rational
from ...model.restriction import read_restriction
from ...pickles import Reduced, saved_as
from ...progress import Progress
from ..game import Game, model_of
from ..solve.findings import kind_of_optimum
from ..solve.solution import Solution, best_solution
from .parameters import Parameter
from .regime import audited_targets

USUAL_STEPS = 20


class Form(NamedTuple):
    """What counts as a change of the optimum. A punishment that is fixed is of no kind."""

    response: tuple[tuple[str, ...], ...]
    audited: tuple[str, ...]
    kind: str | None


def form_of(solution: Solution) -> Form:
    kind = None if solution.restriction else kind_of_optimum(solution)
    return Form(tuple(solution.responses.values()), audited_targets(solution), kind)


@dataclass(frozen=True)
class GridPoint:
    """The certified `solution` at one `value`, or else the `reason` why the game is illegal.

    On a map, the value is a pair.
    """

    value: Fraction | tuple[Fraction, ...]
    solution: Solution | None
    reason: str | None = None

    @property
    def coordinates(self) -> tuple[Fraction, ...]:
        return self.value if isinstance(self.value, tuple) else (self.value,)

    @property
    def audited(self) -> tuple[str, ...]:
        return () if self.solution is None else audited_targets(self.solution)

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


class SolvedGrid(NamedTuple):
    """All that the forms of a grid are made from."""

    game: Game
    parameters: tuple[Parameter, ...]
    points: tuple[GridPoint, ...]
    changes: tuple[Change, ...] | None

    @property
    def is_map(self) -> bool:
        return len(self.parameters) > 1


def read_axes(values: object, count: int) -> list[list[Fraction]]:
    """A list of numbers for one parameter, or two such lists for two."""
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
    game: Game, parameters: Sequence[Parameter], axes: list[list[Fraction]], progress: Progress
) -> tuple[GridPoint, ...]:
    """On a map, the second parameter runs through its values at each value of the first."""
    points, size = [], prod(map(len, axes))
    for index, values in enumerate(product(*axes), 1):
        progress(f"solving point {index} of {size}")
        value = values if len(values) > 1 else values[0]
        settings = list(zip(parameters, values, strict=True))
        try:
            points.append(GridPoint(value, _solved(game, settings)))
        except InputError as error:
            points.append(GridPoint(value, None, str(error)))
    return tuple(points)


def _solved(game: Game, settings: list[tuple[Parameter, Fraction]]) -> Solution:
    try:
        changed = _changed(game, settings)
    except InputError:
        # A target's two payoffs bound each other, so the game may be illegal only halfway.
        # If it is legal in the end, it is so halfway in one of the two orders.
        changed = _changed(game, settings[::-1])
    fixed = next((value for parameter, value in settings if parameter.fixes_punishment), None)
    return best_solution(changed, read_restriction(model_of(changed), fixed, None))


def _changed(game: Game, settings: list[tuple[Parameter, Fraction]]) -> Game:
    for parameter, value in settings:
        game = parameter.changed(game, value)
    return game


def regions_of(points: Sequence[GridPoint]) -> list[tuple[str, Form] | None]:
    """For each legal point of a map, its form with the letters that name it: A, B, and so on."""
    letters = ("".join(each) for size in count(1) for each in product(ascii_uppercase, repeat=size))
    names: dict[Form, str] = defaultdict(lambda: next(letters))
    forms = (form_of(point.solution) if point.solution else None for point in points)
    return [None if form is None else (names[form], form) for form in forms]


class _Probe(NamedTuple):
    value: Fraction
    solution: Solution
    form: Form


def refined_changes(
    game: Game, parameter: Parameter, points: Sequence[GridPoint], digits: int, progress: Progress
) -> tuple[Change, ...]:
    """Bisect between each two neighbours that differ in form, until they are 10**-digits apart.

    A middle that is like neither shows two changes, and both are followed.
    """
    unit = Fraction(1) if parameter.is_whole else Fraction(1, 10**digits)

    solved = {point.coordinates[0]: point.solution for point in points if point.solution}
    probes = [_Probe(value, solved[value], form_of(solved[value])) for value in sorted(solved)]
    changes: list[Change] = []
    waiting = list(pairwise(probes))[::-1]
    while waiting:
        low, high = waiting.pop()
        if low.form == high.form:
            continue
        if high.value - low.value <= unit:
            pairs = zip(Form._fields, low.form, high.form, strict=True)
            what = tuple(key for key, before, after in pairs if before != after)
            changes.append(Change(low.value, high.value, low.solution, high.solution, what))
            continue
        value = round((low.value + high.value) / 2 / unit) * unit
        progress(f"narrowing change {len(changes) + 1}, near {Algebraic(value):.6g}")
        solution = _solved(game, [(parameter, value)])
        middle = _Probe(value, solution, form_of(solution))
        waiting += [(middle, high), (low, middle)]
    return tuple(changes)
