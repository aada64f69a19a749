"""The table of commands. Command NAME is the function NAME in the module cli/NAME.py.

A module is imported only when its command is used, so the help and the shell's completion take
the list of commands from this table alone.
"""

from importlib import import_module

import click
from click.shell_completion import CompletionItem

COMMANDS_BY_JOB = {
    "Solve a game": {
        "show": "Print a game as it was read.",
        "solve": "Find the exact, checked optimum.",
        "optima": "List every optimum.",
        "sweep": "Follow the optimum as one parameter changes.",
        "approximate": "Run the paper's FPTAS, and print a claim.",
    },
    "Put it into practice": {
        "policy": "Make a policy in round numbers, with a guaranteed utility.",
        "draw": "Draw the audits of a period from a policy.",
    },
    "Check an answer": {
        "recheck": "Check a saved result with the checker alone.",
        "verify": "Judge someone else's answer.",
        "prove": "Write a Coq proof of the optimum.",
    },
    "Write it up": {
        "explain": "Write a worked example.",
        "derive": "Show the paper's Q, R, F_i, h and its factors.",
        "plot": "Draw the figures of a game.",
    },
    "Work with many games": {
        "batch": "Solve files, folders or JSON Lines of games.",
        "stress": "Test a solver, or our own engine, on many games.",
        "generate": "Build a small game with a given kind of optimum.",
        "catalogue": "List the shipped games, or print one.",
    },
}
SUMMARIES = {
    name: summary for commands in COMMANDS_BY_JOB.values() for name, summary in commands.items()
}


class CommandTable(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(SUMMARIES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in SUMMARIES:
            return None
        command: click.Command = vars(import_module(f"{__package__}.{cmd_name}"))[cmd_name]
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, SUMMARIES))
        for job, commands in COMMANDS_BY_JOB.items():
            with formatter.section(job):
                formatter.write_dl([(name.ljust(width), commands[name]) for name in commands])

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        names = [name for name in SUMMARIES if name.startswith(incomplete)]
        options = click.Command.shell_complete(self, ctx, incomplete)
        return [*(CompletionItem(name, help=SUMMARIES[name]) for name in names), *options]
