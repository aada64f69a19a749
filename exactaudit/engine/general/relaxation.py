"""The linear program of a case at one x, solved in floats by HiGHS, each from the last one's basis.

Each attacker has a variable for his *level*. The options that he takes give him at least the level
and those that he passes at most, so a decision only changes the bounds of some rows. A site's p is
a mixture of the corners of its two responses, which lets an undecided site count with the concave
envelope of her gain there. The auditors have a variable for each schedule.

What the search needs are the multipliers. Any would give a true bound, so HiGHS may be wrong.
"""

from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq
from highspy import Highs, HighsBasis, HighsModelStatus
from numpy.typing import ArrayLike

from .floats import (
    TAKEN,
    UNDECIDED,
    Decisions,
    Flags,
    FloatGame,
    Floats,
    Indices,
    Statuses,
    totals,
    unit_for,
)

OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,  # Devex, which needs no setting up for each start
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}
KEPT_OPTIONS = 20_000  # in all the solvers that are kept for their x
# By the status of an option: the range of its lead over the level, and that of its multiplier.
LEAST_LEAD, MOST_LEAD = np.array([[-np.inf, -np.inf, 0, 0], [np.inf, 0, np.inf, 0]])
LEAST_Y, MOST_Y = np.array([[0, -np.inf, 0, -np.inf], [0, 0, np.inf, np.inf]])
# By the status of a site's target: the most weight on each corner of cheating and of complying.
CORNER_WEIGHTS = np.array([[1.0, 1, 1, 1], [0, 0, 1, 1], [1, 1, 0, 0]])


class Rows:
    """The rows g >= 0 of (G5.1), by the order of their multipliers y.

    `options`: his utility from each. Its y is positive if he takes it and negative if he passes
    it, and one attacker's add up to 0, so that they can be paired off into preferences.
    `prices`: the slope of her ceiling at each site, which is no row but enters the sum as one.
    `staffing`: the weights alpha of an inequality of the auditors, if there are auditors.
    `limits`: the inequalities of the exact programs, to which more may be added.
    """

    def __init__(self, game: FloatGame) -> None:
        self.game, n, auditors = game, game.targets, game.programs.model.auditors
        self.prices = slice(game.options, game.options + len(game.sites))
        self.staffing = slice(self.prices.stop, self.prices.stop + n * bool(auditors))
        self.count = self.first_limit = self.staffing.stop
        self.site_targets = game.target[game.first_site_option :: 2]
        self.limit_units: list[mpq] = []
        self.limits: list[tuple[Indices, Floats, float]] = []  # the targets, alpha and beta
        self._rows, self._bins, self._entries = (np.zeros(0, dtype=t) for t in (int, int, float))
        options, constant = np.arange(game.options), np.full(game.options, 2 * n)
        self._goal_bins = np.concatenate([game.target, n + game.target, constant])
        self._gains = np.array([game.delta_D, game.revenue, game.B])
        self._add(np.tile(options, 3), self._goal_bins, np.r_[-game.delta, -game.fine, game.U])
        self._add(np.arange(self.prices.start, self.prices.stop), self.site_targets, 1)
        staffed = np.arange(self.staffing.stop - self.staffing.start)
        self._add(self.staffing.start + staffed, staffed, -1)
        schedules = [(k, each) for k, auditor in enumerate(auditors) for each in auditor.schedules]
        self.schedule_owner = np.array([k for k, _ in schedules], dtype=int)
        holdings = [(j, target) for j, (_, each) in enumerate(schedules) for target in each]
        self.holder, self.held = np.array(holdings, dtype=int).reshape(-1, 2).T
        self.copies = np.array([float(auditor.copies) for auditor in auditors])
        self.costs = np.r_[-game.audit_costs, np.zeros(n + 1)]
        self._sizes: dict[float, tuple[Floats, Floats]] = {}
        self.add_new_limits()

    def _add(self, rows: ArrayLike, bins: ArrayLike, entries: ArrayLike) -> None:
        rows, bins, entries = np.broadcast_arrays(rows, bins, entries)
        self._rows, self._bins = np.append(self._rows, rows), np.append(self._bins, bins)
        self._entries = np.append(self._entries, entries)

    def add_new_limits(self) -> None:
        for inequality in self.game.programs.inequalities[len(self.limits) :]:
            unit = unit_for([alpha for _, alpha in inequality.terms()], [inequality.beta])
            alpha = np.array([float(alpha / unit) for _, alpha in inequality.terms()])
            targets, beta = np.array(inequality.targets, dtype=int), float(inequality.beta / unit)
            self._add(self.count, np.append(targets, 2 * self.game.targets), np.r_[-alpha, beta])
            self.limits.append((targets, alpha, beta))
            self.limit_units.append(unit)
            self.count += 1
            self._sizes.clear()

    def sizes(self, x: float) -> tuple[Floats, Floats]:
        """The most that the terms of each row, and of her gain from each option, add up to."""
        if x not in self._sizes:
            game, n = self.game, self.game.targets
            factor = np.where((n <= self._bins) & (self._bins < 2 * n), x, 1)
            sizes = totals(self._rows, abs(self._entries) * factor, self.count)
            sizes[self.staffing] += self.copies.sum()
            self._sizes[x] = sizes, abs(game.B) + abs(game.delta_D) + abs(game.revenue) * x
        return self._sizes[x]

    def of_resources(self, y: Floats) -> float:
        """The multiplier of the resources, which are the first limit if the game has them."""
        return 0.0 if self.game.programs.model.resources is None else float(y[self.first_limit])

    def gains(self, options: Flags) -> Floats:
        """The terms of the sum of her gains from these options."""
        entries = (self._gains * options).ravel()
        return totals(self._goal_bins, entries, 2 * self.game.targets + 1)

    def terms(self, y: Floats) -> Floats:
        if len(y) < self.count:  # limits have been added since
            y = np.append(y, np.zeros(self.count - len(y)))
        terms = totals(self._bins, y[self._rows] * self._entries, 2 * self.game.targets + 1)
        if len(self.copies):
            weights = totals(self.holder, y[self.staffing][self.held], len(self.schedule_owner))
            heaviest = np.zeros(len(self.copies))
            np.maximum.at(heaviest, self.schedule_owner, weights)
            terms[-1] += heaviest @ self.copies
        return terms


