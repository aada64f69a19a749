"""`exactaudit solve`: find the optimum."""

import click

from ..output.answer import screen
from ..output.layout import WHOLE
from ..tools.solve.solve import solve as solved
from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import Wanted, answer_forms
from .streams import tell
from .supervision import supervised


@click.command()
@arguments.game
@click.option("--punishment", metavar="X", help="Fix the punishment, and find the best audits.")
@click.option(
    "--attacked", metavar="NAME", help="Find the best strategy under which this target is attacked."
)
@run_options.method
@output_options.minimal_polynomial
@answer_forms("json")
@run_options.time_limit
@game_options.reading
def solve(
    game: str,
    punishment: str | None,
    attacked: str | None,
    method: str,
    wanted: Wanted,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Find the exact optimum, and have the checker confirm it.

    JSON holds the certificate, which `recheck` reads. CSV holds rounded decimals only.
    """
    layout = wanted.layout._replace(game_arguments=game_options.game_arguments(game, reading))
    if wanted.form == "text":
        wanted = wanted._replace(layout=layout)
    advice = ""
    with supervised(time_limit) as stage:
        stage("reading the game")
        loaded = read_game(game, reading, wanted.output)
        stage(f"solving and checking {len(loaded.names)} targets")
        solution = solved(
            loaded, method=method, punishment=punishment, attacked=attacked, progress=stage
        )
        stage("finding digits and the minimal polynomial")
        text = wanted.text_of(solution)
        if wanted.form == "csv":  # which has no room for the warning
            from ..tools.solve.report import playing_advice

            advice = screen(playing_advice(solution, layout), WHOLE)
    wanted.emit(text)
    if advice:
        tell(f"note: {advice.rstrip()}")
