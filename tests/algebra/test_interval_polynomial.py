from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exactaudit.algebra.interval import Interval


@given(
    st.lists(st.integers(-(10**20), 10**20), max_size=12),
    st.lists(st.fractions(-5, 5, max_denominator=1000), min_size=3, max_size=3),
    st.integers(0, 80),
)
def test_a_polynomial_on_an_interval_holds_each_of_its_values(coefficients, points, bits):
    points = sorted(map(mpq, points))
    for around in (Interval.spanning(points[0], points[2], bits), Interval.at(points[1], bits)):
        low, high = around.polynomial(coefficients).ends()
        assert low <= sum(c * points[1] ** power for power, c in enumerate(coefficients)) <= high
