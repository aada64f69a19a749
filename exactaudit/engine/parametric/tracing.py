"""Following a border of a map from an exact point, in floats.

This draws the picture, and tells where a further line is needed. Nothing is claimed from it.
"""

from collections.abc import Sequence
from itertools import accumulate
from math import cos, pi
from typing import Any

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...algebra.points import bounds_of
from ...algebra.polynomials import to_flint
from ...curve.points import Point
from ...model.family import context_of
from .plane import Factor
from .ratios import polynomial_in_t

Range = tuple[mpq, mpq]
STEPS = 12


def share_of(value: Algebraic, ends: Range) -> float:
    return float((value - ends[0]) / (ends[1] - ends[0]))


def steps_towards(start: mpq, end: Point) -> list[mpq]:
    """They grow shorter, as a border may turn back at the end. The last stops just short of it."""
    shares = (mpq(int((1 << 20) * cos(pi / 2 * k / STEPS)), (1 << 20) + 1) for k in range(STEPS))
    way = bounds_of(end, 64)[0] - start
    return [start, *(start + way * share for share in reversed(list(shares)))]


def traced(equation: Factor, start: float, us: Sequence[mpq], ends: Range) -> list[float]:
    """At each u, the root in t that is nearest to the one before, as a share of the range."""
    (x, t), width = context_of(1).gens(), to_flint(ends[1] - ends[0])

    def nearest(before: float, u: mpq) -> float:
        at_u = equation.polynomial.compose(
            x * 0, t * width + to_flint(ends[0]), t * 0 + to_flint(u)
        )
        roots: list[Any] = polynomial_in_t(at_u).complex_roots()  # each with its multiplicity
        shares = [float(z.real) for z, _ in roots if z.imag == 0 and abs(z - 0.5) < 1]
        return min(shares, key=lambda share: abs(share - before), default=before)

    return list(accumulate(us[1:], nearest, initial=start))
