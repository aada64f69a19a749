"""Section 5. An exact quantity is a rational function of x, taken at a point."""

from flint import fmpq_poly

from .arithmetic import Interval, function, shown_monotone, sign
from .reading import ONE, Refused


class Point:
    """The one root of `polynomial` in [low, high], or the rational low = high."""

    def __init__(self, low, high, polynomial=None, defining=()):
        self.low, self.high, self.polynomial, self.defining = low, high, polynomial, defining
        self.is_rational = low == high
        self.narrowed = (low, high)

    def vanishes(self, g):
        """(5.5)"""
        if self.is_rational:
            return g(self.low) == 0
        divisor = g.gcd(self.polynomial)
        return divisor(self.low) * divisor(self.high) < 0

    def bisect(self):
        """(5.4)"""
        low, high = self.narrowed
        for _ in range(16):
            middle = (low + high) / 2
            if sign(self.polynomial(middle)) == sign(self.polynomial(low)):
                low = middle
            else:
                high = middle
        self.narrowed = (low, high)

    def bounds(self, g):
        """Bounds on the polynomial g here, by the mean value theorem."""
        low, high = self.narrowed
        steepest = fmpq_poly([abs(c) for c in g.derivative().coeffs()])(high)
        return g(low) - steepest * (high - low), g(low) + steepest * (high - low)

    def polynomial_sign(self, g):
        if self.vanishes(g):
            return 0
        while len({sign(bound) for bound in self.bounds(g)}) > 1:
            self.bisect()
        return sign(self.bounds(g)[0])

    def sign(self, quantity):
        """(5.7)"""
        quantity = function(quantity)
        return self.polynomial_sign(quantity.numerator) * self.polynomial_sign(quantity.denominator)

    def is_root(self, coefficients, quantity):
        """(5.5): whether the polynomial vanishes at the quantity."""
        top, power = fmpq_poly(), fmpq_poly([1])
        for coefficient in reversed(coefficients):
            top = top * quantity.numerator + power * coefficient
            power *= quantity.denominator
        return self.vanishes(top)

    def approximate(self, quantity, bits):
        """An enclosure of the quantity that is a few units of the last place wide."""
        self.polynomial_sign(quantity.denominator)  # narrows until its bounds leave out 0
        while True:
            tops, bottoms = self.bounds(quantity.numerator), self.bounds(quantity.denominator)
            values = [top / bottom for top in tops for bottom in bottoms]
            if max(values) - min(values) <= ONE / 2**bits:
                return Interval(values, bits)
            self.bisect()

    def enclose(self, floor, bits):
        """The floor at this point (5.1), with its value from the level if (5.6) says so."""
        jet = floor.enclose(self.low, self.high, bits)
        if self.defining:
            level = min(reversed(self.defining), key=complexity)
            if any(has_one_value(floor, other, level) for other in self.defining):
                return jet._replace(w=level.enclose(self.low, self.high, bits).w)
        return jet


def identity(point):
    """(5.1)"""
    return str(point.low) if point.is_rational else point


def is_constant(floor):
    return floor.is_line and floor.s == 0


def complexity(floor):
    return not is_constant(floor), not floor.is_line, len(floor.groups)


def has_one_value(floor, defining, level):
    """(5.6)"""
    if floor is defining:
        return True
    if floor.is_line and defining.is_line and (floor.b, floor.s) == (defining.b, defining.s):
        return True
    if not (is_constant(level) and floor.alpha and defining.alpha):
        return False

    def others(one):
        members = zip(one.alpha, one.members, strict=True)
        return {t: weight for t, (weight, target) in members if target.U != level.b}

    return floor.beta == defining.beta and others(floor) == others(defining)


def at_most(point, quantity, claimed, V, value_polynomial, bits):
    """(5.8): whether the quantity at the point is at most V at the claimed point."""
    if point is claimed:
        return point.sign(quantity - V) <= 0
    if point.is_rational:
        return claimed.sign(V - quantity(point.low)) >= 0
    if claimed.is_rational:
        return point.sign(quantity - V(claimed.low)) <= 0
    for places in (bits, 2 * bits, 4 * bits, 8 * bits, 16 * bits):
        one, other = point.approximate(quantity, places), claimed.approximate(V, places)
        if one.high < other.low or other.high < one.low:
            return one.high < other.low
        if value_polynomial and point.is_root(value_polynomial, quantity):
            low, high = min(one.low, other.low), max(one.high, other.high)
            if shown_monotone(value_polynomial, low, high, places):
                return True
    raise Refused("(5.8) neither different nor equal")
