"""The options that say how to read a game."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

import click
from click.decorators import FC

from ..errors import InputError, shown

if TYPE_CHECKING:
    from ..model.game import Game


def _cost(context: click.Context, option: click.Parameter, text: str | None) -> object:
    if text is None:
        return None
    if re.fullmatch(r"\s*[-+]?[0-9]+,[0-9]+\s*", text):
        readings = f"write {text.replace(',', '.')} for a number, or [{text}] for coefficients"
        raise InputError(f"--cost: {shown(text)} is ambiguous; {readings}")
    terms = [
        term.strip(" \"'") for term in text.strip().removeprefix("[").removesuffix("]").split(",")
    ]
    return terms if len(terms) > 1 else terms[0]


_COST = "The cost of punishment: a for a*x, or [c1,c2,...] for c1*x + c2*x^2 + ..."
_DUMMY_TARGET = "Whether the attacker may abstain (no)."
_TEXT_OPTIONS = (
    ("--resources", "K", "The number of interchangeable auditors (1)."),
    ("--max-punishment", "X", "The largest punishment (1)."),
    ("--budget", "B", "The most effort to spend on audits, in expectation."),
    ("--effort-column", "HEADING", "The table's column that gives the effort of each audit."),
    ("--auditors-column", "HEADING", "The table's column that lists who may audit each target."),
    ("--columns", "LIST", "The columns of a table with no header, such as name,R_d,P_d,P_a,R_a."),
    ("--encoding", "NAME", "The file's encoding, such as cp1251, if it is not UTF-8 or UTF-16."),
    ("--sheet", "NAME", "The sheet of a workbook, or the number of a LaTeX tabular."),
)
_DECIMAL = "The decimal mark, if a number such as 1,234 leaves it open."


def reading(command: FC) -> FC:
    """They reach the command under the names of `load`'s arguments."""
    options = [
        click.option("--cost", metavar="A", callback=_cost, help=_COST),
        click.option("--dummy-target/--no-dummy-target", default=None, help=_DUMMY_TARGET),
        *(click.option(flag, metavar=word, help=text) for flag, word, text in _TEXT_OPTIONS),
        click.option("--decimal", type=click.Choice(["point", "comma"]), help=_DECIMAL),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def read_game(
    source: str,
    options: Mapping[str, object],
    output: str | None = None,
    *,
    default_cost: object = None,
) -> "Game":
    """A bad place for the output is refused first, before any work is done."""
    from ..output.files import check_output
    from ..reading import games
    from ..reading.notes import issue, naming_flags
    from ..reading.sources import game_source, source_name

    if output not in (None, "-"):
        check_output(output, [game_source(source)])
    with naming_flags():
        read = games.read_game(source, default_cost=default_cost, **options)
    issue(read.notes, source_name(source))
    return read.game
