"""Trends as the sentence that a paper states, and the extent of a regime as an inequality."""

from collections.abc import Callable, Iterator, Sequence

from ...algebra.number import Algebraic
from ...engine.parametric.statics import Illegal, Trend
from ...model.quantities import symbol_latex
from ...output.layout import SHOWS_ALL, Layout, counted
from ...output.numerals import cut_off
from .regime import Regime, SolvedRange, is_one_value
from .spelling import USUAL_FIGURES, equals, stated

SUBJECTS = {"punishment": "The optimal punishment", "defender_utility": "The defender's utility"}


def trend_sentence(found: SolvedRange, key: str, layout: Layout) -> str:
    """As "The optimal punishment is 0 up to r = 1/3, rises to 3/4 at r = 1/2, and stays there"."""
    trends = _with_lone_values(found, key)
    figures = _figures_that_part(trends, max(layout.digits or 0, USUAL_FIGURES))
    clauses = list(_clauses(found, trends, layout._replace(digits=figures)))
    shown, note = layout.first(clauses)
    if note:
        shown = [*shown, f"so on {SHOWS_ALL}"]
    *earlier, last = shown
    is_fixed = found.quantity.fixes_punishment and key == "punishment"
    subject = "The punishment" if is_fixed else SUBJECTS[key]
    return f"{subject} {''.join(f'{each}, ' for each in earlier)}{'and ' * bool(earlier)}{last}."


def _figures_that_part(trends: Sequence[Trend], figures: int) -> int:
    """Enough that no trend seems to end where it starts, or to rise to the value that it had."""
    pairs = [(t.start, t.end) for t in trends if t.end is not None and not is_one_value(t)]
    pairs += [(trend.first, trend.last) for trend in trends if trend.direction != "constant"]
    for first, last in pairs:
        while cut_off(first, figures) == cut_off(last, figures):
            figures += 2
    return figures


def _with_lone_values(found: SolvedRange, key: str) -> Sequence[Trend]:
    """A value at which alone the game is legal lies in no trend, so it is given one."""
    trends = list(found.trends[key])
    for regime in found.regimes if found.illegal else ():
        if is_one_value(regime) and not any(t.start <= regime.start <= t.end for t in trends):
            value = regime.punishment_at_start if key == "punishment" else regime.utility_at_start
            trends.append(Trend(regime.start, regime.start, "constant", value, value))
    return sorted(trends, key=lambda trend: trend.start) if found.illegal else trends


def _clauses(found: SolvedRange, trends: Sequence[Trend], layout: Layout) -> Iterator[str]:
    def at(value: Algebraic) -> str:
        return str(equals(symbol_latex(found.quantity.symbol), stated(value, layout)))

    def is_jump(trend: Trend | None) -> bool:
        return trend is not None and is_one_value(trend) and trend.direction != "constant"

    stretches = found.stretches
    for before, trend, after in zip([None, *trends], trends, [*trends[1:], None], strict=False):
        first, last = stated(trend.first, layout), stated(trend.last, layout)
        goes_on = before is not None and before.end == trend.start
        if is_jump(trend):
            if not goes_on:
                yield f"is {first} at {at(trend.start)}"
            words = f"jumps {'up' if trend.direction == 'rises' else 'down'} to {last}"
            if not goes_on or is_jump(before):
                yield f"{words} just after it"
            else:
                is_alone = after is None or after.end == trend.end or after.start != trend.end
                yield words + " at that very value" * is_alone
        elif is_one_value(trend):
            yield f"is {first} at {at(trend.start)}"
        elif trend.direction == "constant":
            is_first = trend.start == stretches[0].start
            is_last = after is None and isinstance(stretches[-1], Regime)
            words = "stays there" if goes_on else f"is {first}"
            words += "" if goes_on or is_first else f" from {at(trend.start)}"
            yield words + (
                " throughout" * is_first * (not goes_on) if is_last else f" up to {at(trend.end)}"
            )
        else:
            start = "" if goes_on else f" from {first} at {at(trend.start)}"
            towards = "towards" if is_jump(after) else "to"
            yield f"{trend.direction}{start} {towards} {last} at {at(trend.end)}"


def extent(stretch: Regime | Illegal, symbol: str, written: Callable[[Algebraic], str]) -> str:
    r"""Such as $0 \le r < 1/3$. `symbol` and what `written` gives are LaTeX."""
    if is_one_value(stretch):
        return f"${symbol} = {written(stretch.start)}$"
    if stretch.end is None:
        return rf"${symbol} \ge {written(stretch.start)}$"
    below, above = (r"\le" if holds else "<" for holds in (stretch.holds_start, stretch.holds_end))
    return f"${written(stretch.start)} {below} {symbol} {above} {written(stretch.end)}$"


def trust(found: SolvedRange) -> dict[str, str]:
    """What the checker accepted, and what it did not see."""
    values = counted(found.solves, "value")
    where = "one inside each regime" if found.covers_all_costs else "some in each regime"
    return {
        "Checked": f"the optimum at {values} of {found.quantity.heading}, {where}, and all agree",
        "Derived": "the thresholds, formulas, trends and ties: they rest on exact arithmetic, "
        "with no certificate",
    }
