"""The last stage for a game: from a table to its names, payoffs and settings."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ...errors import InputError
from ...memory import without_collection
from ...model.limits import MAX_COST_DEGREE
from ...model.model import RATES, Model, Settings, checked_model, read_settings
from ...model.parameters import NO_PARAMETERS, Parameters, read_values
from ...model.targets import PAYOFFS, Payoffs, check_size
from ..cells import CURRENCY_IN_CELLS, Cell, truth_in
from ..documents import unboxed
from ..grids.grid import HEAD, outermost
from ..grids.objects import is_list
from ..notes import Notes, option
from ..numbers import Numbers
from ..sources import game_source, naming
from ..stages import content_of
from ..tables.ledger import Stated
from ..tables.table import InputTable, Taken
from ..vocabulary import (
    ATTACKER,
    ATTACKERS,
    AUDITORS,
    FURTHER_NUMBERS,
    GAME,
    GENERAL_SETTINGS,
    NAME,
    column_option,
    skip_advice,
)
from .documents import document_table
from .further_columns import FurtherColumns, further_columns
from .options import read_options
from .parameters import PARAMETERS, put_in_values
from .targets import check_signs, name_column, refuse_empty_cells, target_names, without_totals


class ModelReading(NamedTuple):
    model: Model
    notes: tuple[str, ...]
    has_cost: bool  # false if the default stands in for one
    states_resources: bool
    parameters: Parameters


def read_model(source: object, *, default_cost: object = None, **options: object) -> ModelReading:
    """The options are those of `load`. `default_cost` serves if nothing else gives one."""
    request, overrides = read_options(options)
    found = game_source(source)
    notes: Notes = []
    with naming(source), without_collection():
        content = content_of(found, request, notes)
        if not isinstance(content, InputTable):
            content = document_table(content, request, notes)
        read = _assembled_model(content, overrides, options.get(PARAMETERS), default_cost, notes)
        del content  # before the collector would look through it
    return read


def check_options(**options: object) -> dict[str, object]:
    """Refuse bad arguments of `load` before a file is blamed. Returns the settings among them."""
    values = options.get(PARAMETERS)
    return read_options(options)[1] | ({} if values is None else {PARAMETERS: values})


_LISTS = (AUDITORS, ATTACKERS)


def _assembled_model(
    table: InputTable,
    overrides: Mapping[str, object],
    values: object,
    default_cost: object,
    notes: Notes,
) -> ModelReading:
    """`values` are those that the user gives to parameters."""
    check_size(len(table.rows))
    columns = further_columns(table) | {role: table.roles.index(role) for role in PAYOFFS}
    if (named := name_column(table)) is not None:
        columns[NAME] = named
    taken = table.take(columns)
    notes += taken.notes
    refuse_empty_cells(table, columns, {role: taken.cells[role] for role in PAYOFFS})
    numeric = [taken.cells[role] for role in (*PAYOFFS, *FURTHER_NUMBERS) if role in columns]
    stated = [each.value for each in taken.settings.values()]
    numbers = Numbers([*numeric, stated], table.request.decimal, table.ledger.grid.semicolons)
    _refuse_money(table, columns, taken)
    if substitution := put_in_values(table, columns, taken, numbers, values):
        overrides = substitution.settings(overrides)
    given = {key: each.value for key, each in taken.settings.items()} | dict(overrides)
    settings = _settings(taken.settings, overrides, default_cost, numbers)
    names = target_names(table, named, taken, notes)
    payoffs = _payoffs(table, columns, taken, numbers)
    if not table.is_listed:
        count = without_totals(names, payoffs, table, notes)
        del names[count:], payoffs[count:]
    if named is not None:
        refuse_empty_cells(table, columns, {NAME: names})
    check_signs(table, columns, payoffs)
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


def _refuse_two_sources(
    table: InputTable,
    columns: Mapping[str, int],
    given: Mapping[str, object],
    stated: Mapping[str, Stated],
) -> None:
    own = (AUDITORS, *GENERAL_SETTINGS, "dummy_target")
    for role, key in ((AUDITORS, "resources"), (ATTACKER, ATTACKERS), *zip(own, own, strict=True)):
        if role in columns and given.get(key) is not None:
            place = (stated[key].place or key) if key in stated else option(key)
            cause = f"{key} cannot be given together with a column of {role}"
            skip = skip_advice(table.header[columns[role]], GAME)
            raise InputError(f"{place}: {cause}. Remove it, or else the column: {skip}")


def _refuse_money(table: InputTable, columns: Mapping[str, int], taken: Taken) -> None:
    """Our `revenue` is a share of each fine. In dollars it is more likely a department's income."""
    if (column := columns.get("revenue")) is not None:
        place, cells = table.ledger.grid.place(None, column), taken.cells["revenue"][:HEAD]
        stated = Stated(cells, place, table.units[column], table.header[column])
    elif not (stated := taken.settings.get("revenue", Stated(0, ""))).key:
        return
    if stated.unit.currency or re.search(CURRENCY_IN_CELLS, str(stated.value)):
        cause = "revenue is the defender's share of each fine, and no sum of money"
        raise InputError(f"{stated.place}: {cause}; {skip_advice(stated.key, GAME)}")


def _hint_at_attackers(table: InputTable, names: Sequence[str | None]) -> str:
    """Names repeat in a table that has a row for each attacker and target."""
    if ATTACKER in table.roles or len(set(names)) == len(names) or None in names:
        return ""
    remedy = f"name the column that tells whose, as in {column_option(ATTACKER, 'HEADING')}"
    return f"; if the rows hold the payoffs of several attackers, {remedy}"


def _payoffs(
    table: InputTable, columns: Mapping[str, int], taken: Taken, numbers: Numbers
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
        remedy = f"give it, as in {option('cost', '1/10')}"
        raise InputError(f"cost: the cost of punishment is missing; {remedy}")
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
