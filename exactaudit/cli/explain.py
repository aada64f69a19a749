"""`exactaudit explain`: write a worked example."""

import click

from ..paper.worked.explain import explain as explained
from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import document_form, document_text, output_option
from .streams import emit
from .supervision import supervised


@click.command()
@arguments.game
@output_option("Write the example to this .tex, .md or .txt file.")
@output_options.standalone
@output_options.document_format
@output_options.label_prefix
@click.option("--brief", is_flag=True, help="State only the game and its optimum.")
@click.option("--full", is_flag=True, help="Derive every feasible subproblem of every target.")
@click.option(
    "--max-degree",
    type=click.IntRange(1),
    default=8,
    metavar="D",
    help="Describe a polynomial past this degree, rather than print it (8).",
)
@run_options.time_limit
@game_options.reading
def explain(
    game: str,
    output: str | None,
    standalone: bool,
    form: str | None,
    label_prefix: str | None,
    brief: bool,
    full: bool,
    max_degree: int,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Write a worked example in the paper's notation, from the payoffs to the optimum.

    By default it is a LaTeX fragment, which needs amsmath and booktabs and fits any column.
    A game with over 200 targets needs --brief, and one with auditors or a budget always gets it.
    """
    form = document_form(form, output, standalone, "latex")
    with supervised(time_limit) as stage:
        stage("deriving")
        loaded = read_game(game, reading, output)
        document = explained(loaded, full=full, max_degree=max_degree, brief=brief)
        text = document_text(document, form, standalone, label_prefix)
    emit(text, output, source_code=form != "text")
