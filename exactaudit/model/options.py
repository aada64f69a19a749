"""The attacker's options, and the two players' expected utilities.

The formulas serve any kind of number that mixes with rationals: exact, enclosed or symbolic.
"""

from typing import NamedTuple

from gmpy2 import mpq

from .field import N
from .model import Model


class Option(NamedTuple):
    """Attack the target with this index, or abstain (None). The symbols are those of the docs."""

    target: int | None
    U: mpq  # attacker_unaudited
    delta: mpq
    B: mpq  # defender_unaudited
    delta_D: mpq

    @property
    def stakes(self) -> tuple[mpq, mpq, mpq, mpq]:
        """Options with equal stakes are equally good for both players."""
        return self.U, self.delta, self.B, self.delta_D


ABSTENTION = Option(None, mpq(0), mpq(1), mpq(0), mpq(0))  # as delta_D = 0, any delta serves


def option_of(model: Model, target: int | None) -> Option:
    if target is None:
        return ABSTENTION
    payoffs = model.payoffs[target]
    U, B = payoffs.attacker_unaudited, payoffs.defender_unaudited
    return Option(target, U, payoffs.delta, B, payoffs.delta_D)


def options_of(model: Model) -> list[Option]:
    """Every option, in the order of the tie-break: abstention, then the targets."""
    targets = [option_of(model, target) for target in range(len(model.names))]
    return [ABSTENTION, *targets] if model.dummy_target else targets


def cost_at(model: Model, x: N) -> N:
    """c(x)."""
    total = x * model.cost[-1]
    for coefficient in reversed(model.cost[:-1]):
        total = (total + coefficient) * x
    return total


def defender_utility(model: Model, option: Option, x: N, probability: N) -> N:
    """B + delta_D * p - c(x)."""
    return probability * option.delta_D + option.B - cost_at(model, x)


def attacker_utility(option: Option, x: N, probability: N) -> N:
    """U - p * (x + delta). Abstention has p = 0."""
    return -probability * (x + option.delta) + option.U


def tight_probability(U: mpq, delta: mpq, x: N, level: N) -> N:
    """(U - level) / (x + delta): the p at which a target gives the attacker just this level."""
    return (-level + U) / (x + delta)
