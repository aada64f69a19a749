"""What the user says about the source of a game."""

from collections.abc import Iterable, Mapping

from ...errors import InputError, shown, unknown_key
from ...model.model import SETTINGS, read_settings
from ...model.parameters import Substitution
from ...model.targets import PAYOFFS
from ..grids.objects import is_list
from ..notes import option
from ..vocabulary import (
    ATTACKERS,
    AUDITORS,
    EFFORT,
    FURTHER_ROLES,
    GAME,
    NAME,
    Request,
    checked_request,
    column_option,
    column_role,
    squashed,
)
from .parameters import PARAMETERS


def read_options(options: Mapping[str, object]) -> tuple[Request, dict[str, object]]:
    """From the arguments of `load`: the form of the source, and the settings that override it."""
    given = {key: value for key, value in options.items() if value is not None}
    overrides = {key: given[key] for key in SETTINGS if key in given}
    plain = (
        Substitution(given[PARAMETERS]).settings(overrides) if PARAMETERS in given else overrides
    )
    read_settings(**{"cost": 0} | plain)
    overrides |= {key: given[key] for key in (AUDITORS, ATTACKERS) if key in given}
    form = (given.get(key) for key in ("columns", "decimal", "encoding", "sheet"))
    request = checked_request(GAME, *form)._replace(given=overrides)
    column = given.get("column", {})
    if not isinstance(column, Mapping):
        raise InputError(f"column: must map roles to headings, not {shown(column)}")
    office = {role: given.get(f"{role}_column") for role in (AUDITORS, EFFORT)}
    headings = [*column.items(), *(each for each in office.items() if each[1] is not None)]
    skip = given.get("skip", ())
    skipped = [skip] if isinstance(skip, str) else list(skip) if is_list(skip) else [skip]
    if not all(map(squashed, skipped)):
        raise InputError(f"{option('skip')}: must be a heading or several, not {shown(skip)}")
    words = request.words._replace(skipped=frozenset(map(squashed, skipped)))
    return _with_chosen_columns(request._replace(words=words), headings), overrides


def _with_chosen_columns(request: Request, headings: Iterable[tuple[object, object]]) -> Request:
    """The user gives these roles to the columns with these headings."""
    chosen: dict[str, str] = {}
    for given, heading in headings:
        role, known = (
            column_role(given, GAME),
            list(dict.fromkeys((NAME, *PAYOFFS, *FURTHER_ROLES, *SETTINGS))),
        )
        if role is None or role not in known:
            raise InputError(f"{option('column')}: {unknown_key(given, known)}")
        flag = column_option(role)
        if request.columns is not None:
            raise InputError(f"{flag}: with {option('columns')}, list {role!r} there")
        if role in chosen.values():
            raise InputError(f"{flag}: two columns are given for {role}")
        is_taken = role not in PAYOFFS and GAME.role(heading) in PAYOFFS
        if not squashed(heading) or is_taken or squashed(heading) in chosen:
            cause = "must be the heading of a column that has no other role"
            raise InputError(f"{flag}: {cause}, not {shown(heading)}")
        chosen[squashed(heading)] = role
    return request._replace(words=request.words._replace(chosen=chosen)) if chosen else request
