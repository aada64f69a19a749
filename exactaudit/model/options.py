"""The attackers' options, and the two players' expected utilities.

The formulas serve any kind of number that mixes with rationals: exact, enclosed or symbolic.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from .attackers import USUAL_ATTACKER, Attacker
from .model import Model, require_basic
from .rationals import N, balanced_sum
from .targets import Payoffs


class Option(NamedTuple):
    """Attack the target with this index, or abstain (None). The symbols are those of the docs."""

    target: int | None
    U: mpq  # attacker_unaudited
    delta: mpq
    B: mpq  # defender_unaudited
    delta_D: mpq
    fine_rate: mpq = mpq(1)
    revenue: mpq = mpq(0)

    @property
    def stakes(self) -> tuple[mpq, mpq, mpq, mpq]:
        """The four numbers that decide, in a basic game, what the option gives each player."""
        return self.U, self.delta, self.B, self.delta_D

    @property
    def payoffs(self) -> Payoffs:
        return Payoffs(self.B + self.delta_D, self.B, self.U - self.delta, self.U)


ABSTENTION = Option(None, mpq(0), mpq(1), mpq(0), mpq(0))  # as delta_D = 0, any delta serves


def option_of(model: Model, target: int | None) -> Option:
    if target is None:
        return ABSTENTION
    return _option(model, target, model.payoffs[target])


def _option(model: Model, target: int, payoffs: Payoffs) -> Option:
    U, B = payoffs.attacker_unaudited, payoffs.defender_unaudited
    return Option(
        target, U, payoffs.delta, B, payoffs.delta_D, model.fine_rate(target), model.revenue(target)
    )


def options_of(model: Model) -> list[Option]:
    """Every option, in the order of the tie-break: abstention, then the targets."""
    require_basic(model, "this analysis")
    targets = [option_of(model, target) for target in range(len(model.names))]
    return [ABSTENTION, *targets] if model.dummy_target else targets


class ResolvedAttacker(NamedTuple):
    """An attacker with all that he takes from the game filled in."""

    name: str
    weight: mpq
    attacks: int  # exactly so many; at most so many if he may abstain
    may_abstain: bool
    options: dict[int, Option]  # by target, in the game's order; abstention is not among them


Response = tuple[tuple[int, ...], ...]  # for each attacker, the targets that he attacks, in order


def attackers_of(model: Model) -> list[ResolvedAttacker]:
    """The game's attackers with their defaults filled in. A game that lists none has one."""
    return [_resolved(model, each) for each in model.attackers or [USUAL_ATTACKER]]


def attacker_names(model: Model) -> list[str]:
    return [each.name for each in model.attackers or [USUAL_ATTACKER]]


def _resolved(model: Model, attacker: Attacker) -> ResolvedAttacker:
    payoffs = dict(enumerate(model.payoffs))
    if attacker.targets is not None:
        listed = {target.name: target for target in attacker.targets}
        payoffs = {
            index: listed[name].payoffs(payoffs[index])
            for index, name in enumerate(model.names)
            if name in listed
        }
    return ResolvedAttacker(
        attacker.name,
        mpq(attacker.weight),
        attacker.attacks or model.attacks,
        model.dummy_target if attacker.dummy_target is None else attacker.dummy_target,
        {target: _option(model, target, each) for target, each in payoffs.items()},
    )


def cost_at(model: Model, x: N) -> N:
    """c(x)."""
    total = x * model.cost[-1]
    for coefficient in reversed(model.cost[:-1]):
        total = (total + coefficient) * x
    return total


def least_cost(model: Model, low: mpq, high: mpq) -> mpq:
    """A lower bound on c(x) over [low, high], for low >= 0, where each term is monotone."""
    terms = (min(c * low**power, c * high**power) for power, c in enumerate(model.cost, 1))
    return sum(terms, mpq(0))


def attacker_utility(option: Option, x: N, probability: N) -> N:
    """U - p * (delta + fine_rate * x), from one attack. Abstention has p = 0."""
    fine = x if option.fine_rate == 1 else x * option.fine_rate
    return -probability * (fine + option.delta) + option.U


def defender_payoff(option: Option, x: N, probability: N) -> N:
    """B + p * (delta_D + revenue * fine_rate * x), from one attack and before her costs."""
    if not option.revenue:
        return probability * option.delta_D + option.B
    return probability * (x * (option.revenue * option.fine_rate) + option.delta_D) + option.B


def defender_utility(model: Model, option: Option, x: N, probability: N) -> N:
    """B + delta_D * p - c(x): the defender's whole utility in a basic game."""
    return defender_payoff(option, x, probability) - cost_at(model, x)


Coverage = Sequence[N] | Mapping[int, N]  # p by target; it must have every target that is read


def defender_total(
    model: Model,
    attackers: Sequence[ResolvedAttacker],
    response: Response,
    x: N,
    coverage: Coverage[N],
) -> N:
    """The defender's utility in any game: the weighted payoffs, less c(x) and the audit costs."""
    terms = [
        defender_payoff(attacker.options[target], x, coverage[target]) * attacker.weight
        for attacker, targets in zip(attackers, response, strict=True)
        for target in targets
    ]
    terms += [-coverage[target] * cost for target, cost in enumerate(model.audit_costs) if cost]
    return balanced_sum(terms, x * 0) - cost_at(model, x)


def attacker_total(
    attacker: ResolvedAttacker, targets: Sequence[int], x: N, coverage: Coverage[N]
) -> N:
    """The attacker's utility from attacking all of these targets."""
    terms = [attacker_utility(attacker.options[target], x, coverage[target]) for target in targets]
    return balanced_sum(terms, x * 0)


def tight_probability(U: mpq, delta: mpq, x: N, level: N) -> N:
    """(U - level) / (x + delta): the p at which a target gives the attacker just this level."""
    return (-level + U) / (x + delta)
