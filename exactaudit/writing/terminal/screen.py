"""The layout that screens share. All that is passed in stays text: nothing is read as markup."""

from collections.abc import Iterable, Mapping, Sequence

from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from ...errors import visible

_LONGEST_NAME = 32


def short_name(name: str, whole: bool = False) -> str:
    fits = whole or len(name) <= _LONGEST_NAME
    return visible(name if fits else name[: _LONGEST_NAME - 3] + "...")


def facts(values: Mapping[str, str]) -> Table:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, value in values.items():
        grid.add_row(Text(label), Text(value))
    return grid


def table(header: Sequence[str], rows: Iterable[Sequence[str]], bold: int | None = None) -> Table:
    """`bold` is the index of a row to stress."""
    made = Table(box=None, pad_edge=False, header_style="bold")
    for heading in header:
        made.add_column(Text(heading), overflow="fold")
    for index, row in enumerate(rows):
        made.add_row(*map(Text, row), style="bold" if index == bold else None)
    return made


def rendered(parts: Iterable[RenderableType], unbroken: bool = False) -> str:
    """With `unbroken`, output that goes to a file keeps each line whole, however long."""
    console = Console(highlight=False)
    if unbroken and not console.is_terminal:
        console.width = 10**9
    with console.capture() as screen:
        for part in parts:
            console.print(Text(part) if isinstance(part, str) else part)
    return "".join(line.rstrip() + "\n" for line in screen.get().splitlines())
