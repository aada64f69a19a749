"""The highest of the peaks that have been found so far, at every t."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from gmpy2 import mpq

from ...algebra.number import compare
from ...algebra.points import compare_points
from ...algebra.polynomials import to_flint
from ...curve.points import Point
from ...model.options import Response
from ...model.rationals import magnitude
from .peaks import Peak
from .plane import Plane, Slice, earlier, in_order, inside, later
from .ratios import Ratio

SHARES = [mpq(1, 200), mpq(1, 4), mpq(1, 2), mpq(3, 4), mpq(199, 200)]
SEPARATING_LINES = 12  # tried for one pair of peaks, before their resultant is formed
MARGINS_TRIED = 4


@dataclass(frozen=True)
class Reign:
    """An open interval of t, on which each of its peaks is analytic and all are worth the same.

    The `leaders` have the least x, and the `others` a larger one. Both may be empty.
    """

    start: Point
    end: Point
    leaders: tuple[Peak, ...] = ()
    others: tuple[Peak, ...] = ()


class UpperEnvelope:
    def __init__(self, plane: Plane, start: Point, end: Point) -> None:
        self.plane, self.reigns = plane, [Reign(start, end)]
        self.crossings: list[tuple[Point, Peak, Peak]] = []  # the two are worth the same there
        # By response, the rational t at which its peaks change, or meet others.
        self.cuts: dict[Response, set[mpq]] = defaultdict(set)
        self._lines: dict[tuple[mpq, mpq], Ratio | None] = {}

    def add(self, peak: Peak, start: Point, end: Point) -> None:
        """The peak must be a strategy of the game at every t in between."""
        changes = sorted(set(self.plane.rank_changes(peak.branch.curve)), key=in_order)
        for change in changes:
            if compare_points(start, change) < 0 and compare_points(change, end) < 0:
                self._add(peak, start, change)
                start = change
        self._add(peak, start, end)

    def _add(self, peak: Peak, start: Point, end: Point) -> None:
        reigns: list[Reign] = []
        for old in self.reigns:
            for reign in self._challenged(old, peak, start, end):
                if reigns and self._continues(reigns[-1], reign):
                    reign = replace(reign, start=reigns.pop().start)
                reigns.append(reign)
        if [each.leaders[:1] for each in reigns] != [each.leaders[:1] for each in self.reigns]:
            self._lines.clear()
        self.reigns = reigns

    def _continues(self, before: Reign, after: Reign) -> bool:
        if (before.leaders, before.others) != (after.leaders, after.others):
            return False
        curves = (peak.branch.curve for peak in after.leaders + after.others)
        changes = (t for curve in curves for t in self.plane.rank_changes(curve))
        return all(compare_points(t, after.start) for t in changes)

    def _challenged(self, reign: Reign, peak: Peak, start: Point, end: Point) -> Iterator[Reign]:
        start, end = later(reign.start, start), earlier(reign.end, end)
        if compare_points(start, end) >= 0:
            yield reign
            return
        cuts = {t for t in (start, end) if isinstance(t, mpq)}
        if start is not reign.start:
            yield replace(reign, end=start)
        if not reign.leaders:
            yield Reign(start, end, (peak,))
        else:
            leader, last_lead = reign.leaders[0], 0
            parts = self.plane.parts(start, end, _judge(peak, leader), cuts)
            for low, high, (lead, order) in parts:
                if lead * last_lead < 0:
                    self.crossings.append((low, peak, leader))
                last_lead = lead
                yield Reign(low, high, *_after_challenge(reign, peak, lead, order))
        for each in (peak, *reign.leaders, *reign.others):
            self.cuts[each.response] |= cuts
        if end is not reign.end:
            yield replace(reign, start=end)

    def within(self, low: Point, high: Point) -> Iterator[Reign]:
        for reign in self.reigns:
            start, end = later(reign.start, low), earlier(reign.end, high)
            if compare_points(start, end) < 0:
                yield replace(reign, start=start, end=end)

    def line_below(self, low: mpq, high: mpq) -> Ratio | None:
        """A linear function of t that is proved to lie under the envelope from low to high."""
        if (low, high) not in self._lines:
            self._lines[low, high] = self._line_below(list(self.within(low, high)))
        return self._lines[low, high]

    def _line_below(self, reigns: list[Reign]) -> Ratio | None:
        if not all(reign.leaders for reign in reigns):
            return None
        places = ((inside(r.start, r.end, share), r.leaders[0]) for r in reigns for share in SHARES)
        points = [(t, peak.estimate(t)) for t, peak in places]
        (first, first_value), (last, last_value) = points[0], points[-1]
        slope = (last_value - first_value) / (last - first)
        heights = [value - slope * t for t, value in points]
        margin = (max(heights) - min(heights)) / 8 + (abs(last_value) + 1) / 2**24
        for _ in range(MARGINS_TRIED):
            line = _line(reigns[0].leaders[0], slope, first, min(heights) + slope * first - margin)
            if all(self._is_above(reign, line) for reign in reigns):
                return line
            margin *= 8
        return None

    def _is_above(self, reign: Reign, line: Ratio) -> bool:
        peak = reign.leaders[0]
        lead = peak.utility - line
        parts = self.plane.parts(reign.start, reign.end, lambda at: at.sign(lead, peak.branch))
        return all(part.finding >= 0 for part in parts)


def _line(like: Peak, slope: mpq, t: mpq, value: mpq) -> Ratio:
    """About through this point and with about this slope, in short numbers."""

    def short(number: mpq) -> mpq:
        unit = mpq(2) ** (magnitude(number) - 40) if number else mpq(1)
        return number // unit * unit

    symbol = like.utility.top.context().gen(1)
    return Ratio((symbol - to_flint(t)) * to_flint(short(slope)) + to_flint(short(value)))


def _after_challenge(
    reign: Reign, peak: Peak, lead: int, order: int
) -> tuple[tuple[Peak, ...], tuple[Peak, ...]]:
    """`lead` and `order` are the signs of the peak's utility and x, less those of the leaders."""
    if lead:
        return ((peak,), ()) if lead > 0 else (reign.leaders, reign.others)
    if order < 0:
        return (peak,), reign.leaders + reign.others
    if order > 0:
        return reign.leaders, (*reign.others, peak)
    return (*reign.leaders, peak), reign.others


