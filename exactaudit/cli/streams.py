"""The standard streams. Results go to standard output, and all else to standard error."""

import io
import os
import sys
from contextlib import suppress

from ..errors import InputError, visible

REJECTED, BAD_INPUT, NO_VERDICT = 1, 2, 3


def prepare_streams() -> None:
    """Allow for a stream that is closed or lacks a character, and end lines alike everywhere."""
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace", newline="\n")


def shows_bold() -> bool:
    is_unstyled = os.environ.get("NO_COLOR") or os.environ.get("TERM", "dumb") == "dumb"
    return not is_unstyled and sys.stdout.isatty()


def emit(content: str | bytes, *, source_code: bool = False) -> bool:
    """Write to standard output. Returns False if its reader has gone, as `head` does.

    `source_code`, such as LaTeX or CSV, is UTF-8 when it is redirected, whatever the locale is.
    """
    if isinstance(content, str) and source_code and not sys.stdout.isatty():
        content = content.encode(errors="backslashreplace")
    try:
        if isinstance(content, str):
            sys.stdout.write(content)
        else:
            sys.stdout.buffer.write(content)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes again as it exits, and would report the same error a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # a reader may stop early; the verdict stands
            raise InputError(f"standard output cannot be written: {error.strerror}") from None
        return False
    return True


def tell(text: str) -> None:
    """Write a note or an error to standard error."""
    with suppress(OSError):
        wipe = "\r\x1b[K" if sys.stderr.isatty() else ""  # erases the line that shows progress
        print(wipe + "\n".join(map(visible, text.split("\n"))), file=sys.stderr, flush=True)