class Probe(NamedTuple):
    """What HiGHS found at one x."""

    y: Floats
    ray: Floats | None  # multipliers that may show the case impossible
    value: float | None  # of the goal, if the case is possible
    columns: list[float]  # p, the levels, the weights of the sites' corners, and the schedules


class Relaxation:
    """The programs of all cases at one x."""

    def __init__(self, rows: Rows, x: float, basis: HighsBasis | None) -> None:
        self.rows, self.game, self.x = rows, rows.game, x
        game = self.game
        self.highs: Any = Highs()  # type: ignore[no-untyped-call]  # its stubs lack much
        for name, value in OPTIONS.items():
            self.highs.setOptionValue(name, value)
        n, attackers, sites = game.targets, len(game.attackers), len(game.sites)
        self.corners = n + attackers + np.arange(4 * sites, dtype=np.int32)
        count = n + attackers + 4 * sites + len(rows.schedule_owner)
        lower, upper = np.zeros(count), np.full(count, np.inf)
        lower[n : n + attackers], upper[:n] = -np.inf, 1
        self.highs.addVars(count, lower, upper)
        self._status = np.full(game.options, UNDECIDED, dtype=np.int8)
        self._costs, self._limits, self._priced = np.zeros(count), 0, False
        self._add_options()
        if sites:
            self._add_sites()
        self._add_auditors(n + attackers + 4 * sites)
        self._first_limit = self.highs.getNumRow()
        self._add_new_limits()
        if basis is not None and basis.valid:
            self.highs.setBasis(basis)

    def _add(self, lower: Floats, upper: Floats, *entries: tuple[ArrayLike, ...]) -> None:
        """Each of the `entries` has rows, counted from the first new one, columns and values."""
        parts = [np.broadcast_arrays(*each) for each in entries]
        row, column, value = (np.concatenate(each) for each in zip(*parts, strict=True))
        order = np.argsort(row, kind="stable")
        starts = np.searchsorted(row[order], np.arange(len(lower))).astype(np.int32)
        columns, values = column[order].astype(np.int32), value[order].clip(-1e14, 1e14)
        self.highs.addRows(len(lower), lower, upper, len(order), starts, columns, values)

    def _add_options(self) -> None:
        game, own = self.game, np.arange(self.game.first_site_option)
        free, loss = np.full(len(own), np.inf), game.delta[own] + game.fine[own] * self.x
        levels = game.targets + game.owner[own]
        self._add(-free, free, (own, game.target[own], -loss), (own, levels, -1.0))

    def _add_sites(self) -> None:
        game, own = self.game, slice(self.game.first_site_option, None, 2)
        U, loss = game.U[own], game.delta[own] + game.fine[own] * self.x
        # This p leaves him indifferent. Above 1 it cannot be had, and is cut off at 2.
        enough = np.where(U > 0, U / np.maximum(loss, U / 2 + 1e-300), 0)
        most = np.where(U < loss, enough, 1)
        p = np.array([0 * U, most, enough, np.maximum(enough, 1)]).T
        gains = game.B[own, None] + p * (game.delta_D[own] + game.revenue[own] * self.x)[:, None]
        self._corner_gains = (gains * CORNER_WEIGHTS[TAKEN]).ravel()
        self._possible = np.array([U >= 0, U >= 0, U == U, U == U]).T
        sites, site = np.arange(len(U)), np.arange(4 * len(U)) // 4
        zero = np.zeros(len(U))
        self._add(
            zero, zero, (sites, self.rows.site_targets, 1.0), (site, self.corners, -p.ravel())
        )
        self._add(zero + 1, zero + 1, (site, self.corners, 1.0))
        self._bound_corners(self._status)

    def _add_auditors(self, first: int) -> None:
        rows, targets = self.rows, np.arange(self.game.targets)
        if len(rows.copies):
            zero, columns = np.zeros(len(targets)), first + np.arange(len(rows.schedule_owner))
            self._add(
                zero, zero + np.inf, (targets, targets, -1.0), (rows.held, first + rows.holder, 1.0)
            )
            self._add(-rows.copies, rows.copies + np.inf, (rows.schedule_owner, columns, -1.0))

    def _add_new_limits(self) -> None:
        for targets, alpha, beta in self.rows.limits[self._limits :]:
            self._add(np.array([-beta]), np.array([np.inf]), (0, targets, -alpha))
        self._limits = len(self.rows.limits)

    def _bound_corners(self, status: Statuses) -> None:
        allowed = CORNER_WEIGHTS[status[self.game.first_site_option :: 2]] * self._possible
        upper = np.where(allowed.ravel(), np.inf, 0)
        self.highs.changeColsBounds(len(upper), self.corners, np.zeros(len(upper)), upper)

    def solved(
        self, case: Decisions, goal: Floats, sites: bool, lowest: int | None = None
    ) -> Probe:
        """The goal may count the `sites` too, or be the `lowest` level of one attacker."""
        game, highs, n, status = self.game, self.highs, self.game.targets, case.status
        self._add_new_limits()
        changed = (status != self._status)[: game.first_site_option].nonzero()[0]
        now, U = status[changed], game.U[changed]
        highs.changeRowsBounds(len(changed), changed, LEAST_LEAD[now] - U, MOST_LEAD[now] - U)
        self._status, self._priced, costs = status, sites, np.zeros(len(self._costs))
        costs[:n] = -goal[:n] - goal[n : 2 * n] * self.x
        if game.sites:
            self._bound_corners(status)
            costs[self.corners] = -self._corner_gains * sites
        if lowest is not None:
            costs[n + lowest] = 1
        changed = (costs != self._costs).nonzero()[0]
        highs.changeColsCost(len(changed), changed, costs[changed])
        self._costs = costs
        highs.run()
        outcome, solution = highs.getModelStatus(), highs.getSolution()
        y = self._multipliers(solution.row_dual, status)
        if outcome == HighsModelStatus.kOptimal:
            return Probe(y, None, goal[-1] - highs.getObjectiveValue(), solution.col_value)
        if outcome == HighsModelStatus.kInfeasible:
            _, has_ray, ray = highs.getDualRay()
            return Probe(y, self._multipliers(ray, status) if has_ray else None, None, [])
        highs.clearSolver()
        return Probe(y, None, None, [])

    def _multipliers(self, duals: ArrayLike, status: Statuses) -> Floats:
        """With the signs that the rules ask for. All are 0 if HiGHS has none, or absurd ones."""
        rows, first, found = self.rows, self.game.first_site_option, np.array(duals)
        y = np.zeros(rows.count)
        if len(found) != self._first_limit + self._limits or not abs(found).max(initial=0) < 1e60:
            return y
        own, sites = status[:first], len(self.game.sites)
        found[abs(found) < 1e-13] = 0
        y[:first] = np.minimum(np.maximum(found[:first], LEAST_Y[own]), MOST_Y[own])
        y[rows.first_limit :] = np.maximum(found[self._first_limit :], 0)
        if sites and self._priced:
            y[rows.prices] = found[first : first + sites]
        if len(rows.copies):
            y[rows.staffing] = np.maximum(found[first + 2 * sites :][: self.game.targets], 0)
        return y


class Relaxations:
    """One for each of the x that were last used."""

    def __init__(self, rows: Rows) -> None:
        self._rows, self._kept = rows, dict[float, Relaxation]()
        self._most = 2 + KEPT_OPTIONS // (rows.count + rows.game.targets + 300)

    def at(self, x: float) -> Relaxation:
        found = self._kept.pop(x, None)
        if found is None:
            last = next(reversed(self._kept.values()), None)
            found = Relaxation(self._rows, x, last.highs.getBasis() if last else None)
            if len(self._kept) >= self._most:
                del self._kept[next(iter(self._kept))]
        self._kept[x] = found
        return found
