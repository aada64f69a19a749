"""`exactaudit generate`: build a game."""

from typing import Any

import click

from . import run_options
from .output_options import output_option
from .streams import emit
from .supervision import supervised


@click.command()
@click.option("--kind", required=True, metavar="K", help="The kind of optimum; see above.")
@click.option("--targets", type=int, default=3, metavar="N", help="The number of targets (3).")
@click.option("--seed", type=int, default=0, metavar="S", help="The same seed gives the same game.")
@click.option("--punishment", metavar="X", help="The optimal x of a rational game, such as 2/7.")
@click.option("--degree", type=int, metavar="D", help="The degree of x in an algebraic game.")
@output_option("Write the game to this file.")
@run_options.time_limit
def generate(output: str | None, time_limit: float | None, **request: Any) -> None:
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
    """
    from ..examples import generator

    with supervised(time_limit) as stage:
        stage("constructing")
        text = generator.generate(**request).to_json()
    emit(text, output)