def _judge(peak: Peak, leader: Peak) -> Callable[[Slice], tuple[int, int]]:
    """It gives the sign of the peak's lead, and if that is 0, the order of the two x."""
    difference = peak.utility - leader.utility if _share_a_branch(peak, leader) else None
    seen: list[int] = []  # once two leads differ, the peaks cross, and no line can help

    def lead_at(at: Slice) -> int:
        if difference is not None:
            return at.sign(
                difference, max(peak.branch, leader.branch, key=lambda b: b.curve.degree)
            )
        for each in (peak, leader):
            at.x_of(each.branch)
            at.sign(Ratio(each.utility.bottom), each.branch)
        if len(seen) < SEPARATING_LINES and set(seen) in (set(), {1}, {-1}):
            seen.append(_separated(peak, leader, at))
            if seen[-1] == seen[0] != 0:
                return seen[0]
        at.keep_apart(peak.values, leader.values)
        return compare(peak.utility_at(at.t), leader.utility_at(at.t))

    def judged(at: Slice) -> tuple[int, int]:
        lead = lead_at(at)
        return lead, 0 if lead else at.order(peak.branch, leader.branch)

    return judged


def _share_a_branch(first: Peak, second: Peak) -> bool:
    """Whether both utilities are functions on one branch. One that is free of x is so on any."""
    linear = first.branch.curve.degree == 1 or second.branch.curve.degree == 1
    return linear or first.branch == second.branch


def _separated(peak: Peak, leader: Peak, at: Slice) -> int:
    """The sign of the peak's lead if a line runs between the two utilities, and else 0.

    This spares the resultant of two curves of values, whose degree is the highest of all.
    """
    near = inside(at.t, at.around.end, mpq(1, 1000))
    (own, other), ahead = ([each.estimate(t) for each in (peak, leader)] for t in (at.t, near))
    if abs(own - other) <= (abs(own) + 1) / 2**32:
        return 0
    middle = (own + other) / 2
    line = _line(peak, ((ahead[0] + ahead[1]) / 2 - middle) / (near - at.t), at.t, middle)
    above, below = (at.sign(each.utility - line, each.branch) for each in (peak, leader))
    return above if above * below < 0 else 0
