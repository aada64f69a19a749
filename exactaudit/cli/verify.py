"""`exactaudit verify`: judge a claim."""

import sys
from typing import Any

import click

from ..errors import InputError
from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .streams import REJECTED, emit
from .supervision import supervised


@click.command()
@arguments.game
@click.argument("claim", type=arguments.FILE)
@click.option("--tolerance", default="1e-6", metavar="T", help="What may be off (1e-6).")
@output_options.as_json
@output_options.digits
@click.option("--punishment", metavar="X", help="The claimed x, if the claim does not hold it.")
@click.option("--claim-columns", metavar="LIST", help="As --columns, for the claim.")
@click.option("--claim-sheet", metavar="NAME", help="As --sheet, for the claim.")
@click.option("--claim-decimal", type=click.Choice(["point", "comma"]), help="If not as --decimal.")
@click.option("--claim-encoding", metavar="NAME", help="If not as --encoding.")
@game_options.reading
@run_options.time_limit
def verify(
    game: str,
    claim: str,
    tolerance: str,
    as_json: bool,
    digits: int,
    punishment: str | None,
    time_limit: float | None,
    **reading: Any,
) -> None:
    """Judge someone else's answer.

    CLAIM is a file with a punishment and probabilities, or a result of ours.
    """
    from ..analysis import verification

    if game == claim == "-":
        raise InputError("the game and the claim cannot both come from standard input")
    own = {key: reading.pop(f"claim_{key}") for key in ("columns", "sheet", "decimal", "encoding")}
    own |= {key: own[key] or reading[key] for key in ("decimal", "encoding")}
    with supervised(time_limit) as stage:
        stage("solving and judging")
        loaded = read_game(game, reading)
        try:
            found = verification.verify(
                loaded, claim, tolerance=tolerance, punishment=punishment, **own
            )
        except InputError as error:
            message = str(error).replace("--columns", "--claim-columns")
            raise InputError(message.replace("--sheet", "--claim-sheet")) from None
        text = found.to_json(digits=digits) if as_json else str(found)
    emit(text + "\n")
    sys.exit(0 if found else REJECTED)
