"""The hull of graphs whose common tangents are known by hand."""

import pickle
from itertools import pairwise

import pytest
from gmpy2 import mpq

from exactaudit import Algebraic, InputError
from exactaudit.algebra.number import is_implicit
from exactaudit.algebra.points import constant_function, function_at
from exactaudit.algebra.polynomials import RationalFunction, integers
from exactaudit.tools.sweep.hull import Hull
from exactaudit.tools.sweep.spans import Span, spans_of

X = RationalFunction.variable(integers)


def squared(function):
    return function * function


def phases(*arcs):
    hull = Hull(Span(constant_function(function_at(arcs[0][0], mpq(0))), mpq(0), mpq(0)))
    for g, start, end in arcs:
        hull.extend(spans_of(g.reduced(), mpq(start), mpq(end)))
    return list(hull.phases())


def jumps(found):
    return [(b.first.a, a.last.x, b.first.x) for a, b in pairwise(found) if b.follows_jump]


def test_a_jump_between_two_moving_arcs():
    # The maxima are (4 - a)**2 / 4 and 8 - 4 a + a**2 / 8, which meet where a**2 + 16 a = 32.
    found = phases((X * 4 - squared(X), 0, 2), (8 - squared(X - 4) * 2, 2, 5))
    a = Algebraic.root([-32, 16, 1], [1, 2])
    assert jumps(found) == [(a, 4 - a / 4, 2 - a / 2)]
    assert [(phase.first.a, phase.corner) for phase in found] == [(0, None), (a, None), (4, 0)]
    assert found[1].first.value == (4 - a) ** 2 / 4


def test_a_jump_within_one_arc():
    found = phases((X - squared((X - 1) * (X - 3)), 0, 4))
    assert jumps(found) == [(1, 3, 1)]
    assert found[1].first.a.rational == 1
    assert [phase.corner for phase in found] == [None, None, 0]


@pytest.mark.parametrize(("bump", "count"), [(0, 1), (-1, 1), (1, 2)])
def test_a_line_that_touches_three_times_leaves_no_empty_regime(bump, count):
    """A middle peak that is higher by 10**-100 has a regime, and one that ties has none."""
    g = X - squared((X - 1) * (X - 2) * (X - 3))
    middle = g + mpq(bump, 10**100)
    found = jumps(phases((g, 0, "3/2"), (middle, "3/2", "5/2"), (g, "5/2", 4)))
    assert len(found) == count
    assert all(abs(a - 1) < mpq(1, 10**99) for a, _, _ in found)


def test_a_tangent_through_a_rational_point_has_a_plain_number():
    # A line through the origin touches 3 - (x - 3)**2 at sqrt(6).
    found = phases((X * 0, 0, 2), (3 - squared(X - 3), 2, 4))
    root = Algebraic.root([-6, 0, 1], [2, 3])
    assert jumps(found) == [(6 - 2 * root, root, 0)]
    assert not is_implicit(found[1].first.a)


def high_degree_jump(degree):
    bend = RationalFunction(
        integers([1]), integers([5**degree] + [0] * (degree - 1) + [1]), integers
    )
    left, right = X * 4 - squared(X) + bend, 8 - squared(X - 4) * 2 - bend
    ((a, high, low),) = jumps(phases((left, 0, 2), (right, 2, 5)))
    return a, high, low


def test_digits_of_a_jump_need_no_polynomial():
    a, high, low = high_degree_jump(22)
    assert (a.decimal(12), str(high), f"{low:.6f}") == (
        "1.797958971133",
        "3.55051025722...",
        "1.101021",
    )
    assert a.decimal(90) == pickle.loads(pickle.dumps(a)).decimal(90)
    assert pickle.loads(pickle.dumps(low)).decimal(30) == low.decimal(30)
    with pytest.raises(InputError, match="past the limit"):
        _ = a.minimal_polynomial


def test_the_polynomial_of_a_jump_is_found_on_request():
    a, _, _ = high_degree_jump(3)
    assert is_implicit(a)
    low, high = a.interval(150)
    values = [sum(c * x**k for k, c in enumerate(a.minimal_polynomial)) for x in (low, high)]
    assert values[0] * values[1] < 0
