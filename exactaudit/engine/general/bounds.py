"""Bounds that hold on a whole cell of x, from multipliers at its two ends.

Each multiplier runs straight from one of its values to the other. The sum of the goal and the rows
is then quadratic in x, so it has three Bernstein coefficients: at the left end, in the middle and
at the right end. A *bound* is such a triple. This is (G5.3) of docs/methods/certificates-general.md
in floats, with a margin for their rounding, so that the checker finds no higher bound.
"""

from typing import NamedTuple

import numpy as np

from .cell import TINY, Cell
from .floats import Decisions, Floats
from .relaxation import Probe

PADDING = 2.0**-36  # a ceiling lies so far above the gain, as a share of the terms in its proof


class Sum(NamedTuple):
    """A goal plus the rows times y, which is constant + sum((base + slope * x) * p)."""

    y: Floats
    terms: Floats  # the bases, the slopes and the constant


class SiteGains(NamedTuple):
    """For each option of a site, a bound on her gain less the price of the site's p."""

    bounds: Floats  # -inf for a response that is never best on the cell
    y: Floats  # at both ends, the multiplier of his utility from the target that shows it
    padding: Floats  # for each site
    ceilings: Floats  # for each site, with three paddings, which leave room for rounding


class Estimate(NamedTuple):
    """Multipliers at both ends of a cell, and the bound that they give.

    The bound counts the sites. It leaves out the other undecided attackers and the cost of the
    punishment. If the case `is_impossible`, it is negative, and is that of the rows alone. With a
    `scale`, its middle coefficient is divided by that of the scale.
    """

    first: Floats
    last: Floats
    bend: float  # the middle Bernstein coefficient of the resources' multiplier
    bound: Floats
    sites: SiteGains | None
    is_impossible: bool = False
    scale: int = 1  # the leaf's scale at the right end, where that at the left is 1


def estimate(
    cell: Cell, case: Decisions, goal: Floats | None, probes: tuple[Probe, Probe], sites: bool
) -> Estimate | None:
    """The goal may count the `sites` too. With none it is only asked if the case is impossible."""
    rays: dict[int, Sum] = {}  # by the end at which each adds up to -1
    for end, probe in enumerate(probes):
        if probe.ray is not None:
            ray = _sum_of_ray(cell, case, probe.ray)
            found = bounded(cell, case, ray, ray, False)
            if found.bound.max() < 0:
                return found._replace(is_impossible=True)
            if (value := found.bound[2 * end]) < -TINY and np.isfinite(value):
                rays[end] = Sum(ray.y / -value, ray.terms / -value)
    if len(rays) == 2 and (found := bounded(cell, case, rays[0], rays[1], False)).bound.max() < 0:
        return found._replace(is_impossible=True)
    if goal is None:
        return None
    sums = [Sum(each.y, goal + cell.rows.terms(each.y)) for each in probes[: 2 - cell.is_point]]
    found = bounded(cell, case, sums[0], sums[-1], sites)
    if not rays or cell.is_point or not np.isfinite(found.bound[0]):
        return found
    # Where the case is impossible any bound can be had. One as low as at the other end is enough.
    values = found.bound[::2].tolist()
    aim = min([value for end, value in enumerate(values) if end not in rays] or values)
    for end, ray in rays.items():
        if 0 < (more := values[end] - aim) * abs(ray.y).max() < 1e60:
            sums[end] = Sum(sums[end].y + more * ray.y, sums[end].terms + more * ray.terms)
    return bounded(cell, case, sums[0], sums[1], sites)


def _sum_of_ray(cell: Cell, case: Decisions, ray: Floats) -> Sum:
    if cell.game.sites:  # the rule for an impossible case has no ceilings
        ray[cell.rows.prices][case.undecided[cell.game.is_site]] = 0
    return Sum(ray, cell.rows.terms(ray))


def bound_of_rows(cell: Cell, left: Sum, right: Sum, scale: int = 1) -> tuple[Floats, float]:
    """The bound of the sums, and the `bend` that it needs."""
    n, rows = cell.game.targets, cell.rows
    slopes, other_slopes = left.terms[n:-1], right.terms[n:-1]
    first = left.terms[:n] + slopes * cell.a
    at_left = left.terms[-1] + np.maximum(first, 0).sum()
    error = cell.error(left.y)
    if cell.is_point:
        return np.full(3, at_left + error), rows.of_resources(left.y)
    error += cell.error(right.y)
    last = right.terms[:n] + other_slopes * cell.b
    share, other_share = 1 / (1 + scale), scale / (1 + scale)
    middle = share * (left.terms[:n] + slopes * cell.b)
    middle += other_share * (right.terms[:n] + other_slopes * cell.a)
    straight = share * rows.of_resources(left.y) + other_share * rows.of_resources(right.y)
    most, bent = cell.most_in_the_middle(middle, straight)
    in_the_middle = share * left.terms[-1] + other_share * right.terms[-1] + most
    at_right = right.terms[-1] + np.maximum(last, 0).sum()
    return np.array([at_left, in_the_middle, at_right]) + error, float(bent)


