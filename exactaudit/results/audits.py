"""The audits that a commitment asks for: how often each target, by whom, and what is left over."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import NamedTuple, cast

from gmpy2 import mpq

from ..algebra.number import Algebraic, compare, enclosure, number, stored_rational
from ..algebra.points import function_at
from ..algebra.polynomials import RationalFunction, integers
from ..algebra.roots import Root
from ..curve.amounts import AmountAtRoot, AmountsAtRoot, simplified
from ..curve.coverage import FeasibleCoverages
from ..curve.coverage.witness import Amount, Witness, expanded, values_of
from ..curve.inequalities import ONE, Inequality
from ..curve.points import Level, Point
from ..model.model import Model
from ..model.options import (
    ResolvedAttacker,
    Response,
    attacker_total,
    attackers_of,
    defender_total,
    defender_utility,
    option_of,
)
from ..model.responses import single_response
from .proof import Commitment

ZERO = number(mpq(0))


class Totals(NamedTuple):
    idle: Algebraic
    unspent: Algebraic | None
    assignment: dict[int, dict[int, Algebraic]]  # by auditor, then by target


class Audits(ABC):
    """The exact numbers of a play: x, the coverage, and the attackers' response to both."""

    def __init__(self, model: Model, x: Point, response: Response) -> None:
        self.model, self.x, self.response = model, x, response
        self.p: dict[int, Algebraic] = {}  # only the targets with p > 0
        self.on_boundary: list[int] = []  # unaudited, and as good as an attack that is made

    @abstractmethod
    def utilities(self) -> tuple[Algebraic, tuple[Algebraic, ...]]:
        """The defender's utility, and that of each attacker."""

    @abstractmethod
    def hypotheses(self) -> dict[str, bool]:
        """Whether each hypothesis of the paper's lemmas holds, if the format states them."""

    @abstractmethod
    def _values(self, amounts: Sequence[Amount]) -> list[Algebraic]: ...

    def totals(self, witness: Witness) -> Totals:
        left_over = [self._idle(witness), self._unspent()]
        amounts = [*witness.amounts]
        amounts += [simplified(each, witness.binding, self.p) for each in left_over]
        shares = self._shares(witness)
        divided = [(t, a) for t, own in shares.items() if len(own) > 1 for a in own]
        amounts += [Amount(mpq(0), (), tuple((i, ONE) for i in shares[t][a])) for t, a in divided]
        idle, unspent, *parts = self._values(amounts)[len(witness.amounts) :]
        part_of = dict(zip(divided, parts, strict=True))
        assignment: dict[int, dict[int, Algebraic]] = {}
        for target in sorted(shares):
            for auditor in shares[target]:
                share = part_of.get((target, auditor), self.p.get(target, ZERO))
                assignment.setdefault(auditor, {})[target] = share
        return Totals(idle, None if self.model.budget is None else unspent, assignment)

    @staticmethod
    def _shares(witness: Witness) -> dict[int, dict[int, list[int]]]:
        """For each target and auditor, the amounts of the duties in which she audits it."""
        shares: dict[int, dict[int, list[int]]] = {}
        for duty in (duty for rota in witness.rotas for duty in rota):
            for auditor, targets in duty.audits:
                for target in targets:
                    shares.setdefault(target, {}).setdefault(auditor, []).append(duty.amount)
        return shares

    def _unused_resources(self) -> Amount:
        return Amount(self.model.k, tuple((target, -ONE) for target in self.p), ())

    def _idle(self, witness: Witness) -> Amount:
        if self.model.resources is not None:
            return self._unused_resources()
        everyone = mpq(sum(auditor.copies for auditor in self.model.auditors))
        loads = tuple((d.amount, mpq(-len(d.audits))) for rota in witness.rotas for d in rota)
        return expanded(Amount(everyone, (), loads), witness.amounts)

    def _unspent(self) -> Amount:
        model = self.model
        if model.budget is None:
            return Amount(mpq(0), (), ())
        paid = tuple((target, -model.effort(target)) for target in self.p if model.effort(target))
        return Amount(model.budget, paid, ())


