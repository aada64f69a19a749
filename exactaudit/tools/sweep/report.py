"""The report of an exact sweep."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...algebra.number import Algebraic
from ...engine.parametric.statics import Illegal
from ...model.options import attacker_names
from ...model.quantities import symbol_latex
from ...output.blocks import Block, Facts, Numeral, Table, code, mention
from ...output.layout import MOST_LISTED, SHOWS_ALL, Layout
from ...output.numerals import Numerals, cost_formula, decimal
from ...output.responses import attacked_cells, attacked_headings, response_cell, targets_cell
from ..game import model_of
from .cost_regimes import Tie, ties_at_jumps
from .regime import Regime, SolvedRange, TiedResponse, course_of, other_responses
from .sentences import SUBJECTS, extent, trend_sentence, trust
from .spelling import (
    LONGEST_EQUATION,
    LONGEST_FORMULA,
    LONGEST_IN_FULL,
    RegimeWriter,
    exact_form,
    minimal_polynomial,
    stated,
)
from .varied import varied_facts, varied_game_line


def varied_cost(found: SolvedRange) -> Numeral:
    """The cost with a as the coefficient of x."""
    return cost_formula(["a", *model_of(found.game).cost[1:]], Numerals(decimals=False))


def regimes_report(found: SolvedRange, layout: Layout) -> list[Block]:
    regimes, places = found.regimes, layout.places
    findings = {
        "Trends": "\n".join(trend_sentence(found, key, layout) for key in SUBJECTS),
        "Exactly": "\n".join(_exact_numbers(found, layout)),
        "Formulas": "\n".join(_all_formulas(found, layout)),
        "Audited": "\n".join(_audited(regimes, layout)),
        "Jumps": "\n".join(_jumps(found, layout)),
        "Ties": "\n".join([*_ties_at_jumps(regimes, layout), *_tied_regimes(found, layout)]),
        "Illegal": "\n".join(_illegal(found, each, layout) for each in found.illegal),
        "Punishment": _where_it_pays(regimes[-1].start, layout) if found.covers_all_costs else "",
        **trust(found),
    }
    starts = pairwise(regime.start for regime in regimes)
    if any(a.decimal(places) == b.decimal(places) and a != b for a, b in starts):
        findings["Note"] = f"some thresholds differ only in later places; raise {code('--digits')}"
    return [
        Facts(_heading(found, layout)),
        _table(found, layout),
        Facts({label: text for label, text in findings.items() if text}),
    ]


def _heading(found: SolvedRange, layout: Layout) -> dict[str, str]:
    stretches = found.stretches
    if (end := stretches[-1].end) is None:
        line = varied_game_line(found.game, [found.quantity])
        return {"Game": line, "Cost": f"{varied_cost(found)}, for every $a$ from 0 upward"}
    ends = f", from {stated(stretches[0].start, layout)} to {stated(end, layout)}"
    return varied_facts(found.game, [found.quantity], ends)


def _table(found: SolvedRange, layout: Layout) -> Table:
    places, rows, numbers = layout.places, [], iter(range(1, len(found.regimes) + 1))
    attacked = attacked_headings(attacker_names(model_of(found.game)), layout)
    for each in found.stretches:
        ends = [decimal(each.start, places)]
        ends.append(r"$\infty$" if each.end is None else decimal(each.end, places))
        if isinstance(each, Illegal):
            rows.append(["", *ends, "illegal", *("" for _ in attacked), ""])
            continue
        x = "moves" if each.punishment is None else decimal(each.punishment, places)
        cells = attacked_cells(each.responses, other_responses(each), layout)
        rows.append([str(next(numbers)), *ends, x, *cells, str(len(each.audited))])
    header = ["", f"{found.quantity.heading} from", "to", "punishment $x$", *attacked, "audited"]
    alignment = f"dddd{'l' * len(attacked)}d"
    return Table("regimes", "The regimes of the optimum.", alignment, header, rows)


def _telling_form(value: Algebraic | None, layout: Layout) -> Numeral | None:
    """A closed form that says more than the decimal of a whole number."""
    form = None if value is None else exact_form(value, layout)
    return None if form is None or value == int(value) else form  # type: ignore[arg-type]


def _exact_numbers(found: SolvedRange, layout: Layout) -> Iterator[str]:
    """Minimal polynomials can take minutes for the cost, so there they must be asked for."""
    heading, symbol = found.quantity.heading, found.quantity.symbol
    is_wanted = layout.polynomials or not found.covers_all_costs
    for index, regime in enumerate(found.regimes, 1):
        parts, start = [], regime.start
        if (index > 1 or found.illegal) and (form := _telling_form(start, layout)):
            parts.append(f"from {heading} = {form}")
        elif is_wanted and (degree := len(start.minimal_polynomial) - 1) > 1:
            polynomial = minimal_polynomial(start, symbol)
            is_shown = (
                layout.full or layout.polynomials or len(polynomial.plain) <= LONGEST_EQUATION // 2
            )
            words = polynomial if is_shown else f"a polynomial of degree {degree} {SHOWS_ALL}"
            parts.append(f"from a root of {words}")
        if form := _telling_form(regime.punishment, layout):
            parts.append(f"$x$ = {form}")
        if parts:
            yield f"regime {index}: {', '.join(parts)}"


def _all_formulas(found: SolvedRange, layout: Layout) -> Iterator[str]:
    """Where x is constant, the cost changes no probability, so its sweep has nothing to show."""
    for index, regime in enumerate(found.regimes, 1):
        is_dull = found.covers_all_costs and regime.punishment is not None
        if not is_dull and (lines := list(_formulas(found, regime, layout))):
            yield f"regime {index}:"
            yield from (f"  {line}" for line in lines)


def _formulas(found: SolvedRange, regime: Regime, layout: Layout) -> Iterator[str]:
    writer = RegimeWriter(regime, LONGEST_IN_FULL if layout.full else LONGEST_FORMULA)
    x = writer.punishment()
    t = writer.parameter() if found.covers_all_costs or not x else None
    if not (x or t or found.covers_all_costs):
        yield _equation(regime, layout)
    sides = {found.quantity.heading: t, "$x$": x if regime.punishment is None else None}
    chances = writer.probabilities(len(regime.audited) if layout.full else MOST_LISTED)
    sides["utility"] = writer.utility()
    sides |= {f"$p$({layout.name(name)})": p for name, p in chances.items()}
    yield from (f"{left} = {right.numeral}" for left, right in sides.items() if right)
    is_whole = sides["utility"] and all(map(chances.get, regime.audited))
    if not is_whole and not found.covers_all_costs:
        yield f"and longer ones ({code('--json' if layout.full else '--full')} gives more)"


def _equation(regime: Regime, layout: Layout) -> str:
    writer = RegimeWriter(regime, LONGEST_IN_FULL if layout.full else LONGEST_EQUATION // 2)
    if x := writer.punishment():
        return f"$x$ = {x.numeral}"
    if equation := writer.equation():
        return f"$x$ is a root of {equation.numeral}"
    return f"$x$ is a root of a polynomial of degree {course_of(regime).equation.degrees()[0]}"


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


def _jumps(found: SolvedRange, layout: Layout) -> Iterator[str]:
    heading = found.quantity.heading
    if found.covers_all_costs and not any(regime.follows_jump for regime in found.regimes):
        yield "none: $x$ is continuous in $a$"
    for before, regime in pairwise(found.regimes):
        if regime.follows_jump:
            values = (regime.start, before.punishment_at_end, regime.punishment_at_start)
            t, old, new = (decimal(value, layout.places) for value in values)
            verb = "drops" if values[2] < values[1] else "leaps"
            text = f"at {heading} = {t}, $x$ {verb} from {old} to {new}"
            moves = "; ".join(_moved_attacks(before, regime, layout))
            yield f"{text}, and {moves}" if moves else text


def _moved_attacks(before: Regime, after: Regime, layout: Layout) -> Iterator[str]:
    for name, targets in after.responses.items():
        if before.responses[name] != targets:
            old, new = (targets_cell(each, layout) for each in (before.responses[name], targets))
            whose = "the" if len(after.responses) == 1 else f"{layout.name(name)}'s"
            yield f"{whose} attack moves from {old} to {new}"


def _ties_at_jumps(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    def words(tie: Tie) -> str:
        start, end = (decimal(x, layout.places) for x in (tie.start, tie.end))
        x = f"$x$ = {start}" if tie.start == tie.end else f"any $x$ from {start} to {end}"
        return f"{x} with {response_cell(tie.responses, layout)}"

    for regime, ties in ties_at_jumps(regimes):
        a, utility = (decimal(v, layout.places) for v in (regime.start, regime.utility_at_start))
        yield f"at $a$ = {a}, just these $x$ give the optimum {utility}:"
        yield from (f"  {words(tie)}" for tie in ties)


def _tied_regimes(found: SolvedRange, layout: Layout) -> Iterator[str]:
    for index, regime in enumerate(found.regimes, 1):
        if regime.also_optimal:
            shown, note = layout.first(regime.also_optimal, MOST_LISTED)
            yield f"in regime {index}, this is optimal too:"
            yield from (f"  {tie_in_words(found, regime, tie, layout)}" for tie in shown)
            yield from [f"  {note}"] * bool(note)


def tie_in_words(found: SolvedRange, regime: Regime, tie: TiedResponse, layout: Layout) -> str:
    words = response_cell(tie.responses, layout) + ", at a larger $x$" * (not tie.same_punishment)
    if tie.end is None or (tie.start, tie.end) == (regime.start, regime.end):
        return words
    start, end = stated(tie.start, layout), stated(tie.end, layout)
    return f"{words}, for {found.quantity.heading} from {start} to {end}"


def _illegal(found: SolvedRange, stretch: Illegal, layout: Layout) -> str:
    symbol = symbol_latex(found.quantity.symbol)
    where = extent(stretch, symbol, lambda value: stated(value, layout).latex)
    return f"for {where}: {mention(stretch.reason)}"


def _where_it_pays(limit: Algebraic, layout: Layout) -> str:
    if not limit:
        return "does not pay at any cost $a$"
    value = _telling_form(limit, layout) or decimal(limit, layout.places)
    return f"does not pay from $a$ = {value} upward"
