"""All optima on one screen, with each option's own best.

All optima as JSON. Numbers have the form that they have in a result.
"""

from collections.abc import Iterator, Mapping, Sequence

from ...model.game import Game, game_document, model_of
from ...output.json_text import listing_text
from ...output.numbers import decimal, with_closed_form
from ...output.screen import Checked, Part, facts, rendered, short_name, table
from ...results.by_name import unusual
from ...results.checking import checked_game
from ...results.document import MAX_AUDITED_FOR_POLYNOMIAL, number_document
from ...results.solution import Solution
from ..overview import game_overview
from .listing import CertifiedRange

MOST_ROWS = 12
LONGEST_FORM = 24  # in characters


def game_line(game: Game) -> str:
    return game_overview(checked_game(model_of(game)))


def attacked_text(name: str | None) -> str:
    return "(abstains)" if name is None else short_name(name)


def optima_screen(
    ranges: Sequence[CertifiedRange],
    options: Mapping[str | None, Solution | None],
    digits: int,
    full: bool,
) -> str:
    first = ranges[0].solution
    heading = {
        "Game": game_line(first.game),
        "Defender's utility": with_closed_form(first.defender_utility, digits),
        "Optima": _count(ranges),
    }
    listed = ranges if full else ranges[:MOST_ROWS]
    rows = [[attacked_text(each.attacked), _punishments(each, digits)] for each in listed]
    parts: list[Part] = [facts(heading), ""]
    parts.append(table(["attacked", "optimal punishment"], rows))
    parts += [*_rest(len(ranges) - len(listed)), "", *_options(options, digits, full)]
    has_interval = any(each.start != each.end for each in ranges)
    passing = (
        "each single optimum and both ends of each interval" if has_interval else "each optimum"
    )
    checked = Checked(f"{passing}. There is no other optimum.")
    return rendered([*parts, checked], unbroken=full or digits > 30)


def _count(ranges: Sequence[CertifiedRange]) -> str:
    intervals = sum(each.start != each.end for each in ranges)
    if len(ranges) == 1:
        return "a whole interval of x; solve gives its start" if intervals else "just one"
    count = (
        f"{len(ranges)}, with a whole interval of x in {intervals}" if intervals else len(ranges)
    )
    return f"{count}; solve gives the first"


def _punishments(optimum: CertifiedRange, digits: int) -> str:
    start, end = (with_closed_form(x, digits, LONGEST_FORM) for x in (optimum.start, optimum.end))
    return start if optimum.start == optimum.end else f"any from {start}\n      to {end}"


def _options(
    options: Mapping[str | None, Solution | None], digits: int, full: bool
) -> Iterator[Part]:
    """The best first."""
    if not options:
        return
    reachable = [best for best in options.values() if best is not None]
    reachable.sort(key=lambda best: best.defender_utility, reverse=True)
    rows = [
        [
            attacked_text(s.attacked),
            decimal(s.defender_utility, digits),
            decimal(s.punishment, digits),
        ]
        for s in (reachable if full else reachable[:MOST_ROWS])
    ]
    never = [name for name, best in options.items() if best is None]
    unlisted = len(reachable) - len(rows)
    if full or len(options) <= MOST_ROWS:
        rows += [[attacked_text(name), "never a best response", ""] for name in never]
    yield table(["if attacked", "the defender's best", "at the punishment"], rows)
    if len(rows) < len(options):
        yield f"and {unlisted} more; {len(never)} are never a best response (--full shows all)"
    yield ""


def _rest(count: int) -> list[str]:
    return [f"and {count} more (--full shows all)"] if count else []


FORMAT = "exactaudit-optima/1"


def optima_json(
    ranges: Sequence[CertifiedRange],
    options: Mapping[str | None, Solution | None],
    digits: int,
    polynomials: bool,
) -> str:
    def optimal_x(solution: Solution) -> object:
        is_cheap = len(unusual(solution.probabilities)) <= MAX_AUDITED_FOR_POLYNOMIAL
        return number_document(solution.punishment, digits, polynomial=polynomials or is_cheap)

    def option(name: str | None, best: Solution | None) -> dict[str, object]:
        return {
            "attacked": name,
            "defender_utility": best and number_document(best.defender_utility, digits),
            "punishment": best and number_document(best.punishment, digits),
        }

    first = ranges[0].solution
    document: dict[str, object] = {
        "format": FORMAT,
        "defender_utility": number_document(first.defender_utility, digits),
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
    return listing_text(document | {"game": game_document(model_of(first.game))})
