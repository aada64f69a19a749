"""`exactaudit catalogue`: list the shipped games."""

import click

from ..campaigns.games import catalogue as shipped
from ..errors import InputError, shown
from ..reading.sources import SHIPPED
from . import arguments
from .streams import emit


@click.command()
@click.argument("name", required=False, shell_complete=arguments.shipped_names)
def catalogue(name: str | None) -> None:
    """List the shipped games, or print one as a game file."""
    games = shipped.catalogue()
    if name is None:
        for key, (_, description, source) in games.items():
            emit(f"{key:17}{description}\n" + (f"{'':17}Source: {source}\n" if source else ""))
    elif name in games:
        emit((SHIPPED / f"{name}.json").read_text(encoding="utf-8"), source_code=True)
    else:
        raise InputError(f"the catalogue has no {shown(name)}, only {', '.join(games)}")
