"""A witness that a coverage can be realised: duties whose amounts are affine in p."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ..inequalities import ONE, Inequality

Terms = tuple[tuple[int, mpq], ...]  # indices with their coefficients
Audits = tuple[tuple[int, tuple[int, ...]], ...]  # auditors, each with the targets that she audits
ZERO = mpq(0)


class Amount(NamedTuple):
    """A constant, plus multiples of probabilities, plus multiples of earlier amounts."""

    constant: mpq
    probabilities: Terms
    amounts: Terms


class Duty(NamedTuple):
    """These audits take place together, with the probability of this amount."""

    amount: int
    audits: Audits


class Witness:
    """A rota is a list of duties of which at most one takes place in a round.

    Rotas share no target, and the duties that hold a target add up to just its p.
    """

    def __init__(self, p: dict[int, mpq], tolerance: mpq) -> None:
        self.p, self.tolerance = p, tolerance
        self.amounts: list[Amount] = []
        self.values: list[mpq] = []  # of the amounts, at this p
        self.rotas: list[list[Duty]] = []
        self.binding: list[Inequality] = []

    def define(self, constant: mpq = ZERO, probabilities: Terms = (), amounts: Terms = ()) -> int:
        value = constant
        for target, coefficient in probabilities:
            value += coefficient * self.p[target]
        for index, coefficient in amounts:
            value += coefficient * self.values[index]
        self.amounts.append(Amount(constant, probabilities, amounts))
        self.values.append(value)
        return len(self.amounts) - 1

    def add_rota(self, duties: Sequence[Duty]) -> None:
        """The duties may cover a target more than it needs. It is then skipped in part."""
        rota = [duty for duty in duties if self.values[duty.amount] > self.tolerance]
        targets = {target for duty in rota for _, own in duty.audits for target in own}
        if len(targets) > 1:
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
