"""`exactaudit batch`: solve many games."""

import os
import sys

import click

from ..campaigns.batch import Tally, run_batch
from ..campaigns.batch_inputs import count_entries, entries, files_of
from ..campaigns.batch_records import Settings, write_summary
from ..campaigns.worker_choice import open_workers
from ..errors import InputError
from ..output.files import check_output
from ..reading.games import check_options
from . import arguments, game_options, output_options, run_options
from .output_options import output_form, output_option
from .streams import BAD_INPUT, NO_VERDICT, tell
from .supervision import progress_bar, supervised


@click.command()
@click.argument("inputs", type=arguments.FILE, nargs=-1, required=True, metavar="FILE...")
@output_option("The results, as JSON Lines.", required=True)
@click.option("--summary", metavar="FILE", help="Also write a CSV with a row for each game.")
@output_options.digits
@run_options.method
@output_options.minimal_polynomial
@run_options.jobs
@run_options.scheduler
@run_options.time_limit
@game_options.reading
def batch(
    inputs: tuple[str, ...],
    output: str,
    summary: str | None,
    digits: int,
    method: str,
    minimal_polynomial: bool,
    jobs: int,
    scheduler: str | None,
    time_limit: float | None,
    **reading: object,
) -> None:
    """Solve many games: files, folders or JSON Lines.

    Run the same command again to resume after a stop.
    """
    check_options(**reading)
    files = files_of(inputs, [output, summary or output])
    _check_outputs(output, summary, files)
    settings = Settings(reading, method, digits, minimal_polynomial)
    total = count_entries(files) if sys.stderr.isatty() else None
    with (
        supervised(time_limit, spinner=False),
        open_workers(jobs, scheduler) as workers,
        progress_bar("solving", total) as advance,
    ):
        tally = run_batch(entries(files), output, settings, workers, advance)
    if summary is not None:
        write_summary(output, summary)
    tell(_closing_line(tally, output))
    if tally.statuses["no_verdict"]:
        sys.exit(NO_VERDICT)
    sys.exit(BAD_INPUT if tally.statuses["bad_input"] else 0)


def _check_outputs(output: str, summary: str | None, files: list[str]) -> None:
    check_output(output, files)
    if output == "-" or (os.path.exists(output) and not os.path.isfile(output)):
        raise InputError("--output: must be an ordinary file, so that the run can be resumed")
    if output.lower().endswith(".csv"):
        raise InputError("--output: the records are JSON Lines; for a CSV, add --summary FILE")
    output_form(output, ("jsonl", "json"), "jsonl")
    if summary is not None:
        check_output(summary, files)
        if os.path.realpath(summary) == os.path.realpath(output):
            raise InputError("--summary: must not be the same file as --output")
        output_form(summary, ("csv",), "csv", "--summary")


def _closing_line(tally: Tally, output: str) -> str:
    solved = tally.statuses["solved"]
    failed = tally.statuses.total() - solved
    line = f"{solved} solved, {failed} failed"
    if tally.kept:
        line += f" ({tally.kept} records were already there)"
    if failed:
        line += f'; see the records with "error" in {output}'
    if tally.with_notes:
        line += (
            f'\nnote: see "notes", in {tally.with_notes} of the records, for how a file was read'
        )
    return line
