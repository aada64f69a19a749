"""`exactaudit optima`: list every optimum."""

import click

from ..analysis.optima.optima import optima as all_optima
from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import output_form, output_option
from .streams import emit
from .supervision import supervised


@click.command()
@arguments.game
@output_options.as_json
@output_options.digits
@output_options.minimal_polynomial
@click.option("--full", is_flag=True, help="Show every optimum and every option.")
@click.option(
    "--options/--no-options",
    default=True,
    help="Find each option's own best, by one solve for each in reach (the default).",
)
@output_option("Write the JSON to this file.")
@game_options.reading
@run_options.time_limit
def optima(
    game: str,
    as_json: bool,
    digits: int,
    minimal_polynomial: bool,
    full: bool,
    options: bool,
    output: str | None,
    time_limit: float | None,
    **reading: object,
) -> None:
    """List every optimal pair of punishment and attacked option, and each option's own best.

    Whole intervals of the punishment and equal targets are included. Each optimum passes the
    checker, and that there is no other is decided exactly.
    """
    output_form(output, ("json",), "json")
    with supervised(time_limit) as stage:
        stage("reading the game")
        found = all_optima(read_game(game, reading, output), options=options, progress=stage)
        stage("finding digits")
        if as_json or output:
            text = found.to_json(digits=digits, minimal_polynomial=minimal_polynomial)
        else:
            text = found.to_text(digits=digits, full=full)
    emit(text, output)
