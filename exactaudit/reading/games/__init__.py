"""The last stage for a game: from a table to its names, payoffs and settings."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.limits import MAX_COST_DEGREE
from ...model.model import RATES, SETTINGS, Model, Settings, checked_model, read_settings
from ...model.parameters import NO_PARAMETERS, Parameters, Substitution, read_values
from ...model.targets import PAYOFFS, Payoffs, check_size, composed
from ...output.layout import MOST_LISTED, listed
from ..cells import Cell, label_text, looks_numeric, truth_in
from ..documents import unboxed
from ..grids.grid import HEAD, outermost
from ..grids.objects import is_list
from ..notes import Notes, option
from ..numbers import Numbers
from ..sources import game_source, naming
from ..stages import content_of, without_collection
from ..tables.ledger import Stated
from ..tables.table import Table, Taken, label_column, labels
from ..vocabulary import (
    ATTACKER,
    ATTACKERS,
    AUDITORS,
    EFFORT,
    FURTHER_NUMBERS,
    GAME,
    GENERAL_SETTINGS,
    NAME,
    TOTALS,
    Request,
    checked_request,
    column_option,
    heads_labels,
    skip_advice,
    squashed,
    with_chosen_columns,
    words_of,
)
from .documents import document_table
from .further_columns import FurtherColumns, further_columns
from .parameters import PARAMETERS, put_in_values


class ModelReading(NamedTuple):
    model: Model
    notes: tuple[str, ...]
    has_cost: bool  # false if the default stands in for one
    states_resources: bool
    parameters: Parameters


def read_model(source: object, *, default_cost: object = None, **options: object) -> ModelReading:
    """The options are those of `load`. `default_cost` serves if nothing else gives one."""
    request, overrides = _checked(options)
    found = game_source(source)
    notes: Notes = []
    with naming(source), without_collection():
        content = content_of(found, request, notes)
        if not isinstance(content, Table):
            content = document_table(content, request, notes)
        read = _assembled_model(content, overrides, options.get(PARAMETERS), default_cost, notes)
        del content  # before the collector would look through it
    return read


def check_options(**options: object) -> dict[str, object]:
    """Refuse bad arguments of `load` before a file is blamed. Returns the settings among them."""
    values = options.get(PARAMETERS)
    return _checked(options)[1] | ({} if values is None else {PARAMETERS: values})


def _checked(options: Mapping[str, object]) -> tuple[Request, dict[str, object]]:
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
    request = request._replace(
        words=request.words._replace(skipped=frozenset(map(squashed, skipped)))
    )
    return with_chosen_columns(request, headings), overrides


_LISTS = (AUDITORS, ATTACKERS)
_LOSSES = {"loss", "losses", "lost", "cost", "costs", "damage", "damages", "harm", "fine"}
_PENALTIES = {"penalty", "penalties"}
_SUMMARY = r"(?i)\W*((grand|sub)[- ]?)?(totals?|sum|all|overall)\b"
_SUMMARIES = (*TOTALS, "subtotal", "average", "avg", "mean", "median")


def _assembled_model(
    table: Table,
    overrides: Mapping[str, object],
    values: object,
    default_cost: object,
    notes: Notes,
) -> ModelReading:
    """`values` are those that the user gives to parameters."""
    check_size(len(table.rows))
    columns = further_columns(table) | {role: table.roles.index(role) for role in PAYOFFS}
    if (named := _name_column(table)) is not None:
        columns[NAME] = named
    taken = table.take(columns)
    notes += taken.notes
    if table.ledger.grid.is_sheet:
        _refuse_empty_cells(table, columns, taken)
    numeric = [taken.cells[role] for role in (*PAYOFFS, *FURTHER_NUMBERS) if role in columns]
    stated = [each.value for each in taken.settings.values()]
    numbers = Numbers(
        [*numeric, stated], table.request.decimal, notes, table.ledger.grid.semicolons
    )
    if substitution := put_in_values(table, columns, taken, numbers, values):
        overrides = substitution.settings(overrides)
    given = {key: each.value for key, each in taken.settings.items()} | dict(overrides)
    settings = _settings(taken.settings, overrides, default_cost, numbers)
    names = _names(table, named, taken, notes)
    payoffs = _payoffs(table, columns, taken, numbers)
    if not table.is_listed:
        count = _without_totals(names, payoffs, table, notes)
        del names[count:], payoffs[count:]
    _check_signs(table, columns, payoffs)
    _refuse_two_sources(table, columns, given, taken.settings)
    further = FurtherColumns(table, columns, taken.cells, names, numbers, notes)
    try:
        model = checked_model(
            further.of_targets(names),
            further.of_targets(payoffs),
            further.with_general_settings(settings),
            efforts=further.efforts(has_budget=settings.budget is not None),
            auditors=further.auditors() or given.get(AUDITORS),
            attackers=further.attackers(payoffs) or given.get(ATTACKERS),
            target_place=further.target_place,
            attacker_place=further.attacker_place,
        )
    except InputError as error:
        raise InputError(f"{error}{_hint_at_attackers(table, names)}") from None
    if "max_punishment" not in given and not model.fine_rates and _dwarfs_the_fine(payoffs):
        remedy = f"if a larger one is allowed, give it with {option('max_punishment')}"
        notes.append(f"the largest fine is the default of 1, beside payoffs in thousands; {remedy}")
    has_cost = given.get("cost") is not None
    parameters = substitution.parameters(model) if substitution else NO_PARAMETERS
    for name in read_values(values or {}):
        parameters.require_used(name, "parameters")
    return ModelReading(model, tuple(notes), has_cost, settings.resources is not None, parameters)


def _dwarfs_the_fine(payoffs: Sequence[Payoffs]) -> bool:
    """It is the attacker who pays, so the defender's payoffs may be on any scale."""
    sample = (payoffs[index] for index in outermost(len(payoffs)))
    largest = max(max(each.attacker_unaudited, -each.attacker_audited) for each in sample)
    return largest >= 1000


