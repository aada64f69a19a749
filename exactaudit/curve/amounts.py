"""Exact values of amounts: quantities affine in p, such as an auditor's share or a slack."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from ..algebra.interval import Interval
from ..algebra.polynomials import RationalFunction, Ring
from ..algebra.roots import Root
from ..pickles import Reduced, saved_as
from .coverage.witness import Amount, Terms, expanded, values_of
from .floors import FloorMember, sum_along
from .inequalities import Inequality
from .points import FloorAtRoot, ProbabilityAtRoot

ZERO = mpq(0)


def simplified(amount: Amount, tight: Iterable[Inequality], audited: Iterable[int]) -> Amount:
    """The same amount with fewer terms, given which inequalities are tight and which p are not 0.

    The amount must be `expanded`. Where it holds a multiple of the left side of a tight inequality,
    that part is replaced by the same multiple of beta.
    """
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
            self._enclosures[bits] = values_of(self._amounts, p, Interval(0, 0, bits))
        return self._enclosures[bits]

    def rational_function(self, index: int, ring: Ring) -> RationalFunction:
        amount, audited = expanded(self._amounts[index], self._amounts), self._audited
        members = [FloorMember(c, *audited[t]) for t, c in amount.probabilities if t in audited]
        return sum_along(members, self.level.rational_function(ring)) + amount.constant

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
    """One of the `AmountsAtRoot`, as a leaf of an expression."""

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
