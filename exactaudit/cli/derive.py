"""`exactaudit derive`: show the paper's formulas."""

import click
import sympy

from ..errors import InputError
from ..model.model import RATES
from ..paper.symbolic.selection import select_subproblems
from ..paper.worked.derivation import derivation_document
from . import arguments, game_options, run_options
from .game_options import read_game
from .output_options import Wanted, document_forms
from .sections import SectionedCommand
from .supervision import supervised


@click.command(cls=SectionedCommand)
@click.argument("game", required=False, shell_complete=arguments.shipped_names_or_files)
@click.option("--target", metavar="NAME", help="Derive only this target's problem.")
@click.option("-i", "--index", type=int, metavar="I", help="Derive only this subproblem of it.")
@click.option(
    "--targets", type=int, metavar="N", help="In place of a GAME, N targets with symbolic payoffs."
)
@click.option("--symbolic-cost", is_flag=True, help="Leave the cost a as a symbol.")
@click.option(
    "--max-degree",
    type=click.IntRange(1),
    default=16,
    metavar="D",
    help="Describe a polynomial past this degree, rather than print it (16).",
)
@document_forms("the derivation", printed="text")
@run_options.time_limit
@game_options.reading
def derive(
    game: str | None,
    target: str | None,
    index: int | None,
    targets: int | None,
    symbolic_cost: bool,
    max_degree: int,
    wanted: Wanted,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Show the paper's subproblems: Q, R, F_i, h with its factors, and the candidates.

    An office or a general game is outside the paper's model and is refused; `explain` takes it.
    """
    if (game is None) == (targets is None):
        raise click.UsageError("give either a GAME or --targets N")
    cost = sympy.Symbol("a") if symbolic_cost else None
    with supervised(time_limit) as stage:
        stage("deriving")
        if game is not None:
            loaded = read_game(game, reading | {"cost": 0} if symbolic_cost else reading)
            found = select_subproblems(loaded, target, index, cost, None, None)
        else:
            if any(reading.get(key) for key in ("resources", "max_punishment", "budget")):
                cause = "symbols come with one resource, no budget and a max_punishment of 1"
                raise InputError(f"--targets: {cause}")
            if general := [key for key in (*RATES, "attacks") if reading.get(key) is not None]:
                raise InputError(
                    f"--targets: symbols are for the paper's model, with no {general[0]}"
                )
            cost, dummy_target = cost or reading["cost"], bool(reading["dummy_target"])
            found = select_subproblems(targets or 0, target, index, cost, dummy_target, None)
        contents = wanted.document_contents(derivation_document(found, max_degree))
    wanted.write(contents)
