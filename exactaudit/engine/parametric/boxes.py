"""Rectangles in x and t, and the sign of a polynomial on a whole rectangle."""

from typing import NamedTuple

from flint import fmpq_mpoly
from gmpy2 import mpq

from ...algebra.polynomials import to_flint


class Box(NamedTuple):
    """Closed, with rational sides."""

    x_low: mpq
    x_high: mpq
    t_low: mpq
    t_high: mpq

    def quarters(self) -> list["Box"]:
        x, t = (self.x_low + self.x_high) / 2, (self.t_low + self.t_high) / 2
        xs = dict.fromkeys([(self.x_low, x), (x, self.x_high)])
        return [Box(*across, *up) for up in ((self.t_low, t), (t, self.t_high)) for across in xs]

    def hull(self, other: "Box") -> "Box":
        xs, ts = (*self[:2], *other[:2]), (*self[2:], *other[2:])
        return Box(min(xs), max(xs), min(ts), max(ts))


class BoxSign(NamedTuple):
    """The sign inside a box, or 0 if it is not proved. If `is_strict`, it holds on the edge too."""

    sign: int
    is_strict: bool


def sign_on(polynomial: fmpq_mpoly, box: Box) -> BoxSign:
    """From the signs of its Bernstein coefficients, of which each value is a weighted mean.

    The box is mapped to the unit square, and that by 1 / (1 + y) to the positive quadrant. The
    coefficients there are positive multiples of Bernstein's.
    """
    context = polynomial.context()
    x, t = context.gens()
    x_low, x_high, t_low, t_high = map(to_flint, box)
    unit = polynomial.compose(x * (x_high - x_low) + x_low, t * (t_high - t_low) + t_low)
    in_x, in_t = unit.degrees()
    inverted = context.from_dict({(in_x - i, in_t - j): c for (i, j), c in unit.terms()})
    coefficients = inverted.compose(x + 1, t + 1).coeffs()
    signs = {c > 0 for c in coefficients}
    if len(signs) != 1:
        return BoxSign(0, False)
    return BoxSign(1 if signs.pop() else -1, len(coefficients) == (in_x + 1) * (in_t + 1))
