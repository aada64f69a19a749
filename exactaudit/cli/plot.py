"""`exactaudit plot`: draw the figures."""

import click

from ..output.figure_files import KINDS, file_kind, rendered
from ..tools.plot import FIGURES
from ..tools.plot import plot as plotted
from . import arguments, game_options, run_options
from .game_options import read_game
from .outputs import outputs_of, outputs_option, write_each
from .sections import SectionedCommand
from .supervision import supervised


@click.command(cls=SectionedCommand)
@arguments.game
@click.option(
    "--figure",
    type=click.Choice(["all", *FIGURES]),
    default="all",
    help="The panel to draw (all): the defender's utility against x, the paper's Figure 1, "
    "or the audit probabilities.",
)
@outputs_option("the figure, or as CSV its curves,", KINDS, required=True)
@run_options.time_limit
@game_options.reading
def plot(
    game: str, paths: tuple[str, ...], figure: str, time_limit: float | None, **reading: object
) -> None:
    """Draw the figures of a game, one column wide and in black and grey."""
    kinds = list(map(file_kind, paths))
    outputs = outputs_of(paths, KINDS, "csv")
    with supervised(time_limit) as stage:
        stage("drawing")
        drawn = plotted(read_game(game, reading), figure=figure)
        contents = [rendered(drawn, kind) for kind in kinds]
    write_each(outputs, contents)
