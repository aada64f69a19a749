"""From the envelope to one strategy at each t, chosen so that no tie-break shows as a change."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic, compare, enclosure, is_implicit
from ...algebra.points import bounds_of, compare_points
from ...curve.points import Point
from .boxes import Box, sign_on
from .envelope import Reign, UpperEnvelope
from .limits import limit_along, value_along
from .peaks import Peak
from .plane import Slice, in_order, inside
from .ratios import Ratio

BOX_BITS = 96  # of the box around a limit, on which a polynomial is to show its sign


class Leg:
    """A part of a reign, or a single value of t. It follows the leaders' x."""

    def __init__(self, reign: Reign, start: Point, end: Point) -> None:
        self.reign, self.start, self.end = reign, start, end
        self.branch, self.utility = reign.leaders[0].branch, reign.leaders[0].utility
        self.plane = reign.leaders[0].basis.program.plane
        self.equation = self.branch.curve.polynomial
        self.punishment = Ratio(self.equation.context().gen(0))

    def value(self, function: Ratio, t: Point) -> Algebraic:
        """Of a bounded function along the leg. At an end, it is the limit from inside."""
        curve, rank = self.equation, self.branch.rank
        is_start, is_end = (not compare_points(t, each) for each in (self.start, self.end))
        if isinstance(t, mpq):
            changes = self.plane.rank_changes(self.branch.curve)
            is_analytic = not _is_among(t, changes)
            if is_analytic and (value := value_along(function, curve, rank, t)) is not None:
                return value
        return limit_along(function, curve, rank, t, self.end if is_start > is_end else self.start)


def lead_over(legs: Sequence[Leg], t: mpq, utility: Algebraic, x: Algebraic) -> int:
    """The sign of a strategy's lead over the best of these legs at t. A lesser x breaks a tie."""
    return min(
        compare(utility, leg.value(leg.utility, t)) or compare(leg.value(leg.punishment, t), x)
        for leg in legs
    )


class Passage(NamedTuple):
    """The limits of a quantity from the two sides of one t, and the sign of its jump."""

    before: Algebraic
    after: Algebraic
    jump: int


class Joint:
    """Where one leg ends and the next starts.

    To prove two limits equal from their minimal polynomials takes long at high degrees. So the
    usual reasons for which they are equal are tried first.
    """

    def __init__(
        self, left: Leg, right: Leg, crossings: Sequence[tuple[Point, Peak, Peak]]
    ) -> None:
        self._left, self._right, self._t, self._crossings = left, right, left.end, crossings

    @cached_property
    def _is_analytic(self) -> bool:
        branch, plane = self._left.branch, self._left.plane
        changes = plane.rank_changes(branch.curve)
        return branch == self._right.branch and not _is_among(self._t, changes)

    @property
    def keeps_branch(self) -> bool:
        """Whether x goes on along the same curve, with no jump."""
        same_curve = self._left.branch.curve is self._right.branch.curve
        return same_curve and (self._is_analytic or not self.punishment.jump)

    @property
    def keeps_formulas(self) -> bool:
        return self.keeps_branch and _alike(self._left.utility, self._right.utility, self._left)

    @cached_property
    def punishment(self) -> Passage:
        left, right = self._left, self._right
        before, after = (leg.value(leg.punishment, self._t) for leg in (left, right))
        is_continuous = self._is_analytic or self._are_one_root(before, after)
        return _passage(before, after, is_continuous or self._branches_cross())

    def _are_one_root(self, *limits: Algebraic) -> bool:
        """Whether both limits are roots of one curve, which is monotone in x between them."""
        curves = (leg.branch.curve for leg in (self._left, self._right))
        lower, higher = sorted(curves, key=lambda curve: curve.degree)
        if lower is not higher and not (
            lower.degree == 1 and _is_among(self._t, self._left.plane.meetings(lower, higher))
        ):
            return False
        return sign_on(higher.polynomial.derivative("x"), self._box(*limits)).is_strict

    def _branches_cross(self) -> bool:
        """Whether both branches go on through t, and change places there."""
        plane, legs = self._left.plane, (self._left, self._right)
        changes = [t for leg in legs for t in plane.rank_changes(leg.branch.curve)]
        meetings = plane.meetings(self._left.branch.curve, self._right.branch.curve)
        if _is_among(self._t, changes) or not _is_among(self._t, meetings):
            return False
        others = [plane.low, *changes, *meetings, plane.high]
        below = max(
            (t for t in others if compare_points(t, self._t) < 0), key=in_order, default=None
        )
        above = min(
            (t for t in others if compare_points(t, self._t) > 0), key=in_order, default=None
        )
        if below is None or above is None:
            return False
        first, second = (
            compare_points(*(leg.reign.leaders[0].x_at(t) for leg in legs))
            for t in (inside(below, self._t, mpq(1, 2)), inside(self._t, above, mpq(1, 2)))
        )
        return first * second < 0

    @cached_property
    def utility(self) -> Passage:
        before, after = (leg.value(leg.utility, self._t) for leg in (self._left, self._right))
        is_continuous = self._is_crossing() or self._has_one_program()
        return _passage(before, after, is_continuous or (self._is_analytic and self.keeps_formulas))

    def _is_crossing(self) -> bool:
        sides = (self._left.reign.leaders, self._right.reign.leaders)
        return any(
            all(first in side or second in side for side in sides)
            for t, first, second in self._crossings
            if not compare_points(t, self._t)
        )

    def _has_one_program(self) -> bool:
        """Two bases of one response that are both optimal at one x and t give the same value."""
        left = self._left.reign.leaders[0]
        right = next((p for p in self._right.reign.leaders if p.response == left.response), None)
        if right is None or self.punishment.jump:
            return False
        box, plane = self._box(self.punishment.before), self._left.plane
        functions = (each for peak in (left, right) for each in peak.basis.deciding)
        poles = {pole for function in functions for pole in plane.factored(function).poles}
        return all(sign_on(pole.polynomial, box).is_strict for pole in poles)

    def _box(self, *punishments: Algebraic) -> Box:
        ends = [end for x in punishments for end in enclosure(x, BOX_BITS).ends()]
        return Box(min(ends), max(ends), *bounds_of(self._t, BOX_BITS))


