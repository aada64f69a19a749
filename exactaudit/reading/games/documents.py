"""Games as JSON, or as Python's lists and mappings. Each becomes a table."""

from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import cast

from gmpy2 import mpq

from ...errors import InputError, shown, unknown_key
from ...model.attackers import ATTACKER_KEYS, OPEN_TARGET_KEYS
from ...model.model import RATES, SETTINGS
from ...model.targets import PAYOFFS, TARGET_KEYS, Target, check_size, composed
from ..cells import Cell, Row, is_counting
from ..documents import Document, keyed, out_of_its_record, saved_format, unboxed
from ..grids.grid import Grid, check_cells
from ..grids.objects import (
    columns_grid,
    field_names,
    frame_grid,
    is_frame,
    is_list,
    pandas_grid,
    rows_grid,
)
from ..notes import Notes
from ..stages import table_of
from ..tables.ledger import Ledger, Stated
from ..tables.table import InputTable
from ..units import NO_UNIT
from ..vocabulary import (
    ATTACKER,
    ATTACKERS,
    AUDITORS,
    EFFORT,
    GAME,
    NAME,
    REMARKS,
    Request,
    Roles,
    Vocabulary,
    column_option,
    squashed,
)
from .parameters import PARAMETERS

_KEYS = ("targets", *SETTINGS, AUDITORS, ATTACKERS, PARAMETERS)
_KEYS_WITHIN = {
    ATTACKERS: ATTACKER_KEYS,
    AUDITORS: (NAME, "targets", "schedules", "count"),
    "targets": OPEN_TARGET_KEYS,
}
_DEFAULTS = {EFFORT: mpq(1), **RATES}  # for a target that lacks a key which others have


def document_table(document: object, request: Request, notes: Notes) -> InputTable:
    if not isinstance(document, Mapping):
        return _targets_table(document, request)
    document = out_of_its_record(document)
    is_saved = saved_format(document) is not None
    if is_saved:
        document = _game_within(document, notes)
    if grid := pandas_grid(document):
        return table_of(grid, request)
    roles = [request.words.role(key) or GAME.key_meaning(key, _KEYS)[0] for key in document]
    if set(roles) >= set(PAYOFFS):
        return _from_columns(document, request)
    if "targets" not in roles and _is_by_name(document):
        return _targets_table(document, request)
    entries = keyed(document, request.words._replace(chosen={}), _KEYS, notes)
    if "targets" not in entries:
        raise InputError("targets: the list of targets is missing")
    table = _targets_table(entries.pop("targets")[1], request)
    table.names_need_their_key, table.is_saved = table.is_listed, is_saved
    if is_saved:  # it leaves out the default, which was meant
        table.ledger.settings["max_punishment"] = Stated(1, "")
    for role, (_, value, unit) in entries.items():
        if role in table.ledger.settings and not is_saved:
            raise InputError(f"{table.ledger.settings[role].place}: duplicate setting {role}")
        if role in (ATTACKERS, AUDITORS) and isinstance(value, list | tuple) and not is_saved:
            value = [_in_our_words(each, request.words, role) for each in value]
        table.ledger.settings[role] = Stated(value, "", unit)
    return table


def _in_our_words(given: object, words: Vocabulary, within: str) -> object:
    """An attacker, one of his targets or an auditor, with its keys spelt as the model has them."""
    if not isinstance(given, Mapping):
        return given
    known, found = _KEYS_WITHIN[within], {}
    for key, value in _entries(given, words, within) if within == "targets" else given.items():
        role, unit = words._replace(chosen={}).key_meaning(key, known)
        if role == ATTACKER or (within == ATTACKERS and squashed(key) == "type"):
            role = NAME
        own = role if role in known and unit.scale == 1 else key
        if own in found:
            raise InputError(f"{within}: duplicate key {shown(key)}")
        if own == "targets" and within == ATTACKERS and isinstance(value, list | tuple):
            value = [_in_our_words(target, words, "targets") for target in value]
        if not words.is_skipped(key):
            found[own] = composed(value) if own == NAME and isinstance(value, str) else value
    return found


