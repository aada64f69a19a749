from math import prod

import pytest
from gmpy2 import mpq

from exactaudit import Algebraic
from exactaudit.algebra.number import number
from exactaudit.algebra.points import compare_points, rational_between, roots_between
from exactaudit.algebra.polynomials import integers

SQRT_2 = integers([-2, 0, 1])
NO_REAL_ROOT = integers([1] + [0] * 59 + [1])  # it takes the degree past that of factoring


@pytest.mark.parametrize("padding", [integers([1]), NO_REAL_ROOT], ids=["factored", "unfactored"])
def test_each_root_is_found_once_and_the_ends_are_left_out(padding):
    linear = [integers(c) for c in ([0, 1], [-1, 1], [-1, 3], [-2, 1])]
    polynomial = prod(linear) ** 2 * SQRT_2**3 * padding
    found = [number(x) for x in roots_between(polynomial, mpq(0), mpq(2))]
    assert found == [mpq(1, 3), 1, Algebraic.root([-2, 0, 1], [1, 2])]
    (irrational_end,) = roots_between(SQRT_2 * NO_REAL_ROOT, mpq(0), mpq(2))
    assert [number(x) for x in roots_between(polynomial, mpq(1, 3), irrational_end)] == [1]
    assert roots_between(polynomial, irrational_end, mpq(2)) == []


def test_roots_of_different_polynomials_are_equal_only_if_they_are():
    scale = 10**200
    polynomials = [SQRT_2, SQRT_2 * NO_REAL_ROOT, integers([-2 * scale - 1, 0, scale])]
    plain, padded, greater = (roots_between(p, mpq(1), mpq(2))[0] for p in polynomials)
    assert [compare_points(padded, x) for x in (plain, greater, mpq(1), mpq(2))] == [0, -1, 1, -1]
    assert compare_points(greater, padded) == 1
    assert 2 < rational_between(number(padded), number(greater)) ** 2 < 2 + mpq(1, scale)
