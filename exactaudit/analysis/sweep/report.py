"""What the forms of a sweep say alike.

A sweep on the terminal.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gmpy2 import mpq

from ...algebra.display import fraction_latex
from ...algebra.number import Algebraic, is_implicit
from ...errors import visible
from ...model.game import Game, model_of
from ...output.numbers import closed_form, decimal
from ...output.numerals import ending_decimal
from ...output.screen import Part, facts, rendered, short_name, table
from ..optima.report import attacked_text, game_line
from .grid import GridPoint
from .regime import Regime


def cost_formula(game: Game, latex: bool = False) -> str:
    """The cost with a as the coefficient of x."""
    formula = "a x" if latex else "a*x"
    for power, coefficient in enumerate(model_of(game).cost[1:], 2):
        if coefficient:
            size = fraction_latex(abs(coefficient)) if latex else f"{abs(coefficient)}*"
            term = f"x^{{{power}}}" if latex else f"x^{power}"
            formula += " - " if coefficient < 0 else " + "
            formula += term if abs(coefficient) == 1 else size + term
    return formula


MOST_NAMES = 3


def regimes_screen(game: Game, regimes: Sequence[Regime], digits: int) -> str:
    rows = [
        [
            str(index),
            _decimal(regime.start, digits),
            "infinity" if regime.end is None else _decimal(regime.end, digits),
            "moves" if regime.punishment is None else _decimal(regime.punishment, digits),
            attacked_text(regime.attacked),
            str(len(regime.audited)),
        ]
        for index, regime in enumerate(regimes, 1)
    ]
    heading = {"Game": game_line(game), "Cost": f"{cost_formula(game)}, for every a from 0 upward"}
    findings = {
        "Exactly": "\n".join(_closed_forms(regimes)),
        "Audited": "\n".join(_audited(regimes)),
        "Jumps": "\n".join(_jumps(regimes, digits)) or "none: x is continuous in a",
        "Punishment": _where_it_pays(regimes[-1].start, digits),
        "Checked": "each regime is derived exactly, and agrees with a certified solve",
    }
    if any(a.start.decimal(digits) == b.start.decimal(digits) for a, b in pairwise(regimes)):
        findings["Note"] = "some thresholds differ only in later places; raise --digits"
    header = ["", "a from", "to", "punishment x", "attacked", "audited"]
    below = facts({label: text for label, text in findings.items() if text})
    return rendered([facts(heading), "", table(header, rows), "", below], unbroken=digits > 12)


def _decimal(value: Algebraic, digits: int) -> str:
    return value.decimal(digits) if is_implicit(value) else decimal(value, digits)


def _form(value: Algebraic | None) -> str | None:
    """A short closed form that says more than the decimal of a whole number."""
    form = None if value is None or is_implicit(value) else closed_form(value)
    return None if form is None or form.isdigit() else form


def _closed_forms(regimes: Sequence[Regime]) -> Iterator[str]:
    for index, regime in enumerate(regimes, 1):
        forms = {"from a": _form(regime.start), "x": _form(regime.punishment)}
        if known := [f"{name} = {form}" for name, form in forms.items() if form]:
            yield f"regime {index}: {', '.join(known)}"


def _listed(names: Sequence[str]) -> str:
    if len(names) > MOST_NAMES + 1:
        return (
            f"{', '.join(map(short_name, names[:MOST_NAMES]))} and {len(names) - MOST_NAMES} more"
        )
    return ", ".join(map(short_name, names)) or "nothing"


def _audited(regimes: Sequence[Regime]) -> Iterator[str]:
    yield f"in regime 1: {_listed(regimes[0].audited)}"
    for index, (before, regime) in enumerate(pairwise(regimes), 2):
        changes = []
        for word, own, other in (("without", before, regime), ("with", regime, before)):
            others = set(other.audited)
            if names := [name for name in own.audited if name not in others]:
                changes.append(f"{word} {_listed(names)}")
        if changes:
            yield f"from regime {index}: {', '.join(changes)}"


def _jumps(regimes: Sequence[Regime], digits: int) -> Iterator[str]:
    for before, regime in pairwise(regimes):
        if regime.follows_jump:
            ends = (before.punishment_at_end, regime.punishment_at_start)
            high, low = (_decimal(x, digits) for x in ends)
            text = f"at a = {_decimal(regime.start, digits)}, x drops from {high} to {low}"
            if before.attacked != regime.attacked:
                old, new = attacked_text(before.attacked), attacked_text(regime.attacked)
                text += f", and the attack moves from {old} to {new}"
            yield text


def _where_it_pays(limit: Algebraic, digits: int) -> str:
    if not limit:
        return "does not pay at any cost a"
    return f"does not pay from a = {_form(limit) or _decimal(limit, digits)} upward"


def grid_screen(game: Game, over: str, points: Sequence[GridPoint], digits: int) -> str:
    rows, reasons = [], {}
    for point in points:
        value = _value(point)
        if (solution := point.solution) is None:
            rows.append([value, "illegal", "", "", ""])
            reasons[f"At {value}"] = visible(str(point.reason))
        else:
            numbers = (decimal(n, digits) for n in (solution.punishment, solution.defender_utility))
            rows.append(
                [value, *numbers, attacked_text(solution.attacked), str(len(point.audited))]
            )
    header = ["value", "punishment x", "defender's utility", "attacked", "audited"]
    heading = {"Game": game_line(game), "Varied": visible(over)}
    checked = "each optimum has its certificate; nothing is claimed between the points"
    parts: list[Part] = [facts(heading), "", table(header, rows), ""]
    return rendered([*parts, facts(reasons | {"Checked": checked})], unbroken=digits > 12)


def _value(point: GridPoint) -> str:
    """Exactly, and as it was probably typed."""
    return ending_decimal(mpq(point.value)) or str(mpq(point.value))
