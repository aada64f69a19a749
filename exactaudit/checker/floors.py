"""Floors (3.3), which bound the attacker's utility from below, and the formulas built on them.

Each formula (3.5) is written once, for rationals, intervals and functions of x. A jet is the list
w, w', ... up to the order that was asked for, which is at most 2.
"""

from collections.abc import Callable
from functools import cached_property
from operator import floordiv, mul
from typing import Generic, NamedTuple

from gmpy2 import lcm, mpq, mpz

from . import limits
from .arithmetic import Interval, N, balanced_sum, between, evaluate
from .game import ONE, ZERO, Game, Option
from .inequalities import Inequality
from .memo import Memo
from .polynomials import IDENTITY, NOUGHT, RationalFunction, derivative, lifted

Inverses = tuple[list[mpz], list[mpz]]  # the numerators and denominators of each 1 / (x + delta)


class Line(NamedTuple):
    """b + s * x."""

    b: mpq
    s: mpq

    def jet(self, x: N, order: int) -> list[N]:
        value = x * self.s + self.b
        return [value, x * 0 + self.s, x * 0][: order + 1] if order else [value]

    def exact(self, x: mpq, order: int) -> list[mpq]:
        return self.jet(x, order)

    def enclose(self, low: mpq, high: mpq, bits: int, order: int) -> list[Interval]:
        return self.jet(between(low, high, bits), order)

    @property
    def formula(self) -> RationalFunction:
        return IDENTITY * self.s + self.b


class Group(NamedTuple):
    """(3.4) The members of a floor that have one delta."""

    delta: mpq
    A: mpq  # the sum of their alpha
    gap: mpq  # the sum of alpha * (b - U - s * delta), which is not negative


