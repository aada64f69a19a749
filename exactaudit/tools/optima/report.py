"""The report, the sheet and the JSON of all optima, with each option's own best."""

from collections.abc import Iterator, Mapping, Sequence

from ...model.documents import game_document
from ...output.blocks import Block, Facts, Table, code
from ...output.json_text import json_text
from ...output.layout import MOST_ROWS, Layout, left_out
from ...output.numerals import decimal, with_closed_form
from ...output.responses import (
    MOST_COLUMNS,
    attacked_cell,
    attacked_cells,
    attacked_headings,
    response_cell,
    targets_cell,
)
from ...output.sheets import Sheet
from ...results.document import has_cheap_polynomial, number_document
from ..game import model_of
from ..responses import response_columns, response_keys
from ..show import game_line
from ..solve.solution import Solution
from .options import OptionBests
from .ranges import (
    CertifiedRange,
    RangesOnDemand,
    count_of_intervals,
    is_only_coverage,
    may_be_audited_less,
    may_be_audited_more,
)

FORMAT = "exactaudit-optima/1"
_LONGEST_FORM = 24  # in characters

Options = Mapping[str | None, Solution | None]


def optima_report(
    ranges: Sequence[CertifiedRange], options: OptionBests, layout: Layout
) -> list[Block]:
    first = ranges[0].solution
    checked = layout.first(ranges)[0] if isinstance(ranges, RangesOnDemand) else ranges
    are_all = len(checked) == len(ranges)
    facts = {
        "Game": game_line(model_of(first.game)),
        "Defender's utility": with_closed_form(first.defender_utility, layout),
        "Optima": _count(ranges),
        "Audits": _other_audits(checked, are_all, layout),
    }
    passing = "each optimum" if len(ranges) > 1 else "the optimum"
    if count_of_intervals(checked):
        passing = "each single optimum and both ends of each interval"
    if not are_all:
        passing += f" in the table; {code('--full')} has it check the others too"
    return [
        Facts(facts),
        _optima_table(ranges, layout),
        *_options(options, layout),
        f"The checker accepted {passing}. {_completeness(ranges)}",
    ]


def _optima_table(ranges: Sequence[CertifiedRange], layout: Layout) -> Table:
    """Each attacker has a column, or a row of each optimum if they are too many for that."""
    (shown, note), attackers = layout.first(ranges), list(ranges[0].responses)
    if len(attackers) <= MOST_COLUMNS:
        header = [*attacked_headings(attackers, layout), "optimal punishment"]
        rows = [
            [*attacked_cells(each.responses, (), layout), _punishments(each, layout)]
            for each in shown
        ]
    else:
        header = ["optimum", "attacker", "attacks", "optimal punishment"]
        rows = [
            [
                str(number) * (name == attackers[0]),
                layout.name(name),
                targets_cell(targets, layout),
                _punishments(each, layout) * (name == attackers[0]),
            ]
            for number, each in enumerate(shown, 1)
            for name, targets in each.responses.items()
        ]
    return Table("optima", "The optima.", "l" * len(header), header, rows, note=note)


def _completeness(ranges: Sequence[CertifiedRange]) -> str:
    statement = "no other pair of a punishment and a response is optimal"
    if len(ranges) == 1 and "unique" in ranges[0].solution.established:
        return f"It also showed that {statement}."
    return f"That {statement} rests on exactaudit's exact arithmetic, and has no certificate."


def _count(ranges: Sequence[CertifiedRange]) -> str:
    intervals = count_of_intervals(ranges)
    if len(ranges) > 1:
        among = f", with a whole interval of $x$ in {intervals}" if intervals else ""
        return f"{len(ranges)}{among}; {code('solve')} gives the first"
    if intervals:
        return f"a whole interval of $x$; {code('solve')} gives its start"
    return "just one punishment, and one response"


def _other_audits(ranges: Sequence[CertifiedRange], are_all: bool, layout: Layout) -> str:
    """Of an interval only the ends are known, which can show that there are others, but no more."""
    several = len(ranges) > 1 or not ranges[0].is_point
    for solution in (end for each in ranges for end in (each.solution, each.last_solution)):
        for word, find in (("more", may_be_audited_more), ("less", may_be_audited_less)):
            if (name := find(solution)) is not None:
                x = decimal(solution.punishment, layout.places)
                response = response_cell(solution.responses, layout)
                where = f" at $x$ = {x}, with the response {response}" if several else ""
                change = f"{layout.name(name)} may be audited {word} often{where}"
                return f"other probabilities are optimal too: {change}"
    if all(each.is_point and is_only_coverage(each.solution) for each in ranges):
        where = " at any of these" if are_all else " at any in the table"
        return "no other probabilities are optimal" + where * several
    return "whether other probabilities are optimal too is not decided"


def _punishments(optimum: CertifiedRange, layout: Layout) -> str:
    start, end = (with_closed_form(x, layout, _LONGEST_FORM) for x in (optimum.start, optimum.end))
    return start if optimum.is_point else f"any from {start}\n      to {end}"


def _options(options: OptionBests, layout: Layout) -> Iterator[Table]:
    """The best first."""
    if not options:
        return
    rows = [
        [
            attacked_cell(best.attacked, layout),
            *(decimal(value, layout.places) for value in (best.defender_utility, best.punishment)),
        ]
        for best in options.ranked(layout.full)
    ]
    never = options.never
    unlisted = len(options) - len(never) - len(rows)
    note = left_out({"more": unlisted, "never a best response": len(never)})
    if layout.full or len(options) <= MOST_ROWS:
        rows += [[attacked_cell(name, layout), "never a best response", ""] for name in never]
        note = ""
    header = ["if attacked", "the defender's best", "at the punishment"]
    caption = "The best that the defender can get if the attacker is to take each option."
    yield Table("options", caption, "ldd", header, rows, note=note)


def optima_sheet(ranges: Sequence[CertifiedRange]) -> Sheet:
    first = ranges[0].solution
    rows = [
        [*response_columns(each.solution).values(), each.start, each.end, first.defender_utility]
        for each in ranges
    ]
    return Sheet([*response_columns(first), "from", "to", "defender_utility"], rows)


def optima_json(ranges: Sequence[CertifiedRange], options: Options, layout: Layout) -> str:
    """Numbers have the form that they have in a result."""
    places = layout.places

    def optimal_x(solution: Solution) -> object:
        polynomial = layout.polynomials or has_cheap_polynomial(solution)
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
                **response_keys(first.game, each.responses),
                "from": optimal_x(each.solution),
                "to": optimal_x(each.last_solution),
            }
            for each in ranges
        ],
    }
    if options:
        document["options"] = [option(name, best) for name, best in options.items()]
    return json_text(document | {"game": game_document(model_of(first.game))})
