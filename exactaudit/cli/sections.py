"""A command's help, with the flags under headings."""

from collections.abc import Callable
from typing import Any

import click
from click.decorators import FC

OWN_FLAGS = "Options"


class SectionedOption(click.Option):
    def __init__(self, *names: Any, section: str, **attributes: Any) -> None:
        super().__init__(*names, **attributes)
        self.section = section


class Section:
    """A heading in the help."""

    def __init__(self, heading: str) -> None:
        self.heading = heading

    def option(self, *names: str, **attributes: Any) -> Callable[[FC], FC]:
        """A `click.option` that is listed under this heading."""
        return click.option(*names, cls=SectionedOption, section=self.heading, **attributes)


class SectionedCommand(click.Command):
    """The flags that have no heading come first, and the headings follow in their flags' order."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {OWN_FLAGS: []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (row := parameter.get_help_record(ctx)):
                section = parameter.section if isinstance(parameter, SectionedOption) else OWN_FLAGS
                sections.setdefault(section, []).append(row)
        for section, rows in sections.items():
            with formatter.section(section):
                formatter.write_dl(rows)