def _game_within(document: Document, notes: Notes) -> Document:
    game = document.get("game")
    if not isinstance(game, Mapping):
        raise InputError("game: the file holds no game")
    if document.get("restriction"):
        notes.append("the result's restriction is left out: it is no part of the game")
    return game


def _is_by_name(document: Document) -> bool:
    """Such as {"ICU": {"R_d": 0, ...}, ...}, which pandas writes for orient="index"."""
    first = next(iter(document.values()), None)
    if not isinstance(first, Mapping) or not all(isinstance(t, Mapping) for t in document.values()):
        return False
    return any(GAME.role(key) in PAYOFFS or isinstance(first[key], Mapping) for key in first)


def _from_columns(columns: Document, request: Request) -> InputTable:
    """A list under each payoff's name, which is a table with the targets as its columns."""
    auditors = columns.get(AUDITORS)
    if isinstance(auditors, list) and any(isinstance(each, Mapping) for each in auditors):
        raise InputError("auditors: these go with a list of targets, under the key 'targets'")
    settings: dict[object, tuple[str, Stated]] = {}
    for key, cells in columns.items():
        is_single = not is_list(cells) and not isinstance(cells, Mapping)
        role, unit = request.words.key_meaning(key, (*SETTINGS, *REMARKS))
        if key == PARAMETERS and isinstance(cells, Mapping):
            settings[key] = PARAMETERS, Stated(cells, "")
        elif is_single and role in SETTINGS:
            settings[key] = role, Stated(cells, "", unit)
        elif is_single and not role and not request.words.is_skipped(key):
            raise InputError(unknown_key(key, SETTINGS))
    rest = {key: cells for key, cells in columns.items() if key not in settings}
    table = table_of(columns_grid(rest), request)
    table.ledger.settings |= dict(settings.values())
    return table


def _targets_table(targets: object, request: Request) -> InputTable:
    if is_frame(targets):
        return table_of(frame_grid(targets), request)
    if isinstance(targets, Mapping) and all(isinstance(t, Mapping) for t in targets.values()):
        return records_table(list(targets.values()), request, labels=list(targets))
    if isinstance(targets, set | frozenset):
        targets = list(targets)
    if not is_list(targets):
        raise InputError(f"targets: must be a list of targets, not {shown(targets)}")
    if field_names(targets):
        return table_of(rows_grid(targets), request)
    listed = targets if isinstance(targets, list) else list(targets)
    if not listed or isinstance(listed[0], Mapping | Target):
        return records_table(listed, request)
    return table_of(rows_grid(listed), request)


def records_table(
    targets: Sequence[object], request: Request, labels: Row | None = None
) -> InputTable:
    """`labels` are the keys under which the targets stood, if they did."""
    check_size(len(targets))
    words = request.words
    at_once = None if words.chosen or words.skipped else _as_we_write_them(targets)
    headings, rows = at_once or _in_any_spelling(targets, words)
    is_ours = at_once is not None
    roles: Roles = [*map(str, headings)] if is_ours else words.roles(headings)
    units = [NO_UNIT if is_ours else words.meaning(key)[1] for key in headings]
    if labels is not None and not is_counting(labels):
        headings, roles, units = [*headings, "key"], [*roles, NAME], [*units, NO_UNIT]
        rows = [(*row, label) for row, label in zip(rows, labels, strict=True)]
        if NAME in roles[:-1] and not any(NAME in squashed(key) for key in headings):
            headings[-1] = NAME  # the key outranks an "id"

    def place(row: int | None, column: int | None) -> str:
        if row is None:
            return "the targets" if column is None else f"the targets' {shown(headings[column])}"
        return f"target {row + 1}"

    ledger = Ledger(Grid(rows, place))
    if not is_ours:
        from ..tables.body import Header, checked_units

        units = checked_units(ledger, words, Header(headings, roles, units))
    return InputTable(
        ledger, request, headings, roles, units, range(len(rows)), rows, is_listed=True
    )


