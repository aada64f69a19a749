"""`exactaudit recheck`: check a saved result."""

import json
import sys

import click

from . import arguments, output_options, run_options
from .streams import REJECTED, emit
from .supervision import supervised


@click.command()
@click.argument("result", type=arguments.FILE)
@output_options.as_json
@run_options.time_limit
def recheck(result: str, as_json: bool, time_limit: float | None) -> None:
    """Check a saved result with the checker alone.

    RESULT is the output of solve --json, or the .jsonl output of batch.
    """
    from ..writing.terminal.rechecks import recheck_file

    with supervised(time_limit) as stage:
        stage("checking")
        verdict, text = recheck_file(result)
    emit(json.dumps(verdict, indent=1) + "\n" if as_json else text)
    sys.exit(0 if verdict["verdict"] == "accepted" else REJECTED)
