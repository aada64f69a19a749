"""A team whose schedules overlap, taken as one auditor with joint schedules.

A *joint schedule* S is a set of targets that the team can audit in one round. If S is played with
probability y_S, the *time* that the team needs for a coverage p is the value of the linear program

    minimise sum(y)  subject to  sum(y_S for S that holds t) >= p_t,  y >= 0

We solve it exactly, by the revised simplex method in integers with column generation. The *prices*
are the dual solution. Callers ask about many similar coverages, so each solve starts from the most
promising of the optimal bases found so far.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import fmpz_mat
from gmpy2 import gcd, lcm, mpq

from ..inequalities import Inequality
from .joint_schedules import JointSchedules
from .network import N
from .witness import Duty, Witness


class JointTeam:
    """A coverage can be realised just if the joint schedules cover it in a total time of 1."""

    def __init__(self, schedules: JointSchedules) -> None:
        self.members = tuple(index for index, _ in schedules.team)
        self.schedules = schedules

    @cached_property
    def covering(self) -> "Covering":
        return Covering(self.schedules)

    def overloading(self, p: Mapping[int, N]) -> Inequality | None:
        own = {target: mpq(p[target]) for target in self.schedules.targets if target in p}
        if sum(own.values()) <= 1 or self.covering.least_time(own, enough=mpq(1)) <= 1:
            return None
        return self._dual_inequality(own)

    def assign(self, witness: Witness) -> None:
        own = {t: witness.p[t] for t in self.schedules.targets if t in witness.p}
        if not own:
            return
        is_used_up = self.covering.least_time(own, enough=mpq(0)) >= 1 - witness.tolerance
        duties = []
        for schedule, coefficients in self.covering.basic_amounts():
            terms = tuple((t, c) for t, c in coefficients.items() if c and t in own)
            amount = witness.define(probabilities=terms)
            duties.append(Duty(amount, self.schedules.audits(schedule, own.keys())))
        witness.add_rota(duties)
        if (
            is_used_up
            and witness.is_for_result
            and (bottleneck := self._bottleneck(own, witness.tolerance))
        ):
            witness.binding.append(bottleneck)

    def _bottleneck(self, p: Mapping[int, mpq], tolerance: mpq) -> Inequality | None:
        """A binding inequality that shows the team to be a bottleneck, for a p that needs time 1.

        A single target with p = 1 needs time 1, however many auditors are idle. If the dual
        solution shows only that, we look for an inequality that keeps the p below 1 from rising.
        """
        dual = self._dual_inequality(p)
        if not self._is_mere_certainty(dual):
            return dual
        rising = {target for target, chance in p.items() if chance < 1 - tolerance}
        step = mpq(1)
        while broken := self.overloading({t: p[t] + step * (t in rising) for t in p}):
            weight = sum(alpha for target, alpha in broken.terms() if target in rising)
            if (room := broken.remainder(p)) <= tolerance * broken.beta:
                return None if self._is_mere_certainty(broken) else broken
            step = room / weight / 2
        return None

    def _is_mere_certainty(self, inequality: Inequality) -> bool:
        """Whether it says only that p <= 1, of targets that have more auditors than they need."""
        targets = set(inequality.targets)
        copies = sum(
            auditor.copies
            for _, auditor in self.schedules.team
            if not all(map(targets.isdisjoint, auditor.schedules))
        )
        return sum(inequality.weights) <= inequality.beta and copies > len(targets)

    def _dual_inequality(self, p: Mapping[int, mpq]) -> Inequality:
        prices = {t: price for t, price in self.covering.prices().items() if price > 0 and t in p}
        common = int(gcd(*prices.values()))
        weights = {target: prices[target] // common for target in sorted(prices)}
        beta = self.schedules.heaviest(weights, 1)[0].weight
        alpha = tuple(map(mpq, weights.values()))
        return Inequality("auditors", tuple(weights), mpq(beta), alpha, self.members)


STALLED_PIVOTS = 50  # after so many without progress, Bland's rule prevents cycling
NEW_COLUMNS = 40
POOL_PER_ROW = 12
BASES_KEPT = 400
GUIDING_BITS = 32  # the precision of p when it serves only to choose a starting basis


def _integers(matrix: fmpz_mat) -> list[int]:
    return list(map(int, matrix.entries()))


class _Basis(NamedTuple):
    columns: tuple[int, ...]
    inverse: fmpz_mat
    scale: int
    prices: fmpz_mat  # as a row


class Covering:
    """The linear program of one team, with its current basis and a pool of columns.

    A column is a schedule's bit mask, or minus a target's bit for that target's surplus variable.
    Invariant: `_inverse` / `_scale` is the inverse of the basis matrix, and `_scale` > 0.
    """

    def __init__(self, schedules: JointSchedules) -> None:
        self._schedules = schedules
        self._rows = schedules.targets
        self._optimal: dict[tuple[int, ...], _Basis] = {}  # by their columns, the latest last
        self._set_pool([])
        self._start_afresh()

    def least_time(self, p: Mapping[int, mpq], enough: mpq) -> mpq:
        """The optimum, or any attainable time that is at most `enough`."""
        unit = lcm(*(chance.denominator for chance in p.values()))
        needs = [int(p.get(target, 0) * unit) for target in self._rows]
        self._needs = fmpz_mat(len(needs), 1, needs)
        self._recall()
        self._regain_feasibility()
        stalled, last = 0, None
        while True:
            amounts = _integers(self._inverse * self._needs)
            total = sum(a for a, column in zip(amounts, self._basis, strict=True) if column > 0)
            time = mpq(total, self._scale * unit)
            stalled, last = stalled + 1 if time == last else 0, time
            entering = (
                None if time <= enough else self._entering(by_blands_rule=stalled > STALLED_PIVOTS)
            )
            if entering is None:
                if time > enough:
                    self._remember()
                return time
            change = self._in_basis(entering)
            rising = (row for row, step in enumerate(change) if step > 0)
            leaving = min(
                rising, key=lambda row: (mpq(amounts[row], change[row]), self._basis[row])
            )
            self._pivot(leaving, entering)

    def prices(self) -> dict[int, int]:
        """The dual solution, times a positive number."""
        return dict(zip(self._rows, _integers(self._prices()), strict=True))

    def basic_amounts(self) -> Iterator[tuple[int, dict[int, mpq]]]:
        """Each schedule of the basis, with its amount as a linear form in p."""
        for column, row in zip(self._basis, self._inverse.tolist(), strict=True):
            if column > 0:
                coefficients = (mpq(int(entry), self._scale) for entry in row)
                yield column, dict(zip(self._rows, coefficients, strict=True))

    def _remember(self) -> None:
        columns = tuple(self._basis)
        self._optimal.pop(columns, None)
        self._optimal[columns] = _Basis(
            columns, self._inverse, self._scale, self._prices().transpose()
        )
        if len(self._optimal) > BASES_KEPT:
            del self._optimal[next(iter(self._optimal))]

    def _recall(self) -> None:
        """Start from the best of the optimal bases found so far.

        Each is dual feasible, so its prices give a lower bound on the time. We take the highest
        bound, and among equal ones the basis with the fewest negative amounts.
        """
        known = list(self._optimal.values())
        bounds = [mpq(int((each.prices * self._needs)[0, 0]), each.scale) for each in known]
        highest, needs = max(bounds, default=None), _integers(self._needs)
        shift = max(max(needs).bit_length() - GUIDING_BITS, 0)
        truncated = fmpz_mat(len(needs), 1, [need >> shift for need in needs])

        def shortfall(basis: _Basis) -> int:
            noise = -basis.scale * len(needs) if shift else 0
            return sum(amount < noise for amount in _integers(basis.inverse * truncated))

        best = [each for each, bound in zip(known, bounds, strict=True) if bound == highest]
        if best:
            columns, self._inverse, self._scale, _ = min(reversed(best), key=shortfall)
            self._basis = list(columns)

    def _start_afresh(self) -> None:
        """Take the basis that audits each target alone, which is feasible for every p."""
        self._basis = [self._schedules.bit[target] for target in self._rows]
        self._inverse, self._scale = self._matrix(self._basis), 1

    def _matrix(self, columns: Sequence[int]) -> fmpz_mat:
        """One row for each of these columns."""
        bits = [self._schedules.bit[target] for target in self._rows]
        entries = [(1 if c > 0 else -1) if abs(c) & bit else 0 for c in columns for bit in bits]
        return fmpz_mat(len(columns), len(bits), entries)

    def _set_pool(self, generated: list[int]) -> None:
        bits = [self._schedules.bit[target] for target in self._rows]
        self._generated = generated
        self._pool = sorted({*(-bit for bit in bits), *bits, *generated})
        self._pool_matrix = self._matrix(self._pool)

    def _prices(self) -> fmpz_mat:
        costs = fmpz_mat(1, len(self._basis), [int(column > 0) for column in self._basis])
        return (costs * self._inverse).transpose()

    def _savings(self) -> list[int]:
        """Minus the reduced cost of each column of the pool, times `_scale`."""
        worth = _integers(self._pool_matrix * self._prices())
        return [w - self._scale if c > 0 else w for w, c in zip(worth, self._pool, strict=True)]

    def _entering(self, by_blands_rule: bool) -> int | None:
        savings = self._savings()
        if (best := max(savings)) > 0:
            first = next(place for place, saving in enumerate(savings) if saving > 0)
            return self._pool[first if by_blands_rule else savings.index(best)]
        heavy = self._schedules.heaviest(self.prices(), NEW_COLUMNS)
        useful = [each.schedule for each in heavy if each.weight > self._scale]
        if not useful:
            return None
        kept = self._generated
        if len(kept) > POOL_PER_ROW * len(self._rows) and not by_blands_rule:
            ranked = sorted(zip(savings, self._pool, strict=True), reverse=True)
            kept = [column for _, column in ranked[: len(kept) // 2] if column > 0]
        self._set_pool(kept + useful)
        return useful[0]

    def _regain_feasibility(self) -> None:
        """Make the basis feasible by dual simplex steps within the pool, or else start afresh."""
        size = len(self._rows)
        for _ in range(4 * size):
            amounts = _integers(self._inverse * self._needs)
            if min(amounts) >= 0:
                return
            row = amounts.index(min(amounts))
            effects = _integers(self._pool_matrix * self._inverse_row(row).transpose())
            helpful = [
                (mpq(max(-saving, 0), -effect), effect, column)
                for saving, effect, column in zip(self._savings(), effects, self._pool, strict=True)
                if effect < 0
            ]
            self._pivot(row, min(helpful)[-1])
        self._start_afresh()

    def _in_basis(self, column: int) -> list[int]:
        return _integers(self._inverse * self._matrix([column]).transpose())

    def _inverse_row(self, row: int) -> fmpz_mat:
        size = len(self._rows)
        return fmpz_mat(1, size, [self._inverse[row, place] for place in range(size)])

    def _pivot(self, row: int, column: int) -> None:
        """Exchange a column of the basis, by Bareiss's update, in which the division is exact."""
        change = self._in_basis(column)
        pivot = change[row]
        change[row] -= self._scale
        correction = fmpz_mat(len(change), 1, change) * self._inverse_row(row)
        divisor = self._scale if pivot > 0 else -self._scale
        self._inverse = (self._inverse * pivot - correction) / divisor
        self._basis[row], self._scale = column, abs(pivot)
