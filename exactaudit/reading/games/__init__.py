"""The last stage for a game: from a table or a document to a `Game`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...errors import InputError, shown
from ...model.attackers import Attacker
from ...model.auditors import Auditor
from ...model.game import Game
from ...model.model import SETTINGS, read_settings
from ..notes import Notes, issue
from ..sources import game_source, naming, source_name
from ..stages import content_of, without_collection
from ..tables.table import Table
from ..vocabulary import (
    ATTACKERS,
    AUDITORS,
    EFFORT,
    GAME,
    Request,
    checked_request,
    with_chosen_columns,
)
from .assembly import assembled_game
from .documents import document_table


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
    columns: str | Sequence[str | None] | None = None,
    column: Mapping[str, str] | None = None,
    auditors_column: str | None = None,
    effort_column: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Game:
    """Read a game. A setting given here overrides the one in the source.

    The source is a path, "-" for standard input, an open file, a name from the catalogue, a
    DataFrame, an array, a list of rows, or parsed JSON. A saved result or policy gives its game.

    `columns` names the columns of a table with no usable header, such as an array.
    `column` maps roles to headings, as in {"attacker": "Who", "fine_rate": "Severity"}.
    `auditors_column` and `effort_column` do that for the columns that say who may audit each
    target, and what one audit takes from the budget. `decimal` is "point" or "comma".
    `sheet` picks a sheet of a workbook, or by its number a tabular of a LaTeX file.

    Whatever is left out of the source is named in a `UserWarning`.
    """
    read = read_game(**locals())  # the arguments, each under its name
    issue(read.notes, source_name(source))
    return read.game


def read_game(source: object, *, default_cost: object = None, **options: object) -> Reading:
    """As `load`, but the notes are returned. `default_cost` serves if nothing else gives one."""
    request, overrides = _checked(options)
    if isinstance(source, Game):
        return Reading(source.replace(**overrides), ())
    found = game_source(source)
    notes: Notes = []
    with naming(source), without_collection():
        content = content_of(found, request, notes)
        if not isinstance(content, Table):
            content = document_table(content, request, notes)
        game, has_cost = assembled_game(content, overrides, default_cost, notes)
        del content  # before the collector would look through it
    return Reading(game, tuple(notes), has_cost)


def check_options(**options: object) -> dict[str, object]:
    """Refuse bad arguments of `load` before a file is blamed. Returns the settings among them."""
    return _checked(options)[1]


def _checked(options: Mapping[str, object]) -> tuple[Request, dict[str, object]]:
    given = {key: value for key, value in options.items() if value is not None}
    overrides = {key: given[key] for key in SETTINGS if key in given}
    read_settings(**{"cost": 0} | overrides)
    overrides |= {key: given[key] for key in (AUDITORS, ATTACKERS) if key in given}
    form = (given.get(key) for key in ("columns", "decimal", "encoding", "sheet"))
    request = checked_request(GAME, *form)._replace(given=overrides)
    column = given.get("column", {})
    if not isinstance(column, Mapping):
        raise InputError(f"column: must map roles to headings, not {shown(column)}")
    office = {role: given.get(f"{role}_column") for role in (AUDITORS, EFFORT)}
    headings = [*column.items(), *(each for each in office.items() if each[1] is not None)]
    return with_chosen_columns(request, headings), overrides
