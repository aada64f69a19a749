"""`exactaudit optima`: list every optimum."""

import click

from ..curve.coverage import sharing_programs
from ..tools.optima.optima import optima as all_optima
from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import Wanted, answer_forms
from .sections import SectionedCommand
from .supervision import supervised


@click.command(cls=SectionedCommand)
@arguments.game
@click.option(
    "--options/--no-options",
    default=True,
    help="Find each option's own best, by one solve for each that is shown (the default).",
)
@answer_forms()
@output_options.minimal_polynomial
@run_options.time_limit
@game_options.reading
def optima(
    game: str, options: bool, wanted: Wanted, time_limit: float | None, **reading: object
) -> None:
    """List every optimal pair of punishment and response, and each option's own best.

    Whole intervals of the punishment and equal targets are included. Each optimum passes the
    checker, and that there is no other such pair is decided exactly.
    """
    with supervised(time_limit) as stage, sharing_programs():
        stage("reading the game")
        found = all_optima(read_game(game, reading), options=options, progress=stage)
        shows_every_option = wanted.layout.full and wanted.forms != {"csv"}
        if shows_every_option or "json" in wanted.forms:
            for index, name in enumerate(found.options, 1):
                stage(f"solving for option {index} of {len(found.options)}")
                found.options.get(name)
        stage("finding digits")
        contents = wanted.contents(found)
    wanted.write(contents)
