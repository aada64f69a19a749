"""The account of a grid: whatever is not entered here as used will be named in a note.

The settings around a table are entered too: `cost,1/10`, or `# cost = 1/10, resources = 2`.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...errors import InputError, shown
from ..cells import Cell, Row, is_blank, is_empty, is_value, looks_numeric
from ..grids.grid import Aside, Grid
from ..notes import Notes
from ..units import NO_UNIT, Unit, has_scale_word, states_a_scale
from ..vocabulary import Vocabulary, skip_advice


class Stated(NamedTuple):
    """A setting as the source states it."""

    value: Cell
    place: str
    unit: Unit = NO_UNIT
    key: Cell = None  # as it is written, where the user may leave it out


class Ledger:
    def __init__(self, grid: Grid, header_row: int | None = None) -> None:
        self.grid, self.header_row = grid, header_row
        self.settings: dict[str, Stated] = {}
        self.notes: Notes = list(grid.notes)
        self.left_out: list[Aside] = []  # the lines that are neither targets nor settings
        self._used_rows = bytearray(len(grid.rows))
        self._used_cells: set[tuple[int, int]] = set()

    def use_rows(self, rows: Iterable[int]) -> None:
        if isinstance(rows, range):
            self._used_rows[rows.start : rows.stop] = b"\1" * len(rows)
        else:
            for row in rows:
                self._used_rows[row] = True

    def use_cell(self, row: int, column: int) -> None:
        self._used_cells.add((row, column))

    def unused_rows(self) -> Iterator[tuple[int, Row]]:
        """Each with its used cells blank."""
        index = -1
        while (index := self._used_rows.find(0, index + 1)) >= 0:
            cells = enumerate(self.grid.rows[index])
            row = ["" if (index, column) in self._used_cells else cell for column, cell in cells]
            if not is_empty(row):
                yield index, row

    def close(self) -> None:
        """Let go of the cells. Their places are still known."""
        self.grid = self.grid._replace(rows=())


LONGEST = 300_000  # characters of a setting
WIDEST = 1000  # cells of a row that are searched for headings or settings

_KEY = r"[A-Za-z][\w -]{0,30}?(?: ?\([^()]{1,30}\))?"
_INLINE = rf"[-*#/%\s]*+({_KEY})[*\s]*([:=,;]|\s(?=[-+.0-9]))\s*+(\S.*)"
_BETWEEN_SETTINGS = r"[,;]\s*+(?=[A-Za-z][\w -]{0,30}[:=])"


class SettingRow(NamedTuple):
    key: str
    values: list[Cell]
    mark: str = ""  # what parts the key from the first value, if they share a cell
    lead_in: str = ""  # a cell before it, such as "#" or "Settings:"

    @property
    def may_be_a_title(self) -> bool:
        """Such as "Budget 2024"."""
        return self.mark.isspace() and bool(re.fullmatch(r"(19|20)[0-9]{2}", str(self.values[0])))


def is_comment(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.match(r"#(?![0-9])|//|% ", cell))


def opening(cell: Cell, words: Vocabulary) -> SettingRow | None:
    if not isinstance(cell, str) or not cell or looks_numeric(cell):
        return None
    match = re.fullmatch(_INLINE, cell) if len(cell) < LONGEST else None
    if match and (match[2] == "=" or not words.setting(cell)):
        return SettingRow(match[1], [match[3]], match[2])
    return SettingRow(cell, [])


def statements(row: Row, words: Vocabulary) -> list[SettingRow]:
    """All of a row's cells go into its statements, or it has none."""
    cells: list[Cell] = []
    for cell in row:
        if is_blank(cell):
            continue
        if len(cells) > WIDEST:
            return []
        is_text = isinstance(cell, str) and len(cell) < LONGEST
        cells += re.split(_BETWEEN_SETTINGS, str(cell)) if is_text else [cell]
    found: list[SettingRow] = []
    for cell in cells:
        if isinstance(cell, str) and cell in ("", "=", ":"):
            continue
        opened = opening(cell, words)
        if opened and (not found or words.setting(opened.key) or words.is_skipped(opened.key)):
            found.append(opened)
        elif found:
            found[-1].values.append(cell)
        else:
            break
    if len(found) > 1 and not found[0].values and not words.setting(found[0].key):
        lead_in = found.pop(0).key
        found = [] if states_a_scale(lead_in) else [found[0]._replace(lead_in=lead_in), *found[1:]]
    return found if any(each.values for each in found) else []


def is_like_a_setting(row: Row, words: Vocabulary) -> bool:
    """Whether one value follows a word that is skipped, or that comes close to one of ours."""
    for key, values, _, _ in statements(row, words)[:1]:
        is_valued = len(values) == 1 and is_value(values[0])
        return is_valued and (words.is_skipped(key) or bool(words.near(key)))
    return False


def take_settings(row: Row, ledger: Ledger, words: Vocabulary, place: str) -> bool:
    """Whether the row holds settings. They are then all entered."""
    found = statements(row, words)
    if not any(words.setting(each.key) for each in found):
        return False
    if not (words.setting(found[0].key) or words.is_skipped(found[0].key)):
        return False
    for each in found:
        if (setting := words.setting(each.key)) is None:
            ledger.notes.append(f"{place}: {shown(each.key)} is left out")
            continue
        role, unit = setting
        if role in ledger.settings:
            raise InputError(f"{place}: duplicate setting {role}")
        if not each.values:
            raise InputError(f"{place}: {role} has no value")
        if has_scale_word(unit.unknown):
            cause = f"the unit {shown(unit.unknown)} is not known"
            raise InputError(f"{place}: {cause}; write the number out")
        if each.may_be_a_title:
            year, skip = each.values[0], skip_advice(each.key, words)
            cause = f"may be a title or a setting; for a setting write {each.key} = {year}"
            raise InputError(f"{place}: {shown(f'{each.key} {year}')} {cause}; {skip}")
        ledger.settings[role] = Stated(_value(each, place), place, unit, each.key)
    if found[0].lead_in.strip("#/%*- "):
        ledger.left_out.append(Aside([found[0].lead_in], place))
    return True


def _value(statement: SettingRow, place: str) -> Cell:
    _, values, mark, _ = statement
    text = ",".join(value if isinstance(value, str) else "?" for value in values)
    if text.startswith("[") and text.endswith("]"):
        return [term.strip(" \"'") for term in re.split(",,?" if not mark else ",", text[1:-1])]
    if mark and len(values) == 2 and re.fullmatch(r"[-+]?[0-9]+,[0-9]+", text):
        readings = f"write {text.replace(',', '.')} for a number, or [{text}] for a list"
        raise InputError(f"{place}: {shown(text)} is ambiguous; {readings}")
    return values if len(values) > 1 else values[0]
