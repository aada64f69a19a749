"""The upper concave hull of the spans, which gives max g(x) - a * x for every cost a >= 0.

That maximum lies where a line of slope a touches the hull from above. As a rises, the point of
contact moves to the left, and it jumps wherever the line touches at two points at once.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.expressions import ImplicitNumber
from ...algebra.number import Algebraic, number
from ...algebra.points import function_at, roots_between
from ...algebra.polynomials import RationalFunction, coefficients_of, horner, integers, value_at
from ...curve.points import Point
from .spans import Span
from .tangents import CommonSlope, PointOfContact

# Up to this degree and these bits in a coefficient, a number at a jump gets its polynomial at once,
# and so any closed form. Otherwise only its digits are computed until more is needed.
CHEAP_DEGREE, CHEAP_HEIGHT = 36, 256


class Touch(NamedTuple):
    """The line of slope a that rests on the hull touches it at x, and has this value at 0."""

    a: Algebraic
    x: Algebraic
    value: Algebraic
    corner: Point | None  # x again, if it is an end of its span


class Phase(NamedTuple):
    """A range of slopes in which the line touches one span: at a moving x, or at one of its ends.

    Each phase becomes a regime.
    """

    span: Span
    first: Touch
    last: Touch | None  # None if a has no bound
    follows_jump: bool

    @property
    def corner(self) -> Point | None:
        """The x at which the line touches throughout, or None if that x moves."""
        stays = self.last is None or self.last.corner == self.first.corner
        return self.first.corner if stays else None


class _Entry(NamedTuple):
    """A span that beats all to its left just for slopes below this one."""

    span: Span
    slope: Algebraic | None  # None for the leftmost
    tangent: CommonSlope | None  # None if it carries on from the span before, with no jump


class Hull:
    """Spans are added from left to right, as in Graham's scan. The first must be a corner."""

    def __init__(self, leftmost: Span) -> None:
        self._entries = [_Entry(leftmost, None, None)]

    def extend(self, spans: Iterable[Span]) -> None:
        for span in spans:
            if span.end_value > self._entries[-1].span.end_value:  # else it is best at no a >= 0
                self._add(span)

    def _add(self, span: Span) -> None:
        while True:
            last = self._entries[-1]
            entry = _following(last.span, span)
            if entry is not None and (last.slope is None or entry.slope < last.slope):
                self._entries.append(entry)
                return
            self._entries.pop()

    def phases(self) -> Iterator[Phase]:
        """In the order of rising a, from 0. None is empty."""
        highest = self._entries[-1].span
        first, jumped = _touch_at(highest, highest.end, number(mpq(0))), False
        for entry, before in pairwise(reversed(self._entries)):
            if entry.tangent is None:
                last = _touch_at(entry.span, entry.span.start, entry.span.start_slope)
                following = _touch_at(before.span, before.span.end, last.a)
            else:
                following, last = _touches_of(entry.tangent)
            yield from _phases(entry.span, first, last, jumped)
            first, jumped = following, entry.tangent is not None
        yield Phase(self._entries[0].span, first, None, jumped)


def further_contact(left: Span, span: Span, a: Algebraic) -> Algebraic | None:
    """Where the line of slope a that rests on the hull at `left` touches a span to its right."""
    if span.end_value <= left.end_value:
        return None
    entry = _following(left, span)
    if entry is None or entry.tangent is None or entry.slope != a:
        return None
    return _touches_of(entry.tangent)[1].x


def _following(left: Span, right: Span) -> _Entry | None:
    """The entry for `right` after `left`, or None if `left` is then never the better."""
    if left.end == right.start:
        if left.is_corner and left.end_value < right.start_value:
            return None
        is_joined = left.end_value == right.start_value
        if is_joined and (left.is_corner or left.end_slope >= right.start_slope):
            return _Entry(right, right.start_slope, None)
    tangent = CommonSlope(left, right)
    return _Entry(right, number(tangent), tangent)


def _phases(span: Span, first: Touch, last: Touch, jumped: bool) -> Iterator[Phase]:
    touches = [first]
    if not span.is_corner:
        for end, slope in ((span.end, span.end_slope), (span.start, span.start_slope)):
            if first.a < slope < last.a:
                touches.append(_touch_at(span, end, slope))
    for earlier, later in pairwise([*touches, last]):
        yield Phase(span, earlier, later, jumped and earlier is first)


def _touch_at(span: Span, end: Point, a: Algebraic) -> Touch:
    return Touch(a, number(end), function_at(span.g, end) - a * number(end), end)


def _touches_of(tangent: CommonSlope) -> tuple[Touch, Touch]:
    """On the left span and on the right, in the simplest numbers that can be had cheaply."""
    left, right, a = tangent.left, tangent.right, number(tangent)
    left_end, right_end = left.best_end(a), right.best_end(a)
    if isinstance(left_end, mpq):
        return _touches_through(left, left_end, right, right_end)
    if isinstance(right_end, mpq):
        on_right, on_left = _touches_through(right, right_end, left, left_end)
        return on_left, on_right
    left_x, right_x = (
        _explicit_if_cheap(PointOfContact(span, tangent)) if end is None else number(end)
        for span, end in ((left, left_end), (right, right_end))
    )
    top, bottom = (horner(coefficients_of(each), left_x) for each in (left.g.top, left.g.bottom))
    value, slope = top / bottom - a * left_x, _explicit_if_cheap(tangent)
    return Touch(slope, left_x, value, left_end), Touch(slope, right_x, value, right_end)


def _touches_through(own: Span, x0: mpq, other: Span, end: Point | None) -> tuple[Touch, Touch]:
    """A tangent through a rational point has all its numbers in the field of the other contact."""
    top, bottom = own.g.top, own.g.bottom
    x, y0 = RationalFunction.variable(integers), value_at(top, x0) / value_at(bottom, x0)
    if end is None:  # on a concave span, just one tangent passes through the point
        miss = other.g - y0 - other.slope * (x - x0)
        contact = roots_between(miss.reduced().top, other.start, other.end)[0]
    else:
        contact = end
    a = (function_at(other.g, contact) - y0) / (number(contact) - x0)
    value = y0 - a * x0
    return Touch(a, number(x0), value, x0), Touch(a, number(contact), value, end)


def _explicit_if_cheap(implicit: ImplicitNumber) -> Algebraic:
    if implicit.degree > CHEAP_DEGREE or implicit.height > CHEAP_HEIGHT:
        return number(implicit)
    root = implicit.root
    return number(root if root.rational is None else root.rational)
