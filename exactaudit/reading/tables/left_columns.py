"""The columns that a table does not use: refused if they could matter, else noted."""

import re
from collections.abc import Container, Mapping, Sequence
from itertools import filterfalse, islice, permutations
from typing import NamedTuple

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.rationals import to_rational
from ...model.targets import PAYOFFS
from ..cells import Cell, filled, is_blank, is_value, label_text, looks_numeric
from ..grids.grid import HEAD
from ..notes import option
from ..units import NO_UNIT, read_unit
from ..vocabulary import (
    ATTACKER,
    AUDITORS,
    BUDGET,
    EFFORT,
    NAME,
    REMARKS,
    SKIP,
    WEIGHT,
    Request,
    column_option,
    second_table,
    skip_advice,
    squashed,
    words_of,
)

MOST_COMPARED = 20  # columns, which are compared in pairs
_POWER_OF_TEN = re.compile(r"10*(\.0*)?|0\.0*1|1[eE][-+]?[0-9]+").fullmatch
# These words say nothing alone. In an office they are likely to head efforts and auditors.
_EFFORTS = {"hours", "hrs", "days", "minutes", "time", "work", "workload", "duration"}
_AUDITORS = {"who", "team", "teams", "staff", "assigned", "assignee", "eligible"}
_KINDS = {"type", "kind", "group", "class"}
# As a whole heading, each of these may well mean the role. In "Risk severity" it plainly does not.
_OTHER_WORDS = {
    AUDITORS: "who assigned eligible eligibility examiner examiners investigator investigators",
    "fine_rate": "severity sanction sanctions sanctionrate penalty penaltyfactor penaltymultiplier",
    "revenue": "recoveryrate recoveryshare recoveredshare retainedshare sharekept",
    "audit_cost": "auditfee auditprice auditexpense auditexpenses priceperaudit expenseperaudit",
}
_ROLES = {word: role for role, words in _OTHER_WORDS.items() for word in words.split()}
# No column can state a count or a schedule, so the remedy for these is no flag.
_COUNTS = {"count", "copies", "multiplicity", "howmany"}
_COUNTS_OF_AUDITORS = {"headcount", "teamsize", "staff", "capacity", "fte"}
_SCHEDULES = {"schedule", "schedules", "auditschedule", "auditedtogether", "auditedwith"}
_SCHEDULES_OF_AUDITORS = {"route", "routes", "tour", "tours", "shift", "shifts", "bundle"}
_YES = {"1", "1.0", "yes", "y", "true", "x", "\u2713", "\u2714"}
_NO = {"0", "0.0", "no", "n", "false", "", "-", "\u2717", "\u2718"}


class LeftColumn(NamedTuple):
    heading: Cell
    cells: list[Cell]  # one for each row of targets
    place: str


def check_columns(
    columns: Sequence[LeftColumn],
    used: Mapping[str, list[Cell]],
    read: Container[str],
    request: Request,
) -> None:
    """`used` are the columns that were taken, and `read` all roles that were read or given."""
    is_for_a_game = request.words.is_for_a_game
    if is_for_a_game and AUDITORS not in read:
        _check_for_marks(columns, request)
    for column in columns:
        _check_for_units(column)
        check_heading(column, read, request)
    if not is_for_a_game:
        return
    if ATTACKER not in used:
        _check_for_attackers(columns[:MOST_COMPARED], used.get(NAME), request)
    elif WEIGHT not in used and len(attackers := set(map(label_text, used[ATTACKER]))) > 1:
        for column in columns:
            if len(_numbers_by(used[ATTACKER], column.cells)) == len(attackers):
                raise _doubt(column, WEIGHT, "has one number for each attacker", request)
    names = used.get(NAME, ())[:HEAD]
    # Names that repeat get a better message later, which asks for the column of attackers.
    if ATTACKER in used or len(set(map(label_text, names))) == len(names):
        for column in columns:
            _check_other_words(column, read, AUDITORS in used, request)


