"""When the search stops splitting cells, and turns to exact algebra."""

from collections import Counter

from ...errors import CheckError
from .arithmetic import TooRoughError, height
from .cells import RoughCell
from .estimates import Estimates
from .rough_floors import RoughFloor, RoughOption

# No answer rests on these numbers: they choose between ways that the checker accepts alike. The
# *size* of a floor is the number of its different deltas, and so about its degree.
#
# The work of a Sturm sequence grows with size**4. Past this size it would take minutes, and
# the search ends with no verdict instead.
LARGEST_FOR_ALGEBRA = 100

# When halving has had its chance: a cell is this many halvings narrower than the scale of x, or
# the option is in contention on this many cells, or this many rounds have passed. They are rules
# of thumb. Each grows with the size, because the algebra that comes next does.
HALVINGS, HALVINGS_PER_DELTA = 8, 2
CELLS, CELLS_PER_DELTA = 12, 2
ROUNDS_PER_DELTA = 40
# A round halves each cell or parts two tiers, so a sound search needs about one for each bit of
# the certificate and one for each option. This leaves room to spare.
ROUNDS_PER_BIT = 4
# Two numbers of the game can agree in twice their bits. What still looks degenerate with this
# many more is taken to be so.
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
            raise TooRoughError("splitting does not end")

    def _floor(self, cell: RoughCell) -> RoughFloor:
        floors = (self._curve.rough(end.floor) for end in (cell.left, cell.right))
        return max(floors, key=lambda floor: floor.size)

    def is_stuck(self, cell: RoughCell, who: RoughOption) -> bool:
        """Whether halving has had its chance. It gets longer where algebra is dearer."""
        floor, cells = self._floor(cell), self._cells_of[who.option.target]
        size = floor.size if who.delta_D else 1
        # Half of the precision is left for telling the ends of a cell apart.
        halvings = min(HALVINGS + HALVINGS_PER_DELTA * size, self._curve.arithmetic.precision // 2)
        narrow = cell.width * 2**halvings <= cell.left.at + self._unit
        spread_out = cells > CELLS + CELLS_PER_DELTA * size
        return bool(narrow or spread_out or self._rounds > ROUNDS_PER_DELTA * size)

    def allow_algebra(self, cell: RoughCell, who: RoughOption) -> None:
        floor = self._floor(cell)
        if not who.delta_D or (not any(self._curve.model.cost) and floor.holds_constant(who)):
            return  # the floor drops out of the derivative
        if floor.size > LARGEST_FOR_ALGEBRA:
            limit = f"past the limit of {LARGEST_FOR_ALGEBRA}"
            cause = f"exact algebra on a floor with {floor.size} different deltas, {limit}"
            if self._curve.arithmetic.precision <= SPARE_BITS + 2 * height(self._curve.model):
                raise TooRoughError(f"a peak that looks degenerate needs {cause}")
            raise CheckError(f"no verdict: a degenerate peak needs {cause}")
