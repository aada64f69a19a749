"""A claim as it is written, before its numbers are read: in a table, in JSON or in Python."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...errors import CheckError, InputError, shown
from ...results.assembly import open_result
from ...results.strategy import Strategy, unusual
from ..cells import Cell, filled, is_counting, label_text, looks_numeric, loosely
from ..documents import POLICIES, Document, keyed, out_of_its_record, saved_format
from ..grids.objects import (
    columns_grid,
    field_names,
    is_list,
    is_series,
    pandas_grid,
    records_grid,
    rows_grid,
)
from ..notes import Notes
from ..stages import table_of
from ..tables.ledger import Stated
from ..tables.table import InputTable, label_column, labels
from ..units import NO_UNIT, Unit
from ..vocabulary import CLAIM, NAME, PROBABILITIES, SKIP, TOTALS, Request, squashed


class WrittenStrategy(NamedTuple):
    labels: Sequence[Cell] | None  # None if the probabilities are in the game's order
    cells: Sequence[Cell]
    place: Callable[[int], str]
    settings: Mapping[str, Stated]
    unit: Unit = NO_UNIT
    semicolons: bool = False
    is_indexed: bool = False  # whether the labels are an index, which may only count the rows
    solution: Strategy | None = None


def strategy_of_table(table: InputTable, notes: Notes) -> WrittenStrategy:
    if not table.rows:
        raise InputError("probabilities: the table has none")
    column, named = table.roles.index(PROBABILITIES), _label_column(table, table.request.targets)
    last = label_text(table.peek(named)[-1]) if named is not None else ""
    if squashed(last) in TOTALS and last not in table.request.targets:
        table = replace(table, body=table.body[:-1], rows=table.rows[:-1])  # and so it is noted
    table = _with_settings_for_all_targets(table)
    is_indexed = named is not None and table.numbers_the_rows(named)
    taken = table.take({PROBABILITIES: column} | ({} if named is None else {NAME: named}))
    notes += taken.notes
    cells = taken.cells[PROBABILITIES]
    names = None if named is None else labels(table, named, taken.cells[NAME])
    if names and not any(names):
        names = None
    return WrittenStrategy(
        names,
        cells,
        lambda row: table.place(row, column),
        taken.settings,
        table.units[column],
        table.ledger.grid.semicolons,
        is_indexed,
    )


def _with_settings_for_all_targets(table: InputTable) -> InputTable:
    """A column of utilities that differ says what each target is worth, and is left out."""
    roles = list(table.roles)
    for column, role in enumerate(roles):
        is_setting = role in ("punishment", *UTILITIES) and role not in table.request.given
        cells = filled(table.peek(column)) if is_setting else []
        if any(cell != cells[0] for cell in cells):
            if role == "punishment":
                raise InputError(f"{table.place(0, column)}: {ONE_PUNISHMENT}")
            roles[column] = None
    return replace(table, roles=roles)


def _label_column(table: InputTable, known: Collection[str]) -> int | None:
    """The game's own names show which column holds the labels, whatever its heading."""
    likeliest = label_column(table)
    if NAME in table.roles:
        return likeliest
    free = [i for i, role in enumerate(table.roles) if not role and table.header[i] != SKIP]
    free.sort(key=lambda column: (column != likeliest, table.numbers_the_rows(column)))
    columns = {column: list(map(label_text, table.peek(column))) for column in free[:100]}
    for column, texts in columns.items():
        are_names = all(text in known for text in texts) and len(set(texts)) == len(texts)
        if are_names and (likeliest is None or not table.numbers_the_rows(column)):
            return column
    for column, texts in columns.items():
        if any(text in known and not looks_numeric(text) for text in texts):
            return column
    is_in_front = bool(free) and free[0] < table.roles.index(PROBABILITIES)
    if likeliest is None and is_in_front and all(map(str.isdecimal, columns[free[0]])):
        return free[0]  # numbers that repeat, or count the rows
    return likeliest


