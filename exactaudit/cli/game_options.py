"""The options that say how to read a game."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..errors import InputError, shown

if TYPE_CHECKING:
    from ..model.game import Game

Command = TypeVar("Command", bound=Callable[..., object])


def _cost(context: Any, option: Any, text: str | None) -> Any:
    if text is None:
        return None
    if re.fullmatch(r"\s*[-+]?[0-9]+,[0-9]+\s*", text):
        readings = f"write {text.replace(',', '.')} for a number, or [{text}] for coefficients"
        raise InputError(f"--cost: {shown(text)} is ambiguous; {readings}")
    terms = [
        term.strip(" \"'") for term in text.strip().removeprefix("[").removesuffix("]").split(",")
    ]
    return terms if len(terms) > 1 else terms[0]


def _together(*options: Any) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


reading = _together(
    click.option("--cost", metavar="A", callback=_cost, help="a for the cost a*x, or [c1,c2,...]."),
    click.option(
        "--dummy-target/--no-dummy-target", default=None, help="The attacker may abstain."
    ),
    click.option("--resources", metavar="K", help="The number of auditors."),
    click.option("--max-punishment", metavar="X", help="The largest punishment."),
    click.option("--columns", metavar="LIST", help="Name the columns of a table with no header."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark."),
    click.option("--encoding", metavar="NAME", help="The file's encoding, such as cp1251."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
)


def read_game(source: str, options: dict[str, Any], output: str | None = None) -> "Game":
    """A bad place for the output is refused first, before any work is done."""
    from ..reading.games import load
    from ..reading.sources import game_source
    from ..writing.output import check_output

    if output not in (None, "-"):
        check_output(output, [game_source(source)])
    return load(source, **options)
