"""A strategy as a table, for pandas and for notebooks."""

from typing import TYPE_CHECKING

from ..algebra.number import Algebraic
from ..errors import InputError, visible
from .by_name import unusual
from .strategy import Strategy

if TYPE_CHECKING:
    import pandas

MOST_ROWS = 30
PLACES = 6


def data_frame(strategy: Strategy) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError:
        raise InputError("to_frame needs pandas: pip install pandas") from None
    names, exact = strategy.game.names, list(strategy.probabilities.values())
    floats = {name: float(p) for name, p in unusual(strategy.probabilities).items()}
    index = pandas.Index(names, name="target")
    columns = {
        "probability": [floats.get(name, 0.0) for name in names],
        "exact": pandas.Series(exact, index=index, dtype=object),
        "case": list(strategy.cases.values()),
    }
    return pandas.DataFrame(columns, index=index)


def html_table(strategy: Strategy) -> str:
    from html import escape

    def row(*cells: str, tag: str = "td") -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(visible(c))}</{tag}>" for c in cells) + "</tr>"

    names = strategy.game.names
    listed = names if len(names) <= MOST_ROWS else list(unusual(strategy.cases))[:MOST_ROWS]
    rows = [row("target", "probability", "case", tag="th")]
    rows += [row(n, _rounded(strategy.probabilities[n]), strategy.cases[n]) for n in listed]
    if len(listed) < len(names):
        rows.append(row(f"{len(names) - len(listed):,} more", "", ""))
    return f"<p>{escape(visible(_caption(strategy)))}</p><table>{''.join(rows)}</table>"


def _caption(strategy: Strategy) -> str:
    fixed = {"punishment": "the punishment", "attacked": "the attacker's choice"}
    given = " and ".join(fixed[key] for key in strategy.restriction)
    kind = f"The best strategy with {given} fixed" if given else "The optimum"
    choice = "abstains" if strategy.attacked is None else f"attacks {strategy.attacked}"
    return (
        f"{kind}, rounded to {PLACES} places: the punishment is {_rounded(strategy.punishment)}, "
        f"the attacker {choice}, and the defender gets {_rounded(strategy.defender_utility)}."
    )


def _rounded(value: Algebraic) -> str:
    return value.decimal(PLACES)
