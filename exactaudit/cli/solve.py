"""`exactaudit solve`: find the optimum."""

from typing import TYPE_CHECKING

import click

from .. import solver
from ..errors import InputError
from ..methods import solve as solved
from ..model.game import model_of
from ..model.restriction import read_restriction
from . import arguments, game_options, output_options, run_options
from .game_options import read_game
from .output_options import output_form, output_option
from .streams import emit, tell
from .supervision import supervised

if TYPE_CHECKING:
    from ..results.solution import Solution
    from ..solver.decision import Optimum


@click.command()
@arguments.game
@click.option("--punishment", metavar="X", help="Fix the punishment, and find the best audits.")
@click.option(
    "--attacked", metavar="NAME", help="Find the best strategy under which this target is attacked."
)
@output_options.as_json
@output_options.format_option("text", "json", "csv")
@output_option("Write the result to this file: as CSV if it ends in .csv, and otherwise as JSON.")
@output_options.digits
@click.option(
    "--full", is_flag=True, help="Show every target, every duty and the whole polynomial."
)
@output_options.minimal_polynomial
@run_options.method
@game_options.reading
@run_options.time_limit
def solve(
    game: str,
    punishment: str | None,
    attacked: str | None,
    as_json: bool,
    form: str | None,
    output: str | None,
    digits: int,
    full: bool,
    minimal_polynomial: bool,
    method: str,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Find the exact optimum, and have the checker confirm it.

    JSON holds the certificate, which `recheck` reads. CSV holds rounded decimals only.
    """
    form = _form(form, as_json, output)
    named_game = game_options.game_arguments(game, reading)
    notes: list[str] = []
    with supervised(time_limit) as stage:
        stage("reading the game")
        loaded = read_game(game, reading, output)
        stage(f"solving and checking {len(loaded.names)} targets")
        optimum = None
        if form == "text" and method == "default":
            restriction = read_restriction(model_of(loaded), punishment, attacked)
            optimum = solver.optimum(loaded, restriction)
            solution = optimum.solution
        else:
            solution = solved(loaded, method=method, punishment=punishment, attacked=attacked)
        stage("finding digits and the minimal polynomial")
        if form == "json":
            text = solution.to_json(digits=digits, minimal_polynomial=minimal_polynomial)
        elif form == "csv":
            text, notes = _table(solution, digits, named_game)
        else:
            optimum = optimum or solver.optimum(loaded)
            text = _screen(solution, optimum, digits, full, minimal_polynomial, named_game)
    emit(text, output, source_code=form == "csv")
    if notes:
        tell("note: " + "\n".join(notes))


def _form(form: str | None, as_json: bool, output: str | None) -> str:
    if as_json and form not in (None, "json"):
        raise InputError(f"--json and --format {form} ask for different forms")
    asked = "json" if as_json else form
    if asked is not None:
        return output_form(output, [asked], asked)
    return output_form(output, ("json", "csv"), "json") if output else "text"


def _table(solution: "Solution", digits: int, named_game: str) -> tuple[str, list[str]]:
    from ..analysis.solve.advice import rounding_advice
    from ..analysis.solve.sheet import solution_csv

    return solution_csv(solution, digits), rounding_advice(solution, digits, named_game)


def _screen(
    solution: "Solution",
    optimum: "Optimum",
    digits: int,
    full: bool,
    polynomial: bool,
    named_game: str,
) -> str:
    """Only this form pays for loading Rich, and for the extras."""
    from ..analysis.solve.advice import rounding_advice, several_optima_advice
    from ..analysis.solve.report import solution_screen

    advice = several_optima_advice(optimum, named_game)
    advice += rounding_advice(solution, digits, named_game)
    screen = solution_screen(solution, digits, full, polynomial)
    return screen + "".join(f"{line}\n" for line in advice)
