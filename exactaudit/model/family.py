"""A family of games: every number as a polynomial in one symbol t, or in two symbols t and u.

This is how an exact sweep reads a game. The polynomials also have the punishment x among their
variables, though none depends on it, so that they combine with it as they are.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from gmpy2 import mpq

from ..errors import shown
from .expressions import read_expression
from .model import RATES, Model
from .options import attackers_of
from .parameters import Parameters, Polynomials
from .quantities import Quantity
from .slots import Slot, with_numbers
from .targets import PAYOFFS


class SymbolicOption(NamedTuple):
    """As `Option`, with polynomials for numbers."""

    target: int
    U: fmpq_mpoly
    delta: fmpq_mpoly
    B: fmpq_mpoly
    delta_D: fmpq_mpoly
    fine_rate: fmpq_mpoly
    revenue: fmpq_mpoly


class SymbolicAttacker(NamedTuple):
    """As `ResolvedAttacker`, with polynomials for numbers."""

    name: str
    weight: fmpq_mpoly
    attacks: int
    may_abstain: bool
    options: dict[int, SymbolicOption]


class Condition(NamedTuple):
    """Where the polynomial is negative, the game is illegal for this reason."""

    polynomial: fmpq_mpoly
    reason: str


def context_of(symbols: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("x", "t", "u")[: 1 + symbols], "lex")


class Family:
    """The game `shape`, with a polynomial in place of the number in each slot of `varying`.

    The names, the counts and the auditors of `shape` hold at all values, but its other numbers
    may not. If there is a `fixed_punishment`, x is held at that polynomial.
    """

    def __init__(
        self,
        shape: Model,
        context: fmpq_mpoly_ctx,
        varying: Mapping[Slot, fmpq_mpoly],
        fixed_punishment: fmpq_mpoly | None = None,
    ) -> None:
        self.shape, self.context, self.fixed_punishment = shape, context, fixed_punishment
        self._varying = varying

    def _number(self, slot: Slot, usual: mpq) -> fmpq_mpoly:
        if slot in self._varying:
            return self._varying[slot]
        return self.context.constant(_to_flint(usual))

    @cached_property
    def cost(self) -> tuple[fmpq_mpoly, ...]:
        usual = list(self.shape.cost)
        usual += [mpq(0)] * (max((slot.power for slot in self._varying), default=0) - len(usual))
        return tuple(self._number(Slot("cost", power=n), c) for n, c in enumerate(usual, 1))

    @cached_property
    def max_punishment(self) -> fmpq_mpoly:
        return self._number(Slot("max_punishment"), self.shape.max_punishment)

    @cached_property
    def budget(self) -> fmpq_mpoly | None:
        usual = self.shape.budget
        return None if usual is None else self._number(Slot("budget"), usual)

    @cached_property
    def efforts(self) -> tuple[fmpq_mpoly, ...]:
        return self._of_each_target("effort")

    @cached_property
    def audit_costs(self) -> tuple[fmpq_mpoly, ...]:
        return self._of_each_target("audit_cost")

    def _of_each_target(self, key: str) -> tuple[fmpq_mpoly, ...]:
        usual, targets = getattr(self.shape, key), range(len(self.shape.names))
        return tuple(self._number(Slot(key, target), usual(target)) for target in targets)

    def _option(
        self, target: int, payoffs: Sequence[mpq], attacker: int | None = None
    ) -> SymbolicOption:
        """An attacker follows the game's own payoff, unless he states another."""
        stated: Mapping[str, object] = {}
        if attacker is not None and self.shape.attackers:
            listed = self.shape.attackers[attacker].targets or ()
            name = self.shape.names[target]
            stated = next((each.overrides() for each in listed if each.name == name), {})
        numbers = []
        for key, usual in zip(PAYOFFS, payoffs, strict=True):
            own = Slot(key, target, attacker)
            is_own = key in stated or own in self._varying
            numbers.append(self._number(own if is_own else Slot(key, target), usual))
        defender_audited, B, attacker_audited, U = numbers
        fine_rate = self._number(Slot("fine_rate", target), self.shape.fine_rate(target))
        revenue = self._number(Slot("revenue", target), self.shape.revenue(target))
        delta, delta_D = U - attacker_audited, defender_audited - B
        return SymbolicOption(target, U, delta, B, delta_D, fine_rate, revenue)

    @cached_property
    def attackers(self) -> tuple[SymbolicAttacker, ...]:
        """At least one, for every game."""
        return tuple(
            SymbolicAttacker(
                attacker.name,
                self._number(Slot("weight", attacker=index), attacker.weight),
                attacker.attacks,
                attacker.may_abstain,
                {t: self._option(t, each.payoffs, index) for t, each in attacker.options.items()},
            )
            for index, attacker in enumerate(attackers_of(self.shape))
        )

    @property
    def is_general(self) -> bool:
        """Whether some member is a general game."""
        rates = ((key, each) for key in RATES for each in self._of_each_target(key))
        has_rates = any(rate != _to_flint(RATES[key]) for key, rate in rates)
        return has_rates or bool(self.shape.attackers) or self.shape.attacks != 1

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        """The game is legal just where none of these polynomials is negative."""
        found: dict[str, Condition] = {}
        for condition in self._all_conditions():
            polynomial = condition.polynomial
            if not polynomial.is_constant() or polynomial.leading_coefficient() < 0:
                found.setdefault(str(polynomial), condition)
        return tuple(found.values())

    def _all_conditions(self) -> Iterator[Condition]:
        names = self.shape.names
        yield Condition(self.max_punishment, "max_punishment is negative")
        if (x := self.fixed_punishment) is not None:
            yield Condition(x, "the punishment is negative")
            yield Condition(self.max_punishment - x, "the punishment is above max_punishment")
        if self.budget is not None:
            yield Condition(self.budget, "the budget is negative")
        for key in ("effort", "fine_rate", "audit_cost"):
            for name, number in zip(names, self._of_each_target(key), strict=True):
                yield Condition(number, f"the {key} of {shown(name)} is negative")
        for target, payoffs in enumerate(self.shape.payoffs):
            yield from _order_of_payoffs(
                self._option(target, payoffs), f"at {shown(names[target])}"
            )
        for attacker in self.attackers if self.shape.attackers else ():
            yield Condition(attacker.weight, f"the weight of {shown(attacker.name)} is negative")
            for target, option in attacker.options.items():
                place = f"for {shown(attacker.name)} at {shown(names[target])}"
                yield from _order_of_payoffs(option, place)

    def at(self, *values: mpq) -> Model:
        """The member at these values of the symbols. Raises `InputError` if it is illegal."""
        numbers = {slot: _value(each, values) for slot, each in self._varying.items()}
        return with_numbers(self.shape, numbers)

    def punishment_at(self, *values: mpq) -> mpq | None:
        return None if self.fixed_punishment is None else _value(self.fixed_punishment, values)

    def line(self, index: int, value: mpq) -> "Family":
        """Of two symbols, hold t (index 0) or u (index 1) at a value. The other is then t."""
        varying = {slot: on_line(each, index, value) for slot, each in self._varying.items()}
        fixed = None if (x := self.fixed_punishment) is None else on_line(x, index, value)
        return Family(self.shape, context_of(1), varying, fixed)


