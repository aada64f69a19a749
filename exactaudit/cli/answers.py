"""The commands that give or judge an answer."""

import json
import sys
from typing import Any

import click

from ..errors import InputError
from . import options
from .options import output_option, read_game
from .streams import REJECTED, emit
from .supervision import supervised


@click.command()
@click.argument("game")
@options.as_json
@options.solving
@click.option("--full", is_flag=True, help="Show every target and the whole polynomial.")
@output_option("Write the JSON result to this file.")
@options.reading
@options.time_limit
def solve(
    game: str,
    as_json: bool,
    digits: int,
    method: str,
    minimal_polynomial: bool,
    full: bool,
    output: str | None,
    time_limit: float | None,
    **reading: Any,
) -> None:
    """Find the exact, checked optimum."""
    from ..api import solve as methods

    with supervised(time_limit) as stage:
        stage("reading the game")
        loaded = read_game(game, reading, output)
        stage(f"solving and checking {len(loaded.names)} targets")
        solution = methods.solve(loaded, method=method)
        stage("finding digits and the minimal polynomial")
        if as_json or output:
            text = solution.to_json(digits=digits, minimal_polynomial=minimal_polynomial)
        else:
            from ..writing.terminal.solution import solution_screen

            text = solution_screen(solution, digits, full, minimal_polynomial)
    emit(text, output)


@click.command()
@click.argument("result")
@options.as_json
@options.time_limit
def recheck(result: str, as_json: bool, time_limit: float | None) -> None:
    """Check a saved result with the checker alone.

    RESULT is the output of solve --json, or the .jsonl output of batch.
    """
    from ..writing.terminal.rechecks import recheck_file

    with supervised(time_limit) as stage:
        stage("checking")
        verdict, text = recheck_file(result)
    emit(json.dumps(verdict, indent=1) + "\n" if as_json else text)
    sys.exit(0 if verdict["verdict"] == "accepted" else REJECTED)


@click.command()
@click.argument("game")
@click.argument("claim")
@click.option("--tolerance", default="1e-6", metavar="T", help="What may be off (1e-6).")
@options.as_json
@options.digits
@click.option("--punishment", metavar="X", help="The claimed x, if the claim does not hold it.")
@click.option("--claim-columns", metavar="LIST", help="As --columns, for the claim.")
@click.option("--claim-sheet", metavar="NAME", help="As --sheet, for the claim.")
@click.option("--claim-decimal", type=click.Choice(["point", "comma"]), help="If not as --decimal.")
@click.option("--claim-encoding", metavar="NAME", help="If not as --encoding.")
@options.reading
@options.time_limit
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


@click.command()
@click.argument("game")
@click.option("--epsilon", required=True, metavar="E", help="How far from optimal it may be.")
@output_option("Write the claim to this file.")
@options.reading
@options.time_limit
def approximate(
    game: str, epsilon: str, output: str | None, time_limit: float | None, **reading: Any
) -> None:
    """Run the paper's FPTAS, and print a claim."""
    from gmpy2 import mpq

    from ..api import solve as methods

    with supervised(time_limit) as stage:
        stage("approximating")
        claim = methods.approximate(read_game(game, reading, output), epsilon)
    emit(json.dumps(claim, indent=1, default=lambda fraction: str(mpq(fraction))) + "\n", output)


COMMANDS = (solve, recheck, verify, approximate)
