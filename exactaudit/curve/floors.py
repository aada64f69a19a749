"""The floors under the attacker's utility, in exact and in ball arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from gmpy2 import lcm, mpq

from ..algebra.interval import Interval
from ..algebra.polynomials import RationalFunction, Ring
from ..model.model import Model

FloorName = int | str  # "cap", "zero", or how many ranked targets share the resources


@dataclass(frozen=True)
class Line:
    intercept: mpq
    slope: mpq
    name: FloorName = field(default="", compare=False)

    def level(self, x: Any) -> Any:
        return x * self.slope + self.intercept

    def jet(self, x: mpq) -> tuple[mpq, mpq]:
        return self.level(x), self.slope

    def enclose_jet(self, x: mpq, bits: int) -> tuple[Interval, Interval]:
        return Interval.at(self.level(x), bits), Interval.at(self.slope, bits)

    def ratio(self, ring: Ring) -> Any:
        return self.level(RationalFunction.variable(ring))


@dataclass(frozen=True)
class Budget:
    """w = top - (k + sum gap / (x + delta)) / sum 1 / (x + delta), where gap = top - U."""

    top: mpq
    resources: mpq
    groups: tuple[tuple[mpq, int, mpq], ...]  # each delta, its members' count and summed gaps
    name: FloorName = field(compare=False)

    def _sums(self, x: mpq, power: int) -> tuple[mpq, mpq]:
        mass = need = mpq(0)
        for delta, count, gap in self.groups:
            if reach := x + delta:
                share = reach**-power
                mass += count * share
                need += gap * share
        return mass, need

    def _pole(self, x: mpq) -> tuple[mpq, int, mpq] | None:
        return None if x else next((group for group in self.groups if not group[0]), None)

    def level(self, x: mpq) -> mpq:
        if pole := self._pole(x):
            return self.top - pole[2] / pole[1]
        mass, need = self._sums(x, 1)
        return self.top - (need + self.resources) / mass

    def jet(self, x: mpq) -> tuple[mpq, mpq]:
        """The level and its derivative; at a pole, their limits."""
        level, (mass, need) = self.level(x), self._sums(x, 1)
        if pole := self._pole(x):
            return level, ((self.top - level) * mass - need - self.resources) / pole[1]
        mass_slope, need_slope = self._sums(x, 2)
        return level, (need_slope - (self.top - level) * mass_slope) / mass

    @cached_property
    def _terms(self) -> tuple[list[tuple[Any, ...]], Any]:
        terms = [
            (d.numerator, d.denominator, n, g.numerator, g.denominator) for d, n, g in self.groups
        ]
        return terms, sum(n + g // over + 2 for _, _, n, g, over in terms)

    def _enclose_sums(self, x: mpq, bits: int) -> list[Interval]:
        """Both sums for x > 0, then both with (x + delta)**2. Each share is off by less than 1."""
        (terms, error), top, bottom = self._terms, x.numerator, x.denominator
        mass = need = mass_slope = need_slope = 0
        for delta_top, delta_bottom, count, gap, over in terms:
            up, down = delta_bottom * bottom, delta_bottom * top + delta_top * bottom
            share = (up << bits) // down
            square = share * share >> bits
            mass += count * share
            need += gap * share // over
            mass_slope += count * square
            need_slope += gap * square // over
        square_error = error * (2 * (mass >> bits) + 4)
        firsts = [Interval(total, error, bits) for total in (mass, need)]
        return firsts + [Interval(total, square_error, bits) for total in (mass_slope, need_slope)]

    def enclose_jet(self, x: mpq, bits: int) -> tuple[Interval, Interval]:
        mass, need, mass_slope, need_slope = self._enclose_sums(x, bits)
        depth = (need + self.resources) / mass
        return self.top - depth, (need_slope - depth * mass_slope) / mass

    def enclose(self, low: mpq, high: mpq, bits: int) -> Any:
        """The level anywhere from low to high. The sums are steepest at low."""
        mass, need, mass_slope, need_slope = self._enclose_sums(low, bits)
        step = Interval.spanning(mpq(0), high - low, bits)
        return self.top - (need - need_slope * step + self.resources) / (mass - mass_slope * step)

    def ratio(self, ring: Ring) -> Any:
        """The level as a function of x, by a product tree."""
        scale = lcm(*(gap.denominator for _, _, gap in self.groups))
        nodes = [
            (
                ring([delta.numerator, delta.denominator]),
                ring([count * delta.denominator]),
                ring([(gap * scale).numerator * delta.denominator]),
            )
            for delta, count, gap in self.groups
        ]
        while len(nodes) > 1:
            pairs = zip(nodes[::2], nodes[1::2], strict=False)
            joined = [(p * q, m * q + n * p, g * q + h * p) for (p, m, g), (q, n, h) in pairs]
            nodes = joined + nodes[2 * len(joined) :]
        product, mass, need = nodes[0]
        need += product * ring([self.resources.numerator * scale])
        return self.top - RationalFunction(need, mass * ring([scale]), ring)


Floor = Line | Budget


class Floors:
    """The floors of a game by name, for one ranking of its targets."""

    def __init__(self, model: Model, ranking: Sequence[int]) -> None:
        self.model, self.ranking = model, ranking
        self.cap = Line(max(row[2] for row in model.payoffs), mpq(-1), "cap")
        self._made: dict[FloorName, Floor] = {"cap": self.cap, "zero": Line(mpq(0), mpq(0), "zero")}

    def __getitem__(self, name: FloorName) -> Floor:
        if name not in self._made:
            rows = [self.model.payoffs[index] for index in self.ranking[: int(name)]]
            top = max(row[3] for row in rows)
            gaps: dict[mpq, list[mpq]] = {}
            for _, _, caught, lure in rows:
                gaps.setdefault(lure - caught, []).append(top - lure)
            groups = tuple((delta, len(each), sum(each)) for delta, each in gaps.items())
            self._made[name] = Budget(top, self.model.k, groups, name)
        return self._made[name]
