"""When the search stops halving a cell, and turns to exact algebra.

No answer rests on the numbers here: they choose between proofs that the checker accepts alike. The
*size* of a floor is the number of its different deltas, which is about its degree.
"""

from collections import Counter

from ...errors import CheckError
from .arithmetic import LowPrecisionError, height
from .cells import SearchCell
from .estimates import Estimates
from .float_floors import FloatFloor, FloatOption

# The work of a Sturm sequence grows with size**4. Past this size it would take minutes, and
# the search ends with no verdict instead.
LARGEST_FOR_ALGEBRA = 100

# Halving is given up once a cell is this many halvings narrower than the scale of x, or the option
# is unsettled on this many cells, or this many rounds have passed. These are rules of thumb. Each
# grows with the floor's size, because the cost of the exact algebra that comes next does.
HALVINGS, HALVINGS_PER_DELTA = 8, 2
CELLS, CELLS_PER_DELTA = 12, 2
ROUNDS_PER_DELTA = 40
# Each round halves a cell or separates two tiers, so a search should need about one round for each
# bit of the certificate and one for each option. One that takes far more has too little precision.
ROUNDS_PER_BIT = 4
# Two different fractions can agree to twice as many bits as they have. If a peak still looks
# degenerate with this many further bits, more precision is not tried.
SPARE_BITS = 128


class Effort:
    def __init__(self, estimates: Estimates) -> None:
        self._curve, self._options = estimates.curve, len(estimates.options)
        deltas = self._curve.envelope.deltas
        self._unit = min((delta for delta in deltas if delta), default=self._curve.last.at)
        self._rounds = 0
        self._cells_of: Counter[int | None] = Counter()

    def next_round(self, cells_of: Counter[int | None]) -> None:
        """`cells_of` tells on how many cells each option is still in contention."""
        self._rounds, self._cells_of = self._rounds + 1, cells_of
        if self._rounds > ROUNDS_PER_BIT * self._curve.arithmetic.certificate_bits + self._options:
            raise LowPrecisionError("splitting does not end")

    def _floor(self, cell: SearchCell) -> FloatFloor:
        floors = (self._curve.in_floats(end.floor) for end in (cell.left, cell.right))
        return max(floors, key=lambda floor: floor.size)

    def is_stuck(self, cell: SearchCell, who: FloatOption) -> bool:
        """Whether to give up halving this cell for this option."""
        floor, cells = self._floor(cell), self._cells_of[who.option.target]
        size = floor.size if who.delta_D else 1
        # Half of the precision is left for telling the ends of a cell apart.
        halvings = min(HALVINGS + HALVINGS_PER_DELTA * size, self._curve.arithmetic.precision // 2)
        narrow = cell.width * 2**halvings <= cell.left.at + self._unit
        spread_out = cells > CELLS + CELLS_PER_DELTA * size
        return bool(narrow or spread_out or self._rounds > ROUNDS_PER_DELTA * size)

    def allow_algebra(self, cell: SearchCell, who: FloatOption) -> None:
        """Raise if exact algebra on this cell would be too slow."""
        floor = self._floor(cell)
        if not who.delta_D or (not any(self._curve.model.cost) and floor.holds_constant(who)):
            return  # the floor drops out of the derivative
        if floor.size > LARGEST_FOR_ALGEBRA:
            limit = f"past the limit of {LARGEST_FOR_ALGEBRA}"
            cause = f"exact algebra on a floor with {floor.size} different deltas, {limit}"
            if self._curve.arithmetic.precision <= SPARE_BITS + 2 * height(self._curve.model):
                raise LowPrecisionError(f"a peak that looks degenerate needs {cause}")
            raise CheckError(f"no verdict: a degenerate peak needs {cause}")
