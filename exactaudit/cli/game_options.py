"""The options that say how to read a game."""

import re
import shlex
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import click
from click.decorators import FC

from ..errors import InputError, shown
from .sections import Section

if TYPE_CHECKING:
    from ..tools.game import Game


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


def _pairs(context: click.Context, option: click.Parameter, pairs: tuple[str, ...]) -> object:
    """Each is written as the option's metavar shows, such as NAME=VALUE."""
    values: dict[str, str] = {}
    for pair in pairs:
        key, mark, value = map(str.strip, pair.partition("="))
        if not mark or key in values:
            cause = f"is the second for {shown(key)}" if mark else f"is not {option.metavar}"
            raise InputError(f"{option.opts[0]}: {shown(pair)} {cause}")
        values[key] = value
    return values or None


def _skip(context: click.Context, option: click.Parameter, headings: tuple[str, ...]) -> object:
    return headings or None


_COST = "The cost of punishment: a for a*x, or [c1,c2,...] for c1*x + c2*x^2 + ..."
_DUMMY_TARGET = "Whether the attacker may abstain (no)."
_SETTINGS = (
    ("--resources", "K", "The number of interchangeable auditors (1)."),
    ("--max-punishment", "X", "The largest punishment (1)."),
    ("--budget", "B", "The most effort to spend on audits, in expectation."),
    ("--fine-rate", "M", "A caught attack is fined M times the punishment (1)."),
    ("--revenue", "R", "The defender's share of each fine; if negative, a cost to her (0)."),
    ("--audit-cost", "C", "What each audit costs the defender (0)."),
    ("--attacks", "L", "How many different targets an attacker attacks at once (1)."),
)
_FILE_OPTIONS = (
    ("--effort-column", "HEADING", "The table's column that gives the effort of each audit."),
    ("--auditors-column", "HEADING", "The table's column that lists who may audit each target."),
    ("--columns", "LIST", "The columns of a table with no header, such as name,R_d,P_d,P_a,R_a."),
    ("--encoding", "NAME", "The file's encoding, such as cp1251, if it is not UTF-8 or UTF-16."),
    ("--sheet", "NAME", "The sheet of a workbook, or the number of a LaTeX tabular."),
)
_COLUMN = (
    "The role of a table's column: name, a payoff such as R_d, auditors, effort, fine_rate, "
    "revenue, audit_cost, attacks, attacker or weight. May be repeated."
)
_SKIP = "A column, setting, key or sheet that is no part of the game. May be repeated."
_SET = "Give a parameter of the game this value. May be repeated."
_DECIMAL = "The decimal mark, if a number such as 1,234 leaves it open."


def reading(command: FC) -> FC:
    """They reach the command under the names of `load`'s arguments."""
    for option in reversed(_options()):
        command = option(command)
    return command


def _options() -> list[Callable[[FC], FC]]:
    setting, of_the_file = Section("Changing the game").option, Section("Reading its file").option
    return [
        setting("--cost", metavar="A", callback=_cost, help=_COST),
        setting("--dummy-target/--no-dummy-target", default=None, help=_DUMMY_TARGET),
        *(setting(flag, metavar=word, help=text) for flag, word, text in _SETTINGS),
        setting(
            "--set", "parameters", metavar="NAME=VALUE", multiple=True, callback=_pairs, help=_SET
        ),
        *(of_the_file(flag, metavar=word, help=text) for flag, word, text in _FILE_OPTIONS),
        of_the_file("--decimal", type=click.Choice(["point", "comma"]), help=_DECIMAL),
        of_the_file(
            "--column", metavar="ROLE=HEADING", multiple=True, callback=_pairs, help=_COLUMN
        ),
        of_the_file("--skip", metavar="HEADING", multiple=True, callback=_skip, help=_SKIP),
    ]


def game_arguments(game: str, options: Mapping[str, object]) -> str:
    """The words that name the same game to another command."""
    words = [game]
    for name, value in options.items():
        flag = "set" if name == "parameters" else name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        elif isinstance(value, list):
            words += [f"--{flag}", f"[{','.join(value)}]"]
        elif isinstance(value, tuple):
            words += [word for each in value for word in (f"--{flag}", each)]
        elif isinstance(value, dict):
            words += [word for pair in value.items() for word in (f"--{flag}", "=".join(pair))]
        elif value is not None:
            words += [f"--{flag}", str(value)]
    return shlex.join(words)


def read_game(source: str, options: Mapping[str, object], *, default_cost: object = None) -> "Game":
    from ..reading.notes import issue, naming_flags
    from ..reading.sources import source_name
    from ..tools import load

    with naming_flags():
        read = load.read_game(source, default_cost=default_cost, **options)
    issue(read.notes, source_name(source))
    return read.game
