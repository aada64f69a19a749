"""`exactaudit policy`: make a strategy that can be played as written."""

import click

from ..analysis.policy import making as policies
from ..analysis.policy.report import caveats, policy_screen
from ..model.limits import MAX_POLICY_DIGITS
from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import output_form, output_option
from .streams import emit, tell
from .supervision import supervised


@click.command()
@arguments.game
@click.option(
    "--digits",
    type=click.IntRange(0, MAX_POLICY_DIGITS),
    metavar="D",
    help="Decimal places of the punishment and the probabilities: by default 3, or more where "
    "the probabilities are small.",
)
@click.option(
    "--margin",
    default="0",
    metavar="M",
    help="Guard against every option that pays the attacker within M of his best (0).",
)
@click.option("--punishment", metavar="X", help="Keep this punishment, and choose only the audits.")
@output_options.as_json
@click.option("--full", is_flag=True, help="Show every target and the whole lottery.")
@output_option("Write the policy to this JSON file, for draw, recheck and verify.")
@game_options.reading
@run_options.time_limit
def policy(
    game: str,
    digits: int | None,
    margin: str,
    punishment: str | None,
    as_json: bool,
    full: bool,
    output: str | None,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Make a policy in round numbers, with a guaranteed utility.

    Rounding the exact optimum lets the attacker's ties fall against the defender. A policy can be
    played as written: its guarantee holds even if they all do. It comes with a lottery over
    assignments of auditors to targets, from which the command draw picks the audits.
    """
    output_form(output, offered=("json",), usual="json")
    as_file = as_json or output is not None
    with supervised(time_limit) as stage:
        stage("reading the game")
        loaded = read_game(game, reading, output)
        stage(f"solving, searching and checking {len(loaded.names)} targets")
        made = policies.policy(loaded, digits=digits, margin=margin, punishment=punishment)
        text = made.to_json() if as_file else policy_screen(made, full)
    emit(text, output)
    if as_file:
        for caveat in caveats(made):
            tell(f"note: {caveat}")