UTILITIES = ("defender_utility", "attacker_utility", "attacker_utilities")
KEYS = ("punishment", PROBABILITIES, "attacked", "responses", *UTILITIES)
ONE_PUNISHMENT = (
    "a punishment for each target is a model that exactaudit does not have: here the defender "
    "chooses one for all targets. Fines in fixed proportions are a game with a fine_rate by target"
)
_FORMS = "a mapping with a punishment and probabilities, or the pair (x, p)"


def strategy_in(
    content: object, request: Request, notes: Notes, is_a_file: bool
) -> WrittenStrategy:
    if isinstance(content, Mapping):
        content = _unsaved(out_of_its_record(content), notes)
    if isinstance(content, Mapping):
        content = _as_a_table(content, request) or content
    elif is_series(content):
        content = {content.name if CLAIM.role(content.name) == PROBABILITIES else "p": content}
    elif is_list(content):
        content = _from_a_list(content, request)
    if isinstance(content, InputTable):
        return strategy_of_table(content, notes)
    if isinstance(content, Strategy):
        return _of_a_solution(content, request.targets)
    if hasattr(content, "punishment") and hasattr(content, "probabilities"):  # such as a Policy
        keys = ("punishment", PROBABILITIES, "utility", *UTILITIES)
        content = {key: getattr(content, key) for key in keys if hasattr(content, key)}
    if not isinstance(content, Mapping):
        raise InputError(f"a claim is {_FORMS}, not {shown(content)}")
    return _of_a_mapping(content, request.targets, notes, is_a_file)


def _unsaved(document: Document, notes: Notes) -> Document | Strategy:
    """A result is exact through its certificate. One that fails counts by its numbers."""
    kind = saved_format(document)
    if kind is None:
        return document
    keys = KEYS[:2] if kind in POLICIES else KEYS  # its attack is no best response
    if kind not in POLICIES:
        try:
            return open_result(dict(document))
        except (InputError, CheckError) as error:
            notes.append(f"the result counts by its numbers, as it fails its recheck: {error}")
    return {key: document[key] for key in keys if key in document}


def _as_a_table(document: Document, request: Request) -> InputTable | None:
    """What pandas' to_json writes for a DataFrame."""
    if grid := pandas_grid(document):
        return table_of(grid, request)
    parts = [part for part in document.values() if isinstance(part, Mapping)]
    if not parts or len(parts) < len(document):
        return None
    if PROBABILITIES in map(CLAIM.role, document):
        if len(parts) > 1 and all(part.keys() == parts[0].keys() for part in parts):
            return table_of(columns_grid(document), request)
    elif PROBABILITIES in map(CLAIM.role, parts[0]):
        rows = [{"": label, **part} for label, part in zip(document, parts, strict=True)]
        return table_of(records_grid(rows), request)
    return None


def _from_a_list(content: Iterable[object], request: Request) -> InputTable | Document:
    if field_names(content):
        return table_of(rows_grid(content), request)
    items = list(content)
    single = [item for item in items if _is_one_number(item)]
    if len(single) == len(items):
        return {PROBABILITIES: items}
    if len(items) == 2 and len(single) == 1:
        many = items[0] if items[1] is single[0] else items[1]
        return {"punishment": single[0], PROBABILITIES: many}
    if single:
        raise InputError(f"a claim is {_FORMS}; to name the attacked target, use a mapping")
    is_a_pair = isinstance(content, tuple) and len(items) == 2
    if is_a_pair and all(_has_a_number_for_each(each, request.targets) for each in items):
        return dict(zip(KEYS, items, strict=False))  # (x, p), with an x for each target
    is_records = isinstance(items[0], Mapping)
    return table_of(records_grid(items) if is_records else rows_grid(items), request)


def _is_one_number(item: object) -> bool:
    if isinstance(item, Mapping):
        return "interval" in item
    return not is_list(item)


def _has_a_number_for_each(item: object, targets: Collection[str]) -> bool:
    if isinstance(item, Mapping):
        return all(name in targets for name in item)
    cells = list(item) if is_list(item) else []
    return len(cells) == len(targets) and all(map(looks_numeric, cells))


