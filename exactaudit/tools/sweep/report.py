"""The report of the exact regimes, and their one table for a paper."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gmpy2 import mpz

from ...algebra.number import Algebraic, floor_of, has_low_degree, is_implicit
from ...algebra.points import derivative
from ...model.model import Model
from ...model.rationals import decimal_text
from ...output.blocks import Block, Facts, Numeral, Table, code
from ...output.layout import MOST_LISTED, Layout
from ...output.numerals import (
    LONGEST_ON_A_SCREEN,
    Numerals,
    closed_form,
    cost_formula,
    cut_off,
    decimal,
)
from ...output.plain import plain_text
from ...output.responses import response_cell
from ..show import game_line
from .formulas import inverse_of, is_short, written_function, written_inverse
from .regime import Regime, Tie, arc_of, ties_between

_USUAL_DEGREE = 6
_LONGEST_FORMULA = 56  # characters
_ROOM_BESIDE_THE_DIGITS = 19  # in a column of a paper, for a response and a closed form
_FEWEST_PLACES, _FIGURES = 4, 4  # of a table for a paper


def _varied_cost(model: Model) -> Numeral:
    """The cost with a as the coefficient of x."""

    return cost_formula(["a", *model.cost[1:]], Numerals(decimals=False))


def varied_game_line(model: Model, varies_cost: bool) -> str:
    """A cost that is varied need not be given, and a 0 then only stands in for it."""
    return game_line(model, has_cost=not varies_cost or any(model.cost))


def regimes_report(model: Model, regimes: Sequence[Regime], layout: Layout) -> list[Block]:
    places = layout.places
    rows = [
        [
            str(index),
            decimal(regime.start, places),
            r"$\infty$" if regime.end is None else decimal(regime.end, places),
            "moves" if regime.punishment is None else decimal(regime.punishment, places),
            response_cell(regime.responses, layout),
            str(len(regime.audited)),
        ]
        for index, regime in enumerate(regimes, 1)
    ]
    heading = {
        "Game": varied_game_line(model, varies_cost=True),
        "Cost": f"{_varied_cost(model)}, for every $a$ from 0 upward",
    }
    findings = {
        "Exactly": "\n".join(_closed_forms(regimes, layout)),
        "Formulas": "\n".join(_all_formulas(regimes, layout)),
        "Audited": "\n".join(_audited(regimes, layout)),
        "Jumps": "\n".join(_jumps(regimes, layout)) or "none: $x$ is continuous in $a$",
        "Ties": "\n".join(_ties(regimes, layout)),
        "Punishment": _where_it_pays(regimes[-1].start, layout),
        "Checked": "each regime is derived exactly, and agrees with a certified solve",
    }
    if any(a.start.decimal(places) == b.start.decimal(places) for a, b in pairwise(regimes)):
        findings["Note"] = f"some thresholds differ only in later places; raise {code('--digits')}"
    header = ["", "$a$ from", "to", "punishment $x$", "attacked", "audited"]
    return [
        Facts(heading),
        Table("regimes", "The regimes of the optimum.", "ddddld", header, rows),
        Facts({label: text for label, text in findings.items() if text}),
    ]


def _form(value: Algebraic | None, layout: Layout) -> Numeral | None:
    """A closed form that says more than the decimal of a whole number."""
    if value is None or is_implicit(value):
        return None
    # There are many thresholds, and a surd hardly ever comes from an equation of high degree.
    if not layout.full and not has_low_degree(value, _USUAL_DEGREE) and value.rational is None:
        return None
    form = closed_form(value, None if layout.full else LONGEST_ON_A_SCREEN)
    return None if form is None or value == int(value) else form


def _closed_forms(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    for index, regime in enumerate(regimes, 1):
        forms = {"from $a$": _form(regime.start, layout), "$x$": _form(regime.punishment, layout)}
        if known := [f"{name} = {form}" for name, form in forms.items() if form]:
            yield f"regime {index}: {', '.join(known)}"


def _formulas(regime: Regime, longest: int) -> dict[str, Numeral]:
    """The short ones of a regime in which x moves, by their left sides."""
    if (arc := arc_of(regime)) is None or not is_short(arc.utility, longest):
        return {}
    cost = derivative(arc.utility)
    inverse, g = inverse_of(cost, regime.example.punishment), written_function(arc.utility)
    found = {
        "$a$": written_function(cost),
        "$x$": inverse and written_inverse(inverse),
        "utility": Numeral(f"{g.plain} - a x", f"{g.latex} - a x"),
    }
    return {left: right for left, right in found.items() if right and len(right.plain) <= longest}


def _all_formulas(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    longest = _LONGEST_FORMULA * (4 if layout.full else 1)
    for index, regime in enumerate(regimes, 1):
        formulas, arc = _formulas(regime, longest), arc_of(regime)
        if formulas and arc and (layout.full or len(arc.coverage) <= MOST_LISTED):
            for target in sorted(arc.coverage):
                if len((p := written_function(arc.coverage[target])).plain) <= longest:
                    formulas[f"$p$({layout.name(regime.example.game.names[target])})"] = p
        if formulas:
            yield f"regime {index}:"
            yield from (f"  {left} = {right}" for left, right in formulas.items())


def _audited(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    yield f"in regime 1: {layout.names(regimes[0].audited) or 'nothing'}"
    for index, (before, regime) in enumerate(pairwise(regimes), 2):
        if changes := audit_changes(before.audited, regime.audited, layout):
            yield f"from regime {index}: {changes}"


def audit_changes(before: Sequence[str], after: Sequence[str], layout: Layout) -> str:
    changes = []
    for word, own, others in (("without", before, set(after)), ("with", after, set(before))):
        if names := [name for name in own if name not in others]:
            changes.append(f"{word} {layout.names(names)}")
    return "; ".join(changes)


def _jumps(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    for before, regime in pairwise(regimes):
        if regime.follows_jump:
            values = (regime.start, before.punishment_at_end, regime.punishment_at_start)
            a, high, low = (decimal(value, layout.places) for value in values)
            text = f"at $a$ = {a}, $x$ drops from {high} to {low}"
            if before.responses != regime.responses:
                old, new = (response_cell(each.responses, layout) for each in (before, regime))
                if len(regime.responses) > 1:
                    old, new = f"({old})", f"({new})"
                text += f", and the attack moves from {old} to {new}"
            yield text


def _ties(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    def words(tie: Tie) -> str:
        start, end = (decimal(x, layout.places) for x in (tie.start, tie.end))
        x = f"$x$ = {start}" if tie.start == tie.end else f"any $x$ from {start} to {end}"
        return f"{x} with {response_cell(tie.responses, layout)}"

    for before, regime in pairwise(regimes):
        if regime.follows_jump:
            a = decimal(regime.start, layout.places)
            utility = decimal(regime.utility_at_start, layout.places)
            yield f"at $a$ = {a}, just these $x$ give the optimum {utility}:"
            yield from (f"  {words(tie)}" for tie in ties_between(before, regime))


def _where_it_pays(limit: Algebraic, layout: Layout) -> str:
    if not limit:
        return "does not pay at any cost $a$"
    return f"does not pay from $a$ = {_form(limit, layout) or decimal(limit, layout.places)} upward"


def regimes_table(model: Model, regimes: Sequence[Regime], layout: Layout) -> Table:
    """It must fit one column of a paper, so all but the shortest closed forms stand under it.

    Unless the user asks for places, digits are cut off.
    """
    places, digits = _places_that_part([regime.start for regime in regimes]), layout.digits

    def end(x: Algebraic) -> str:
        return f"${cut_off(x, _FIGURES)}$" if digits is None else decimal(x, digits)

    rows, notes = [], []
    attacked = [response_cell(regime.responses, layout) for regime in regimes]
    room = _ROOM_BESIDE_THE_DIGITS - max(len(plain_text(cell)) for cell in attacked)
    for index, regime in enumerate(regimes, 1):
        first, last = regime.punishment_at_start, regime.punishment_at_end
        x = f"{end(first)} to {end(last)}" if regime.punishment is None else end(first)
        star = r"\,{}^{*}" if regime.follows_jump else ""
        form = None if _ends_within(regime.start, places) else _form(regime.start, layout)
        if digits is not None:
            start = decimal(regime.start, digits) + (star and f"${star}$")
        elif form and len(form.plain) <= room:
            start, form = _small(f"{form.latex} = {_threshold(regime.start, places)}{star}"), None
        else:
            start = _small(_threshold(regime.start, places) + star)
        rows.append([str(index), start, x, attacked[index - 1], str(len(regime.audited))])
        notes += _exact_note(index, form, regime, layout)
    caption = (
        f"The optimal punishment $x$ for the cost {_varied_cost(model)}. "
        "Each regime holds from its value of $a$ to that of the next."
    )
    if any(regime.follows_jump for regime in regimes):
        caption += " At a starred value, $x$ jumps."
    header = ["", "from $a$", "$x$", "attacked", "audited"]
    return Table("regimes", caption, "rrrlr", header, rows, note=" ".join(notes))


def _exact_note(index: int, start: Numeral | None, regime: Regime, layout: Layout) -> list[str]:
    """A sentence with the closed forms that the regime's row lacks, if there are any."""
    clauses = [f"starts at {_small(f'a = {start.latex}')}"] if start else []
    formulas, x = _formulas(regime, _LONGEST_FORMULA), regime.punishment
    if x is not None and not _ends_within(x, _FIGURES - 1) and (form := _form(x, layout)):
        clauses.append(f"has {_small(f'x = {form.latex}')}")
    elif known := next((letter for letter in "xa" if f"${letter}$" in formulas), None):
        verb = "has " if known == "x" else "has the $x$ for which "
        clauses.append(verb + _small(f"{known} = {formulas[f'${known}$'].latex}"))
    return [f"Regime {index} {' and '.join(clauses)}."] if clauses else []


def _ends_within(value: Algebraic, places: int) -> bool:
    return floor_of(value, mpz(10) ** places)[1]


def _small(formula: str) -> str:
    return "$" + formula.replace(r"\frac", r"\tfrac") + "$"


def _places_that_part(thresholds: Sequence[Algebraic]) -> int:
    """Enough that neighbours differ, and that the least positive one has a few digits."""
    places = _FEWEST_PLACES
    while True:
        heads = [floor_of(value, mpz(10) ** places)[0] for value in thresholds]
        is_legible = all(head >= 10 ** (_FIGURES - 1) for head in heads[1:2])
        if is_legible and all(low < high for low, high in pairwise(heads)):
            return places
        places += 1


def _threshold(value: Algebraic, places: int) -> str:
    head, is_all = floor_of(value, mpz(10) ** places)
    digits = decimal_text(head, places)
    return digits.rstrip("0").rstrip(".") if is_all else digits + r"\ldots"