def _as_we_write_them(targets: Sequence[object]) -> tuple[list[Cell], list[Row]] | None:
    """At once, if all have the same proper keys."""
    if set(map(type, targets)) != {dict}:
        return None
    objects = cast("Sequence[dict[str, Cell]]", targets)
    keys = list(objects[0])
    if list in map(type, objects[0].values()):
        return None
    if not set(PAYOFFS) <= set(keys) <= set(TARGET_KEYS) or set(map(len, objects)) != {len(keys)}:
        return None
    try:
        return [*keys], list(map(itemgetter(*keys), objects))
    except KeyError:
        return None


def _in_any_spelling(targets: Sequence[object], words: Vocabulary) -> tuple[list[Cell], list[Row]]:
    """Keys that mean the same share a column."""
    headings: list[Cell] = []
    columns: dict[object, int] = {}
    layouts: dict[tuple[object, ...], list[int]] = {}
    sparse = []
    for number, target in enumerate(targets, 1):
        entries = _entries(target, words, f"target {number}")
        keys = tuple(key for key, _ in entries)
        if keys not in layouts:
            layouts[keys] = _layout(keys, words, columns, headings, f"target {number}")
            check_cells(len(headings) * len(targets) // 8)
        sparse.append(dict(zip(layouts[keys], (value for _, value in entries), strict=True)))
    meanings = [words.meaning(key) for key in headings]
    defaults = [
        _DEFAULTS[role] / unit.scale if role in _DEFAULTS else None for role, unit in meanings
    ]
    if ATTACKER in words.roles(headings):  # another row may state it for the same target
        defaults = [None] * len(headings)
    return headings, [[cells.get(*each) for each in enumerate(defaults)] for cells in sparse]


def _entries(target: object, words: Vocabulary, place: str) -> list[tuple[object, Cell]]:
    """{"defender": {"covered": 1}} is flattened to "defender covered"."""
    if isinstance(target, Target):
        return [(key, getattr(target, key)) for key in TARGET_KEYS]
    if not isinstance(target, Mapping):
        raise InputError(f"{place}: must be an object with the four payoffs, not {shown(target)}")
    entries: list[tuple[object, Cell]] = []
    for key, value in target.items():
        if (
            isinstance(value, Mapping)
            and words.role(key) in (None, ATTACKER)
            and not words.is_skipped(key)
        ):
            entries += [(f"{key} {inner}", cell) for inner, cell in value.items()]
        elif isinstance(value, list) and words.role(key) != AUDITORS:
            entries.append((key, unboxed(value)))
        else:
            entries.append((key, value))
    return entries


def _layout(
    keys: Row, words: Vocabulary, columns: dict[object, int], headings: list[Cell], place: str
) -> list[int]:
    """The column of each key. New ones are added."""
    from ..tables.header import check_roles

    roles = words.roles(keys)
    check_roles(keys, roles, words, place)
    if lacking := [payoff for payoff in PAYOFFS if payoff not in roles]:
        remedy = f"mend its key, or name it, as in {column_option(lacking[0], 'KEY')}"
        raise InputError(f"{place}: {lacking[0]} is missing; {remedy}")
    names = [key for key, role in zip(keys, roles, strict=True) if role == NAME]
    name = min(names, key=lambda key: (squashed(key) != NAME, squashed(key) == "id"), default=None)
    layout = []
    for key, role in zip(keys, roles, strict=True):
        identity = role if role and (role != NAME or key == name) else (key,)
        column = columns.setdefault(identity, len(headings))
        if column == len(headings):
            headings.append(NAME if identity == NAME else key)
        elif role != NAME and words.meaning(key)[1] != words.meaning(headings[column])[1]:
            raise InputError(
                f"{place}: {shown(key)} has another unit than {shown(headings[column])}"
            )
        if column in layout:
            raise InputError(f"{place}: duplicate key {shown(key)}")
        layout.append(column)
    return layout
