"""Quantities that are affine in the probabilities: who audits what, and what is left over."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from ..algebra.interval import Interval
from ..algebra.polynomials import RationalFunction, Ring
from ..algebra.roots import Root
from ..model.rationals import balanced_sum
from ..pickles import Reduced, saved_as
from .coverage.witness import Amount, Terms
from .inequalities import Inequality
from .points import FloorAtRoot, ProbabilityAtRoot

ZERO = mpq(0)


def expanded(amount: Amount, earlier: Sequence[Amount]) -> Amount:
    """The same amount in terms of the probabilities alone."""
    constant = ZERO
    coefficients: dict[int, mpq] = {}
    multiples: dict[int, mpq] = {}

    def add(part: Amount, times: mpq) -> None:
        nonlocal constant
        constant += times * part.constant
        for totals, terms in ((coefficients, part.probabilities), (multiples, part.amounts)):
            for index, coefficient in terms:
                totals[index] = totals.get(index, ZERO) + times * coefficient

    add(amount, mpq(1))
    for index in range(max(multiples, default=-1), -1, -1):
        if times := multiples.get(index):
            add(earlier[index], times)
    return Amount(constant, tuple((t, c) for t, c in coefficients.items() if c), ())


def simplified(amount: Amount, tight: Iterable[Inequality], audited: Iterable[int]) -> Amount:
    """An expanded amount without the targets that have p = 0, and with beta for each tight sum."""
    audited = set(audited)
    constant = amount.constant
    coefficients = {target: c for target, c in amount.probabilities if target in audited}
    for inequality in tight:
        terms = [(target, alpha) for target, alpha in inequality.terms() if target in audited]
        multiples = {coefficients.get(target, ZERO) / alpha for target, alpha in terms}
        if len(multiples) == 1 and (times := multiples.pop()):
            constant += times * inequality.beta
            for target, _ in terms:
                del coefficients[target]
    return Amount(constant, tuple(coefficients.items()), ())


def rational_values(amounts: Sequence[Amount], p: Mapping[int, mpq]) -> list[mpq]:
    values: list[mpq] = []
    for amount in amounts:
        terms = [c * p[target] for target, c in amount.probabilities if target in p]
        terms += [c * values[index] for index, c in amount.amounts]
        values.append(amount.constant + balanced_sum(terms, ZERO))
    return values


class AmountsAtRoot:
    """Amounts at an irrational x. They build on each other, so they are enclosed together."""

    def __init__(
        self, level: FloorAtRoot, audited: Mapping[int, tuple[mpq, mpq]], amounts: Sequence[Amount]
    ) -> None:
        """`audited` gives U and delta for each target with p > 0."""
        self.level, self._audited, self._amounts = level, audited, amounts
        self._enclosures: dict[int, list[Interval]] = {}

    def enclose(self, bits: int) -> list[Interval]:
        if bits not in self._enclosures:
            p = {
                target: ProbabilityAtRoot(self.level, U, delta).enclose(bits)
                for target, (U, delta) in self._audited.items()
            }
            values: list[Interval] = []
            for amount in self._amounts:
                terms = [(p[target], c) for target, c in amount.probabilities if target in p]
                terms += [(values[index], c) for index, c in amount.amounts]
                total = Interval.at(amount.constant, bits)
                for value, coefficient in terms:
                    total += value * coefficient
                values.append(total)
            self._enclosures[bits] = values
        return self._enclosures[bits]

    def rational_function(self, index: int, ring: Ring) -> RationalFunction:
        """constant + sum(c * U / (x + delta)) - level * sum(c / (x + delta))."""
        amount, x = expanded(self._amounts[index], self._amounts), RationalFunction.variable(ring)
        sums: dict[mpq, tuple[mpq, mpq]] = {}  # of c and of c * U, for each delta
        for target, coefficient in amount.probabilities:
            if target in self._audited:
                U, delta = self._audited[target]
                weight, weighted = sums.get(delta, (ZERO, ZERO))
                sums[delta] = weight + coefficient, weighted + coefficient * U
        zero = x * 0
        mass = balanced_sum([weight / (x + delta) for delta, (weight, _) in sums.items()], zero)
        need = balanced_sum([top / (x + delta) for delta, (_, top) in sums.items()], zero)
        return need - self.level.rational_function(ring) * mass + amount.constant

    def __reduce__(self) -> Reduced:
        return saved_as("amounts", self.level, self._audited, list(map(tuple, self._amounts)))


def saved_amounts(
    level: FloorAtRoot,
    audited: Mapping[int, tuple[mpq, mpq]],
    amounts: Sequence[tuple[mpq, Terms, Terms]],
) -> AmountsAtRoot:
    return AmountsAtRoot(level, audited, [Amount(*parts) for parts in amounts])


@dataclass(frozen=True)
class AmountAtRoot:
    """One of them, as a leaf of an expression."""

    amounts: AmountsAtRoot
    index: int

    @property
    def root(self) -> Root:
        return self.amounts.level.root

    def enclose(self, bits: int) -> Interval:
        return self.amounts.enclose(bits)[self.index]

    def rational_function(self, ring: Ring) -> RationalFunction:
        return self.amounts.rational_function(self.index, ring)

    def __reduce__(self) -> Reduced:
        return saved_as("amount", self.amounts, self.index)
