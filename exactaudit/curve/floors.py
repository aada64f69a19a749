"""Floors under the attacker's utility.

To hold him to a level u, a target needs p >= (U - u) / (x + delta). So any inequality
sum(alpha * p) <= beta gives u >= w(x), where

    w(x) = (sum alpha * U / (x + delta) - beta) / sum alpha / (x + delta).
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from gmpy2 import gcd, lcm, mpq, mpz

from ..algebra.interval import Interval
from ..algebra.polynomials import RationalFunction, Ring, RingPolynomial
from ..model.model import Model
from ..model.rationals import balanced_sum
from ..pickles import Reduced, saved_as
from .inequalities import Inequality

ZERO = mpq(0)


class Member(NamedTuple):
    alpha: mpq
    U: mpq
    delta: mpq


class Group(NamedTuple):
    """The members of a floor that have one delta."""

    delta: mpq
    weight: mpz  # the sum of their alpha, scaled so that all weights are coprime integers
    gap: mpq  # the weight times how far their mean U + slope * delta is below the intercept


@dataclass(frozen=True)
class FloorFunction:
    """w(x) = intercept + slope * x - sag(x). At x = 0 with some delta = 0, it is the limit.

    Here slope = -beta / sum(alpha), and sag = sum(gap / (x + delta)) / sum(weight / (x + delta)).
    Invariant: no gap is negative, and a straight floor has no groups.
    """

    intercept: mpq
    slope: mpq = ZERO
    groups: tuple[Group, ...] = ()
    source: Inequality | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(
        cls, members: Iterable[Member], beta: mpq, source: Inequality | None = None
    ) -> "FloorFunction":
        sums = _sums_by_delta(members)
        weights = [weight for weight, _ in sums.values()]
        slope = -beta / sum(weights)
        heights = [weighted / weight + slope * delta for delta, (weight, weighted) in sums.items()]
        intercept = max(heights)
        if min(heights) == intercept:
            return cls(intercept, slope, (), source)
        unit = mpq(gcd(*(w.numerator for w in weights)), lcm(*(w.denominator for w in weights)))
        whole = [(weight / unit).numerator for weight in weights]
        groups = [
            Group(delta, weight, (intercept - height) * weight)
            for delta, weight, height in zip(sums, whole, heights, strict=True)
        ]
        return cls(intercept, slope, tuple(sorted(groups, key=lambda group: group.delta)), source)

    @property
    def is_straight(self) -> bool:
        return not self.groups

    @property
    def degree(self) -> int:
        """One more than that of w's denominator."""
        return max(len(self.groups), 1)

    def level(self, x: mpq) -> mpq:
        return self.intercept + self.slope * x - self._sag(x)

    def jet(self, x: mpq) -> tuple[mpq, mpq]:
        """w(x) and w'(x)."""
        sag = self._sag(x)
        if self.is_straight:
            sag_slope = ZERO
        elif x + self.groups[0].delta:
            mass_slope, need_slope = self._sums(x, 2)
            sag_slope = (sag * mass_slope - need_slope) / self._sums(x, 1)[0]
        else:
            mass, need = self._sums(x, 1)
            sag_slope = (need - sag * mass) / self.groups[0].weight
        return self.intercept + self.slope * x - sag, self.slope - sag_slope

    def level_at_pole(self, delta: mpq) -> mpq | None:
        """w(-delta), if it is known without a sum: there w is the mean U of that group."""
        sag = self._sags_at_poles.get(delta) if self.groups else ZERO
        return None if sag is None else self.intercept - self.slope * delta - sag

    @cached_property
    def _sags_at_poles(self) -> dict[mpq, mpq]:
        return {group.delta: group.gap / group.weight for group in self.groups}

    @cached_property
    def _known_sums(self) -> dict[tuple[mpq, int], tuple[mpq, mpq]]:
        return {}

    def _sag(self, x: mpq) -> mpq:
        if self.is_straight:
            return ZERO
        if not x + self.groups[0].delta:
            return self.groups[0].gap / self.groups[0].weight
        mass, need = self._sums(x, 1)
        return need / mass

    def _sums(self, x: mpq, power: int) -> tuple[mpq, mpq]:
        """The sums of weight and of gap over (x + delta)**power, without a group at its pole."""
        if (x, power) not in self._known_sums:
            shares = [(g, (x + g.delta) ** -power) for g in self.groups if x + g.delta]
            mass = balanced_sum([share * group.weight for group, share in shares], ZERO)
            need = balanced_sum([share * group.gap for group, share in shares], ZERO)
            self._known_sums[x, power] = mass, need
        return self._known_sums[x, power]

    def enclose_jet(self, x: mpq, bits: int) -> tuple[Interval, Interval]:
        """w(x) and w'(x), where every x + delta > 0."""
        line = Interval.at(self.intercept + self.slope * x, bits)
        if self.is_straight:
            return line, Interval.at(self.slope, bits)
        mass, need, mass_slope, need_slope = self._enclose_sums(x, bits)
        sag = need / mass
        return line - sag, (need_slope - sag * mass_slope) / mass + self.slope

    def enclose(self, low: mpq, high: mpq, bits: int) -> Interval:
        """w anywhere from low to high, where every low + delta > 0."""
        line = Interval.spanning(low, high, bits) * self.slope + self.intercept
        if self.is_straight:
            return line
        mass, need, mass_slope, need_slope = self._enclose_sums(low, bits)
        step = Interval.spanning(ZERO, high - low, bits)  # the sums are steepest at low
        return line - (need - need_slope * step) / (mass - mass_slope * step)

    @cached_property
    def _integer_groups(self) -> list[tuple[mpz, mpz, mpz, mpz, mpz]]:
        return [
            (delta.numerator, delta.denominator, weight, gap.numerator, gap.denominator)
            for delta, weight, gap in self.groups
        ]

    @cached_property
    def _rounding_error(self) -> mpz:
        """Of a sum, in last places, if each 1 / (x + delta) is off by less than one."""
        return sum((weight + gap // 1 + 2 for _, weight, gap in self.groups), mpz(0))

    def _enclose_sums(self, x: mpq, bits: int) -> tuple[Interval, Interval, Interval, Interval]:
        """Both sums over x + delta, then both over its square."""
        top, bottom = x.numerator, x.denominator
        mass = need = mass_slope = need_slope = mpz(0)
        for delta_top, delta_bottom, weight, gap_top, gap_bottom in self._integer_groups:
            share = (delta_bottom * bottom << bits) // (delta_bottom * top + delta_top * bottom)
            square = share * share >> bits
            mass += weight * share
            need += gap_top * share // gap_bottom
            mass_slope += weight * square
            need_slope += gap_top * square // gap_bottom
        error = self._rounding_error
        square_error = error * (2 * (mass >> bits) + 4)
        return (
            Interval(mass, error, bits),
            Interval(need, error, bits),
            Interval(mass_slope, square_error, bits),
            Interval(need_slope, square_error, bits),
        )

    def rational_function(self, ring: Ring) -> RationalFunction:
        """w as a quotient of polynomials."""
        line = RationalFunction.variable(ring) * self.slope + self.intercept
        if self.is_straight:
            return line
        scale = lcm(*(group.gap.denominator for group in self.groups))
        terms = [(delta, weight, (gap * scale).numerator) for delta, weight, gap in self.groups]
        _, mass, need = sums_over_poles(terms, ring)
        return line - RationalFunction(need, mass * ring([scale]), ring)

    def __reduce__(self) -> Reduced:
        groups = tuple((delta, int(weight), gap) for delta, weight, gap in self.groups)
        return saved_as("floor", self.intercept, self.slope, groups)


def sums_over_poles(
    terms: Iterable[tuple[mpq, mpz, mpz]], ring: Ring
) -> tuple[RingPolynomial, RingPolynomial, RingPolynomial]:
    """For terms (delta, a, b), the sums of a / (x + delta) and of b / (x + delta).

    Returns their common denominator, and then their numerators. It is a product tree.
    """
    nodes = [
        (
            ring([delta.numerator, delta.denominator]),
            ring([a * delta.denominator]),
            ring([b * delta.denominator]),
        )
        for delta, a, b in terms
    ]
    while len(nodes) > 1:
        pairs = zip(nodes[::2], nodes[1::2], strict=False)
        joined = [(p * q, m * q + n * p, g * q + h * p) for (p, m, g), (q, n, h) in pairs]
        nodes = joined + nodes[2 * len(joined) :]
    return nodes[0] if nodes else (ring([1]), ring([]), ring([]))


def sum_along(members: Iterable[Member], level: RationalFunction) -> RationalFunction:
    """sum(alpha * p), where each p holds its target to the level. An alpha may be negative."""
    sums = _sums_by_delta(members)
    scale = lcm(1, *(each.denominator for own in sums.values() for each in own))
    terms = [(d, (a * scale).numerator, (b * scale).numerator) for d, (a, b) in sums.items()]
    bottom, mass, need = sums_over_poles(terms, level.ring)
    top = need * level.bottom - mass * level.top
    return RationalFunction(top, bottom * level.bottom * level.ring([scale]), level.ring)


def _sums_by_delta(members: Iterable[Member]) -> dict[mpq, list[mpq]]:
    """Of alpha and of alpha * U."""
    sums: dict[mpq, list[mpq]] = {}
    for alpha, U, delta in members:
        own = sums.setdefault(delta, [ZERO, ZERO])
        own[0] += alpha
        own[1] += alpha * U
    return sums


def saved_floor(
    intercept: mpq, slope: mpq, groups: tuple[tuple[mpq, int, mpq], ...]
) -> FloorFunction:
    return FloorFunction(intercept, slope, tuple(Group(d, mpz(w), gap) for d, w, gap in groups))


class Floor:
    """The floor of one inequality. Floors compare by identity, as hashing one is dear."""

    def __init__(self, model: Model, inequality: Inequality) -> None:
        self.model, self.inequality = model, inequality

    @cached_property
    def function(self) -> FloorFunction:
        if self.inequality.limit == "abstention":
            return FloorFunction(ZERO, source=self.inequality)
        payoffs = self.model.payoffs
        members = (
            Member(alpha, payoffs[target].attacker_unaudited, payoffs[target].delta)
            for target, alpha in self.inequality.terms()
        )
        return FloorFunction.of(members, self.inequality.beta, self.inequality)


def cap_floor(model: Model) -> Floor:
    """p <= 1 at the target that pays the attacker best when it is audited."""
    audited = [payoffs.attacker_audited for payoffs in model.payoffs]
    return Floor(model, Inequality("certainty", (audited.index(max(audited)),), mpq(1)))


def zero_floor(model: Model) -> Floor:
    return Floor(model, Inequality("abstention", (), ZERO))
