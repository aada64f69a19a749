"""`exactaudit derive`: show the paper's formulas."""

from typing import Any

import click

from ..errors import InputError
from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import document_form, output_option, written
from .streams import emit
from .supervision import supervised


@click.command()
@click.argument("game", required=False, shell_complete=arguments.shipped_names_or_files)
@click.option("--target", metavar="NAME", help="Only this target's problem.")
@click.option("-i", "--index", type=int, metavar="I", help="Only this subproblem of the target.")
@click.option("--targets", type=int, metavar="N", help="With no GAME: N targets, all symbols.")
@click.option("--symbolic-cost", is_flag=True, help="Leave the cost a as a symbol.")
@click.option(
    "--max-degree", type=click.IntRange(1), default=16, help="Summarise polynomials past this (16)."
)
@output_options.document_format
@output_options.standalone
@output_option("Write to this file.")
@game_options.reading
@run_options.time_limit
def derive(
    game: str | None,
    target: str | None,
    index: int | None,
    targets: int | None,
    symbolic_cost: bool,
    max_degree: int,
    form: str | None,
    standalone: bool,
    output: str | None,
    time_limit: float | None,
    **reading: Any,
) -> None:
    """Show Q, R, F_i, h and its factors."""
    if (game is None) == (targets is None):
        raise click.UsageError("give either a GAME or --targets N")
    form = document_form(form, output, standalone, "text")
    with supervised(time_limit) as stage:
        stage("deriving")
        import sympy

        from .. import symbolic
        from ..symbolic.sections import Style, derivation_document

        settings: dict[str, Any] = {"cost": sympy.Symbol("a")} if symbolic_cost else {}
        if game is None:
            if any(reading[key] for key in ("resources", "max_punishment")):
                raise InputError(
                    "--targets: symbols come with one resource and a max_punishment of 1"
                )
            subject: Any = targets
            settings = {key: reading[key] for key in ("cost", "dummy_target")} | settings
        else:
            subject = read_game(game, reading | {"cost": 0} if symbolic_cost else reading, output)
        found = symbolic.derive(subject, target, index, **settings)
        subproblems = found if isinstance(found, symbolic.Derivation) else [found]
        text = written(
            derivation_document(subproblems, Style(max_degree=max_degree)), form, standalone
        )
    emit(text, output, source_code=form != "text")
