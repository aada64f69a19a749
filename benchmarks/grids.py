"""What a researcher would write: the lowest level on a grid of x, in floats. The cost is linear."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactaudit import Game

from .measuring import Measurement

Floats = NDArray[np.float64]


class Columns(NamedTuple):
    U: Floats
    delta: Floats
    B: Floats
    delta_D: Floats


def _columns(game: Game) -> Columns:
    rows = [
        (t.defender_audited, t.defender_unaudited, t.attacker_audited, t.attacker_unaudited)
        for t in game.targets
    ]
    defender_audited, B, attacker_audited, U = np.array(rows, dtype=float).T
    return Columns(U, U - attacker_audited, B, defender_audited - B)


def _best(game: Game, columns: Columns, x: Floats, levels: Floats) -> Measurement:
    U, delta, B, delta_D = columns
    p = (U - levels[:, None]) / (x[:, None] + delta)
    values = np.where(p >= -1e-12, B + delta_D * p, -np.inf).max(axis=1) - float(game.cost[0]) * x
    return {"x": float(x[values.argmax()]), "value": float(values.max())}


def by_sorting(game: Game) -> Measurement:
    """One resource, and 401 values of x: the level is the highest over prefixes by falling U."""
    columns, x = _columns(game), np.linspace(0, 1, 401)
    order = np.argsort(-columns.U)
    shares = 1 / (x[:, None] + columns.delta[order])
    levels = ((shares * columns.U[order]).cumsum(axis=1) - 1) / shares.cumsum(axis=1)
    return _best(game, columns, x, levels.max(axis=1))


def by_linear_programs(game: Game) -> Measurement:
    """Auditors with lists of targets, and 201 values of x: one program in HiGHS for each level.

    The variables are each auditor's time at each of her targets, and last the level.
    """
    from scipy import sparse
    from scipy.optimize import linprog

    columns, auditors, x = _columns(game), game.auditors or (), np.linspace(0, 1, 201)
    index = {name: place for place, name in enumerate(game.names)}
    pairs = [(a, index[name]) for a, each in enumerate(auditors) for name in each.targets or ()]
    who, where = np.array(pairs).T
    ones, edges, size = np.ones(len(pairs)), np.arange(len(pairs)), len(game.names)
    coverage = sparse.csr_array((ones, (where, edges)), shape=(size, len(pairs)))
    loads = sparse.csr_array((ones, (who, edges)), shape=(len(auditors), len(pairs)))
    limits = np.concatenate([-columns.U, [each.count for each in auditors], np.ones(size)])
    objective, bounds = np.append(0 * ones, 1), [(0, None)] * len(pairs) + [(None, None)]
    levels = []
    for fine in x:
        deterrence = sparse.diags_array(-(fine + columns.delta)) @ coverage
        rows = [[deterrence, -np.ones((size, 1))], [loads, None], [coverage, None]]
        levels.append(linprog(objective, sparse.block_array(rows), limits, bounds=bounds).fun)
    return _best(game, columns, x, np.array(levels))
