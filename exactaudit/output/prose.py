"""One LaTeX command that gives each number and name of an answer, for the author's own prose."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ..algebra.number import Algebraic
from ..errors import InputError, shown
from .blocks import Numeral, mention
from .latex import inline
from .layout import listed
from .numerals import closed_form, cut_off, decimal
from .sheets import Entry, Sheet, Written
from .tex_definitions import definitions

PLACES = 4


class Sentence(NamedTuple):
    """Our own words, with marked pieces as in a report. A plain string is a name."""

    text: str


# In these columns an empty cell is itself a value: nothing is attacked, or nobody audits.
_EMPTY_MEANS_NONE = ("attacked", "audited_by")
Named = Mapping[str, Entry | Numeral | Sentence]

# \newcommand refuses a name that is taken. A key with no value is an error, and leaves a mark
# on the page for an author whose editor goes on after errors.
_COMMAND = r"""% \NAME{key} is a name, or a number rounded to PLACES places.
% \NAME[exact]{key} is a closed form, or else digits that are cut off and end in dots.
\newcommand\NAME[2][]{\ifcsname NAME:#1:\detokenize{#2}\endcsname
  \csname NAME:#1:\detokenize{#2}\endcsname\else
  \PackageError{exactaudit}{\string\NAME\space has no value for '\detokenize{#2}'}{}\textbf{??}\fi}
\def\exactauditkey#1#2#3#4{\expandafter\def\csname #1::\detokenize{#2}\endcsname{#3}%
  \expandafter\def\csname #1:exact:\detokenize{#2}\endcsname{#4}}
"""
# What a key cannot hold as it is. That includes blanks that TeX would join or drop.
_UNSAFE = re.compile(r"[^A-Za-z0-9 ._()/\[\]'-]|(?<![^ ]) | $")


def check_command_name(name: object) -> None:
    if not isinstance(name, str) or not re.fullmatch("[A-Za-z]+", name):
        raise InputError(f"the name of a LaTeX command must be letters only, not {shown(name)}")


def named_in(sheet: Sheet) -> dict[str, Entry | Numeral]:
    """`column[row]`; `column/target` where the rows are targets; `column` if all rows share it."""
    rows = [list(row) for row in sheet.rows]
    named: dict[str, Entry | Numeral] = {"rows": Algebraic(len(rows))}
    for index, title in enumerate(sheet.header):
        column = [row[index] for row in rows]
        if column and all(entry is column[0] for entry in column):
            named[title] = column[0]
        named |= {f"{title}[{number}]": entry for number, entry in enumerate(column, 1)}
        if index and sheet.header[0] == "target":
            named |= {f"{title}/{row[0]}": row[index] for row in rows}
    return named


def macros_source(named: Named, name: str, places: int | None) -> str:
    check_command_name(name)
    places = PLACES if places is None else places
    body = "".join(
        f"\\exactauditkey{{{name}}}{{{_key(key)}}}{{{usual}}}{{{exact}}}\n"
        for key, entry in named.items()
        if entry is not None or key.startswith(_EMPTY_MEANS_NONE)
        for usual, exact in [_forms(entry, places)]
    )
    command = _COMMAND.replace("PLACES", str(places)).replace("NAME", name)
    return command + definitions(body) + body


def _key(key: str) -> str:
    return _UNSAFE.sub(lambda found: f"U+{ord(found[0]):04X}", key)


def _number(latex: str) -> str:
    return rf"\ensuremath{{{latex}}}"


def _forms(entry: Entry | Numeral | Sentence, places: int) -> tuple[str, str]:
    """The LaTeX for \\NAME{key}, and for \\NAME[exact]{key}."""
    if isinstance(entry, Algebraic):
        form = closed_form(entry)
        rounded = inline(decimal(entry, places)).strip("$")
        return _number(rounded), _number(form.latex if form else cut_off(entry, max(places, 1)))
    if isinstance(entry, Numeral | Written):
        text = _number(entry.latex if isinstance(entry, Numeral) else entry.text)
    elif isinstance(entry, Sentence):
        text = inline(entry.text)
    elif isinstance(entry, bool):
        text = "yes" if entry else "no"
    else:
        names = [entry] if isinstance(entry, str) else list(entry or ())
        text = inline(listed(list(map(mention, names)))) or "none"
    return text, text
