"""The most that the defender can gain at each target from an attacker with one attack.

One program finds the lowest level to which she can hold him. Its multipliers show that whichever
target t he takes gives him at least that level. That bounds p_t, and so her gain. The same
multipliers serve all his targets, each with a factor of its own.

In a game with many options, the certificate proves the level once, by the rule `level`, and each
target needs one row. With few, each leaf repeats those multipliers, and keeps to format 3.
A target that loses by far needs no row at all. These are the *grades* of proof.
"""

from typing import NamedTuple

import numpy as np

from .bounds import PADDING, Sum, bound_of_rows, middle_of_product
from .cell import TINY, Cell
from .floats import Floats

FEW_OPTIONS = 20  # of all attackers together, but for the sites


class Level(NamedTuple):
    """A quadratic in x below what he gets from his response, and its proof."""

    bound: Floats
    padding: float  # the proof holds with four of these to spare
    y: tuple[Floats, Floats]  # at both ends; his own add up to -1
    bend: float


class Grade(NamedTuple):
    """For each of his options, a bound on her gain and its proof.

    The proof at each end is the `factors` there, times the option's own row plus the `levels`. If a
    `level` has been proved, it is those factors times the option's lead over it.
    """

    bounds: Floats  # -inf for an option that he never takes on the cell
    levels: tuple[Floats, Floats]  # multipliers, of which his own add up to -1
    factors: Floats
    bends: Floats
    leads: Floats  # the most by which each option lies above the level, at p = 0
    level: Level | None = None


def without_rows(cell: Cell, k: int) -> Grade:
    game, part, none = cell.game, cell.game.part(k), np.zeros(cell.rows.count)
    x = np.array([[cell.a], [(cell.a + cell.b) / 2], [cell.b]])
    bounds = game.B[part] + np.maximum(game.delta_D[part] + game.revenue[part] * x, 0)
    bounds += game.rounding * cell.gain_sizes[part] + TINY
    return Grade(bounds, (none, none), 0 * bounds[:2], 0 * bounds[0], 0 * bounds[0])


def with_level(cell: Cell, k: int, first: Floats, last: Floats) -> Grade:
    game, rows, part, n = cell.game, cell.rows, cell.game.part(k), cell.game.targets
    ends, x = [Sum(y, rows.terms(y)) for y in (first, last)], np.array([[cell.a], [cell.b]])
    terms = np.array([end.terms for end in ends])
    own, crossed = (terms[:, :n] + terms[:, n:-1] * at for at in (x, x[::-1]))
    error = sum(cell.error(y) for y in (first, last)) + game.rounding * cell.attacker_sizes[k]
    room = game.U[part] + (terms[:, -1:] + 4 * error + TINY)
    leads = room + np.maximum(own, 0).sum(axis=1, keepdims=True)  # over the level, at p = 0
    loss = game.delta[part] + game.fine[part] * x
    worth = game.delta_D[part] + game.revenue[part] * x
    factors = _factors(worth, loss, leads)
    at_ends = factors * leads + np.maximum(worth - factors * loss, 0)
    resources = np.array([rows.of_resources(first), rows.of_resources(last)])
    if cell.is_point:
        middle, bends, lead = at_ends[0], factors[0] * resources[0], leads[0]
    else:
        most, bends = cell.most_in_the_middle(factors.T @ crossed / 2, factors.T @ resources / 2)
        left_over = np.maximum((worth - factors * loss[::-1]).sum(axis=0), 0)
        middle = ((factors * room).sum(axis=0) + left_over) / 2 + most
        between = room.sum(axis=0) + np.maximum(crossed.sum(axis=0), 0).sum()
        lead = np.maximum(leads.max(axis=0), between / 2)
    bounds = np.array([at_ends[0], middle, at_ends[1]])
    bounds += game.B[part] + game.rounding * cell.gain_sizes[part] + TINY
    # An option below the level is shown so by the level's multipliers as they are.
    never = lead < 0
    bounds[:, never], factors[:, never], bends[never] = -np.inf, 1, resources.sum() / 2
    return Grade(bounds, (first, last), factors, bends, lead)


def above_level(cell: Cell, k: int, level: Level) -> Grade:
    game, part, x = cell.game, cell.game.part(k), np.array([[cell.a], [cell.b]])
    leads = game.U[part] - level.bound[:, None] + game.rounding * cell.attacker_sizes[k] + TINY
    loss = game.delta[part] + game.fine[part] * x
    worth = game.delta_D[part] + game.revenue[part] * x
    factors = _factors(worth, loss, leads[::2])
    (first, last), lead = factors, leads.max(axis=0)
    middle = middle_of_product(first, last, leads)
    middle += np.maximum((worth - factors * loss[::-1]).sum(axis=0), 0) / 2
    at_ends = factors * leads[::2] + np.maximum(worth - factors * loss, 0)
    bounds = np.array([at_ends[0], middle, at_ends[1]])
    bounds += game.B[part] + game.rounding * cell.gain_sizes[part] + TINY
    bounds += game.rounding * factors.max(axis=0) * (abs(leads).max(axis=0) + loss[1])
    bounds[:, lead < 0], factors[:, lead < 0] = -np.inf, 1
    none = np.zeros(cell.rows.count)
    return Grade(bounds, (none, none), factors, 0 * lead, lead, level)


def _factors(worth: Floats, loss: Floats, leads: Floats) -> Floats:
    """Those that cancel p in her gain, where the level keeps it below 1."""
    factors: Floats = np.maximum(worth, 0) / np.maximum(np.maximum(loss, -leads), 1e-60)
    return factors * (leads < loss)


def _proved_level(cell: Cell, k: int, first: Floats, last: Floats) -> Level:
    left, right = (Sum(y, cell.rows.terms(y)) for y in (first, last))
    most, bend = bound_of_rows(cell, left, right)
    padding = PADDING * (cell.attacker_sizes[k] + abs(most).max()) + TINY
    return Level(-most - 4 * padding, float(padding), (first, last), bend)


class Gains(NamedTuple):
    """The grades from the shortest proof to the longest, and the best bound for each option."""

    grades: list[Grade]
    bounds: Floats


def gains_from(cell: Cell, k: int, lowest: list[Floats | None]) -> Gains:
    """`lowest` has the multipliers of his lowest level at both ends, where they were found."""
    grades, (first, last) = [without_rows(cell, k)], lowest
    if first is not None and last is not None:
        if cell.game.first_site_option > FEW_OPTIONS:
            grades.append(above_level(cell, k, _proved_level(cell, k, first, last)))
        else:
            grades.append(with_level(cell, k, first, last))
    every = np.array([grade.bounds for grade in grades])
    best = every.sum(axis=1).argmin(axis=0)
    return Gains(grades, every[best, :, np.arange(len(best))].T)