def _refuse_empty_cells(table: Table, columns: Mapping[str, int], taken: Taken) -> None:
    """In a sheet, such a cell may show something. Only a last row, as a total, needs no name."""
    for role in (role for role in (*PAYOFFS, NAME) if role in columns):
        cells = taken.cells[role]
        if "" in (cells[:-1] if role == NAME else cells):
            cause = "it is missing; the cell may be merged, or hold a formula with no saved value"
            raise InputError(f"{table.place(cells.index(''), columns[role])} ({role}): {cause}")


def _check_signs(table: Table, columns: Mapping[str, int], payoffs: Sequence[Payoffs]) -> None:
    """A loss that is written as a positive number would count as a gain.

    "Penalty" is the field's word for a payoff of either sign. So a positive one is doubted only
    in a table with no negative number at all.
    """
    for index, role in enumerate(PAYOFFS):
        heading = table.header[columns[role]]
        parts = set(words_of(heading))
        if not parts & (_LOSSES | _PENALTIES) or parts & {"net", "profit", "gain", "gains"}:
            continue
        row = next((row for row, each in enumerate(payoffs) if each[index] > 0), None)
        if row is not None and (parts & _LOSSES or min(map(min, payoffs)) >= 0):
            cause = f"a positive number under {shown(heading)} would count as a gain"
            remedy = f"write losses as negative numbers; if it is a gain, head the column {role}"
            raise InputError(f"{table.place(row, columns[role])}: {cause}; {remedy}")


def _refuse_two_sources(
    table: Table,
    columns: Mapping[str, int],
    given: Mapping[str, object],
    stated: Mapping[str, Stated],
) -> None:
    own = (AUDITORS, *GENERAL_SETTINGS, "dummy_target")
    for role, key in ((AUDITORS, "resources"), (ATTACKER, ATTACKERS), *zip(own, own, strict=True)):
        if role in columns and given.get(key) is not None:
            place = (stated[key].place or key) if key in stated else option(key)
            raise InputError(
                f"{place}: {key} cannot be given together with a column of {role}; remove one"
            )


def _hint_at_attackers(table: Table, names: Sequence[str | None]) -> str:
    """Names repeat in a table that has a row for each attacker and target."""
    if ATTACKER in table.roles or len(set(names)) == len(names) or None in names:
        return ""
    remedy = f"name the column that tells whose, as in {column_option(ATTACKER, 'HEADING')}"
    return f"; if the rows hold the payoffs of several attackers, {remedy}"


def _name_column(table: Table) -> int | None:
    if ATTACKER not in table.roles or NAME in table.request.words.chosen.values():
        return label_column(table)
    # The names repeat, so only a heading can show them. An "id" may number the rows.
    headed = [column for column in table.free_columns() if heads_labels(table.header[column])]
    if NAME in table.roles and (named := label_column(table)) is not None:
        others = [i for i, role in enumerate(table.roles) if role == NAME and i != named]
        if squashed(table.header[named]) != "id":
            headed, others = [], [i for i in others if "target" in squashed(table.header[i])]
        headed = [named, *others, *headed]
    remedy = f"give it, as in {column_option(NAME, 'HEADING')}"
    if not headed:
        raise InputError(f"no column names the targets; {remedy}")
    if len({len(set(map(label_text, table.peek(column)))) for column in headed}) > 1:
        headings = listed([shown(table.header[column]) for column in headed], "or", MOST_LISTED)
        raise InputError(f"the column that names the targets may be {headings}; {remedy}")
    return headed[0]


