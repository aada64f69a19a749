"""`exactaudit solve`: find the optimum."""

from typing import Any

import click

from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import output_option
from .streams import emit
from .supervision import supervised


@click.command()
@arguments.game
@output_options.as_json
@output_options.digits
@run_options.method
@output_options.minimal_polynomial
@click.option("--full", is_flag=True, help="Show every target and the whole polynomial.")
@output_option("Write the JSON result to this file.")
@game_options.reading
@run_options.time_limit
def solve(
    game: str,
    as_json: bool,
    digits: int,
    method: str,
    minimal_polynomial: bool,
    full: bool,
    output: str | None,
    time_limit: float | None,
    **reading: Any,
) -> None:
    """Find the exact, checked optimum."""
    from ..api import solve as methods

    with supervised(time_limit) as stage:
        stage("reading the game")
        loaded = read_game(game, reading, output)
        stage(f"solving and checking {len(loaded.names)} targets")
        solution = methods.solve(loaded, method=method)
        stage("finding digits and the minimal polynomial")
        if as_json or output:
            text = solution.to_json(digits=digits, minimal_polynomial=minimal_polynomial)
        else:
            from ..writing.terminal.solution import solution_screen

            text = solution_screen(solution, digits, full, minimal_polynomial)
    emit(text, output)
