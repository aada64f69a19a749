"""The command line. Each command parses its flags, calls the library, and prints the answer."""

import gc
import os
import signal
import sys
import warnings

import click

from ..errors import CheckError, InputError
from ..version import __version__
from .streams import BAD_INPUT, NO_VERDICT, prepare_streams, tell
from .table import CommandTable


@click.group(
    cls=CommandTable,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="exactaudit", message="%(prog)s %(version)s")
def commands() -> None:
    """Solve audit games exactly, and prove each answer. Try: exactaudit solve hospital

    A GAME is a JSON file, a table (CSV, text, LaTeX, a workbook), - for standard input, or a
    name from the catalogue.

    \b
    Exit status: 0 done or accepted; 1 rejected, or a counterexample found;
    2 bad input; 3 no verdict (time limit, internal fault).

    \b
    For completion in bash (likewise zsh_source, fish_source):
    eval "$(_EXACTAUDIT_COMPLETE=bash_source exactaudit)"
    """
    # Our arrays are small, and NumPy's idle threads would spin for longer than a small game takes.
    # A user's solver, which stress runs, is left to choose for itself.
    if click.get_current_context().invoked_subcommand != "stress":
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _show_warning(message: object, *details: object, **more: object) -> None:
    tell(f"note: {message}")


def main() -> None:
    # Python's own handler for Ctrl-C would have to wait for the end of a long call to FLINT.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A large game is millions of objects that stay in use, so frequent collections only cost time.
    gc.set_threshold(200_000, 20, 20)
    prepare_streams()
    warnings.showwarning = _show_warning
    try:
        commands(prog_name="exactaudit")
    except InputError as error:
        tell(f"error: {error}")
        sys.exit(BAD_INPUT)
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        fault = f"internal fault ({type(error).__name__}: {error}); python -X dev shows where"
        cause = "out of memory" if isinstance(error, MemoryError) else fault
        tell(f"no verdict: {error if isinstance(error, CheckError) else cause}")
        sys.exit(NO_VERDICT)
    finally:
        gc.freeze()  # this spares Python a last search for garbage as it exits
