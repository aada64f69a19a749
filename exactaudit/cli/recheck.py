"""`exactaudit recheck`: check a saved result."""

import sys

import click

from ..checker.game import Game
from ..errors import InputError
from ..output.answer import screen
from ..output.json_text import json_text
from ..output.layout import Layout
from ..results.checking import checked_game
from ..tools.game import model_of
from ..tools.recheck import recheck_file
from . import arguments, game_options, output_options, run_options
from .sections import SectionedCommand
from .streams import REJECTED, emit
from .supervision import supervised


@click.command(cls=SectionedCommand)
@click.argument("result", type=arguments.FILE)
@click.option(
    "--game",
    metavar="GAME",
    shell_complete=arguments.shipped_names_or_files,
    help="Reject the result unless it is about this game, with the same names, payoffs and "
    "settings. The options for reading a game apply to this file.",
)
@click.option(
    "--thorough",
    is_flag=True,
    help="Also try what is slow in a large game, such as showing a long polynomial minimal.",
)
@output_options.as_json
@output_options.full
@run_options.time_limit
@game_options.reading
def recheck(
    result: str,
    game: str | None,
    thorough: bool,
    as_json: bool,
    full: bool,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Check a saved result with the checker alone.

    RESULT is the output of solve --json or policy --json, or the .jsonl output of batch. It is
    checked for the game that it holds; give --game to make sure that this is the game you meant.
    """
    if game is None and any(value not in (None, ()) for value in reading.values()):
        raise InputError("a result holds its own game; options for reading a game need --game")
    if game == result == "-":
        raise InputError("only one of RESULT and --game can be read from standard input")
    layout = Layout(full=full)
    with supervised(time_limit) as stage:
        stage("reading the game")
        meant = None if game is None else _game_meant(game, reading)
        stage("checking")
        verdict, report = recheck_file(result, meant, thorough, layout)
    emit(json_text(verdict) if as_json else screen(report, layout))
    sys.exit(0 if verdict["verdict"] == "accepted" else REJECTED)


def _game_meant(source: str, reading: dict[str, object]) -> Game:
    return checked_game(model_of(game_options.read_game(source, reading)))
