"""The rules by which a step shows that an option does not beat the claim on its range."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

from gmpy2 import mpq

from .arithmetic import evaluate
from .certificate import Step
from .facts import Facts
from .game import ZERO, Option
from .memo import Memo
from .points import Point
from .polynomials import Polynomial, derivative
from .values import Value


class StepRules:
    """(8.1) The rules on one step from a to b. Each says whether it holds for an option."""

    def __init__(self, facts: Facts, step: Step) -> None:
        self.facts, self.floor, self.a, self.b = facts, step.floor, step.a, step.b
        self.low, self.high, self.bits = step.a.low, step.b.high, facts.certificate.bits
        self.span = facts.certificate.views.over[self.low, self.high, self.bits]
        self.w_b = Value(step.b, lambda at: at.w(step.floor))

    def unreachable(self, option: Option) -> bool:
        """(8.3) Before b, the attacker gets more than the option can give."""
        side = self._w_b_against[option.U]
        return side > 0 or (side == 0 and self.floor.inequality.beta > 0)

    def below(self, option: Option) -> bool:
        """(8.4) Even the lowest level and the lowest cost of the range fall short."""
        U, delta, B, delta_D = option
        shortfall = self._least_V_plus_c - B
        x = self.low if shortfall > 0 else self.high  # the end at which the right side is least
        return delta_D * (U - self._least_w_b) < shortfall * (x + delta)

    def chord(self, option: Option) -> bool:
        """(8.5) Both ends fall short by more than the curve can rise above its chord."""
        bulge = -self.span.kappa(option, self.floor).lower * (self.high - self.low) ** 2 / 8
        if bulge <= 0:
            return self._at_most_V(option, self.a) and self._at_most_V(option, self.b)
        return all(self._greatest_g(option, end) + bulge < 0 for end in (self.a, self.b))

    def falling(self, option: Option) -> bool:
        """(8.6) phi' <= 0 throughout, and phi(a) <= V."""
        D = self._D(option, self.span.kappa(option, self.floor).upper)
        falls = self.facts.H_against(self.a, self.floor, option, -D) <= 0
        return falls and self._at_most_V(option, self.a)

    def rising(self, option: Option) -> bool:
        """(8.7) phi' > 0 before b, and phi(b) <= V."""
        greatest_kappa = self.span.kappa(option, self.floor).upper
        side = self.facts.H_against(self.b, self.floor, option, self._D(option, greatest_kappa))
        rises = side > 0 or (side == 0 and greatest_kappa < 0)
        return rises and self._at_most_V(option, self.b)

    def monotone(self, option: Option) -> bool:
        """(8.8) Sturm's theorem finds no root of phi' strictly inside, or phi is constant."""
        if not (self._at_most_V(option, self.a) and self._at_most_V(option, self.b)):
            return False
        chain = self.facts.sturm_chain[self.floor, option]
        return _sign_changes(chain, self.a, 1) <= _sign_changes(chain, self.b, -1)

    @cached_property
    def _w_b_against(self) -> Memo[mpq, int]:
        return Memo(self.w_b.compare)

    @cached_property
    def _least_w_b(self) -> mpq:
        return self.w_b.enclosure[self.bits].lower

    @cached_property
    def _least_V_plus_c(self) -> mpq:
        return self.facts.least_V + self.span.c[0].lower

    def _at_most_V(self, option: Option, point: Point) -> bool:
        return self.facts.at_most_V(point, self.floor, option)

    def _greatest_g(self, option: Option, point: Point) -> mpq:
        """(8.5) An upper bound on g = delta_D * (U - w) - (V + c - B) * (x + delta)."""
        at, (U, delta, B, delta_D) = point.enclosed[self.bits], option
        shortfall = at.c[0] + (self.facts.least_V - B)
        return ((-at.w(self.floor) + U) * delta_D - shortfall * (at.x + delta)).upper

    def _D(self, option: Option, greatest_kappa: mpq) -> mpq:
        """(8.6) The most by which H can grow across the step."""
        return max(greatest_kappa, ZERO) * (self.high + option.delta) * (self.high - self.low)


RULES: dict[str, Callable[[StepRules, Option], bool]] = {
    "unreachable": StepRules.unreachable,
    "below": StepRules.below,
    "chord": StepRules.chord,
    "falling": StepRules.falling,
    "rising": StepRules.rising,
    "monotone": StepRules.monotone,
}


def _sign_changes(chain: list[Polynomial], point: Point, side: int) -> int:
    """(8.8) Along the chain, just right (side 1) or just left (side -1) of a point."""
    signs = [_sign_beside(f, point, side) for f in chain]
    return sum(first != second for first, second in pairwise(signs))


def _sign_beside(f: Polynomial, point: Point, side: int) -> int:
    """(8.8) It follows from the first derivative of f that is not zero at the point."""
    here = Value(point, lambda at: evaluate(f, at.x)).compare(ZERO)
    return here or side * _sign_beside(derivative(f), point, side)
