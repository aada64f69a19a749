"""All optima as JSON. Numbers have the form that they have in a result."""

from collections.abc import Mapping, Sequence

from ..analysis.optima.listing import CertifiedRange
from ..model.document import game_document
from ..model.game import model_of
from ..results.by_name import unusual
from ..results.document import MAX_AUDITED_FOR_POLYNOMIAL, number_document
from ..results.solution import Solution
from .json_text import listing_text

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
