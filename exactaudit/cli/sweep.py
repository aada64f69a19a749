"""`exactaudit sweep`: follow the optimum as one number changes."""

from fractions import Fraction

import click

from ..analysis.sweep.grid import evenly_spaced
from ..analysis.sweep.parameters import parameter_of
from ..analysis.sweep.sweep import sweep as swept
from ..errors import InputError
from ..model.limits import MAX_GRID_POINTS
from ..model.rationals import to_fraction, to_rational
from ..output.figures import rendered
from ..output.files import write_whole
from . import arguments, game_options, run_options
from .game_options import read_game
from .output_options import Wanted, answer_forms
from .supervision import supervised

FIGURE_FORMS = ("pdf", "svg", "png")


@click.command()
@arguments.game
@click.option(
    "--over",
    metavar="WHAT",
    help="The number to vary on a grid: cost, max_punishment, resources, budget, punishment, "
    "cost.2, TARGET.defender_unaudited and its kin, or AUDITOR.count.",
)
@click.option("--from", "start", metavar="A", help="The grid's first value.")
@click.option("--to", "end", metavar="B", help="The grid's last value.")
@click.option(
    "--steps",
    type=click.IntRange(1, MAX_GRID_POINTS - 1),
    metavar="N",
    help="Take N equal steps, so N + 1 points (20; for a whole number, steps of one).",
)
@click.option(
    "--minimal-polynomial",
    is_flag=True,
    help="Give each threshold's minimal polynomial, in JSON. This can be slow.",
)
@answer_forms("text", figures=FIGURE_FORMS)
@run_options.time_limit
@game_options.reading
def sweep(
    game: str,
    over: str | None,
    start: str | None,
    end: str | None,
    steps: int | None,
    wanted: Wanted,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Give the optimum as an exact function of the cost a, from 0 to infinity.

    It lists the regimes with their thresholds, the jumps, and the a from which punishment does
    not pay. Here a is the coefficient of x in the cost; any higher terms stay as they are.
    With --over, --from and --to, it gives certified optima on a grid of any one number instead.
    """
    if wanted.layout.polynomials:
        if wanted.form not in ("text", "json"):
            raise InputError(f"--minimal-polynomial is for JSON, not {wanted.form}")
        wanted = wanted._replace(form="json")
    ends = _ends_of_grid(over, start, end, steps)
    with supervised(time_limit) as stage:
        stage("reading the game")
        default_cost = 0 if over in (None, "cost") else None  # what is varied need not be given
        loaded = read_game(game, reading, wanted.output, default_cost=default_cost)
        values = None
        if ends is not None:
            values = evenly_spaced(parameter_of(loaded, over or "cost"), *ends, steps)
        found = swept(loaded, over=over, values=values, progress=stage)
        if found.points and all(point.reason for point in found.points):
            raise InputError(f"the game is illegal at every point: {found.points[0].reason}")
        stage("finding minimal polynomials" if wanted.layout.polynomials else "finding digits")
        is_figure = wanted.form in FIGURE_FORMS
        content = rendered(found.plot(), wanted.form) if is_figure else wanted.text_of(found)
    if isinstance(content, str):
        wanted.emit(content)
    elif wanted.output is not None:
        write_whole(wanted.output, content)


def _ends_of_grid(
    over: str | None, start: str | None, end: str | None, steps: int | None
) -> tuple[Fraction, Fraction] | None:
    """None for the exact regimes."""
    if start is not None and end is not None:
        return to_fraction(to_rational(start, "--from")), to_fraction(to_rational(end, "--to"))
    if over in (None, "cost") and start is None and end is None and steps is None:
        return None
    raise InputError("a grid needs both --from and --to; only the cost has exact regimes")
