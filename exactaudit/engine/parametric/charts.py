"""A map of two parameters t and u: exact sweeps along some lines, and the borders that they cross.

All that is claimed is on the lines. The `bands` only say how a picture should join them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from flint import fmpq_mpoly
from gmpy2 import mpq

from ...algebra.number import enclosure, number
from ...algebra.points import compare_points
from ...algebra.polynomials import to_flint
from ...curve.points import Point
from ...model.family import Family, context_of
from ...progress import Progress
from .bases import Staffing
from .borders import BorderEquations, LinePosition, PlanePlay
from .plane import Factor, Plane, degree_of_resultant, in_order, inside
from .regimes import comparative_statics
from .statics import ExactRegime, Illegal
from .tracing import Range, share_of, steps_towards, traced

FURTHER_LINES = 24  # at most, to find where borders meet
HIGHEST_CORNER_DEGREE = 300
VISIBLE = 0.005  # of the frame
HALF, MARGIN = mpq(1, 2), mpq(1, 200)


class SweptLine(NamedTuple):
    """Each of the `stretches` but the first has the equation of the border at its start, if known.

    A regime has the numbers of its `plays`, which are the same on all lines.
    """

    position: LinePosition
    stretches: list[ExactRegime | Illegal]
    plays: list[list[int]]
    equations: list[Factor | None]
    solves: int

    def is_like(self, other: "SweptLine") -> bool:
        pairs = zip(self.plays, other.plays, strict=False)
        return self.equations == other.equations and all(_may_be_one(*pair) for pair in pairs)


def _may_be_one(plays: list[int], others: list[int]) -> bool:
    return plays == others or not set(plays).isdisjoint(others)


class Band(NamedTuple):
    """For u from `low` to `high`, the regions seem to follow each other as on this line."""

    low: Point
    high: Point
    line: SweptLine


class Misfit(NamedTuple):
    """From `start` to `end`, as shares of the range of t, two rows are in these stretches."""

    start: float
    end: float
    lower: int = 0
    upper: int = 0

    @property
    def width(self) -> float:
        return self.end - self.start


class _Seam(NamedTuple):
    """The picture turns from one of the `rows` to the other at this `u`."""

    u: Point
    rows: tuple[SweptLine, SweptLine]
    places: list[Point]  # the u of the two rows, and of the corners between them
    misfit: Misfit  # the widest


class Chart:
    """The lines lie in the middle of so many equal steps of t and of u. A *row* runs along t, and
    a *column* along u. Two rows run close to the frame, and more lines are added near corners.
    """

    def __init__(
        self, family: Family, ranges: Sequence[Range], steps: Sequence[int], progress: Progress
    ) -> None:
        self._family, self._ranges, self._progress = family, ranges, progress
        self._staffing = Staffing(family)
        self._borders = BorderEquations(family, self._staffing)
        self._plane = Plane(*ranges[1])  # with t in the place of x, and u in that of t
        self.plays: list[PlanePlay] = []
        self.lines: list[SweptLine] = []
        self._known_seams: dict[tuple[mpq, mpq, int], _Seam] = {}
        shares = [[mpq(2 * step + 1, 2 * count) for step in range(count)] for count in steps]
        shares[1] = sorted({MARGIN, *shares[1], 1 - MARGIN})
        self._planned = len(shares[0]) + len(shares[1])
        for held in (1, 0):
            low, high = ranges[held]
            for share in shares[held]:
                self._sweep(LinePosition(held, low + (high - low) * share))
        for _ in range(FURTHER_LINES):
            done = [line.position for line in self.lines]
            if not (position := next((each for each in self._wanted() if each not in done), None)):
                break
            self._planned += 1
            self._sweep(position)
        self.lines = self._rows() + self._columns()

    def _sweep(self, position: LinePosition) -> None:
        where = f"line {len(self.lines) + 1} of {self._planned}"
        statics = comparative_statics(
            self._family.line(*position),
            *self._ranges[1 - position.held],
            lambda stage: self._progress(f"{where}: {stage}"),
            self._staffing,
        )
        stretches = list(statics.stretches)
        plays = [
            [] if isinstance(each, Illegal) else self._numbers(each, position) for each in stretches
        ]
        equations = [self._borders.equation(*pair, position) for pair in pairwise(stretches)]
        self.lines.append(SweptLine(position, stretches, plays, equations, statics.solves))

    def _numbers(self, regime: ExactRegime, position: LinePosition) -> list[int]:
        numbers = []
        for play in self._borders.plays(regime, position):
            known = (index for index, other in enumerate(self.plays) if play.is_same(other))
            numbers.append(next(known, len(self.plays)))
            self.plays += [play] * (numbers[-1] == len(self.plays))
        return numbers

    def shown_plays(self) -> list[list[int | None]]:
        """One for each regime of each line, and as few in all as a greedy choice finds.

        So a tie splits no region in two. An illegal stretch has None.
        """
        waiting = [plays for line in self.lines for plays in line.plays if plays]
        ranks: dict[int, int] = {}
        while waiting:
            counts = Counter(play for plays in waiting for play in plays)
            firsts = Counter(plays[0] for plays in waiting)
            best = max(counts, key=lambda play: (counts[play], firsts[play]))
            ranks[best] = len(ranks)
            waiting = [plays for plays in waiting if best not in plays]
        return [
            [min(ranks.keys() & plays, key=ranks.__getitem__, default=None) for plays in line.plays]
            for line in self.lines
        ]

    @property
    def equations(self) -> set[Factor]:
        return {each for line in self.lines for each in line.equations if each}

    def _turned(self, polynomial: fmpq_mpoly) -> Factor:
        x, t = context_of(1).gens()
        return self._plane.factor(polynomial.compose(x * 0, x, t))

    def level_borders(self) -> list[Point]:
        """The values of u at which a border runs parallel to the lines in t."""
        level = [self._turned(each.polynomial) for each in self.equations]
        return [u for each in level if not each.degree for u in self._plane.meetings(each, each)]

    def _corners(self, line: SweptLine) -> list[Point]:
        """The u at which one of the line's borders may meet the next, turn back, or leave."""
        t = self._family.context.gen(1)
        low, high = (self._turned(t - to_flint(end)) for end in self._ranges[0])
        curves = [low, *(e and self._turned(e.polynomial) for e in line.equations), high]
        pairs = [*pairwise(curves), *zip(curves, curves, strict=True)]
        return [
            u
            for first, second in pairs
            if first and second
            if degree_of_resultant(first.polynomial, second.polynomial) <= HIGHEST_CORNER_DEGREE
            for u in self._plane.meetings(first, second)
        ]

    def _rows(self) -> list[SweptLine]:
        """The lines in t by rising u, less any that runs through a corner or along a border."""
        rows = sorted((x for x in self.lines if x.position.held), key=lambda x: x.position.value)
        level = self.level_borders()
        return [row for row in rows if row.position.value not in level + self._corners(row)] or rows

    def _columns(self) -> list[SweptLine]:
        """The lines in u, likewise."""
        columns = sorted((x for x in self.lines if not x.position.held), key=lambda x: x.position)
        return [
            column
            for column in columns
            if all(column.position.restricted(each.polynomial) for each in self.equations)
        ]

    def _seams(self) -> list[_Seam]:
        """One between each two rows, at the corner where they fit together best."""
        level, seams = self.level_borders(), []
        for below, above in pairwise(self._rows()):
            low, high = below.position.value, above.position.value
            is_like = below.is_like(above)
            corners = level + ([] if is_like else self._corners(below) + self._corners(above))
            inner = {u for u in corners if compare_points(low, u) < 0 < compare_points(high, u)}
            places = [low, *sorted(inner, key=in_order), high]
            if on_level := [u for u in level if u in inner]:
                # Along a level border the two need not fit, unless more happens in between.
                misfit = Misfit(0.0, float(len(inner) > 1))
                seams.append(_Seam(on_level[0], (below, above), places, misfit))
                continue
            if (key := (low, high, len(places))) not in self._known_seams:
                options = []
                for u in places[1:-1] or [(low + high) / 2]:
                    misfits = [] if is_like else self.misfits(below, above, u)
                    widest = max(misfits, key=lambda each: each.width, default=Misfit(0.0, 0.0))
                    options.append(_Seam(u, (below, above), places, widest))
                self._known_seams[key] = min(options, key=lambda seam: seam.misfit.width)
            seams.append(self._known_seams[key])
        return seams

    def bands(self) -> Iterator[Band]:
        """From the least u to the greatest."""
        bottom, top = self._ranges[1]
        ends = [bottom, *(seam.u for seam in self._seams()), top]
        return map(Band, ends, ends[1:], self._rows())

    def _wanted(self) -> Iterator[LinePosition]:
        """Lines that would tell how the rows are to be joined, the most telling first."""
        (left, right), (bottom, top) = self._ranges
        bands, near = list(self.bands()), (top - bottom) / 2000
        for column in self._columns():  # a row through each border that only a column has met
            for stretch, equation in zip(column.stretches[1:], column.equations, strict=True):
                u = enclosure(stretch.start).ends()[0]
                around = (b for b in bands if number(b.low) - near < u < number(b.high) + near)
                is_level = equation and not equation.polynomial.degrees()[1]
                if not is_level and all(equation not in band.line.equations for band in around):
                    yield LinePosition(1, inside(max(u - near, bottom), min(u + near, top), HALF))
        for seam in self._seams():
            places = seam.places
            if seam.u in self.level_borders():  # a column across each part of that border
                held = [column.position.value for column in self._columns()]
                for ends in self.misfits(*seam.rows, seam.u):
                    start, end = (left + (right - left) * mpq(share) for share in ends[:2])
                    if ends.width > 8 * VISIBLE and not any(start < t < end for t in held):
                        yield LinePosition(0, inside(start, end, HALF))
            if seam.misfit.width < VISIBLE or number(places[-1]) - number(places[0]) < 4 * near:
                continue
            if len(places) > 3:
                middle = (len(places) - 1) // 2
                yield LinePosition(1, inside(places[middle], places[middle + 1], HALF))
            start, end = (left + (right - left) * mpq(share) for share in seam.misfit[:2])
            yield LinePosition(0, inside(start, end, HALF))
            yield LinePosition(1, inside(places[0], places[-1], mpq(3, 7), mpq(1, 16)))

    def misfits(self, below: SweptLine, above: SweptLine, u: Point) -> list[Misfit]:
        """Where the two rows, if continued to u, have different regions."""
        lower, upper = (enumerate(pairwise(self._places(row, u))) for row in (below, above))
        overlaps = (
            Misfit(max(one[0], other[0]), min(one[1], other[1]), i, j)
            for (i, one), (j, other) in product(lower, upper)
            if not _may_be_one(below.plays[i], above.plays[j])
        )
        return [each for each in overlaps if each.width > 0]

    def _places(self, row: SweptLine, u: Point) -> list[float]:
        """Where the frame and the row's borders are at this u, as shares of the range of t."""
        ends, steps = self._ranges[0], steps_towards(row.position.value, u)
        starts = (share_of(stretch.start, ends) for stretch in row.stretches[1:])
        places = (
            traced(equation, start, steps, ends)[-1] if equation else start
            for equation, start in zip(row.equations, starts, strict=True)
        )
        return [0.0, *(min(max(place, 0.0), 1.0) for place in places), 1.0]
