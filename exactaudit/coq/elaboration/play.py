"""A lottery over rounds that gives the optimal coverage, and the tests of the claimed play
(GeneralChecker/Play.v).

The coverage is irrational, but the rounds are not. So the simplex method works on rationals, and
only the rounds' shares are polynomials, whose signs at x choose the pivots.
"""

from collections.abc import Mapping, Sequence
from functools import cmp_to_key, reduce
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from ...model.auditors import IndexedAuditor
from ...model.options import Response
from ..syntax import Term, term
from .forms import INTERCEPT, Form, Forms
from .signs import ZERO, Point, PrecisionError, Quotient, nonnegative_at, positive_at, require

Duty = tuple[int, tuple[int, ...]]  # an auditor, and a schedule that she takes


class Round(NamedTuple):
    share: fmpq_poly
    audited: frozenset[int]
    duties: Sequence[Duty]


class Lottery:
    """Target t is audited with probability tops[t] / bottom at the point."""

    def __init__(
        self,
        auditors: Sequence[IndexedAuditor],
        point: Point,
        tops: Mapping[int, fmpq_poly],
        bottom: fmpq_poly,
    ) -> None:
        self._auditors, self._point = auditors, point
        minimal = fmpq_poly(point.equation)
        self.bottom = bottom % minimal
        self.tops = {t: rest for t, top in tops.items() if not (rest := top % minimal).is_zero()}
        self.rounds = [each for each in self._rounds() if not each.share.is_zero()]
        require(positive_at(point, self.bottom))
        require(all(positive_at(point, each.share) for each in self.rounds))

    def terms(self) -> list[Term]:
        scale = reduce(fmpz.lcm, (each.share.denom() for each in self.rounds))
        return [
            term("Round", (share * scale).numer(), sorted(audited), self._by_auditor(duties))
            for share, audited, duties in self.rounds
        ]

    def _by_auditor(self, duties: Sequence[Duty]) -> list[list[tuple[int, ...]]]:
        everyone = range(len(self._auditors))
        return [[schedule for who, schedule in duties if who == auditor] for auditor in everyone]

    def value(self, form: Form) -> Quotient:
        top = self.bottom * form.get(INTERCEPT, 0)
        top = sum((form[t] * own for t, own in self.tops.items() if t in form), top)
        return Quotient(top, self.bottom)

    def require_play(self, forms: Forms, response: Response) -> None:
        """Raises PrecisionError unless the budget and each best response are shown."""

        def holds(form: Form) -> bool:
            return nonnegative_at(self._point, self.value(form).top)

        def separates(k: int, level: int | None) -> bool:
            attacker, own = forms.attackers[k], response[k]
            taken: list[int | None] = [*own, None] if len(own) < attacker.attacks else [*own]
            passed: list[int | None] = [target for target in attacker.options if target not in own]
            passed += [None] if attacker.may_abstain else []
            pairs = [(t, level) for t in taken] + [(level, s) for s in passed]
            return all(holds(forms.preference(k, *each)) for each in pairs)

        require(holds(forms.unspent))
        for k, own in enumerate(response):
            require(any(separates(k, level) for level in (None, *own)))

    def _sign(self, polynomial: fmpq_poly) -> int:
        if polynomial.is_zero():
            return 0
        for sign in (1, -1):
            if positive_at(self._point, polynomial * sign):
                return sign
        raise PrecisionError

    def _rounds(self) -> list[Round]:
        """Start with a round for each target, and join them until their shares fit into 1."""
        basis = [
            Round(top, frozenset([target]), self._heavier_round({target: fmpq(1)}, ZERO))
            for target, top in self.tops.items()
        ]
        inverse = [{t: fmpq(int(t == own)) for t in self.tops} for own in self.tops]
        while self._sign(idle := self.bottom - sum((r.share for r in basis), fmpq_poly())) < 0:
            prices = {t: sum((row[t] for row in inverse), ZERO) for t in self.tops}
            prices = {target: price for target, price in prices.items() if price > 0}
            duties = self._heavier_round(prices, fmpq(1))
            audited = frozenset(t for _, schedule in duties for t in schedule if t in prices)
            self._pivot(basis, inverse, Round(fmpq_poly(), audited, duties))
        return [*basis, Round(idle, frozenset(), [])]

    def _pivot(self, basis: list[Round], inverse: list[dict[int, fmpq]], new: Round) -> None:
        column = [sum((row[target] for target in new.audited), ZERO) for row in inverse]

        def order(i: int, j: int) -> int:
            """Ties are broken by the rows of the inverse, so that no basis comes twice."""
            first, second = ([c / column[k] for c in inverse[k].values()] for k in (i, j))
            by_share = self._sign(basis[i].share / column[i] - basis[j].share / column[j])
            return by_share or (first > second) - (first < second)

        leaving = min((i for i, c in enumerate(column) if c > 0), key=cmp_to_key(order))
        share = basis[leaving].share / column[leaving]
        row = {target: c / column[leaving] for target, c in inverse[leaving].items()}
        for i, factor in enumerate(column):
            basis[i] = basis[i]._replace(share=basis[i].share - share * factor)
            inverse[i] = {target: c - row[target] * factor for target, c in inverse[i].items()}
        basis[leaving], inverse[leaving] = new._replace(share=share), row

    def _heavier_round(self, prices: Mapping[int, fmpq], least: fmpq) -> list[Duty]:
        """One whose targets are worth more than `least`. It exists, as the coverage is feasible.

        The search is by branch and bound, with the best schedule first.
        """
        auditors = self._auditors
        waiting: list[tuple[list[Duty], int, int, Mapping[int, fmpq], fmpq]] = [
            ([], 0, auditors[0].copies, prices, least)
        ]
        while True:
            duties, who, free, left, missing = waiting.pop()
            if not left or who == len(auditors):
                if missing < 0:
                    return duties
                continue
            worths = [_worths(each, left) for each in auditors[who:]]
            counts = [free, *(each.copies for each in auditors[who + 1 :])]
            alone = (w for own, n in zip(worths, counts, strict=True) for w, _ in own[:n])
            if min(sum(alone, ZERO), sum(left.values(), ZERO)) <= missing:
                continue
            waiting.append((duties, who + 1, sum(counts[1:2]), left, missing))
            for worth, schedule in reversed(worths[0] if free else []):
                rest = {target: price for target, price in left.items() if target not in schedule}
                waiting.append(([*duties, (who, schedule)], who, free - 1, rest, missing - worth))


def _worths(
    auditor: IndexedAuditor, prices: Mapping[int, fmpq]
) -> list[tuple[fmpq, tuple[int, ...]]]:
    """Her schedules that are worth anything, the best first."""
    worths = ((sum((prices.get(t, ZERO) for t in own), ZERO), own) for own in auditor.schedules)
    return sorted((each for each in worths if each[0]), reverse=True)
