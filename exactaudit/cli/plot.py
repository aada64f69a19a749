"""`exactaudit plot`: draw the figures."""

import click

from ..output.figure_files import file_kind, rendered
from ..output.files import write_whole
from ..tools.plot import FIGURES
from ..tools.plot import plot as plotted
from . import arguments, game_options, run_options
from .game_options import read_game
from .output_options import output_option
from .supervision import supervised


@click.command()
@arguments.game
@output_option(
    "Write it to this .pdf, .svg, .png or .pgf file, or its curves to a .csv.", required=True
)
@click.option(
    "--figure",
    type=click.Choice(["all", *FIGURES]),
    default="all",
    help="The panel to draw (all): the defender's utility against x, the paper's Figure 1, "
    "or the audit probabilities.",
)
@run_options.time_limit
@game_options.reading
def plot(game: str, output: str, figure: str, time_limit: float | None, **reading: object) -> None:
    """Draw the figures of a game, one column wide and in black and grey."""
    kind = file_kind(output)
    with supervised(time_limit) as stage:
        stage("drawing")
        image = rendered(plotted(read_game(game, reading, output), figure=figure), kind)
    write_whole(output, image)
