"""A witness that a coverage can be realised: duties whose amounts are affine in p."""

from collections.abc import Iterable, Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from gmpy2 import mpq

from ...model.auditors import IndexedAuditor
from ...model.rationals import N, balanced_sum
from ..inequalities import ONE, Inequality

Terms = tuple[tuple[int, mpq], ...]  # indices with their coefficients
Audits = tuple[tuple[int, tuple[int, ...]], ...]  # auditors, each with the targets that she audits
ZERO = mpq(0)


class Amount(NamedTuple):
    """A constant, plus multiples of probabilities, plus multiples of earlier amounts."""

    constant: mpq
    probabilities: Terms
    amounts: Terms

    def value(self, p: Mapping[int, N], earlier: Sequence[N], zero: N) -> N:
        """The amount at p, in the same kind of number as `zero`. A target left out has p = 0."""
        terms = [p[target] * c for target, c in self.probabilities if target in p]
        terms += [earlier[index] * c for index, c in self.amounts]
        return balanced_sum(terms, zero) + self.constant


def values_of(amounts: Iterable[Amount], p: Mapping[int, N], zero: N) -> list[N]:
    """The value of each amount at p. An amount may refer to those before it."""
    values: list[N] = []
    for amount in amounts:
        values.append(amount.value(p, values, zero))
    return values


def expanded(amount: Amount, earlier: Sequence[Amount]) -> Amount:
    """The same amount in terms of the probabilities alone, with no coefficient of 0."""
    constant, times = ZERO, ONE
    coefficients: dict[int, mpq] = {}
    multiples: dict[int, mpq] = {}
    waiting: list[int] = []  # a heap; the latest amount goes first, as no earlier one refers to it
    while True:
        constant += times * amount.constant
        for target, coefficient in amount.probabilities:
            coefficients[target] = coefficients.get(target, ZERO) + times * coefficient
        for index, coefficient in amount.amounts if times else ():
            if index not in multiples:
                heappush(waiting, -index)
            multiples[index] = multiples.get(index, ZERO) + times * coefficient
        if not waiting:
            return Amount(constant, tuple((t, c) for t, c in coefficients.items() if c), ())
        latest = -heappop(waiting)
        amount, times = earlier[latest], multiples[latest]


class Duty(NamedTuple):
    """These audits take place together, with the probability of this amount."""

    amount: int
    audits: Audits


class Witness:
    """Rotas that realise a coverage, as in (6.7) of docs/methods/certificates.md.

    A rota is a list of duties of which at most one takes place in a round. Rotas share no target,
    and the amounts of the duties that hold a target add up to exactly its p.
    """

    def __init__(self, p: dict[int, mpq], tolerance: mpq, is_for_result: bool = True) -> None:
        """With `is_for_result` false, only `conditions` may be used, which saves work.

        Duties may then cover a target more than it needs, and `binding` may be incomplete.
        """
        self.p, self.tolerance, self.is_for_result = p, tolerance, is_for_result
        self.amounts: list[Amount] = []
        self.values: list[mpq] = []  # of the amounts, at this p
        self.rotas: list[list[Duty]] = []
        self.binding: list[Inequality] = []

    def define(self, constant: mpq = ZERO, probabilities: Terms = (), amounts: Terms = ()) -> int:
        self.amounts.append(Amount(constant, probabilities, amounts))
        self.values.append(self.amounts[-1].value(self.p, self.values, ZERO))
        return len(self.amounts) - 1

    def conditions(self, auditors: Sequence[IndexedAuditor]) -> list[Amount]:
        """Affine forms in p. The duties realise any p that makes none of them negative."""
        conditions: list[Amount] = []
        loads: dict[int, list[int]] = {}
        shares: dict[int, list[int]] = {target: [] for target in self.p}
        for rota in self.rotas:
            conditions += [self.amounts[duty.amount] for duty in rota]
            conditions.append(Amount(ONE, (), minus(duty.amount for duty in rota)))
            is_joint = any(len(duty.audits) > 1 for duty in rota)  # its auditors do nothing else
            for duty in rota:
                for auditor, targets in duty.audits:
                    if not is_joint:
                        loads.setdefault(auditor, []).append(duty.amount)
                    for target in targets:
                        shares[target].append(duty.amount)
        for auditor, load in loads.items():
            conditions.append(Amount(mpq(auditors[auditor].copies), (), minus(load)))
        for target, own in shares.items():  # more than p would do, as audits may be skipped
            conditions.append(Amount(ZERO, ((target, -ONE),), tuple((i, ONE) for i in own)))
        return [expanded(condition, self.amounts) for condition in conditions]

    def add_rota(self, duties: Sequence[Duty]) -> None:
        """Add these duties as a rota. Where they cover a target too often, its audit is skipped."""
        rota = [duty for duty in duties if self.values[duty.amount] > self.tolerance]
        targets = {target for duty in rota for _, own in duty.audits for target in own}
        if len(targets) > 1 and self.is_for_result:
            for target in sorted(targets, key=lambda each: (-self.p[each], each)):
                rota = self._trimmed(rota, target)
        self.rotas.append([duty for duty in rota if duty.audits])

    def _trimmed(self, rota: list[Duty], target: int) -> list[Duty]:
        """Keep the target in the first duties, and split the one in which its p is reached."""
        trimmed: list[Duty] = []
        kept: list[int] = []
        missing = self.p[target]
        for duty in rota:
            if not any(target in own for _, own in duty.audits):
                trimmed.append(duty)
            elif missing <= self.tolerance:
                trimmed.append(Duty(duty.amount, _without(duty.audits, target)))
            elif self.values[duty.amount] <= missing + self.tolerance:
                trimmed.append(duty)
                kept.append(duty.amount)
                missing -= self.values[duty.amount]
            else:
                needed = self.define(probabilities=((target, ONE),), amounts=minus(kept))
                rest = self.define(amounts=((duty.amount, ONE), *minus([needed])))
                trimmed += [Duty(needed, duty.audits), Duty(rest, _without(duty.audits, target))]
                missing = ZERO
        return trimmed


def minus(amounts: Iterable[int]) -> Terms:
    return tuple((amount, -ONE) for amount in amounts)


def _without(audits: Audits, target: int) -> Audits:
    return tuple(
        (auditor, tuple(t for t in own if t != target) if target in own else own)
        for auditor, own in audits
        if own != (target,)
    )
