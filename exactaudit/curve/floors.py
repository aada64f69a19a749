"""Floors under the attacker's utility.

To hold him to a level u, a target needs p >= (U - u) / (x + delta). So any inequality
sum(alpha * p) <= beta gives u >= w(x), where

    w(x) = (sum alpha * U / (x + delta) - beta) / sum alpha / (x + delta).

This can be a straight line although the deltas differ, and interval arithmetic on the formula would
never show that. So we subtract the line. Let slope = -beta / sum(alpha), and group the members by
their delta. Each group has the value h = mean(U) + slope * delta. Then w - slope * x is the mean of
these h, weighted by sum(alpha) / (x + delta). With the greatest h as the intercept,

    w(x) = intercept + slope * x - deviation(x),    deviation = moment / mass,
    mass = sum weight / (x + delta),                moment = sum gap / (x + delta).

Here a group's weight is its sum(alpha), and its gap is weight * (intercept - h). No term is
negative, so nothing cancels, and the floor is straight just if every gap is 0.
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


class FloorMember(NamedTuple):
    alpha: mpq
    U: mpq
    delta: mpq


class Group(NamedTuple):
    """The members of a floor that have one delta."""

    delta: mpq
    weight: mpz  # the sum of their alpha, scaled so that all weights are coprime integers
    gap: mpq  # weight * (intercept - h), where h = mean(U) + slope * delta


@dataclass(frozen=True)
class FloorFunction:
    """w(x) = intercept + slope * x - deviation(x). At x = 0 with some delta = 0, it is the limit.

    Invariant: the groups are sorted by delta, no gap is negative, and a straight floor has none.
    """

    intercept: mpq
    slope: mpq = ZERO
    groups: tuple[Group, ...] = ()
    source: Inequality | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(
        cls, members: Iterable[FloorMember], beta: mpq, source: Inequality | None = None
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
        """The number of different deltas, which is one more than the degree of w's denominator."""
        return max(len(self.groups), 1)

    def level(self, x: mpq) -> mpq:
        return self.intercept + self.slope * x - self._deviation(x)

    def jet(self, x: mpq) -> tuple[mpq, mpq]:
        """w(x) and w'(x)."""
        deviation = self._deviation(x)
        if self.is_straight:
            deviation_slope = ZERO
        elif x + self.groups[0].delta:
            mass_slope, moment_slope = self._sums(x, 2)
            deviation_slope = (deviation * mass_slope - moment_slope) / self._sums(x, 1)[0]
        else:
            mass, moment = self._sums(x, 1)
            deviation_slope = (moment - deviation * mass) / self.groups[0].weight
        return self.intercept + self.slope * x - deviation, self.slope - deviation_slope

    def level_at_pole(self, delta: mpq) -> mpq | None:
        """w(-delta), where that needs no sum: on a straight floor, or if a group has this delta."""
        deviation = self._deviations_at_poles.get(delta) if self.groups else ZERO
        return None if deviation is None else self.intercept - self.slope * delta - deviation

    @cached_property
    def _deviations_at_poles(self) -> dict[mpq, mpq]:
        return {group.delta: group.gap / group.weight for group in self.groups}

    @cached_property
    def _known_sums(self) -> dict[tuple[mpq, int], tuple[mpq, mpq]]:
        return {}

    def _deviation(self, x: mpq) -> mpq:
        if self.is_straight:
            return ZERO
        if not x + self.groups[0].delta:
            return self.groups[0].gap / self.groups[0].weight
        mass, moment = self._sums(x, 1)
        return moment / mass

    def _sums(self, x: mpq, power: int) -> tuple[mpq, mpq]:
        """Mass and moment for power 1, or minus their slopes for 2, less a group at its pole."""
        if (x, power) not in self._known_sums:
            shares = [(g, (x + g.delta) ** -power) for g in self.groups if x + g.delta]
            mass = balanced_sum([share * group.weight for group, share in shares], ZERO)
            moment = balanced_sum([share * group.gap for group, share in shares], ZERO)
            self._known_sums[x, power] = mass, moment
        return self._known_sums[x, power]

    def enclose_jet(self, x: mpq, bits: int) -> tuple[Interval, Interval]:
        """Enclosures of w(x) and w'(x). Every x + delta must be above 0."""
        line = Interval.at(self.intercept + self.slope * x, bits)
        if self.is_straight:
            return line, Interval.at(self.slope, bits)
        mass, moment, mass_slope, moment_slope = self._enclose_sums(x, bits)
        deviation = moment / mass
        return line - deviation, (moment_slope - deviation * mass_slope) / mass + self.slope

    def enclose(self, low: mpq, high: mpq, bits: int) -> Interval:
        """An enclosure of w over [low, high]. Every low + delta must be above 0."""
        line = Interval.spanning(low, high, bits) * self.slope + self.intercept
        if self.is_straight:
            return line
        mass, moment, mass_slope, moment_slope = self._enclose_sums(low, bits)
        step = Interval.spanning(ZERO, high - low, bits)  # the sums are steepest at low
        return line - (moment - moment_slope * step) / (mass - mass_slope * step)

    @cached_property
    def _integer_groups(self) -> list[tuple[mpz, mpz, mpz, mpz, mpz]]:
        return [
            (delta.numerator, delta.denominator, weight, gap.numerator, gap.denominator)
            for delta, weight, gap in self.groups
        ]

    @cached_property
    def _rounding_error(self) -> mpz:
        """A bound on the error of mass and moment, in units of the last place.

        It assumes that each 1 / (x + delta) is off by less than one such unit.
        """
        return sum((weight + gap // 1 + 2 for _, weight, gap in self.groups), mpz(0))

    def _enclose_sums(self, x: mpq, bits: int) -> tuple[Interval, Interval, Interval, Interval]:
        """Enclosures of mass and moment, and then of minus their slopes."""
        top, bottom = x.numerator, x.denominator
        mass = moment = mass_slope = moment_slope = mpz(0)
        for delta_top, delta_bottom, weight, gap_top, gap_bottom in self._integer_groups:
            share = (delta_bottom * bottom << bits) // (delta_bottom * top + delta_top * bottom)
            square = share * share >> bits
            mass += weight * share
            moment += gap_top * share // gap_bottom
            mass_slope += weight * square
            moment_slope += gap_top * square // gap_bottom
        error = self._rounding_error
        square_error = error * (2 * (mass >> bits) + 4)
        return (
            Interval(mass, error, bits),
            Interval(moment, error, bits),
            Interval(mass_slope, square_error, bits),
            Interval(moment_slope, square_error, bits),
        )

    def rational_function(self, ring: Ring) -> RationalFunction:
        """w as a quotient of polynomials."""
        line = RationalFunction.variable(ring) * self.slope + self.intercept
        if self.is_straight:
            return line
        scale = lcm(*(group.gap.denominator for group in self.groups))
        terms = [(delta, weight, (gap * scale).numerator) for delta, weight, gap in self.groups]
        _, mass, moment = sums_over_poles(terms, ring)
        return line - RationalFunction(moment, mass * ring([scale]), ring)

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


def sum_along(members: Iterable[FloorMember], level: RationalFunction) -> RationalFunction:
    """sum(alpha * p), where each p holds its target to the level. An alpha may be negative."""
    sums = _sums_by_delta(members)
    scale = lcm(1, *(each.denominator for own in sums.values() for each in own))
    terms = [(d, (a * scale).numerator, (b * scale).numerator) for d, (a, b) in sums.items()]
    bottom, mass, moment = sums_over_poles(terms, level.ring)
    top = moment * level.bottom - mass * level.top
    return RationalFunction(top, bottom * level.bottom * level.ring([scale]), level.ring)


def _sums_by_delta(members: Iterable[FloorMember]) -> dict[mpq, list[mpq]]:
    """For each delta, the sum of alpha and the sum of alpha * U over the members that have it."""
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
    """The floor of one inequality. Floors compare by identity, as hashing all members is slow."""

    def __init__(self, model: Model, inequality: Inequality) -> None:
        self.model, self.inequality = model, inequality

    @cached_property
    def function(self) -> FloorFunction:
        if self.inequality.limit == "abstention":
            return FloorFunction(ZERO, source=self.inequality)
        payoffs = self.model.payoffs
        members = (
            FloorMember(alpha, payoffs[target].attacker_unaudited, payoffs[target].delta)
            for target, alpha in self.inequality.terms()
        )
        return FloorFunction.of(members, self.inequality.beta, self.inequality)


def cap_floor(model: Model) -> Floor:
    """The *cap*: the floor of p <= 1 at the target with the greatest `attacker_audited`."""
    audited = [payoffs.attacker_audited for payoffs in model.payoffs]
    return Floor(model, Inequality("certainty", (audited.index(max(audited)),), mpq(1)))


def zero_floor(model: Model) -> Floor:
    return Floor(model, Inequality("abstention", (), ZERO))
