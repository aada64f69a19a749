"""The options that say how the work is run: by which method, where, and for how long."""

from collections.abc import Callable

import click
from click.decorators import FC

from .sections import Section

option = Section("Running").option
_LONGEST_WAIT = 1e9  # seconds; the system's timers overflow not far above it


def _positive_seconds(
    context: click.Context, flag: click.Parameter, value: float | None
) -> float | None:
    if value is not None and not 0 < value < _LONGEST_WAIT:
        raise click.BadParameter("must be a positive number of seconds")
    return value


def seconds_option(name: str, text: str, default: float | None = None) -> Callable[[FC], FC]:
    return option(
        name, type=float, default=default, callback=_positive_seconds, metavar="SECONDS", help=text
    )


time_limit = seconds_option("--time-limit", "Stop after this long, with exit status 3.")
method = option(
    "--method",
    type=click.Choice(["default", "general", "paper"]),
    metavar="METHOD",
    default="default",
    help="By default the fastest. With paper, solve by the paper's own algorithms; with general, "
    "by the method for several attackers, which takes any small game.",
)
jobs = option(
    "--jobs",
    type=click.IntRange(1, 1024),
    default=1,
    metavar="N",
    help="Work in this many processes (1).",
)
scheduler = option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
