"""The upper envelope of all responses. Most lose by a margin, which bounds over boxes prove."""

from collections.abc import Iterable, Iterator
from functools import partial
from math import comb, prod

from gmpy2 import mpq

from ...algebra.points import bounds_of, compare_points
from ...algebra.polynomials import to_flint
from ...curve.points import Point
from ...model.family import Family
from ...model.limits import MAX_SWEPT_RESPONSES, MAX_SWEPT_TARGETS
from ...model.options import Response
from ...progress import Progress
from .bases import Basis, FamilyPrograms, ParametricProgram, choices_of
from .boxes import Box, sign_on
from .envelope import UpperEnvelope
from .peaks import Peak, peaks_of
from .plane import Factored, Plane, earlier, later, refuse_as_too_large
from .ratios import Ratio

DEPTH = 4  # how often a box is quartered before the response is followed exactly
DEPTH_FOR_SOME = 2  # the same while only some attackers have chosen


def count_of_responses(family: Family) -> int:
    """A game past a limit is refused."""
    if (targets := len(family.shape.names)) > MAX_SWEPT_TARGETS:
        refuse_as_too_large(f"{MAX_SWEPT_TARGETS:,} targets", f"{targets:,}")
    counts = []
    for attacker in family.attackers:
        most = min(attacker.attacks, len(attacker.options))
        sizes = range(most + 1) if attacker.may_abstain else [most]
        counts.append(sum(comb(len(attacker.options), size) for size in sizes))
    if (count := prod(counts)) > MAX_SWEPT_RESPONSES:
        shown = f"{count:,}" if count < 10**15 else "over 10^15"
        refuse_as_too_large(f"{MAX_SWEPT_RESPONSES:,} ways for the attackers to respond", shown)
    return count


