"""When the search stops splitting cells, and what it turns to.

A floor that is nearly straight needs very many cells in format 1, or else exact algebra on all its
deltas. Where both are dear, the search starts again with tilted floors, for format 2.
"""

from collections import Counter

from ...errors import CheckError
from .arithmetic import TooRoughError, height
from .cells import RoughCell
from .estimates import Estimates
from .rough_floors import NEARLY_STRAIGHT, RoughFloor, RoughOption

# No answer rests on these numbers: they choose between ways that the checker accepts alike. The
# *size* of a floor is the number of its different deltas, and so about its degree.
#
# Format 1 may cost the checker a second or two more than format 2 would. That is a Sturm sequence
# for one floor of size 45, as its work grows with size**4; or the formula of a floor of size 100
# for each of 100 options, as that takes size**2; or a tenth as many if each must also be shown to
# tie at an irrational x; or some thousands of steps.
STURM_IN_FORMAT_1 = 4_000_000
FORMULAS_IN_FORMAT_1 = 1_000_000
TIES_IN_FORMAT_1 = 100_000
CELLS_IN_FORMAT_1 = 3000  # over all options, in one round
# 25 times the work of that Sturm sequence: past it, no verdict is better than a minute or more.
LARGEST_FOR_ALGEBRA = 100
# A tilt shrinks the enclosures by about the floor's unevenness, and the number of cells by the
# square root of that. So from here on it saves seven cells in eight.
TILT_HELPS = 1 / 64

# Halving closes in on a simple peak with a few cells at a time. An option that keeps more is flat.
FEW_CELLS = 8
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


class TiltNeededError(Exception):
    """A proof in format 1 would be too long."""


class Effort:
    def __init__(self, estimates: Estimates) -> None:
        self._curve, self._options = estimates.curve, len(estimates.options)
        deltas = self._curve.envelope.deltas
        self._unit = min((delta for delta in deltas if delta), default=self._curve.last.at)
        self._rounds = 0
        self._cells_of: Counter[int | None] = Counter()
        self._sturm_work: dict[tuple[RoughFloor, int | None], int] = {}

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
        if size > 1 and not self._curve.tilted and self._is_too_straight(floor, cells):
            return True
        # Half of the precision is left for telling the ends of a cell apart.
        halvings = min(HALVINGS + HALVINGS_PER_DELTA * size, self._curve.arithmetic.precision // 2)
        narrow = cell.width * 2**halvings <= cell.left.at + self._unit
        spread_out = cells > CELLS + CELLS_PER_DELTA * size
        return bool(narrow or spread_out or self._rounds > ROUNDS_PER_DELTA * size)

    def _is_too_straight(self, floor: RoughFloor, cells: int) -> bool:
        contending = len(self._cells_of)
        formulas = contending * floor.size**2
        if len(self._curve.model.cost) > 1:  # they may all tie at an irrational least cost
            dear = formulas > TIES_IN_FORMAT_1
        else:
            dear = formulas > FORMULAS_IN_FORMAT_1 and cells > FEW_CELLS
        if dear and floor.tilt.unevenness < NEARLY_STRAIGHT:
            raise TiltNeededError
        if cells <= FEW_CELLS or floor.tilt.unevenness >= TILT_HELPS:
            return False
        return floor.tilt.unevenness < NEARLY_STRAIGHT or cells * contending > CELLS_IN_FORMAT_1

    def allow_algebra(self, cell: RoughCell, who: RoughOption) -> None:
        floor = self._floor(cell)
        if not who.delta_D or (not any(self._curve.model.cost) and floor.holds_constant(who)):
            return  # the floor drops out of the derivative
        if not self._curve.tilted:
            self._sturm_work[floor, who.option.target] = floor.size**4
            if sum(self._sturm_work.values()) > STURM_IN_FORMAT_1:
                raise TiltNeededError
        if floor.size > LARGEST_FOR_ALGEBRA:
            limit = f"past the limit of {LARGEST_FOR_ALGEBRA}"
            cause = f"exact algebra on a floor with {floor.size} different deltas, {limit}"
            if self._curve.arithmetic.precision <= SPARE_BITS + 2 * height(self._curve.model):
                raise TooRoughError(f"a peak that looks degenerate needs {cause}")
            raise CheckError(f"no verdict: a degenerate peak needs {cause}")
