"""`exactaudit solve`: find the optimum."""

import click

from ..output.answer import screen
from ..output.layout import WHOLE
from ..tools.solve.solve import solve as solved
from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import Wanted, answer_forms
from .sections import SectionedCommand
from .streams import tell
from .supervision import supervised


@click.command(cls=SectionedCommand)
@arguments.game
@click.option("--punishment", metavar="X", help="Fix the punishment, and find the best audits.")
@click.option(
    "--attacked", metavar="NAME", help="Find the best strategy under which this target is attacked."
)
@answer_forms()
@output_options.minimal_polynomial
@run_options.method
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
    for_text = wanted._replace(layout=layout)  # only text suggests further commands to type
    advice = ""
    with supervised(time_limit) as stage:
        stage("reading the game")
        loaded = read_game(game, reading)
        stage(f"solving and checking {len(loaded.names)} targets")
        solution = solved(
            loaded, method=method, punishment=punishment, attacked=attacked, progress=stage
        )
        stage("finding digits and the minimal polynomial")
        contents = [
            (for_text if output.form == "text" else wanted).text_of(solution, output)
            for output in wanted.outputs
        ]
        if "csv" in wanted.forms:  # rounded numbers need the warning, and CSV has no place for it
            from ..tools.solve.remarks import playing_advice

            advice = screen(playing_advice(solution, layout), WHOLE)
    wanted.write(contents)
    if advice:
        tell(f"note: {advice.rstrip()}")
