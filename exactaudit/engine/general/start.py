"""The rows that are tight in floats, from which the exact simplex method needs few pivots."""

import numpy as np
from gmpy2 import mpq

from .bounds import estimate
from .floats import Decisions
from .leaves import paired, with_sites
from .programs import Preference, Program
from .solving import Bounder

THRIFT = 2.0**-20  # a small cost for each audit, as the exact method takes the least sum
NOISE = 2.0**-34


def starting_rows(bounder: Bounder, program: Program, case: Decisions, x: mpq) -> set[int]:
    game, n, cell, goal = bounder.game, bounder.game.targets, bounder.cell(x, x), bounder.goal(case)
    goal[:n] -= THRIFT
    probe = bounder.probe(case, cell.a, goal, True)
    found = estimate(cell, case, goal, (probe, probe), True)
    if probe.value is None or found is None or game.programs.model.auditors:
        return set()
    y = with_sites(found, case, bounder.rows.count)[0]
    y[abs(y) < NOISE] = 0
    numbers = {preference: 2 * n + i for i, preference in enumerate(program.preferences)}
    options = y[: game.options].nonzero()[0]
    pairs = paired(game, options.tolist(), y[options].tolist())
    rows = {numbers[Preference(*row)] for row, each in pairs.items() if each > NOISE}
    rows.update((program.first_limit_row + y[bounder.rows.first_limit :].nonzero()[0]).tolist())
    p = np.array(probe.columns[:n])
    return rows.union(
        (p < NOISE).nonzero()[0].tolist(), (n + (p > 1 - NOISE).nonzero()[0]).tolist()
    )
