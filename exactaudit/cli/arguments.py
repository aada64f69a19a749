"""The arguments that name input files, and how the shell completes them."""

from collections.abc import Iterator
from pathlib import Path

import click
from click.shell_completion import CompletionItem

# The type of an input file. click does not test it, since our readers give better messages.
FILE = click.Path(readable=False)


def input_files() -> Iterator[str | Path]:
    """Every file that the running command is told to read, so that no output may replace one."""
    from ..reading.sources import SHIPPED

    context = click.get_current_context()
    for parameter in context.command.params:
        if isinstance(parameter, click.Argument) or parameter.type is FILE:
            given = context.params[str(parameter.name)] or ()
            for name in [given] if isinstance(given, str) else given:
                yield name
                if Path(name).name == name:
                    yield SHIPPED / f"{name}.json"


def shipped_names(
    context: click.Context, parameter: click.Parameter, incomplete: str
) -> list[CompletionItem]:
    from ..reading.sources import SHIPPED

    names = sorted(path.stem for path in SHIPPED.glob("*.json"))
    return [CompletionItem(name) for name in names if name.startswith(incomplete)]


def shipped_names_or_files(
    context: click.Context, parameter: click.Parameter, incomplete: str
) -> list[CompletionItem]:
    """A shell offers either words or files, so a name is offered only where no file fits."""
    from glob import escape, glob

    names = shipped_names(context, parameter, incomplete)
    if names and not glob(escape(incomplete) + "*"):
        return names
    return [CompletionItem(incomplete, type="file")]


game = click.argument("game", shell_complete=shipped_names_or_files)
