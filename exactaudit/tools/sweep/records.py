"""A sweep as data: its sheet, and its JSON, whose numbers are written as in a result."""

import warnings
from collections.abc import Sequence

from gmpy2 import mpq

from ...algebra.number import Algebraic, has_low_degree, is_implicit
from ...errors import InputError
from ...model.documents import game_document
from ...output.json_text import json_text
from ...output.layout import Layout
from ...output.sheets import Entry, Sheet
from ...results.document import number_document, result_document
from ..game import Game, model_of
from ..responses import by_attacker, response_columns, response_keys
from .grid import GridPoint, SolvedGrid, regions_of
from .regime import Regime, ties_between

FORMAT = "exactaudit-sweep/1"
_WORDS = {"attacked", "audited", "follows_jump", "limit", "reason", "region", "kind", "change"}


def regimes_json(game: Game, regimes: Sequence[Regime], layout: Layout) -> str:
    digits, polynomials = layout.places, layout.polynomials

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
        ties = ties_between(regimes[index - 1], regime) if regime.follows_jump else ()
        records.append(
            {
                "from": thresholds[index],
                "to": thresholds[index + 1],
                **response_keys(game, regime.responses),
                "audited": regime.audited,
                "punishment": stated(x, polynomials or (x is not None and has_low_degree(x))),
                "punishment_at_start": stated(regime.punishment_at_start),
                "punishment_at_end": stated(regime.punishment_at_end),
                "utility_at_start": stated(regime.utility_at_start),
                "utility_at_end": stated(regime.utility_at_end),
                "follows_jump": regime.follows_jump,
                "limit": regime.limit,
                "limited": regime.limited,
                "ties": [
                    {"from": stated(start), "to": stated(end), **response_keys(game, responses)}
                    for start, end, responses in ties
                ],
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


def grid_json(grid: SolvedGrid, layout: Layout) -> str:
    def record(point: GridPoint) -> dict[str, object]:
        values = [str(mpq(value)) for value in point.coordinates]
        own = {"value": values if grid.is_map else values[0], "reason": point.reason}
        if point.solution is None:
            return dict(own)
        result = result_document(point.solution, layout.places, layout.polynomials)
        return {
            **own,
            **response_keys(point.solution.game, point.solution.responses),
            **{key: result[key] for key in ("punishment", "defender_utility")},
            "audited": point.audited,
            "result": result,
        }

    names, records = [each.name for each in grid.parameters], list(map(record, grid.points))
    if grid.is_map:
        for own, region in zip(records, regions_of(grid.points), strict=True):
            own |= {"region": region[0], "kind": region[1].kind} if region else {}
    over = names if grid.is_map else names[0]
    document: dict[str, object] = {"format": FORMAT, "over": over, "points": records}
    if grid.changes is not None:
        document["changes"] = [
            {
                "below": str(mpq(change.below)),
                "above": str(mpq(change.above)),
                "what": change.what,
                "before": record(GridPoint(change.below, change.before)),
                "after": record(GridPoint(change.above, change.after)),
            }
            for change in grid.changes
        ]
    return json_text(document | {"game": game_document(model_of(grid.game))})


def regime_sheet(regimes: Sequence[Regime]) -> Sheet:
    records: list[dict[str, Entry]] = [
        {
            "from": regime.start,
            "to": regime.end,
            **response_columns(regime.example),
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


def grid_sheet(grid: SolvedGrid) -> Sheet:
    """There is a column of probabilities for each target that is audited at some point.

    The two sides of each change follow the grid's own points.
    """
    points = list(grid.points)
    extras: list[dict[str, Entry]] = [{} for _ in points]
    if grid.is_map:
        extras = [
            {"region": region and region[0], "kind": region and region[1].kind}
            for region in regions_of(points)
        ]
    for index, change in enumerate(grid.changes or (), 1):
        points += [GridPoint(change.below, change.before), GridPoint(change.above, change.after)]
        extras += [{"change": f"below {index}"}, {"change": f"above {index}"}]
    ever_audited = {name for point in points for name in point.audited}
    audited = [name for name in grid.game.names if name in ever_audited]
    model = model_of(grid.game)
    varied = ["fixed_punishment" if p.fixes_punishment else p.name for p in grid.parameters]
    header = [*varied, "punishment", "defender_utility"]
    header += [*by_attacker(model, "attacker_utility"), *by_attacker(model, "attacked"), "audited"]
    header += [*(f"p({name})" for name in audited), "reason"]
    further = ["region", "kind"] if grid.is_map else [] if grid.changes is None else ["change"]
    rows = []
    for point, extra in zip(points, extras, strict=True):
        entries: list[Entry] = [None] * (len(header) - len(varied) - 1)
        if (solution := point.solution) is not None:
            entries = [solution.punishment, solution.defender_utility]
            entries += [*solution.attacker_utilities.values(), *response_columns(solution).values()]
            entries += [point.audited, *(solution.probabilities[name] for name in audited)]
        values = map(Algebraic, point.coordinates)
        rows.append([*values, *entries, point.reason, *map(extra.get, further)])
    return _sheet(header + further, rows)


def _sheet(header: list[str], rows: list[list[Entry]]) -> Sheet:
    numeric = [name for name in header if name.partition("(")[0] not in _WORDS]
    return Sheet(header, rows, numeric)
