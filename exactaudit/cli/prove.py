"""`exactaudit prove`: write the optimum as a theorem for Coq."""

import shlex
import sys

import click

from ..coq.prove import prove as write_proof
from ..errors import InputError, visible
from ..model.limits import MAX_PROVED_DIGITS
from . import arguments, game_options, run_options
from .game_options import read_game
from .outputs import single_output_option
from .sections import SectionedCommand
from .streams import emit, tell
from .supervision import supervised


@click.command(cls=SectionedCommand)
@arguments.game
@click.option("--check", is_flag=True, help="Run Coq on the proof. Without Coq, exit with 3.")
@click.option(
    "--digits",
    type=click.IntRange(0, MAX_PROVED_DIGITS),
    default=12,
    metavar="N",
    help="Decimal places of the theorem's intervals (12).",
)
@single_output_option(
    "Write the proof into this folder. Only files of an earlier proof are replaced.",
    metavar="DIR",
    required=True,
)
@run_options.time_limit
@game_options.reading
def prove(
    game: str, output: str, check: bool, digits: int, time_limit: float | None, **reading: object
) -> None:
    """Write the optimum as a theorem that Coq checks.

    The folder needs no Python: `make -C DIR` checks it, and prints the theorem and its axioms.
    """
    if output == "-":
        raise InputError("--output: a proof is a folder, so it cannot go to standard output")
    with supervised(time_limit) as stage:

        def progress(text: str) -> None:
            stage(text)
            if check and not sys.stderr.isatty():  # Coq may take minutes, and a log has no spinner
                tell(text)

        stage("reading the game")
        loaded = read_game(game, reading)
        theorem = write_proof(loaded, output, check=check, digits=digits, progress=progress)
    command = visible(f"make -C {shlex.quote(output)}")
    if check:
        emit(f"{theorem}\nCoq has checked this theorem. To see its axioms: {command}\n")
    else:
        emit(f"{theorem}\nThe proof is written, and Coq has not checked it yet: {command}\n")
