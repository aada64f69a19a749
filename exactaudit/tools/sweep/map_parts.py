"""The regions, borders and lines of an exact map, as users get them."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq_mpoly
from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...engine.parametric.charts import Chart, SweptLine
from ...engine.parametric.plane import Factor
from ...engine.parametric.statics import ExactRegime, Illegal
from ...model.family import context_of
from ...model.model import Model
from ...model.quantities import Quantity
from ...model.rationals import to_fraction
from ...model.responses import Responses, by_name
from ...pickles import Reduced, saved_as
from ..game import Game
from .grid import region_letters

if TYPE_CHECKING:
    import sympy

Letters = Sequence[Sequence[str | None]]  # by line and stretch; None where the game is illegal


class MapEquation(NamedTuple):
    """A polynomial with whole coefficients, by the powers of its `symbols`. It is 0."""

    symbols: tuple[str, ...]  # x, and then the two parameters
    terms: tuple[tuple[tuple[int, ...], int], ...]

    @property
    def polynomial(self) -> fmpq_mpoly:
        return context_of(2).from_dict(dict(self.terms))

    def to_sympy(self) -> "sympy.Expr":
        import sympy

        return sympy.Poly.from_dict(dict(self.terms), *map(sympy.Symbol, self.symbols)).as_expr()

    def __repr__(self) -> str:
        return f"<MapEquation {self.to_sympy()} = 0>"

    def __reduce__(self) -> Reduced:
        return saved_as("map-equation", *self)


class MapRegion(NamedTuple):
    """One response, with one equation of x and one formula for each probability.

    The responses in `ties` are optimal too, on some part of a line through the region.
    """

    letter: str
    responses: Responses
    audited: tuple[str, ...]
    kind: str
    equation: MapEquation | None
    ties: tuple[Responses, ...]

    @property
    def tied(self) -> bool:
        return bool(self.ties)

    def __reduce__(self) -> Reduced:
        return saved_as("map-region", *self)


class MapBorder(NamedTuple):
    """Between two `regions`, of which None is where the game is illegal.

    The `points` are exact, and each meets the `equation`, which is None if it was not found.
    """

    regions: tuple[str | None, str | None]
    equation: MapEquation | None
    punishment_jumps: bool
    points: tuple[tuple[Algebraic, Algebraic], ...]

    def __reduce__(self) -> Reduced:
        return saved_as("map-border", *self)


class MapStretch(NamedTuple):
    """The part of a line in one region, or else with the `reason` for which the game is illegal.

    On the line, the number `held` has the value `at`, and the other runs from `start` to `end`.
    """

    held: str
    at: Fraction
    start: Algebraic
    end: Algebraic
    holds_start: bool
    holds_end: bool
    region: str | None
    tied: bool
    reason: str | None

    def __reduce__(self) -> Reduced:
        return saved_as("map-stretch", *self)


class SolvedMap(NamedTuple):
    """What the report and the figure of a map are made from."""

    game: Game
    quantities: Sequence[Quantity]
    between: Sequence[tuple[Fraction, Fraction]]
    regions: Sequence[MapRegion]
    borders: Sequence[MapBorder]
    stretches: Sequence[MapStretch]
    solves: int


def lettered(chart: Chart) -> tuple[Letters, dict[str, int]]:
    """With the number of each letter's play. The letters follow the lines, from the lowest."""
    shown, letters = chart.shown_plays(), region_letters()
    names: dict[int, str] = defaultdict(lambda: next(letters))
    by_line = [[None if play is None else names[play] for play in plays] for plays in shown]
    return by_line, {letter: play for play, letter in names.items()}


def _equation(factor: Factor | None, quantities: Sequence[Quantity]) -> MapEquation | None:
    if factor is None:
        return None
    terms = tuple((tuple(map(int, powers)), int(c.p)) for powers, c in factor.polynomial.terms())
    return MapEquation(("x", *(quantity.symbol for quantity in quantities)), terms)


def map_regions(chart: Chart, model: Model, quantities: Sequence[Quantity]) -> list[MapRegion]:
    letters, plays = lettered(chart)
    members: dict[str | None, list[ExactRegime]] = defaultdict(list)
    for line, own in zip(chart.lines, letters, strict=True):
        for stretch, letter in zip(line.stretches, own, strict=True):
            members[letter] += [stretch] if isinstance(stretch, ExactRegime) else []
    regions = []
    for letter, number in plays.items():
        play, regimes = chart.plays[number], members[letter]
        optimal = {regime.response for regime in regimes}
        optimal |= {tie.response for regime in regimes for tie in regime.ties}
        kinds = [regime.kind for regime in regimes]
        regions.append(
            MapRegion(
                letter,
                by_name(model, play.response),
                tuple(model.names[target] for target in play.coverage),
                max(kinds, key=kinds.count),
                _equation(play.curve, quantities),
                tuple(by_name(model, other) for other in sorted(optimal - {play.response})),
            )
        )
    return regions


def _punishment_jumps(before: ExactRegime | Illegal, after: ExactRegime | Illegal) -> bool:
    if isinstance(before, Illegal) or isinstance(after, Illegal):
        return False
    return bool(before.punishment_at_end != after.punishment_at_start)


def map_borders(chart: Chart, quantities: Sequence[Quantity]) -> list[MapBorder]:
    """Two regions may touch in a corner alone. That point of a line is on no border of theirs."""
    known = chart.equations
    found: dict[tuple[frozenset[str | None], Factor | None], MapBorder] = {}
    in_corners: dict[object, bool] = {}
    for line, letters in zip(chart.lines, lettered(chart)[0], strict=True):
        sides = zip(pairwise(line.stretches), pairwise(letters), line.equations, strict=True)
        for (before, after), pair, equation in sides:
            if pair == (None, None):
                continue
            key, point = (frozenset(pair), equation), _point(line, after.start)
            first, second = sorted(pair, key=lambda each: (not each, len(each or ""), each))
            new = MapBorder((first, second), _equation(equation, quantities), False, ())
            border = found.get(key, new)
            jumps = border.punishment_jumps or _punishment_jumps(before, after)
            points = border.points + (point,) * (point not in border.points)
            found[key] = border._replace(punishment_jumps=jumps, points=points)
            meets_another = any(
                line.position.meets(each, after.start) for each in known - {equation}
            )
            in_corners[key] = in_corners.get(key, True) and meets_another
    borders = (border for key, border in found.items() if not in_corners[key])
    return sorted(borders, key=lambda b: [(not each, len(each or ""), each) for each in b.regions])


def _point(line: SweptLine, place: Algebraic) -> tuple[Algebraic, Algebraic]:
    held = Algebraic(line.position.value)
    return (place, held) if line.position.held else (held, place)


def map_stretches(chart: Chart, quantities: Sequence[Quantity]) -> list[MapStretch]:
    return [
        MapStretch(
            quantities[line.position.held].name,
            to_fraction(mpq(line.position.value)),
            *(each.start, each.end, each.holds_start, each.holds_end),
            letter,
            isinstance(each, ExactRegime) and each.tied,
            each.reason if isinstance(each, Illegal) else None,
        )
        for line, letters in zip(chart.lines, lettered(chart)[0], strict=True)
        for each, letter in zip(line.stretches, letters, strict=True)
    ]