def on_line(polynomial: fmpq_mpoly, held: int, value: mpq) -> fmpq_mpoly:
    """From x, t and u to x and t, where t is the symbol that is not held at the value."""
    x, t = context_of(1).gens()
    images = [t, t]
    images[held] = context_of(1).constant(_to_flint(value))
    return polynomial.compose(x, *images)


def _order_of_payoffs(option: SymbolicOption, place: str) -> Iterator[Condition]:
    yield Condition(option.delta_D, f"{place}, an audit would harm the defender")
    yield Condition(option.delta, f"{place}, an audit would help the attacker")


def _to_flint(value: mpq) -> fmpq:
    return fmpq(int(value.numerator), int(value.denominator))


def _value(polynomial: fmpq_mpoly, values: Sequence[mpq]) -> mpq:
    value = polynomial(fmpq(0), *map(_to_flint, values))
    return mpq(int(value.p), int(value.q))


def family_of(model: Model, parameters: Parameters, quantities: Sequence[Quantity]) -> Family:
    """The quantities become the symbols, in their order. Other parameters keep their values."""
    context = context_of(len(quantities))
    symbols = list(zip(quantities, context.gens()[1:], strict=True))
    meanings = {name: context.constant(_to_flint(value)) for name, value in parameters.values}
    meanings |= {quantity.name: symbol for quantity, symbol in symbols if quantity.key is None}
    arithmetic = Polynomials(context, meanings)
    varying = {
        slot: read_expression(formula.text, arithmetic, slot.key)
        for slot, formula in parameters.formulas
    }
    varying |= {slot: symbol for quantity, symbol in symbols for slot in quantity.slots}
    fixed = next((symbol for quantity, symbol in symbols if quantity.fixes_punishment), None)
    return Family(model, context, varying, fixed)
