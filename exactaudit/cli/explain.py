"""`exactaudit explain`: write a worked example."""

import click

from ..paper.worked.explain import MEDIUM, PARTS
from ..paper.worked.explain import explain as explained
from . import arguments, game_options, run_options
from .game_options import read_game
from .output_options import Wanted, document_forms
from .sections import SectionedCommand
from .supervision import supervised


@click.command(cls=SectionedCommand)
@arguments.game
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
@document_forms("the example", printed="latex")
@run_options.time_limit
@game_options.reading
def explain(
    game: str,
    brief: bool,
    medium: bool,
    parts: str | None,
    full: bool,
    max_degree: int,
    punishment: str | None,
    attacked: str | None,
    cite: str | None,
    wanted: Wanted,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Write a worked example in the paper's notation, from the payoffs to the optimum.

    By default it is a LaTeX fragment, which needs amsmath and booktabs and fits any column.
    An office, a general game and a fixed punishment are derived from the program of the response.
    """
    with supervised(time_limit) as stage:
        stage("deriving")
        loaded = read_game(game, reading)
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
        contents = wanted.document_contents(document)
    wanted.write(contents)