def _doubt(column: LeftColumn, role: str, cause: str, request: Request) -> InputError:
    heading = label_text(column.heading)
    if not request.words.is_for_a_game or not squashed(heading):
        remedy = f"if it is the {role}, head it so; if not, remove it"
    else:
        remedy = f"if it is the {role}, give {column_option(role, heading)}"
        remedy += f"; {skip_advice(heading, request.words)}"
    return InputError(f"{column.place}: {shown(heading)} {cause}; {remedy}")


def check_heading(column: LeftColumn, read: Container[str], request: Request) -> None:
    words, (heading, cells, place) = request.words, column
    if words.role(heading) or not (cells := filled(cells)[:HEAD]):
        return  # a second column of names, or one that the user overrides
    if heading in ("...", "\u2026"):
        raise InputError(f"{place}: the dots show that columns are omitted; save the whole table")
    for inner in re.findall(r"'([^']+)': ", str(cells[0])[:1000]):  # objects within a JSON target
        if words.near(inner):
            raise second_table(place, f"it holds a key {shown(inner)}", skip_advice(heading, words))
    role, parts = words.near(heading), set(words_of(heading))
    if role is not None and role in words.chosen.values():
        return  # the user has named the right column
    if role is None and BUDGET in read and EFFORT not in read and parts & _EFFORTS:
        role = EFFORT
    elif role is None and AUDITORS not in read and (BUDGET in read or EFFORT in read):
        role = AUDITORS if parts & _AUDITORS else None
    has_numbers = any(is_value(cell) or re.match(r"\W*\d|[\[{]", str(cell)) for cell in cells)
    has_names = role in (AUDITORS, ATTACKER) or str(cells[0]) in request.targets
    if role is None or not (has_numbers or has_names):
        return
    if role in PAYOFFS:
        cause = f"{shown(heading)} looks like a second set of payoffs"
        raise second_table(place, cause, skip_advice(heading, words))
    if role == ATTACKER and ATTACKER in read:
        role = WEIGHT  # such as "Attacker share"
    if role == "cost" and len(set(map(label_text, cells))) > 1:
        role = "audit_cost"  # the cost of punishment is one for all targets
    raise _doubt(column, role, f"comes close to our word {role!r}", request)


def _check_other_words(
    column: LeftColumn, read: Container[str], has_auditors: bool, request: Request
) -> None:
    """Refuse a heading that is unlike our words, but is often used for a part of a game.

    `has_auditors` says that a column names them, so that they have no counts or schedules yet.
    """
    word, cells = "".join(words_of(column.heading)), column.cells
    first = list(islice(filterfalse(is_blank, cells), HEAD))
    role, has_numbers = _ROLES.get(word), any(map(looks_numeric, first))
    if role and role not in read and (has_numbers or (first and role == AUDITORS)):
        raise _doubt(column, role, f"may be another word for {role!r}", request)
    is_a_count = word in _COUNTS or (has_auditors and word in _COUNTS_OF_AUDITORS)
    is_a_schedule = (word in _SCHEDULES and (has_auditors or AUDITORS not in read)) or (
        has_auditors and word in _SCHEDULES_OF_AUDITORS
    )
    if is_a_count and has_numbers and _marks(cells) - {"", "1", "1.0"}:
        cause = "may count equal targets; if so, give each a row of its own"
        if has_auditors:
            cause = "may count auditors; if so, list them with their count in a JSON file"
    elif first and is_a_schedule:
        cause = "may say what is audited together; if so, list auditors' schedules in a JSON file"
    else:
        return
    skip = skip_advice(column.heading, request.words)
    raise InputError(f"{column.place}: {shown(column.heading)} {cause}; {skip}")


def _check_for_marks(columns: Sequence[LeftColumn], request: Request) -> None:
    """Refuse columns of yes and no that may say who can audit what, with one for each auditor."""
    marked = [each for each in columns if _may_head_an_auditor(each.heading) and _are_marks(each)]
    headings = [label_text(each.heading) for each in marked]
    if len(marked) > 1 or AUDITORS in map(request.words.near, headings):
        cause = "may mark who can audit each target; if so, list the names in one column 'auditors'"
        skip = f"if not, give {option(SKIP, headings)}"
        raise InputError(f"{marked[0].place}: {shown(headings, 60)} {cause}; {skip}")


