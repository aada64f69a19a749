"""The most that the defender can gain at each target from an attacker with one attack.

One program finds the lowest level to which she can hold him. Its multipliers show that whichever
target t he takes gives him at least that level. That bounds p_t, and so her gain. The same
multipliers serve all his targets, each with a factor of its own.

Most targets lose by so much that a shorter proof will do. So there are *grades* of proof: no row
at all, the one row of the option that is best for him if she audits it for certain, some rows of
the lowest level, and all of them.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .bounds import Sum
from .cell import TINY, Cell
from .floats import Floats

FEW_OPTIONS = 12  # the proofs of so few are short enough without the grades in between
SHARES_OF_ROWS = 0.3, 0.5
ROWS_AT_ONCE = 256  # of a table of options by targets


class Grade(NamedTuple):
    """For each of his options, a bound on her gain and its proof.

    The proof at each end is the `factors` there, times the option's own row plus the `levels`.
    """

    bounds: Floats  # -inf for an option that he never takes on the cell
    levels: tuple[Floats, Floats]  # multipliers, of which his own add up to -1
    factors: Floats
    bends: Floats
    leads: Floats  # the most by which each option lies above the level, at p = 0


def strongest_option(cell: Cell, k: int, x: float) -> Floats:
    """The multipliers of the level that he gets even if every target is audited for certain."""
    game, part, y = cell.game, cell.game.part(k), np.zeros(cell.rows.count)
    y[part.start + (game.U[part] - game.delta[part] - game.fine[part] * x).argmax()] = -1
    return y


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
    factors = np.maximum(worth, 0) * (leads < loss) / np.maximum(np.maximum(loss, -leads), 1e-60)
    at_ends = factors * leads + np.maximum(worth - factors * loss, 0)
    resources = np.array([rows.of_resources(first), rows.of_resources(last)])
    if cell.is_point:
        middle, bends, lead = at_ends[0], factors[0] * resources[0], leads[0]
    else:
        most, bends = _in_the_middle(cell, factors.T / 2, crossed, resources)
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


def _in_the_middle(
    cell: Cell, factors: Floats, crossed: Floats, resources: Floats
) -> tuple[Floats, Floats]:
    parts = [
        cell.most_in_the_middle(
            some[:, :1] * crossed[0] + some[:, 1:] * crossed[1], some @ resources
        )
        for some in np.split(factors, range(ROWS_AT_ONCE, len(factors), ROWS_AT_ONCE))
    ]
    most, bends = map(np.concatenate, zip(*parts, strict=True))
    return most, bends


def _thinned(cell: Cell, k: int, full: Grade) -> Iterator[Grade]:
    """With only the rows of the targets that need the most audits."""
    part = cell.game.part(k)
    needs = -(full.levels[0][part] + full.levels[1][part]) * full.leads
    order, audited = part.start + np.argsort(-needs), int((needs > 0).sum())
    for share in SHARES_OF_ROWS:
        first, last = (y.copy() for y in full.levels)
        dropped = order[int(share * audited) :]
        first[dropped] = last[dropped] = 0
        if min(totals := (-first[part].sum(), -last[part].sum())) > 1e-6:
            yield with_level(cell, k, first / totals[0], last / totals[1])


class Gains(NamedTuple):
    """The grades from the shortest proof to the longest, and the best bound for each option."""

    grades: list[Grade]
    bounds: Floats


def gains_from(cell: Cell, k: int, lowest: list[Floats | None]) -> Gains:
    """`lowest` has the multipliers of his lowest level at both ends, where they were found."""
    grades, has_many = [without_rows(cell, k)], len(cell.game.spans[k]) > FEW_OPTIONS
    if has_many:
        first, last = (strongest_option(cell, k, x) for x in (cell.a, cell.b))
        grades.append(with_level(cell, k, first, last))
    if lowest[0] is not None and lowest[1] is not None:
        full = with_level(cell, k, lowest[0], lowest[1])
        grades += [*(_thinned(cell, k, full) if has_many else ()), full]
    every = np.array([grade.bounds for grade in grades])
    best = every.sum(axis=1).argmin(axis=0)
    return Gains(grades, every[best, :, np.arange(len(best))].T)
