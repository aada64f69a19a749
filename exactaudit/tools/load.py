"""From a file, a table or a name in the catalogue to a `Game`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..model.attackers import Attacker
from ..model.auditors import Auditor
from ..reading.games import check_options, read_model
from ..reading.notes import issue
from ..reading.sources import source_name
from .game import Game, game_of


class Reading(NamedTuple):
    game: Game
    notes: tuple[str, ...]
    has_cost: bool = True  # false if the default stands in for one


def load(
    source: object,
    *,
    cost: object = None,
    dummy_target: bool | None = None,
    resources: object = None,
    max_punishment: object = None,
    budget: object = None,
    fine_rate: object = None,
    revenue: object = None,
    audit_cost: object = None,
    attacks: object = None,
    attackers: Iterable[Attacker | Mapping[str, object]] | None = None,
    auditors: Iterable[Auditor | Mapping[str, object]] | None = None,
    parameters: Mapping[Any, object] | None = None,
    columns: str | Sequence[str | None] | None = None,
    column: Mapping[str, str] | None = None,
    auditors_column: str | None = None,
    effort_column: str | None = None,
    skip: str | Iterable[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Game:
    """Read a game. A setting given here overrides the one in the source.

    The source is a path, "-" for standard input, an open file, a name from the catalogue, a
    DataFrame, an array, a list of rows, or parsed JSON. A saved result or policy gives its game.
    `parameters` gives other values to those of the source, or values to the names in its formulas.

    `columns` names the columns of a table with no usable header, such as an array.
    `column` maps roles to headings, as in {"attacker": "Who", "fine_rate": "Severity"}.
    `auditors_column` and `effort_column` do that for the columns that say who may audit each
    target, and what one audit takes from the budget. `skip` names the columns, settings, keys or
    sheets that are no part of the game, whatever their words suggest.

    `decimal` is "point" or "comma". `sheet` picks a sheet of a workbook, or by its number a
    tabular of a LaTeX file.

    Whatever is left out of the source is named in a `UserWarning`.
    """
    read = read_game(**locals())  # the arguments, each under its name
    issue(read.notes, source_name(source))
    return read.game


def read_game(source: object, *, default_cost: object = None, **options: object) -> Reading:
    """As `load`, but the notes are returned. `default_cost` serves if nothing else gives one."""
    if isinstance(source, Game):
        return Reading(source.replace(**check_options(**options)), ())
    read = read_model(source, default_cost=default_cost, **options)
    game = game_of(read.model, states_resources=read.states_resources, parameters=read.parameters)
    return Reading(game, read.notes, read.has_cost)
