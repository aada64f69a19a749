"""`exactaudit explain`: write a worked example."""

from typing import Any

import click

from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import document_form, output_option, written
from .streams import emit
from .supervision import supervised


@click.command()
@arguments.game
@output_option("Write to this file.")
@output_options.standalone
@output_options.document_format
@click.option("--full", is_flag=True, help="Trace every feasible subproblem of every target.")
@click.option(
    "--max-degree", type=click.IntRange(1), default=8, help="Summarise polynomials past this (8)."
)
@game_options.reading
@run_options.time_limit
def explain(
    game: str,
    output: str | None,
    standalone: bool,
    form: str | None,
    full: bool,
    max_degree: int,
    time_limit: float | None,
    **reading: Any,
) -> None:
    """Write a worked example, in LaTeX by default."""
    form = document_form(form, output, standalone, "latex")
    with supervised(time_limit) as stage:
        stage("deriving")
        from ..writing.documents import example

        document = example.explain(
            read_game(game, reading, output), full=full, max_degree=max_degree
        )
        text = written(document, form, standalone)
    emit(text, output, source_code=form != "text")
