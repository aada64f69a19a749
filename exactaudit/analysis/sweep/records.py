"""A sweep as JSON. Numbers have the form that they have in a result."""

import warnings
from collections.abc import Sequence

from gmpy2 import mpq

from ...algebra.number import Algebraic, has_low_degree, is_implicit
from ...errors import InputError
from ...model.game import Game, game_document, model_of
from ...output.json_text import listing_text
from ...results.document import number_document, result_document
from .grid import GridPoint
from .regime import Regime

FORMAT = "exactaudit-sweep/1"


def regimes_json(game: Game, regimes: Sequence[Regime], digits: int, polynomials: bool) -> str:
    def stated(value: Algebraic | None, polynomial: bool = False) -> object:
        if value is None:
            return None
        try:
            return number_document(value, digits, not is_implicit(value), polynomial)
        except InputError as error:
            warnings.warn(f"{value:.12g} has no minimal polynomial here: {error}", stacklevel=2)
            return number_document(value, digits, decide=False)

    thresholds = [*(stated(regime.start, polynomials) for regime in regimes), None]
    records = []
    for index, regime in enumerate(regimes):
        x = regime.punishment
        records.append(
            {
                "from": thresholds[index],
                "to": thresholds[index + 1],
                "attacked": regime.attacked,
                "audited": regime.audited,
                "punishment": stated(x, polynomials or (x is not None and has_low_degree(x))),
                "punishment_at_start": stated(regime.punishment_at_start),
                "punishment_at_end": stated(regime.punishment_at_end),
                "utility_at_start": stated(regime.utility_at_start),
                "utility_at_end": stated(regime.utility_at_end),
                "follows_jump": regime.follows_jump,
                "limit": regime.limit,
                "limited": regime.limited,
            }
        )
    return listing_text(
        {
            "format": FORMAT,
            "punishment_pays_below": thresholds[-2],
            "regimes": records,
            "game": game_document(model_of(game)),
        }
    )


def grid_json(
    game: Game, over: str, points: Sequence[GridPoint], digits: int, polynomials: bool
) -> str:
    records = []
    for point in points:
        record: dict[str, object] = {"value": str(mpq(point.value)), "reason": point.reason}
        if point.solution is not None:
            result = result_document(point.solution, digits, polynomials)
            record |= {key: result[key] for key in ("attacked", "punishment", "defender_utility")}
            record |= {"audited": point.audited, "result": result}
        records.append(record)
    game_file = game_document(model_of(game))
    return listing_text({"format": FORMAT, "over": over, "points": records, "game": game_file})
