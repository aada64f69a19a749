"""`exactaudit explain`: write a worked example."""

import click

from ..paper.worked.explain import MEDIUM, PARTS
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
@click.option("--medium", is_flag=True, help=f"Short for --parts {','.join(MEDIUM)}.")
@click.option("--parts", metavar="A,B", help=f"Write only these, of: {', '.join(PARTS)}.")
@click.option("--full", is_flag=True, help="Derive every feasible subproblem of every target.")
@click.option(
    "--max-degree",
    type=click.IntRange(1),
    default=8,
    metavar="D",
    help="Describe a polynomial past this degree, rather than print it (8).",
)
@click.option("--punishment", metavar="X", help="Fix the punishment beforehand.")
@click.option("--attacked", metavar="NAME", help="Fix the attacked target beforehand.")
@click.option("--cite", metavar="KEY", help="Cite the paper by this key of your bibliography.")
@run_options.time_limit
@game_options.reading
def explain(
    game: str,
    output: str | None,
    standalone: bool,
    form: str | None,
    label_prefix: str | None,
    brief: bool,
    medium: bool,
    parts: str | None,
    full: bool,
    max_degree: int,
    punishment: str | None,
    attacked: str | None,
    cite: str | None,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Write a worked example in the paper's notation, from the payoffs to the optimum.

    By default it is a LaTeX fragment, which needs amsmath and booktabs and fits any column.
    An office, a general game and a fixed punishment are derived from the program of the response.
    """
    form = document_form(form, output, standalone, "latex")
    with supervised(time_limit) as stage:
        stage("deriving")
        loaded = read_game(game, reading, output)
        document = explained(
            loaded,
            full=full,
            max_degree=max_degree,
            brief=brief,
            medium=medium,
            parts=parts,
            punishment=punishment,
            attacked=attacked,
            cite=cite,
            progress=stage,
        )
        text = document_text(document, form, standalone, label_prefix)
    emit(text, output, source_code=form != "text")
