"""`exactaudit batch`: solve many games."""

import os
import sys
from typing import Any

import click

from ..errors import InputError
from . import arguments, game_options, output_options, run_options
from .output_options import output_option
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
@game_options.reading
@run_options.time_limit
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
    **reading: Any,
) -> None:
    """Solve many games: files, folders or JSON Lines.

    Run the same command again to resume after a stop.
    """
    from ..campaigns.batch import Settings, run_batch, write_summary
    from ..campaigns.executors import workers
    from ..campaigns.inputs import count_entries, entries, files_of
    from ..reading.games import check_options
    from ..writing.output import check_output

    check_options(**reading)
    files = files_of(inputs, [output, summary or output])
    check_output(output, files)
    if output == "-" or (os.path.exists(output) and not os.path.isfile(output)):
        raise InputError("--output: must be an ordinary file, so that the run can be resumed")
    if summary is not None:
        check_output(summary, files)
        if os.path.realpath(summary) == os.path.realpath(output):
            raise InputError("--summary: must not be the same file as --output")
    settings = Settings(reading, method, digits, minimal_polynomial)
    total = count_entries(files) if sys.stderr.isatty() else None
    with (
        supervised(time_limit, spinner=False),
        workers(jobs, scheduler) as pool,
        progress_bar("solving", total) as advance,
    ):
        counts = run_batch(entries(files), output, settings, pool, advance)
    if summary is not None:
        write_summary(output, summary)
    failed = counts["bad_input"] + counts["no_verdict"]
    kept = f" ({counts['kept']} records were already there)" * bool(counts["kept"])
    where = f'; see the records with "error" in {output}' * bool(failed)
    tell(f"{counts['solved']} solved, {failed} failed{kept}{where}")
    sys.exit(NO_VERDICT if counts["no_verdict"] else BAD_INPUT if failed else 0)