class Curve:
    """(3.4) A floor that is not a line: w = b + s * x - deviation, where

        deviation * mass = sum(gap * y) + r * (x + d).

    Here d is the least delta, y = (x + d) / (x + delta), and mass = sum(A * y).
    """

    def __init__(self, line: Line, groups: list[Group], beta: mpq) -> None:
        self.line, self.groups = line, groups
        self.d = min(group.delta for group in groups)
        self.sum_A = sum((group.A for group in groups), ZERO)
        self.sum_gap = sum((group.gap for group in groups), ZERO)
        self.r = beta + line.s * self.sum_A
        # (4.2) The terms of the sums P and Q. Those with delta = d are 0, and are left out.
        others = [(group, group.delta - self.d) for group in groups if group.delta > self.d]
        self.deltas = [group.delta for group, _ in others]
        self.P_tops = [group.A * distance for group, distance in others]
        self.Q_tops = [group.gap * distance for group, distance in others]
        self._scaled_tops = Memo(self._scale_tops)
        self._kept_sums: dict[tuple[mpq, int, int], list[list[mpz]]] = {}

    def _jet(self, x: N, P: list[N], Q: list[N]) -> list[N]:
        """(4.2) w and its derivatives, from the sums P[j] and Q[j] over (x + delta)**(j + 1)."""
        order = len(P) - 1
        mass, (b, s) = -P[0] + self.sum_A, self.line
        deviation = ((x + self.d) * self.r + self.sum_gap - Q[0]) / mass
        jet = [x * s + b - deviation if s else -deviation + b]
        if order >= 1:
            deviation_slope = (Q[1] + self.r - deviation * P[1]) / mass
            jet.append(-deviation_slope + s if s else -deviation_slope)
        if order >= 2:
            jet.append(-((deviation * P[2] - Q[2] - deviation_slope * P[1]) * 2 / mass))
        return jet

    def exact(self, x: mpq, order: int) -> list[mpq]:
        """(4.2) The exact jet at a rational x >= 0."""
        limits.floor_value(len(self.deltas), x)
        P, Q = (self._exact_sums(tops, x, order) for tops in (self.P_tops, self.Q_tops))
        return self._jet(x, P, Q)

    def _exact_sums(self, terms: list[mpq], x: mpq, order: int) -> list[mpq]:
        sums = []
        for _ in range(order + 1):
            terms = [term / (x + delta) for term, delta in zip(terms, self.deltas, strict=True)]
            sums.append(balanced_sum(terms, ZERO))
        return sums

    def enclose(self, low: mpq, high: mpq, bits: int, order: int) -> list[Interval]:
        """(4.2) The jet over [low, high]. Each sum is least at `high` and greatest at `low`."""
        limits.floor_enclosure(len(self.deltas), low, high, bits)
        least_P, least_Q = self._sums_rounded_down(high, 1, bits, order)
        minus_P, minus_Q = self._sums_rounded_down(low, -1, bits, order)
        P = [Interval(least_P[j], -minus_P[j], bits) for j in range(order + 1)]
        Q = [Interval(least_Q[j], -minus_Q[j], bits) for j in range(order + 1)]
        return self._jet(between(low, high, bits), P, Q)

    def _sums_rounded_down(self, x: mpq, sign: int, bits: int, order: int) -> list[list[mpz]]:
        """(4.2) Lower bounds on sign * 2**bits times each P[j], and times each Q[j]."""
        key = (x, sign, bits)  # a step and the points at its ends ask for the same sums
        kept = self._kept_sums.get(key)
        if kept is None or len(kept[0]) <= order:
            both, inverses = self._scaled_tops[sign, bits], self._inverses_at(x)
            kept = self._kept_sums[key] = [_power_sums(terms, inverses, order) for terms in both]
        return kept

    def _inverses_at(self, x: mpq) -> Inverses:
        top, bottom = x.numerator, x.denominator
        ups = [d * bottom for _, d in self._delta_fractions]
        return ups, [d * top + n * bottom for n, d in self._delta_fractions]

    def _scale_tops(self, sign_and_bits: tuple[int, int]) -> list[list[mpz]]:
        sign, bits = sign_and_bits
        factor = mpz(sign) << bits
        return [
            [top.numerator * factor // top.denominator for top in tops]
            for tops in (self.P_tops, self.Q_tops)
        ]

    @cached_property
    def _delta_fractions(self) -> list[tuple[mpz, mpz]]:
        return [(delta.numerator, delta.denominator) for delta in self.deltas]

    @cached_property
    def formula(self) -> RationalFunction:
        """(4.3) deviation = (r + sum(gap / (x + delta))) / sum(A / (x + delta))."""
        parts = [part for group in self.groups for part in (group.A, group.gap)]
        scale = lcm(self.r.denominator, *(part.denominator for part in parts))
        limits.floor_formula([group.delta for group in self.groups], scale)
        above, below = lifted(self.r * scale), lifted(0)
        for delta, A, gap in self.groups:
            # Each term is scaled to an integer over this, so both sums get the same bottom.
            bottom, factor = [delta.numerator, delta.denominator], delta.denominator * scale
            above += RationalFunction(lifted(gap * factor).top, bottom)
            below += RationalFunction(lifted(A * factor).top, bottom)
        return self.line.formula - RationalFunction(above.top, below.top)


def _power_sums(terms: list[mpz], inverses: Inverses, order: int) -> list[mpz]:
    """(4.2) Divide each term by its x + delta, rounding down, once for each sum."""
    sums, (ups, downs) = [], inverses
    for _ in range(order + 1):
        terms = list(map(floordiv, map(mul, terms, ups), downs))
        sums.append(sum(terms, NOUGHT))
    return sums


FloorFunction = Line | Curve


class Floor:
    """The floor w of one inequality.

    `horizontal` picks the line of (3.4) around which w is written. That changes only its
    enclosures.
    """

    def __init__(self, game: Game, inequality: Inequality, horizontal: bool = False) -> None:
        self.game, self.inequality, self.horizontal = game, inequality, horizontal

    @cached_property
    def function(self) -> FloorFunction:
        """(3.4) w, written around the line b + s * x."""
        alpha, beta = self.inequality.alpha, self.inequality.beta
        if not alpha:
            return Line(ZERO, ZERO)
        unit = min(alpha.values())
        if unit != ONE:  # w stays the same, and no weight is lost to rounding
            alpha, beta = {target: each / unit for target, each in alpha.items()}, beta / unit
        sums: dict[mpq, list[mpq]] = {}  # for each delta, the sums of alpha and of alpha * U
        for target, weight in alpha.items():
            U, delta, _, _ = self.game.options[target]
            own = sums.setdefault(delta, [ZERO, ZERO])
            own[0] += weight
            own[1] += weight * U
        if self.horizontal:
            b = max(self.game.attacker_unaudited[target] for target in alpha)
            groups = [Group(delta, A, A * b - AU) for delta, (A, AU) in sums.items()]
            return Curve(Line(b, ZERO), groups, beta)
        s = -beta / sum(alpha.values())
        b = max(AU / A + s * delta for delta, (A, AU) in sums.items())
        groups = [Group(delta, A, A * (b - s * delta) - AU) for delta, (A, AU) in sums.items()]
        return Curve(Line(b, s), groups, beta) if any(g.gap for g in groups) else Line(b, s)


def own_function(floor: Floor) -> FloorFunction:
    return floor.function


class View(Generic[N]):
    """The formulas of (3.5) at one x, in one kind of number: exact, enclosed or symbolic.

    `stand_in` maps a floor to a function with the same value here (5.6), but perhaps another slope.
    """

    def __init__(
        self,
        x: N,
        cost: list[list[mpq]],
        jet: Callable[[FloorFunction, int], list[N]],
        stand_in: Callable[[Floor], FloorFunction] = own_function,
    ) -> None:
        self.x, self.cost, self.jet, self.stand_in = x, cost, jet, stand_in
        self.c: Memo[int, N] = Memo(lambda order: evaluate(cost[order], x))  # c, c' and c''

    def with_stand_in(self, stand_in: Callable[[Floor], FloorFunction]) -> "View[N]":
        return View(self.x, self.cost, self.jet, stand_in)

    def w(self, floor: Floor) -> N:
        return self.jet(self.stand_in(floor), 0)[0]

    def w_derivative(self, floor: Floor, order: int) -> N:
        return self.jet(floor.function, order)[order]

    def p(self, U: mpq, delta: mpq, floor: Floor) -> N:
        """(3.5) (U - w) / (x + delta)."""
        return (-self.w(floor) + U) / (self.x + delta)

    def phi(self, option: Option, floor: Floor) -> N:
        """(3.5) B + delta_D * p - c."""
        U, delta, B, delta_D = option
        if not delta_D:
            return -self.c[0] + B
        return self.p(U, delta, floor) * delta_D + B - self.c[0]

    def H(self, option: Option, floor: Floor) -> N:
        """(3.5) The trend: delta_D * (w - U - w' * (x + delta)) - c' * (x + delta)**2."""
        x_delta = self.x + option.delta
        from_cost = -(self.c[1] * x_delta * x_delta)
        if not option.delta_D:
            return from_cost
        slope = self.w_derivative(floor, 1)
        return (self.w(floor) - option.U - slope * x_delta) * option.delta_D + from_cost

    def kappa(self, option: Option, floor: Floor) -> N:
        """(3.5) The curvature: -delta_D * w'' - c'' * (x + delta) - 2 * c'."""
        from_cost = self.c[1] * -2
        if self.cost[2]:
            from_cost -= self.c[2] * (self.x + option.delta)
        if not option.delta_D:
            return from_cost
        return from_cost - self.w_derivative(floor, 2) * option.delta_D


class Views:
    """Makes the views of one game: symbolic, exact at a rational, or enclosed over an interval."""

    def __init__(self, game: Game) -> None:
        c = [ZERO, *game.cost]
        self.cost = [c, derivative(c), derivative(derivative(c))]
        self.symbolic = View(IDENTITY, self.cost, _longest_kept(_formulas))
        self.over: Memo[tuple[mpq, mpq, int], View[Interval]] = Memo(lambda key: self._over(*key))

    def exact(self, x: mpq) -> View[mpq]:
        return View(x, self.cost, _longest_kept(lambda function, order: function.exact(x, order)))

    def _over(self, low: mpq, high: mpq, bits: int) -> View[Interval]:
        """Intervals that hold each quantity for all x from low to high."""
        jet = _longest_kept(lambda function, order: function.enclose(low, high, bits, order))
        return View(between(low, high, bits), self.cost, jet)


def _formulas(function: FloorFunction, order: int) -> list[RationalFunction]:
    jet = [function.formula]
    for _ in range(order):
        jet.append(jet[-1].derivative())
    return jet


def _longest_kept(
    jet: Callable[[FloorFunction, int], list[N]],
) -> Callable[[FloorFunction, int], list[N]]:
    """Cache a function that gives jets. A jet of higher order also serves each lower order."""
    kept: dict[FloorFunction, list[N]] = {}

    def kept_jet(function: FloorFunction, order: int) -> list[N]:
        found = kept.get(function, [])
        if len(found) <= order:
            found = kept[function] = jet(function, order)
        return found

    return kept_jet
