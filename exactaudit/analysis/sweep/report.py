"""The report of a sweep, and its one table for a paper."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gmpy2 import mpq, mpz

from ...algebra.display import polynomial_terms
from ...algebra.number import Algebraic, floor_of
from ...model.model import Model
from ...model.rationals import decimal_text
from ...output.blocks import Block, Facts, Numeral, Table, code, mention
from ...output.layout import Layout
from ...output.numerals import (
    LONGEST_ON_A_SCREEN,
    cell,
    closed_form,
    cut_off,
    decimal,
    short_equation,
)
from ...output.rationals import exact
from ..highlights import attacked_cell
from ..show import game_line
from .grid import GridPoint
from .regime import Regime

_FEWEST_PLACES, _FIGURES = 4, 4  # of a table for a paper


def _cost_formula(model: Model) -> Numeral:
    """The cost with a as the coefficient of x."""

    def written(latex: bool) -> str:
        # A further leading term makes each of the real ones come with its sign.
        _, *higher = polynomial_terms([0, 0, *model.cost[1:], 1], latex)
        return " ".join(["a x" if latex else "a*x", *reversed(higher)])

    return Numeral(written(latex=False), written(latex=True))


def _game_line(model: Model, over: str) -> str:
    """A cost that is varied need not be given, and a 0 then only stands in for it."""
    return game_line(model, has_cost=over != "cost" or any(model.cost))


def regimes_report(model: Model, regimes: Sequence[Regime], layout: Layout) -> list[Block]:
    places = layout.places
    rows = [
        [
            str(index),
            decimal(regime.start, places),
            r"$\infty$" if regime.end is None else decimal(regime.end, places),
            "moves" if regime.punishment is None else decimal(regime.punishment, places),
            attacked_cell(regime.attacked, layout),
            str(len(regime.audited)),
        ]
        for index, regime in enumerate(regimes, 1)
    ]
    heading = {
        "Game": _game_line(model, "cost"),
        "Cost": f"{_cost_formula(model)}, for every $a$ from 0 upward",
    }
    findings = {
        "Exactly": "\n".join(_closed_forms(regimes, layout)),
        "Audited": "\n".join(_audited(regimes, layout)),
        "Jumps": "\n".join(_jumps(regimes, layout)) or "none: $x$ is continuous in $a$",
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
    form = (
        None if value is None else closed_form(value, None if layout.full else LONGEST_ON_A_SCREEN)
    )
    return None if form is None or value == int(value or 0) else form


def _closed_forms(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    for index, regime in enumerate(regimes, 1):
        forms = {"from $a$": _form(regime.start, layout), "$x$": _form(regime.punishment, layout)}
        if known := [f"{name} = {form}" for name, form in forms.items() if form]:
            yield f"regime {index}: {', '.join(known)}"


def _audited(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    yield f"in regime 1: {layout.names(regimes[0].audited) or 'nothing'}"
    for index, (before, regime) in enumerate(pairwise(regimes), 2):
        changes = []
        for word, own, other in (("without", before, regime), ("with", regime, before)):
            others = set(other.audited)
            if names := [name for name in own.audited if name not in others]:
                changes.append(f"{word} {layout.names(names)}")
        if changes:
            yield f"from regime {index}: {'; '.join(changes)}"


def _jumps(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    for before, regime in pairwise(regimes):
        if regime.follows_jump:
            values = (regime.start, before.punishment_at_end, regime.punishment_at_start)
            a, high, low = (decimal(value, layout.places) for value in values)
            text = f"at $a$ = {a}, $x$ drops from {high} to {low}"
            if before.attacked != regime.attacked:
                old, new = (attacked_cell(each.attacked, layout) for each in (before, regime))
                text += f", and the attack moves from {old} to {new}"
            yield text


def _where_it_pays(limit: Algebraic, layout: Layout) -> str:
    if not limit:
        return "does not pay at any cost $a$"
    return f"does not pay from $a$ = {_form(limit, layout) or decimal(limit, layout.places)} upward"


def regimes_table(model: Model, regimes: Sequence[Regime], layout: Layout) -> Table:
    """Unless the user asks for places, digits are cut off and stand beside their closed forms."""
    places, digits = _places_that_part([regime.start for regime in regimes]), layout.digits

    def end(x: Algebraic) -> str:
        return f"${cut_off(x, _FIGURES)}$" if digits is None else decimal(x, digits)

    rows = []
    for index, regime in enumerate(regimes, 1):
        first, last = regime.punishment_at_start, regime.punishment_at_end
        x = f"{end(first)} to {end(last)}" if regime.punishment is None else end(first)
        star = r"\,{}^{*}" if regime.follows_jump else ""
        if digits is not None:
            start = decimal(regime.start, digits) + (star and f"${star}$")
        else:
            start = _small_fractions(_threshold(regime.start, places) + star)
            if regime.punishment is not None:
                x = _small_fractions(short_equation(first, _FIGURES))
        attacked = attacked_cell(regime.attacked, layout)
        rows.append([str(index), start, x, attacked, str(len(regime.audited))])
    caption = (
        f"The optimum for the cost {_cost_formula(model)}. "
        "Each row holds from its value of $a$ to that of the next."
    )
    if any(regime.follows_jump for regime in regimes):
        caption += " At a starred value, $x$ jumps."
    header = ["regime", "from $a$", "punishment $x$", "attacked", "audited"]
    return Table("regimes", caption, "rrrlr", header, rows)


def _small_fractions(formula: str) -> str:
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
    if is_all:
        return digits.rstrip("0").rstrip(".")
    form = closed_form(value)
    return (f"{form.latex} = " if form else "") + digits + r"\ldots"


def grid_report(
    model: Model, over: str, points: Sequence[GridPoint], layout: Layout
) -> list[Block]:
    reasons = {f"At {exact(mpq(p.value))}": mention(p.reason) for p in points if p.reason}
    checked = "each optimum has its certificate; nothing is claimed between the points"
    return [
        Facts({"Game": _game_line(model, over), "Varied": mention(over)}),
        grid_table(over, points, layout._replace(digits=layout.places)),
        Facts(reasons | {"Checked": checked}),
    ]


def grid_table(over: str, points: Sequence[GridPoint], layout: Layout) -> Table:
    def written(value: Algebraic) -> str:
        return cell(value) if layout.digits is None else decimal(value, layout.digits)

    rows = []
    for point in points:
        entries = ["illegal", "", "", ""]
        if (solution := point.solution) is not None:
            entries = [written(solution.punishment), written(solution.defender_utility)]
            entries += [attacked_cell(solution.attacked, layout), str(len(point.audited))]
        rows.append([exact(mpq(point.value)), *entries])
    header = ["value", "punishment $x$", "defender's utility", "attacked", "audited"]
    return Table("sweep", f"The optimum at some values of {mention(over)}.", "dddld", header, rows)
