"""`exactaudit show`: the game as it was read."""

import click

from ..reading.notes import naming_flags
from ..tools.game import model_of
from ..tools.load import read_game
from ..tools.show import game_screen
from . import arguments, game_options
from .output_options import output_form, output_option
from .streams import emit


@click.command()
@arguments.game
@click.option("--json", "as_json", is_flag=True, help="Print a clean game file.")
@output_option("Write the clean game file here.")
@game_options.reading
def show(game: str, as_json: bool, output: str | None, **reading: object) -> None:
    """Print the game as it was read, with notes on all that was left out of the file.

    The numbers are exact. A table needs no cost to be shown, but a game file does.
    """
    if as_json or output:
        output_form(output, ("json",), "json")
        emit(game_options.read_game(game, reading, output).to_json(), output)
        return
    with naming_flags():
        read = read_game(game, default_cost=0, **reading)
    emit(game_screen(model_of(read.game), read.notes, read.has_cost))
