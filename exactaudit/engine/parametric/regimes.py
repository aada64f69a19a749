"""The regimes of a family over a range of t, with its illegal parts and its exceptional values."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...algebra.points import compare_points
from ...curve.coverage import sharing_programs
from ...curve.points import Point
from ...errors import CheckError
from ...model.family import Family
from ...model.options import Response
from ...progress import Progress, checked_progress
from ...results.strategy import response_of
from .bases import FamilyPrograms, Staffing
from .envelope import UpperEnvelope
from .guards import Guards
from .legs import Joint, Leg, Passage, Tenure, lead_over, steadiest_plays, tenures_of
from .peaks import Peak
from .plane import Branch, Plane, Slice, inside
from .ratios import Ratio
from .search import EnvelopeSearch, count_of_responses
from .statics import Alternative, ExactRegime, Illegal, Statics
from .trends import Track, trends_of

FIRST_LOOKS = [mpq(1, 2), mpq(1, 6), mpq(5, 6)]  # the optimal responses there are followed first


@sharing_programs()
def comparative_statics(
    family: Family,
    low: mpq,
    high: mpq,
    progress: Progress | None = None,
    staffing: Staffing | None = None,
) -> Statics:
    """For low < high. Families with the same auditors may share their `staffing`."""
    count_of_responses(family)
    sweep = _FamilySweep(family, Plane(low, high), checked_progress(progress), staffing)
    stretches: list[ExactRegime | Illegal] = []
    for start, end, reason in sweep.legal_and_illegal_parts():
        if reason is None:
            stretches += sweep.regimes(start, end)
        else:
            holds_start = isinstance(start, mpq) and sweep.is_illegal(start)
            holds_end = end == high and sweep.is_illegal(high)
            stretches.append(Illegal(number(start), number(end), holds_start, holds_end, reason))
    sweep.progress("finding the trends")
    trends = trends_of(sweep.punishments), trends_of(sweep.utilities)
    return Statics(tuple(stretches), *trends, len(sweep.guards.agreed))


class _FamilySweep:
    def __init__(
        self, family: Family, plane: Plane, progress: Progress, staffing: Staffing | None
    ) -> None:
        self._family, self._plane, self.progress = family, plane, progress
        self._staffing, self.guards = staffing or Staffing(family), Guards(family)
        self.punishments: list[Track] = []
        self.utilities: list[Track] = []

    def is_illegal(self, t: mpq) -> bool:
        return any(Ratio(each.polynomial).in_x(t).top(0) < 0 for each in self._family.conditions)

    def legal_and_illegal_parts(self) -> Iterator[tuple[Point, Point, str | None]]:
        """A legal part holds its ends, and may be a single value. The others have a reason."""
        plane, cuts = self._plane, {self._plane.low, self._plane.high}
        axis = Branch(plane.factor(self._family.context.gen(0)))

        def reason_at(at: Slice) -> str | None:
            broken = (c for c in self._family.conditions if at.sign(Ratio(c.polynomial), axis) < 0)
            return next((condition.reason for condition in broken), None)

        parts = list(plane.parts(plane.low, plane.high, reason_at, cuts))
        in_legal_parts = [(start, end) for start, end, reason in parts if reason is None]
        lone = sorted(
            t
            for t in cuts
            if not self.is_illegal(t) and not any(_holds(*part, t) for part in in_legal_parts)
        )
        for start, end, reason in parts:
            while lone and _holds(start, end, lone[0]):
                t = lone.pop(0)
                if t != start:
                    yield start, t, reason
                yield t, t, None
                start = t
            if compare_points(start, end):
                yield start, end, reason

    def _searched(self, start: Point, end: Point, frozen: mpq | None = None) -> EnvelopeSearch:
        programs = FamilyPrograms(self._family, self._staffing, frozen)
        looks = [inside(start, end, share) for share in FIRST_LOOKS] if frozen is None else [frozen]
        search = EnvelopeSearch(programs, self._plane, start, end, self.progress)
        search.run([response_of(self.guards.solved(t)) for t in looks])
        if not all(reign.leaders for reign in search.envelope.reigns):
            raise CheckError("the sweep found no strategy on a part of the range")
        return search

    def _tenure_at(self, t: mpq) -> Tenure:
        """Of the one game at t, as a family in which nothing varies."""
        (reign,) = self._searched(self._plane.low, self._plane.high, t).envelope.reigns
        return Tenure([Leg(reign, t, t)], list(reign.leaders))

    def _tenures(self, start: Point, end: Point) -> tuple[list[Tenure], UpperEnvelope | None]:
        """A cut at which the optimum is neither of its limits is a regime of its own."""
        if isinstance(start, mpq) and start is end:
            return [self._tenure_at(start)], None
        search = self._searched(start, end)
        tenures = list(tenures_of(search.envelope))
        ends = [start, *(tenure.legs[-1].end for tenure in tenures)]
        thresholds = {t for t in ends if isinstance(t, mpq)}
        cuts = sorted(thresholds.union(*search.envelope.cuts.values()))
        for index, t in enumerate(cuts, 1):
            self.progress(f"solving at special value {index} of {len(cuts)}")
            beside = [leg for each in tenures for leg in each.legs if _holds(leg.start, leg.end, t)]
            # A certified solve of a general game takes far longer than one of a few responses.
            if self._family.is_general and t not in thresholds:
                optima = ((p.utility_at(t), number(p.x_at(t))) for p in search.peaks_at(t))
                if all(lead_over(beside, t, *optimum) <= 0 for optimum in optima):
                    continue
            if self.guards.is_exceptional(t, beside):
                tenures = [
                    *(part for tenure in tenures for part in _on_side(tenure, t, -1)),
                    self._tenure_at(t),
                    *(part for tenure in tenures for part in _on_side(tenure, t, 1)),
                ]
        return tenures, search.envelope

    def regimes(self, start: Point, end: Point) -> Iterator[ExactRegime]:
        """Of one legal part. Their quantities are added to the tracks."""
        tenures, envelope = self._tenures(start, end)
        crossings = envelope.crossings if envelope else []
        joints = [Joint(a.legs[-1], b.legs[0], crossings) for a, b in pairwise(tenures)]
        for index, play in enumerate(steadiest_plays(tenures)):
            self.progress(f"certifying solves in regime {index + 1} of {len(tenures)}")
            tenure, (before, after) = tenures[index], [None, *joints, None][index : index + 2]
            legs, t = tenure.legs, self.guards.example(tenure, play)
            x = _track(
                legs, legs[0].punishment, *(j.punishment if j else None for j in (before, after))
            )
            utility = _track(
                legs, play.utility, *(j.utility if j else None for j in (before, after))
            )
            self.punishments.append(x)
            self.utilities.append(utility)
            first, last = legs[0].start, legs[-1].end
            yield ExactRegime(
                start=number(first),
                end=number(last),
                holds_start=isinstance(first, mpq) and not (before and _belongs_left(before)),
                holds_end=isinstance(last, mpq) and (not after or _belongs_left(after)),
                punishment_at_start=x.first,
                punishment_at_end=x.last,
                utility_at_start=utility.first,
                utility_at_end=utility.last,
                ties=_ties(legs, play),
                example=self.guards.solved(t),
                example_at=t,
                play=play,
                plays=tuple(tenure.plays),
                legs=tuple(legs),
            )


def _belongs_left(joint: Joint) -> bool:
    """A threshold belongs to the better side, then to that of the lesser x, then to the right."""
    return (joint.utility.jump or -joint.punishment.jump) < 0


def _holds(start: Point, end: Point, t: Point) -> bool:
    return compare_points(start, t) <= 0 <= compare_points(end, t)


def _on_side(tenure: Tenure, t: mpq, side: int) -> Iterator[Tenure]:
    """What lies below t, for the side -1, or above it."""
    legs = []
    for leg in tenure.legs:
        far, near = (leg.start, leg.end)[::-side]
        if compare_points(far, t) == side:
            near = near if compare_points(near, t) == side else t
            legs.append(Leg(leg.reign, *(far, near)[::-side]))
    if legs:
        yield tenure._replace(legs=legs)


def _track(
    legs: Sequence[Leg], function: Ratio, before: Passage | None, after: Passage | None
) -> Track:
    first: Algebraic = before.after if before else legs[0].value(function, legs[0].start)
    last = after.before if after else legs[-1].value(function, legs[-1].end)
    return Track(legs, function, first, last, before)


def _ties(legs: Sequence[Leg], play: Peak) -> tuple[Alternative, ...]:
    stretches: dict[tuple[Response, bool], list[tuple[Point, Point]]] = {}
    for leg in legs:
        same = {peak.response for peak in leg.reign.leaders} - {play.response}
        larger = {peak.response for peak in leg.reign.others} - same
        for key in [(each, True) for each in same] + [(each, False) for each in larger]:
            own = stretches.setdefault(key, [])
            goes_on = own and not compare_points(own[-1][1], leg.start)
            own.append((own.pop()[0] if goes_on else leg.start, leg.end))
    return tuple(
        Alternative(number(start), number(end), *key)
        for key in sorted(stretches)
        for start, end in stretches[key]
    )
