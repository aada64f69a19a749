"""A sweep as data: its sheet, and its JSON, whose numbers are written as in a result."""

import warnings
from functools import partial

from gmpy2 import mpq

from ...algebra.number import Algebraic, has_low_degree, is_implicit
from ...engine.parametric.statics import Illegal, Trend
from ...errors import InputError
from ...output.json_text import json_text
from ...output.layout import Layout
from ...output.sheets import Entry, Sheet
from ...results.document import number_document, result_document
from ...results.strategy import audited
from ..game import model_of, written_game
from ..responses import by_attacker, response_columns, response_keys
from .cost_regimes import ties_at_jumps
from .grid import Change, GridPoint, ShownPoint, SolvedGrid, regions_of, shown_point
from .regime import Regime, SolvedRange
from .spelling import LONGEST_IN_FULL, RegimeWriter
from .writing import Spelling

FORMAT = "exactaudit-sweep/1"
_WORDS = {"attacked", "audited", "tied", "follows_jump", "limit", "reason", "region", "kind"}
_WORDS |= {"change", "equation", "punishment_formula", "utility_formula"}
_AT_THE_ENDS = ("punishment_at_start", "punishment_at_end", "utility_at_start", "utility_at_end")
_MOST_FORMULAS_OF_THE_COST = 12  # probabilities in one regime
_UNLIMITED = 10**9


def stated_number(value: Algebraic | None, polynomial: bool = False, *, places: int) -> object:
    if value is None:
        return None
    try:
        return number_document(value, places, not is_implicit(value), polynomial)
    except InputError as error:
        warnings.warn(f"{value:.12g} has no minimal polynomial here: {error}", stacklevel=2)
        return number_document(value, places, decide=False)


def _writer(found: SolvedRange, regime: Regime) -> RegimeWriter:
    """The cost's sweep takes games so large that their formulas would fill gigabytes."""
    return RegimeWriter(regime, LONGEST_IN_FULL if found.covers_all_costs else _UNLIMITED)


def _code(formula: Spelling | None) -> str | None:
    return formula and formula.code


def regimes_json(found: SolvedRange, layout: Layout) -> str:
    stated = partial(stated_number, places=layout.places)
    with_polynomials = layout.polynomials or not found.covers_all_costs
    known: dict[int, object] = {}  # each threshold ends several stretches and trends

    def ends(stretch: Regime | Illegal | Trend) -> dict[str, object]:
        for value in (stretch.start, stretch.end):
            if id(value) not in known:
                known[id(value)] = stated(value, with_polynomials)
        return {"from": known[id(stretch.start)], "to": known[id(stretch.end)]}

    def extent(stretch: Regime | Illegal) -> dict[str, object]:
        return ends(stretch) | {"holds_from": stretch.holds_start, "holds_to": stretch.holds_end}

    # One member of a general family may be a basic game, but all regimes get the same keys.
    games = [found.game, *(regime.example.game for regime in found.regimes)]
    keys = partial(response_keys, max(games, key=lambda game: model_of(game).is_general))
    ties = {id(regime): own for regime, own in ties_at_jumps(found.regimes)}
    records = []
    for regime in found.regimes:
        x, writer = regime.punishment, _writer(found, regime)
        most = _MOST_FORMULAS_OF_THE_COST if found.covers_all_costs else _UNLIMITED
        chances = writer.probabilities(most)
        record = {
            **extent(regime),
            **keys(regime.responses),
            "tied": regime.tied,
            "also_optimal": [
                {"from": stated(start), "to": stated(end), **keys(own), "same_punishment": same}
                for start, end, own, same in regime.also_optimal
            ],
            "audited": regime.audited,
            "punishment": stated(x, layout.polynomials or (x is not None and has_low_degree(x))),
            **{key: stated(getattr(regime, key)) for key in _AT_THE_ENDS},
            "follows_jump": regime.follows_jump,
            "formulas": {
                "equation": _code(writer.equation()),
                "punishment": _code(writer.punishment()),
                "defender_utility": _code(writer.utility()),
                "probabilities": {name: _code(chances.get(name)) for name in regime.audited},
            },
        }
        if found.covers_all_costs:
            record |= {"limit": regime.limit, "limited": regime.limited}
            record["ties"] = [
                {"from": stated(start), "to": stated(end), **keys(responses)}
                for start, end, responses in ties.get(id(regime), ())
            ]
        records.append(record)
    document = {"format": FORMAT, "over": found.quantity.name, "symbol": found.quantity.symbol}
    trends = {
        key: [
            ends(trend)
            | {
                "direction": trend.direction,
                "first": stated(trend.first),
                "last": stated(trend.last),
            }
            for trend in own
        ]
        for key, own in found.trends.items()
    }
    return json_text(
        {
            **document,
            **({"punishment_pays_below": records[-1]["from"]} if found.covers_all_costs else {}),
            "regimes": records,
            "illegal": [extent(each) | {"reason": each.reason} for each in found.illegal],
            "trends": trends,
            "game": written_game(found.game),
        }
    )


