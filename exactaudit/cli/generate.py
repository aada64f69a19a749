"""`exactaudit generate`: build a game."""

import click

from ..campaigns.games import generator
from . import run_options
from .outputs import outputs_of, outputs_option
from .sections import SectionedCommand
from .supervision import supervised


@click.command(cls=SectionedCommand)
@click.option("--kind", required=True, metavar="K", help="The kind of optimum; see above.")
@click.option("--targets", type=int, default=3, metavar="N", help="The number of targets (3).")
@click.option("--seed", type=int, default=0, metavar="S", help="The same seed gives the same game.")
@click.option("--punishment", metavar="X", help="The optimal x of a rational game, such as 2/7.")
@click.option("--degree", type=int, metavar="D", help="The degree of x in an algebraic game.")
@outputs_option("the game", ["json"])
@run_options.time_limit
def generate(
    kind: str,
    targets: int,
    seed: int,
    punishment: str | None,
    degree: int | None,
    paths: tuple[str, ...],
    time_limit: float | None,
) -> None:
    """Build a small, tidy game with a given kind of optimum.

    \b
    rational         a stationary point at a fraction
    quadratic        a stationary point at a surd
    algebraic        a stationary point of a higher degree
    breakpoint       where a target comes within the attacker's reach
    several-peaks    hill climbing from x = 0 ends on the wrong peak
    tie              two targets, at different x, are exactly as good
    deterrence       the attacker abstains, at some x > 0
    no-punishment    x = 0
    full-punishment  x = 1
    two-peaks        the attacked target's own problem P_n has two peaks
    narrow-peak      the attacked target wins only very near the optimal x
    middle-winner    it wins neither at x = 0 nor at x = 1
    near-miss        a better target stays just out of the attacker's reach
    """
    outputs = outputs_of(paths, ["json"], "json")
    with supervised(time_limit) as stage:
        stage("constructing")
        game = generator.generate(kind, targets, seed, punishment=punishment, degree=degree)
    for output in outputs:
        output.write(game.to_json())
