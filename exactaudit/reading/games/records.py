"""A list of targets, each an object, as a table."""

from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import cast

from ...errors import InputError, shown, unknown_key
from ...model.targets import PAYOFFS, TARGET_KEYS, Target, check_size
from ..cells import Cell, Row, is_counting
from ..grids.grid import Grid, check_cells
from ..request import Request
from ..tables.ledger import Ledger
from ..tables.table import Table
from ..units import NO_UNIT
from ..vocabulary import BUDGET, EFFORT, GAME, NAME, Vocabulary, squashed


def records_table(targets: Sequence[object], request: Request, labels: Row | None = None) -> Table:
    """`labels` are the keys under which the targets stood, if they did."""
    check_size(len(targets))
    words = request.words._replace(chosen={EFFORT: EFFORT, **request.words.chosen})
    if EFFORT in request.words.chosen.values():
        words = request.words
    headings, rows = _as_we_write_them(targets) or _in_any_spelling(targets, words)
    is_ours = words is not request.words and set(headings) <= set(TARGET_KEYS)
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
        from ..tables.column_units import checked_units
        from ..tables.headings import Header

        units = checked_units(ledger, words, Header(headings, roles, units))
    return Table(ledger, request, headings, roles, units, range(len(rows)), rows, is_listed=True)


def _as_we_write_them(targets: Sequence[object]) -> tuple[list[Cell], list[Row]] | None:
    """At once, if all have the same proper keys."""
    if set(map(type, targets)) != {dict}:
        return None
    objects = cast("Sequence[dict[str, Cell]]", targets)
    keys = list(objects[0])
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
