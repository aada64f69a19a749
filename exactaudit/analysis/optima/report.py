"""The report, the sheet and the JSON of all optima, with each option's own best."""

from collections.abc import Iterator, Mapping, Sequence

from ...model.game import game_document, model_of
from ...output.blocks import Block, Facts, Table, code
from ...output.json_text import json_text
from ...output.layout import MOST_ROWS, Layout, left_out
from ...output.numerals import decimal, with_closed_form
from ...output.sheets import Sheet
from ...results.by_name import unusual
from ...results.document import MAX_AUDITED_FOR_POLYNOMIAL, number_document
from ...results.solution import Solution
from ..highlights import attacked_cell
from ..show import game_line
from .listing import CertifiedRange

FORMAT = "exactaudit-optima/1"
_LONGEST_FORM = 24  # in characters

Options = Mapping[str | None, Solution | None]


def optima_report(
    ranges: Sequence[CertifiedRange], options: Options, layout: Layout
) -> list[Block]:
    first = ranges[0].solution
    facts = {
        "Game": game_line(model_of(first.game)),
        "Defender's utility": with_closed_form(first.defender_utility, layout),
        "Optima": _count(ranges),
    }
    shown, note = layout.first(ranges)
    rows = [[attacked_cell(each.attacked, layout), _punishments(each, layout)] for each in shown]
    header = ["attacked", "optimal punishment"]
    passing = "each optimum"
    if any(each.start != each.end for each in ranges):
        passing = "each single optimum and both ends of each interval"
    return [
        Facts(facts),
        Table("optima", "The optima.", "ll", header, rows, note=note),
        *_options(options, layout),
        f"Checked exactly: {passing}. No other pair of a punishment and an attacked option is "
        "optimal, though other audit probabilities may be.",
    ]


def _count(ranges: Sequence[CertifiedRange]) -> str:
    intervals = sum(each.start != each.end for each in ranges)
    if len(ranges) > 1:
        among = f", with a whole interval of $x$ in {intervals}" if intervals else ""
        return f"{len(ranges)}{among}; {code('solve')} gives the first"
    if intervals:
        return f"a whole interval of $x$; {code('solve')} gives its start"
    return "just one punishment, and one attacked option"


def _punishments(optimum: CertifiedRange, layout: Layout) -> str:
    start, end = (with_closed_form(x, layout, _LONGEST_FORM) for x in (optimum.start, optimum.end))
    return start if optimum.start == optimum.end else f"any from {start}\n      to {end}"


def _options(options: Options, layout: Layout) -> Iterator[Table]:
    """The best first."""
    if not options:
        return
    reachable = [best for best in options.values() if best is not None]
    reachable.sort(key=lambda best: best.defender_utility, reverse=True)
    rows = [
        [
            attacked_cell(best.attacked, layout),
            *(decimal(value, layout.places) for value in (best.defender_utility, best.punishment)),
        ]
        for best in layout.first(reachable)[0]
    ]
    never = [name for name, best in options.items() if best is None]
    note = left_out({"more": len(reachable) - len(rows), "never a best response": len(never)})
    if layout.full or len(options) <= MOST_ROWS:
        rows += [[attacked_cell(name, layout), "never a best response", ""] for name in never]
        note = ""
    header = ["if attacked", "the defender's best", "at the punishment"]
    caption = "The best that the defender can get if the attacker is to take each option."
    yield Table("options", caption, "ldd", header, rows, note=note)


def optima_sheet(ranges: Sequence[CertifiedRange]) -> Sheet:
    rows = [
        [each.attacked, each.start, each.end, each.solution.defender_utility] for each in ranges
    ]
    return Sheet(["attacked", "from", "to", "defender_utility"], rows)


def optima_json(ranges: Sequence[CertifiedRange], options: Options, layout: Layout) -> str:
    """Numbers have the form that they have in a result."""
    places = layout.places

    def optimal_x(solution: Solution) -> object:
        is_cheap = len(unusual(solution.probabilities)) <= MAX_AUDITED_FOR_POLYNOMIAL
        polynomial = layout.polynomials or is_cheap
        return number_document(solution.punishment, places, polynomial=polynomial)

    def option(name: str | None, best: Solution | None) -> dict[str, object]:
        return {
            "attacked": name,
            "defender_utility": best and number_document(best.defender_utility, places),
            "punishment": best and number_document(best.punishment, places),
        }

    first = ranges[0].solution
    document: dict[str, object] = {
        "format": FORMAT,
        "defender_utility": number_document(first.defender_utility, places),
        "optima": [
            {
                "attacked": each.attacked,
                "from": optimal_x(each.solution),
                "to": optimal_x(each.last_solution),
            }
            for each in ranges
        ],
    }
    if options:
        document["options"] = [option(name, best) for name, best in options.items()]
    return json_text(document | {"game": game_document(model_of(first.game))})
