"""Loading a game from any of its forms."""

import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..errors import InputError, shown
from ..model.game import Game, game_of
from ..model.limits import MAX_COST_DEGREE
from ..model.payoffs import PAYOFFS, Payoffs
from ..model.settings import checked_model, read_settings
from ..model.targets import check_size, read_effort
from .cells import Numbers
from .content import read_content, table_names, table_settings
from .grids import HEAD, Grid, Table, outermost
from .margins import TRUTHS
from .records import document_table
from .sources import game_source, naming
from .tables import find_table, read_columns
from .vocabulary import GAME, TOTALS, squashed

_SUMMARY = re.compile(r"\W*((grand|sub)[- ]?)?(totals?|sum|all|overall)\b", re.IGNORECASE).match
_AVERAGES = ("average", "avg", "mean", "median")


def load(
    source: Any,
    *,
    cost: Any = None,
    dummy_target: bool | None = None,
    resources: Any = None,
    max_punishment: Any = None,
    columns: str | Sequence[str | None] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Game:
    """Read a game. A setting given here overrides the one in the source.

    The source is a path, "-" for standard input, an open file, a name from the catalogue, a
    DataFrame, an array, a list of rows, or parsed JSON. `columns` names the columns of a table
    with no usable header, `decimal` is "point" or "comma", and `sheet` picks from a workbook.
    """
    given = dict(zip(GAME.settings, (cost, dummy_target, resources, max_punishment), strict=False))
    overrides = check_options(columns=columns, **given)
    if isinstance(source, Game):
        return source.replace(**overrides)
    roles, found = read_columns(columns, GAME), game_source(source)

    def find(grid: Grid) -> Table:
        return find_table(grid, GAME, roles)

    with naming(source):
        content, semicolons = read_content(found, find, GAME, encoding, sheet)
        table = content if isinstance(content, Table) else document_table(content, find)
        del content
        return _game(table, overrides, decimal, semicolons)


class Reading(NamedTuple):
    game: Game
    notes: tuple[str, ...]


def read_game(source: object, **options: Any) -> Reading:
    """As `load`, but the notes are returned rather than issued as warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        game = load(source, **options)
    return Reading(game, tuple(str(each.message) for each in caught))


def check_options(**options: Any) -> dict[str, Any]:
    """Refuse bad arguments of `load` before a file is blamed. Returns the settings among them."""
    overrides = {key: options[key] for key in GAME.settings if options.get(key) is not None}
    read_settings(**{"cost": 0} | overrides)
    read_columns(options["columns"], GAME)
    return overrides


def _game(table: Table, overrides: dict[str, Any], decimal: str | None, semicolons: bool) -> Game:
    check_size(len(table.rows))
    columns = [table.roles.index(role) for role in PAYOFFS]
    stated = table_settings(table, GAME, overrides)

    def cells() -> Iterator[Any]:
        yield from (row[column] for row in table.rows for column in columns)
        yield from stated.values()

    numbers = Numbers(cells, decimal, semicolons)
    auditors = stated.pop("auditors", None)
    settings = {k: _setting(k, v, numbers) for k, v in stated.items() if k not in overrides}
    read = read_settings(**settings | overrides)
    rows = [_payoffs(table, index, columns, numbers) for index in range(len(table.rows))]
    names = table_names(table) or [None] * len(rows)
    if len(rows) > 1 and not table.listed:
        if _ends_with_totals(names, rows, table.place(len(rows) - 1, None)):
            del names[-1], rows[-1]
        _check_labels(names, table)
    efforts = []
    if table.listed:
        given = enumerate(row[-1] for row in table.rows)
        efforts = [read_effort(1 if e is None else e, f"target {i + 1}, effort") for i, e in given]
    model = checked_model(
        names,
        rows,
        read,
        efforts=efforts,
        auditors=auditors,
        target_place=lambda i: table.place(i, None),
    )
    return game_of(model, states_resources=read.resources is not None)


def _payoffs(table: Table, index: int, columns: list[int], numbers: Numbers) -> Payoffs:
    row, read = table.rows[index], numbers.read
    a, b, c, d = columns
    try:
        return Payoffs(read(row[a], ""), read(row[b], ""), read(row[c], ""), read(row[d], ""))
    except InputError:  # places are dear to write, so only now
        for column, role in zip(columns, PAYOFFS, strict=True):
            read(row[column], f"{table.place(index, column)} ({role})")
        raise


def _setting(key: str, value: Any, numbers: Numbers) -> Any:
    if key == "dummy_target":
        return (
            TRUTHS.get(str(value).strip().lower(), value) if isinstance(value, str | int) else value
        )
    if key == "cost" and (isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1):
        return [numbers.read(term, key) for term in value[: MAX_COST_DEGREE + 1]]
    return None if value is None and key == "cost" else numbers.read(value, key)


def _ends_with_totals(names: list[Any], rows: list[Payoffs], place: str) -> bool:
    labelled = isinstance(names[-1], str) and _SUMMARY(names[-1])
    if not (labelled or (names[-1] is None and len(rows) > 2)):
        return False
    if not all(_is_sum(rows[-1][i], [row[i] for row in rows[:-1]]) for i in range(len(PAYOFFS))):
        return False
    left_out = bool(labelled) or names[0] is not None
    fate = "is left out" if left_out else "is read as a target; remove it if it is a total"
    warnings.warn(f"{place} holds the sums of the columns and {fate}", stacklevel=2)
    return left_out


def _is_sum(total: Any, terms: list[Any]) -> bool:
    """Rounded down first, as the exact sum of many unlike fractions takes quadratic time."""
    scale = 1 << 64
    low = sum(term.numerator * scale // term.denominator for term in terms)
    return bool(low <= total * scale <= low + len(terms) and sum(terms) == total)


def _check_labels(names: list[Any], table: Table) -> None:
    """Refuse rows whose names say that they are no targets."""
    for index in outermost(len(names)):
        if squashed(names[index]) in (*TOTALS, *_AVERAGES):
            cause = "looks like a total or a mean of other rows; remove it or rename it"
            raise InputError(f"{table.place(index, None)}: {shown(names[index])} {cause}")
    if set(map(GAME.role, names[:HEAD])) >= set(PAYOFFS):
        raise InputError(
            "the rows are named as payoffs, so the targets are columns; drop --columns"
        )
