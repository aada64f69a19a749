"""When the search stops splitting cells, and what it turns to."""

from collections import Counter

from .arithmetic import PrecisionError
from .cells import Cell
from .estimates import Estimates
from .rough_floors import RoughFloor, RoughOption

# Sizes count the different deltas in a floor. Sturm's theorem costs about the fourth power.
ALGEBRA_IN_FORMAT_1 = 40**4  # for all options together
LARGEST_FOR_ALGEBRA = 100
TILT_HELPS = 1 / 64  # the unevenness below which a tilted floor needs far fewer cells


class TiltNeededError(Exception):
    """A proof in format 1 would be too long."""


class AlgebraTooLargeError(PrecisionError):
    """Only exact algebra can settle a cell at this precision, and its degree is too high."""


class Effort:
    def __init__(self, estimates: Estimates) -> None:
        self._curve, self._options = estimates.curve, len(estimates.options)
        deltas = self._curve.envelope.deltas
        self._unit = min((delta for delta in deltas if delta), default=self._curve.last.at)
        self._rounds = 0
        self._cells_of: Counter[int | None] = Counter()
        self._algebra_so_far = 0

    def next_round(self, cells_of: Counter[int | None]) -> None:
        """`cells_of` tells on how many cells each option is still in contention."""
        self._rounds, self._cells_of = self._rounds + 1, cells_of
        if self._rounds > 4 * self._curve.arithmetic.certificate_bits + self._options:
            raise PrecisionError("splitting does not end")

    def _floor(self, cell: Cell) -> RoughFloor:
        floors = (self._curve.rough(end.floor) for end in (cell.left, cell.right))
        return max(floors, key=lambda floor: floor.size)

    def is_stuck(self, cell: Cell, who: RoughOption) -> bool:
        """Whether halving has had its chance. It gets longer where algebra is dearer."""
        floor, cells = self._floor(cell), self._cells_of[who.option.target]
        size = floor.size if who.delta_D else 1
        if not self._curve.tilted and size > 1 and cells > 8:
            laborious = cells * len(self._cells_of) > 3000
            if laborious and floor.tilt.unevenness < TILT_HELPS:
                raise TiltNeededError
        halvings = min(8 + 2 * size, self._curve.arithmetic.precision // 2)
        narrow = cell.width * 2**halvings <= cell.left.at + self._unit
        return bool(narrow or self._rounds > 40 * size or cells > 12 + 2 * size)

    def allow_algebra(self, cell: Cell, who: RoughOption) -> None:
        size = self._floor(cell).size if who.delta_D else 1
        self._algebra_so_far += size**4
        if not self._curve.tilted and self._algebra_so_far > ALGEBRA_IN_FORMAT_1:
            raise TiltNeededError
        if size > LARGEST_FOR_ALGEBRA:
            cause = f"a floor with {size} different deltas, past the limit of {LARGEST_FOR_ALGEBRA}"
            raise AlgebraTooLargeError(f"a degenerate peak needs exact algebra on {cause}")
