"""`exactaudit verify`: judge a claim."""

import sys

import click

from ..errors import InputError
from ..reading.notes import naming_flags
from ..tools import verify as verification
from . import arguments, game_options, run_options
from .game_options import read_game
from .output_options import Wanted, answer_forms
from .sections import SectionedCommand
from .streams import REJECTED
from .supervision import supervised


@click.command(cls=SectionedCommand)
@arguments.game
@click.argument("claim", type=arguments.FILE)
@click.option(
    "--tolerance",
    default="1e-6",
    metavar="T",
    help="How far a probability, a constraint or the utility may be off (1e-6).",
)
@click.option("--punishment", metavar="X", help="The claimed x, if the claim does not hold it.")
@click.option("--claim-columns", metavar="LIST", help="As --columns, for the claim.")
@click.option("--claim-sheet", metavar="NAME", help="As --sheet, for the claim.")
@click.option(
    "--claim-decimal",
    type=click.Choice(["point", "comma"]),
    help="The claim's decimal mark, if not as --decimal.",
)
@click.option(
    "--claim-encoding", metavar="NAME", help="The claim's encoding, if not as --encoding."
)
@answer_forms()
@run_options.time_limit
@game_options.reading
def verify(
    game: str,
    claim: str,
    tolerance: str,
    wanted: Wanted,
    punishment: str | None,
    claim_columns: str | None,
    claim_sheet: str | None,
    claim_decimal: str | None,
    claim_encoding: str | None,
    decimal: str | None,
    encoding: str | None,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Judge someone else's answer.

    CLAIM is a file with a punishment and probabilities, a result of ours, or a policy. It may also
    state the utility. The verdict is optimal or within_tolerance (exit status 0), or suboptimal,
    infeasible or misstated (1).
    """
    if game == claim == "-":
        raise InputError("the game and the claim cannot both come from standard input")
    with supervised(time_limit) as stage:
        stage("reading the game")
        loaded = read_game(game, {**reading, "decimal": decimal, "encoding": encoding})
        stage("solving and judging")
        with naming_flags():
            found = verification.verify(
                loaded,
                claim,
                tolerance=tolerance,
                punishment=punishment,
                columns=claim_columns,
                sheet=claim_sheet,
                decimal=claim_decimal or decimal,
                encoding=claim_encoding or encoding,
            )
        contents = wanted.contents(found)
    wanted.write(contents)
    sys.exit(0 if found else REJECTED)