def bounded(cell: Cell, case: Decisions, left: Sum, right: Sum, sites: bool) -> Estimate:
    right = left if cell.is_point else right
    bound, bend = bound_of_rows(cell, left, right)
    bound += (
        cell.goal_error + cell.imbalance(left.y) + (0 if cell.is_point else cell.imbalance(right.y))
    )
    if not cell.game.sites or not (sites or (case.status[cell.game.first_site_option :: 2]).any()):
        return Estimate(left.y, right.y, bend, bound, None)
    gains = _site_gains(cell, left.y, right.y, sites)
    bound += gains.bounds[:, case.made()[cell.game.first_site_option :]].sum(axis=1)
    if sites:
        bound += gains.ceilings[:, case.undecided[cell.game.is_site]].sum(axis=1)
    return Estimate(left.y, right.y, bend, bound, gains)


def with_scale(cell: Cell, goal: Floats, found: Estimate, scale: int) -> tuple[Estimate, Floats]:
    """(G8.7) A bound for a wide cell in a game without sites, and the cost that goes with it.

    The multiplier of a preference falls like 1 / (x + delta), which a line follows badly. Times
    x + delta, it is nearly straight.
    """
    left, right = (Sum(y, goal + cell.rows.terms(y)) for y in (found.first, found.last))
    bound, bend = bound_of_rows(cell, left, right, scale)
    bound += cell.goal_error + cell.imbalance(found.first) + cell.imbalance(found.last)
    cost = cell.cost.copy()
    cost[1] = -middle_of_product(1, scale, -cost) * 2 / (1 + scale)
    return found._replace(bend=bend, bound=bound, scale=scale), cost


def middle_of_product(first: Floats | float, last: Floats | float, quadratic: Floats) -> Floats:
    """A line times a quadratic is a cubic. The quadratic with its ends and this middle is above."""
    rise, (left, middle, right) = (last - first) / 2, quadratic
    found: Floats = np.maximum(first * middle + rise * left, last * middle - rise * right)
    return found


def _site_gains(cell: Cell, first: Floats, last: Floats, with_gains: bool) -> SiteGains:
    """He cheats only while U - p * loss >= 0, and complies only while it is at most 0.

    Each response gets the multiplier of that row which cancels what is left of p in the goal.
    """
    game, rows = cell.game, cell.rows
    own, x = slice(game.first_site_option, None, 2), np.array([[cell.a], [cell.b]])
    U, loss = game.U[own], game.delta[own] + game.fine[own] * x
    prices = np.array([first[rows.prices], last[rows.prices]])
    worth = (game.delta_D[own] + game.revenue[own] * x) * with_gains - prices
    cheats = np.maximum(worth, 0) * (U < loss) / np.maximum(loss, 1e-60)
    complies = -np.maximum(prices, 0) * (U > 0) / np.maximum(loss, U / 2 + 1e-60)
    y, factors = np.array([cheats, complies]), np.array([worth, -prices])
    constants = y * U
    constants[0] += game.B[own] * with_gains
    ends = constants + np.maximum(factors - y * loss, 0)
    middle = (constants.sum(axis=1) + np.maximum((factors - y * loss[::-1]).sum(axis=1), 0)) / 2
    size = abs(U) + loss[1]
    terms = abs(y).sum(axis=(0, 1)) * size + abs(prices).sum(axis=0) + cell.gain_sizes[own] + TINY
    bounds = np.array([ends[:, 0], middle, ends[:, 1]]) + 2.0**-46 * terms
    bounds[:, 0, U < -TINY] = bounds[:, 1, U - loss[1] > 2.0**-46 * size + TINY] = -np.inf
    padding = PADDING * terms
    by_option = bounds.transpose(0, 2, 1).reshape(3, -1), y.transpose(1, 2, 0).reshape(2, -1)
    return SiteGains(*by_option, padding, bounds.max(axis=1) + 3 * padding)
