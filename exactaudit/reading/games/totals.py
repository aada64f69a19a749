"""Rows that are no targets, though they look like them: totals and means."""

import re
from collections.abc import Sequence

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.targets import PAYOFFS, Payoffs
from ..grids.grid import HEAD, outermost
from ..notes import Notes
from ..remedies import option
from ..tables.table import Table
from ..vocabulary import GAME, TOTALS, squashed

_SUMMARY = r"(?i)\W*((grand|sub)[- ]?)?(totals?|sum|all|overall)\b"
_AVERAGES = ("average", "avg", "mean", "median")


def without_totals(
    names: Sequence[str | None], payoffs: Sequence[Payoffs], table: Table, notes: Notes
) -> int:
    """How many of the rows are targets: a last one that holds the sums is none."""
    count = len(names)
    if count < 2:
        return count
    is_labelled = bool(re.match(_SUMMARY, names[-1] or ""))
    if (is_labelled or (names[-1] is None and count > 2)) and _holds_the_sums(payoffs):
        is_left_out = is_labelled or names[0] is not None
        fate = (
            "is left out as a total"
            if is_left_out
            else "is read as a target; if it is a total, remove it"
        )
        notes.append(f"{table.place(count - 1)} holds the sums of the columns and {fate}")
        count -= is_left_out
    for index in outermost(count):
        if squashed(names[index]) in (*TOTALS, *_AVERAGES):
            cause = "looks like a total or a mean of other rows; remove it or rename it"
            raise InputError(f"{table.place(index)}: {shown(names[index])} {cause}")
    if table.request.columns and set(map(GAME.role, names[:HEAD])) >= set(PAYOFFS):
        cause = "the rows are named as payoffs, so the targets are columns"
        raise InputError(f"{cause}; drop {option('columns')}")
    return count


def _holds_the_sums(rows: Sequence[Payoffs]) -> bool:
    columns = range(len(PAYOFFS))
    return all(_is_sum(rows[-1][i], [row[i] for row in rows[:-1]]) for i in columns)


def _is_sum(total: mpq, terms: list[mpq]) -> bool:
    """Rounded down first, as the exact sum of many unlike fractions takes quadratic time."""
    scale = 1 << 64
    low = sum(term.numerator * scale // term.denominator for term in terms)
    return bool(low <= total * scale <= low + len(terms) and sum(terms) == total)