def _may_head_an_auditor(heading: Cell) -> bool:
    """A question such as "Open at night?" or "is_new" does not, and nor does a remark."""
    parts = words_of(heading)
    is_a_question = "?" in str(heading) or parts[:1] in (["is"], ["has"], ["was"])
    return bool(parts) and not is_a_question and set(parts).isdisjoint(REMARKS)


def _are_marks(column: LeftColumn) -> bool:
    """Whether each cell says yes or no, and at least one says yes. Most fail at the first."""
    if not _marks(column.cells[:1]) <= _YES | _NO:
        return False
    marks = _marks(column.cells)
    return marks <= _YES | _NO and bool(marks & _YES)


def _marks(cells: list[Cell]) -> set[str]:
    return {text.strip().lower() for text in set(map(label_text, cells))}


def _check_for_units(column: LeftColumn) -> None:
    """Refuse a column that gives each target its own scale or currency."""
    texts = list(dict.fromkeys(map(str, filled(column.cells))))[:HEAD]
    if squashed(column.heading) in ("scale", "multiplier", "scalefactor"):
        scales = set(texts) - {"1", "1.0"} if all(map(_POWER_OF_TEN, texts)) else set()
    else:
        units = {read_unit(text[:80]) for text in texts}
        named = all(not looks_numeric(text) and text not in ("M", "m", "K") for text in texts)
        known = texts and named and not any(unit.unknown or unit == NO_UNIT for unit in units)
        scales = set(texts) if known and (len(units) > 1 or units.pop().scale != 1) else set()
    if scales:
        cause = f"{shown(min(scales))} seems to be the unit of the numbers beside it"
        raise InputError(f"{column.place}: {cause}; bring them to one unit, and remove this")


def _check_for_attackers(
    columns: Sequence[LeftColumn], names: list[Cell] | None, request: Request
) -> None:
    """Under headings that we do not know, a table of several attackers still shows its shape.

    A column of kinds has shares that sum to 1 beside it, or crosses a column of targets.
    """
    kinds = [set(map(label_text, filled(column.cells))) for column in columns]
    has_names = names is not None and not all(map(looks_numeric, names[:HEAD]))
    for (one, ones), (other, others) in permutations(zip(columns, kinds, strict=True), 2):
        if not 1 < len(ones) < min(len(one.cells), HEAD) or len(others) >= HEAD:
            continue
        are_labels = not any(map(looks_numeric, ones)) or bool(_KINDS & {*words_of(one.heading)})
        shares = _numbers_by(one.cells, other.cells) if are_labels else []
        if len(shares) == len(ones) and _sum_to_one(shares):
            raise _doubt(one, ATTACKER, f"has its shares under {shown(other.heading)}", request)
        is_a_product = len(ones) * len(others) == len(one.cells)
        if is_a_product and not has_names and not any(map(looks_numeric, ones | others)):
            pairs = zip(map(label_text, one.cells), map(label_text, other.cells), strict=True)
            if len(set(pairs)) == len(one.cells):
                raise _doubt(one, ATTACKER, f"has a row for each {shown(other.heading)}", request)


def _numbers_by(kinds: list[Cell], cells: list[Cell]) -> list[str]:
    """The one number that the cells give each kind, or nothing if they do not."""
    found: dict[str, str] = {}
    for kind, cell in zip(kinds, cells, strict=True):
        if not is_blank(kind) and not is_blank(cell):
            text = label_text(cell).replace(" ", "")
            if found.setdefault(label_text(kind), text) != text or not looks_numeric(text):
                return []
    return list(found.values())


def _sum_to_one(shares: list[str]) -> bool:
    """Or to 100, and to within what rounding loses."""
    try:
        total = sum((to_rational(share.replace(",", "."), "") for share in shares), mpq(0))
    except InputError:
        return False
    return any(50 * abs(total - whole) <= whole for whole in (1, 100))
