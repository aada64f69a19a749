"""Reading someone's answer to a game."""

import unicodedata
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..algebra.number import Algebraic, number
from ..errors import CheckError, InputError, shown, unknown_key
from ..model.game import Game
from ..results.by_name import unusual
from ..results.opening import open_result
from ..results.solution import Solution
from .cells import Numbers, is_blank, is_counting, looks_numeric
from .content import is_frame, name_text, read_content, rows_grid, table_names, table_settings
from .grids import Grid, NoHeaderError, Table, transposed
from .records import check_result_format, keyed
from .results import read_result
from .sources import naming
from .tables import find_table, read_columns
from .vocabulary import CLAIM, NAME, SKIP, TOTALS, squashed

KEYS = ("punishment", "probabilities", "attacked")
DERIVED = ("defenderutility", "attackerutility", "utility", "value", "idle")  # we compute these


class Claim(NamedTuple):
    punishment: Algebraic
    probabilities: dict[int, Algebraic]  # by index; those left out are 0
    names_attacked: bool
    attacked: int | None
    solution: Solution | None = None  # if the claim is one that the checker has accepted


def read_claim(
    game: Game,
    source: Any,
    punishment: Any = None,
    columns: Any = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Claim:
    roles, indices = read_columns(columns, CLAIM), {name: i for i, name in enumerate(game.names)}

    def find(grid: Grid) -> Table:
        try:
            return find_table(grid, CLAIM, roles, indices)
        except NoHeaderError:
            if roles is None and (table := _pairs(grid, indices)):
                return table
            raise

    if is_frame(source) and roles is None:  # labels that are numbers may still be names
        source = source.rename(columns=str).rename_axis(source.index.name or "")
    with naming(source):
        content, semicolons = read_content(source, find, CLAIM, encoding, sheet)
        if isinstance(content, Mapping) and "format" in content:
            content = _from_result(content)
        if type(content) in (list, tuple) or getattr(content, "ndim", 0) in (1, 2):
            content = _listed(content, find)
        if isinstance(content, Solution):
            return _from_solution(content, indices, punishment)
        if isinstance(content, Table):
            return _from_table(content, indices, punishment, decimal, semicolons)
        if not isinstance(content, Mapping):
            raise InputError(f"a claim needs a punishment and probabilities, not {shown(content)}")
        used = {key: value for key, value in content.items() if squashed(key) not in DERIVED}
        fields = keyed(used, CLAIM.role, KEYS)
        entries = _named(_entries(fields.get("probabilities"), indices), used)
        return _claim(fields, entries, indices, punishment, decimal)


def _listed(rows: Any, find: Any) -> Any:
    if len(rows) and all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        return find(Grid([keys, *([row.get(key) for key in keys] for row in rows)]))
    if all(isinstance(row, str) or not isinstance(row, Iterable) for row in rows):
        return {"probabilities": rows}
    return find(rows_grid(rows))


def _pairs(grid: Grid, indices: Mapping[str, int]) -> Table | None:
    """With no header, the game's own names still tell what each number is."""
    for turned in (grid, transposed(grid, CLAIM)):
        labels = [row[0] for row in turned.rows if len(row) > 1 and looks_numeric(row[1])]
        if any(isinstance(label, str) and label in indices for label in labels):
            return find_table(turned, CLAIM, [NAME, "probabilities"], indices)
    return None


def _from_result(document: Mapping[str, Any]) -> Any:
    """Our own result is exact through its certificate. One that fails counts by its numbers."""
    check_result_format(document)
    try:
        return open_result(read_result(document))
    except (InputError, CheckError) as error:
        note = f"only the strategy is judged, as the result fails its recheck: {error}"
        warnings.warn(note, stacklevel=2)
        return {key: document[key] for key in KEYS if key in document}


Entry = tuple[Any, Any, str]  # a name or None, its probability, and the place of that


def _are_names(labels: Iterable[Any], indices: Mapping[str, int]) -> bool:
    """Numbers that only count the rows are no names, unless the game has them as names."""
    texts = [name_text(label) for label in labels]
    return _all_known(texts, indices) or not is_counting(texts)


def _all_known(names: list[Any], indices: Mapping[str, int]) -> bool:
    return all(isinstance(name, str) and name in indices for name in names)


def _named(entries: list[Entry], fields: Mapping[Any, Any]) -> list[Entry]:
    """A key such as "targets" may list the names that go with a list of probabilities."""
    for key, value in fields.items():
        if CLAIM.role(key) != NAME:
            continue
        if isinstance(value, Iterable) and not isinstance(value, str):
            names = list(value)
            if len(names) != len(entries):
                raise InputError(f"{key}: has {len(names)} names for {len(entries)} probabilities")
            pairs = zip(names, entries, strict=True)
            return [(name if own is None else own, p, at) for name, (own, p, at) in pairs]
        if squashed(key).startswith("target"):
            raise InputError(f"unknown key {shown(key)}; did you mean 'attacked'?")
    return entries


def _entries(probabilities: Any, indices: Mapping[str, int]) -> list[Entry]:
    labelled = hasattr(probabilities, "iloc") and _are_names(probabilities.index, indices)
    if labelled or isinstance(probabilities, Mapping):
        return [(name, p, f"probabilities[{shown(name)}]") for name, p in probabilities.items()]
    scalar = getattr(probabilities, "ndim", 1) == 0
    if scalar or isinstance(probabilities, str | set) or not isinstance(probabilities, Iterable):
        raise InputError("probabilities: must be a list, or an object by name")
    return [(None, p, f"probabilities[{i}]") for i, p in enumerate(probabilities)]


def _from_solution(solution: Solution, indices: Mapping[str, int], punishment: Any) -> Claim:
    if missing := [name for name in solution.game.names if name not in indices]:
        raise InputError(f"the result has a target {shown(missing[0])}, and the game has not")
    if len(solution.game.names) < len(indices):
        raise InputError(f"the result is of a game with {len(solution.game.names)} targets only")
    chances = unusual(solution.probabilities)
    fields = {
        "punishment": solution.punishment,
        "attacked": solution.attacked,
        "probabilities": chances,
    }
    claim = _claim(fields, _entries(chances, indices), indices, punishment, None)
    return claim._replace(solution=solution if punishment is None else None)


def _numbered_names(table: Table, indices: Mapping[str, int]) -> list[Any] | None:
    """A column of the game's own names, or else a first column of whole numbers."""
    free = (i for i, role in enumerate(table.roles) if not role and table.header[i] != SKIP)
    columns = {i: [name_text(row[i]) for row in table.rows] for i in free}
    for names in columns.values():
        if _all_known(names, indices) and len(set(names)) == len(names):
            return names
    first = columns.get(0, [None])
    whole = all(isinstance(name, str) and name.isdecimal() for name in first)
    return first if whole and _are_names(first, indices) else None


def _from_table(
    table: Table, indices: Mapping[str, int], punishment: Any, decimal: str | None, semicolons: bool
) -> Claim:
    column, names = table.roles.index("probabilities"), table_names(table)
    names = names or _numbered_names(table, indices)
    if names and squashed(names[-1]) in TOTALS and str(names[-1]) not in indices:
        table = table._replace(rows=table.rows[:-1])
    fields = table_settings(table, CLAIM, () if punishment is None else ("punishment",))
    entries = [
        (names and names[i], row[column], table.place(i, column))
        for i, row in enumerate(table.rows)
    ]
    return _claim(fields, entries, indices, punishment, decimal, semicolons)


def _claim(
    fields: dict[str, Any],
    entries: list[Entry],
    indices: Mapping[str, int],
    punishment: Any,
    decimal: str | None,
    semicolons: bool = False,
) -> Claim:
    def cells() -> Iterator[Any]:
        yield fields.get("punishment")
        yield from (value for _, value, _ in entries)

    numbers = Numbers(cells, decimal, semicolons)
    by_position = all(name is None for name, _, _ in entries) and not isinstance(
        fields.get("probabilities"), Mapping
    )
    if by_position and len(entries) != len(indices):
        cause = f"the claim has {len(entries)}, and the game has {len(indices)} targets"
        raise InputError(f"probabilities: {cause}")
    chances: dict[int, Algebraic] = {}
    for position, (name, value, place) in enumerate(entries):
        index = position if by_position else _index(name, indices, place)
        if index in chances:
            raise InputError(f"{place}: duplicate name {shown(name)}")
        chances[index] = _number(value, numbers, place)
    if punishment is not None:
        x = _number(punishment, Numbers(list, "point"), "--punishment")
    elif is_blank(fields.get("punishment")):
        raise InputError("punishment: it is missing; state it in the claim, or give --punishment")
    else:
        x = _number(fields["punishment"], numbers, "punishment")
    attacked = fields.get("attacked")
    index_attacked = None if attacked is None else _index(attacked, indices, "attacked")
    return Claim(x, chances, "attacked" in fields, index_attacked)


def _index(name: Any, indices: Mapping[str, int], place: str) -> int:
    text = name_text(name)
    if isinstance(text, str) and text in indices:
        return indices[text]
    alike = [index for known, index in indices.items() if _loosely(known) == _loosely(str(text))]
    if len(alike) != 1:
        hint = unknown_key(text, list(indices)[:50]).partition("; ")[2][:200]
        raise InputError(f"{place}: the game has no target {shown(name)}; {hint}")
    return alike[0]


def _loosely(name: str) -> str:
    """Without the differences of case, spacing and composed accents that saving a file brings."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _number(value: Any, numbers: Numbers, place: str) -> Algebraic:
    if isinstance(value, Algebraic):
        return value
    if not isinstance(value, Mapping):
        return number(numbers.read(value, place))
    if value.get("rational") is not None:
        return number(numbers.read(value["rational"], place))
    polynomial = value.get("polynomial") or value.get("minimal_polynomial")
    if polynomial is None and "decimal" in value:
        return number(numbers.read(value["decimal"], place))
    try:
        return Algebraic.root(polynomial, value.get("interval"))  # type: ignore[arg-type]
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
