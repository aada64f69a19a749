"""The claimed probabilities keep within every limit on auditing (6.6).

Each limit is a linear form in them (6.8). A limit that binds holds with no slack, so no enclosure
can confirm it, and the exact test is expensive on a sum over many targets. But in formats 1 and 2,
most such equalities follow by linear algebra from equations that are already known (6.9).
"""

from collections.abc import Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from gmpy2 import mpq

from . import limits
from .arithmetic import Interval, N, balanced_sum, between
from .certificate import Certificate, Certificate2
from .errors import RejectedError, expect, require
from .floors import Floor, View
from .game import ONE, ZERO
from .inequalities import Inequality
from .memo import Memo
from .points import Value
from .strategy import Strategy, Tight
from .witness import Coverage, Form, Rota, check_witness

Expansion = dict[Tight | None, mpq]  # the nonzero coefficients, with the constant under None


class Usage(NamedTuple):
    """What a feasible coverage leaves over."""

    idle: Value
    unspent: Value | None
    coverage: Coverage


def check_limits(coverage: Coverage, rotas: Sequence[Rota]) -> Usage:
    """(6.6) The coverage keeps the limits of resources, budget and auditors, in any format."""
    game = coverage.game
    idle = coverage.value(_idle(coverage, rotas))
    if game.resources is not None:
        require(idle.compare(ZERO) >= 0, "feasibility", "idle", "too few resources")
    unspent = None
    if game.budget is not None:
        efforts = [(target, -game.effort(target)) for target in coverage.audited]
        unspent = coverage.value(Form(game.budget, efforts))
        require(unspent.compare(ZERO) >= 0, "feasibility", "unspent", "the budget is too small")
    if game.auditors:
        check_witness(coverage, rotas)
    return Usage(idle, unspent, coverage)


def _idle(coverage: Coverage, rotas: Sequence[Rota]) -> Form:
    """(7.4) The expected number of resources or auditors with nothing to do."""
    game = coverage.game
    if game.resources is not None:
        return Form(game.resources, [(target, -ONE) for target in coverage.audited])
    busy = [(duty.amount, mpq(-len(duty.audits))) for rota in rotas for duty in rota]
    return Form(mpq(sum(auditor.copies for auditor in game.auditors)), amounts=busy)


def remainder(inequality: Inequality) -> Form:
    """beta - sum(alpha * p)."""
    return Form(inequality.beta, [(target, -alpha) for target, alpha in inequality.alpha.items()])


def check_binding(coverage: Coverage, inequality: Inequality, position: int) -> None:
    """(7.6) This entry of `binding` holds with equality."""
    place = f"certificate.binding[{position}]"
    is_shared = inequality.limit in ("resources", "budget", "auditors")
    expect(is_shared, place, "only the resources, the budget or auditors can be a bottleneck")
    binds = coverage.value(remainder(inequality)).compare(ZERO) == 0
    require(binds, "bottleneck", place, "it does not bind")


def check_feasibility(certificate: Certificate, strategy: Strategy) -> Usage:
    """(6.6) With (6.2), this shows that a strategy of format 1 or 2 is feasible."""
    if not isinstance(certificate, Certificate2):
        _check_membership(strategy)
        return check_limits(FormEvaluator(strategy, ()), ())
    forms = FormEvaluator(strategy, certificate.amounts)
    for position, floor in enumerate(certificate.binding):
        check_binding(forms, floor.inequality, position)
        forms.add_equation(remainder(floor.inequality))
    return check_limits(forms, certificate.rotas)


def _check_membership(strategy: Strategy) -> None:
    """(6.4) In format 1, the members of a claimed integer floor use up the resources."""
    game, inequality = strategy.game, strategy.floor.inequality
    if inequality.limit != "resources":
        return
    for target in inequality.alpha:
        if strategy.sides[target] < 0 or strategy.point.is_pole(game.options[target].delta):
            cause = "it is a member of the claimed floor, but its p there is negative or 0 / 0"
            raise RejectedError("feasibility", game.label(target), cause)
    if outside := strategy.tight.keys() - inequality.alpha.keys():
        cause = "it needs audits, but the members of the claimed floor use up all the resources"
        raise RejectedError("feasibility", game.label(min(outside)), cause)


