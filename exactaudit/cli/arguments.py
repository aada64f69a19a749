"""Arguments that the shell can complete."""

import click
from click.shell_completion import CompletionItem

FILE = click.Path(readable=False)  # the readers say what is wrong with a file, and say it better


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