class EnvelopeSearch:
    """Over the open interval of t from `start` to `end`, on which the game is legal.

    At each rational t but its `cuts`, the envelope is the optimum, and holds all optimal responses.
    """

    def __init__(
        self, programs: FamilyPrograms, plane: Plane, start: Point, end: Point, progress: Progress
    ) -> None:
        self._programs, self._plane, self._progress = programs, plane, progress
        self._start, self._end = start, end
        self.envelope = UpperEnvelope(plane, start, end)
        self._done: set[Response] = set()
        low, high = bounds_of(start, 32)[0], bounds_of(end, 32)[1]
        self._whole = Box(mpq(0), _most_punishment(programs, low, high), low, high)

    def run(self, likely: Iterable[Response]) -> None:
        """The `likely` responses come first, so that their utility rules others out."""
        total = count_of_responses(self._programs.family)
        for response in likely:
            self._progress("following the responses that are optimal somewhere")
            self._follow(response, set())
        for response, excluded in self._completions((), set()):
            self._progress(f"ruling out or following response {len(self._done) + 1} of {total}")
            self._follow(response, excluded)

    def _completions(
        self, some: Response, excluded: set[Box]
    ) -> Iterator[tuple[Response, set[Box]]]:
        """Each with boxes in which a part of it is already known to be impossible."""
        attackers = self._programs.family.attackers
        if len(some) == len(attackers):
            yield some, excluded
            return
        if some:
            program, excluded = ParametricProgram(self._programs, self._plane, some), set(excluded)
            if not list(self._survivors(program, self._whole, DEPTH_FOR_SOME, excluded)):
                return
        for choice in choices_of(attackers[len(some)]):
            yield from self._completions((*some, choice), excluded)

    def _follow(self, response: Response, excluded: set[Box]) -> None:
        if response in self._done:
            return
        self._done.add(response)
        program = ParametricProgram(self._programs, self._plane, response)
        depth = DEPTH if len(self._done) > 1 else 0  # the first has nothing to lose to
        for window in _windows(self._survivors(program, self._whole, depth, set(excluded))):
            start, end = later(self._start, window.t_low), earlier(self._end, window.t_high)
            if compare_points(start, end) >= 0:
                continue
            examine = partial(peaks_of, program, window)
            for low, high, peaks in list(
                self._plane.parts(start, end, examine, self.envelope.cuts[response])
            ):
                for peak in peaks:
                    self.envelope.add(peak, low, high)

    def peaks_at(self, t: mpq) -> Iterator[Peak]:
        """In the one game at this t, those of each response for which it is a cut."""
        plane, family = self._plane, self._programs.family
        programs = FamilyPrograms(family, self._programs.staffing, frozen=t)
        for response in (each for each, cuts in self.envelope.cuts.items() if t in cuts):
            examine = partial(peaks_of, ParametricProgram(programs, plane, response), self._whole)
            (whole,) = plane.parts(self._start, self._end, examine)
            yield from whole.finding

    def _survivors(
        self,
        program: ParametricProgram,
        box: Box,
        depth: int,
        excluded: set[Box],
        known: Basis | None = None,
    ) -> Iterator[Box]:
        """Outside these, the response is impossible or strictly worse than the envelope.

        The `known` basis is that of a larger box, and often settles this one too.
        """
        if box in excluded or self._is_outside(box):
            return
        if known and self._rules_out(known, box):
            excluded.add(box)
            return
        # Off the middle, as simple fractions are often special values.
        x = box.x_low + (box.x_high - box.x_low) * mpq(33, 67)
        t = box.t_low + (box.t_high - box.t_low) * mpq(36, 71)
        basis, _ = program.basis_at(x, t, known)
        if basis is not known and self._rules_out(basis, box):
            excluded.add(box)
        elif not depth:
            yield box
        else:
            for quarter in box.quarters():
                yield from self._survivors(program, quarter, depth - 1, excluded, basis)

    def _rules_out(self, basis: Basis, box: Box) -> bool:
        is_whole = len(basis.program.response) == len(self._programs.family.attackers)
        return self._is_impossible(basis, box) or (is_whole and self._loses(basis, box))

    def _is_outside(self, box: Box) -> bool:
        programs = self._programs
        if not any(self.envelope.within(box.t_low, box.t_high)):
            return True
        x = programs.family.context.gen(0)
        beyond = (x - programs.most_punishment, programs.least_punishment - x)
        return any(sign_on(each, box) == (1, True) for each in beyond if each.degrees()[1] > 0)

    def _is_impossible(self, basis: Basis, box: Box) -> bool:
        if not basis.is_impossible or not _none_is_negative(basis.bounding[1], box):
            return False
        return _is_negative(basis.shortfall, box)

    def _loses(self, basis: Basis, box: Box) -> bool:
        if not _none_is_negative(basis.bounding[0], box):
            return False
        line = self.envelope.line_below(box.t_low, box.t_high)
        return line is not None and _is_negative(basis.utility - line, box)


def _most_punishment(programs: FamilyPrograms, low: mpq, high: mpq) -> mpq:
    """A rational that no punishment exceeds."""
    most, bound = programs.most_punishment, mpq(1, 64)
    if most.is_constant():
        return Ratio(most).value(to_flint(low), to_flint(low))
    while sign_on(to_flint(bound) - most, Box(bound, bound, low, high)).sign <= 0:
        bound *= 2
    return bound


def _none_is_negative(functions: Iterable[Factored], box: Box) -> bool:
    return all(
        all(pole.sign_on(box).is_strict for pole in function.poles)
        and function.sign
        * prod(f.sign_on(box).sign for f, power in function.powers.items() if power % 2)
        > 0
        for function in functions
    )


def _is_negative(function: Ratio, box: Box) -> bool:
    top = sign_on(function.top, box)
    return top.is_strict and sign_on(function.bottom, box) == (-top.sign, True)


def _windows(boxes: Iterable[Box]) -> list[Box]:
    """The hulls of the groups of boxes that touch in t."""
    windows: list[Box] = []
    for box in sorted(boxes, key=lambda each: each.t_low):
        touches = windows and box.t_low <= windows[-1].t_high
        windows.append(box.hull(windows.pop()) if touches else box)
    return windows
