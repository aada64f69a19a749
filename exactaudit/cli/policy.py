"""`exactaudit policy`: make a strategy that can be played as written."""

import click

from ..model.limits import MAX_POLICY_DIGITS
from ..output.plain import plain_text
from ..tools.policy import making as policies
from ..tools.policy.report import caveats
from . import arguments, game_options, run_options
from .game_options import read_game
from .output_options import Wanted, answer_forms
from .outputs import STANDARD_OUTPUT, Output
from .sections import SectionedCommand
from .streams import tell
from .supervision import supervised


@click.command(cls=SectionedCommand)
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
@answer_forms(own_digits=True)
@run_options.time_limit
@game_options.reading
def policy(
    game: str,
    digits: int | None,
    margin: str,
    punishment: str | None,
    wanted: Wanted,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Make a policy in round numbers, with a guaranteed utility.

    Rounding the exact optimum lets the attacker's ties fall against the defender. A policy can be
    played as written: its guarantee holds even if they all do. It comes with a lottery over
    assignments of auditors to targets, from which the command draw picks the audits.
    """
    with supervised(time_limit) as stage:
        stage("reading the game")
        loaded = read_game(game, reading)
        stage(f"solving, searching and checking {len(loaded.names)} targets")
        made = policies.policy(loaded, digits=digits, margin=margin, punishment=punishment)
        contents = wanted.contents(made)
    wanted.write(contents)
    reports = (Output(STANDARD_OUTPUT, form) for form in ("text", "markdown", "latex"))
    if not any(report in wanted.outputs for report in reports):  # a report states them itself
        for caveat in caveats(made):
            tell(f"note: {plain_text(caveat)}")
