"""`exactaudit catalogue`: list the shipped games."""

import click

from ..errors import InputError, shown
from ..output.answer import screen
from ..output.blocks import Facts, code, mention
from ..output.layout import Layout
from ..reading.sources import SHIPPED
from ..shipped import catalogue as shipped
from . import arguments
from .streams import emit


@click.command()
@click.argument("name", required=False, shell_complete=arguments.shipped_names)
def catalogue(name: str | None) -> None:
    """List the shipped games, or print one as a game file."""
    games = shipped.catalogue()
    if name is None:
        lines = {
            code(key): mention(description) + (f"\nSource: {mention(source)}" if source else "")
            for key, (_, description, source) in games.items()
        }
        emit(screen([Facts(lines)], Layout()))
    elif name in games:
        emit((SHIPPED / f"{name}.json").read_text(encoding="utf-8"), source_code=True)
    else:
        raise InputError(f"the catalogue has no {shown(name)}, only {', '.join(games)}")
