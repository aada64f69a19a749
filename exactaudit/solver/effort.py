"""When the search stops splitting cells, and what it turns to.

A floor that is nearly straight needs very many cells in format 1, or else exact algebra on all its
deltas. Where both are dear, the search starts again with tilted floors, for format 2.
"""

from collections import Counter

from .arithmetic import TooRoughError
from .cells import RoughCell
from .estimates import Estimates
from .rough_floors import NEARLY_STRAIGHT, RoughFloor, RoughOption

# A size counts the different deltas in a floor. These budgets are a second or two of checking.
STURM_IN_FORMAT_1 = 4_000_000  # the sum of size**4
FORMULAS_IN_FORMAT_1 = 1_000_000  # the sum of size**2
TIES_IN_FORMAT_1 = 100_000  # likewise
CELLS_IN_FORMAT_1 = 3000  # over all options, in one round
LARGEST_FOR_ALGEBRA = 100
TILT_HELPS = 1 / 64  # the unevenness below which a tilted floor needs far fewer cells


class TiltNeededError(Exception):
    """A proof in format 1 would be too long."""


class AlgebraTooLargeError(TooRoughError):
    """Only exact algebra can settle a cell at this precision, and its degree is too high."""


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
        if self._rounds > 4 * self._curve.arithmetic.certificate_bits + self._options:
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
        halvings = min(8 + 2 * size, self._curve.arithmetic.precision // 2)
        narrow = cell.width * 2**halvings <= cell.left.at + self._unit
        return bool(narrow or self._rounds > 40 * size or cells > 12 + 2 * size)

    def _is_too_straight(self, floor: RoughFloor, cells: int) -> bool:
        contending = len(self._cells_of)
        formulas = contending * floor.size**2
        if len(self._curve.model.cost) > 1:  # they may all tie at an irrational least cost
            dear = formulas > TIES_IN_FORMAT_1
        else:
            dear = formulas > FORMULAS_IN_FORMAT_1 and cells > 8
        if dear and floor.tilt.unevenness < NEARLY_STRAIGHT:
            raise TiltNeededError
        if cells <= 8 or floor.tilt.unevenness >= TILT_HELPS:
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
            raise AlgebraTooLargeError(f"a degenerate peak needs {cause}")
