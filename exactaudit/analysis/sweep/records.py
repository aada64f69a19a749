"""A sweep as data: its sheet, and its JSON, whose numbers are written as in a result."""

import warnings
from collections.abc import Sequence

from gmpy2 import mpq

from ...algebra.number import Algebraic, has_low_degree, is_implicit
from ...errors import InputError
from ...model.game import Game, game_document, model_of
from ...output.json_text import json_text
from ...output.sheets import Entry, Sheet
from ...results.document import number_document, result_document
from .grid import GridPoint
from .regime import Regime

FORMAT = "exactaudit-sweep/1"
_NOT_NUMBERS = ("attacked", "audited", "follows_jump", "limit", "reason")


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
    return json_text(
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
    return json_text({"format": FORMAT, "over": over, "points": records, "game": game_file})


def regime_sheet(regimes: Sequence[Regime]) -> Sheet:
    records: list[dict[str, Entry]] = [
        {
            "from": regime.start,
            "to": regime.end,
            "attacked": regime.attacked,
            "audited": regime.audited,
            "punishment": regime.punishment,
            "punishment_at_start": regime.punishment_at_start,
            "punishment_at_end": regime.punishment_at_end,
            "utility_at_start": regime.utility_at_start,
            "utility_at_end": regime.utility_at_end,
            "follows_jump": regime.follows_jump,
            "limit": regime.limit,
        }
        for regime in regimes
    ]
    return _sheet(list(records[0]), [list(record.values()) for record in records])


def grid_sheet(game: Game, over: str, points: Sequence[GridPoint]) -> Sheet:
    """There is a column of probabilities for each target that is audited at some point."""
    ever_audited = {name for point in points for name in point.audited}
    names = [name for name in game.names if name in ever_audited]
    value = "fixed_punishment" if over == "punishment" else over
    header = [value, "punishment", "defender_utility", "attacker_utility", "attacked", "audited"]
    header += [*(f"p({name})" for name in names), "reason"]
    rows: list[list[Entry]] = []
    for point in points:
        entries: list[Entry] = [None] * (len(header) - 2)
        if (solution := point.solution) is not None:
            entries = [solution.punishment, solution.defender_utility, solution.attacker_utility]
            entries += [solution.attacked, point.audited]
            entries += [solution.probabilities[name] for name in names]
        rows.append([Algebraic(point.value), *entries, point.reason])
    return _sheet(header, rows)


def _sheet(header: list[str], rows: list[list[Entry]]) -> Sheet:
    return Sheet(header, rows, numeric=[name for name in header if name not in _NOT_NUMBERS])
