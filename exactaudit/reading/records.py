"""Games as JSON, or as Python's lists and mappings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from ..checker import FORMAT
from ..errors import InputError, shown, unknown_key
from ..model.payoffs import PAYOFFS
from ..model.settings import SETTINGS
from ..model.targets import Target
from .cells import looks_numeric
from .content import frame_grid, is_frame, rows_grid
from .grids import Grid, Table
from .tables import check_roles
from .vocabulary import GAME, NAME, REMARKS, squashed


def check_result_format(document: Mapping[str, Any]) -> None:
    if document["format"] != FORMAT:
        cause = f"{shown(document['format'])} is not {FORMAT!r}, the one that this release reads"
        raise InputError(f"format: {cause}; a newer format needs a newer exactaudit")


def keyed(
    document: Mapping[Any, Any], meaning: Callable[[Any], str | None], known: Sequence[str]
) -> dict[str, Any]:
    """The entries by their proper keys. An unknown one is refused: it may be a misspelling."""
    found: dict[str, Any] = {}
    for key, value in document.items():
        proper = meaning(key)
        if proper in found:
            raise InputError(f"duplicate key {shown(key)}")
        if proper in known and proper is not None:
            found[proper] = value
        elif proper != NAME and squashed(key) not in REMARKS:
            raise InputError(unknown_key(key, known))
    return found


def document_table(document: Any, find: Callable[[Grid], Table]) -> Table:
    settings: dict[str, Any] = {}
    if isinstance(document, Mapping):
        if "format" in document:
            check_result_format(document)
            document = document.get("game")
            if not isinstance(document, Mapping):
                raise InputError("game: the result holds no game")
        if {GAME.role(key) for key in document} >= set(PAYOFFS):
            return _from_columns(document, find)
        known = ("targets", "auditors", *SETTINGS)
        settings = keyed(
            document, lambda k: squashed(k) if squashed(k) in known else GAME.role(k), known
        )
        if "targets" not in settings:
            raise InputError("targets: the list of targets is missing")
        document = settings.pop("targets")
    table = _targets_table(document, find)
    return table._replace(settings=table.settings | settings)


def _from_columns(columns: Mapping[Any, Any], find: Callable[[Grid], Table]) -> Table:
    """A list under each payoff's name, which is a table with the targets as its columns."""
    rows: list[list[Any]] = []
    labels = next((list(cells) for cells in columns.values() if isinstance(cells, Mapping)), [])
    if not all(map(looks_numeric, labels)):
        rows.append(["", *labels])
    for key, cells in columns.items():
        if isinstance(cells, Mapping):  # as pandas writes a column
            if cells.keys() != set(labels):
                raise InputError(f"{shown(key)}: must have the same targets as the other columns")
            cells = [cells[label] for label in labels]
        many = isinstance(cells, Iterable) and not isinstance(cells, str)
        if not many and not GAME.role(key) and squashed(key) not in REMARKS:
            raise InputError(unknown_key(key, SETTINGS))
        rows.append([key, *(cells if many else [cells])])
    return find(Grid(rows))


def _targets_table(targets: Any, find: Callable[[Grid], Table]) -> Table:
    if is_frame(targets):
        return find(frame_grid(targets))
    if isinstance(targets, Mapping) and all(isinstance(t, Mapping) for t in targets.values()):
        targets = [{NAME: name, **target} for name, target in targets.items()]
    scalar = getattr(targets, "ndim", 1) == 0
    if scalar or isinstance(targets, str | bytes | Mapping) or not isinstance(targets, Iterable):
        raise InputError(f"targets: must be a list of targets, not {shown(targets)}")
    listed: Any = targets if hasattr(targets, "dtype") else list(targets)
    if len(listed) and not isinstance(listed[0], Mapping | Target):
        return find(rows_grid(listed))
    header, proper = [NAME, *PAYOFFS, "effort"], {NAME, *PAYOFFS}
    role = cache(lambda key: "effort" if key == "effort" else GAME.role(key))
    rows: list[Sequence[Any]] = []
    for number, target in enumerate(listed, 1):
        if type(target) is not dict or target.keys() != proper:
            target = _by_role(target, role, f"target {number}")
        rows.append([target.get(key) for key in header])
    return Table(header, [*header], rows, lambda row, _: f"target {row + 1}", {}, {}, listed=True)


def _by_role(target: Any, role: Callable[[Any], str | None], place: str) -> dict[Any, Any]:
    if isinstance(target, Target):
        return {key: getattr(target, key) for key in (NAME, *PAYOFFS, "effort")}
    if not isinstance(target, Mapping):
        raise InputError(f"{place}: must be an object with the four payoffs, not {shown(target)}")
    pairs: list[tuple[Any, Any]] = []
    for key, value in target.items():
        nested = isinstance(value, Mapping) and not role(key)
        pairs += [(f"{key} {k}", v) for k, v in value.items()] if nested else [(key, value)]
    pairs.sort(key=lambda pair: squashed(pair[0]) == NAME)  # "name" outranks "id"
    keys, roles = [key for key, _ in pairs], [role(key) for key, _ in pairs]
    check_roles(keys, roles, GAME, place)
    for key, meaning in zip(keys, roles, strict=True):
        if meaning in SETTINGS:
            raise InputError(f"{place}: {shown(key)} is a setting of the game, not of a target")
        if not meaning and (lacking := [payoff for payoff in PAYOFFS if payoff not in roles]):
            raise InputError(f"{place}: {lacking[0]} is missing; {unknown_key(key, lacking)}")
    return {meaning: value for meaning, (_, value) in zip(roles, pairs, strict=True)}
