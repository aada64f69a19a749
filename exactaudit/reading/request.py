"""What is looked for in a source, and what the user has said about its form."""

from collections.abc import Collection, Container
from typing import NamedTuple

from ..errors import InputError, shown, unknown_key
from .numbers import MARKS
from .remedies import option
from .vocabulary import AUDITORS, EFFORT, GAME, NAME, SKIP, Vocabulary, squashed

Roles = list[str | None]


class Request(NamedTuple):
    words: Vocabulary
    columns: Roles | None = None  # the user's, in the place of a header
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    given: Container[str] = ()  # the settings that the user overrides
    targets: Collection[str] = ()  # for a claim, the names of its game

    @property
    def is_for_a_game(self) -> bool:
        return self.words.values == GAME.values


def checked_request(
    words: Vocabulary, columns: object, decimal: object, encoding: object, sheet: object
) -> Request:
    if not (decimal is None or (isinstance(decimal, str) and decimal in MARKS)):
        raise InputError(f"decimal: must be 'point' or 'comma', not {shown(decimal)}")
    roles = None if columns is None else _roles(columns, words)
    if chosen := {role: role for role in (AUDITORS, EFFORT) if role in (roles or ())}:
        words = words._replace(chosen=chosen)
    return Request(words, roles, decimal, _name(encoding, "encoding"), _name(sheet, "sheet"))


def with_office_columns(request: Request, auditors: object, effort: object) -> Request:
    """The user opts in to these columns by their headings."""
    chosen: dict[str, str] = {}
    for role, given in ((AUDITORS, auditors), (EFFORT, effort)):
        name = f"{role}_column"
        if (heading := _name(given, name)) is None:
            continue
        if request.columns is not None:
            raise InputError(f"{option(name)}: with {option('columns')}, list {role!r} there")
        taken = request.words.role(heading) in request.words.values
        if not squashed(heading) or taken or squashed(heading) in chosen:
            cause = "must be the heading of a column that has no other role"
            raise InputError(f"{option(name)}: {cause}, not {shown(heading)}")
        chosen[squashed(heading)] = role
    return request._replace(words=request.words._replace(chosen=chosen)) if chosen else request


def _name(value: object, argument: str) -> str | None:
    if value is None or isinstance(value, str):
        return value
    raise InputError(f"{argument}: must be a name, not {shown(value)}")


def _roles(columns: object, words: Vocabulary) -> Roles:
    listed = columns.split(",") if isinstance(columns, str) else columns
    if not isinstance(listed, list | tuple):
        raise InputError(f"{option('columns')}: must be a list of names")
    extra = (AUDITORS, EFFORT) if words is GAME else ()
    roles = [squashed(each) if squashed(each) in extra else words.role(each) for each in listed]
    for heading, role in zip(listed, roles, strict=True):
        if not role and str(heading).strip() not in ("", "-", "_", SKIP, "None"):
            known = (NAME, *words.values, *extra, SKIP)
            raise InputError(f"{option('columns')}: {unknown_key(heading, known)}")
    if any(roles.count(role) != 1 for role in words.values):
        raise InputError(f"{option('columns')}: must name each of {', '.join(words.values)} once")
    for role in (*extra, *words.settings):
        if roles.count(role) > 1:
            raise InputError(f"{option('columns')}: names {role} twice")
    return roles