def _names(table: Table, column: int | None, taken: Taken, notes: Notes) -> list[str | None]:
    if column is None:
        return [None] * len(table.body)
    names = labels(table, column, taken.cells[NAME])
    if (
        table.roles[column] != NAME
        and looks_numeric(names[0])
        and not heads_labels(table.header[column])
    ):
        notes.append(
            f"the numbers in {table.ledger.grid.place(None, column)} are read as the names"
        )
    if table.is_saved or all(map(str.isascii, filter(None, names))):
        return names
    return [name and composed(name) for name in names]


def _payoffs(
    table: Table, columns: Mapping[str, int], taken: Taken, numbers: Numbers
) -> list[Payoffs]:
    def place(role: str, target: int) -> str:
        return f"{table.place(target, columns[role])} ({role})"

    read = [
        numbers.column(role, taken.cells[role], partial(place, role), table.units[columns[role]])
        for role in PAYOFFS
    ]
    # Calling the class would cost a Python frame for each target.
    return list(map(partial(tuple.__new__, Payoffs), zip(*read, strict=True)))


def _settings(
    stated: Mapping[str, Stated],
    overrides: Mapping[str, object],
    default_cost: object,
    numbers: Numbers,
) -> Settings:
    values = {key: each for key, each in overrides.items() if key not in _LISTS}
    for key, each in stated.items():
        if key in _LISTS or (each.value is None and key in ("cost", "resources", "budget")):
            continue
        try:
            values[key] = _setting(key, each, numbers)
            read_settings(**{"cost": 0, key: values[key]})
        except InputError as error:
            skip = f"; {skip_advice(each.key, GAME)}" if each.key else ""
            raise InputError(f"{each.place}: {error}{skip}".removeprefix(": ")) from None
    if values.setdefault("cost", default_cost) is None:
        raise InputError(
            f"cost: the cost of punishment is missing; give it, as in {option('cost', '1/10')}"
        )
    return read_settings(**values)


def _setting(key: str, stated: Stated, numbers: Numbers) -> Cell:
    value, unit = unboxed(stated.value), stated.unit
    if key in RATES and isinstance(value, Mapping) and unit.scale != 1:
        return {name: numbers.read(rate, key, unit) for name, rate in value.items()}
    if key in RATES and (isinstance(value, Mapping) or is_list(value)):
        return value
    if key == "dummy_target":
        return truth_in(value)
    if key == "resources":
        return numbers.read(value, key)  # "resources (k)" names the symbol, and no thousands
    if key == "cost" and is_list(value):
        return [numbers.read(term, key, unit) for term in list(value)[: MAX_COST_DEGREE + 1]]
    return numbers.read(value, key, unit)


def _without_totals(
    names: Sequence[str | None], payoffs: Sequence[Payoffs], table: Table, notes: Notes
) -> int:
    """How many of the rows are targets: a last one that holds the sums is none."""
    count = len(names)
    if count < 2:
        return count
    is_labelled = bool(re.match(_SUMMARY, names[-1] or ""))
    if (is_labelled or (names[-1] is None and count > 2)) and _holds_the_sums(payoffs):
        is_left_out = is_labelled or names[0] is not None
        fate = (
            "is left out as a total"
            if is_left_out
            else "is read as a target; if it is a total, remove it"
        )
        notes.append(f"{table.place(count - 1)} holds the sums of the columns and {fate}")
        count -= is_left_out
    for index in outermost(count):
        if squashed(names[index]) in _SUMMARIES:
            cause = "looks like a total or a mean of other rows; remove it or rename it"
            raise InputError(f"{table.place(index)}: {shown(names[index])} {cause}")
    if table.request.columns and set(map(GAME.role, names[:HEAD])) >= set(PAYOFFS):
        cause = "the rows are named as payoffs, so the targets are columns"
        raise InputError(f"{cause}; drop {option('columns')}")
    return count


def _holds_the_sums(rows: Sequence[Payoffs]) -> bool:
    columns = range(len(PAYOFFS))
    return all(_is_sum(rows[-1][i], [row[i] for row in rows[:-1]]) for i in columns)


def _is_sum(total: mpq, terms: list[mpq]) -> bool:
    """Rounded down first, as the exact sum of many unlike fractions takes quadratic time."""
    scale = 1 << 64
    low = sum(term.numerator * scale // term.denominator for term in terms)
    return bool(low <= total * scale <= low + len(terms) and sum(terms) == total)
