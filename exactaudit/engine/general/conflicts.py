"""Decisions that are known to be impossible together, which spare a program wherever they recur.

A proof that a case is impossible mostly uses the rows of a few decisions only. It then serves
every case on the same cell that has those.
"""

import numpy as np

from .bounds import Estimate
from .cell import Cell
from .floats import PASSED, TAKEN, Decisions, Flags


def _bits(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class Conflicts:
    """Sets of options are held as the bits of integers."""

    def __init__(self) -> None:
        # By the cell and the last option that must be taken: all that must be taken and passed.
        self._known: dict[tuple[Cell, int], list[tuple[int, int, Estimate]]] = {}

    def learn(self, cell: Cell, proof: Estimate) -> None:
        if proof.sites is None:
            first, last = (y[: cell.game.options] for y in (proof.first, proof.last))
            taken, passed = _bits((first > 0) | (last > 0)), _bits((first < 0) | (last < 0))
            self._known.setdefault((cell, taken.bit_length() - 1), []).append(
                (taken, passed, proof)
            )

    def proof_against(self, cell: Cell, case: Decisions) -> Estimate | None:
        if not self._known:
            return None
        is_taken = case.status >= TAKEN
        not_taken, not_passed = ~_bits(is_taken), ~_bits((case.status & PASSED).astype(bool))
        for option in is_taken.nonzero()[0].tolist():
            for taken, passed, proof in self._known.get((cell, option), ()):
                if not (taken & not_taken or passed & not_passed):
                    return proof
        return None
