"""`exactaudit sweep`: follow the optimum as one number changes."""

from collections.abc import Sequence
from fractions import Fraction

import click

from ..errors import InputError
from ..model.limits import MAX_GRID_POINTS
from ..model.rationals import to_fraction, to_rational
from ..output.figure_files import IMAGES, rendered
from ..progress import Progress
from ..tools.game import Game
from ..tools.sweep.grid import evenly_spaced
from ..tools.sweep.map import Map
from ..tools.sweep.sweep import Sweep
from ..tools.sweep.sweep import sweep as swept
from ..tools.sweep.varied import game_quantities
from . import arguments, game_options, run_options
from .game_options import read_game
from .output_options import Wanted, answer_forms
from .sections import SectionedCommand
from .supervision import supervised

Range = tuple[Fraction, Fraction, int | None]  # the two ends, and the steps if they are given


@click.command(cls=SectionedCommand)
@arguments.game
@click.option(
    "--over",
    metavar="WHAT",
    multiple=True,
    help="The number to vary: a parameter of the game, cost, cost.2, punishment, a setting such as "
    "revenue, TARGET.defender_unaudited and its kin, AUDITOR.count, ATTACKER.weight, or "
    "ATTACKER.TARGET.attacker_unaudited and its kin. Give it twice for a map.",
)
@click.option("--from", "starts", metavar="A", multiple=True, help="Its first value.")
@click.option("--to", "ends", metavar="B", multiple=True, help="Its last value.")
@click.option(
    "--exact",
    is_flag=True,
    help="In place of a grid, find every regime, with its thresholds and formulas.",
)
@click.option(
    "--steps",
    type=click.IntRange(1, MAX_GRID_POINTS - 1),
    metavar="N",
    multiple=True,
    help="Take N equal steps, so N + 1 points (20; for a whole number, steps of one). "
    "In an exact map, hold the number at N values.",
)
@click.option(
    "--refine",
    is_flag=True,
    help="Narrow each change between two neighbouring points to --digits places.",
)
@click.option(
    "--minimal-polynomial",
    is_flag=True,
    help="Give the minimal polynomials of the cost's thresholds too. This can be slow.",
)
@click.option("--curves", is_flag=True, help="Give the points of the figure's curves, as CSV.")
@answer_forms(figures=IMAGES, printed_with={"curves": "csv", "minimal_polynomial": "json"})
@run_options.time_limit
@game_options.reading
def sweep(
    game: str,
    over: tuple[str, ...],
    starts: tuple[str, ...],
    ends: tuple[str, ...],
    exact: bool,
    steps: tuple[int, ...],
    refine: bool,
    curves: bool,
    wanted: Wanted,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Give the optimum as an exact function of one number, or on a grid.

    By itself it follows the cost a from 0 to infinity, where a is the coefficient of x and any
    higher terms stay as they are. With --over, --from and --to it gives certified optima on a grid
    of any one number. Add --exact for that number's regimes, thresholds, formulas and trends.
    Given twice, they make a map, whose figure is a phase diagram.
    """
    if curves and "csv" not in wanted.forms:
        raise InputError(f"--curves is for CSV, not {wanted.outputs[0].form}")
    ranges = _ranges(over or ("cost",), starts, ends, steps)
    if exact and (refine or (steps and len(ranges) == 1)):
        raise InputError(f"{'--refine' if refine else '--steps'} is for a grid, not for --exact")
    with supervised(time_limit) as stage:
        stage("reading the game")
        default_cost = 0 if "cost" in (over or ["cost"]) else None  # it need not be given if varied
        loaded = read_game(game, reading, default_cost=default_cost)
        if exact and ranges:
            found = _exact(loaded, over, ranges, stage)
        else:
            found = _on_a_grid(loaded, over, ranges, refine and wanted.layout.places, stage)
        stage("finding minimal polynomials" if wanted.layout.polynomials else "finding digits")
        contents = [
            rendered(found.plot(), output.form)
            if output.form in IMAGES or (curves and output.form == "csv")
            else wanted.text_of(found, output)
            for output in wanted.outputs
        ]
    wanted.write(contents)


def _exact(game: Game, over: Sequence[str], ranges: list[Range], stage: Progress) -> Sweep | Map:
    between = [(start, end) for start, end, _ in ranges]
    if len(ranges) == 1:
        return swept(game, over=over or None, between=between[0], progress=stage)
    lines = [count for _, _, count in ranges if count] or None
    return swept(game, over=list(over), between=between, lines=lines, progress=stage)


def _on_a_grid(
    game: Game, over: Sequence[str], ranges: list[Range], refine: int, stage: Progress
) -> Sweep:
    """With no ranges, it is the sweep of all costs."""
    quantities = game_quantities(game, over or "cost.1")
    axes = [evenly_spaced(each, *own) for each, own in zip(quantities, ranges, strict=False)]
    values = axes[0] if len(axes) == 1 else axes or None
    found = swept(game, over=over or None, values=values, refine=refine, progress=stage)
    if found.points and all(point.reason for point in found.points):
        raise InputError(f"the game is illegal at every point: {found.points[0].reason}")
    return found


def _ranges(
    over: tuple[str, ...], starts: tuple[str, ...], ends: tuple[str, ...], steps: tuple[int, ...]
) -> list[Range]:
    """The ends and the steps of each number that is varied. The cost's own sweep has none."""
    if over == ("cost",) and not (starts or ends or steps):
        return []
    if len(over) == 1 and not (starts and ends):
        raise InputError("give both --from and --to; only the cost can be swept without them")
    if not len(over) == len(starts) == len(ends):
        raise InputError("give --from and --to once for each --over, in the same order")
    if len(steps) not in (0, 1, len(over)):
        raise InputError("give --steps once, or once for each --over")
    counts = steps if len(steps) == len(over) else [steps[0] if steps else None] * len(over)
    return [
        (to_fraction(to_rational(start, "--from")), to_fraction(to_rational(end, "--to")), count)
        for start, end, count in zip(starts, ends, counts, strict=True)
    ]