def _of_a_solution(solution: Strategy, known: Collection[str]) -> WrittenStrategy:
    names = solution.model.names
    missing = [name for name in names if name not in known]
    spellings = set(map(loosely, known)) if missing else set()
    if missing := [name for name in missing if loosely(name) not in spellings]:
        raise InputError(f"the result has a target {shown(missing[0])}, and the game has not")
    if len(names) < len(known):
        raise InputError(f"the result is of a game with {len(names)} targets only")
    settings = {"punishment": Stated(solution.punishment, "")}
    if solution.model.is_general:
        settings["responses"] = Stated(solution.responses, "")
    else:
        settings["attacked"] = Stated(solution.attacked, "")
    settings["defender_utility"] = Stated(solution.defender_utility, "")
    settings["attacker_utilities"] = Stated(list(solution.attacker_utilities.values()), "")
    written = _of_probabilities(unusual(solution.probabilities), settings, NO_UNIT)
    return written._replace(solution=None if solution.restriction else solution)


def _of_a_mapping(
    document: Document, known: Collection[str], notes: Notes, is_a_file: bool
) -> WrittenStrategy:
    used = dict(document)
    for key in (key for key in document if key not in known):
        if squashed(key) == "value":  # of the game. In a table, this heading could mean anything.
            used["defender's utility"] = used.pop(key)
        elif squashed(key) == "idle":
            del used[key]
            if is_a_file:
                notes.append(f"left out, as it follows from the probabilities: {shown(key)}")
    if PROBABILITIES not in map(CLAIM.role, used):  # the probabilities themselves, by label
        flat = {
            k: v for k, v in used.items() if label_text(k) in known or label_text(k).isdecimal()
        }
        if flat:
            used = {key: value for key, value in used.items() if key not in flat} | {"p": flat}
    entries = keyed(used, CLAIM, KEYS, notes)
    if PROBABILITIES not in entries:
        raise InputError("probabilities: they are missing; give a list, or an object by name")
    key, probabilities, unit = entries.pop(PROBABILITIES)
    settings = {role: Stated(value, "", its_unit) for role, (_, value, its_unit) in entries.items()}
    if unit.scale != 1:
        notes.append(f"the numbers under {shown(key)} are in units of {unit.scale}")
    return _with_listed_names(_of_probabilities(probabilities, settings, unit), used)


def _of_probabilities(given: object, settings: dict[str, Stated], unit: Unit) -> WrittenStrategy:
    labels: Sequence[Cell] | None = None
    if is_series(given):
        labels, cells = list(given.index), list(given.array)
    elif isinstance(given, Mapping):
        labels, cells = list(given), list(given.values())
    elif is_list(given):
        cells = list(given)
    else:
        raise InputError("probabilities: must be a list, or an object by name")

    def place(row: int) -> str:
        return f"probabilities[{row if labels is None else shown(labels[row])}]"

    return WrittenStrategy(labels, cells, place, settings, unit, is_indexed=is_series(given))


def _with_listed_names(written: WrittenStrategy, document: Document) -> WrittenStrategy:
    """A key such as "targets" may list the names that go with a list of probabilities."""
    for key, value in document.items():
        if CLAIM.role(key) != NAME:
            continue
        if isinstance(value, Mapping) and written.labels is not None:
            names = [value.get(label, label) for label in written.labels]
            return written._replace(labels=names, is_indexed=False)
        if is_list(value):
            names = list(value)
            if len(names) != len(written.cells):
                cause = f"has {len(names)} names for {len(written.cells)} probabilities"
                raise InputError(f"{key}: {cause}")
            if written.labels is None or (written.is_indexed and is_counting(written.labels)):
                return written._replace(labels=names, is_indexed=False)
        elif squashed(key).startswith("target"):
            raise InputError(f"unknown key {shown(key)}; did you mean 'attacked'?")
    return written
