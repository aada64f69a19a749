"""Games as JSON, or as Python's lists and mappings. Each becomes a table."""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import cast

from ...errors import InputError, shown, unknown_key
from ...model.model import SETTINGS
from ...model.targets import PAYOFFS, TARGET_KEYS, Target, check_size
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
from ..tables.table import Table
from ..units import NO_UNIT
from ..vocabulary import (
    ATTACKERS,
    AUDITORS,
    BUDGET,
    EFFORT,
    GAME,
    NAME,
    REMARKS,
    Request,
    Vocabulary,
    squashed,
)

_KEYS = ("targets", *SETTINGS, AUDITORS, ATTACKERS)


def document_table(document: object, request: Request, notes: Notes) -> Table:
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
    if "targets" not in roles:
        if _is_by_name(document):
            return _targets_table(document, request)
        _refuse_matrices(document.values())
    entries = keyed(document, GAME, _KEYS, notes)
    if "targets" not in entries:
        raise InputError("targets: the list of targets is missing")
    table = _targets_table(entries.pop("targets")[1], request)
    table.names_need_their_key = table.is_listed
    if is_saved:  # it leaves out the default, which was meant
        table.ledger.settings["max_punishment"] = Stated(1, "")
    for role, (_, value, unit) in entries.items():
        if role in table.ledger.settings and not is_saved:
            raise InputError(f"{table.ledger.settings[role].place}: duplicate setting {role}")
        table.ledger.settings[role] = Stated(value, "", unit)
    return table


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


def _refuse_matrices(values: Iterable[object]) -> None:
    from ..foreign import bimatrix

    if sum(map(_is_a_matrix, values)) == 2:
        raise bimatrix()


def _is_a_matrix(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(r, list) for r in value)


def _from_columns(columns: Document, request: Request) -> Table:
    """A list under each payoff's name, which is a table with the targets as its columns."""
    auditors = columns.get(AUDITORS)
    if isinstance(auditors, list) and any(isinstance(each, Mapping) for each in auditors):
        raise InputError("auditors: these go with a list of targets, under the key 'targets'")
    settings = {}
    for key, cells in columns.items():
        is_single = not is_list(cells) and not isinstance(cells, Mapping)
        role, unit = GAME.key_meaning(key, (*SETTINGS, *REMARKS))
        if is_single and role in SETTINGS:
            settings[key] = role, Stated(cells, "", unit)
        elif is_single and role not in (NAME, *PAYOFFS, *REMARKS):
            raise InputError(unknown_key(key, SETTINGS))
    rest = {key: cells for key, cells in columns.items() if key not in settings}
    table = table_of(columns_grid(rest), request)
    table.ledger.settings |= dict(settings.values())
    return table


def _targets_table(targets: object, request: Request) -> Table:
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
    if len(listed) == 2:
        _refuse_matrices(listed)
    return table_of(rows_grid(listed), request)


def records_table(targets: Sequence[object], request: Request, labels: Row | None = None) -> Table:
    """`labels` are the keys under which the targets stood, if they did."""
    check_size(len(targets))
    words = request.words._replace(chosen={EFFORT: EFFORT, **request.words.chosen})
    if EFFORT in request.words.chosen.values():
        words = request.words
    at_once = None if request.words.chosen else _as_we_write_them(targets)
    headings, rows = at_once or _in_any_spelling(targets, words)
    is_ours = not request.words.chosen and set(headings) <= set(TARGET_KEYS)
    meanings = [(str(key), NO_UNIT) if is_ours else words.meaning(key) for key in headings]
    roles = [None if role == BUDGET else role for role, _ in meanings]
    units = [unit for _, unit in meanings]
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
    return Table(ledger, request, headings, roles, units, range(len(rows)), rows, is_listed=True)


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
    return headings, [[cells.get(i) for i in range(len(headings))] for cells in sparse]


def _entries(target: object, words: Vocabulary, place: str) -> list[tuple[object, Cell]]:
    """{"defender": {"covered": 1}} is flattened to "defender covered"."""
    if isinstance(target, Target):
        return [(key, getattr(target, key)) for key in TARGET_KEYS]
    if not isinstance(target, Mapping):
        raise InputError(f"{place}: must be an object with the four payoffs, not {shown(target)}")
    entries: list[tuple[object, Cell]] = []
    for key, value in target.items():
        if isinstance(value, Mapping) and not words.role(key):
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

    roles = [None if words.role(key) == BUDGET else words.role(key) for key in keys]
    check_roles(keys, roles, GAME, place)
    if lacking := [payoff for payoff in PAYOFFS if payoff not in roles]:
        unknown = [key for key, role in zip(keys, roles, strict=True) if not role]
        hint = f"; {unknown_key(unknown[0], lacking)}" if unknown else ""
        raise InputError(f"{place}: {lacking[0]} is missing{hint}")
    names = [key for key, role in zip(keys, roles, strict=True) if role == NAME]
    name = max(reversed(names), key=lambda key: squashed(key) == NAME, default=None)
    layout = []
    for key, role in zip(keys, roles, strict=True):
        if role in GAME.settings:
            raise InputError(f"{place}: {shown(key)} is a setting of the game, not of a target")
        identity = role if role and (role != NAME or key == name) else (key,)
        column = columns.setdefault(identity, len(headings))
        if column == len(headings):
            headings.append(NAME if identity == NAME else key)
        elif role in PAYOFFS and words.meaning(key)[1] != words.meaning(headings[column])[1]:
            raise InputError(
                f"{place}: {shown(key)} has another unit than {shown(headings[column])}"
            )
        if column in layout:
            raise InputError(f"{place}: duplicate key {shown(key)}")
        layout.append(column)
    return layout
