"""Utilities and limits as forms that are affine in p (GeneralChecker/Forms.v, Written.v)."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from flint import fmpq, fmpq_poly
from gmpy2 import mpq

from ...algebra.polynomials import RationalFunction, integers, to_flint
from ...model.model import Model
from ...model.options import Option, attacker_utility, attackers_of, cost_at, defender_payoff
from .signs import ONE

# For each target, the polynomial in x that multiplies its p. The constant term is under INTERCEPT.
Form = Mapping[int | None, fmpq_poly]
INTERCEPT = None

_X = RationalFunction.variable(integers)


def combined(terms: Iterable[tuple[fmpq_poly | fmpq | int, Form]]) -> Form:
    """The sum of these forms, each times its factor."""
    total: dict[int | None, fmpq_poly] = {INTERCEPT: fmpq_poly()}
    for factor, form in terms:
        for key, coefficient in form.items():
            total[key] = total.get(key, fmpq_poly()) + coefficient * factor
    return total


def left_of(beta: mpq, alpha: Iterable[tuple[int, mpq]]) -> Form:
    """The form beta - sum(alpha * p), which is what a limit leaves unused."""
    terms = [(INTERCEPT, beta), *((target, -weight) for target, weight in alpha)]
    return {key: ONE * to_flint(factor) for key, factor in terms}


def _polynomial(function: RationalFunction) -> fmpq_poly:
    return fmpq_poly(function.top) / fmpq(function.bottom[0])


def _form(
    payoff: Callable[[Option, RationalFunction, RationalFunction], RationalFunction], option: Option
) -> Form:
    unaudited, audited = (_polynomial(payoff(option, _X, _X * 0 + p)) for p in (0, 1))
    return {INTERCEPT: unaudited, option.target: audited - unaudited}


class Forms:
    """The forms of one game. If k attacks t, the payoffs are `attacker` and `defender` at k, t."""

    def __init__(self, model: Model) -> None:
        self.attackers = attackers_of(model)
        self.attacker, self.defender = (
            [{t: _form(payoff, o) for t, o in each.options.items()} for each in self.attackers]
            for payoff in (attacker_utility, defender_payoff)
        )
        self.weights = {k: to_flint(each.weight) for k, each in enumerate(self.attackers)}
        audits = left_of(mpq(0), enumerate(model.audit_costs))
        self.expenses: Form = {**audits, INTERCEPT: -_polynomial(cost_at(model, _X))}
        efforts = ((target, model.effort(target)) for target in range(len(model.names)))
        self.unspent: Form = {} if model.budget is None else left_of(model.budget, efforts)

    def utility(self, attacker: int, targets: Iterable[int]) -> Form:
        return combined((1, self.attacker[attacker][target]) for target in targets)

    def gain(self, attacker: int, targets: Iterable[int]) -> Form:
        """What his attacks give the defender, before his weight."""
        return combined((1, self.defender[attacker][target]) for target in targets)

    def defender_utility(self, response: Sequence[Iterable[int]]) -> Form:
        gains = ((self.weights[k], self.gain(k, own)) for k, own in enumerate(response))
        return combined([*gains, (1, self.expenses)])

    def preference(self, attacker: int, taken: int | None, passed: int | None) -> Form:
        """How much more he gets from `taken` than from `passed`. None is an attack not made."""
        options, signs = self.attacker[attacker], ((1, taken), (-1, passed))
        return combined((sign, options[target]) for sign, target in signs if target is not None)
