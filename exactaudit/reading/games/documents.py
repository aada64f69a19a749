"""Games as JSON, or as Python's lists and mappings."""

from collections.abc import Mapping

from ...errors import InputError, shown, unknown_key
from ...model.targets import PAYOFFS, Target
from ..documents import Document, keyed, out_of_its_record, saved_format
from ..grids.objects import columns_grid, frame_grid, is_frame, is_list, pandas_grid, rows_grid
from ..notes import Notes
from ..request import Request
from ..stages import table_of
from ..tables.ledger import Stated
from ..tables.table import Table
from ..vocabulary import AUDITORS, GAME, REMARKS, squashed
from .records import records_table

_KEYS = ("targets", *GAME.settings, AUDITORS)


def document_table(document: object, request: Request, notes: Notes) -> Table:
    if not isinstance(document, Mapping):
        return _targets_table(document, request)
    document = _game_within(out_of_its_record(document), notes)
    if grid := pandas_grid(document):
        return table_of(grid, request)
    roles = [_role(key) for key in document]
    if set(roles) >= set(PAYOFFS):
        return _from_columns(document, request)
    if "targets" not in roles:
        if _is_by_name(document):
            return _targets_table(document, request)
        _refuse_matrices(document)
    entries = keyed(document, _role, _KEYS, notes)
    if "targets" not in entries:
        raise InputError("targets: the list of targets is missing")
    table = _targets_table(entries.pop("targets")[1], request)
    table.names_need_their_key = table.is_listed
    for role, (key, value) in entries.items():
        if role in table.ledger.settings:
            raise InputError(f"{table.ledger.settings[role].place}: duplicate setting {role}")
        table.ledger.settings[role] = Stated(value, "", GAME.meaning(key)[1])
    return table


def _role(key: object) -> str | None:
    return squashed(key) if squashed(key) in (*_KEYS, *REMARKS) else GAME.role(key)


def _game_within(document: Document, notes: Notes) -> Document:
    if saved_format(document) is None:
        return document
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


def _refuse_matrices(document: Document) -> None:
    from ..foreign import bimatrix

    if sum(map(_is_a_matrix, document.values())) == 2:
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
        if is_single and not GAME.role(key) and squashed(key) not in REMARKS:
            raise InputError(unknown_key(key, GAME.settings))
        if is_single and (setting := GAME.setting(key)):
            settings[key] = setting[0], Stated(cells, "", setting[1])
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
    if _has_fields(targets):
        return table_of(rows_grid(targets), request)
    listed = targets if isinstance(targets, list) else list(targets)
    if not listed or isinstance(listed[0], Mapping | Target):
        return records_table(listed, request)
    if len(listed) == 2 and all(map(_is_a_matrix, listed)):
        _refuse_matrices(dict(enumerate(listed)))
    return table_of(rows_grid(listed), request)


def _has_fields(array: object) -> bool:
    return bool(getattr(getattr(array, "dtype", None), "names", None))
