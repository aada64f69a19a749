"""Laws of the interval and polynomial arithmetic, against exact fractions."""

import operator
from itertools import product

import pytest
from gmpy2 import gcd, mpq, mpz
from hypothesis import example, given
from hypothesis import strategies as st

from exactaudit.checker.arithmetic import Interval, between, evaluate
from exactaudit.checker.errors import RejectedError
from exactaudit.checker.polynomials import (
    PRIME,
    RationalFunction,
    add,
    common_factor,
    derivative,
    multiply,
    primitive,
    pseudo_remainder,
    trimmed,
)

BITS = 2
SMALL = [Interval(mpz(lo), mpz(hi), BITS) for lo in range(-5, 6) for hi in range(lo, 6)]
RATIONALS = sorted({mpq(n, d) for n in range(-7, 8) for d in (1, 3, 4, 7)})
integers = st.one_of(st.integers(-3, 3), st.integers(-(2**70), 2**70)).map(mpz)
polynomials = st.lists(integers, max_size=9).map(trimmed)
nonzero = polynomials.filter(bool)
rationals = st.sampled_from(RATIONALS)


def ends(value):
    return (mpq(value.lo, 2**BITS), mpq(value.hi, 2**BITS)) if type(value) is Interval else [value]


def is_tightest(found, values):
    unit, (low, high) = mpq(1, 2**BITS), ends(found)
    exact = (found.lower, found.upper) == (low, high)
    return exact and low <= min(values) < low + unit and high - unit < max(values) <= high


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_each_operation_gives_the_tightest_interval(operation):
    dividing = operation is operator.truediv
    pairs = [*product(SMALL, SMALL if dividing else SMALL + RATIONALS)]
    for a, b in pairs:
        if dividing and b.lo <= 0 <= b.hi:
            with pytest.raises(RejectedError):
                a / b
        else:
            assert is_tightest(operation(a, b), [operation(x, y) for x in ends(a) for y in ends(b)])


def test_between_and_sign():
    for low, high in product(RATIONALS, RATIONALS):
        assert low > high or is_tightest(between(low, high, BITS), [low, high])
    for a in SMALL:
        assert a.sign() == (1 if a.lo > 0 else -1 if a.hi < 0 else 0)


def value(f, x):
    return sum(c * x**power for power, c in enumerate(f))


@given(polynomials, polynomials, rationals)
def test_sums_and_products_agree_with_their_values(f, g, x):
    assert evaluate(f, x) == value(f, x)
    for found, operation in ((add(f, g), operator.add), (multiply(f, g), operator.mul)):
        assert value(found, x) == operation(value(f, x), value(g, x))
        assert not found or found[-1]


@pytest.mark.parametrize("c", [1, -1, 2**20 - 1, -(2**20)])
@pytest.mark.parametrize("length", [5, 7, 8])
def test_a_product_whose_coefficients_are_as_large_as_they_can_be(c, length):
    expected = [3 * c * min(i + 1, 2 * length - 1 - i) for i in range(2 * length - 1)]
    assert multiply([mpz(c)] * length, [mpz(3)] * length) == expected


@given(polynomials, polynomials)
def test_the_product_rule(f, g):
    assert derivative(multiply(f, g)) == add(multiply(derivative(f), g), multiply(f, derivative(g)))


@given(polynomials, nonzero, polynomials)
@example([1], [0, 1], [1])
@example([1], [0, -1], [1])
def test_the_remainder_keeps_its_sign(quotient, g, rest):
    rest = trimmed(rest[: len(g) - 1])
    found = pseudo_remainder(add(multiply(quotient, g), rest), g)
    assert gcd(*found) <= 1
    assert found == primitive(rest) and (not rest or found[-1] * rest[-1] > 0)


@given(nonzero, nonzero, nonzero)
def test_the_common_factor_divides_both_and_holds_all_they_share(f, g, shared):
    f, g = multiply(f, shared), multiply(g, shared)
    common = common_factor(f, g)
    assert not (
        pseudo_remainder(f, common)
        or pseudo_remainder(g, common)
        or pseudo_remainder(common, shared)
    )


def test_a_common_factor_that_the_prime_hides():
    shared = [mpz(1), mpz(PRIME)]
    assert len(common_factor(multiply(shared, [1, 1]), multiply(shared, [2, 1]))) == 2
    assert len(common_factor([mpz(1), mpz(1)], [mpz(1 + PRIME), mpz(1)])) == 1
    assert len(common_factor([mpz(1), mpz(1)], [mpz(PRIME), mpz(PRIME)])) == 2


@given(polynomials, nonzero, nonzero, rationals, rationals)
def test_rational_functions_agree_with_their_values(a, b, c, r, x):
    def at(function):
        return value(function.top, x) / value(function.bottom, x)

    if value(b, x) and value(c, x):
        f, g = RationalFunction(a, b), RationalFunction(b, c)
        combined = (-f + r) * g / RationalFunction(c, b) + f * r - g
        assert at(combined) == (r - at(f)) * at(g) ** 2 + at(f) * r - at(g)
        assert at(f.derivative()) * value(b, x) == value(derivative(a), x) - at(f) * value(
            derivative(b), x
        )
