"""`exactaudit batch`: solve many games."""

import os
import sys

import click

from ..campaigns.batch import BatchCounts, run_batch
from ..campaigns.batch_inputs import count_games, files_of, games_in
from ..campaigns.batch_records import BatchOptions, may_be_records, may_be_summary, write_summary
from ..campaigns.worker_choice import open_workers
from ..errors import InputError
from ..output.files import check_distinct, check_output
from ..reading.games import check_options
from . import arguments, game_options, output_options, run_options
from .outputs import form_of, single_output_option
from .sections import SectionedCommand
from .streams import BAD_INPUT, NO_VERDICT, tell
from .supervision import progress_bar, supervised


@click.command(cls=SectionedCommand)
@click.argument("inputs", type=arguments.FILE, nargs=-1, required=True, metavar="FILE...")
@single_output_option("The results, as JSON Lines.", required=True)
@single_output_option("Also write a CSV with a row for each game.", ["--summary"])
@output_options.digits
@output_options.minimal_polynomial
@run_options.method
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
    # What an earlier run wrote into a folder of games is no game. Any other file there is one.
    own = [output] if may_be_records(output) else []
    if summary is not None and may_be_summary(summary):
        own.append(summary)
    files = files_of(inputs, own)
    _check_outputs(output, summary, files)
    options = BatchOptions(reading, method, digits, minimal_polynomial)
    total = count_games(files) if sys.stderr.isatty() else None
    with (
        supervised(time_limit, spinner=False),
        open_workers(jobs, scheduler) as workers,
        progress_bar("solving", total) as advance,
    ):
        counts = run_batch(games_in(files), output, options, workers, advance)
    if summary is not None:
        write_summary(output, summary)
    tell(_closing_line(counts, output))
    if counts.statuses["no_verdict"]:
        sys.exit(NO_VERDICT)
    sys.exit(BAD_INPUT if counts.statuses["bad_input"] else 0)


def _check_outputs(output: str, summary: str | None, files: list[str]) -> None:
    inputs = [*files, *arguments.input_files()]
    check_output(output, inputs)
    if output == "-" or (os.path.exists(output) and not os.path.isfile(output)):
        raise InputError("--output: must be an ordinary file, so that the run can be resumed")
    if output.lower().endswith(".csv"):
        raise InputError("--output: the records are JSON Lines; for a CSV, add --summary FILE")
    form_of(output, ["jsonl", "json"])
    if summary is not None:
        if summary == "-":
            raise InputError("--summary: name a file; /dev/stdout is standard output")
        check_output(summary, inputs)
        check_distinct([output, summary])
        form_of(summary, ["csv"], "--summary")


def _closing_line(counts: BatchCounts, output: str) -> str:
    solved = counts.statuses["solved"]
    failed = counts.statuses.total() - solved
    line = f"{solved} solved, {failed} failed"
    if counts.kept:
        line += f" ({counts.kept} records were already there)"
    if failed:
        line += f'; see the records with "error" in {output}'
    if counts.with_notes:
        line += (
            f'\nnote: see "notes", in {counts.with_notes} of the records, for how a file was read'
        )
    return line
