"""A sweep as one table for a paper."""

from collections.abc import Sequence
from itertools import pairwise

from gmpy2 import mpq, mpz

from ...algebra.number import Algebraic, floor_of, is_implicit
from ...model.game import Game
from ...model.rationals import decimal_text
from ...output.blocks import Table, mention
from ...output.document import Document
from ...output.numerals import EXACT, cell, closed_form, cut_off
from .grid import GridPoint
from .regime import Regime
from .report import cost_formula

USUAL_PLACES, SIGNIFICANT = 4, 4


def regimes_document(game: Game, regimes: Sequence[Regime]) -> Document:
    places = _places_that_part([regime.start for regime in regimes])
    rows = []
    for index, regime in enumerate(regimes, 1):
        x = _punishment(regime.punishment_at_start)
        if regime.punishment is None:
            x = f"{_digits(regime.punishment_at_start)} to {_digits(regime.punishment_at_end)}"
        start = _threshold(regime.start, places) + (r"\,{}^{*}" if regime.follows_jump else "")
        audited = str(len(regime.audited))
        rows.append([str(index), f"${start}$", x, _attacked(regime.attacked), audited])
    caption = (
        f"The optimum for the cost ${cost_formula(game, latex=True)}$. "
        "Each row holds from its value of $a$ to that of the next."
    )
    if any(regime.follows_jump for regime in regimes):
        caption += " At a starred value, $x$ jumps."
    header = ["regime", "from $a$", "punishment $x$", "attacked", "audited"]
    return Document([Table("regimes", caption, "rrrlr", header, rows)])


def _places_that_part(thresholds: Sequence[Algebraic]) -> int:
    """Enough that neighbours differ, and that the least positive one has a few digits."""
    places = USUAL_PLACES
    while True:
        heads = [floor_of(value, mpz(10) ** places)[0] for value in thresholds]
        is_legible = all(head >= 10 ** (SIGNIFICANT - 1) for head in heads[1:2])
        if is_legible and all(low < high for low, high in pairwise(heads)):
            return places
        places += 1


def _threshold(value: Algebraic, places: int) -> str:
    head, is_all = floor_of(value, mpz(10) ** places)
    if is_all:
        return EXACT.rational(mpq(head, mpz(10) ** places))
    return _with_form(value, decimal_text(head, places) + r"\ldots")


def _punishment(x: Algebraic) -> str:
    digits = cut_off(x, SIGNIFICANT)
    return f"${_with_form(x, digits) if 'ldots' in digits else digits}$"


def _with_form(value: Algebraic, digits: str) -> str:
    form = None if is_implicit(value) else closed_form(value)
    return digits if form is None else f"{form} = {digits}".replace(r"\frac", r"\tfrac")


def _digits(value: Algebraic) -> str:
    return f"${cut_off(value, SIGNIFICANT)}$"


def _attacked(name: str | None) -> str:
    return "none" if name is None else mention(name)


def grid_document(over: str, points: Sequence[GridPoint]) -> Document:
    rows = []
    for point in points:
        entries = ["", "", "illegal", ""]
        if (solution := point.solution) is not None:
            entries = [cell(solution.punishment), cell(solution.defender_utility)]
            entries += [_attacked(solution.attacked), str(len(point.audited))]
        rows.append([f"${EXACT.rational(mpq(point.value), flat=True)}$", *entries])
    header = ["value", "punishment $x$", "utility", "attacked", "audited"]
    caption = f"The optimum, and the defender's utility, at some values of {mention(over)}."
    return Document([Table("sweep", caption, "rrrlr", header, rows)])
