"""The list of commands: in the help, and in the shell's completion."""

import re
from pathlib import Path

import click
import pytest

from exactaudit import cli
from exactaudit.cli.table import COMMANDS_BY_JOB, SUMMARIES

from ..running import run
from .test_cli import modules_after


def test_the_help_is_grouped_by_job_and_loads_no_command():
    shown = run("--help").stdout
    assert all(f"\n{job}:\n" in shown for job in COMMANDS_BY_JOB)
    assert not modules_after("--help") & {"flint", "gmpy2", "sympy", "exactaudit.cli.solve"}


@pytest.mark.parametrize("name", SUMMARIES)
def test_no_help_lists_more_than_fourteen_flags_in_a_run_or_leaves_one_out(name):
    command = cli.commands.get_command(None, name)
    shown = command.get_help(click.Context(command, **cli.commands.context_settings))
    runs = [re.findall(r"(?m)^  (-[-\w]+)", part) for part in re.split(r"(?m)^\S.*:$", shown)[1:]]
    flags = [p.opts[0] for p in command.params if isinstance(p, click.Option)]
    # click keeps the help flag of a command's first run, which another test may have made alone.
    listed = (flag.replace("--help", "-h") for run in runs for flag in run)
    assert sorted(listed) == sorted([*flags, "-h"])
    assert max(map(len, runs), default=0) <= 14


def test_the_table_and_the_files_agree():
    files = Path(cli.__file__).parent.glob("*.py")
    assert {file.stem for file in files if "@click.command" in file.read_text()} == set(SUMMARIES)
    for name in SUMMARIES:
        command = cli.commands.get_command(None, name)
        assert command.name == name and command.help
        assert all(p.help for p in command.params if p.param_type_name == "option")


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("ver", "plain,verify"),
        ("verify hosp", "plain,hospital"),
        ("verify ./", "file,./"),
        ("verify hospital --tol", "plain,--tolerance"),
    ],
)
def test_the_shell_completes_commands_games_and_flags(here, line, offered):
    asked = {"COMP_WORDS": f"exactaudit {line}", "COMP_CWORD": str(len(line.split()))}
    done = run(env=asked | {"_EXACTAUDIT_COMPLETE": "bash_complete"})
    assert done.stdout.split() == [offered]
