"""`exactaudit approximate`: run the paper's FPTAS."""

import click
from gmpy2 import mpq

from ..output.json_text import json_text
from ..tools import approximate as fptas
from . import arguments, game_options, run_options
from .game_options import read_game
from .outputs import outputs_of, outputs_option
from .sections import SectionedCommand
from .supervision import supervised


@click.command(cls=SectionedCommand)
@arguments.game
@click.option("--epsilon", required=True, metavar="E", help="How far from optimal it may be.")
@outputs_option("the claim", ["json"])
@run_options.time_limit
@game_options.reading
def approximate(
    game: str, epsilon: str, paths: tuple[str, ...], time_limit: float | None, **reading: object
) -> None:
    """Run the paper's FPTAS, and print a claim.

    The claim is in fractions, exactly feasible, and within --epsilon of the optimum.
    """
    outputs = outputs_of(paths, ["json"], "json")
    with supervised(time_limit) as stage:
        stage("approximating")
        claim = fptas.approximate(read_game(game, reading), epsilon)
    p = {name: str(mpq(chance)) for name, chance in claim["probabilities"].items()}
    stated = {"punishment": str(mpq(claim["punishment"])), "probabilities": p}
    for output in outputs:
        output.write(json_text(claim | stated))