def _is_among(t: Point, values: Iterable[Point]) -> bool:
    return any(not compare_points(t, each) for each in values)


def _passage(before: Algebraic, after: Algebraic, is_continuous: bool) -> Passage:
    if not is_continuous and (jump := compare(after, before)):
        return Passage(before, after, jump)
    simpler = after if is_implicit(before) else before
    return Passage(simpler, simpler, 0)


def _alike(first: Ratio, second: Ratio, leg: Leg) -> bool:
    return first == second or bool(((first - second).top % leg.equation).is_zero())


class Tenure(NamedTuple):
    """Legs on which each of these `plays` is optimal throughout. A play's branch is the leg's."""

    legs: list[Leg]
    plays: list[Peak]


def tenures_of(envelope: UpperEnvelope) -> Iterator[Tenure]:
    """As few as the plays that were found allow."""
    legs = [Leg(reign, reign.start, reign.end) for reign in envelope.reigns]
    run = legs[:1]
    for left, right in pairwise(legs):
        if not Joint(left, right, envelope.crossings).keeps_formulas:
            yield from _cover(run)
            run = []
        run.append(right)
    yield from _cover(run)


def _cover(run: list[Leg]) -> Iterator[Tenure]:
    """x and the utility have one formula on the run, so a play is optimal where it is feasible."""
    plays: list[Peak] = []
    for peak in (peak for leg in run for peak in leg.reign.leaders):
        if not any(_is_same_play(peak, play, run[0]) for play in plays):
            plays.append(peak)
    plane, lasting = run[0].plane, plays
    legs: list[Leg] = []
    for leg in run:
        for start, end, feasible in plane.parts(leg.start, leg.end, partial(_optimal, plays, leg)):
            if not any(play in feasible for play in lasting):
                yield Tenure(legs, lasting)
                legs, lasting = [], plays
            legs.append(Leg(leg.reign, start, end))
            lasting = [play for play in lasting if play in feasible]
    yield Tenure(legs, lasting)


def _is_same_play(first: Peak, second: Peak, leg: Leg) -> bool:
    if first.response != second.response or first.coverage.keys() != second.coverage.keys():
        return False
    return all(_alike(p, second.coverage[target], leg) for target, p in first.coverage.items())


def _optimal(plays: list[Peak], leg: Leg, at: Slice) -> list[Peak]:
    def is_optimal(play: Peak) -> bool:
        rivals = [peak for peak in leg.reign.leaders if peak.response == play.response]
        if not rivals or any(_is_same_play(play, peak, leg) for peak in rivals):
            return bool(rivals)
        staffing = play.basis.program.programs.staffing
        is_best_response = all(at.sign(slack, leg.branch) >= 0 for slack in play.basis.slacks)
        return is_best_response and staffing.admits_along(play.coverage, leg.branch, at)

    return list(filter(is_optimal, plays))


def steadiest_plays(tenures: Sequence[Tenure]) -> list[Peak]:
    """One for each tenure, with the fewest switches of an attacker, and then of audited targets."""
    paths: list[tuple[tuple[int, int], list[Peak]]] = [((0, 0), [])]
    for tenure in tenures:
        paths = [
            min((_extended(*path, play) for path in paths), key=lambda path: path[0])
            for play in sorted(tenure.plays, key=lambda play: play.response)
        ]
    return min(paths, key=lambda path: path[0])[1]


def _extended(
    changes: tuple[int, int], plays: list[Peak], play: Peak
) -> tuple[tuple[int, int], list[Peak]]:
    last = plays[-1] if plays else play
    switches = sum(one != other for one, other in zip(last.response, play.response, strict=True))
    audits = len(last.coverage.keys() ^ play.coverage.keys())
    return (changes[0] + switches, changes[1] + audits), [*plays, play]