class FormEvaluator:
    """Evaluates linear forms in p at the claimed strategy."""

    def __init__(self, strategy: Strategy, amounts: Sequence[Form]) -> None:
        self.strategy, self.amounts = strategy, amounts
        self.game, self.audited = strategy.game, strategy.p.keys()
        self.enclosed_amounts = Memo(self._enclose_amounts)  # for each number of bits
        # Forms known to be 0, in echelon form: each with a pivot that occurs in no later one.
        self.equations: list[tuple[Tight, Expansion]] = []
        for floor in dict.fromkeys([strategy.floor, *strategy.point.meeting_floors()]):
            if self._is_known_to_bind(floor):
                self.add_equation(remainder(floor.inequality))

    def value(self, form: Form) -> Value:
        return FormValue(self, form)

    def _is_known_to_bind(self, floor: Floor) -> bool:
        """(6.9) If w = u, and each member has p = (U - u) / (x + delta), the remainder is 0."""
        strategy, point = self.strategy, self.strategy.point
        return point.stand_in(floor) == point.stand_in(strategy.floor) and all(
            strategy.sides[target] >= 0 and not point.is_pole(strategy.game.options[target].delta)
            for target in floor.inequality.alpha
        )

    def add_equation(self, form: Form) -> None:
        """(6.9) Take note of a form that is known to be 0."""
        equation = self.reduced(self.expanded(form))
        variable = next((each for each in equation if each is not None), None)
        if variable is not None:
            self.equations.append((variable, equation))

    def reduced(self, expansion: Expansion) -> Expansion:
        """(6.9) An expansion of the same value, with each equation's pivot eliminated."""
        rest = dict(expansion)
        for variable, equation in self.equations:
            if variable in rest:
                factor = -rest[variable] / equation[variable]
                for each, coefficient in equation.items():
                    _add(rest, each, coefficient * factor)
        return rest

    def expanded(self, form: Form) -> Expansion:
        """(6.8) The form in terms of p alone. Amounts are substituted from the latest down."""
        expansion: Expansion = {}
        self._add_all_but_amounts(expansion, form, mpq(1))
        waiting: dict[int, mpq] = {}
        for amount, coefficient in form.amounts:
            waiting[amount] = waiting.get(amount, ZERO) + coefficient
        latest_first = [-amount for amount in waiting]
        heapify(latest_first)
        size = limits.Tally("a form's expansion")
        while latest_first:
            amount = -heappop(latest_first)
            definition, factor = self.amounts[amount], waiting.pop(amount)
            if not factor:
                continue
            terms = 1 + len(definition.probabilities) + len(definition.amounts)
            size.add(terms * limits.height((factor,)))
            self._add_all_but_amounts(expansion, definition, factor)
            for earlier, coefficient in definition.amounts:
                if earlier not in waiting:
                    heappush(latest_first, -earlier)
                waiting[earlier] = waiting.get(earlier, ZERO) + coefficient * factor
        return expansion

    def _add_all_but_amounts(self, expansion: Expansion, form: Form, factor: mpq) -> None:
        """(6.8) A target that is not tight has p = 0, or else the rational `spare`."""
        strategy = self.strategy
        _add(expansion, None, form.constant * factor)
        for target, coefficient in form.probabilities:
            if target in strategy.tight:
                _add(expansion, strategy.tight[target], coefficient * factor)
            elif target == strategy.attacked and strategy.spare is not None:
                _add(expansion, None, strategy.spare * coefficient * factor)

    def enclose(self, form: Form, amounts: Sequence[Interval], bits: int) -> Interval:
        """(6.8) An enclosure of the form, given enclosures of the amounts that it uses."""
        total, p = between(form.constant, form.constant, bits), self.strategy.p
        for target, coefficient in form.probabilities:
            if target in p:
                total += p[target].enclosure[bits] * coefficient
        for amount, coefficient in form.amounts:
            total += amounts[amount] * coefficient
        return total

    def _enclose_amounts(self, bits: int) -> list[Interval]:
        enclosures: list[Interval] = []
        size = limits.Tally("the enclosure of the amounts")
        for form in self.amounts:
            enclosure = self.enclose(form, enclosures, bits)
            size.add(enclosure.lo.bit_length() + enclosure.hi.bit_length())
            enclosures.append(enclosure)
        return enclosures


def _add(expansion: Expansion, variable: Tight | None, coefficient: mpq) -> None:
    total = expansion.pop(variable, ZERO) + coefficient
    if total:
        expansion[variable] = total


class FormValue(Value):
    """(6.8) The value of a form."""

    def __init__(self, forms: FormEvaluator, form: Form) -> None:
        super().__init__(forms.strategy.point, self._exactly)
        self.forms, self.form = forms, form

    def _enclosure(self, bits: int) -> Interval:
        amounts = self.forms.enclosed_amounts[bits] if self.form.amounts else []
        return self.forms.enclose(self.form, amounts, bits)

    @cached_property
    def expansion(self) -> Expansion:
        return self.forms.expanded(self.form)

    @cached_property
    def rational(self) -> mpq | None:
        """(6.9) A form that reduces to a constant is that rational."""
        rest = self.forms.reduced(self.expansion)
        if rest.keys() <= {None}:
            return rest.get(None, ZERO)
        return self._exactly(self.point.exact) if self.point.is_rational else None

    def _exactly(self, at: View[N]) -> N:
        """(6.8) constant + sum(share * U) - u * sum(share), with share = c / (x + delta)."""
        zero = at.x * 0
        shares, moments = [], []
        for p, c in self.expansion.items():
            if p is not None:
                shares.append((zero + c) / (at.x + p.delta))
                moments.append(shares[-1] * p.U)
        u = at.w(self.forms.strategy.floor)
        total = balanced_sum(moments, zero) - u * balanced_sum(shares, zero)
        return total + self.expansion.get(None, ZERO)
