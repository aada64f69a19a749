"""`exactaudit plot`: draw the figures."""

import warnings
from typing import Any

import click

from . import arguments, game_options, run_options
from .game_options import read_game
from .output_options import output_option
from .supervision import supervised


@click.command()
@arguments.game
@output_option("A .pdf, .svg or .png file.", required=True)
@click.option(
    "--figure",
    type=click.Choice(["all", "utility", "regions", "probabilities"]),
    default="all",
    help="regions is the paper's Figure 1.",
)
@game_options.reading
@run_options.time_limit
def plot(game: str, output: str, figure: str, time_limit: float | None, **reading: Any) -> None:
    """Draw the figures of a game."""
    from ..writing.figures import plot as figures
    from ..writing.output import write_whole

    kind = figures.file_kind(output)
    with supervised(time_limit) as stage, warnings.catch_warnings(record=True) as caught:
        stage("drawing")
        image = figures.rendered(
            figures.plot(read_game(game, reading, output), figure=figure), kind
        )
    glyphs = "the font lacks some characters of the names"
    for note in dict.fromkeys(
        glyphs if "Glyph" in str(w.message) else str(w.message) for w in caught
    ):
        warnings.warn(note, stacklevel=1)
    write_whole(output, image)
