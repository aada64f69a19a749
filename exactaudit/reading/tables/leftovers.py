"""The rows and sheets that a table does not use: refused if they could matter, else noted."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence

from ...errors import InputError, shown
from ...model.targets import PAYOFFS
from ..cells import Cell, Row, filled, is_value
from ..grids.grid import HEAD, Aside, Grid, Place, outermost
from ..notes import Notes, option
from ..units import states_a_scale
from ..vocabulary import (
    ATTACKER,
    AUDITORS,
    EFFORT,
    WEIGHT,
    Request,
    Vocabulary,
    second_table,
    skip_advice,
)
from .ledger import WIDEST, Ledger, is_comment, opening

MOST_NOTES = 6  # about rows, and as many about columns; the last stands for all that follow
_ABRIDGED = (
    r"[0-9] more (rows?|variables?)|omitted [0-9]+ (rows?|entries)|Showing [0-9]+ of|A tibble"
    r"|not the whole game"  # as `explain` says of an office or a general game
)
_COUNTED = r"(?i)\b(?:\d{1,3}|two|three|four|five) (attacks|resources|auditors)\b"
_SWITCHED_ON = r"(?i)(?:^\W*+|\bwith (?:an? |the )?)(dummy[ _-]?target)\W*+$"


def row_notes(
    ledger: Ledger, request: Request, body: Sequence[int], read: Container[str], in_percent: bool
) -> Notes:
    """`read` are the roles that the table has, and `in_percent` says that its cells show a %."""
    grid, rows = ledger.grid, dict(ledger.unused_rows())
    for index, row in rows.items():
        if body and body[0] < index < body[-1]:
            _check_between_targets(row, grid.place(index, None))
    _refuse_headers(rows, grid.place, "if it is no part of the game, remove it", request.words)
    check_rows(rows, grid.place, request)
    for aside in ledger.left_out:
        check_rows({0: aside.cells}, _at(aside.place), request)
    ledger.left_out += [Aside(row, grid.place(index, None)) for index, row in rows.items()]
    for cells, place, _ in ledger.left_out:
        text = text_of(cells)
        if states_a_scale(text, percent=not in_percent):
            example = "R_d (thousands)" if request.words.is_for_a_game else "probability (%)"
            remedy = f"put the scale in the headings, as in {example!r}"
            remedy = "write the numbers out" if grid.is_sheet else remedy
            cause = f"{shown(text, 60)} seems to scale the numbers"
            raise InputError(f"{place}: {cause}; remove it, and {remedy}")
        if re.search(_ABRIDGED, text):
            cause = "shows that the table is incomplete or rounded; save all of it"
            raise InputError(f"{place}: {shown(text, 60)} {cause}")
        for role, key in (*request.words.mentions(text), *_described(text, request.words, read)):
            if role not in read and not _is_given(role, request):
                raise stray(role, key, place, request.words)
    return worded([line for line in ledger.left_out if not line.is_noted])


def _described(text: str, words: Vocabulary, read: Container[str]) -> Iterator[tuple[str, str]]:
    """Settings in a title, such as "Game with 2 attacks", each as its role and as it is written."""
    keys = re.findall(_COUNTED, text) + re.findall(_SWITCHED_ON, text)
    for key in keys if words.is_for_a_game else ():
        role = words.near(key)
        counts_auditors = role in (AUDITORS, "resources")
        if role and not (counts_auditors and (AUDITORS in read or "resources" in read)):
            yield role, key


def _at(place: str) -> Place:
    return lambda row, column: place


def _check_between_targets(row: Row, place: str) -> None:
    text = text_of(row)
    if not is_comment(text) or re.search(r"(?i)\b(type|attacker|offender|adversary)", text):
        remedy = "remove it if the rows below it are further targets"
        raise second_table(place, f"{shown(text, 60)} stands between targets", remedy)


def check_rows(
    rows: Mapping[int, Row], place: Place, request: Request, *, exactly: bool = False
) -> None:
    """Refuse one of our words that has a value in its own cell, beside it or below it.

    What only comes close to one is refused too, unless they are to be matched `exactly`.
    """
    words, order = request.words, sorted(rows)
    for index in map(order.__getitem__, outermost(len(order))):
        row, below = rows[index][:WIDEST], rows.get(index + 1, ())
        for column, cell in enumerate(row):
            if not (opened := opening(cell, words)) or opened.may_be_a_title:
                continue
            if exactly and opened.mark.isspace():  # a heading or a name, such as "Attacker 2"
                continue
            values = opened.values or [*row[column + 1 : column + 2], *below[column : column + 1]]
            own = words.role(opened.key)
            has_a_value = any(_may_be_a_value(each, request) for each in values)
            if not (has_a_value or (own == AUDITORS and filled(values))):
                continue
            role = words.near(opened.key) if own or not exactly else None
            if role is None or ((own or role == AUDITORS) and _is_given(role, request)):
                continue
            if role == ATTACKER and not own and opened.mark.isspace():
                continue  # prose, such as "attacker gets 0" in a table of `explain`
            if words.is_for_a_game or role in words.settings:
                raise stray(role, opened.key, place(index, column), words)


def _is_given(role: str, request: Request) -> bool:
    """A flag overrides whatever the file says. The resources take the place of auditors."""
    return role in request.given or (role == AUDITORS and "resources" in request.given)


def _may_be_a_value(cell: Cell, request: Request) -> bool:
    """A number, a truth, a list of numbers, or in a claim the target that is attacked."""
    is_a_list = bool(re.match(r"\[ *[-0-9]", str(cell)))
    return is_value(cell) or is_a_list or str(cell) in request.targets


def stray(role: str, key: str, place: str, words: Vocabulary) -> InputError:
    """For a word that stands where it is not read, or that only comes close to ours."""
    skip = skip_advice(key, words)
    if role in (*PAYOFFS, ATTACKER, WEIGHT):
        return second_table(place, f"{shown(key)} seems to belong to the game", skip)
    if role == AUDITORS:
        remedy = f"list them in a column 'auditors', or give their number as {option('resources')}"
    elif role == EFFORT:
        remedy = "give the table a column 'effort'"
    elif words.role(key):
        remedy = setting_remedy(role)
    else:
        cause = f"unknown setting {shown(key)}; did you mean {role!r}?"
        return InputError(f"{place}: {cause} Or {skip}")
    cause = f"{shown(key)} seems to state the {role}, but is not read here"
    return InputError(f"{place}: {cause}; {remedy}. Or {skip}")


def setting_remedy(role: str) -> str:
    remedy = "put it in a row of its own below the table"
    return remedy if role == "attacked" else f"{remedy}, or give {option(role)}"


def check_sheet(sheet: Grid, request: Request) -> None:
    """Another sheet, or another tabular, must hold neither a setting nor a header of ours."""
    words = request.words
    if words.is_skipped(sheet.title):
        return
    rows = {index: sheet.rows[index] for index in outermost(len(sheet.rows))}
    _refuse_headers(rows, sheet.place, skip_advice(sheet.title, words), words)
    check_rows(rows, sheet.place, request)


def _refuse_headers(rows: Mapping[int, Row], place: Place, remedy: str, words: Vocabulary) -> None:
    for index, row in rows.items():
        if filled(rows.get(index + 1, ())) and is_a_header(row, words):
            cause = f"{shown(text_of(row), 60)} are headings of ours, in a second table"
            raise second_table(place(index, None), cause, remedy)


def is_a_header(row: Row, words: Vocabulary) -> bool:
    """Whether it has no number, and two headings of a game's columns."""
    if not words.is_for_a_game or any(map(is_value, row[:HEAD])):
        return False
    roles = {words.role(cell) or words.near(cell) for cell in filled(row[:HEAD])} - {None}
    is_exact = any(map(words.role, row[:HEAD]))
    return is_exact and len(roles) > 1 and not roles <= set(words.settings)


def sheet_notes(sheets: Sequence[Grid]) -> Notes:
    leftovers = []
    for sheet in sheets:
        if texts := [text for row in sheet.rows[:HEAD] if (text := text_of(row[:HEAD]))]:
            telling = next(filter(states_a_scale, texts), texts[0])
            leftovers.append(Aside([telling], sheet.place(None, None)))
    return worded(leftovers)


def text_of(row: Row) -> str:
    return " ".join(cell if isinstance(cell, str) else shown(cell) for cell in filled(row))


def worded(leftovers: list[Aside]) -> Notes:
    cut = MOST_NOTES if len(leftovers) <= MOST_NOTES else MOST_NOTES - 1
    notes = [f"{place} is left out: {shown(text_of(row), 60)}" for row, place, _ in leftovers[:cut]]
    if rest := leftovers[cut:]:
        notes.append(f"{len(rest)} more are left out, from {rest[0].place} to {rest[-1].place}")
    return notes