def grid_json(grid: SolvedGrid, layout: Layout) -> str:
    def record(shown: ShownPoint) -> dict[str, object]:
        point, solution, ties = shown
        values = [str(mpq(value)) for value in point.coordinates]
        own = {"value": values if grid.is_map else values[0], "reason": point.reason}
        if point.solution is None or solution is None:
            return {**own, "tied": False}
        result = result_document(point.solution, layout.places, layout.polynomials)
        return {
            **own,
            **response_keys(solution.game, solution.responses),
            "tied": bool(ties),
            "also_optimal": [response_keys(solution.game, tie) for tie in ties],
            **{key: result[key] for key in ("punishment", "defender_utility")},
            "audited": list(audited(solution)),
            "result": result,
        }

    names, records = [each.name for each in grid.quantities], list(map(record, grid.points))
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
                "before": record(_sides(change)[0]),
                "after": record(_sides(change)[1]),
            }
            for change in grid.changes
        ]
    return json_text(document | {"game": written_game(grid.game)})


def _sides(change: Change) -> list[ShownPoint]:
    sides = ((change.below, change.before), (change.above, change.after))
    return [shown_point(GridPoint(value, solution), solution) for value, solution in sides]


def regime_sheet(found: SolvedRange) -> Sheet:
    """A row for each regime, so that row i is regime i. Illegal stretches are the gaps."""
    records = list[dict[str, Entry]]()
    for regime in found.regimes:
        writer = _writer(found, regime)
        records.append(
            {
                "from": regime.start,
                "to": regime.end,
                **response_columns(regime.example, regime.responses),
                "audited": regime.audited,
                "punishment": regime.punishment,
                **{key: getattr(regime, key) for key in _AT_THE_ENDS},
                "follows_jump": regime.follows_jump,
                **({"limit": regime.limit} if found.covers_all_costs else {}),
                "tied": regime.tied,
                "equation": _cell(writer.equation()),
                "punishment_formula": _cell(writer.punishment()),
                "utility_formula": _cell(writer.utility()),
            }
        )
    return _sheet(list(records[0]), [list(record.values()) for record in records])


def _cell(formula: Spelling | None) -> str | None:
    """A cell of text that began with a minus would get a quote, lest a spreadsheet run it."""
    return formula and (f"({formula.code})" if formula.code[0] == "-" else formula.code)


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
        points += _sides(change)
        extras += [{"change": f"below {index}"}, {"change": f"above {index}"}]
    ever_audited = {name for each in points if each.solution for name in audited(each.solution)}
    names = [name for name in grid.game.names if name in ever_audited]
    model = model_of(grid.game)
    header = ["punishment", "defender_utility"]
    header += [*by_attacker(model, "attacker_utility"), *by_attacker(model, "attacked"), "audited"]
    header += [*(f"p({name})" for name in names), "reason"]
    further = ["region", "kind"] if grid.is_map else [] if grid.changes is None else ["change"]
    rows = []
    for (point, solution, ties), extra in zip(points, extras, strict=True):
        entries: list[Entry] = [None] * (len(header) - 1)
        if solution is not None:
            entries = [solution.punishment, solution.defender_utility]
            entries += solution.attacker_utilities.values()
            entries += response_columns(solution).values()
            entries += [tuple(audited(solution)), *(solution.probabilities[name] for name in names)]
        values = map(Algebraic, point.coordinates)
        rows.append([*values, *entries, point.reason, *map(extra.get, further), bool(ties)])
    header += [*further, "tied"]
    # No two columns may have one name, though a parameter may be called anything.
    varied = ["fixed_punishment" if q.fixes_punishment else q.name for q in grid.quantities]
    return _sheet(
        [f"parameter_{name}" if name in header else name for name in varied] + header, rows
    )


def _sheet(header: list[str], rows: list[list[Entry]]) -> Sheet:
    numeric = [name for name in header if name.partition("(")[0] not in _WORDS]
    return Sheet(header, rows, numeric)
