"""`exactaudit show`: the game as it was read."""

import click

from ..reading.notes import issue, naming_flags
from ..reading.sources import source_name
from ..tools.game import model_of, parameters_of
from ..tools.load import read_game
from ..tools.show import game_screen
from . import arguments, game_options
from .outputs import outputs_of, outputs_option, write_each
from .sections import SectionedCommand

FORMS = ("json", "text")


@click.command(cls=SectionedCommand)
@arguments.game
@click.option("--json", "as_json", is_flag=True, help="Print a clean game file.")
@outputs_option("the clean game file, or the text,", FORMS)
@game_options.reading
def show(game: str, as_json: bool, paths: tuple[str, ...], **reading: object) -> None:
    """Print the game as it was read, with notes on all that was left out of the file.

    The numbers are exact. A table needs no cost to be shown, but a game file does.
    """
    outputs = outputs_of(paths, FORMS, "text", "json" if as_json else None)
    makes_a_game_file = any(output.form == "json" for output in outputs)
    with naming_flags():
        read = read_game(game, default_cost=None if makes_a_game_file else 0, **reading)
    if makes_a_game_file:  # which has no place for the notes
        issue(read.notes, source_name(game))
    contents = [
        read.game.to_json()
        if output.form == "json"
        else game_screen(model_of(read.game), parameters_of(read.game), read.notes, read.has_cost)
        for output in outputs
    ]
    write_each(outputs, contents)
