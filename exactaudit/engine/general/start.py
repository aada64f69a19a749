"""The rows that are tight in floats, from which the exact simplex method needs few pivots."""

from itertools import count

import numpy as np
from gmpy2 import mpq

from .bounds import estimate
from .floats import Decisions
from .leaves import paired, with_sites
from .programs import Preference, Program
from .solving import Bounder

THRIFT = 2.0**-20  # a small cost for each audit, as the exact method takes the least sum
NOISE = 2.0**-34


class StartingRows:
    """For the program of one response, in a game without auditors."""

    def __init__(self, bounder: Bounder, program: Program, case: Decisions) -> None:
        self._bounder, self._case, self._first_limit = bounder, case, program.first_limit_row
        self._numbers = dict(
            zip(program.preferences, count(2 * bounder.game.targets), strict=False)
        )
        self._last: set[int] = set()

    def at(self, x: mpq) -> set[int]:
        """Where the response seems impossible, they are those of the last x where it was not."""
        bounder, case = self._bounder, self._case
        game, n, cell = bounder.game, bounder.game.targets, bounder.cell(x, x)
        goal = bounder.goal(case)
        goal[:n] -= THRIFT
        probe = bounder.probe(case, cell.a, goal, True)
        if probe.value is None or not (found := estimate(cell, case, goal, (probe, probe), True)):
            return self._last
        y = with_sites(found, case, bounder.rows.count)[0]
        y[abs(y) < NOISE] = 0
        options, p = y[: game.options].nonzero()[0], np.array(probe.columns[:n])
        pairs = paired(game, options.tolist(), y[options].tolist())
        self._last = {
            *(self._numbers[Preference(*row)] for row, each in pairs.items() if each > NOISE),
            *(self._first_limit + y[bounder.rows.first_limit :].nonzero()[0]).tolist(),
            *(p < NOISE).nonzero()[0].tolist(),
            *(n + (p > 1 - NOISE).nonzero()[0]).tolist(),
        }
        return self._last
