"""Section 8: the rule of a step holds for an option."""

from itertools import pairwise

from .arithmetic import Interval, horner
from .floors import curvature, phi, trend
from .reading import ZERO, items, keys, need

RULES = ("unreachable", "below", "chord", "falling", "rising", "monotone")


class Step:
    def __init__(self, strategy, step):
        """(8.1)"""
        certificate = strategy.certificate
        self.strategy, self.game, self.bits = strategy, strategy.game, certificate.bits
        keys(step, "rule from to floor targets")
        self.rule, self.floor = step["rule"], certificate.floor(step["floor"])
        self.a, self.b = certificate.point(step["from"]), certificate.point(step["to"])
        self.low, self.high = self.a.low, self.b.high
        self.options = {self.game.option(target) for target in items(step["targets"], 1)}
        need(self.rule in RULES and self.low <= self.high, "(8.1)")
        for option in self.options:
            need(getattr(self, self.rule)(option), f"rule {self.rule}")

    def kappa(self, option):
        return curvature(self.game, option, self.floor.enclose(self.low, self.high, self.bits))

    def is_at_most_V(self, option, point):
        """(8.2)"""
        jet = self.floor.exact
        if point.high > 0 or option.delta > 0:
            return self.strategy.is_at_least(point, phi(self.game, option, jet))
        if option.delta_D * (option.U - jet.w(ZERO)) != 0:
            return False
        return self.strategy.is_at_least(point, option.B - option.delta_D * jet.slope(ZERO))

    def unreachable(self, option):
        """(8.3)"""
        excess = self.b.sign(self.floor.exact.w - option.U)
        return excess > 0 or (excess == 0 and self.floor.beta > 0)

    def below(self, option):
        """(8.4)"""
        left = option.delta_D * (option.U - self.b.enclose(self.floor, self.bits).w.low)
        cost = horner(self.game.cost, Interval([self.low, self.high], self.bits))
        room = self.strategy.min_V() + cost.low - option.B
        return all(left < room * (x + option.delta) for x in (self.low, self.high))

    def chord(self, option):
        """(8.5)"""
        bulge = -self.kappa(option).low * (self.high - self.low) ** 2 / 8
        if bulge <= 0:
            return self.is_at_most_V(option, self.a) and self.is_at_most_V(option, self.b)
        for point in (self.a, self.b):
            jet = point.enclose(self.floor, self.bits)
            room = horner(self.game.cost, jet.x) + (self.strategy.min_V() - option.B)
            g = (-jet.w + option.U) * option.delta_D - room * (jet.x + option.delta)
            if bulge + g.high >= 0:
                return False
        return True

    def D(self, option):
        growth = max(self.kappa(option).high, ZERO)
        return growth * (self.high + option.delta) * (self.high - self.low)

    def falling(self, option):
        """(8.6)"""
        H = trend(self.game, option, self.floor.exact)
        return self.a.sign(H + self.D(option)) <= 0 and self.is_at_most_V(option, self.a)

    def rising(self, option):
        """(8.7)"""
        excess = self.b.sign(trend(self.game, option, self.floor.exact) - self.D(option))
        rises = excess > 0 or (excess == 0 and self.kappa(option).high < 0)
        return rises and self.is_at_most_V(option, self.b)

    def monotone(self, option):
        """(8.8)"""
        if not (self.is_at_most_V(option, self.a) and self.is_at_most_V(option, self.b)):
            return False
        sequence = sturm(phi(self.game, option, self.floor.exact).derivative().numerator)
        return sign_changes(sequence, self.a, 1) <= sign_changes(sequence, self.b, -1)


def sturm(f):
    sequence, following = [], f.derivative()
    while f != 0:
        sequence.append(f)
        f, following = following, -(f % following) if following != 0 else following
    return sequence


def sign_changes(sequence, point, side):
    """Just right of the point if side is 1, and just left of it if side is -1."""
    signs = [sign_beside(f, point, side) for f in sequence]
    return sum(one != other for one, other in pairwise(signs))


def sign_beside(f, point, side):
    while point.vanishes(f):
        f = f.derivative() * side
    return point.polynomial_sign(f)