class LevelAudits(Audits):
    """In formats 1 and 2, the audits hold the one attacker to a level."""

    def __init__(self, model: Model, commitment: Commitment) -> None:
        super().__init__(model, commitment.punishment, single_response(commitment.attacked))
        self.commitment = commitment
        self.level = Level(commitment.punishment, commitment.floor.function)
        self._hold_to_level()
        self._give_spare()

    @property
    def _p_attacked(self) -> Algebraic:
        attacked = self.commitment.attacked
        return ZERO if attacked is None else self.p.get(attacked, ZERO)

    def utilities(self) -> tuple[Algebraic, tuple[Algebraic, ...]]:
        option = option_of(self.model, self.commitment.attacked)
        hers = defender_utility(self.model, option, number(self.x), self._p_attacked)
        return hers, (self.level.value,)

    def hypotheses(self) -> dict[str, bool]:
        return {"x > 0": bool(number(self.x)), "p_n < 1": self._p_attacked != 1}

    def _hold_to_level(self) -> None:
        level, payoffs = self.level, self.model.payoffs
        low, high = enclosure(level.value).ends()
        alike: dict[tuple[mpq, mpq], Algebraic] = {}  # equal targets share one number
        sides: dict[mpq, int] = {}
        for target in [t for t, each in enumerate(payoffs) if each.attacker_unaudited >= low]:
            U, delta = key = payoffs[target].attacker_unaudited, payoffs[target].delta
            if U <= high and U not in sides:
                sides[U] = compare(number(U), level.value)
            if U > high or sides[U] > 0:
                if (p := alike.get(key)) is None:
                    p = alike[key] = level.probability(U, delta)
                self.p[target] = p
            elif sides[U] == 0:
                self.on_boundary.append(target)

    def _give_spare(self) -> None:
        x, _, attacked, spare = self.commitment
        if attacked is None or isinstance(x, Root) or x + self.model.payoffs[attacked].delta:
            return
        if spare is None:  # format 1 leaves it to be computed
            spare = min(self._unused_resources().value(self._rationals(), (), mpq(0)), ONE)
        if spare:
            self.p = dict(sorted((self.p | {attacked: number(spare)}).items()))

    def witness(self, coverage: FeasibleCoverages, bits: int) -> Witness:
        """A witness that the coverage can be realised.

        It is found for a close rational approximation of p. Its amounts are affine in p, so it
        should hold at the true p too, and the checker decides that it does.
        """
        unit, near = 1 << 2 * bits, {}
        for target, p in self.p.items():
            around = enclosure(p, 2 * bits + 64)
            near[target] = mpq(around.mid * unit >> around.bits, unit)
        witness = coverage.witness(near, tolerance=mpq(1, 1 << bits))
        unauditable = set(self.model.unauditable())
        witness.binding += [coverage.forbidding(t) for t in self.on_boundary if t in unauditable]
        return witness

    def totals_without_witness(self) -> Totals:
        """The totals of a saved result in format 1, which has neither auditors nor a budget."""
        if self.commitment.floor.inequality.limit == "resources":
            return Totals(ZERO, None, {})
        return Totals(self._values([self._unused_resources()])[0], None, {})

    def _rationals(self) -> dict[int, mpq]:
        return {target: cast(mpq, stored_rational(p)) for target, p in self.p.items()}

    def _rational_values(self, amounts: Sequence[Amount], level: mpq) -> list[mpq]:
        """The amounts at a rational x. Each has the form a - level * b.

        The level can be a very long fraction, so a and b are summed first, and it enters only once.
        """
        x, payoffs = cast(mpq, self.commitment.punishment), self.model.payoffs
        b = {t: 1 / x_delta for t in self.p if (x_delta := x + payoffs[t].delta)}
        a = self._rationals() | {t: payoffs[t].attacker_unaudited * b[t] for t in b}
        linear = [each._replace(constant=mpq(0)) for each in amounts]
        parts = zip(values_of(amounts, a, mpq(0)), values_of(linear, b, mpq(0)), strict=True)
        return [first - level * second for first, second in parts]

    def _values(self, amounts: Sequence[Amount]) -> list[Algebraic]:
        level, payoffs = self.level.exact, self.model.payoffs
        if isinstance(level, mpq):
            return list(map(number, self._rational_values(amounts, level)))
        if all(stored_rational(p) is not None for p in self.p.values()):
            return list(map(number, values_of(amounts, self._rationals(), mpq(0))))
        audited = {t: (payoffs[t].attacker_unaudited, payoffs[t].delta) for t in self.p}
        table = AmountsAtRoot(level, audited, amounts)
        return [
            number(
                AmountAtRoot(table, index) if each.probabilities or each.amounts else each.constant
            )
            for index, each in enumerate(amounts)
        ]


class FormulaAudits(Audits):
    """In format 3, each p is a rational function of x."""

    def __init__(
        self, model: Model, x: Point, response: Response, coverage: Mapping[int, RationalFunction]
    ) -> None:
        super().__init__(model, x, response)
        self._attackers, self._variable = attackers_of(model), RationalFunction.variable(integers)
        self._coverage = dict.fromkeys(range(len(model.names)), self._variable * 0) | dict(coverage)
        self.p = {t: p for t in sorted(coverage) if (p := self._at_x(coverage[t]))}
        tied = set()
        for attacker, taken in zip(self._attackers, response, strict=True):
            levels = [self._at_x(self._his(attacker, [target])) for target in taken]
            level = min(levels + [ZERO] * (len(taken) < attacker.attacks))
            unaudited = {t: option.U for t, option in attacker.options.items() if t not in self.p}
            reached = next((U for U in set(unaudited.values()) if level == U), None)
            tied |= {target for target, U in unaudited.items() if U == reached}
        self.on_boundary = sorted(tied)

    def _at_x(self, function: RationalFunction) -> Algebraic:
        return function_at(function.reduced(), self.x)

    def _his(self, attacker: ResolvedAttacker, targets: Sequence[int]) -> RationalFunction:
        return attacker_total(attacker, targets, self._variable, self._coverage)

    def utilities(self) -> tuple[Algebraic, tuple[Algebraic, ...]]:
        attackers, response = self._attackers, self.response
        hers = defender_total(self.model, attackers, response, self._variable, self._coverage)
        return self._at_x(hers), tuple(map(self._at_x, map(self._his, attackers, response)))

    def hypotheses(self) -> dict[str, bool]:
        return {}

    def _values(self, amounts: Sequence[Amount]) -> list[Algebraic]:
        values = []
        for amount in amounts:
            constant, terms, _ = expanded(amount, amounts)
            total = self._variable * 0 + constant
            for target, coefficient in terms:
                total = (total + self._coverage[target] * coefficient).reduced()
            values.append(self._at_x(total))
        return values


def auditors_of(model: Model, inequalities: Sequence[Inequality]) -> list[list[int]]:
    """For each inequality of the auditors, those who may audit one of its targets."""
    allowed: dict[int, set[int]] = {}
    for index, auditor in enumerate(model.auditors):
        for target in (target for schedule in auditor.schedules for target in schedule):
            allowed.setdefault(target, set()).add(index)
    return [
        sorted({index for target in each.targets for index in allowed.get(target, ())})
        if each.limit == "auditors"
        else []
        for each in inequalities
    ]
