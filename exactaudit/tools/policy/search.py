"""The best policy for a basic game, with a given number of decimal places.

At one x, bisection on the guaranteed utility finds the best probabilities. A range of x is ruled
out by its two ends: between them no target needs less than it does at both. This is branch and
bound over x, as in docs/methods/policy-method.md.
"""

from collections import deque
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq, mpz

from ...algebra.number import Algebraic, floor_of
from ...model.limits import MAX_POLICY_DIGITS
from ...model.model import Model
from ...model.options import cost_at, least_cost, options_of
from ...results.strategy import Strategy, unusual
from ..play import ends_of
from .needs import LeastAudits, Needs

MAX_WORK = 2_500_000  # as LeastAudits counts it; a few seconds
LEAST_DIGITS = 3
STEPS_IN_A_PROBABILITY = 50  # rounding up then takes about 1% of the audits, and 2% at worst


class Found(NamedTuple):
    punishment: mpq
    probabilities: dict[int, mpq]  # of the audited targets
    complete: bool  # whether every other strategy on the grid was ruled out


def default_digits(optimum: Strategy) -> int:
    """Enough places to resolve the mean probability of an audited target."""
    audited = list(unusual(optimum.probabilities).values())
    total = sum(ends_of(chance)[1] for chance in audited)
    digits = LEAST_DIGITS
    while digits < MAX_POLICY_DIGITS and total * 10**digits < STEPS_IN_A_PROBABILITY * len(audited):
        digits += 1
    return digits


def search(
    optimum: Strategy, optimal_x: Iterable[Algebraic], digits: int, margin: mpq, fixed: mpq | None
) -> Found:
    """`optimum` is the exact one, at the `fixed` punishment if there is one."""
    model, scale = optimum.model, mpz(10) ** digits
    ceiling = ends_of(optimum.defender_utility)[1]
    if fixed is not None:
        best = _Bisection(model, LeastAudits(model, scale, margin, fixed), ceiling, fixed)
        best.improve_at(fixed)
        return best.found(complete=True)
    last = model.max_punishment * scale // 1
    below = list(dict.fromkeys(floor_of(x, scale)[0] for x in optimal_x))
    least_audits = LeastAudits(model, scale, margin, mpq(last, scale))
    best = _Bisection(model, least_audits, ceiling, mpq(below[0], scale))
    ends = list(dict.fromkeys([*below, mpz(0), last]))
    for end in ends:
        best.improve_at(mpq(end, scale))
    for start in below:  # to break a tie, x may have to be some units above its optimum
        for power in range((last - start).bit_length()):
            best.halve_loss_at(mpq(start + 2**power, scale))
    return best.found(complete=_search_between(sorted(ends), best, least_audits, scale))


def _search_between(
    ends: list[mpz], best: "_Bisection", least_audits: LeastAudits, scale: mpz
) -> bool:
    """Returns whether it finished.

    Wide ranges come first, so that a search that is cut short has still looked at all parts.
    """
    ranges = deque(pairwise(ends))
    # In a huge game the start alone may exceed the limit. The search then gets as much work again.
    limit = least_audits.work + max(MAX_WORK, least_audits.work)
    while ranges and not best.is_optimal:
        low, high = ranges.popleft()
        if high - low > 1:
            if least_audits.work > limit:
                return False
            if best.may_be_beaten_between(mpq(low, scale), mpq(high, scale)):
                middle = (low + high) // 2
                best.improve_at(mpq(middle, scale))
                ranges += [(low, middle), (middle, high)]
    return True


class _Bisection:
    """Keeps the best strategy so far, which starts as one with no audits, and tries to beat it."""

    def __init__(self, model: Model, least_audits: LeastAudits, ceiling: mpq, x: mpq) -> None:
        """No strategy guarantees more than `ceiling`."""
        self._model, self._least_audits, self._ceiling = model, least_audits, ceiling
        self._take(x, Needs({}, min(option.B for option in options_of(model))))

    @property
    def is_optimal(self) -> bool:
        return self.guaranteed >= self._ceiling

    def found(self, complete: bool) -> Found:
        return Found(self._x, self._least_audits.probabilities(self._units), complete)

    def improve_at(self, x: mpq) -> None:
        """Bisect on the guarantee. Each round raises it, and the grid has only finitely many."""
        out_of_reach = self._ceiling
        while self._beat(x, self.guaranteed):
            middle = (self.guaranteed + out_of_reach) / 2
            if not self._beat(x, middle):
                out_of_reach = middle

    def halve_loss_at(self, x: mpq) -> None:
        """Improve at this x only if that halves the loss, which one test decides."""
        if self._beat(x, (self.guaranteed + self._ceiling) / 2):
            self.improve_at(x)

    def may_be_beaten_between(self, low: mpq, high: mpq) -> bool:
        h = self.guaranteed + least_cost(self._model, low, high)
        left, right = self._least_audits.needs(low, h), self._least_audits.needs(high, h)
        if left is None or right is None:
            return False
        shared = {
            t: min(least, right.units[t]) for t, least in left.units.items() if t in right.units
        }
        return self._least_audits.realisable(shared)

    def _beat(self, x: mpq, guaranteed: mpq) -> bool:
        """Take a strategy with this x that guarantees more than that, if there is one."""
        needs = self._least_audits.needs(x, guaranteed + cost_at(self._model, x))
        if needs is None or not self._least_audits.realisable(needs.units):
            return False
        self._take(x, needs)
        return True

    def _take(self, x: mpq, needs: Needs) -> None:
        self._x, self._units = x, needs.units
        self.guaranteed = needs.gross - cost_at(self._model, x)
